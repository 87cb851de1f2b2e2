"""What a student is shown of their work: the prompts, their answers, marks, hints and comments.

A sheet is built up from what may be shown, not cut down from the graded notebook. No test cell
and no output reaches it, since either could carry a hidden test.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from typing import Any

from nbformat import NotebookNode, from_dict, v4
from nbgrader import utils

from course.tools.classroom.grading.assignment import Assignment
from course.tools.classroom.grading.banner import NOTES_CELL
from course.tools.classroom.grading.master import Master, grade_id
from course.tools.classroom.results import pages
from course.tools.classroom.results.standing import GRADED, Mark, Standing

_UNREAD = "Your file could not be read, so your answers are not shown."


@dataclass
class Part:
    """One cell as it is shown. Any of its text, comment and mark may be absent."""

    text: str = ""
    is_code: bool = False
    is_answer: bool = False
    pictures: dict[str, dict[str, str]] | None = None
    comment: str = ""
    mark: Mark | None = None


@dataclass
class Sheet:
    """One student's feedback on one notebook."""

    title: str
    standing: Standing
    was_read: bool
    parts: list[Part] = field(default_factory=list)

    @property
    def marks(self) -> list[Mark]:
        """Those of this notebook."""
        return [part.mark for part in self.parts if part.mark]


def gather(assignment: Assignment, master: Master, standing: Standing, entry: Any) -> Sheet:
    """Pick out of a graded notebook what its student may see."""
    student = standing.student
    path = assignment.folder.path("autograded", assignment.name, student.id)
    cells = from_dict(json.loads((path / f"{master.name}.ipynb").read_bytes())).cells
    graded = next(notebook for notebook in entry.notebooks if notebook.name == master.name)
    comments = {comment.name: comment.manual_comment or "" for comment in graded.comments}
    marks = {mark.cell: mark for mark in standing.marks if mark.notebook == master.name}
    released = dict(zip(map(grade_id, master.cells), master.released, strict=True))
    # Without digests, the cells are the blank notebook's and not the student's.
    was_read = bool(assignment.last(student.id, master).get("digests"))
    sheet = Sheet(f"Feedback on {assignment.name} for {student.name}", standing, was_read)
    for cell in cells:
        name = grade_id(cell)
        part = Part(comment=comments.get(name, ""), mark=marks.get(name))
        part.is_code, part.is_answer = cell.cell_type == "code", utils.is_solution(cell)
        own = part.is_answer or not name
        hidden = cell.get("id", "").startswith(NOTES_CELL) or (part.is_code and not own)
        if was_read and not hidden:
            part.text = "".join(cell.source) if own else released.get(name, "")
            part.pictures = cell.get("attachments")
        sheet.parts.append(part)
    return sheet


def task(mark: Mark) -> str:
    """The name by which students know a marked cell."""
    return mark.cell.removesuffix("-test")


def out_of(mark: Mark) -> str:
    """A mark in words."""
    return "not marked yet" if mark.score is None else f"{mark.score:g} / {mark.points:g}"


def hint(mark: Mark) -> str:
    """The hint, if the task lost marks."""
    return mark.hint if mark.score is not None and mark.score < mark.points else ""


def penalty(standing: Standing) -> str:
    """A sentence on the late penalty, if there is one."""
    if not standing.penalty:
        return ""
    return f"That is after a penalty of {standing.penalty:.3g} for being {standing.lateness}."


def _headline(standing: Standing) -> tuple[str, str]:
    total = f"{round(standing.so_far or 0, 2):g} / {standing.points:g}"
    if standing.status == GRADED:
        return f"Score: {total}", ""
    if standing.so_far is None:
        return "No score yet.", " Your instructor has to look at this work."
    return f"So far: {total}.", " Your instructor has more to mark."


