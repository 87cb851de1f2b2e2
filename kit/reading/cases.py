"""`read_cases`: the steps from a file to a case series, in order."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from kit.reading import headers, layout, places, rows, sums
from kit.reading.cells import Sheet, listing, open_sheets
from kit.reading.counts import MEASURES
from kit.reading.dates import are_weeks, read_dates
from kit.reading.numbers import read_numbers
from kit.reading.rows import Record
from kit.reading.series import assemble

ROLES = ("date", "region", *(kind + m for m in MEASURES for kind in ("", "new_", "total_")))
_CHOICES = {
    "cumulative": (True, False),
    "dayfirst": (True, False),
    "repeated": ("sum", "first", "last", "count"),
    "decimal": (".", ","),
    "measure": MEASURES,
    "absent": ("zero",),
    "interval": ("report", "day"),
    "weeks": ("iso", "cdc"),
}
_CDC = {"mmwr", "cdc", "fluview", "ili", "ilinet", "ilitotal", "providers", "epiweek"}


def read_cases(
    path: str | os.PathLike[str],
    *,
    region: places.Region = None,
    cumulative: bool | None = None,
    dayfirst: bool | None = None,
    columns: Mapping[str, str] | None = None,
    repeated: str | None = None,
    decimal: str | None = None,
    measure: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    absent: str | None = None,
    interval: str | None = None,
    weeks: str | None = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Read a CSV, TSV or xlsx file of up to 128 MB into the shape of `kit.datasets.load`.

    A missing day is NaN, never zero. Where a file can be read in two ways, the error names the
    argument that settles it.

    Args:
        path: The file.
        region: A name or code, "*" to add up all the regions, or `{column: value}`, where a value
            may also be "*" or a list of the parts to add up.
        cumulative: Whether the numbers are running totals.
        dayfirst: Whether 01/02/2020 is in February.
        columns: `{role: column}`, for `date`, `region`, `cases`, `new_cases`, `total_cases`, and
            likewise `deaths` and `recovered`.
        repeated: "sum", "first" or "last" for rows that share a date; "count" for a row a patient.
        decimal: "." or ",".
        measure: What a table with no such header counts: "cases", "deaths" or "recovered".
        sheet: The sheet of a workbook.
        encoding: The code page of a text file.
        absent: "zero" if a day or a region with no number had nothing new.
        interval: "report" for a row a report, which counts all since the one before; or "day".
        weeks: Whether numbered weeks are "iso" (to Sunday) or "cdc" (to Saturday).
        quiet: Whether to keep what was inferred only in `attrs["inferred"]`, and not print it.
    """
    _check_choices(cumulative=cumulative, dayfirst=dayfirst, repeated=repeated, decimal=decimal)
    _check_choices(measure=measure, absent=absent, interval=interval, weeks=weeks)
    _check_names(region, columns)
    notes: list[str] = []
    with open_sheets(path, sheet=sheet, encoding=encoding) as sheets:
        table, left = _choose_table(sheets, region)
        notes.append(f"Read as {table.sheet.description}, with the header on line {table.line}.")
        if layout.assign_columns(table, columns or {}, left, repeated == "count"):
            left = None
        date_lines: dict[str, int] = {}
        records = places.select(table, rows.records(table, date_lines, notes), left, notes)
    notes += _describe_columns(table)
    _name_measure(table, records, measure, Path(path).stem, notes)
    if table.category is not None:
        records = _counted_categories(records, notes)
    if table.is_list:
        repeated, absent = "count", "zero"
        records = _distinct(table, records, notes)
    notes += _unlike_rows(table, records)

    american = _CDC.intersection(headers.words(f"{table.title} {table.header}"))
    dates = read_dates(date_lines, dayfirst, weeks == "cdc" if weeks else bool(american), notes)
    number_lines: dict[str, int] = {}
    for record in records:
        for text in record.values:
            number_lines.setdefault(text, record.line)
    numbers = read_numbers(number_lines, decimal, table.sheet.delimiter, notes)
    if table.date is not None:
        records = rows.drop_unlabelled_totals(records, numbers, notes)
    found = sums.gather(table, records, dates, numbers)
    days = {day for cells in found.values() for day in cells["day"].unique()}
    parts = {key: cells["place"].nunique() for key, cells in found.items()}
    for key, cells in found.items():
        found[key] = sums.settle(table, records, cells, left, repeated, notes)
    if not any(map(len, found.values())):
        raise ValueError("the chosen rows and columns hold no counts: check region= and columns=")
    if empty := len(days) - pd.concat(cells["day"] for cells in found.values()).nunique():
        notes.append(f"{empty:,} dates have only empty cells; any at either end are left out.")
    interval = interval or ("week" if are_weeks(date_lines) else None)
    frame, step = assemble(table, found, parts, cumulative, absent == "zero", interval, notes)
    weekly = [name for name, _ in found if headers.is_weekly(name)]
    if weekly and step == "day" and len(frame) > 1 and not columns:
        raise ValueError(
            f"{weekly[0]!r} counts weeks but has a row a day, like a rolling sum: keep one row a "
            "week, or choose a column with columns={'cases': NAME}"
        )

    name = Path(path).stem
    title = f"{name}, {region}" if isinstance(region, str) and region != "*" else name
    frame.attrs = {"name": name, "title": title, "credit": Path(path).name, "synthetic": False}
    frame.attrs |= {"step": step, "inferred": tuple(dict.fromkeys(notes))}
    if not quiet:
        print("\n".join(frame.attrs["inferred"]))
    return frame


