"""Find the columns that say when: a date, a year with a week or a month, or a number of days."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from kit.reading import headers
from kit.reading.cells import listing
from kit.reading.dates import MONTHS, split_date

_YEAR_AND = re.compile(r"^((?:18|19|20)\d\d)[-/_ .]*[a-zA-Z]{0,4} ?(\d\d?)$")
_NUMBER = re.compile(r"(?:[a-zA-Z]{1,4} ?)?(\d{1,4})(?:\.0)?")
_JOINED = {"week": "{}-W{}", "month": "{}-{:0>2}"}  # for a year and one of these in one cell
_FORMS = {
    ("year", "month", "day"): "{}-{}-{}",
    ("year", "week"): "{}-W{}",
    ("year", "month"): "{}-{:0>2}",
    ("day",): "day {}",
    ("week",): "week {}",
    ("year",): "{}-12-31",
}


class Clock(NamedTuple):
    """The columns that date a row, and the form in which `split_date` reads their cells."""

    columns: tuple[int, ...]
    form: str = "{}"

    def read(self, row: list[str]) -> str:
        """The date of a row, as text."""
        if self.form == "{}":
            return row[self.columns[0]]
        cells = [row[index] for index in self.columns]
        if not any(cells):
            return ""
        if self.form == "1 {}":
            return self.form.format(cells[0])
        if self.form in _JOINED:
            pair = _YEAR_AND.match(cells[0])
            return _JOINED[self.form].format(*pair.groups()) if pair else cells[0]
        return self.form.format(*map(_number, cells))


def _number(cell: str) -> str:
    found = _NUMBER.fullmatch(cell)
    return found[1] if found else str(MONTHS.get(cell[:3].lower(), cell))


def _wraps(weeks: list[str]) -> bool:
    """Whether week 52 or 53 lies next to a week 1 that has not come before, or the reverse."""
    firsts = list(dict.fromkeys(week.lstrip("0") for week in weeks))
    return any({a, b} in ({"52", "1"}, {"53", "1"}) for a, b in pairwise(firsts))


def find(header: list[str], cells: Callable[[int], list[str]], given: int | None) -> Clock:
    """The clock of a table, in the `given` column if there is one. `cells` shows a column."""

    def holds(index: int, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in cells(index)) >= max(len(cells(index)), 1)

    dated: dict[Clock, float] = {}  # with ranks, in which a week or a month yields to a day
    numbered: dict[str, int] = {}
    for index, name in enumerate(header):
        rank, unit = 3 if index == given else headers.date_rank(name), headers.time_unit(name)
        if headers.slot(name) and index != given:
            continue
        paired = [pair for cell in cells(index) if (pair := _YEAR_AND.match(cell))]
        if rank and not unit and any(int(pair[2]) > 12 for pair in paired):
            unit = "week"
        if unit in _JOINED and 2 * len(paired) > len(cells(index)):
            dated[Clock((index,), unit)] = rank - 0.5
        elif holds(index, partial(split_date, serial=rank > 0)):
            dated[Clock((index,))] = rank - 0.5 if unit in _JOINED else rank
        elif unit == "month" and holds(index, lambda cell: split_date(f"1 {cell}")):  # Jan-21
            dated[Clock((index,), "1 {}")] = rank - 0.5
        elif (unit or index == given) and holds(index, lambda cell: _number(cell).isdecimal()):
            numbered.setdefault(unit or "day", index)
    best = [clock for clock, rank in dated.items() if rank == max(dated.values())]
    if len({tuple(cells(clock.columns[0])) for clock in best}) > 1:
        names = listing([header[clock.columns[0]] for clock in best])
        raise ValueError(f"several columns hold dates ({names}): pass columns={{'date': NAME}}")
    if best and given not in numbered.values() and (max(dated.values()) > 0 or not numbered):
        return best[0]
    for units, form in _FORMS.items():
        columns = tuple(numbered.get(unit, -1) for unit in units)
        if -1 not in columns and given in (None, *columns):
            wraps = units == ("week",) and _wraps([_number(cell) for cell in cells(columns[0])])
            if wraps or (units == ("day",) and given is None and "month" in numbered):
                raise ValueError(f"{header[columns[0]]!r} starts again: add a column named year")
            return Clock(columns, form)
    if best:
        return best[0]
    raise ValueError(
        f"the file has no dates: none of its columns ({listing(header)}) holds dates like "
        "2020-03-31, weeks, months or day numbers. If one does, pass columns={'date': NAME}"
    )
