# %% interval
# Roots of a piecewise polynomial
import numpy as np
from scipy.interpolate import PPoly


def interval(values, losses):
    d = 2 * (losses - np.min(losses)) - 3.84
    roots = PPoly(np.array([np.diff(d) / np.diff(values), d[:-1]]), values).roots(extrapolate=False)
    return [float(roots[0]) if d[0] > 0 else None, float(roots[-1]) if d[-1] > 0 else None]
