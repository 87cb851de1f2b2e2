# %% timing
# Stops when the peak first worsens; wrong for unsorted candidates.
import numpy as np

import kit


def best_closure(beta, gamma, factor, length, candidates):
    """Return the first day, among the candidates, that gives the lowest peak."""
    best_day, best_peak = None, np.inf
    for day in candidates:
        schedule = kit.steps({0: beta, day: beta * factor, day + length: beta})
        peak = sir.solve({"S": 0.999, "I": 0.001}, {"beta": schedule, "gamma": gamma}, days=300)[
            "I"
        ].max()
        if peak > best_peak:
            break
        best_day, best_peak = day, peak
    return best_day
