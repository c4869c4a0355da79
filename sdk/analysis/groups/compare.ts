import { checkInteger, checkOptions } from "../../errors/checks.js";
import { MAX_SEED } from "../../signal/random.js";
import { CASE_OPTIONS, type CaseOptions, CaseStream } from "../cases/case-stream.js";
import { type Interval, phaseFinder, rowsWithin, WHOLE } from "../cases/phases.js";
import type { CaseInput, Cases } from "../cases/pieces.js";
import { MedianBootstrap } from "../statistics/bootstrap.js";
import { gather, medianInPlace } from "../statistics/quantiles.js";
import { insufficient, sum } from "../statistics/samples.js";
import type { Span } from "../study/clock-readings.js";
import { expandColumns } from "../study/columns.js";
import { type Names, namesOf } from "../study/options.js";
import { heldTwice } from "../study/sheet.js";
import type { Study } from "../study/study.js";
import { isChosenChannel } from "../study/tracks.js";
import { keepRows } from "../tables/labels.js";
import { type MemberOptions, type Members, membersOf } from "./members.js";
import { type Curve, CurvePool, type Member, packedDecibels } from "./pool.js";
import { hertzOf, isSpectral, medianSpectra } from "./spectra.js";
import { edgesOf, type StepOptions } from "./steps.js";
import type { GroupCurve, GroupFigures } from "./types.js";

export interface GroupOptions extends CaseOptions, MemberOptions, StepOptions {
  /** The columns whose time course is wanted. By default `depth`, `sef95` and `bsr`, or without those every one. */
  columns?: Names;
  /** The spectra are in decibels. This is seen from any negative value. */
  decibels?: boolean;
  /** For the bootstrap. The default is 1. */
  seed?: number;
}

const OPTIONS = ["columns", "decibels", "seed", "group", "reference", "patient", "align", "from", "to", "step"];
const USUAL_COLUMNS = ["depth", "sef95", "bsr"];
/** With fewer, a percentile interval of the median is hardly more than the range, and covers less than it claims. */
const FEW_PATIENTS = 6;

type Figure = "courses" | "spectra" | "spectrograms";

function columnsOf({ listings, survey }: CaseStream, options: GroupOptions): string[] {
  const asked = namesOf("columns", options.columns);
  if (asked.length > 0) return expandColumns(listings, asked, "--columns", () => true);
  const all = survey.columns
    .filter((column) => column.numeric && !column.isClock && !isSpectral(column))
    .map(({ name }) => name);
  const usual = USUAL_COLUMNS.filter((name) => all.includes(name));
  return usual.length > 0 ? usual : all.filter((name) => name !== "artefact");
}

/** Takes each patient's curves from the pieces as they go by. */
class Collector {
  readonly columns: string[];
  readonly members: Members;
  readonly edges: Float64Array;
  frequencies = new Float64Array();
  /** The recordings that gave any value. */
  readonly counted = new Set<Member>();
  private readonly options: GroupOptions;
  private readonly phasesOf: ReturnType<typeof phaseFinder>;
  private readonly poolsChannels: boolean;
  private readonly pools = { courses: new Map(), spectra: new Map(), spectrograms: new Map() } as Record<
    Figure,
    Map<string, CurvePool>
  >;
  private readonly tables = new Map<string, string>();

  constructor(stream: CaseStream, options: GroupOptions) {
    const { survey, seconds } = stream;
    this.options = options;
    this.columns = columnsOf(stream, options);
    this.members = membersOf(stream, options);
    this.phasesOf = phaseFinder(stream);
    const members = [...this.members.byRecording.values()];
    const channelCounts = members.map(
      ({ recording }) =>
        [...(survey.channels.get(recording) ?? [])].filter((name) => isChosenChannel(name, options)).length,
    );
    this.poolsChannels = channelCounts.every((count) => count <= 1);
    const spans = members.map(({ recording, zero }) => {
      const { from, to } = seconds.cohort.spans.get(recording) as Span;
      return { from: from - zero, to: to - zero };
    });
    const values = survey.columns.filter(isSpectral).length + 2 * this.columns.length;
    this.edges = edgesOf(spans, sum(channelCounts) * values, options);
  }

