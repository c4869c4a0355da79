import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, it } from "vitest";
import { built, eegLike, put, writeEdf } from "../archive/support.js";
import { scratchFolder } from "../support/command.js";

const { createPool, openRecording, score, EegDepthError } = built;

async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
}

describe("createPool", () => {
  const folder = scratchFolder();
  const pool = createPool({ threads: 2 });
  afterAll(() => pool.close());
  const short = writeEdf(join(folder, "short.edf"), { seconds: 70 });
  const wide = writeEdf(join(folder, "wide.edf"), { seconds: 900, labels: ["Fp1", "Fp2", "F3", "F4", "Cz"] });

  it("gives what score gives for the same samples", async () => {
    const recording = await openRecording(short);
    const expected = score(await recording.read(0), { sampleRate: 128, raw: true });
    await recording.close();
    const [channel] = (await pool.score(short, { raw: true })).channels;
    expect(channel.time).toEqual(expected.time);
    expect(channel.columns).toEqual(expected.columns);
  });

  it.each([
    [short, { mesures: ["bsr"] }, /one of .*measures.*mesures/],
    [short, { signal: {} }, /AbortSignal/],
    [short, { onProgress: 3 }, /a function/],
    [short, null, /an object/],
    [new Float32Array(256), { sampleRate: 128 }, /\{ samples, sampleRate \}/],
  ])("explains wrong call %#", async (source, options, message) => {
    const wrong = { code: "invalid-argument", message: expect.stringMatching(message) };
    await expect(pool.score(source, options)).rejects.toMatchObject(wrong);
  });

  it("gives the same bits on any number of threads, with the channels in order", async () => {
    const [none, three] = [createPool({ threads: 0 }), createPool({ threads: 3 })];
    const [expected, shared] = await Promise.all([none.score(wide), three.score(wide)]);
    await Promise.all([none.close(), three.close()]);
    expect(expected.channels.map(({ label }) => label)).toEqual(["Fp1", "Fp2", "F3", "F4", "Cz"]);
    expect(shared).toEqual(expected);
  });

  it("takes URLs, bytes, Blobs and samples, and detaches nothing", async () => {
    const bytes = new Uint8Array(readFileSync(short));
    const samples = eegLike(60);
    const sources = [short, pathToFileURL(short), bytes, bytes.buffer, new Blob([bytes])];
    const results = await all(pool.scoreAll([...sources, { samples: samples.subarray(128), sampleRate: 128 }]));
    for (const result of results.slice(1, -1)) expect(result.channels).toEqual(results[0].channels);
    expect(results.at(-1).channels[0].columns).toEqual(score(samples.subarray(128), { sampleRate: 128 }).columns);
    expect([bytes.length, samples]).toEqual([readFileSync(short).length, eegLike(60)]);
  });

  it("yields in order, with an error in the place of each bad source", async () => {
    const seen = [];
    const sources = [wide, join(folder, "none.edf"), put(join(folder, "x.edf"), "\0\x01\x02\x03"), 7, short];
    const results = await all(pool.scoreAll(sources, { onProgress: (progress) => seen.push(progress) }));
    expect(results.map(({ source }) => source)).toEqual(sources);
    expect(results.map(({ error }) => error instanceof EegDepthError)).toEqual([false, true, true, true, false]);
    expect(results[1].error.code).toBe("not-found");
    expect(seen.at(-1)).toEqual({ done: 5, total: 5, fraction: 1 });
    const fractions = seen.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  });

  it("works only a few sources ahead of its reader", async () => {
    let done = 0;
    const results = pool.scoreAll(Array(100).fill(short), { onProgress: (progress) => (done = progress.done) });
    await results.next();
    await pool.score(wide);
    await results.return();
    expect(done).toBeLessThanOrEqual(6);
  });

  it("stops on a signal, and stays usable", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(all(pool.scoreAll(Array(50).fill(wide), options))).rejects.toMatchObject({ code: "aborted" });
    await expect(pool.score(short, options)).rejects.toMatchObject({ code: "aborted" });
    expect((await pool.score(short)).channels[0].time).toHaveLength(70);
  });

  it("refuses a wrong call before it reads anything", async () => {
    expect(() => createPool({ threads: -1 })).toThrow(/threads/);
    expect(() => createPool({ thread: 2 })).toThrow(/"thread"/);
    await expect(all(pool.scoreAll([short], { measures: ["nope"] }))).rejects.toMatchObject({
      code: "unknown-measure",
    });
    await expect(all(pool.scoreAll(short))).rejects.toMatchObject({ code: "invalid-argument" });
  });

  it("rejects unfinished and later work once closed", async () => {
    const closing = createPool({ threads: 1 });
    const unfinished = expect(closing.score(wide)).rejects.toMatchObject({ code: "aborted" });
    await closing.close();
    await unfinished;
    await expect(closing.score(short)).rejects.toThrow(/closed/);
  });

  it("says what to do when a bundler has lost the worker", async () => {
    const lost = createPool({ workerFile: join(folder, "worker.js") });
    await expect(lost.score(short)).rejects.toThrow(/mark eeg-depth as external/);
    await lost.close();
  });

  it("keeps a script alive while it works, and no longer", () => {
    const script = `import { createPool } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
      const pool = createPool({ threads: 3 });
      for (const path of ${JSON.stringify([short, wide, short])}) console.log((await pool.score(path)).channels.length);`;
    const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      encoding: "utf8",
      timeout: 90_000,
    });
    expect([run.status, run.stdout, run.stderr]).toEqual([0, "1\n5\n1\n", ""]);
  });
});
