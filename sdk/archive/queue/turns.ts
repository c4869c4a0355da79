/** Lets jobs run side by side, but for those that must run alone. They start in the order in which they came. */
export class Turns {
  private readonly unfinished = new Set<Promise<unknown>>();
  private latestAlone: Promise<unknown> | undefined;

  take<Result>(isAlone: boolean, work: () => Promise<Result>): Promise<Result> {
    const turn = Promise.allSettled(isAlone ? [...this.unfinished] : [this.latestAlone])
      .then(work)
      .finally(() => this.unfinished.delete(turn));
    this.unfinished.add(turn);
    if (isAlone) this.latestAlone = turn;
    return turn;
  }

  get isIdle(): boolean {
    return this.unfinished.size === 0;
  }

  /** When those that have come so far have ended. */
  ended(): Promise<unknown> {
    return Promise.allSettled(this.unfinished);
  }
}
