"""Fill marks and comments into Moodle's grading worksheet, for "Upload grading worksheet".

Moodle finds a row's student by Identifier, skips a grade that is blank or above the maximum, and
stores a comment as HTML.
"""

import csv
import datetime
import io
import math
from collections.abc import Iterator
from html import escape
from pathlib import Path

from course.tools.classroom import roster
from course.tools.classroom.folder import Folder
from course.tools.classroom.grading.assignment import Assignment
from course.tools.classroom.intake import worksheet
from course.tools.classroom.intake.receipts import Receipt
from course.tools.classroom.intake.worksheet import Row
from course.tools.classroom.results import overview, sheet, tables
from course.tools.classroom.results.standing import GRADED, MISSING, Standing, Standings

_NEEDED = ("Identifier", "Grade", "Maximum Grade", "Last modified (grade)")
# Our part of a comment starts here. Whatever was typed before it in Moodle stays.
_OPENING = "Marks by task:"


def _read(path: Path) -> tuple[list[str], list[list[str]]]:
    """The cells exactly as they are, since Moodle takes any change in a comment for a new one."""
    advice = "Give the file as Moodle's Download grading worksheet saves it, in English."
    try:
        lines = list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")))
    except (UnicodeDecodeError, csv.Error):
        raise ValueError(f"--worksheet: {path.name} is not CSV in UTF-8. {advice}") from None
    header, *lines = [line for line in lines if line] or [[]]
    words = [roster.squash(cell) for cell in header]
    if lacking := [heading for heading in _NEEDED if roster.squash(heading) not in words]:
        raise ValueError(f"--worksheet: {path.name} has no column {', '.join(lacking)}. {advice}")
    return header, [line + [""] * (len(header) - len(line)) for line in lines]


def _number(text: str) -> float | None:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _comment(view: Standings, standing: Standing, before: str) -> str:
    lines = [_OPENING]
    for mark in standing.marks:
        lines.append(f"{sheet.task(mark)}: {sheet.out_of(mark)}. {sheet.hint(mark)}")
    lines += [f"Total: {standing.score:.4g} / {standing.points:g}. {sheet.penalty(standing)}"]
    comments = (c for n in view.entries[standing.student.id].notebooks for c in n.comments)
    for comment in sorted(comments, key=lambda c: view.assignment.order[c.notebook.name, c.name]):
        if comment.manual_comment:
            lines += f"On {comment.name}: {comment.manual_comment}".splitlines()
    typed = before.partition(_OPENING)[0].strip().removesuffix("<br>")
    ours = "<br>".join(escape(line.strip()) for line in lines)
    return f"{typed}<br>{ours}" if typed else ours


