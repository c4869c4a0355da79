"""The raw columns of `eeg-depth score`, from their definitions, on SciPy, PyWavelets and scikit-learn.

It is the independent check of our numbers and the speed baseline, so each segment is transformed once and each
second's patterns are counted once. It reads the first channel of plain EDF files.

    python3 score.py [--without-approx-entropy | --numba] OUT_FOLDER FILE...
"""

import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pywt
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal, special

RATE = 128
BANDS = {"delta": (0.5, 4), "theta": (4, 8), "alpha": (8, 13), "beta": (13, 30), "gamma": (30, 47)}


def read_edf(path):
    data = Path(path).read_bytes()
    signals = int(data[252:256])
    first = lambda offset: float(data[256 + offset * signals :][:8])
    low, high, digital_low, digital_high = map(first, (104, 112, 120, 128))
    widths = [int(data[256 + 216 * signals + 8 * i :][:8]) for i in range(signals)]
    records = np.frombuffer(data, "<i2", offset=256 * (signals + 1)).reshape(-1, sum(widths))
    samples = (records[:, : widths[0]].ravel() - digital_low) * ((high - low) / (digital_high - digital_low)) + low
    return samples, widths[0] / float(data[244:252])


def resample(x, rate):
    """A 90 dB Kaiser filter, 40 inputs long, whose phases each pass a constant unchanged."""
    up, down = Fraction(RATE / rate).limit_denominator(1000).as_integer_ratio()
    if up == down:
        return x
    taps = signal.firwin(40 * up + 1, 1 / max(up, down), window=("kaiser", signal.kaiser_beta(90)))
    phase = np.arange(len(taps)) % up
    return signal.resample_poly(x, up, down, window=taps / np.bincount(phase, taps)[phase] / up, padtype="edge")


def trailing_sum(rows, count):
    return sliding_window_view(rows, count, axis=0).sum(axis=-1)


def entropy(weights):
    shares = weights / weights.sum(axis=1, keepdims=True)
    return special.entr(shares).sum(axis=1) / np.log(weights.shape[1])


def spectral_columns(x):
    hz, _, segments = signal.spectrogram(x, RATE, "hann", 2 * RATE, RATE)
    density = trailing_sum(np.ascontiguousarray(segments.T), 19) / 19
    band = lambda low, high: density[:, (hz >= low) & (hz <= high)]
    columns = {f"power_{name}": band(low, high - 0.25).sum(axis=1) / 2 for name, (low, high) in BANDS.items()}
    columns["power_total"] = sum(columns.values())
    running = band(0.5, 40).cumsum(axis=1)
    for percent in (50, 95):
        columns[f"sef{percent}"] = 0.5 + (running >= running[:, -1:] * percent / 100).argmax(axis=1) / 2
    columns["beta_ratio"] = np.log10(band(30, 47).sum(axis=1) / band(11, 20).sum(axis=1))
    columns["power_fast_slow"] = np.log10(band(40, 47).sum(axis=1) / band(1, 47).sum(axis=1))
    columns["spectral_entropy"] = entropy(band(0.8, 47))
    return columns


