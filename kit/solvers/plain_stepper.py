"""The batch solver without Numba: all the runs take a step together, as the columns of arrays.

The formula is that of `stepper`, Dormand and Prince's of order 8. NumPy pays for every step, so
here each run chooses the longest that the formula's own error estimate allows, and the days inside
a step are interpolated (Hairer's DOP853, with SciPy's tables). The error of a step is held to a
small share of each value, however minute, because an epidemic amplifies early errors.
"""

from itertools import cycle
from typing import Any

import numpy as np
from scipy.integrate import DOP853

from kit.solvers.ode import Array
from kit.solvers.stepper import NOTHING, ROUNDING

# Stages 0 to 11 make the step, 12 is the slope at its end, and 13 to 15 serve to interpolate.
_WEIGHTS = [*DOP853.A, DOP853.B, *DOP853.A_EXTRA]
_TIMES = [*DOP853.C, 1.0, *DOP853.C_EXTRA]


class Sweep:
    """The runs that are still going. Each array of `_EACH` has a column for each of them.

    `code` is `codegen.stepper_source`, run as a module. The other arguments are those of
    `stepper.sweep`, and `longest` is the longest step allowed.
    """

    _EACH = ("run", "y", "p", "people", "time", "stretch", "h")

    def __init__(
        self, code: Any, initial: Array, edges: Array, targets: Any, lines: Array, longest: float
    ) -> None:
        self.code, self.edges, self.lines, self.longest = code, edges, lines, longest
        self.targets = targets - code.WIDTH
        self.run = np.arange(len(initial))
        self.y, self.p = np.split(initial.T.copy(), [code.WIDTH])
        self.people = self.y.sum(axis=0)
        self.time, self.h = np.zeros(len(initial)), np.full(len(initial), 0.1)
        self.stretch = np.zeros(len(initial), np.intp)

    def solve(self, allowed: float, out: Array) -> Any:
        """Fill `out` and return which runs are solved. The stiff and the faulty are left out."""
        out[:, 0] = self.y.T
        size, last = self.code.SIZE, len(self.edges) - 1
        solved, floor = np.full(len(out), last == 0), -ROUNDING * self.people
        steps = 0
        while last and len(self.run):
            self._step(allowed, out)
            steps += 1
            solved[self.run[self.stretch == last]] = True
            # LSODA does better with a run that creeps, above all when it has little company.
            pace = np.clip(len(self.run) / 8, 3, 50)
            going = (self.stretch < last) & (steps < 150 + pace * self.time + self.stretch)
            if not going.all():
                for name in self._EACH:
                    setattr(self, name, getattr(self, name).compress(going, axis=-1))
        if out.min() >= 0:
            return solved
        solved &= out[:, :, :size].min(axis=(1, 2)) >= floor
        np.maximum(out[:, :, :size], 0, out=out[:, :, :size])
        return solved

    def _step(self, allowed: float, out: Array) -> None:
        """Try a step in every run, keep those that are accurate, and choose the next lengths."""
        own = self.run if len(self.lines) > 1 else 0
        self.p[self.targets] = self.lines[own, self.stretch].T
        end = self.edges[self.stretch + 1]
        arrives = self.h >= end - self.time
        h = np.where(arrives, end - self.time, self.h)
        gains = np.empty((len(_TIMES), *self.y.shape))  # h times the slope at each stage
        y = self._stages(range(13), h, gains)

        scale = allowed * np.maximum(abs(self.y), abs(y)) + NOTHING * self.people + 1e-300
        # The estimate of order 5 is used alone. Hairer's sharper one holds for the end of a step,
        # but not for the days inside it when some rate is fast.
        error = abs(_combine(DOP853.E5, gains) / scale).max(axis=0)
        good = error <= 1
        time = np.where(good, np.where(arrives, end, self.time + h), self.time)
        self._record(time, y, h, gains, out)

        change = np.fmin(np.fmax(0.9 * error ** (-1 / 6), 0.2), 5)  # nan gives the least
        cut_short = good & arrives  # by a switch, which is no reason to shorten the next step
        longer = np.where(cut_short, np.maximum(h * change, self.h), h * change)
        self.h = np.minimum(longer, self.longest)
        self.y, self.time = np.where(good, y, self.y), time
        self.stretch = np.where(time >= end, self.stretch + 1, self.stretch)

    def _stages(self, stages: range, h: Array, gains: Array) -> Array:
        """Fill in the `gains` of some stages, and return the state of the last."""
        begin, p = self.edges[self.stretch], tuple(self.p)
        elapsed = self.time - begin
        for k in stages:
            y = self.y + _combine(_WEIGHTS[k][:k], gains) if k else self.y
            for row, slope in enumerate(
                self.code.slope(tuple(y), p, begin, elapsed + _TIMES[k] * h)
            ):
                gains[k, row] = slope
            gains[k] *= h
        return y

    def _record(self, time: Array, y: Array, h: Array, gains: Array, out: Array) -> None:
        """Write down the whole days that each run passes on its way to `y` at `time`."""
        first, last = self.time.astype(np.intp) + 1, time.astype(np.intp)
        ends = (last == time) & (last >= first)
        out[self.run[ends], last[ends]] = y.T[ends]
        inside = last - ends - first + 1
        if not inside.any():
            return
        self._stages(range(13, 16), h, gains)
        rise = y - self.y
        terms = [self.y, rise, gains[0] - rise, 2 * rise - gains[0] - gains[12]]
        terms += list(_combine(DOP853.D, gains))
        # One entry for each day to be found: the column of its run, and its share x of the step.
        column = np.repeat(np.arange(len(h)), inside)
        day = np.arange(len(column)) + (first - inside.cumsum() + inside)[column]
        x = (day - self.time[column]) / h[column]
        # Horner's rule, from the last term to the first, with x and 1 - x in turn as the factor.
        value = terms.pop().repeat(inside, axis=1)
        for term, factor in zip(reversed(terms), cycle([x, 1 - x])):
            value *= factor
            value += term.repeat(inside, axis=1)
        out[self.run[column], day] = value.T


def _combine(weights: Array, gains: Array) -> Array:
    """Weighted sums of the first stages."""
    count = weights.shape[-1]
    sums = weights @ gains[:count].reshape(count, -1)
    return sums.reshape(*weights.shape[:-1], *gains.shape[1:])
