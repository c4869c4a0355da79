"""Approximate entropy with m = 2 as a plain compiled loop: each pair of templates once, without branches."""

import numba
import numpy as np


@numba.njit
def approximate_entropy(x):
    r = 0.2 * x.std()
    n = len(x) - 1
    x = np.append(x, np.inf)
    short, long = np.ones(n, np.int32), np.ones(n, np.int32)
    for i in range(n):
        a, b, c = x[i], x[i + 1], x[i + 2]
        two = three = 0
        for j in range(i):
            match = (abs(a - x[j]) <= r) & (abs(b - x[j + 1]) <= r)
            longer = match & (abs(c - x[j + 2]) <= r)
            short[j] += match
            long[j] += longer
            two += match
            three += longer
        short[i] += two
        long[i] += three
    return np.log(short / n).mean() - np.log(long[:-1] / (n - 1)).mean()
