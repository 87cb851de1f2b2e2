"""How short the steps of the binomial method must be for a model's rates.

Nobody moves twice in a step, so each stay is about half a step too long. With a rate of leaving r
and steps of length h, that raises R0 by about r h / 2.
"""

import math

import numpy as np

from kit.model import doubts
from kit.model.model import Model, Rates
from kit.model.schedule import Schedule
from kit.model.structure import speed
from kit.solvers.ode import Array

_USUAL, _MOST = 20, 10_000  # steps a day
# Values of r h: up to which the usual step is kept, at which a finer one aims, and above which
# a step of the user's own draws a warning.
_FINE, _AIM, _COARSE = 0.1, 0.01, 0.5


def steps_per_day(model: Model, state: Array, rates: Rates, edges: Array, asked: int | None) -> int:
    """The steps a day: as `asked`, or else as many as the rates need."""
    fastest = _fastest(model, state, rates, edges)
    needed = _USUAL if fastest <= _FINE * _USUAL else round(math.ceil(fastest) / _AIM)
    steps = asked or min(needed, _MOST)
    if fastest / steps > (_COARSE if asked else _FINE):
        doubts.warn(
            model,
            "step",
            f"a rate of {fastest:.3g} per person a day is too fast for {steps:,} binomial steps a "
            f"day, so people stay too long in each compartment. Give steps_per_day={needed}, or "
            'use method="exact".',
        )
    return steps


def _fastest(model: Model, state: Array, rates: Rates, edges: Array) -> float:
    """The fastest rate of leaving or of growth near `state`, on any day of the run."""
    times = np.zeros(1)
    if "t" in model.names or any(isinstance(rate, Schedule) for rate in rates.values()):
        times = np.append(edges[0], (edges[:-1] + edges[1:]) / 2)
        times = times[:: 1 + len(times) * len(state) ** 2 // 200_000]
    values = {name: r(times) if isinstance(r, Schedule) else r for name, r in rates.items()}
    # Each flow's slopes, from one more person in each compartment in turn.
    trials = np.maximum(state, 1e-6) + np.eye(len(state) + 1)[:, 1:]
    values |= {"t": times} | dict(zip(model.compartments, trials.T[:, :, None], strict=True))
    speeds = np.empty((len(times), len(trials), len(model.flows)))
    for k, flow in enumerate(model.flows):
        speeds[:, :, k] = np.broadcast_to(speed(model, flow, values), (len(trials), len(times))).T
    speeds[~np.isfinite(speeds)] = 0  # the run itself will explain these
    slopes, effect = speeds[:, 1:] - speeds[:, :1], model.stoichiometry
    leaving = np.where(effect < 0, slopes, 0).sum(axis=2).max()
    return float(max(leaving, np.abs(np.linalg.eigvals(slopes @ effect.T)).max()))
