// A reviewer's marks, and the table that they are saved as: one of intervals, which `evaluate` and `select` join.

export const ORIGINS = ["accepted", "rejected", "added"] as const;

export interface Mark {
  /** "" for a mark on every channel. */
  channel: string;
  /** In seconds of the recording. */
  start: number;
  end: number;
  /** For an event that was judged, its kind, or `not` and its kind. */
  label: string;
  origin: (typeof ORIGINS)[number];
}

/** To the millisecond, which a table keeps and gives back exactly. */
export const markTime = (seconds: number): number => Math.round(seconds * 1000) / 1000;