class _Filler:
    """Finds each row's student, and writes in those whose scores are final."""

    def __init__(self, view: Standings, header: list[str], rows: list[Row]) -> None:
        folder, name = view.assignment.folder, view.assignment.name
        self.view, self.directory = view, roster.Directory(view.students)
        self.standings = {standing.student.id: standing for standing in view.all()}
        self.receipts = {student: Receipt.load(folder, name, student) for student in view.students}
        self.column = {roster.squash(heading): n for n, heading in enumerate(header)}
        self.numbers = {row.number for row in rows}
        self.filled: set[str] = set()
        self.notes: dict[str, None] = {}

    def student(self, row: Row) -> str | None:
        """The student whose work came under this row's number, or else whom the row names."""
        numbers = {s: r.participant for s, r in self.receipts.items() if r.participant}
        holders = [student for student in numbers if numbers[student] == row.number]
        if len(holders) == 1:
            return holders[0]
        named = row.student(self.directory)
        if holders or numbers.get(named or "") in self.numbers:
            return None  # A namesake: that student has another row.
        return named

    def obstacle(self, student: str, row: Row, line: list[str]) -> str:
        """Why this row cannot be filled in, or ""."""
        standing, receipt = self.standings[student], self.receipts[student]
        if standing.status != GRADED:
            return standing.status
        if receipt.participant not in ("", row.number):
            return "their work came under another number: is this the right assignment's worksheet?"
        newest, collected = receipt.newest(standing.submitted), self.view.loose.collected_at
        if not newest and receipt.participant and collected:
            newest = datetime.datetime.fromisoformat(collected)
        if row.is_after(newest):
            return "handed in again since it was collected"
        if standing.submitted is None and self.view.dues.is_late(student, row.time):
            return "the worksheet shows it late: collect again with --times"
        due = self.view.dues.of(student)
        if standing.penalty and row.extension and due and row.extension > due:
            return "the worksheet shows an extension: collect again with --times"
        own = row.extension or self.view.dues.entry.duedate
        followed = student in self.view.dues.from_moodle and row.status is not None
        if followed and own and due and own < due and row.is_after(own):
            return "the worksheet shows a shorter extension or none: collect again with --times"
        if "gradecanbechanged" in self.column and line[self.column["gradecanbechanged"]] == "No":
            return "the grade is locked or overridden in Moodle"
        return ""

    def fill(self, standing: Standing, line: list[str]) -> None:
        """Write a final score, on Moodle's scale, and the comments."""
        student, column = standing.student.id, self.column
        most = _number(line[column["maximumgrade"]])
        if not most or most < 0:
            raise ValueError("--worksheet: Maximum Grade is no number. Grade by points in Moodle.")
        score = (standing.score or 0) * most / (standing.points or most)
        if most != standing.points:
            self.notes[f"Scores out of {standing.points:g} are scaled to Moodle's {most:g}."] = None
        if score > most + 1e-9:
            self.notes[f"{student}: {score:.4g} is cut to {most:g}, the most Moodle takes."] = None
        grade, before = min(round(score, 2), most), _number(line[column["grade"]])
        if before is not None and abs(before - grade) > 0.005:
            self.notes[f"{student}: {grade:g} replaces Moodle's {before:g}."] = None
        line[column["grade"]] = f"{grade:.2f}"
        if (n := column.get("feedbackcomments")) is not None:
            line[n] = _comment(self.view, standing, line[n])
        else:
            self.notes["No comments are written: turn on Feedback comments in Moodle."] = None
        if standing.submitted is None:
            blind = "Work that was collected without --times is taken to be the latest version."
            self.notes[blind] = None
        self.filled.add(student)


def fill_worksheet(
    folder: Folder, name: str, path: Path, output: Path | None = None
) -> Iterator[str]:
    """Write a copy of a worksheet with the final scores in it, and list what was left.

    Args:
        folder: The class.
        name: The assignment.
        path: The worksheet as Moodle gave it, which is only read.
        output: The file to write.
    """
    output = output or folder.root / "handouts" / f"{name}-worksheet.csv"
    if output.resolve() == path.resolve():
        raise ValueError("--output must not be the worksheet itself.")
    header, lines = _read(path)
    try:
        rows = worksheet.parse(header, lines)
    except ValueError as error:
        raise ValueError(f"--worksheet: {error}") from None
    left = []
    with folder.gradebook() as book:
        filler = _Filler(Standings(Assignment(folder, book, name)), header, rows)
        owners = [filler.student(row) for row in rows]
        for student, row, line in zip(owners, rows, lines, strict=True):
            if student not in filler.standings or owners.count(student) > 1:
                why = "dropped" if student in filler.view.term.dropped else "matches no one student"
            elif not (why := filler.obstacle(student, row, line)):
                filler.fill(filler.standings[student], line)
                continue
            kept = line[filler.column["grade"]]
            stays = f"; Moodle keeps its {kept}" if _number(kept) is not None else ""
            left.append(f"  {student or ', '.join(row.labels)}: {why}{stays}")
        results = overview.summarise(filler.view, list(filler.standings.values()))
    left += [
        f"  {student}: has no row in the worksheet"
        for student, standing in filler.standings.items()
        if student not in owners and standing.status != MISSING
    ]
    # Moodle reads these columns back, so they are not made safe for a spreadsheet.
    exact = {filler.column.get(word) for word in ("grade", "feedbackcomments")}
    safe = (
        [text if n in exact or text == "-" else tables.cell(text) for n, text in enumerate(line)]
        for line in lines
    )
    yield tables.save(output, [header, *safe])
    yield f"Filled in {len(filler.filled)} of {len(lines)} rows."
    yield from filler.notes
    if left:
        yield from ["Not filled in:", *left]
    yield from overview.warnings([results])
