"""One accurate solve, by LSODA, restarted at every switch of a time-varying rate."""

import warnings
from collections.abc import Callable
from itertools import compress, pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.integrate import ODEintWarning, odeint

from kit.model.doubts import review_run
from kit.model.model import Model, Rates, State
from kit.model.schedule import Schedule
from kit.model.structure import has_roots
from kit.model.validation import whole

Array = NDArray[np.float64]
Slope = Callable[[Array, float], Array]

_RELATIVE_ERROR = 1e-10
# Absolute errors to try, as shares of the population. The first is tiny because an epidemic can
# grow back from a minute remainder after a long lockdown. Very stiff equations need the second, and
# a rate with a kink at 0 the third.
_ABSOLUTE_ERRORS = (1e-40, 1e-25, 1e-13)
_MOST_STEPS = 20_000  # between two output times
PULSE_STEP = 0.25  # days: a pulse written with `t` has no known switch, and must not be jumped
_MOST_ROWS = 10_000_000
_ROUNDING = 1e-9  # a compartment this far below 0, as a share of the population, is 0


class SolveError(ValueError):
    """A run could not be finished. The message says on which day, and why."""


def solve(model: Model, start: State, rates: Rates, days: int, per_day: int) -> pd.DataFrame:
    """See `Model.solve`."""
    times = output_times(days, per_day)
    state, values = model.check_start(start), model.check_rates(rates)
    review_run(model, state, values, days)
    path = integrate(model, state, values, times)
    return pd.DataFrame(path, pd.Index(times, name="day"), list(model.compartments))


