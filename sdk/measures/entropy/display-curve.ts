// The maker's spline is unpublished. These knots were read off figure 7 of Viertiö-Oja 2004, to about ±0.3.
const ENTROPY = [0, 0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95, 1];
const SHOWN = [0, 1.4, 5.3, 10.6, 17.7, 25.9, 37.8, 54.6, 71.7, 87.6, 97.2, 100];
const LAST = 11;

const widthAfter = (knot: number): number => ENTROPY[knot + 1] - ENTROPY[knot];
const slopeAfter = (knot: number): number => (SHOWN[knot + 1] - SHOWN[knot]) / widthAfter(knot);

/** The slopes of the shape-preserving cubic (PCHIP), for knots that rise throughout. */
function slopeAt(knot: number): number {
  // The two nearest intervals: on either side, or at an end the outer one first.
  const a = Math.max(0, knot - 1);
  const b = knot === 0 ? 1 : knot === LAST ? LAST - 2 : knot;
  const share = widthAfter(a) / (widthAfter(a) + widthAfter(b));
  if (knot === 0 || knot === LAST) return slopeAfter(a) + share * (slopeAfter(a) - slopeAfter(b));
  return 3 / ((2 - share) / slopeAfter(a) + (1 + share) / slopeAfter(b));
}

const SLOPES = /* @__PURE__ */ ENTROPY.map((_, knot) => slopeAt(knot));

/** An entropy of 0 to 1 on the scale of 0 to 100 that monitors show, which spreads out the range of anaesthesia. */
export function displayCurve(entropy: number): number {
  let knot = 0;
  while (knot < LAST - 1 && entropy >= ENTROPY[knot + 1]) knot++;
  const width = widthAfter(knot);
  const t = (Math.min(1, entropy) - ENTROPY[knot]) / width;
  const chord = slopeAfter(knot);
  const bend = (SLOPES[knot] - chord) * (1 - t) - (SLOPES[knot + 1] - chord) * t;
  return SHOWN[knot] + width * t * (chord + (1 - t) * bend);
}
