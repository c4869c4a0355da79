import { expect, test } from "vitest";
import { fitTwoLimitStates, simulate } from "../../dist/index.js";
import { withSettingsFile } from "../../sdk/viewer/settings-file.js";

const opened = (content: unknown, current = {}, encoding: BufferEncoding = "utf8") =>
  withSettingsFile("a.json", Buffer.from(`\uFEFF${JSON.stringify(content)}`, encoding), current);

test("a model joins the settings in place of its namesake, and a manifest brings its scoring settings alone", async () => {
  const { eeg, sampleRate } = simulate({ duration: 120 });
  const stretch = (state: string, from: number) => ({
    state,
    sampleRate,
    samples: eeg[0].subarray(from * sampleRate, (from + 30) * sampleRate),
  });
  const [old, model] = [40, 60].map((from) =>
    JSON.parse(JSON.stringify(fitTwoLimitStates([stretch("awake", 0), stretch("deep", from)]))),
  );
  expect(await opened(model, { step: 5, models: [old] }, "utf16le")).toEqual({ step: 5, models: [model] });
  const manifest = { format: "eeg-depth-manifest", settings: { raw: true, channels: ["Cz"], sampleRate: 250 } };
  expect(await opened(manifest, { step: 5, models: [model] })).toEqual({ raw: true, models: [model] });
});

test.each([
  [{ measure: ["bsr"] }, "measure"],
  [{ set: { "bsr.threshold": "high" } }, "bsr.threshold"],
  [{ plugins: ["mine.js"] }, "plugins"],
  [{ format: "other" }, "format"],
  [[1, 2], "a model, settings or a manifest"],
])("%j is refused, with the file's name and the cause", async (content, cause) => {
  await expect(opened(content)).rejects.toThrow(new RegExp(`^a\\.json .*${cause}`));
});
