// All that needs an S3 server is in this file, since one takes 20 s to start.

import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { storedSource } from "../../sdk/formats/sources/stored.js";
import { inBatches } from "../../sdk/store/batches.js";
import { storeOf } from "../../sdk/store/store.js";
import { itKeepsLeases } from "../archive/leases.js";
import { built, contentsOf, put, start, until, withFault, writeArchive, writeEdf } from "../archive/support.js";
import { bucketEnvironment, KEYS, READER_KEYS, startBucket } from "../support/bucket.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { freePorts } from "../support/ports.js";
import { startRedis } from "../support/redis.js";
import { itKeepsFiles, MEBIBYTE } from "./contract.js";

describeWith(["seaweedfs", "redis"], "a bucket", () => {
  const root = scratchFolder();
  const data = scratchFolder();
  const input = writeArchive(join(root, "in"), 5, 100);
  put(join(input, "site 2/ü+%.edf.gz"), gzipSync(readFileSync(writeEdf(join(root, "packed.edf"), { seed: 9 }))));
  put(join(input, "wfdb/a.hea"), "a 1 128 3840\na.dat 16 10/uV 16 0 0 0 0 EEG Fp1\n");
  const writeSamples = (step) =>
    put(
      join(input, "wfdb/a.dat"),
      Int16Array.from({ length: 3840 }, (_, n) => (n * step) % 300),
    );
  writeSamples(7);
  let server: Awaited<ReturnType<typeof startBucket>>;
  let onDisk = {};

  const putObject = (Key, Body) => server.s3.putObject({ Bucket: "eeg", Key, Body: Buffer.from(Body) });
  const run = (...args) => eegDepth(args, { cwd: root, env: server.env });

  async function keysBelow(prefix) {
    const { Contents = [] } = await server.s3.listObjectsV2({ Bucket: "eeg", Prefix: `${prefix}/` });
    return Contents.map(({ Key }) => Key).filter((key) => !key.endsWith("/"));
  }

  /** Fetched by the client alone, and not through the store. */
  async function contentsAt(prefix) {
    const copy = join(root, "fetched");
    rmSync(copy, { recursive: true, force: true });
    for (const Key of await keysBelow(prefix)) {
      put(join(copy, Key), await (await server.s3.getObject({ Bucket: "eeg", Key })).Body.transformToByteArray());
    }
    return contentsOf(join(copy, prefix));
  }

  beforeAll(async () => {
    server = await startBucket(data);
    for (const file of readdirSync(input, { recursive: true })) {
      if (statSync(join(input, file)).isFile()) await putObject(`in/${file}`, readFileSync(join(input, file)));
    }
    await putObject("in/marked/", "");
    await built.scoreArchive(input, { out: join(root, "on-disk"), threads: 0 });
    onDisk = contentsOf(join(root, "on-disk"));
  });
  afterAll(() => server?.kill());

  describe("as a store", () => {
    itKeepsFiles("s3://eeg/some/prefix", root);
    itKeepsLeases("s3://eeg/leases", async (folder) => {
      for (const Key of await keysBelow(folder.replace("s3://eeg/", "")))
        await server.s3.deleteObject({ Bucket: "eeg", Key });
    });

    it("is left with no unfinished upload", async () => {
      expect((await server.s3.listMultipartUploads({ Bucket: "eeg" })).Uploads ?? []).toEqual([]);
    });

    it("never mixes two versions of an object", async () => {
      const path = "s3://eeg/changing";
      const replace = () => storeOf(path).write(path, [randomBytes(5 * MEBIBYTE)]);
      await replace();
      const source = await storedSource(path);
      await replace();
      await expect(source.read(0, source.size)).rejects.toThrow("s3://eeg/changing has changed since it was opened.");
      await source.close();
    });
  });

  it("is scored into the bytes of a run on disk, and then only what has changed", async () => {
    const score = () => run("score", "s3://eeg/in/", "--out", "s3://eeg/out", "--threads", "1");
    expect(score()).toMatchObject({ status: 0, stderr: expect.stringContaining("Scored 7 recordings") });
    expect(await contentsAt("out")).toEqual(onDisk);
    await server.s3.deleteObject({ Bucket: "eeg", Key: "out/r0.events.tsv" });
    await putObject("in/wfdb/a.dat", readFileSync(writeSamples(11)));
    expect(score().stderr).toMatch(/Scored 2 recordings.*5 already/);
    await putObject("in/wfdb/a.dat", readFileSync(writeSamples(7)));
    expect(score().stderr).toMatch(/Scored 1 recording.*6 already/);
    expect(await contentsAt("out")).toEqual(onDisk);
    expect(await keysBelow("out/.eeg-depth/leases")).toEqual([]);
  });

  it("gives the analysis commands what a disk gives them, and takes their outputs", async () => {
    for (const [results, recording, to] of [
      ["on-disk", "in/r1.edf", "analysed"],
      ["s3://eeg/out", "s3://eeg/in/r1.edf", "s3://eeg/analysed"],
    ]) {
      const calls = [
        ["summarise", results, "--out", `${to}/summary.csv`],
        ["groups", results, "--columns", "sef95", "--out", `${to}/groups`],
        ["spectrogram", recording, "--out", `${to}/spectra.csv`],
      ];
      for (const call of calls) expect(run(...call)).toMatchObject({ status: 0 });
    }
    expect(Object.keys(contentsOf(join(root, "analysed")))).toEqual(
      expect.arrayContaining(["summary.csv", "spectra.csv"]),
    );
    expect(await contentsAt("analysed")).toEqual(contentsOf(join(root, "analysed")));
  });

  it("gives objects by name and by pattern, to a printed table and to one that is an object", async () => {
    const expected = run("score", "in/r1.edf", "in/r[23].edf").stdout;
    expect(run("score", "s3://eeg/in/r1.edf", "s3://eeg/in/r[23].edf", "s3://eeg/in/r9.edf")).toMatchObject({
      stdout: expected,
      stderr: expect.stringContaining("error: s3://eeg/in/r9.edf does not exist."),
    });
    run("score", "in/r[123].edf", "--out", "s3://eeg/one.csv");
    expect(await (await server.s3.getObject({ Bucket: "eeg", Key: "one.csv" })).Body.transformToString()).toBe(
      expected,
    );
  });

  it("is listed beyond its first 1,000 objects, for inputs and for results among them", async () => {
    const recording = readFileSync(join(input, "r0.edf"));
    await inBatches([...Array(1010).keys()], (index) => putObject(`many/m${index}.bin`, ""));
    await inBatches([..."abcdefuvwxyz"], (name) => putObject(`many/${name}.edf`, recording));
    const score = () => run("score", "s3://eeg/many", "--out", "s3://eeg/many", "--measures", "bsr", "--threads", "1");
    expect(score()).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Scored 12 recordings/) });
    expect(score()).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Scored 0 recordings.*12 already/) });
  });

  it("turns a second run away, and after a kill holds whole files from which the run goes on", async () => {
    const TMPDIR = join(root, "tmp");
    mkdirSync(TMPDIR);
    const flag = join(root, "killed.flag");
    const args = ["score", "s3://eeg/in", "--out", "s3://eeg/killed", "--threads", "1"];
    const victim = start(args, { ...withFault("hang", "r2", flag), TMPDIR });
    await until(async () => existsSync(flag) && (await keysBelow("killed/.eeg-depth/receipts")).length > 0);
    expect(await start(args).ended).toMatchObject({ status: 1, stderr: expect.stringContaining("Another run") });
    victim.kill("SIGKILL");
    await victim.ended;
    const left = await contentsAt("killed");
    expect(onDisk).toMatchObject(left);
    expect(left).not.toHaveProperty(["manifest.json"]);
    expect(await start(args, { TMPDIR }).ended).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("already up to date"),
    });
    expect(await contentsAt("killed")).toEqual(onDisk);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  it("keeps a user's own object from being overwritten", async () => {
    await putObject("own/r1.csv", "my,notes\n");
    expect(run("score", "in/r1.edf", "--out", "s3://eeg/own").stderr).toContain("s3://eeg/own/r1.csv is in the way");
  });

  it("gives one object and its companion to someone who may not list or write", () => {
    const env = bucketEnvironment(server.endpoint, READER_KEYS);
    expect(eegDepth(["score", "s3://eeg/in/wfdb/a.hea"], { env }).stdout).toBe(run("score", "in/wfdb/a.hea").stdout);
    expect(eegDepth(["score", input, "--out", "s3://eeg/denied"], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: Cannot \w+ s3:\/\/eeg\/denied.*403 \(AccessDenied\)/),
    });
  });

  it.each([
    ["a wrong secret", { secretAccessKey: "hunter2" }, /SignatureDoesNotMatch.*Check the keys/],
    ["an unknown key", { accessKeyId: "hunter2" }, /InvalidAccessKeyId.*Check the keys/],
    ["empty keys", { accessKeyId: "", secretAccessKey: "" }, /no credentials. Set AWS_ACCESS_KEY_ID/],
  ])("names %s as the cause, and quotes none", (_, keys, message) => {
    const env = bucketEnvironment(server.endpoint, { ...KEYS, ...keys });
    const { status, stderr } = eegDepth(["score", "s3://eeg/in", "--out", "s3://eeg/never"], { env });
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/hunter2|owner/);
  });

  it("says at once that there is no such bucket, or no server", async () => {
    expect(run("score", input, "--out", "s3://none/out").stderr).toBe(
      "error: The bucket of s3://none/out does not exist.\n",
    );
    const env = bucketEnvironment(`http://127.0.0.1:${await freePorts(1)}`);
    expect(eegDepth(["score", "s3://eeg/in"], { env, timeout: 50_000 })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: Cannot use the object store for s3:\/\/eeg\/in: .*ECONNREFUSED/),
    });
  });

  it("serves a queue the bytes of a run on disk, though a worker is killed and the server restarts", async () => {
    const redis = await startRedis(data);
    onTestFinished(redis.kill);
    const flag = join(root, "queue.flag");
    const wait = join(root, "wait.flag");
    const queue = (name, ...args) => ["queue", name, "--redis", redis.url, ...args];
    const worker = (env) => start(queue("work", "--until-empty", "--threads", "1", "--lock-duration", "2"), env);
    expect(run(...queue("submit", "s3://eeg/in", "--out", "s3://eeg/queued")).stderr).toBe("Queued 7 recordings.\n");
    const victim = worker(withFault("hang", "r4", flag));
    await until(() => existsSync(flag));
    const survivor = worker(withFault("wait", "r1", wait));
    await until(() => existsSync(wait));
    victim.kill("SIGKILL");
    await server.kill();
    rmSync(wait);
    await server.start();
    expect(await survivor.ended).toMatchObject({ status: 0 });
    expect(await contentsAt("queued")).toEqual(onDisk);
    expect(run(...queue("status", "--out", "s3://eeg/queued")).stdout).toContain("7 scored, 0 to do, 0 failed");
  });
});
