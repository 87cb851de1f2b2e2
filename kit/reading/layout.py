"""Find the header and the part that each column plays."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from kit.reading import clocks, headers
from kit.reading.cells import Row, Sheet, listing
from kit.reading.dates import split_date
from kit.reading.headers import Slot
from kit.reading.numbers import is_number

PREVIEW = 200  # rows in which the header is looked for and columns are judged


@dataclass(frozen=True)
class Column:
    """A column of counts. In a table with a column a day, it has a date of its own."""

    index: int
    slot: Slot
    date: str = ""


@dataclass
class Table:
    """A sheet whose header has been found, and the part that each column plays."""

    sheet: Sheet
    line: int
    header: list[str]
    title: str
    preview: list[Row]
    evident: bool  # whether dated numbers follow the header
    date: clocks.Clock | None = None  # None if the dates are in the header
    category: int | None = None
    places: dict[int, str] = field(default_factory=dict)
    columns: list[Column] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)  # what else may tell the rows of a date apart
    is_list: bool = False  # whether each row is one patient

    def cells(self, index: int) -> list[str]:
        """The first non-empty cells of a column."""
        return [row[index] for _, row in self.preview if index < len(row) and row[index]]

    def find(self, name: str, argument: str) -> int:
        """The one column with this name."""
        found = [i for i, cell in enumerate(self.header) if same(cell, name)]
        if len(found) != 1:
            problem = "names several columns" if found else "is not a column"
            raise ValueError(f"{argument}: {name!r} {problem}; the file has {listing(self.header)}")
        return found[0]

    @property
    def is_jhu(self) -> bool:
        """Whether this is Johns Hopkins University's layout, whose conventions are known."""
        names = {" ".join(headers.words(name)) for name in self.header}
        return {"province state", "country region"} <= names


def same(one: str, other: str) -> bool:
    """Equal but for case and spacing."""
    return one.casefold().split() == other.casefold().split()


def find_header(sheet: Sheet) -> Table | None:
    """The header is a row of dates, or else the row of names above the first dated numbers."""
    head = list(islice(sheet.rows, PREVIEW))
    best, best_score, evident = None, 0, False
    for position, (_, row) in enumerate(head):
        filled = [cell for cell in row if cell]
        dates = sum(split_date(cell) is not None for cell in filled)
        numbers = sum(is_number(cell) and not split_date(cell) for cell in filled)
        labelled = any(headers.place_level(cell) for cell in filled)
        under_header = best is not None and sum(map(bool, head[best][1])) >= len(row)
        if not numbers and dates >= (2 if labelled else 3) and best_score < 3 and not under_header:
            best, evident = position, True
            break
        dated = dates or any(split_date(cell, serial=True) for cell in filled)
        if evident := bool(dated and numbers and best is not None):
            break
        timed = any(map(headers.date_rank, filled))
        if not dated and (timed or (len(filled) > 1 and 2 * numbers < len(filled))):
            score = _header_score(filled)
            if score > best_score or best is None or (score == best_score and not numbers):
                best, best_score = position, score
    if best is None or best + 1 == len(head):
        return None
    title = " ".join(cell for _, row in head[:best] for cell in row)
    return Table(sheet, head[best][0], head[best][1], title, head[best + 1 :], evident)


def _header_score(names: list[str]) -> int:
    """How like a header a row is: a point each for several names, a time, and a count."""
    if len(names) < 2:
        return 0
    signs = any(map(headers.date_rank, names)), any(map(headers.slot, names))
    return 1 + signs.count(True)


def assign_columns(table: Table, chosen: Mapping[str, str], region: object, count: bool) -> bool:
    """Give each column its part. Returns whether `region` was used up in naming a column."""
    given = {key: table.find(name, "columns") for key, name in chosen.items()}
    days = [i for i, name in enumerate(table.header) if split_date(name)]
    if len(days) < 2:
        days, table.date = [], clocks.find(table.header, table.cells, given.get("date"))
    used = {*days, *given.values(), *(table.date.columns if table.date else ())}
    free = [index for index in range(len(table.header)) if index not in used]
    for index in free:
        measures = [s for cell in table.cells(index) if (s := headers.slot(cell)) and s.measure]
        if measures and (days or headers.is_category(table.header[index])):
            table.category = index
        elif level := headers.place_level(table.header[index]):
            table.places[index] = level
    if "region" in given:
        table.places[given["region"]] = "part"
    free = [index for index in free if index not in table.places]
    named = {key: index for key, index in given.items() if key not in ("date", "region")}
    spent = False
    if table.date is None:
        _assign_days(table, days, free)
    elif count or (not named and _lists_patients(table, free)):
        table.is_list, table.category = True, None
        table.columns = [Column(table.date.columns[0], Slot("", False))]
    else:
        spent = _assign_counts(table, named, free, region)
    taken = {table.category, *table.places, *(column.index for column in table.columns)}
    others = [i for i in free if i not in taken and not headers.slot(table.header[i])]
    table.labels = [i for i in others if len(others) < 10 or not _is_numeric(table, i)]
    return spent


