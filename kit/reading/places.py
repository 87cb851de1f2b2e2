"""Choose the rows of one region from a file that holds several."""

import difflib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any

from kit.reading import headers, wholes
from kit.reading.cells import listing
from kit.reading.layout import Table, same
from kit.reading.rows import Record

Place = tuple[str, ...]
Region = str | Mapping[str, str | Sequence[str]] | None


def select(
    table: Table, records: Iterable[Record], region: Region, notes: list[str]
) -> list[Record]:
    """The records of the region, which may span several of its parts."""
    wanted = _wanted(table, region)

    def matches(place: Place) -> bool:
        if isinstance(region, str) and region != "*":
            return any(same(cell, region) for cell in place)
        cells = dict(zip(table.places, place, strict=True))
        return all(any(v == "*" or same(cells[i], v) for v in wanted[i]) for i in wanted)

    seen, kept = _sift(table, records, matches, region is None)
    spelling: dict[Place, Place] = {}
    for place in seen:
        spelling[place] = spelling.setdefault(tuple(c.casefold() for c in place), place)
    places = list(dict.fromkeys(spelling[place] for place in seen if seen[place]))
    places = _without_totals(table, places, notes)
    for value in (v for index, values in wanted.items() for v in values if len(values) > 1):
        if not any(same(cell, value) for place in places for cell in place):
            raise ValueError(f"region: {value!r} is not among the chosen rows: mend or drop it")
    if not places and seen:
        known = sorted({cell for place in seen for cell in place if cell})
        close = difflib.get_close_matches(str(region), known, n=5) or known
        mend = f"try {listing(close)}" if close else "the region column is empty, so leave it out"
        raise ValueError(f"region={region!r} is not in the file: {mend}")
    if len(places) > 1:
        _check_parts_of_one(table, places, region, notes)
        notes.append(f"Added up {len(places)} regions: {listing(_labels(table, places), 3)}.")
    elif places and any(places[0]):
        notes.append(f"Region: {', '.join(cell for cell in places[0] if cell)}.")
    _note_left_out(seen, places, region, notes)
    chosen = set(places)
    for position, record in enumerate(kept):
        if spelling[record.place] != record.place:
            kept[position] = record._replace(place=spelling[record.place])
    return [r for r in kept if r.place in chosen or not (r.date or table.date is None)]


def _wanted(table: Table, region: Region) -> dict[int, list[str]]:
    """The values that `region` asks of each column. Those columns join the table's places."""
    wanted = {}
    for name, value in region.items() if isinstance(region, Mapping) else ():
        index = table.find(name, "region")
        wanted[index] = list(map(str, value if isinstance(value, list | tuple) else [value]))
        table.places.setdefault(index, "label")
    # Rows at different levels are different places, even under one name.
    levels = [i for i in table.labels if headers.is_level(table.header[i])]
    table.places |= {index: "label" for index in levels}
    table.labels = [index for index in table.labels if index not in table.places]
    if region is not None and not table.places:
        raise ValueError(
            f"region={region!r} was given, but no column names regions: leave it out, or add "
            "columns={'region': NAME}"
        )
    return wanted


def _note_left_out(
    seen: dict[Place, bool], places: list[Place], region: Region, notes: list[str]
) -> None:
    if isinstance(region, str):
        others = {cell for place in seen if not seen[place] for cell in place}
        if similar := sorted(cell for cell in others if region.casefold() in cell.casefold()):
            notes.append(f"Not included, though the names are alike: {listing(similar, 3)}.")
    if len(seen) > 1 and (nameless := [place for place in seen if not any(place)]):
        fate = "added" if nameless[0] in places else "left out"
        notes.append(f"Rows that name no region are {fate}.")


def _sift(
    table: Table, records: Iterable[Record], matches: Any, only_one: bool
) -> tuple[dict[Place, bool], list[Record]]:
    """Whether each place in the file is wanted, and the records of those that are."""
    seen: dict[Place, bool] = {}
    rows: Counter[Place] = Counter()
    blanks: dict[Place, int] = {}  # the first line with no name under each place
    above: Place = ()
    kept, named, nameless = [], set(), 0
    naming = [k for k, level in enumerate(table.places.values()) if level == "country"]
    naming = naming or [k for k, level in enumerate(table.places.values()) if level != "label"]
    for record in records:
        place = record.place
        if not record.date and table.date is not None and not any(place):
            kept.append(record)  # perhaps a row of totals
            continue
        if place not in seen:
            seen[place] = matches(place)
            if any(place) and not any(map(headers.is_summary, place)):
                named.add(tuple(cell.casefold() for cell in place))
        if place in rows or any(place[k] for k in naming):
            above = place
            rows[place] += 1
        elif above:
            blanks.setdefault(above, record.line)
            nameless += 1
        # With several places and none chosen there will be an error, for which names are enough.
        if seen[place] and not (only_one and len(named) > 1):
            kept.append(record)
    # Under a merged cell the name stands once, and the rows with none are many.
    many = nameless >= rows.total()
    merged = [line for place, line in blanks.items() if rows[place] == 1 or many]
    if merged and not table.is_list:
        raise ValueError(
            f"line {merged[0]} names no region, as happens with merged cells: fill it in, or "
            "write Total if it is a row of totals"
        )
    return seen, kept