def _check_choices(**given: Any) -> None:
    for name, value in given.items():
        if value is not None and value not in _CHOICES[name]:
            choices = " or ".join(map(repr, _CHOICES[name]))
            raise ValueError(f"{name} must be {choices}, not {value!r}")


def _check_names(region: Any, columns: Any) -> None:
    named = isinstance(region, Mapping) and all(isinstance(key, str) for key in region)
    if region is not None and not (region and (named or isinstance(region, str))):
        raise ValueError(f"region must be a name in quotes or {{column: value}}, not {region!r}")
    if columns is not None and not (
        isinstance(columns, Mapping)
        and all(role in ROLES and isinstance(name, str) for role, name in columns.items())
    ):
        raise ValueError(
            f"columns must map roles to column names, as in {{'cases': 'Ill'}}, not {columns!r}. "
            f"The roles are {', '.join(ROLES)}"
        )


def _choose_table(sheets: list[Sheet], region: places.Region) -> tuple[layout.Table, places.Region]:
    """The one sheet with a series, and `region` unless it was used up in naming that sheet."""
    named = [s for s in sheets if isinstance(region, str) and layout.same(s.name, region)]
    tables: list[layout.Table] = []
    for each in named or sheets:
        if found := layout.find_header(each):
            tables.append(found)
        if sum(table.evident for table in tables) > 1:
            break
    timed = [table for table in tables if any(map(headers.date_rank, table.header))]
    tables = [table for table in tables if table.evident] or timed or tables[:1]
    if len(tables) > 1:
        names = listing([s.name for s in sheets])
        raise ValueError(f"the workbook has several sheets ({names}): choose with sheet=NAME")
    if not tables:
        raise ValueError(
            "found no table of dates and counts: the file needs a header row such as date,cases "
            "and under it rows such as 2020-03-31,12"
        )
    has_places = any(map(headers.place_level, tables[0].header))
    return tables[0], None if named and not has_places else region


def _describe_columns(table: layout.Table) -> list[str]:
    when = table.date.columns if table.date else ()
    used = {*when, table.category, *table.places, *(column.index for column in table.columns)}
    unused = [index for index, name in enumerate(table.header) if name and index not in used]
    dates = f"column {listing([table.header[index] for index in when])}" if when else "the header"
    notes = [f"Dates are in {dates}."]
    if any(headers.is_week_start(table.header[index]) for index in when):
        notes.append("Each week is dated by its first day, but a fit takes a date as the last.")
    if unused:
        notes.append(f"Columns not used: {listing([table.header[index] for index in unused], 5)}.")
    measures = {column.slot.measure for column in table.columns}
    if not measures & {"cases", ""} and (others := layout.counting(table, unused)):
        names = listing([table.header[index] for index in others], 5)
        notes.append(f"No cases were found. If in one of {names}, pass columns={{'cases': NAME}}.")
    return notes


