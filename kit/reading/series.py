"""Tell running totals from new counts, and lay them out on a calendar of days, weeks or months."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from kit.reading import headers
from kit.reading.counts import case_table
from kit.reading.dates import DAY_ZERO
from kit.reading.headers import Slot
from kit.reading.layout import Table
from kit.reading.sums import Key, add_up

LONGEST_GAP = 3 * 366  # days; a longer one is taken for a mistyped year
_MONTHS = {1: "month", 3: "quarter", 12: "year"}


def assemble(
    table: Table,
    found: Mapping[Key, pd.DataFrame],
    parts: Mapping[Key, int],
    cumulative: bool | None,
    zero: bool,
    interval: str | None,
    notes: list[str],
) -> tuple[pd.DataFrame, str]:
    """The case series and its step. `parts` counts the places that each series adds up."""
    samples = {key: _sample(cells, parts[key]) for key, cells in found.items()}
    ill = _ill_at_one_time(samples) if cumulative is None else None
    if ill:
        kinds = {Slot(key.slot.measure, True): key for key in found if key != ill}
        notes.append(
            f"{ill.name!r} is taken as the number ill at one time, and kept as 'active'. The "
            "others are running totals, and total cases are the sum of all. cumulative= changes "
            "that."
        )
    elif table.is_list:
        kinds = {key.slot: key for key in found}
    else:
        kinds = _classify(samples, cumulative, table.is_jhu, notes)
    sums = {s: add_up(found[key], parts[key], bool(s.cumulative), zero) for s, key in kinds.items()}
    if ill:
        active = add_up(found[ill], parts[ill], False, zero)
        sums[Slot("cases", True)] = sum(sums.values(), active)
    reported = pd.concat(sums.values(), axis=1, sort=True)
    if incomplete := max(values.isna().sum() for values in sums.values()):
        mend = "if a region with no number had nothing new, pass absent='zero'"
        if reported.isna().all(axis=None):
            raise ValueError(f"no day has a number for every region: {mend}")
        notes.append(f"{incomplete:,} dates lack a region, so their sum is unknown: {mend}.")
    if table.is_list and not reported.index.is_month_end.all():
        interval = interval or "day"
    days, step = _calendar(pd.DatetimeIndex(reported.index), interval)
    totals = {slot.measure: values for slot, values in sums.items() if slot.cumulative}
    counts = {slot.measure: values for slot, values in sums.items() if not slot.cumulative}
    if zero:
        totals = {name: values.reindex(days).ffill().fillna(0) for name, values in totals.items()}
        counts = {name: values.reindex(days).fillna(0) for name, values in counts.items()}
    frame = case_table(days, totals=totals, counts=counts)
    if ill:
        frame.insert(len(frame.columns) - 1, "active", active)
    span = f"{days[0]:%Y-%m-%d} to {days[-1]:%Y-%m-%d}"
    if days[0].year < 1700:
        frame.index = (days - pd.Timestamp(DAY_ZERO)).days.rename("day")
        span = f"day {frame.index[0]} to day {frame.index[-1]}"
    notes.append(
        f"A row a {step} from {span}: {len(days):,} rows, {len(days) - len(reported):,} with no "
        f"report{' (taken as 0)' if zero else ''}, {(frame['flag'] != '').sum():,} flagged."
    )
    if step == "week" and days.day_of_week.nunique() > 1:
        notes.append("The dates fall on different weekdays, so some weeks are longer than others.")
    for measure in totals:
        _note_lost_counts(frame, measure, notes)
    return frame, step


def _note_lost_counts(frame: pd.DataFrame, measure: str, notes: list[str]) -> None:
    rise = frame[f"total_{measure}"].dropna().diff().clip(lower=0)
    if lost := rise[frame[measure].isna()].sum():
        notes.append(
            f"{measure!r} holds {rise.sum() - lost:,.10g} of the {rise.sum():,.10g} by which "
            "its total rose. The rest fell between reports: interval='report' counts them."
        )


def _sample(cells: pd.DataFrame, parts: int) -> pd.Series:
    """The sum of the places, or the largest one if most days lack some: enough to tell the kind."""
    whole = add_up(cells, parts, False, False)
    if whole.count() >= len(whole) / 2:
        return whole
    largest = cells.groupby("place")["value"].sum().idxmax()
    return add_up(cells[cells["place"] == largest], 1, False, False)


def _ill_at_one_time(samples: Mapping[Key, pd.Series]) -> Key | None:
    """The column "infected", if it falls while the "recovered" beside it only climb."""
    ill = next((key for key in samples if headers.words(key.name) == ["infected"]), None)
    rest = {key.slot: values.dropna() for key, values in samples.items() if key != ill}
    if ill is None or samples[ill].dropna().is_monotonic_increasing:
        return None
    if any(slot.measure == "cases" or slot.cumulative is False for slot in rest):
        return None
    climbing = all(values.is_monotonic_increasing for values in rest.values())
    recovering = any(s.measure == "recovered" and v.nunique() > 3 for s, v in rest.items())
    return ill if climbing and recovering else None


def looks_cumulative(series: pd.Series) -> bool | None:
    """True or False only where the values leave little doubt.

    A short or smooth rise could be either: daily counts rise too while an epidemic grows.
    """
    # A total that is discontinued drops to zero.
    values = np.trim_zeros(series.dropna().to_numpy().clip(0), "b")
    steps = np.diff(values)
    rises, falls = steps[steps > 0], -steps[steps < 0]
    if len(falls) >= max(2, len(rises) / 3) and falls.sum() >= 0.25 * rises.sum():
        # Corrections to a total that has stopped growing are tiny beside the total itself.
        return False if falls.sum() >= 0.2 * values.max() else None
    bends = np.diff(rises)
    uneven = min((bends > 2).sum(), (bends < -2).sum()) >= 5 or (steps == 0).sum() >= 30
    steady = len(falls) <= len(rises) / 20 and falls.sum() <= 0.2 * rises.sum()
    return True if len(rises) >= 30 and steady and uneven and not (values % 1).any() else None


def _drops(series: pd.Series) -> bool:
    """Whether a series too short for `looks_cumulative` loses a fifth, and not by a reset to 0."""
    values = series[series > 0].to_numpy()
    return 1 < series.count() < 8 and bool((values[1:] < 0.8 * values[:-1]).any())


def _evident_kinds(
    series: Mapping[Key, pd.Series], cumulative: bool | None, is_jhu: bool
) -> dict[Key, tuple[bool, str]]:
    """For each series that shows it: whether it holds running totals, and the reason."""
    hints = {slot.cumulative for _, slot in series}
    slots = {slot for _, slot in series}
    decided: dict[Key, tuple[bool, str]] = {}
    for key, values in series.items():
        name, (measure, hint) = key
        by_layout = is_jhu and not name
        hint = True if by_layout else hint
        sibling = next((k for k in (True, False) if Slot(measure, k) in slots), None)
        if cumulative is not None and (len(hints) == 1 or sibling is None):
            decided[key] = cumulative, "as you said"
        elif hint and cumulative is None and looks_cumulative(values) is False:
            raise ValueError(
                f"{name or 'the table'} should be a running total but goes up and down: pass "
                "cumulative=False if it holds new counts, or cumulative=True"
            )
        elif hint is not None:
            decided[key] = hint, "as in JHU's files" if by_layout else "by its name"
        elif (look := looks_cumulative(values)) is not None:
            decided[key] = look, "it hardly ever falls" if look else "it goes up and down"
        elif sibling is not None:
            decided[key] = not sibling, "the other kind has its own column"
        elif _drops(values) and not is_jhu:
            decided[key] = False, "it falls too far for a total"
        elif is_jhu:
            decided[key] = True, "as in JHU's files"
    return decided


def _classify(
    series: Mapping[Key, pd.Series], cumulative: bool | None, is_jhu: bool, notes: list[str]
) -> dict[Slot, Key]:
    """Tell running totals from new counts. A series that gives no sign goes by the others."""
    decided = _evident_kinds(series, cumulative, is_jhu)
    alike = {kind for (_, slot), (kind, _) in decided.items() if slot.cumulative is None}
    result: dict[Slot, Key] = {}
    for key, values in series.items():
        name, (measure, _) = key
        label = repr(name) if name else "The table"
        climbs = values.dropna().is_monotonic_increasing and values.nunique() > 3
        if key not in decided and len(alike) == 1 and not (climbs and False in alike):
            decided[key] = next(iter(alike)), "like the other columns"
        elif key not in decided and not values.fillna(0).any():
            decided[key] = False, "it holds nothing above zero"
        elif key not in decided:
            mend = "cumulative=True or cumulative=False"
            if alike:  # cumulative= would change the other columns too
                roles = [{f"{kind}_{measure}": name} for kind in ("total", "new")]
                mend = f"columns={roles[0]!r} or columns={roles[1]!r}"
            raise ValueError(f"{label} could hold running totals or new counts: pass {mend}")
        kind, reason = decided[key]
        slot = Slot(measure, kind)
        if slot in result:
            raise ValueError(
                f"{result[slot].name!r} and {label} both look like {measure}: choose with "
                f"columns={{{measure!r}: NAME}}"
            )
        result[slot] = key
        what = "recoveries" if measure == "recovered" else measure
        notes.append(f"{label} holds {'running totals of' if kind else 'new'} {what} ({reason}).")
    return result


def _calendar(days: pd.DatetimeIndex, interval: str | None) -> tuple[pd.DatetimeIndex, str]:
    """Every day, week or month from the first report to the last, and which of those it is."""
    gaps = np.diff(days.to_numpy()) // np.timedelta64(1, "D")
    if len(gaps) and gaps.max() > LONGEST_GAP:
        before, after = days[gaps.argmax()], days[gaps.argmax() + 1]
        raise ValueError(
            f"nothing is reported between {before:%Y-%m-%d} and {after:%Y-%m-%d}: correct the "
            "year if it is mistyped, or split the file"
        )
    if interval == "report":
        return days, "report"
    least = gaps.min() if len(gaps) and interval is None else 0
    if least >= 28 and (days.is_month_end.all() or (days.day == 1).all()):
        months = np.gcd.reduce(np.diff(12 * days.year + days.month))
        months = max(count for count in _MONTHS if months % count == 0)
        every = pd.offsets.MonthBegin(months) if days[0].day == 1 else pd.offsets.MonthEnd(months)
        return pd.date_range(days[0], days[-1], freq=every, unit="ns"), _MONTHS[months]
    if least > 7:
        raise ValueError(
            f"the dates are at least {least} days apart: pass interval='report' if each row "
            "counts the days since the one before, or change dayfirst= if day and month are swapped"
        )
    weekly = 7 in gaps and (gaps.min() >= 4 or np.mean(gaps % 7 == 0) >= 0.9)
    if interval == "day" or not (weekly or interval == "week"):
        return pd.date_range(days[0], days[-1], unit="ns"), "day"
    missing = [
        day + pd.Timedelta(weeks=week)
        for day, gap in zip(days, gaps, strict=False)
        for week in range(1, gap // 7)
    ]
    return pd.DatetimeIndex(sorted([*days, *missing]), freq="infer").as_unit("ns"), "week"