  add(study: Study): void {
    const { sheet, tracks } = study.first;
    const time = study.first.settledTime();
    const spectral = sheet.columns.filter(isSpectral);
    const isOwn = (name: string): boolean =>
      spectral.length === 0 || sheet.columns.some((column) => column.name === name);
    const columns = this.columns.filter((name) => study.has(name) && isOwn(name));
    if (columns.length + spectral.length === 0) return;
    const included = study.included();
    const values = columns.map((name) => study.column(name, "--columns").numbers());
    if (this.frequencies.length === 0) this.frequencies = Float64Array.from(spectral, hertzOf).sort();
    const spectrumOf =
      spectral.length > 0 ? medianSpectra(spectral, this.frequencies, this.options.decibels) : undefined;
    const room = new Float64Array(time.length);
    for (const track of tracks) {
      const member = this.members.byRecording.get(track.recording);
      if (!member) continue;
      const kind = JSON.stringify([track.recording, track.channel, spectral.length > 0]);
      if (this.tables.has(kind)) throw heldTwice(this.tables.get(kind) as string, sheet.name, track.recording);
      this.tables.set(kind, sheet.name);
      const rows = keepRows(track.rows, (row) => included[row] === 1);
      const between = (first: number, last: number): Interval[] => [
        [member.zero + this.edges[first], member.zero + this.edges[last]],
      ];
      const steps = Array.from(this.edges.subarray(1), (_, step) => rowsWithin(rows, time, between(step, step + 1)));
      const put = (figure: Figure, of: string, curve: Float32Array): void => {
        if (curve.some(Number.isFinite))
          this.put(figure, track.channel, of, member, figure === "spectrograms" ? packedDecibels(curve) : curve);
      };
      for (const [i, name] of columns.entries()) {
        put(
          "courses",
          name,
          Float32Array.from(steps, (some) => medianInPlace(gather(values[i], some, room))),
        );
      }
      if (!spectrumOf) continue;
      const spectrogram = new Float32Array(steps.length * this.frequencies.length);
      for (const [step, some] of steps.entries()) spectrogram.set(spectrumOf(some), step * this.frequencies.length);
      put("spectrograms", "", spectrogram);
      for (const [phase, intervals] of this.phasesOf?.(track) ?? [[WHOLE, between(0, steps.length)] as const]) {
        put("spectra", phase, spectrumOf(rowsWithin(rows, time, intervals)));
      }
    }
  }

  estimates(figure: Figure, bootstrap: MedianBootstrap): GroupCurve[] {
    const { order, isPaired } = this.members;
    return [...this.pools[figure].values()].flatMap((pool) => pool.estimates(order, isPaired, bootstrap));
  }

  private put(figure: Figure, own: string, of: string, member: Member, curve: Curve): void {
    const channel = this.poolsChannels ? "" : own;
    const key = JSON.stringify([channel, of]);
    const pool = this.pools[figure].get(key) ?? new CurvePool(channel, of);
    this.pools[figure].set(key, pool);
    pool.add(member, curve);
    this.counted.add(member);
  }
}

/** As `compareGroups`, and of stored tables too. */
export async function compareCases(cases: Cases | readonly CaseInput[], options: GroupOptions): Promise<GroupFigures> {
  checkOptions(options, [...OPTIONS, ...CASE_OPTIONS]);
  const bootstrap = new MedianBootstrap(checkInteger("seed", options.seed ?? 1, 0, MAX_SEED));
  const stream = await CaseStream.open(cases, options);
  const collector = new Collector(stream, options);
  for await (const { study } of stream.pieces([...collector.columns, "hz_*"])) collector.add(study);
  const { members, edges, frequencies, counted } = collector;
  const window = `from ${edges[0]} to ${edges.at(-1)} s`;
  for (const member of members.byRecording.values()) {
    if (!counted.has(member))
      stream.warnings.addAbout(member.recording, "no-values", `Left out, without a value ${window}:`);
  }
  const groups = members.order.map((name) => {
    const own = [...counted].filter(({ group }) => group === name);
    const patients = new Set(own.map(({ patient }) => patient)).size;
    if (patients < FEW_PATIENTS)
      stream.warnings.addAbout(
        name,
        "few-patients",
        `Intervals are too narrow with fewer than ${FEW_PATIENTS} patients, as in`,
      );
    return { name, patients, recordings: own.length };
  });
  const warnings = stream.finish();
  if (counted.size === 0)
    throw insufficient(`No recording has a value ${window}. See --from, --to, --columns and --where.`);
  return {
    align: options.align,
    by: options.group,
    groups,
    edges,
    frequencies,
    courses: collector.estimates("courses", bootstrap),
    spectra: collector.estimates("spectra", bootstrap),
    spectrograms: collector.estimates("spectrograms", bootstrap),
    warnings,
  };
}

/**
 * The median time course, spectrum and spectrogram of each group, aligned to an event, with bootstrap intervals over
 * patients and each group's difference from the first. Spectra come from tables with columns `hz_0`, `hz_0.5`...
 * Files are read a recording at a time.
 */
export function compareGroups(cases: Cases, options: GroupOptions = {}): Promise<GroupFigures> {
  return compareCases(cases, options);
}
