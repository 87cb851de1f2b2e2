"""Course totals: a weighted mean of percentages, without each student's lowest assignments."""

import math
import statistics
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from course.tools.classroom.folder import CONFIG, Folder
from course.tools.classroom.results import overview, tables
from course.tools.classroom.results.overview import Results
from course.tools.classroom.results.standing import EXCUSED, GRADED, MISSING, Mark, Standing
from course.tools.classroom.roster import Student

# Weights for the assignments that have none of their own: whole, or by their two kinds of task.
POOL = ("assignments", "coded", "written")


@dataclass
class Scheme:
    """How a total is made up. Weights are relative, and go by assignment or by a word of POOL."""

    weights: dict[str, float]
    drop_lowest: int = 0

    @property
    def own(self) -> dict[str, float]:
        """The assignments that have a weight of their own."""
        return {name: weight for name, weight in self.weights.items() if name not in POOL}

    @property
    def pool(self) -> float:
        """The weight that the others share equally."""
        return sum(self.weights.get(word, 0) for word in POOL)

    def share(self, name: str, standing: Standing) -> float:
        """A final score as a fraction of the assignment's points."""
        whole = (standing.score or 0) / standing.points
        if name in self.own or "assignments" in self.weights or not whole:
            return whole
        parts = [
            (self.weights[word], _fraction(marks))
            for word, is_test in (("coded", True), ("written", False))
            if (marks := [m for m in standing.marks if m.is_test == is_test])
            if any(mark.points for mark in marks)
        ]
        weight = sum(weight for weight, _ in parts)
        if not weight or len(parts) == 1:
            return whole
        after_penalty = (standing.score or 0) / sum(mark.score or 0 for mark in standing.marks)
        return after_penalty * sum(weight * part for weight, part in parts) / weight


def _fraction(marks: list[Mark]) -> float:
    return sum(mark.score or 0 for mark in marks) / sum(mark.points for mark in marks)


@dataclass
class Total:
    """One student's total.

    Attributes:
        student: Whose it is.
        shares: The fraction earned in each assignment that is settled and not excused.
        waiting: Why each of the others is not settled.
        missing: Those that count as 0 because nothing was handed in.
        excused: Those that the student is excused from.
        dropped: The lowest, which do not count.
        so_far: The total of what is settled, in per cent.
    """

    student: Student
    shares: dict[str, float] = field(default_factory=dict)
    waiting: dict[str, str] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    excused: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)
    so_far: float | None = None

    @property
    def final(self) -> float | None:
        """The total in per cent. There is none while anything in it is unsettled."""
        return None if self.waiting else self.so_far

    @property
    def status(self) -> str:
        """In a word or two."""
        if self.waiting:
            return "not final"
        return EXCUSED if self.so_far is None else "final"


def scheme(folder: Folder, weights: Mapping[str, float], drop_lowest: int | None) -> Scheme:
    """The scheme that the options give, or else the class's settings, checked."""
    settings = dict(folder.config.Totals)
    if unknown := set(settings) - {"weights", "drop_lowest"}:
        raise ValueError(f"In {CONFIG}, c.Totals has weights and drop_lowest, not {unknown.pop()}.")
    chosen = weights or settings.get("weights") or {"assignments": 100}
    drop = settings.get("drop_lowest", 0) if drop_lowest is None else drop_lowest
    if not isinstance(chosen, Mapping):
        raise ValueError(f'In {CONFIG}, weights must be like {{"assignments": 60, "NAME": 40}}.')
    for name, weight in chosen.items():
        if type(weight) not in (int, float) or not 0 <= weight < math.inf:
            raise ValueError(f"The weight of {name} must be a number of 0 or more, not {weight!r}.")
        if name not in POOL:
            folder.source(name)
    if type(drop) is not int or drop < 0:
        raise ValueError(f"--drop-lowest must be a whole number of 0 or more, not {drop!r}.")
    if set(chosen) & set(POOL) not in (set(), {"assignments"}, {"coded", "written"}):
        raise ValueError('Give a weight to "assignments", or else to both "coded" and "written".')
    if not sum(chosen.values()):
        raise ValueError("Every weight is 0.")
    result = Scheme(dict(chosen), drop)
    if drop and not result.pool:
        raise ValueError('--drop-lowest chooses among those that share the weight "assignments".')
    return result


def _counted(assignments: list[Results], plan: Scheme) -> list[Results]:
    rest = [each.name for each in assignments if each.name not in plan.own]
    if rest and not set(plan.weights) & set(POOL):
        raise ValueError(
            f"{', '.join(rest)}: no weight is given. Give each one (0 leaves it out), "
            "or let them share --weight assignments=WEIGHT."
        )
    return [
        each
        for each in assignments
        if plan.own.get(each.name, plan.pool) and any(s.points for s in each.standings)
    ]


