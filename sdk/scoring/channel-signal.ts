import type { Graph } from "../engine/graph.js";
import type { Inputs } from "../engine/inputs.js";
import type { Measure, Schema, Values } from "../engine/measure.js";
import { CONSTANT, GAP, resampled } from "../engine/resampling.js";
import { emitRuns } from "../engine/runs.js";
import type { Series } from "../engine/series.js";
import { type Pick, RATE, type ScoreEvent, type Signal, type Step } from "../engine/signal.js";
import { eachRow } from "../engine/windows.js";
import { EegDepthError } from "../errors/error.js";
import { ARTEFACTS } from "../quality/artefacts.js";
import { CONDITIONED_TOP_HZ, removeDrift, removeMains } from "../quality/conditioning.js";
import { gapsOnly, judge } from "../quality/judge.js";
import { isUsableEcg, watchEcg } from "../quality/watches/ecg.js";
import { watchMains } from "../quality/watches/mains.js";
import { watchUnit } from "../quality/watches/unit.js";
import type { Plan } from "./plan.js";

/** What the signals of one scorer have in common. */
export interface Context {
  graph: Graph;
  plan: Plan;
  inputs: Inputs;
  /** The index of the channel being scored. Only that one reports events and warnings. */
  scored: number;
  signals: Map<string, Signal>;
}

export function signalOf(context: Context, index: number, raw: boolean): Signal {
  return context.signals.get(`${index} ${raw}`) ?? new ChannelSignal(context, index, raw);
}

/** One channel on its way from its feed to the measures: resampled, low-passed, judged, high-passed. */
class ChannelSignal implements Signal {
  readonly samples: Series;
  readonly clean: Series;
  readonly artefact: Series;
  readonly waking: Series;
  readonly raw: boolean;
  readonly highest: number;
  private readonly context: Context;
  private readonly index: number;
  private readonly id: string;
  private readonly measured = new Map<Measure, Series | undefined>();

  constructor(context: Context, index: number, raw: boolean) {
    this.context = context;
    this.index = index;
    this.raw = raw;
    this.id = `${index} ${raw}`;
    context.signals.set(this.id, this);
    const channel = context.inputs.channels[index];
    const feed = context.inputs.waveform(index);
    this.highest = Math.min(channel.sampleRate / 2, raw ? RATE / 2 : CONDITIONED_TOP_HZ);

    const { samples, state } = resampled(context.graph, `${index}`, feed);
    const lowPassed = raw ? samples : this.derive("low-passed", RATE, () => removeMains(samples, state), 0);
    const verdict = raw ? gapsOnly(this, state) : judge(this, { channel, feed, state, lowPassed });
    this.artefact = verdict.artefact;
    this.waking = verdict.waking;
    this.clean = this.derive("clean", 1, () => this.markClean(state), 0);
    this.samples = raw ? samples : this.derive("conditioned", RATE, () => removeDrift(lowPassed, this.clean), 0);
    this.samples = context.plan.preset?.prepare?.(this) ?? this.samples;
    emitRuns(this, "artefact", this.artefact, (code) => ARTEFACTS[code]);
    if (!this.isScored()) return;
    watchUnit(this, lowPassed, state);
    if (raw) return;
    watchMains(this, feed);
    const heart = context.inputs.channels.findIndex(isUsableEcg);
    if (channel.kind !== "ecg") watchEcg(this, lowPassed, heart < 0 ? undefined : context.inputs.waveform(heart));
  }

  get elapsed(): number {
    return this.context.graph.elapsed;
  }

  derive(key: string, width: number, setUp: () => Step, fill?: number): Series {
    return this.context.graph.derive(`${this.id}: ${key}`, width, setUp, fill);
  }

  measure(wanted: Measure): Series {
    const measure = this.context.plan.resolve(wanted);
    let series = this.measured.get(measure);
    if (!series) {
      if (this.measured.has(measure)) {
        throw new EegDepthError("invalid-argument", `The measure ${measure.name} is computed from itself.`);
      }
      this.measured.set(measure, undefined);
      series = measure.create(this, this.parameters(measure));
      this.measured.set(measure, series);
    }
    return series;
  }

  parameters<S extends Schema>(measure: Measure<S>): Values<S> {
    return this.context.plan.parameters(measure);
  }

  column(name: string): Series {
    const { measure, index } = this.context.plan.column(name);
    const series = this.measure(measure);
    return series.width === 1 ? series : eachRow(this, `column ${name}`, (row) => series.get(row, index));
  }

  companion(pick: Pick, raw = this.raw): Signal | undefined {
    const index = pick(this.context.inputs.channels, this.index);
    return index === undefined || index < 0 ? undefined : signalOf(this.context, index, raw);
  }

  trend(pick: Pick): Series | undefined {
    const index = pick(this.context.inputs.channels, this.index);
    return index === undefined || index < 0 ? undefined : this.context.inputs.trend(index);
  }

  emit(row: number, event: ScoreEvent): void {
    if (this.isScored()) this.context.graph.emit(row, event);
  }

  warn(code: string, message: string, row?: number): void {
    if (this.isScored()) this.context.graph.warn(code, message, row);
  }

  atEnd(finish: () => void): void {
    this.context.graph.atEnd(finish);
  }

  private isScored(): boolean {
    return this.index === this.context.scored && this.raw === this.context.plan.raw;
  }

  private markClean(state: Series): Step {
    const firstAt = (row: number): string => `first at ${this.elapsed + row} s`;
    const warned = new Set<number>();
    return (out, count) => {
      for (let row = 0; row < count; row++) {
        out.set(row, 0, this.artefact.get(row) === 0 ? 1 : 0);
        const kind = state.get(row);
        if ((kind !== GAP && kind !== CONSTANT) || warned.has(kind)) continue;
        warned.add(kind);
        if (kind === GAP) {
          const message = `Samples are missing, NaN or infinite, ${firstAt(row)}. Seconds that hold any are left out.`;
          this.warn("missing-samples", message, row);
        } else {
          const effect = this.raw ? "Raw scores count that as suppression." : "Such seconds are left out.";
          this.warn("flat-line", `The signal is a flat line, ${firstAt(row)}. ${effect}`, row);
        }
      }
    };
  }
}
