import { type Command, InvalidArgumentError, Option } from "commander";
import { invalid } from "../../errors/checks.js";
import { PRESETS } from "../../measures/presets.js";
import { FEATURES } from "../../measures/states/features.js";
import {
  checkState,
  fitSimilarState,
  fitTwoLimitStates,
  type MarkedStretch,
  type StateFitOptions,
} from "../../scoring/fit-states.js";
import { type Mark, readStretches } from "../../scoring/marked-stretches.js";
import { parseNumber } from "../arguments.js";
import { forEachRecording } from "../each-recording.js";
import { addInputOptions, type InputOptions, openOptionsFrom } from "../input-options.js";
import { checkNotInput } from "../not-input.js";
import { print, printWarning } from "../output.js";
import { checkWritable, writeWhole } from "../write-whole.js";

const METHODS = { "two-limit-states": fitTwoLimitStates, "similar-state": fitSimilarState };

interface Options extends InputOptions, StateFitOptions {
  method: keyof typeof METHODS;
  mark?: Mark[];
  smoothing?: number;
  out?: string;
  force?: boolean;
}

function parseMarks(text: string, earlier: Mark[] = []): Mark[] {
  const [state, spans = ""] = text.split(/=(.*)/);
  const marks = spans.split(",").map((span) => {
    const [start, end] = (/^(\d*\.?\d+)-(\d*\.?\d+)$/.exec(span.trim()) ?? []).slice(1).map(Number);
    if (!(start < end)) throw new InvalidArgumentError("Expected a state and rising seconds, as awake=0-60,440-460.");
    return { state, start, end };
  });
  checkState(state);
  return [...earlier, ...marks];
}

const DETAILS = `
A state is awake (100), excited (80), light (60), surgical (40), deep (20), isoelectric (0), or any such number.
two-limit-states takes two states, and scores from 100 for the higher to 0 for the lower. similar-state takes two or
more, and scores the level of the nearest. Without --mark, annotations that have a duration and a state's name mark
the stretches, and several recordings can be pooled.

Examples:
  eeg-depth fit-states rat.edf --mark awake=0-60 --mark deep=800-860,1200-1260 --out rat.json
  eeg-depth fit-states annotated/*.edf --method similar-state --out states.json
  eeg-depth score other.edf --model rat.json`;

export function register(program: Command): void {
  const command = program
    .command("fit-states")
    .description("fit the animal study's state models to stretches that you mark, for score --model")
    .argument("<input...>", "recordings")
    .option("--mark <state=seconds>", "stretches of one state, as deep=800-860,1200-1260; repeat it", parseMarks)
    .addOption(new Option("--method <method>").choices(Object.keys(METHODS)).default("two-limit-states"))
    .addOption(new Option("--feature <feature>", "what is compared (default: spectrum)").choices(FEATURES))
    .option("--window <seconds>", "the length of a window (default: 20)", parseNumber)
    .option("--smoothing <seconds>", "for similar-state (default: 30)", parseNumber)
    .option("--name <column>", "what the model's column is called (default: by method and feature)")
    .option("--raw", "no conditioning; score with it too")
    .addOption(
      new Option("--preset <name>", "a paper's preprocessing; score with it too").choices(Object.keys(PRESETS)),
    )
    .option("-o, --out <file>", "the model's JSON file (default: standard output)")
    .option("--force", "replace the file if it exists");
  addInputOptions(command)
    .addHelpText("after", DETAILS)
    .action(async (inputs: string[], options: Options) => {
      const { method, mark: marks, out, force, channels, rate, unit, join, ...fit } = options;
      if (out) await Promise.all([checkNotInput(out, inputs), checkWritable(out, force)]);
      if (method !== "similar-state" && "smoothing" in fit)
        throw invalid("--method", "similar-state for --smoothing", method);
      const stretches: MarkedStretch[] = [];
      let recordings = 0;
      await forEachRecording(inputs, openOptionsFrom(options), async (recording) => {
        if (marks && ++recordings > 1) throw invalid("With --mark, the number of recordings", "1", recordings);
        for (const warning of recording.warnings) printWarning(recording.name, warning);
        stretches.push(...(await readStretches(recording, { marks, channels })));
      });
      // A model of only some of its inputs would pass for the one that was asked for.
      if (process.exitCode) return;
      const json = `${JSON.stringify(METHODS[method](stretches, fit), undefined, 2)}\n`;
      await (out ? writeWhole(out, [json], { force }) : print(json));
    });
}
