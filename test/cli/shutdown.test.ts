// `npm run bench -- soak` shows that the trap catches a program that takes no care.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { beforeAll, describe, expect, it } from "vitest";
import { CLI, eegDepth, scratchFolder } from "../support/command.js";
import { runToEnd, TRAP } from "../support/ending.js";

const folder = scratchFolder();
const path = join(folder, "a.edf");
const SCORE = ["score", path, "--measures", "power,bsr"];
let table: string;
beforeAll(() => {
  eegDepth(["simulate", "--out", path, "--duration", "3000s"]);
  table = eegDepth(SCORE).stdout;
});

describe("set up for Node's deadlock, the command ends", () => {
  it.each([
    ["after printing", ["info", path], "EDF", 0],
    ["after its workers", [...SCORE, "--out", join(folder, "out")], "Scored", 0],
    ["after a failure", ["info", join(folder, "absent.edf")], "absent.edf", 1],
    ["after a wrong call", ["score", path, "--measures", "sef96"], "sef96", 2],
  ])(
    "%s",
    async (_, args, lastWords, status) => {
      const ending = await runToEnd([...TRAP, CLI, ...args], 50, lastWords);
      expect([ending.status, ending.stdout + ending.stderr]).toEqual([status, expect.stringContaining(lastWords)]);
    },
    60_000,
  );
});

describe("all output arrives", () => {
  it("at a slow reader", async () => {
    const child = spawn(process.execPath, [CLI, ...SCORE], { stdio: ["ignore", "pipe", "ignore"] });
    const closed = once(child, "close");
    let text = "";
    for await (const piece of child.stdout) {
      text += piece;
      await setTimeout(200);
    }
    expect([table.length > 200_000, text === table, await closed]).toEqual([true, true, [0, null]]);
  });

  it("in a file, with the status of a failed input", () => {
    const file = openSync(join(folder, "printed.csv"), "w");
    const { status, stderr } = eegDepth([...SCORE, join(folder, "absent.edf")], { stdio: ["ignore", file, "pipe"] });
    closeSync(file);
    expect([status, stderr]).toEqual([1, expect.stringContaining("absent.edf")]);
    expect(readFileSync(join(folder, "printed.csv"), "utf8") === table).toBe(true);
  });
});
