import type { WarningCode } from "../generated/names.js";

/** Stable names for what went wrong. Programs may branch on these; messages may change. */
export type ErrorCode =
  | "invalid-argument"
  | "unknown-measure"
  | "unknown-channel"
  | "not-found"
  | "unreadable"
  | "unknown-format"
  | "unsupported"
  | "corrupt"
  | "limit-exceeded"
  | "needs-rate"
  | "needs-unit"
  | "ambiguous"
  | "no-eeg"
  | "insufficient-data"
  | "no-simd"
  | "aborted"
  | "timeout"
  | "worker-failed"
  | "write-failed"
  | "locked"
  | "queue-unreachable"
  | "store-unreachable"
  | "missing-dependency";

/** Every error that this package throws on purpose. */
export class EegDepthError extends Error {
  override readonly name = "EegDepthError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Something that did not stop the work, but that the user should know of. */
export interface Warning {
  /** A stable name, such as `cut-file`. */
  code: WarningCode;
  message: string;
  /** The label of the channel concerned, where it is only one. */
  channel?: string;
}
