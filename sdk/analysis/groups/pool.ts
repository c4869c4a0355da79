// One curve for each patient, and their medians by group.
import type { MedianBootstrap, MedianEstimate } from "../statistics/bootstrap.js";
import type { GroupCurve } from "./types.js";

/** Spectrograms of thousands of cases are held as hundredths of a decibel, in two bytes each. */
export type Curve = Float32Array | Int16Array;

const STEPS_A_DECIBEL = 100;
const NO_DECIBELS = -32768;
const MOST_DECIBELS = 327;

export function packedDecibels(decibels: Float32Array): Int16Array {
  const packed = new Int16Array(decibels.length);
  for (let i = 0; i < packed.length; i++) {
    packed[i] = Math.abs(decibels[i]) < MOST_DECIBELS ? Math.round(decibels[i] * STEPS_A_DECIBEL) : NO_DECIBELS;
  }
  return packed;
}

function valueAt(curve: Curve, cell: number): number {
  if (curve instanceof Float32Array) return curve[cell];
  return curve[cell] === NO_DECIBELS ? NaN : curve[cell] / STEPS_A_DECIBEL;
}

/** A patient with several recordings counts once, with their mean. */
function meanAt(curves: readonly Curve[], cell: number): number {
  let total = 0;
  let count = 0;
  for (const curve of curves) {
    const value = valueAt(curve, cell);
    if (Number.isNaN(value)) continue;
    total += value;
    count++;
  }
  return total / count;
}

export interface Member {
  recording: string;
  patient: string;
  group: string;
}

type Patients = Map<string, Curve[]>;

function sortedAt<Item>(items: readonly Item[], value: (item: Item) => number, room: Float64Array): Float64Array {
  let count = 0;
  for (const item of items) {
    room[count] = value(item);
    if (!Number.isNaN(room[count])) count++;
  }
  return room.subarray(0, count).sort();
}

/** The curves of one channel and one column or phase. */
export class CurvePool {
  readonly channel: string;
  readonly of: string;
  private readonly groups = new Map<string, Patients>();
  private cells = 0;

  constructor(channel: string, of: string) {
    this.channel = channel;
    this.of = of;
  }

  add({ patient, group }: Member, curve: Curve): void {
    const patients = this.groups.get(group) ?? new Map();
    this.groups.set(group, patients.set(patient, [...(patients.get(patient) ?? []), curve]));
    this.cells = curve.length;
  }

  /** Each group's curve, and then each other's difference from the first. */
  estimates(order: readonly string[], isPaired: boolean, bootstrap: MedianBootstrap): GroupCurve[] {
    const groups = order.filter((group) => this.groups.has(group));
    const patients = groups.map((group) => this.groups.get(group) as Patients);
    const members = patients.map((each) => [...each.values()]);
    const rooms = members.map(({ length }) => new Float64Array(length));
    const pairs = patients.map((own) =>
      [...own].flatMap(([name, curves]) =>
        isPaired && patients[0].has(name) ? [[curves, patients[0].get(name) as Curve[]]] : [],
      ),
    );
    const own = groups.map((group) => this.emptyCurve({ group }));
    const compared = groups[0] === order[0] ? groups.slice(1) : [];
    const differences = compared.map((group) => this.emptyCurve({ group, reference: order[0], isPaired }));
    const set = (curve: GroupCurve, cell: number, estimate: MedianEstimate, count: number): void => {
      curve.median[cell] = estimate.median;
      curve.low[cell] = estimate.low;
      curve.high[cell] = estimate.high;
      curve.patients[cell] = count;
    };
    for (let cell = 0; cell < this.cells; cell++) {
      const sorted = members.map((each, g) => sortedAt(each, (curves) => meanAt(curves, cell), rooms[g]));
      for (const [g, values] of sorted.entries()) set(own[g], cell, bootstrap.estimate(values), values.length);
      for (const [place, curve] of differences.entries()) {
        const g = place + 1;
        const changes = isPaired && sortedAt(pairs[g], ([a, b]) => meanAt(a, cell) - meanAt(b, cell), rooms[g]);
        if (changes) set(curve, cell, bootstrap.estimate(changes), changes.length);
        else set(curve, cell, bootstrap.estimate(sorted[g], sorted[0]), Math.min(sorted[g].length, sorted[0].length));
      }
    }
    return [...own, ...differences];
  }

  private emptyCurve(names: Pick<GroupCurve, "group" | "reference" | "isPaired">): GroupCurve {
    const values = (): Float64Array => new Float64Array(this.cells);
    const { channel, of } = this;
    return { channel, of, ...names, median: values(), low: values(), high: values(), patients: values() };
  }
}
