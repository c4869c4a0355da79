import { POINT } from "./passes";

/**
 * The table of a pass of `radix` on spectra of `length`: the points w, w² and so on of each butterfly. The lanes all
 * hold the same, or with `together` above 1, that many butterflies, whose last group goes back over the one before.
 */
export function fillTwiddles<T>(radix: usize, length: usize, together: usize, table: usize): void {
  const last = (length >> 1) + 1 - together;
  for (let k: usize = 0; k < last + together; k += together, table += (radix - 1) * POINT) {
    let cos = 1.0;
    let sin = 0.0;
    for (let lane: usize = 0; lane * sizeof<T>() < 16; lane++) {
      if (lane < together) {
        const angle = (-2 * Math.PI * f64(min(k, last) + lane)) / f64(radix * length);
        cos = Math.cos(angle);
        sin = Math.sin(angle);
      }
      let re = cos;
      let im = sin;
      for (let power: usize = 1, p = table + lane * sizeof<T>(); power < radix; power++, p += POINT) {
        store<T>(p, re as T);
        store<T>(p, im as T, 16);
        const next = re * cos - im * sin;
        im = re * sin + im * cos;
        re = next;
      }
    }
  }
}