def suppression_ratio(x):
    edges = np.flatnonzero(np.diff(np.abs(x) <= 5, prepend=False, append=False))
    starts, ends = edges[::2], edges[1::2]
    long = ends - starts > RATE // 2
    starts, lengths = np.append(0, starts[long]), np.append(0, (ends - starts)[long])

    def suppressed_before(t, shortest):
        run = np.searchsorted(starts, t, "right") - 1
        so_far = np.minimum(t - starts[run], lengths[run])
        return (lengths.cumsum() - lengths)[run] + np.where(so_far > shortest, so_far, 0)

    now = np.arange(RATE, len(x) + 1, RATE)
    earliest = np.maximum(0, now - 60 * RATE)
    # The run under way counts only once it has lasted long enough.
    return 100 * (suppressed_before(now, RATE // 2) - suppressed_before(earliest, 0)) / (now - earliest)


def motif_codes(x):
    a, b, c = x[:-2], x[1:-1], x[2:]
    return (a <= b).view(np.uint8) + 2 * (b <= c).view(np.uint8) + 4 * (a <= c).view(np.uint8)


def permutation_entropy(x):
    codes = np.append(motif_codes(x), (0, 0)).reshape(-1, RATE)
    keyed = codes + 8 * np.arange(len(codes))[:, None]
    tally = lambda part: np.bincount(part.ravel(), minlength=8 * len(codes)).reshape(-1, 8)
    counts = trailing_sum(tally(keyed), 20) - tally(keyed[:, -2:])[19:]
    return entropy(counts[:, [0, 1, 2, 5, 6, 7]])


def shannon_entropy(x):
    windows = sliding_window_view(x, 20 * RATE)[::RATE]
    bins = round(0.02 * 20 * RATE)
    parts = []
    for first in range(0, len(windows), 32):
        part = windows[first : first + 32]
        low = part.min(axis=1, keepdims=True)
        index = ((part - low) * (bins / (part.max(axis=1, keepdims=True) - low))).astype(np.intp).clip(0, bins - 1)
        index += bins * np.arange(len(part))[:, None]
        parts.append(np.bincount(index.ravel(), minlength=bins * len(part)).reshape(-1, bins))
    return entropy(np.concatenate(parts))


def approximate_entropy(window, m=2):
    from sklearn.neighbors import KDTree

    r = 0.2 * window.std()

    def phi(length):
        templates = sliding_window_view(window, length)
        matches = KDTree(templates, metric="chebyshev").query_radius(templates, r, count_only=True)
        return np.log(matches / len(templates)).mean()

    return phi(m) - phi(m + 1)


def subband_entropies(x, wavelet, levels):
    for level in range(1, max(levels) + 1):
        x, detail = (band[: len(x) // 2] for band in pywt.dwt(x, wavelet, "zero"))
        if level in levels:
            energy = detail.reshape(-1, RATE >> level) ** 2
            total, terms = trailing_sum(energy.sum(axis=1), 5), trailing_sum(special.entr(energy).sum(axis=1), 5)
            yield (np.log(total) + terms / total) / np.log(5 * energy.shape[1])


@np.errstate(divide="ignore", invalid="ignore")
def score(x, approximate_entropy=approximate_entropy):
    """Columns of a signal at 128 Hz, a row a second."""
    seconds = len(x) // RATE
    x = x[: seconds * RATE]
    columns = spectral_columns(x)
    columns["bsr"] = suppression_ratio(x)
    columns["perm_entropy"] = permutation_entropy(x)
    columns["shannon_entropy"] = shannon_entropy(x)
    if approximate_entropy:
        columns["approx_entropy"] = [approximate_entropy(w) for w in sliding_window_view(x, 8 * RATE)[::RATE]]
    third, fourth = subband_entropies(x, "db1", (3, 4))
    columns["cwse_4_16"] = 0.4391 * fourth + 0.5609 * third
    (columns["wse_16_32"],) = subband_entropies(x, "db3", (2,))

    columns = {name: np.append(np.full(seconds - len(values), np.nan), values) for name, values in columns.items()}
    for name in ("sef95", "perm_entropy"):
        columns[f"{name}_bs"] = columns[name] * (1 - columns["bsr"] / 100)
    for flag, name, cutoff in (("monophasic", "cwse_4_16", 0.78), ("spike", "wse_16_32", 0.8)):
        columns[flag] = np.where(np.isnan(columns[name]), np.nan, columns[name] <= cutoff)
    return {"time_s": np.arange(1, seconds + 1), **columns}


if __name__ == "__main__":
    out, *paths = (argument for argument in sys.argv[1:] if not argument.startswith("--"))
    if "--numba" in sys.argv:
        from numba_entropy import approximate_entropy
    for path in map(Path, paths):
        table = score(resample(*read_edf(path)), None if "--without-approx-entropy" in sys.argv else approximate_entropy)
        rows = np.column_stack(list(table.values()))
        np.savetxt(Path(out) / f"{path.stem}.csv", rows, "%.6g", ",", header=",".join(table), comments="")