def _html_summary(sheet: Sheet) -> Iterator[str]:
    score, rest = _headline(sheet.standing)
    yield f"<h1>{escape(sheet.title)}</h1>\n<p><strong>{score}</strong>{rest}</p>"
    if sentence := penalty(sheet.standing):
        yield f"<p>{sentence}</p>"
    yield "<table><tr><th>Task</th><th>Marks</th></tr>"
    for mark in sheet.marks:
        link = f'<a href="#{escape(mark.cell)}">{escape(task(mark))}</a>'
        yield f"<tr><td>{link}</td><td>{out_of(mark)}</td></tr>"
    yield "</table>"
    if sheet.standing.notes:
        items = "".join(f"<li>{escape(note)}</li>" for note in sheet.standing.notes)
        yield f"<p>Notes from grading your file:</p><ul>{items}</ul>"
    if not sheet.was_read:
        yield f"<p>{_UNREAD}</p>"


def _html_part(part: Part) -> Iterator[str]:
    if part.text:
        code = f"<pre>{escape(part.text)}</pre>"
        shown = code if part.is_code else pages.markdown(part.text, part.pictures)
        label = "<p><strong>Your answer</strong></p>"
        yield f"<section>{label}{shown}</section>" if part.is_answer else shown
    if part.comment:
        label = "<p><strong>Comment</strong></p>"
        yield f'<section class="comment">{label}{pages.markdown(part.comment)}</section>'
    if mark := part.mark:
        style = ""
        if mark.score is not None:
            style = "full" if mark.score >= mark.points else "short"
        heading = f"<p><strong>{escape(task(mark))}: {out_of(mark)}</strong></p>"
        advice = pages.markdown(hint(mark))
        yield f'<section id="{escape(mark.cell)}" class="{style}">{heading}{advice}</section>'


def as_page(sheets: list[Sheet]) -> str:
    """One HTML file that needs nothing else."""
    body: list[str] = []
    for sheet in sheets:
        body += _html_summary(sheet)
        body += [html for part in sheet.parts for html in _html_part(part)]
    return pages.page(sheets[0].title, body)


def _literal(text: str) -> str:
    """Markdown that shows `text` as it is."""
    return re.sub(r"[^\w\s.,:/-]|_", lambda found: f"&#{ord(found[0])};", " ".join(text.split()))


def _quoted(heading: str, text: str) -> NotebookNode:
    """A remark of the grader's, set apart from the student's own cells."""
    text = re.sub(r"<(?=[A-Za-z/!?])", "< ", text)  # A space stops a tag.
    lines = [f"**{heading}**", "", *text.splitlines()]
    return v4.new_markdown_cell("\n".join(f"> {line}" for line in lines))


def _notebook_cells(sheet: Sheet) -> Iterator[NotebookNode]:
    score, rest = _headline(sheet.standing)
    lines = [f"# {_literal(sheet.title)}", "", f"**{score}**{rest} {penalty(sheet.standing)}", ""]
    lines += ["| Task | Marks |", "|---|---|"]
    lines += [f"| {_literal(task(mark))} | {out_of(mark)} |" for mark in sheet.marks]
    lines += ["", *(f"- {_literal(note)}" for note in sheet.standing.notes)]
    yield v4.new_markdown_cell("\n".join(lines if sheet.was_read else [*lines, "", _UNREAD]))
    for part in sheet.parts:
        if part.text and part.is_code:
            yield v4.new_code_cell(part.text)
        elif part.text:
            text = f"**Your answer**\n\n{part.text}" if part.is_answer else part.text
            yield v4.new_markdown_cell(text, attachments=from_dict(part.pictures or {}))
        if part.comment:
            yield _quoted("Comment", part.comment)
        if part.mark:
            yield _quoted(f"{_literal(task(part.mark))}: {out_of(part.mark)}", hint(part.mark))


def as_notebook(sheets: list[Sheet]) -> str:
    """The same as a notebook, for a system that will name the file as one."""
    cells = [cell for sheet in sheets for cell in _notebook_cells(sheet)]
    for number, cell in enumerate(cells):
        cell.id = f"feedback-{number}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": kernel}}
    return json.dumps(notebook | {"cells": cells}, indent=1) + "\n"