def _assign_counts(table: Table, named: Mapping[str, int], free: list[int], region: object) -> bool:
    for key, index in named.items():
        if headers.is_id(table.header[index]) and "id" in headers.words(table.header[index]):
            raise ValueError(
                f"{table.header[index]!r} numbers the rows, and is no count: leave it out of "
                "columns=, and pass repeated='count' if each row is one patient"
            )
        kind, _, measure = key.rpartition("_")
        hint = headers.slot(table.header[index]) or Slot("", None)
        cumulative = kind == "total" if kind else hint.cumulative
        table.columns.append(Column(index, Slot(measure, cumulative)))
    taken = {"", *(column.slot.measure for column in table.columns)}
    found = [Column(i, slot) for i in free if (slot := headers.slot(table.header[i]))]
    table.columns += [column for column in found if column.slot.measure not in taken]
    weekly = [c for c in table.columns if headers.is_weekly(table.header[c.index])]
    daily = {column.slot for column in table.columns if column not in weekly}
    table.columns = [c for c in table.columns if not (c in weekly and c.slot in daily)]
    if table.columns:
        table.category = None
        _check_one_header_row(table)
        return False
    if isinstance(region, str) and any(same(region, name) for name in table.header):
        table.columns = [Column(table.find(region, "region"), Slot("", headers.kind_in(region)))]
        table.places = {}
        return True
    numeric = counting(table, free)
    if not found or (len(found) < len(numeric) and table.category is None):
        names = listing([table.header[index] for index in numeric] or table.header)
        raise ValueError(
            f"no column is named as cases, deaths or recoveries among {names}: pass "
            "columns={'cases': NAME} if one holds counts, region=NAME if each column is a region, "
            "or repeated='count' if each row is one patient"
        )
    table.columns = found
    return False


def counting(table: Table, indices: list[int]) -> list[int]:
    """The columns that hold numbers, other than a row's number, a time or a patient's age."""
    tests = headers.is_id, headers.is_trait, headers.time_unit
    labels = {i for i in indices if any(test(table.header[i]) for test in tests)}
    labels = {index for index in labels if not headers.slot(table.header[index])}
    return [index for index in indices if index not in labels and _is_numeric(table, index)]


def _lists_patients(table: Table, free: list[int]) -> bool:
    """Whether the rows are numbered as patients, or describe people, and hold no counts."""
    ids, people = [], any(map(headers.is_trait, table.header))
    for index in free:
        name, cells = table.header[index], table.cells(index)
        numbers = sorted(int(cell) for cell in cells if cell.isdecimal())
        if headers.is_id(name, of_person=True) and len(set(cells)) > 0.7 * len(cells):
            # "Case number" may be a count, unless it goes up one by one.
            in_turn = len(numbers) > 3 and numbers[-1] - numbers[0] < 1.1 * len(numbers)
            if in_turn or not numbers or "id" in headers.words(name):
                ids.append(index)
    counts = [i for i in counting(table, free) if i not in ids]
    if ids:  # a column such as "died" may hold 0 or 1
        named = [index for index in counts if headers.slot(table.header[index])]
        return all(set(table.cells(index)) <= {"0", "1"} for index in named)
    return people and not counts and not any(headers.slot(table.header[i]) for i in free)


def _check_one_header_row(table: Table) -> None:
    line, row = table.preview[0]
    slots = [headers.slot(row[c.index]) for c in table.columns if c.index < len(row)]
    if row != table.header and any(slot and slot.cumulative is not None for slot in slots):
        raise ValueError(
            f"the header seems to go on to line {line}: give each column one full name in one "
            "row, such as 'new cases'"
        )


def _is_numeric(table: Table, index: int) -> bool:
    """Whether any of the first cells of a column is a number."""
    return any(map(is_number, table.cells(index)))


def _assign_days(table: Table, days: list[int], free: list[int]) -> None:
    table.columns = [Column(i, Slot("", None), table.header[i]) for i in days]
    for index in free:
        name = table.header[index]
        among = days[0] < index and (index < days[-1] or re.match(r"\d{4}\W\d", name))
        if among and _is_numeric(table, index) and not headers.is_summary(name):
            raise ValueError(
                f"line {table.line}: {name!r} is among the dates but is not one: mend it"
            )
    labels = [i for i in free if i < days[0] and i != table.category and not _is_numeric(table, i)]
    if not table.places:
        table.places = dict.fromkeys(labels[:1], "part")
