import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { keyOf } from "../../sdk/results/records.js";
import { CLI, eegDepth, scratchFolder } from "../support/command.js";
import { itKeepsLeases } from "./leases.js";
import { contentsOf, manifestOf, put, start, until, withFault, writeArchive } from "./support.js";

/** A namespace of its own lets a test mount a tiny disk, and lets root be refused a file. */
const hasNamespaces = spawnSync("unshare", ["-rm", "true"]).status === 0;

describe("faults", () => {
  const root = scratchFolder();
  const input = writeArchive(join(root, "in"), 6, 200);
  const into = (name, ...more) => ["score", input, "--out", join(root, name), ...more];
  let undisturbed = {};

  beforeAll(() => {
    eegDepth(into("undisturbed"));
    undisturbed = contentsOf(join(root, "undisturbed"));
  });

  function expectOnlyWholeFiles(name) {
    const contents = contentsOf(join(root, name));
    expect(undisturbed).toMatchObject(contents);
    expect(contents).not.toHaveProperty(["manifest.json"]);
  }

  function expectToGoOn(name, skipped) {
    expect(eegDepth(into(name))).toMatchObject({ status: 0, stderr: expect.stringContaining(`${skipped} already`) });
    expect(contentsOf(join(root, name))).toEqual(undisturbed);
    expect(readdirSync(join(root, name, ".eeg-depth/leases"))).toEqual([]);
  }

  it.each([
    ["SIGINT", { status: 130, stderr: expect.stringContaining("Run the same command") }],
    ["SIGKILL", { signal: "SIGKILL" }],
  ])("goes on after %s in the middle of a table", async (signal, ending) => {
    const flag = join(root, `${signal}.flag`);
    const run = start(into(signal, "--threads", "1"), withFault("hang", "r2", flag));
    await until(() => existsSync(flag) && readdirSync(join(root, signal, ".eeg-depth/receipts")).length === 3);
    run.kill(signal);
    expect(await run.ended).toMatchObject(ending);
    expectOnlyWholeFiles(signal);
    expectToGoOn(signal, 3);
  });

  it.each([
    ["exit", [], "worker-failed", /r2\.edf: The worker died/],
    ["hoard", ["--memory-limit", "64"], "worker-failed", /r2\.edf: The worker ran out of memory/],
    ["hang", ["--time-limit", "4"], "timeout", /r2\.edf: .*time limit of 4 s/],
  ])("loses one recording, and names it, when a worker meets %s", (fault, options, code, message) => {
    const run = eegDepth(into(fault, "--threads", "1", ...options), { env: withFault(fault, "r2") });
    expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    const failed = manifestOf(join(root, fault)).recordings.filter(({ status }) => status === "failed");
    expect(failed).toMatchObject([{ name: "r2", error: { code } }]);
    expect(existsSync(join(root, fault, "r2.csv"))).toBe(false);
    expectToGoOn(fault, 5);
  });

  it("loses no other of the short recordings that travelled with one that kills its thread", () => {
    const short = writeArchive(join(root, "short"), 40, 1);
    put(join(short, "r37.edf"), Buffer.alloc(statSync(join(short, "r37.edf")).size, 255));
    const args = (name) => ["score", short, "--out", join(root, name), "--threads", "1", "--measures", "bsr"];
    eegDepth(args("grouped"), { env: withFault("exit", "r38") });
    const failed = manifestOf(join(root, "grouped")).recordings.filter(({ status }) => status === "failed");
    expect(failed.map(({ name, error }) => [name, error.code])).toEqual([
      ["r37", "unknown-format"],
      ["r38", "worker-failed"],
    ]);
    for (const name of ["grouped", "calm"]) eegDepth(args(name));
    expect(contentsOf(join(root, "grouped"))).toEqual(contentsOf(join(root, "calm")));
  });

  it("has each output, and then its name, on the disk before it writes the record", () => {
    const log = join(root, "calls.log");
    const preload = new URL("log-calls.mjs", import.meta.url).href;
    eegDepth(into("durable"), { env: { ...process.env, NODE_OPTIONS: `--import=${preload}`, CALL_LOG: log } });
    const calls = readFileSync(log, "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const out = join(root, "durable");
    const moveOf = (path) => calls.findIndex(({ to }) => to === path);
    const isFlushed = (path, after, before) =>
      calls.slice(0, before).some(({ flushed, begun }) => flushed === path && begun > after);
    for (const name of ["r0", "r3", "r5"]) {
      const recorded = moveOf(join(out, ".eeg-depth/receipts", keyOf(name)));
      for (const moved of [".csv", ".events.tsv"].map((suffix) => moveOf(join(out, name + suffix)))) {
        expect([isFlushed(calls[moved].from, -1, moved), isFlushed(out, moved, recorded)]).toEqual([true, true]);
      }
    }
  });

  it("turns a second run away from a folder that is in use", async () => {
    const flag = join(root, "busy.flag");
    const first = start(into("busy"), withFault("wait", "r2", flag));
    await until(() => existsSync(flag));
    expect(await start(into("busy", "--raw")).ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Another run"),
    });
    rmSync(flag);
    expect(await first.ended).toMatchObject({ status: 0 });
    expect(contentsOf(join(root, "busy"))).toEqual(undisturbed);
  });

  itKeepsLeases(join(root, "leases"), (folder) => rmSync(folder, { recursive: true }));

  it("ends well when several runs start at the same moment", async () => {
    const endings = await Promise.all([1, 2, 3].map(() => start(into("race")).ended));
    expect(endings.map(({ status }) => status)).toContain(0);
    expect(contentsOf(join(root, "race"))).toEqual(undisturbed);
  });

  it.runIf(hasNamespaces)("stops at a full disk, and goes on when there is room", () => {
    const disk = join(root, "disk");
    mkdirSync(disk);
    const script = `mount -t tmpfs -o size=160k none disk || exit
      "$@"; echo "first $?"; cp -a disk/out when-full
      mount -o remount,size=16m disk
      "$@"; echo "second $?"; cp -a disk/out with-room`;
    const command = [process.execPath, CLI, ...into("disk/out")];
    const { stdout, stderr } = spawnSync("unshare", ["-rm", "sh", "-c", script, "sh", ...command], {
      cwd: root,
      encoding: "utf8",
    });
    expect(stdout).toBe("first 1\nsecond 0\n");
    expect(stderr).toMatch(/^error: The disk is full[^\n]*\nScored/);
    expectOnlyWholeFiles("when-full");
    expect(contentsOf(join(root, "with-room"))).toEqual(undisturbed);
  });

  const isRoot = process.getuid?.() === 0;
  it.runIf(!isRoot || hasNamespaces)("reports a file and a folder that it may not read", () => {
    const guarded = writeArchive(join(root, "guarded"), 2);
    const closed = [writeArchive(join(guarded, "closed"), 1), join(guarded, "r0.edf")];
    for (const path of closed) chmodSync(path, 0);
    const command = [process.execPath, CLI, "score", guarded, "--out", join(root, "refused")];
    const [program, ...args] = isRoot ? ["unshare", "-U", ...command] : command;
    const run = spawnSync(program, args, { encoding: "utf8" });
    for (const path of closed) chmodSync(path, 0o700);
    expect(run).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/closed: permission denied.*r0.edf.*permission/s),
    });
    expect(manifestOf(join(root, "refused"))).toMatchObject({ scored: 1, failed: 2 });
  });
});
