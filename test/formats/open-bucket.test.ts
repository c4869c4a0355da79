import { afterAll, beforeAll, expect, it } from "vitest";
import { createPool, openRecording } from "../../dist/index.js";
import { startBucket } from "../support/bucket.js";
import { scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { noise } from "../support/signals.js";
import { edf } from "./builders.js";

describeWith(["seaweedfs"], "an object in a bucket", () => {
  const folder = scratchFolder();
  const bytes = edf([{ label: "EEG", digits: Array.from(noise(5120), (x) => Math.round(200 * x)), perRecord: 128 }]);
  const path = "s3://eeg/case 1/a.edf";
  let bucket: Awaited<ReturnType<typeof startBucket>>;
  beforeAll(async () => {
    bucket = await startBucket(folder);
    await bucket.s3.putObject({ Bucket: "eeg", Key: "case 1/a.edf", Body: bytes });
  }, 200_000);
  afterAll(() => bucket?.kill());

  it.each([[path], [new URL(path)], ["s3://eeg/case 1/", { join: true }], [path, { join: true }]])(
    "opens as %s",
    async (source, options?) => {
      const expected = await (await openRecording(bytes)).read(0);
      expect(await (await openRecording(source, options)).read(0)).toEqual(expected);
    },
  );

  it("is scored by a pool", async () => {
    const pool = createPool({ threads: 1 });
    expect(await pool.score(new URL(path))).toEqual(await pool.score(bytes).finally(pool.close));
  });
});
