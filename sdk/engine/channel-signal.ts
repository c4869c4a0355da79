// Each channel of a scorer as a `Signal`.

import { EegDepthError } from "../errors/error.js";
import type { Graph } from "./graph.js";
import type { Inputs } from "./inputs.js";
import type { EnginePlan } from "./plan.js";
import { resampled } from "./resampling.js";
import { eachRow } from "./rows.js";
import type { Series } from "./series.js";
import type { ChannelChoice, Measure, Signal } from "./signal.js";
import { ChannelStages } from "./stages.js";

/** What the signals of one scorer have in common. */
export interface Context {
  graph: Graph;
  plan: EnginePlan;
  inputs: Inputs;
  /** The index of the channel being scored. Only that one reports events and warnings. */
  scored: number;
  signals: Map<string, Signal>;
}

/** Creates each measure once, on `signal` or, where that skips rows that the measure needs, on every second. */
function measuresOf(plan: EnginePlan, signal: () => Signal): Pick<Signal, "measure" | "column"> {
  const created = new Map<Measure, Series | undefined>();
  function measure(wanted: Measure): Series {
    const found = plan.resolve(wanted);
    const { everySecond } = signal();
    if (everySecond !== signal() && !found.independentRows) return everySecond.measure(found);
    let series = created.get(found);
    if (!series) {
      if (created.has(found)) {
        throw new EegDepthError("invalid-argument", `The measure ${found.name} is computed from itself.`);
      }
      created.set(found, undefined);
      series = found.create(signal(), plan.parameters(found));
      created.set(found, series);
    }
    return series;
  }
  function column(name: string): Series {
    const planned = plan.column(name);
    const series = measure(planned.measure);
    return series.width === 1 ? series : eachRow(signal(), `column ${name}`, (row) => series.get(row, planned.index));
  }
  return { measure, column };
}

export function signalOf(context: Context, index: number, raw: boolean): Signal {
  const { graph, plan, inputs, signals } = context;
  const id = `${index} ${raw}`;
  const known = signals.get(id);
  if (known) return known;
  const reports = index === context.scored && raw === plan.raw;
  const feed = inputs.waveform(index);
  const source = { channel: inputs.channels[index], feed, ...resampled(graph, `${index}`, feed) };
  const stages = new ChannelStages(graph, id, { raw, reports, stepped: false });
  const prepared = plan.prepare(stages, { ...source, ...(reports && { inputs }) });
  const other = <Result>(choose: ChannelChoice, open: (index: number) => Result): Result | undefined => {
    const chosen = choose(inputs.channels, index);
    return chosen === undefined || chosen < 0 ? undefined : open(chosen);
  };
  const signal: Signal = Object.assign(
    prepared,
    measuresOf(plan, () => signal),
    {
      everySecond: prepared as Signal,
      parameters: plan.parameters.bind(plan),
      companion: (choose: ChannelChoice, asRaw = raw) => other(choose, (chosen) => signalOf(context, chosen, asRaw)),
      trend: (choose: ChannelChoice) => other(choose, (chosen) => inputs.trend(chosen)),
    },
  );
  signals.set(id, signal);
  return signal;
}

/** The same signal, whose stages compute only the rows that are asked for. */
export function atRowsAskedFor(signal: Signal, { graph, plan }: Context): Signal {
  if (plan.step === 1 && graph.firstRow === 0) return signal;
  const stepped: Signal = Object.assign(
    new ChannelStages(graph, "asked for", { raw: plan.raw, reports: true, stepped: true }),
    signal,
    measuresOf(plan, () => stepped),
  );
  return stepped;
}
