"""Reading and checking what a `Problem` is given."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from kit.fitting.doubts import like_a_total, numbered_weeks, spacing_doubt
from kit.fitting.intervals import Step, evident_step, read_step
from kit.fitting.timeline import Days, by_time, days_since
from kit.model.validation import amount, by_name, known
from kit.solvers.ode import Array


def read_bounds(bounds: Any) -> dict[str, tuple[float, float]]:
    clean = {}
    for name, pair in by_name(bounds, "bounds", '{"beta": (0, 1)}').items():
        if not isinstance(name, str) or np.shape(pair) != (2,):
            raise ValueError(f"bounds[{name!r}] must be a name with (low, high), not {pair!r}.")
        low, high = (amount(end, f"bounds[{name!r}]") for end in pair)
        if low >= high:
            raise ValueError(
                f"bounds[{name!r}]: low must be below high, not {pair}. To hold a value fixed, "
                "give it in rates or start, or use Problem.fix."
            )
        clean[name] = low, high
    return clean


def read_data(data: Any, observed: Collection[str], interval: Any) -> pd.DataFrame:
    """The numeric columns of `data`, in order of time.

    A column that is `observed` must be numeric, or it would be left out of the fit unnoticed.
    """
    advice = 'data must be a DataFrame or a dict of daily series, as in {"cases": [0, 3, 5]}.'
    if not isinstance(data, pd.DataFrame | Mapping | pd.Series):
        raise ValueError(advice)
    try:
        frame = pd.DataFrame(data)
    except (TypeError, ValueError):
        raise ValueError(advice) from None
    frame = by_time(frame, "data") if len(frame) else frame
    for name in [n for n, kind in frame.dtypes.items() if n in observed and kind != "float64"]:
        try:
            frame = frame.astype({name: float})
        except (TypeError, ValueError):
            raise ValueError(
                f"data[{name!r}] must hold only numbers, with NaN for a gap."
            ) from None
    frame = frame.select_dtypes("number").astype(float)
    if frame.empty:
        raise ValueError(f"data has no numbers. {advice}")
    step = 1 if interval is None or isinstance(interval, Mapping) else read_step(interval)
    if isinstance(step, int) and step > 1 and frame.index.dtype.kind != "M":
        counted = [frame[name].dropna().index for name in observed if name in frame]
        if counted and all(1 in np.diff(rows) for rows in counted):  # rows number the intervals
            from_one = frame.index + 1 if counted[0][0] == 0 else frame.index
            frame = frame.set_axis(step * from_one)
    return frame


def stated_interval(data: Any) -> str | None:
    """What `kit.read_cases` recorded, if the counts are those since the report before."""
    parts = data.values() if isinstance(data, Mapping) else [data]
    marked = any(getattr(part, "attrs", {}).get("step") == "report" for part in parts)
    return "report" if marked else None


def read_steps(
    frame: pd.DataFrame, kinds: Mapping[str, str], interval: Any
) -> tuple[dict[str, Step], list[str]]:
    """The step of each series whose counts cover several days, and what is in doubt."""
    if isinstance(interval, Mapping):
        known(interval, list(kinds), "interval", "series")
    steps, doubts = {}, []
    for name, kind in kinds.items():
        if name not in frame or not frame[name].count():
            continue
        said = interval if kind in ("count", "unclear") else None
        said = interval.get(name) if isinstance(interval, Mapping) else said
        evident = evident_step(frame.index) if kind == "count" else 1
        step = evident if said is None else read_step(said)
        if step != 1:
            steps[name] = step
        seen = frame[name].dropna()
        counts, days = seen.to_numpy(), days_since(seen.index[0], seen.index)
        if said is None and step == 1 and kind in ("count", "unclear"):
            why = spacing_doubt(days, counts) or _lumped(days, counts) or numbered_weeks(frame)
            if why:
                doubts.append(
                    f"data[{name!r}] {why}, and each count is compared with one day of the model. "
                    'If it covers more, give interval=7 (or another number of days), "month", or '
                    '"report" for all since the count before. If not, give interval=1.'
                )
        if kind == "count" and like_a_total(counts):
            doubts.append(
                f"data[{name!r}] looks like a running total, and is compared with new counts. If "
                "it is one, pass its .diff()."
            )
    return steps, doubts


def _lumped(days: Days, counts: Array) -> str | None:
    reports = days[counts > 0]
    if len(reports) > 2 and np.median(np.diff(reports)) == 7 and counts.sum() > 10 * len(reports):
        return "is 0 on six days of seven (make those NaN)"
    return None


def read_sets(
    values: Any, names: Sequence[str], ignored: Collection[str], argument: str
) -> tuple[Array, bool]:
    """Parameter sets as an array with a column for each of `names`, and whether it was one."""
    advice = f"{argument} must give a number for each of {', '.join(names)}, by name or in order"
    named = hasattr(values, "keys")
    if named:
        known(values.keys(), [*names, *ignored], argument, "name")
        for name in names:
            if name not in values:
                raise ValueError(f"{advice}: {name!r} is missing.")
    try:
        if named:
            values = np.transpose(np.broadcast_arrays(*(values[name] for name in names)))
        table = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{advice}.") from None
    if table.ndim not in (1, 2) or table.shape[-1] != len(names):
        raise ValueError(f"{advice}, a row for each set, but has the shape {table.shape}.")
    if table.size and not 0 <= table.min() <= table.max() < np.inf:
        place = np.argwhere(~np.isfinite(table) | (table < 0))[0]
        amount(table[tuple(place)], f"{argument}[{names[place[-1]]!r}]")
    return np.atleast_2d(table), table.ndim == 1
