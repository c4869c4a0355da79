import { expect, it } from "vitest";
import { eegDepth } from "../support/command.js";

it.each([
  [["queue", "status", "--reddis=redis://ann:hunter2@127.0.0.1:1"], "'--reddis=redis://127.0.0.1:1'"],
  [["score", "a.edf", "--format", "http://127.0.0.1:1/a?sig=hunter2"], "'http://127.0.0.1:1/a'"],
  [["score", "a.edf", "--mesures", "bsr"], "(Did you mean --measures?)"],
])("the wrong call %j is quoted without its secret", (args, quoted) => {
  const { status, stderr } = eegDepth(args, { env: { ...process.env, EEG_DEPTH_REDIS: "redis://127.0.0.1:1" } });
  expect([status, stderr]).toEqual([2, expect.stringContaining(quoted)]);
  expect(stderr).not.toContain("hunter2");
});
