import type { Command } from "commander";
import { filtersText } from "../../formats/filters.js";
import { matchChannels } from "../../formats/montage.js";
import type { Channel, OpenOptions, Recording } from "../../formats/types.js";
import { forEachRecording } from "../each-recording.js";
import { addInputOptions, type InputOptions, openOptionsFrom } from "../input-options.js";
import { alignedTable, print, printable } from "../output.js";

/** Annotations are only counted, since their texts may name a patient. */
async function describe(recording: Recording, { channels }: OpenOptions) {
  const { name, format, duration, warnings } = recording;
  const indices = channels ? matchChannels(recording, channels) : [...recording.channels.keys()];
  return {
    recording: name,
    format,
    duration,
    channels: indices.map((index) => ({ index, ...recording.channels[index] })),
    annotations: (await recording.annotations()).length,
    warnings,
  };
}

type Description = Awaited<ReturnType<typeof describe>>;

const rounded = (value: number): string => String(Number(value.toPrecision(7)));

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  const twoDigits = (value: number): string => String(Math.floor(value) % 60).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${twoDigits(whole / 60)}:${twoDigits(whole)}`;
}

function partLines({ label, parts = [] }: Channel): string[] {
  return parts.map(({ from, sampleRate, filters }) =>
    `${label} from ${rounded(from)} s: recorded at ${rounded(sampleRate)} Hz ${filtersText(filters)}`
      .trim()
      .concat("\n"),
  );
}

function forPeople({ recording, format, duration, channels, annotations, warnings }: Description): string {
  const counted = annotations === 1 ? "1 annotation" : `${annotations} annotations`;
  const rows = channels.map(({ index, label, kind, sampleRate, unit, sampleCount, range, filters }) => [
    `${index}`,
    label,
    kind,
    rounded(sampleRate),
    unit,
    `${sampleCount}`,
    range?.map(rounded).join(" to ") ?? "",
    filtersText(filters),
  ]);
  const heading = ["#", "label", "kind", "rate (Hz)", "unit", "samples", "range"];
  if (channels.some(({ filters }) => filters)) heading.push("filters");
  return [
    `${recording}: ${format}, ${clock(duration)} (${rounded(duration)} s), ${counted}\n`,
    rows.length > 0 ? alignedTable([heading, ...rows.map((row) => row.slice(0, heading.length))]) : "No signals.\n",
    ...channels.flatMap(partLines),
    ...warnings.map(({ channel, message }) => `warning: ${channel ? `${channel}: ` : ""}${message}\n`),
  ].join("");
}

const DETAILS = `
Channels of the kind eeg are scored by default, and trends are carried along.
Names, identifiers and dates in the header are never shown.

Examples:
  eeg-depth info case.edf
  eeg-depth info archive --json`;

export function register(program: Command): void {
  const command = program
    .command("info")
    .description("show the channels, rates, units, length and warnings of recordings")
    .argument("<input...>", "files, folders or globs");
  addInputOptions(command)
    .option("--json", "print an array with an object for each recording")
    .addHelpText("after", DETAILS)
    .action(async (inputs: string[], { json, ...given }: InputOptions & { json?: boolean }) => {
      const options = openOptionsFrom(given);
      const descriptions: Description[] = [];
      await forEachRecording(inputs, options, async (recording) => {
        const description = await describe(recording, options);
        if (!json) await print(printable((descriptions.length > 0 ? "\n" : "") + forPeople(description)));
        descriptions.push(description);
      });
      if (json) await print(`${JSON.stringify(descriptions, undefined, 2)}\n`);
    });
}
