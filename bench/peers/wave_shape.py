"""The steps of `eeg-depth shape` in SciPy. Every function takes many epochs at once, one a row.

    python3 wave_shape.py FILE...
"""

import sys
from functools import lru_cache

import numpy as np
from scipy import interpolate, linalg, signal

RATE = 500
HIGHPASS = signal.butter(10, 6.5, "highpass", fs=RATE, output="sos")


def epochs_of(x, rate):
    length = int(40 * rate)
    return x[: len(x) // length * length].reshape(-1, length)


def prepare(epochs, rate):
    n = epochs.shape[1]
    times = np.arange(int((n - 1) * RATE / rate + 1e-9) + 1) * (rate / RATE)
    eeg = np.ascontiguousarray(interpolate.CubicSpline(np.arange(n), epochs, axis=1)(times))
    # Several times as fast as signal.detrend, which solves a general least-squares problem.
    centred = times - times.mean()
    eeg -= eeg.mean(1, keepdims=True) + np.outer(eeg @ centred / (centred @ centred), centred)
    return eeg


@lru_cache
def whittaker_factor(n, lam):
    bands = np.zeros((3, n))
    bands[0] = 1 + lam * np.convolve(np.ones(n - 2), [1, 4, 1])
    bands[1, :-1] = lam * np.convolve(np.ones(n - 2), [-2, -2])
    bands[2, :-2] = lam
    return linalg.cholesky_banded(bands, lower=True)


def extended_alpha(eeg):
    high = signal.sosfiltfilt(HIGHPASS, eeg)
    return linalg.cho_solve_banded((whittaker_factor(eeg.shape[1], 200), True), high.T, check_finite=False).T


def hazen_iqr(values):
    ordered = np.sort(values, axis=-1)
    ranks = np.array([0.25, 0.75]) * values.shape[-1] - 0.5
    below = ranks.astype(int)
    both = ordered[..., below] + (ranks - below) * (ordered[..., below + 1] - ordered[..., below])
    return both[..., 1] - both[..., 0]


def half_waves(band):
    """The epoch, start and extreme (as places in the flattened rows) and triangularity of each whole half-wave."""
    n = band.shape[1]
    negative = band < 0
    epoch, place = np.nonzero(negative[:, 1:] != negative[:, :-1])
    crossings = epoch * n + place + 1
    whole = epoch[1:] == epoch[:-1]
    starts, lengths = crossings[:-1][whole], np.diff(crossings)[whole]
    flat = band.ravel()
    extremes, triangularity = starts.copy(), np.full(len(starts), np.nan)
    # Half-waves of one length make one array.
    for m in np.unique(lengths):
        chosen = np.flatnonzero(lengths == m)
        waves = np.lib.stride_tricks.sliding_window_view(flat, m)[starts[chosen]]
        extremes[chosen] += np.abs(waves).argmax(1)
        if m >= 5:
            ideal = hazen_iqr(np.abs(np.diff(np.sin(np.pi * (np.arange(m) + 0.5) / m))))
            spread = hazen_iqr(np.abs(np.diff(waves)))
            triangularity[chosen] = 10 * np.log10(np.abs(flat[extremes[chosen]]) * ideal / spread)
    epoch, heights = epoch[:-1][whole], np.abs(flat[extremes])
    tallest = np.maximum.reduceat(heights, np.searchsorted(epoch, np.arange(len(band))))
    triangularity[heights < 1e-6 * tallest[epoch]] = np.nan
    return epoch, starts, extremes, triangularity


def by_epoch(epoch, values):
    kept = ~np.isnan(values)
    return np.split(values[kept], np.flatnonzero(np.diff(epoch[kept])) + 1)


def medians(epoch, values):
    return np.array([np.median(part) for part in by_epoch(epoch, values)])


def triangularity(eeg):
    epoch, _, _, values = half_waves(extended_alpha(eeg))
    return medians(epoch, values)


def symmetries(x, epoch, starts, extremes, values):
    before, top, after = x[extremes - 1], x[extremes], x[extremes + 1]
    times = extremes + (before - after) / (2 * (before - 2 * top + after))
    # Flank k leads from extreme k to extreme k + 1. All flanks step towards their halfway level together.
    level, direction, place = (top[:-1] + top[1:]) / 2, np.sign(top[1:]), starts[1:].copy()
    within = np.flatnonzero(epoch[1:] == epoch[:-1])
    for step, look in (1, 0), (-1, -1):
        moving = within
        while len(moving):
            moving = moving[(direction[moving] * (x[place[moving] + look] - level[moving]) < 0) == (step > 0)]
            place[moving] += step
    halfway = place - (x[place] - level) / (x[place] - x[place - 1])
    peak = np.flatnonzero((top[2:-1] >= 0) & (epoch[:-3] == epoch[3:]) & ~np.isnan(values[2:-1])) + 2
    rise_decay = (times[peak] - times[peak - 1]) / (times[peak + 1] - times[peak - 1])
    peak_trough = (halfway[peak] - halfway[peak - 1]) / (halfway[peak] - halfway[peak - 2])
    return medians(epoch[peak], rise_decay), medians(epoch[peak], peak_trough)


def dominant_alpha(epochs, rate):
    frequencies, power = signal.welch(epochs, rate, nperseg=2 ** round(np.log2(2 * rate)))
    band = (frequencies >= 7) & (frequencies <= 17)
    return frequencies[band][power[:, band].argmax(1)]


def spectrum(eeg):
    return signal.welch(eeg, RATE, signal.windows.hamming(RATE), nfft=512, detrend=False)[1]


def nearest_bin(hertz):
    return np.floor(np.multiply(hertz, 512 / RATE) + 0.5).astype(int)


def ratios(eeg):
    power = spectrum(eeg)
    band = lambda low, high: power[:, nearest_bin(low) : nearest_bin(high) + 1].sum(1)
    return np.log10(band(30, 47) / band(11, 20)), np.log10(band(40, 47) / band(1, 47))


@lru_cache
def alpha_filter(frequency):
    return signal.butter(3, [frequency - 1, frequency + 1], "bandpass", fs=RATE, output="sos")


def redraw(eeg, frequencies):
    alpha, sawtooth, square = (np.empty_like(eeg) for _ in range(3))
    for frequency in np.unique(frequencies):
        alpha[frequencies == frequency] = signal.sosfiltfilt(alpha_filter(frequency), eeg[frequencies == frequency])
    places = np.arange(eeg.shape[1])
    for row, wave in enumerate(alpha):
        starts = np.append(0, np.flatnonzero(np.diff(wave < 0)) + 1)
        lengths = np.diff(starts, append=len(wave))
        heights = np.copysign(np.maximum.reduceat(np.abs(wave), starts), wave[starts])
        square[row] = np.repeat(heights, lengths)
        sawtooth[row] = np.interp(places, starts + (lengths - 1) / 2, heights)
    at_alpha = lambda waves: spectrum(waves)[np.arange(len(eeg)), nearest_bin(frequencies), None]
    wanted = at_alpha(alpha)
    return [eeg - alpha + wave * np.sqrt(wanted / at_alpha(wave)) for wave in (sawtooth, square)]


def table(epochs, rate, reconstruct=False):
    """The command's numeric columns after time_s, in its order."""
    eeg = prepare(epochs, rate)
    band = extended_alpha(eeg)
    epoch, starts, extremes, values = half_waves(band)
    parts = by_epoch(epoch, values)
    frequencies = dominant_alpha(epochs, rate)
    columns = [medians(epoch, values), [hazen_iqr(part) for part in parts], [len(part) for part in parts], frequencies]
    columns += symmetries(band.ravel(), epoch, starts, extremes, values)
    if reconstruct:
        columns += ratios(eeg)
        for redrawn in redraw(eeg, frequencies):
            columns += [triangularity(redrawn), *ratios(redrawn)]
    return np.column_stack(columns)


def long_table(x, rate, reconstruct=False):
    """Some twenty epochs at a time, which keeps the arrays in cache."""
    epochs = epochs_of(x, rate)
    return np.vstack([table(part, rate, reconstruct) for part in np.array_split(epochs, -(-len(epochs) // 20))])


if __name__ == "__main__":
    from score import read_edf

    for path in sys.argv[1:]:
        np.savetxt(sys.stdout, long_table(*read_edf(path)), "%.7g", ",")
