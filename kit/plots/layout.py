"""Where the boxes of a flow diagram go: columns follow the flows, rows keep arrows short."""

from statistics import mean

from kit.model import Model
from kit.model.structure import Link, arrows, groups


def layout(model: Model) -> dict[str, tuple[float, float]]:
    """A (column, row) for each compartment, unless the model declares its own. Rows go down."""
    places: dict[str, tuple[float, float]] = {}
    top = 0.0
    for names in groups(model):
        group = _place(names, arrows(model))
        highest = min(row for _, row in group.values())
        places.update({c: (column, row - highest + top) for c, (column, row) in group.items()})
        top = max(row for _, row in places.values()) + 1.1
    return places | model.layout


def _place(names: list[str], links: list[Link]) -> dict[str, tuple[float, float]]:
    parents: dict[str, list[str]] = {name: [] for name in names}

    def descends(name: str, ancestor: str) -> bool:
        return name == ancestor or any(descends(parent, ancestor) for parent in parents[name])

    # An arrow that would close a loop, such as waning immunity, has no say in the columns.
    for source, target in links:
        if source in parents and not descends(source, target):
            parents[target].append(source)
    columns = dict.fromkeys(names, 0)
    for _ in names:
        columns = {n: max((columns[p] + 1 for p in parents[n]), default=0) for n in names}

    rows: dict[str, float] = {}
    for column in range(max(columns.values()) + 1):
        wanted = {
            name: mean([rows[parent] for parent in parents[name]] or [0.0])
            for name in names
            if columns[name] == column
        }
        first = mean(wanted.values()) - (len(wanted) - 1) / 2
        rows.update(
            {name: first + k for k, name in enumerate(sorted(wanted, key=wanted.__getitem__))}
        )
    return {name: (columns[name], rows[name]) for name in names}