def _distinct(table: layout.Table, records: list[Record], notes: list[str]) -> list[Record]:
    """Each patient once. Without an id, two rows that are alike are two patients."""
    distinct = records
    if any(headers.is_id(name) for name in table.header):
        distinct = list({record.fingerprint: record for record in records}.values())
    copies = f", less {len(records) - len(distinct):,} exact copies" if distinct != records else ""
    notes.append(f"Each row is one patient: counted {len(records):,}{copies}.")
    return distinct


def _unlike_rows(table: layout.Table, records: list[Record]) -> Iterator[str]:
    """Doubts about rows that all count, though a column that is not used sets some apart."""
    for position, index in enumerate(table.labels):
        name = table.header[index]
        if not (table.is_list or headers.is_subject(name)):
            continue
        cells = [record.labels[position] for record in records if record.labels[position]]
        kinds = list(dict.fromkeys(cells))
        choose = f"To choose among them, pass region={{{name!r}: NAME}}."
        if len(kinds) > 1 and headers.is_subject(name):
            yield f"The rows mix several of {name!r} ({listing(kinds, 3)}). {choose}"
        elif out := headers.ruled_out(name, kinds):
            yield f"Rows whose {name!r} is {listing(out, 3)} are counted too. {choose}"
        elif headers.is_id(name, of_person=True) and (again := len(cells) - len(kinds)):
            yield f"Repeats of a {name!r} ({again:,}) count again: keep a row a patient."


def _counted_categories(records: list[Record], notes: list[str]) -> list[Record]:
    """A bare "total" beside "died" and "recovered" is cases, unless cases have their own rows."""
    slots = {name: headers.slot(name) for name in {record.category for record in records}}
    has_cases = any(slot and slot.measure == "cases" for slot in slots.values())
    other = {name for name, slot in slots.items() if not slot or has_cases and not slot.measure}
    if other:
        notes.append(f"Rows not used: {listing(sorted(other))}.")
    return [record for record in records if record.category not in other]


def _name_measure(
    table: layout.Table, records: list[Record], measure: str | None, stem: str, notes: list[str]
) -> None:
    """Say what is counted, where neither the header nor a column of categories does."""
    if table.category is not None or all(column.slot.measure for column in table.columns):
        if measure:
            raise ValueError("measure= is not needed: the file says what it counts")
        return
    # What the chosen column is called, or what every chosen row says of itself.
    own = [table.header[column.index] for column in table.columns[:1] if table.date]
    picked = [k for k, level in enumerate(table.places.values()) if level == "label"]
    labels = {(*(record.place[k] for k in picked), *record.labels) for record in records}
    if not table.is_list:
        own += [cells[0] for cells in zip(*labels, strict=True) if len(set(cells)) == 1]
    said = " ".join(own)
    if measure is None:
        mentioned = headers.measures_in(said)[:1]
        mentioned = mentioned or headers.measures_in(f"{table.title} {table.sheet.name} {stem}")
        if len(mentioned) > 1:
            raise ValueError(f"the table could count {' or '.join(mentioned)}: pass measure=")
        measure = mentioned[0] if mentioned else "cases"
        reason = "going by the labels or title" if mentioned else "as nothing says otherwise"
        notes.append(f"The numbers are taken as {measure}, {reason}; measure= changes that.")
    hint = headers.kind_in(said) if headers.measures_in(said) else None
    for position, column in enumerate(table.columns):
        kind = hint if column.slot.cumulative is None else column.slot.cumulative
        table.columns[position] = replace(column, slot=headers.Slot(measure, kind))
