/** Lets work go on side by side while the sum of its costs is within a limit. The rest waits in its order. */
export class Budget {
  private left: number;
  private readonly waiting: { cost: number; start(): void }[] = [];

  constructor(limit: number) {
    this.left = limit;
  }

  /** `cost` is at most the limit. */
  async spend(cost: number, work: () => Promise<void>): Promise<void> {
    await new Promise<void>((start) => {
      this.waiting.push({ cost, start });
      this.admit();
    });
    try {
      await work();
    } finally {
      this.left += cost;
      this.admit();
    }
  }

  private admit(): void {
    while (this.waiting.length > 0 && this.waiting[0].cost <= this.left) {
      this.left -= this.waiting[0].cost;
      this.waiting.shift()?.start();
    }
  }
}
