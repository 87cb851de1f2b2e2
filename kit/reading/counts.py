"""From running totals to new counts and back, flagging whatever is not a plain count."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

MEASURES = ("cases", "deaths", "recovered")


def case_table(
    dates: pd.DatetimeIndex,
    *,
    totals: Mapping[str, pd.Series] | None = None,
    counts: Mapping[str, pd.Series] | None = None,
) -> pd.DataFrame:
    """Lay out series as `cases`, `total_cases` and so on, with a `flag` column.

    `dates` is the full calendar. A measure may come as totals, as new counts or as both. What is
    not known (a gap, the day a total falls, the days after a series ends) is NaN and flagged.
    """
    totals, counts = totals or {}, counts or {}
    new_columns, total_columns = {}, {}
    flags = np.full(len(dates), "", dtype=object)
    for measure in MEASURES:
        total, new = _by_day(totals.get(measure), dates), _by_day(counts.get(measure), dates)
        notes = np.full(len(dates), "", dtype=object)
        if total is not None:
            change = _differences(total, notes)
            if new is None:
                new = change
            else:
                notes[~np.isnan(new)] = ""
                notes[np.abs(new - change) > 0.5] = "differs from the change in the total"
                new = np.where(np.isnan(new), change, new)
        elif new is not None:
            notes[np.isnan(new)] = "no report"
            total = np.cumsum(new)
        else:
            continue
        for day in np.flatnonzero(new < 0):
            notes[day] = f"total fell by {-new[day]:,.10g}"
            new[day] = np.nan
        if measure == "cases":
            notes[_stalled(new)] = "zero, probably no report"
        noted = notes != ""
        flags[noted & (flags != "")] += "; "
        flags[noted] += f"{measure}: " + notes[noted]
        new_columns[measure], total_columns[f"total_{measure}"] = new, total
    columns = {**new_columns, **total_columns, "flag": flags.tolist()}
    return pd.DataFrame(columns, index=dates.rename("date"))


def _by_day(series: pd.Series | None, dates: pd.DatetimeIndex) -> np.ndarray | None:
    return None if series is None else series.reindex(dates).to_numpy(dtype=float, copy=True)


def _differences(total: np.ndarray, notes: np.ndarray) -> np.ndarray:
    """New counts. Blanks the zeros that stand for "no report" in `total`, and fills `notes`."""
    zeroed = (total <= 0) & (np.fmax.accumulate(total) > 0)
    total[zeroed] = np.nan
    new = np.diff(total, prepend=0.0 if total[0] == 0 else np.nan)
    notes[np.isnan(new)] = "no total just before"
    notes[np.isnan(total)] = "no report"
    notes[zeroed] = "total reset to 0"
    known = np.flatnonzero(~np.isnan(total))
    if known.size and zeroed[known[-1] :].any():
        notes[known[-1] + 1 :] = "series ended"
    for index in np.flatnonzero((np.diff(known) > 1) & (np.diff(total[known]) < 0)):
        before, after = known[index], known[index + 1]
        new[after] = total[after] - total[before]
    return new


def _stalled(new: np.ndarray) -> np.ndarray:
    """Zeros with 100 or more cases in the week on either side, which chance does not explain."""
    running = np.concatenate([[0.0], np.nancumsum(new)])
    day = np.arange(len(new))
    before = running[day] - running[np.maximum(day - 7, 0)]
    after = running[np.minimum(day + 8, len(new))] - running[day + 1]
    return (new == 0) & (np.minimum(before, after) >= 100)
