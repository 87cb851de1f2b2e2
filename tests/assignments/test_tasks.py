"""Each task by itself: it needs no other answer, and a wrong answer is given a hint."""

import re

import pytest

from kit.checks import CheckFailed
from kit.content import DOCS
from tests.assignments.sources import (
    ASSIGNMENTS,
    all_kept,
    answer_cells,
    attempt,
    cells,
    each_task,
)

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def no_downloads(monkeypatch, tmp_path):
    monkeypatch.setenv("KIT_DATA_DIR", str(tmp_path))


@each_task
def test_right_answers_pass_with_no_other_task_answered(name, task):
    others = all_kept(name, task, "alternative")
    assert others
    for answer in (cells(name)[task].source, *others.values()):
        attempt(name, task, answer)


@pytest.mark.filterwarnings("ignore")
@each_task
def test_a_visible_test_stops_each_wrong_answer_with_a_hint(name, task):
    wrong, passed = all_kept(name, task, "wrong"), []
    assert len(wrong) >= 2
    for kind, answer in wrong.items():
        try:
            attempt(name, task, answer, hidden=False)
            passed.append(kind)
        except CheckFailed as failure:
            print(f"{name} {task} {kind}: {failure}")  # read the hints with pytest -s
    assert passed == []


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_assignment_has_its_parts(name):
    source, coded, written = cells(name), answer_cells(name, "code"), answer_cells(name, "markdown")
    assert written and 4 <= len(coded) + len(written) <= 6
    for task in coded:
        visible, marker, _ = source[f"{task}-test"].source.partition("### BEGIN HIDDEN TESTS")
        assert marker and "checks." in visible
    for task in written:
        assert "| Points |" in source[f"{task}-prompt"].source, "the rubric is missing"
        assert "BEGIN SOLUTION" in source[task].source, "the model answer is missing"


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_the_teaching_notes_have_the_same_rubric(name):
    guide = (DOCS / "teaching" / f"{name}.md").read_text(encoding="utf-8")
    for task in answer_cells(name, "markdown"):
        assert (
            re.search(r"\| Points \|.*(\n\|.*)+", cells(name)[f"{task}-prompt"].source)[0] in guide
        )
