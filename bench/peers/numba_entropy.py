"""Approximate entropy with m = 2 as a plain compiled loop, which tries each pair of templates once."""

import numba
import numpy as np


@numba.njit
def approximate_entropy(x):
    r = 0.2 * x.std()
    n = len(x) - 1
    short, long = np.ones(n), np.ones(n - 1)
    for i in range(n):
        for j in range(i + 1, n):
            if abs(x[i] - x[j]) <= r and abs(x[i + 1] - x[j + 1]) <= r:
                short[i] += 1
                short[j] += 1
                if j < n - 1 and abs(x[i + 2] - x[j + 2]) <= r:
                    long[i] += 1
                    long[j] += 1
    return np.log(short / n).mean() - np.log(long / (n - 1)).mean()
