import { expect, test } from "vitest";
import { excerptStarts } from "../../sdk/report/excerpt.js";

test("a report's excerpts hold all of a short recording", () => {
  expect(excerptStarts([], 35, 5)).toEqual([0, 10, 20, 30]);
});

test("of a long one they hold the longest events of each kind, and even steps", () => {
  const event = (kind: string, onset: number, duration: number) => ({ kind, onset, duration });
  const events = [event("spike", 52, 9), event("spike", 72, 30), event("suppression", 302.5, 1), event("gap", 700, 99)];
  expect(excerptStarts(events, 1200, 5)).toEqual([70, 195, 300, 595, 995]);
});
