"""A class to practise on: placeholder students whose work is generated from the solutions."""

import copy
import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import utils

from course.tools.classroom import roster
from course.tools.classroom.create import create
from course.tools.classroom.folder import Folder
from course.tools.classroom.grading.master import Master, grade_id
from kit.files import write

ASSIGNMENT = "01-sir"
_WRITTEN = (
    "A placeholder answer, generated for the demo, with some mathematics: $R_0 = \\beta/\\gamma$."
)
_WORKSHEET = (
    "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments"
)
_KINDS = (
    *("Right", "Right", "Slip", "Slip", "Half done", "Blank", "Renamed file", "Duplicated cell"),
    *("No metadata", "Corrupt file", "Late", "Absent"),
)


def reference_answers(source: Path) -> dict[str, str]:
    """The coded solutions in an assignment's source, by task."""
    return {
        grade_id(cell): re.sub(r"(?m)^.*### (BEGIN|END) SOLUTION.*\n?", "", cell.source)
        for cell in nbformat.read(source, 4).cells
        if utils.is_solution(cell) and cell.cell_type == "code"
    }


def filled_in(master: Master, answers: Mapping[str, str]) -> NotebookNode:
    """The released notebook with `answers` typed into it."""
    cells = copy.deepcopy(master.cells)
    for cell, released in zip(cells, master.released, strict=True):
        cell.source = released
        if "checksum" in cell.metadata.get("nbgrader", {}):
            cell.metadata.nbgrader.checksum = utils.compute_checksum(cell)
        cell.source = answers.get(grade_id(cell), released)
    return nbformat.v4.new_notebook(cells=cells, metadata=master.metadata)


def _slip(solution: str) -> str:
    """A solution with its last multiplication, or failing that division, got wrong."""
    for right, wrong in ((" * ", " / "), (" / ", " * ")):
        before, found, after = solution.rpartition(right)
        if found:
            return before + wrong + after
    return solution


def _hand_in(kind: str, number: int, master: Master, solutions: dict[str, str]) -> str:
    tasks, answers = list(solutions), dict(solutions)
    if kind == "Slip":
        answers |= {task: _slip(solutions[task]) for task in tasks[: 1 + number % 2]}
    if kind == "Blank":
        answers = {}
    elif kind == "Half done":
        answers = {task: solutions[task] for task in tasks[: len(tasks) // 2]}
    else:
        written = [c for c in master.cells if utils.is_solution(c) and c.cell_type == "markdown"]
        answers |= {grade_id(cell): _WRITTEN for cell in written}
    notebook = filled_in(master, answers)
    if kind == "Duplicated cell":
        position = [grade_id(cell) for cell in notebook.cells].index(tasks[0])
        notebook.cells.insert(position, NotebookNode({**notebook.cells[position], "id": "copy"}))
    if kind == "No metadata":
        for cell in notebook.cells:
            cell.metadata = NotebookNode()
    text = nbformat.writes(notebook)
    return text[: len(text) // 2] if kind == "Corrupt file" else text


def demo(path: Path) -> Iterator[str]:
    """Make a class in `path`, with a download and a worksheet such as Moodle gives."""
    if path.exists() and any(path.iterdir()):
        raise ValueError(f"{path} is not empty. Give the demo a new folder.")
    people = {f"demo{n:02}": (f"Placeholder {n:02}", kind) for n, kind in enumerate(_KINDS, 1)}
    lines = [f"{id},{first},{last},{id}@example.org" for id, (first, last) in people.items()]
    write(path / "roster.csv", "\n".join(["Username,First name,Last name,Email", *lines, ""]))
    yield next(create(path, roster.read(path / "roster.csv")))
    folder = Folder(path)
    source = next(folder.source(ASSIGNMENT).glob("*.ipynb"))
    master, solutions = Master.from_source(source, folder.config), reference_answers(source)
    times = [_WORKSHEET]
    most = sum(master.points.values())
    download = io.BytesIO()
    with zipfile.ZipFile(download, "w", zipfile.ZIP_DEFLATED) as bundle:
        people["stranger"] = ("Placeholder 99", "Not enrolled")
        for number, (id, (first, kind)) in enumerate(people.items(), 101):
            if kind == "Absent":
                continue
            file = "Untitled (1).ipynb" if kind == "Renamed file" else source.name
            text = _hand_in(kind, number, master, solutions)
            bundle.writestr(f"{first} {kind}_{number}_assignsubmission_file/{file}", text)
            day = "Tuesday, 6" if kind == "Late" else "Monday, 5"
            when = f'"{day} October 2026, 2:30 PM"'
            who = f"Participant {number},{first} {kind},{id}@example.org"
            status = "Submitted for grading" + (" - 14 hours late" if kind == "Late" else "")
            times.append(f"{who},{status},,{most:.2f},Yes,{when},-,")
    write(path / "download.zip", download.getvalue())
    write(path / "worksheet.csv", "\n".join([*times, ""]))
    yield "The students are placeholders, named for what they hand in. Go to that folder and run:"
    yield f"  kit class release {ASSIGNMENT} --due 2026-10-05"
    yield f"  kit class collect {ASSIGNMENT} download.zip --times worksheet.csv"
    yield f"  kit class grade {ASSIGNMENT}"