def _add_up(total: Total, plan: Scheme) -> None:
    pool = sorted((n for n in total.shares if n not in plan.own), key=total.shares.__getitem__)
    total.dropped = pool[: min(plan.drop_lowest, max(len(pool) - 1, 0))]
    parts = [(plan.own[name], share) for name, share in total.shares.items() if name in plan.own]
    if kept := pool[len(total.dropped) :]:
        parts.append((plan.pool, statistics.fmean(total.shares[name] for name in kept)))
    if parts:
        weights, shares = zip(*parts, strict=True)
        total.so_far = 100 * statistics.fmean(shares, weights)


def totals(assignments: list[Results], plan: Scheme, close: bool = False) -> list[Total]:
    """Everyone's total. With `close`, all missing work counts as 0, whatever its due date."""
    students = {s.student.id: s.student for each in assignments for s in each.standings}
    result = {id: Total(student) for id, student in sorted(students.items())}
    counted = _counted(assignments, plan)
    for each in counted:
        standings = {standing.student.id: standing for standing in each.standings}
        for id, total in result.items():
            standing = standings.get(id) or Standing(total.student, MISSING, 0)
            if standing.status == EXCUSED:
                total.excused.append(each.name)
            elif standing.status == GRADED:
                total.shares[each.name] = plan.share(each.name, standing)
            elif standing.status != MISSING:
                total.waiting[each.name] = standing.status
            elif id in each.open_for and (each.strays or not close):
                total.waiting[each.name] = each.open_for[id]
            else:
                total.shares[each.name] = 0.0
                total.missing.append(each.name)
    released = {each.name for each in assignments}
    to_come = [name for name, weight in plan.own.items() if weight and name not in released]
    if plan.pool and all(each.name in plan.own for each in counted):
        to_come.append("the other assignments")
    for total in result.values():
        total.waiting |= dict.fromkeys(to_come, "not released")
        _add_up(total, plan)
    return list(result.values())


def _rows(results: list[Total], names: list[str]) -> Iterator[list[tables.Value]]:
    yield [
        *("student_id", "last_name", "first_name", "email", "status", "total", "total_so_far"),
        *("waiting", "missing", "excused", "dropped", *names),
    ]
    for t in results:
        waiting = "; ".join(f"{name}: {why}" for name, why in t.waiting.items())
        yield [
            *(t.student.id, t.student.last, t.student.first, t.student.email, t.status),
            *(t.final, t.so_far, waiting, *map("; ".join, (t.missing, t.excused, t.dropped))),
            *(100 * t.shares[name] if name in t.shares else None for name in names),
        ]


def _describe(plan: Scheme, names: list[str]) -> Iterator[str]:
    whole = sum(plan.weights.values())
    shares = [f"{name} {100 * weight / whole:.3g}%" for name, weight in plan.weights.items()]
    yield f"Weights: {', '.join(shares)}."
    if pool := [name for name in names if name not in plan.own]:
        less = f", less each student's lowest {plan.drop_lowest}" if plan.drop_lowest else ""
        yield f"Counted equally{less}: {', '.join(pool)}."


def write_totals(
    folder: Folder,
    plan: Scheme,
    form: str = "csv",
    output: Path | None = None,
    close: bool = False,
    map_from: str | None = None,
) -> Iterator[str]:
    """Write everyone's total, and list them.

    Args:
        folder: The class.
        plan: The weights, and how many assignments to drop.
        form: "csv", "moodle" or "canvas".
        output: The file to write.
        close: Count all missing work as 0, whatever its due date.
        map_from: For Moodle, one of `tables.MOODLE_KEYS`.
    """
    assignments = overview.read(folder)
    results = totals(assignments, plan, close)
    if not results:
        raise ValueError("There is nothing to total: no assignment is released, or no student.")
    names = [each.name for each in _counted(assignments, plan)]
    yield from _describe(plan, names)
    who = [f"{t.student.id}  {t.student.first} {t.student.last}" for t in results]
    for name, total in zip(who, results, strict=True):
        percent = "" if total.so_far is None else f"{total.so_far:.1f}%"
        why = ", ".join(f"{name} {why}" for name, why in list(total.waiting.items())[:3])
        why += f" and {len(total.waiting) - 3} more" if len(total.waiting) > 3 else ""
        status = f"{total.status}: {why}" if why else total.status
        yield f"{name:{max(map(len, who))}}  {percent:>6}  {status}"
    output = output or folder.root / ("totals.csv" if form == "csv" else f"totals-{form}.csv")
    grid = tables.Grid({"Course percentage": 100}, [(t.student, [t.final]) for t in results])
    if form == "moodle":
        yield from tables.moodle(output, grid, map_from)
    elif form == "canvas":
        yield from tables.canvas(output, grid)
    else:
        yield tables.plain(output, _rows(results, names))
    if unsettled := sum(bool(total.waiting) for total in results):
        yield f"{unsettled} are not final, and are left empty. Their figures are of settled work."
    yield from overview.warnings(assignments)