def solve_with_incidence(
    model: Model, start: State, rates: Rates, days: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The results of `Model.solve` and `Model.incidence`, from one run."""
    index = pd.Index(output_times(days), name="day")
    state, values = model.check_start(start), model.check_rates(rates)
    review_run(model, state, values, days)
    both = integrate(model, state, values, index.to_numpy(), count_flows=True)
    path, passed = np.hsplit(both, [len(state)])
    return (
        pd.DataFrame(path, index, list(model.compartments)),
        pd.DataFrame(daily_counts(passed), index[1:], [flow.name for flow in model.flows]),
    )


def daily_counts(totals: Array) -> Array:
    """What running totals gain from row to row. A loss that is only rounding error is 0."""
    new = np.diff(totals, axis=0)
    new[(new < 0) & (new > -_ROUNDING * np.abs(totals[1:]))] = 0
    return new


def output_times(days: int, per_day: int = 1) -> NDArray[np.int64] | Array:
    """The time of each row of a result."""
    rows = whole(days, "days") * whole(per_day, "per_day", least=1) + 1
    if rows > _MOST_ROWS:
        raise ValueError(f"days: that makes {rows:,} rows. Ask for {_MOST_ROWS:,} at most.")
    return np.arange(rows) if per_day == 1 else np.arange(rows) / per_day


def integrate(
    model: Model,
    state: Array,
    rates: Rates,
    times: NDArray[np.int64] | Array,
    *,
    count_flows: bool = False,
) -> Array:
    """Solve from checked arguments, with a row for each of the increasing `times`.

    With `count_flows`, the running total of each flow follows the compartments as more columns.
    """
    if count_flows:
        state = np.concatenate([state, np.zeros(len(model.flows))])
    return march(model, _slopes(model, rates, count_flows), state, rates, times)


def march(
    model: Model,
    slope_between: Callable[[float, float], Slope],
    state: Array,
    rates: Rates,
    times: NDArray[np.int64] | Array,
    slack: Array | float = 0.0,
) -> Array:
    """Step any system whose state begins with the model's compartments, switch by switch.

    `slope_between(begin, end)` gives the right-hand side for a stretch with no switch inside it,
    as a function of the state and of the time since `begin`. `slack` adds to the absolute error
    allowed in each entry of the state.
    """
    size = len(model.compartments)
    people = float(state[:size].sum()) or 1.0
    allowed = [share * people + slack for share in _ABSOLUTE_ERRORS]
    switches = [day for rate in rates.values() if isinstance(rate, Schedule) for day in rate.days]
    edges = np.unique(np.clip([times[0], *switches, times[-1]], times[0], times[-1])).tolist()
    longest_step = PULSE_STEP if "t" in model.names else 0.0
    path = np.tile(state, (len(times), 1))
    for begin, end in pairwise(edges):
        rows = slice(*np.searchsorted(times, [begin, end], side="right"))
        stops = np.concatenate([[begin], times[rows], [end]], dtype=np.float64)
        piece = _advance(model, slope_between(begin, end), state, stops, allowed, longest_step)
        piece[:, :size] = _not_negative(model, piece[:, :size], stops, people)
        path[rows], state = piece[1:-1], piece[-1]
    return path


def _slopes(model: Model, rates: Rates, count_flows: bool) -> Callable[[float, float], Slope]:
    """Make the right-hand side for a stretch in which every schedule is one straight line."""
    names, size = model.compartments, len(model.compartments)
    speeds = [flow.rate.evaluator() for flow in model.flows]
    effect = model.stoichiometry
    if count_flows:
        effect = np.vstack([effect, np.eye(len(speeds))])
    clipped, counted = has_roots(model), [name in model.people for name in names]

    def between(begin: float, end: float) -> Slope:
        values = {name: rate for name, rate in rates.items() if not isinstance(rate, Schedule)}
        lines = [(k, *v.line(begin, end)) for k, v in rates.items() if isinstance(v, Schedule)]

        def slope(state: Array, elapsed: float) -> Array:
            people = (np.maximum(state, 0) if clipped else state).tolist()[:size]
            values.update(zip(names, people, strict=True))
            values["t"] = begin + elapsed
            for name, first, gradient in lines:
                values[name] = max(first + gradient * elapsed, 0.0)
            if "N" not in rates:
                values["N"] = sum(compress(people, counted))
            flowing = []
            try:
                for speed in speeds:
                    flowing.append(speed(values))
            except (ArithmeticError, ValueError) as error:
                flow = model.flows[len(flowing)]
                given = ", ".join(f"{name} = {values[name]:.4g}" for name in flow.rate.names)
                raise SolveError(
                    f"The model {model.name!r} stopped on day {values['t']:.4g}: the rate "
                    f"{flow.rate.text!r} has no value ({error}) at {given}. Check start and rates."
                ) from None
            return effect @ flowing

        return slope

    return between


def _advance(
    model: Model,
    slope: Slope,
    state: Array,
    stops: Array,
    absolute_errors: list[Array | float],
    longest_step: float,
) -> Array:
    # Time is counted from the start of the stretch, which keeps a very short one accurate.
    elapsed = stops - stops[0]
    reached = 0.0

    def watched(state: Array, time: float) -> Array:
        nonlocal reached
        reached = time
        return slope(state, time)

    for absolute in absolute_errors:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("error", ODEintWarning)
            try:
                piece = odeint(
                    watched,
                    state,
                    elapsed,
                    rtol=_RELATIVE_ERROR,
                    atol=absolute,
                    tcrit=elapsed[-1:],
                    h0=min(1e-6, elapsed[-1]),
                    hmax=longest_step,
                    mxstep=_MOST_STEPS,
                )
            except ODEintWarning:
                continue
        if np.isfinite(piece).all():
            return piece
    raise SolveError(
        f"The model {model.name!r} could not be solved past day {stops[0] + reached:.4g}: the "
        "solution grows without bound or changes too fast to follow. Check the size of the rates, "
        "and that each infection rate is divided by N."
    )


def _not_negative(model: Model, piece: Array, stops: Array, people: float) -> Array:
    below = np.argwhere(piece < -_ROUNDING * np.maximum(people, piece.sum(axis=1, keepdims=True)))
    if below.size:
        row, column = below[0]
        name = model.compartments[column]
        raise SolveError(
            f"The model {model.name!r} takes {name} below zero by day {stops[row]:.4g}. A flow out "
            f"of {name} must stop when it is empty (make the rate proportional to {name}), and a "
            "flow into it must not turn negative."
        )
    return np.maximum(piece, 0)
