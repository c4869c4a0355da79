import type { PoolProgress } from "./types.js";

/** How far a list of items is, each counted by its weight. */
export class Progress {
  private readonly total: number;
  private readonly totalWeight: number;
  private readonly inHand = new Map<unknown, number>();
  private done = 0;
  private weightDone = 0;

  constructor(total: number, totalWeight: number) {
    this.total = total;
    this.totalWeight = totalWeight;
  }

  /** `weight` is that of the item's finished part. */
  advance(item: unknown, weight: number): PoolProgress {
    this.inHand.set(item, weight);
    return this.now();
  }

  finish(item: unknown, weight: number): PoolProgress {
    this.inHand.delete(item);
    this.done++;
    this.weightDone += weight;
    return this.now();
  }

  private now(): PoolProgress {
    const { done, total, totalWeight } = this;
    const weight = [...this.inHand.values()].reduce((sum, part) => sum + part, this.weightDone);
    return { done, total, fraction: totalWeight > 0 ? weight / totalWeight : done / total };
  }
}