def _without_totals(table: Table, places: list[Place], notes: list[str]) -> list[Place]:
    """Leave out each place named "Total" or "All" whose parts are there."""
    parts = [place for place in places if not any(map(headers.is_summary, place))]
    naming = [k for k, level in enumerate(table.places.values()) if level != "code"]
    totals = set()
    for place in set(places) - set(parts):
        named = [k for k in naming if place[k] and not headers.is_summary(place[k])]
        if any(all(part[k] == place[k] for k in named) for part in parts):
            totals.add(place)
    if totals:
        notes.append("Skipped the rows of totals over regions.")
    return [place for place in places if place not in totals]


def _labels(table: Table, places: list[Place]) -> list[str]:
    """Names that tell the places apart: countries if they differ, or else parts, or else codes."""
    for wanted in ("country", "part", "code", "label"):
        columns = zip(table.places.values(), zip(*places, strict=True), strict=True)
        distinct = [dict.fromkeys(cells) for level, cells in columns if level == wanted]
        if len(names := max(distinct, key=len, default={})) > 1:
            return [name for name in names if name]
    return []


def lists_parts(region: Region) -> bool:
    """Whether the user has named the parts one by one, and so vouches for their sum."""
    return isinstance(region, Mapping) and any(isinstance(v, list | tuple) for v in region.values())


def adds_all(region: Region) -> bool:
    """Whether the user has asked for a sum with "*"."""
    return region == "*" or (isinstance(region, Mapping) and "*" in region.values())


def unclear_advice(table: Table, places: list[Place], one: Place) -> str:
    """What to say of places that match one name, but may be no parts of one whole."""
    example = {table.header[index]: cell for index, cell in zip(table.places, one, strict=True)}
    return (
        f"the region matches {len(places)} places that may not add up: choose one, as in "
        f"region={example!r}, or put '*' for each name that is to be added up"
    )


def as_mapping(table: Table, place: Place, region: Region) -> dict[str, Any]:
    """`region`, which chose `place`, as {column: value}, so that advice can narrow it."""
    if not isinstance(region, str):
        return dict(region or {})
    names = [table.header[index] for index in table.places]
    matching = [name for name, cell in zip(names, place, strict=True) if same(cell, region)]
    return {matching[0]: region} if matching else {names[0]: "*"}


def whole_advice(table: Table, place: Place, why: str, *, every_country: bool = False) -> str:
    """What to say of a place that holds the others."""
    cells = list(zip(table.places.items(), place, strict=True))
    only = {table.header[index]: cell for (index, _), cell in cells}
    if every_country:
        only = {name: cell and "*" for name, cell in only.items()}
    names = [cell for (_, level), cell in cells if cell and level != "label"] or [place[-1]]
    return (
        f"{names[-1]!r} {why}: pass region={only!r}. If it is one more part, list the parts to "
        "add, as in region={'COLUMN': ['North', 'South']}"
    )


def _check_parts_of_one(
    table: Table, places: list[Place], region: Region, notes: list[str]
) -> None:
    """Adding up is safe only for distinct parts, all on one level, of what was asked for."""
    names = listing(_labels(table, places))
    if region is None:
        raise ValueError(
            f"the file holds several regions ({names}): choose with region=NAME, or add them all "
            "up with region='*'"
        )
    columns = dict(zip(table.places, zip(*places, strict=True), strict=True))
    if lists_parts(region):
        for listed in (list(dict.fromkeys(cells)) for cells in columns.values()):
            if wide := wholes.by_name(listed) or wholes.group(listed):
                notes.append(f"If {wide!r} holds other listed parts, they count twice: drop it.")
    if lists_parts(region) or table.is_list and region == "*":
        return
    varied = [index for index, cells in columns.items() if len(set(cells)) > 1]
    for index in varied:
        sizes = Counter(columns[index])
        if headers.is_level(table.header[index]):
            top = {table.header[index]: min(sizes, key=sizes.__getitem__)}
            raise ValueError(
                f"the rows are of several levels ({listing(list(sizes))}), which may not add up: "
                f"choose one, as in region={as_mapping(table, places[0], region) | top!r}"
            )
        if whole := wholes.by_name([name for name in sizes if not headers.is_summary(name)]):
            place = places[columns[index].index(whole)]
            raise ValueError(whole_advice(table, place, "seems to hold the other regions"))
    chosen = as_mapping(table, places[0], region)
    for index in varied:
        wholes.refuse_groups(table.header[index], list(dict.fromkeys(columns[index])), chosen)
    levels = {table.places[index] for index in varied}
    if not adds_all(region) and ("part" not in levels or "country" in levels):
        raise ValueError(unclear_advice(table, places, places[0]))


def holders(table: Table, places: list[Place]) -> Iterator[tuple[Place, list[Place]]]:
    """Each place that leaves a part blank or repeats its country's name there, with its kin."""
    levels = list(table.places.values())
    naming = [k for k, level in enumerate(levels) if level != "code"]
    provinces = [k for k, i in enumerate(table.places) if "province" in table.header[i].lower()]
    if table.is_jhu and len({place[k] for place in places for k in provinces}) > 1:
        return  # in JHU's files a row with no province is the mainland, and not the whole country
    by_names = defaultdict(list)
    for place in places:
        empty = ["", *(place[k] for k in naming if levels[k] == "country")]
        names = tuple(k for k in naming if levels[k] != "part" or place[k] not in empty)
        if 0 < len(names) < len(naming):
            by_names[names].append(place)
    for names, wider in by_names.items():
        families = defaultdict(list)
        for place in places:
            families[itemgetter(*names)(place)].append(place)
        for place in wider:
            if len(family := families[itemgetter(*names)(place)]) > 1:
                yield place, family
