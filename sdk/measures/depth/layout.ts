// What the networks of depth see: the shape of the spectrum on three time scales, how restless it is, and how much of
// the signal lies in transients. None of it depends on the gain.

/** In Hz. Finest from 7 to 17 Hz: waking alpha is a narrow peak, and that of anaesthesia has a broad shoulder. */
export const BAND_EDGES = [0.5, 1.5, 2.5, 4, 5.5, 7, 8, 9, 10, 11, 12, 13.5, 15, 17, 19.5, 22, 25, 28, 32, 37, 42.5];
export const BANDS = 20;
/** The bands that are left in a narrow recording. */
export const NARROW_BANDS = 17;
/** The shape is relative to the mean of the bands from this one, at 4 Hz, to the last narrow one. */
export const FIRST_REFERENCE_BAND = 3;
/** Restlessness is taken over groups of bands, which begin at these: 0.5, 1.5, 5.5, 13.5 and 28 Hz. */
export const GROUP_EDGES = [0, 1, 4, 11, NARROW_BANDS, BANDS];
const GROUPS = 5;
/** The steps of the baseline, slow power and middle power. */
export const TRANSIENTS = 3;

// Where each kind of feature begins in a row. The recent and the lasting shape are departures from the settled one.
export const SETTLED = BANDS;
export const LASTING = 2 * BANDS;
export const RESTLESSNESS = 3 * BANDS;
const UNEVENNESS = RESTLESSNESS + GROUPS;
export const YOUTH = UNEVENNESS + TRANSIENTS;
export const NARROW = YOUTH + 1;
export const FEATURES = NARROW + 1;

/** Takes out of the row that begins at `first` all that lies above the narrow band, and marks it so. */
export function narrow(features: Float64Array, first: number): void {
  for (let at = first; at < first + RESTLESSNESS; at += BANDS) features.fill(0, at + NARROW_BANDS, at + BANDS);
  features[first + UNEVENNESS - 1] = 0;
  features[first + NARROW] = 1;
}
