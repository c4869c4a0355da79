// The three standard streams. The shim's own streams ignore a short write, which would lose rows on a full pipe.
import { errno, errnoToString, fd_read, fd_write, sched_yield } from "bindings/wasi_snapshot_preview1";

export const BAD_INPUT = 1;
export const WRONG_CALL = 2;

/** An address, a length, and the count that the host gives back. */
const VECTOR = memory.data(12, 4);

/** Reads or writes at most `length` bytes, and returns how many. */
function transfer(stream: u32, address: usize, length: usize): usize {
  store<usize>(VECTOR, address);
  store<usize>(VECTOR, length, 4);
  let status = errno.AGAIN;
  while (status === errno.AGAIN || status === errno.INTR) {
    status = stream === 0 ? fd_read(stream, VECTOR, 1, VECTOR + 8) : fd_write(stream, VECTOR, 1, VECTOR + 8);
    if (status === errno.AGAIN) sched_yield();
  }
  if (status === errno.SUCCESS) return load<usize>(VECTOR, 8);
  if (stream === 2) return length;
  // A reader that has seen enough, such as `head`, is no failure.
  if (status === errno.PIPE) process.exit(0);
  fail(BAD_INPUT, `Standard ${stream === 0 ? "input" : "output"} failed: ${errnoToString(status)}.`);
  return 0;
}

function writeLine(stream: u32, line: string): void {
  const bytes = String.UTF8.encode(line + "\n");
  for (let done = 0; done < bytes.byteLength; ) {
    done += i32(transfer(stream, changetype<usize>(bytes) + done, bytes.byteLength - done));
  }
}

/** Returns 0 at the end of the input. */
export function read(address: usize, length: usize): usize {
  return transfer(0, address, length);
}

export function print(line: string): void {
  writeLine(1, line);
}

export function warn(message: string): void {
  writeLine(2, "eeg-depth: " + message);
}

export function fail(status: i32, message: string): void {
  warn(message);
  process.exit(status);
}

/** Zeroed bytes for the whole run, with room after them for kernels that run a few vectors past the end. */
export function reserve(bytes: usize): usize {
  const address = heap.alloc(bytes + 128);
  memory.fill(address, 0, bytes + 128);
  return address;
}
