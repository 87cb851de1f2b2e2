"""From records to one value a date: rows that share a date are settled, and regions added up."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from kit.reading import headers, places, wholes
from kit.reading.headers import Slot
from kit.reading.layout import Table
from kit.reading.rows import Record


class Key(NamedTuple):
    """A series: its name in the file, and what that name says."""

    name: str
    slot: Slot


def gather(
    table: Table, records: list[Record], dates: Mapping[str, date], numbers: Mapping[str, float]
) -> dict[Key, pd.DataFrame]:
    """For each column (or category), its cells as rows of `record`, `place`, `day` and `value`."""
    values = np.fromiter((numbers[text] for record in records for text in record.values), float)
    values = values.reshape(len(records), len(table.columns))
    place = pd.Series([record.place for record in records]).factorize()[0].astype(np.int32)
    texts = [c.date for c in table.columns] if table.date is None else [r.date for r in records]
    days = np.array([dates[text].toordinal() for text in texts], np.int32)
    every = list(range(len(table.columns)))
    categories = pd.Series([record.category for record in records])
    found = {}
    for category, chosen in categories.groupby(categories, sort=False).indices.items():
        for columns in [every] if table.date is None else [[k] for k in every]:
            column = table.columns[columns[0]]
            name, slot = "" if column.date else table.header[column.index], column.slot
            if category and (said := headers.slot(category)):
                kind = slot.cumulative if said.cumulative is None else said.cumulative
                name, slot = category, Slot(said.measure or "cases", kind)
            if (name, slot) in found:
                raise ValueError(f"several columns hold {name!r}: rename one, or pass columns=")
            record = np.repeat(chosen.astype(np.int32), len(columns))
            day = np.tile(days, len(chosen)) if table.date is None else days[chosen]
            value = values[np.ix_(chosen, columns)].ravel()
            cells = {"record": record, "place": place[record], "day": day, "value": value}
            found[Key(name, slot)] = pd.DataFrame(cells, copy=False)
    return found


def settle(
    table: Table,
    records: list[Record],
    rows: pd.DataFrame,
    region: places.Region,
    repeated: str | None,
    notes: list[str],
) -> pd.DataFrame:
    """One row for each place and day that has a value, with no whole among the places."""
    rows = rows.dropna()
    repeats = rows.loc[rows.duplicated(["place", "day"]), "day"]
    if len(repeats):
        if repeated is None:
            rows = rows.assign(copy=[records[k].fingerprint for k in rows["record"]])
            rows = rows.drop_duplicates(["place", "day", "copy"])
        twice = rows[rows.duplicated(["place", "day"], keep=False)]
        if len(twice) and repeated in (None, "sum"):
            _check_parts(table, records, twice, region, repeated)
        how = repeated if repeated in ("first", "last") else "sum"
        rows = rows.groupby(["place", "day"], as_index=False).agg({"record": "min", "value": how})
        action = {"first": "kept the first", "last": "kept the last", None: "they agree"}
        if repeated != "count":
            done = action.get(repeated, "added up")
            notes.append(f"Repeated dates ({repeats.nunique():,}): {done}.")
    if not (repeated == "count" or places.lists_parts(region)) and rows["place"].nunique() > 1:
        _check_no_whole(table, records, rows, places.adds_all(region))
    return rows


def _check_no_whole(table: Table, records: list[Record], rows: pd.DataFrame, asked: bool) -> None:
    """Refuse a place that holds the others and, unless the sum was `asked` for, a nameless part."""
    codes = {records[k].place: code for code, k in rows.groupby("place")["record"].min().items()}
    positions = rows.groupby("place").indices
    for place, family in places.holders(table, list(codes)):
        own = rows.iloc[positions[codes[place]]]
        kin = rows.iloc[np.concatenate([positions[codes[other]] for other in family])]
        if own["value"].sum() > 0.45 * kin.loc[kin["day"].isin(own["day"]), "value"].sum() > 1:
            every = len(family) < len(codes) and "" in place
            why = "and its parts may not add up"
            raise ValueError(places.whole_advice(table, place, why, every_country=every))
        if "" in place and not asked:
            raise ValueError(places.unclear_advice(table, family, place))
    if not table.is_jhu and (whole := wholes.by_numbers(rows, rows["place"])) is not None:
        place = next(place for place, code in codes.items() if code == whole)
        raise ValueError(places.whole_advice(table, place, "is the sum of the other regions"))


def _check_parts(
    table: Table, records: list[Record], rows: pd.DataFrame, region: Any, repeated: str | None
) -> None:
    """Rows share a date. Refuse to add a whole to its parts, and advise only what is right."""
    first = rows.merge(rows.iloc[:1][["place", "day"]])
    one, other = (records[k] for k in first["record"].iloc[:2])
    old, new = first["value"].iloc[:2]
    problem = f"lines {one.line} and {other.line} both report one date ({old:.15g} and {new:.15g})"
    chosen, advice = places.as_mapping(table, one.place, region), []
    for position, index in enumerate(table.labels):
        labels = pd.Series([records[k].labels[position] for k in rows["record"]], rows.index)
        name, names = table.header[index], labels.unique().tolist()
        if labels.groupby([rows["place"], rows["day"]]).nunique().max() < 2:
            continue
        if headers.is_version(name):
            mend = "repeated='last' if the latest comes last, or else 'first'"
            if (labels == max(names)).sum() == len(rows.groupby(["place", "day"])):
                mend = f"region={chosen | {name: max(names)}!r} for the latest"
            raise ValueError(f"{problem}, as revised: pass {mend}")
        if (whole := wholes.by_name(names) or wholes.by_numbers(rows, labels)) is not None:
            raise ValueError(
                f"{problem}, and {whole!r} in column {name!r} covers the rest, which a sum would "
                f"count twice: take just those rows with region={chosen | {name: whole}!r}"
            )
        wholes.refuse_groups(name, names, chosen)
        if pair := wholes.overlap(names):
            raise ValueError(
                f"{problem}, and {pair[0]!r} in column {name!r} overlaps {pair[1]!r}: list parts "
                f"that do not overlap, as in region={{{name!r}: ['0-59', '60+']}}"
            )
        pick = f"region={chosen | {name: names[0]}!r}"
        if headers.names_measures(name, names) or headers.is_level(name):
            raise ValueError(f"{problem}, of different kinds: choose one, as in {pick}")
        if not headers.date_rank(name) and (len(names) < len(rows) or len(rows) == len(first)):
            advice.append(f"repeated='sum' if the values of {name!r} are parts, or {pick} for one")
    turn = rows.groupby(["place", "day"]).cumcount()
    if not advice and wholes.by_numbers(rows, turn) is not None and turn.max() > 1:
        raise ValueError(f"{problem}, and one row a date is the sum of the rest: delete those rows")
    addable = bool(advice) or not any(column.slot.cumulative for column in table.columns)
    if repeated is None or not addable:
        advice.append("repeated='last' or 'first' if one corrects the other")
        if addable:
            advice.append("repeated='sum' if they are parts of the day")
        raise ValueError(f"{problem}: pass {'; or '.join(advice[:2])}")


def add_up(rows: pd.DataFrame, parts: int, cumulative: bool, zero: bool) -> pd.Series:
    """The sum of the places by date. A day that one lacks is unknown, unless that means `zero`."""
    if zero and cumulative:  # a place that is absent keeps its total
        rows = rows.sort_values("day")
        gains = rows.groupby("place")["value"].diff().fillna(rows["value"])
        sums = gains.groupby(rows["day"]).sum().cumsum()
    else:
        sums = rows.groupby("day")["value"].sum(min_count=0 if zero else parts)
    return sums.set_axis(pd.DatetimeIndex(map(date.fromordinal, sums.index)).as_unit("ns"))
