const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export function roughTime(seconds: number): string {
  if (seconds < 90) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** One line on a terminal's standard error. Where that is a file or a pipe, it draws nothing. */
export class ProgressBar {
  private readonly enabled: boolean;
  private readonly started = performance.now();
  private drawnAt = -Infinity;
  private visible = false;

  constructor(wanted: boolean) {
    this.enabled = wanted && process.stderr.isTTY && process.env.TERM !== "dumb";
  }

  show(fraction: number, label: string): void {
    const now = performance.now();
    if (!this.enabled || (this.visible && now - this.drawnAt < REDRAW_MS)) return;
    const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const elapsed = (now - this.started) / 1000;
    const left = elapsed > 1 && fraction > 0 ? `, about ${roughTime((elapsed * (1 - fraction)) / fraction)} left` : "";
    const line = `${bar} ${String(Math.floor(100 * fraction)).padStart(3)}%  ${label}${left}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.drawnAt = now;
    this.visible = true;
  }

  /** Makes way for a message. The next `show` draws the bar again. */
  clear(): void {
    if (this.visible) process.stderr.write(CLEAR_LINE);
    this.visible = false;
  }
}
