"""Reading an assignment's source, and the answers kept for it under answers/."""

import functools
import re
from pathlib import Path

import nbformat
import pytest

from kit.content import COURSE

ASSIGNMENTS = {path.parent.name: path for path in sorted(COURSE.glob("assignments/*/*.ipynb"))}
ANSWERS = Path(__file__).parent / "answers"
WRONG = ("wrong_1", "wrong_2")


@functools.cache
def cells(name):
    """The cells of an assignment by id."""
    return {cell.id: cell for cell in nbformat.read(ASSIGNMENTS[name], 4).cells}


def answer_cells(name, cell_type):
    return [
        cell_id
        for cell_id, cell in cells(name).items()
        if cell.cell_type == cell_type and cell.metadata.get("nbgrader", {}).get("solution")
    ]


def sections(path):
    """The code of each `# %% task` section of a file, by task."""
    parts = re.split(r"^# %% (\S+)\n", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def kept_answers(name, kind):
    return sections(ANSWERS / name / f"{kind}.py")


def all_kept(name, task, prefix):
    """A task's answers in the kept files whose names begin with `prefix`, by file."""
    kinds = sorted(path.stem for path in (ANSWERS / name).glob(f"{prefix}*.py"))
    files = {kind: kept_answers(name, kind) for kind in kinds}
    return {kind: answers[task] for kind, answers in files.items() if task in answers}


def attempt(name, task, answer, hidden=True):
    """Run the set-up cell, an answer and its task's tests. Raises what they raise."""
    source = cells(name)
    tests = source[f"{task}-test"].source
    if not hidden:
        tests = re.sub(r"(?s)### BEGIN HIDDEN TESTS.*?### END HIDDEN TESTS", "", tests)
    namespace = {}
    for code in (source["setup"].source, answer, tests):
        exec(code, namespace)


each_task = pytest.mark.parametrize(
    ("name", "task"), [(name, task) for name in ASSIGNMENTS for task in answer_cells(name, "code")]
)
