// The WASI command: samples on standard input, and on standard output the rows that raw scoring gives.
import { at } from "../lib/lanes";
import { ApproxEntropy } from "./approx-entropy";
import { BAD_INPUT, fail, print, reserve, WRONG_CALL, warn } from "./io";
import { Measure } from "./measure";
import { formatNumber } from "./numbers";
import { Options } from "./options";
import { PermEntropy } from "./perm-entropy";
import { Samples } from "./samples";
import { RATE, Seconds } from "./seconds";
import { Spectrum } from "./spectrum";
import { SubbandEntropies } from "./subband-entropies";

const MEASURES = ["spectrum", "subband_entropies", "perm_entropy", "approx_entropy"];

const USAGE = `Usage: wasi.wasm MEASURE --rate HZ [OPTIONS] < SAMPLES

Reads one channel in microvolts and prints CSV: a row for the window that ends at each second.

Measures, with their defaults:
  spectrum           --window 20
  subband_entropies  --window 5
  perm_entropy       --window 20 --order 3 --delay 1
  approx_entropy     --window 8 --m 2 --r-factor 0.2

Options:
  --rate HZ          the sample rate, whole or not
  --format FORMAT    text (one sample a line; the default), f32 or f64 (little-endian)
  --window SECONDS   whole seconds a window
  --step SECONDS     whole seconds between rows (default: 1)`;

function createMeasure(name: string, options: Options, highest: f64): Measure {
  if (name === "spectrum") return new Spectrum(options, highest);
  if (name === "subband_entropies") return new SubbandEntropies(options, highest);
  if (name === "perm_entropy") return new PermEntropy(options);
  return new ApproxEntropy(options);
}

function printRows(seconds: Seconds, measure: Measure, step: i32): void {
  const history = reserve(usize(RATE + measure.length) << 3);
  const values = new StaticArray<f64>(measure.columns.length);
  let latestGap = 0;
  print("time_s," + measure.columns.join(","));
  while (seconds.next(at(history, measure.length))) {
    if (seconds.isGap) latestGap = seconds.count;
    if (seconds.count % step === 0) {
      const beforeWindow = seconds.count - measure.window;
      values.fill(NaN);
      if (latestGap <= beforeWindow)
        measure.compute(at(history, RATE), latestGap > 0 && latestGap === beforeWindow, values);
      print(`${seconds.count},${values.map<string>((value: f64) => formatNumber(value)).join(",")}`);
    }
    memory.copy(history, at(history, RATE), usize(measure.length) << 3);
  }
  if (latestGap > 0) warn("Samples are missing, NaN or infinite. Windows that hold any are empty.");
  if (seconds.count < measure.window) warn(`The input is shorter than one window of ${measure.window} s.`);
}

function main(words: string[]): void {
  if (words.includes("--help") || words.includes("-h")) {
    print(USAGE);
    return;
  }
  const name = words.length > 0 ? words[0] : "";
  if (!MEASURES.includes(name)) {
    fail(WRONG_CALL, `The first argument must be one of ${MEASURES.join(", ")}, but is "${name}". See --help.`);
  }
  const options = new Options(words.slice(1));
  const rate = options.number("--rate", NaN, 10, 200000);
  const format = options.choice("--format", ["text", "f32", "f64"]);
  const step = options.integer("--step", 1, 1, 3600);
  const measure = createMeasure(name, options, rate / 2);
  options.refuseTheRest();

  const samples = new Samples(format === "text" ? 0 : format === "f32" ? 4 : 8);
  printRows(new Seconds(samples, rate), measure, step);
  if (samples.count === 0) fail(BAD_INPUT, "Standard input holds no samples.");
}

main(process.argv.slice(1));
