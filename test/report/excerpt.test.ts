import { expect, test } from "vitest";
import { excerptStarts } from "../../sdk/report/excerpt.js";

test("a report's excerpts hold all of a short recording", () => {
  expect(excerptStarts([], { start: 60, end: 95 }, 5)).toEqual([60, 70, 80, 90]);
});

test("of a long one they hold the longest events of each kind, and even steps", () => {
  const event = (kind: string, onset: number, duration: number) => ({ kind, onset, duration });
  const events = [event("spike", 52, 9), event("spike", 72, 30), event("suppression", 302.5, 1), event("gap", 700, 99)];
  expect(excerptStarts(events, { start: 0, end: 1200 }, 5)).toEqual([70, 195, 300, 595, 995]);
});
