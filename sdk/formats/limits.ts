import { EegDepthError } from "../errors/error.js";

const DAY = 86_400;
const MEBIBYTE = 1 << 20;

/** Well above real use. They keep a damaged header from costing hours or gigabytes. */
export const LIMITS = {
  channels: { most: 4096, what: "the number of channels" },
  sampleRate: { most: 1_000_000, what: "the sample rate in Hz" },
  duration: { most: 366 * DAY, what: "the length in seconds" },
  gap: { most: 7 * DAY, what: "the time in gaps, in seconds," },
  missingSamples: { most: 256 * MEBIBYTE, what: "the number of samples that a channel's gaps stand for" },
  missingShare: { most: 1000, what: "the number of samples that its gaps stand for, for each that it holds," },
  headerBytes: { most: 16 * MEBIBYTE, what: "the size in bytes of a header or marker file" },
  inflatedBytes: { most: 4096 * MEBIBYTE, what: "the inflated size in bytes" },
  heldBytes: { most: 1024 * MEBIBYTE, what: "the number of bytes to hold in memory" },
  inflation: { most: 200, what: "the factor by which it inflates" },
  entries: { most: 2_000_000, what: "the number of markers, declarations and separate stretches" },
  readings: { most: 16_000_000, what: "the number of single readings" },
  variables: { most: 200_000, what: "the number of variables, fields and cells" },
  samplesPerRead: { most: 256 * MEBIBYTE, what: "the number of samples in one read (ask for a shorter range)" },
} as const;

export function checkLimit(source: { name: string }, limit: keyof typeof LIMITS, value: number): void {
  const { most, what } = LIMITS[limit];
  if (value <= most) return;
  throw new EegDepthError(
    "limit-exceeded",
    `${source.name}: ${what} is ${Math.ceil(value)}, and the limit is ${most}.`,
  );
}
