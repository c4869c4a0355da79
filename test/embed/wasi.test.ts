import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { score } from "../../sdk/scoring/scorer.js";
import { expectClose } from "../support/close.js";
import { noise, referenceSignals, sine } from "../support/signals.js";

const HOST = ["--no-warnings", fileURLToPath(new URL("run-wasi.mjs", import.meta.url))];
const words = (line) => line.split(" ").filter(Boolean);
const run = (line, input) =>
  spawnSync(process.execPath, [...HOST, ...words(line)], { input, encoding: "utf8", maxBuffer: 1 << 28 });

const MEASURES = {
  spectrum: ["spectrum"],
  subband_entropies: ["cwse_4_16", "wse_16_32"],
  perm_entropy: ["perm_entropy"],
  approx_entropy: ["approx_entropy"],
};

function expectRows({ status, stdout, stderr }, samples, options) {
  expect(status, stderr).toBe(0);
  const { time, columns } = score(samples, { raw: true, ...options });
  const [header, ...rows] = stdout.trimEnd().split("\n");
  expect(header.split(",")).toEqual(["time_s", ...Object.keys(columns)]);
  const cells = rows.map((row) => row.split(",").map((cell) => (cell === "" ? Number.NaN : Number(cell))));
  expect(cells.some((row) => Number.isFinite(row[1]))).toBe(true);
  for (const [i, [name, expected]] of Object.entries({ time, ...columns }).entries()) {
    const printed = cells.map((row) => row[i]);
    expectClose(printed, expected, { absolute: 1e-12, relative: 1e-9 }, name);
  }
}

/** Waves and noise, with a missing sample just after the edge of a second, a longer gap, and a flat line. */
function troubled(rate) {
  const samples = noise(Math.round(130.6 * rate));
  const alpha = sine(10.2, 20, 131, rate);
  return samples
    .map((value, n) => 30 * value + alpha[n])
    .fill(Number.NaN, Math.ceil(25 * rate) + 2, Math.ceil(25 * rate) + 3)
    .fill(Number.POSITIVE_INFINITY, Math.round(55.5 * rate), Math.round(57.9 * rate))
    .fill(7, Math.round(82 * rate), Math.round(106 * rate));
}

describe("the WASI command", () => {
  const { B, D } = referenceSignals();

  describe.each(Object.entries(MEASURES))("%s", (name, measures) => {
    it.each([128, 250, 173.61, 50])("equals the SDK at %d Hz, through gaps and a flat line", (sampleRate) => {
      const samples = troubled(sampleRate);
      expectRows(run(`${name} --rate ${sampleRate} --format f64`, samples), samples, { sampleRate, measures });
    });
  });

  it.each([
    ["spectrum --window 7", { "spectrum.window": 7 }],
    ["subband_entropies --window=1", { "cwse_4_16.window": 1, "wse_16_32.window": 1 }],
    ["perm_entropy --order 6 --delay 25", { "perm_entropy.order": 6, "perm_entropy.delay": 25 }],
    ["approx_entropy --m 3 --r-factor .35", { "approx_entropy.m": 3, "approx_entropy.rFactor": 0.35 }],
  ])("takes %s", (line, set) => {
    const samples = Float32Array.from(D);
    const options = { sampleRate: 128, measures: MEASURES[words(line)[0]], step: 3, set };
    expectRows(run(`${line} --rate 128 --step 3 --format f32`, samples), samples, options);
  });

  it("reads text with a byte order mark, CRLF, exponents, missing samples and no last line end", () => {
    const samples = B.map((value) => Math.round(value * 100) / 100).fill(Number.NaN, 5000, 5003);
    const lines = Array.from(samples, (value, n) => (n % 2 ? ` ${value}` : value.toExponential().toUpperCase()));
    lines.splice(5000, 3, "", "nan", "NaN");
    const result = run("spectrum --rate 128", `\ufeff${lines.join("\r\n")}`);
    expectRows(result, samples, { sampleRate: 128, measures: ["spectrum"] });
    expect(result.stderr).toMatch(/Samples are missing/);
  });

  it("prints a row as soon as its samples have come", async () => {
    const child = spawn(process.execPath, [...HOST, ...words("approx_entropy --rate 128 --step 8")]);
    child.stdin.write(`${B.slice(0, 8 * 128).join("\n")}\n`);
    for await (const line of createInterface(child.stdout)) if (/^8,0\.\d+$/.test(line)) child.stdin.end();
    expect(child.stdin.writableEnded).toBe(true);
    expect(child.exitCode ?? (await once(child, "exit"))[0]).toBe(0);
  });

  it("explains itself", () => {
    expect(run("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Usage:") });
  });

  it.each([
    ["", /one of spectrum, subband_entropies/],
    ["depth --rate 128", /but is "depth"/],
    ["spectrum", /--rate must be a number from 10 to 200000, but is not given/],
    ["spectrum --rate", /--rate must be/],
    ["spectrum --rate 128Hz", /but is "128Hz"/],
    ["spectrum --rate -128", /--rate must be/],
    ["spectrum --rate 128 --window 1", /--window must be a whole number from 2 to 3600/],
    ["spectrum --rate 128 --window 2.5", /whole number/],
    ["spectrum --rate 128 --step 1e99", /--step must be/],
    ["spectrum --rate 128 --format i16", /one of text, f32, f64/],
    ["spectrum --rate 128 --order 3", /no option --order. It has --rate, --format, --step, --window/],
    ["spectrum --rate 128 case.edf", /Samples come on standard input/],
    ["perm_entropy --rate 128 --order 6 --delay 26", /--delay must be a whole number from 1 to 25/],
    ["approx_entropy --rate 128 --m 0", /--m must be/],
  ])("refuses the call `%s`", (line, message) => {
    expect(run(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });

  it.each([
    ["nothing", "text", "", /no samples/],
    ["a decimal comma", "text", "1\n2,5\n", /Line 2 is not one number/],
    ["two columns", "text", "0.0 12.5\n", /Line 1 is not one number/],
    ["half an exponent", "text", "1e\n", /Line 1 is not one number/],
    ["floats as text", "text", new Uint8Array(70_000), /Line 1 .* --format/],
    ["a cut float", "f64", new Uint8Array(20), /ends inside sample 3/],
  ])("refuses %s", (_, format, input, message) => {
    const result = run(`perm_entropy --rate 128 --format ${format}`, input);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});
