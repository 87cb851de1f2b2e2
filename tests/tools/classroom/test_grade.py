"""Regrading, penalties, changing an assignment, and what the instructor is told."""

import json

import nbformat
import pytest

from course.tools.classroom.folder import Folder
from course.tools.classroom.grading import assignment, sandbox
from course.tools.classroom.hooks import DailyPenalty
from course.tools.classroom.results import report
from course.tools.classroom.results.standing import Standing
from course.tools.classroom.roster import Student
from course.tools.cli import main
from kit.content import COURSE
from tests.tools.classroom.sample import (
    ESSAY,
    FILE,
    NAME,
    answered,
    configure,
    edit_source,
    exported,
    kit_class,
    mark,
    state,
    submit,
)

pytestmark = pytest.mark.slow


def test_regrading_keeps_marks_and_asks_for_review_only_of_changed_answers(root, master, capsys):
    submit(root, "s1", answered(master, ratio="r0 = None", **ESSAY))
    submit(root, "s2", answered(master))
    kit_class(root, "grade", NAME)
    mark(root, "s1", "essay", 3, "Good.")
    kit_class(root, "grade", NAME)
    assert "Graded 0; 2 unchanged." in capsys.readouterr().out and state(root) == ("graded", "6")

    submit(root, "s1", answered(master, **ESSAY))
    assert state(root) == ("not graded", "")
    kit_class(root, "grade", NAME)
    assert "Graded 1; 1 unchanged." in capsys.readouterr().out and state(root) == ("graded", "8")

    submit(root, "s1", answered(master, essay="Something else."))
    kit_class(root, "grade", NAME)
    kit_class(root, "grade", NAME, "--force", "--student", "s1")
    assert state(root) == ("needs marking", "8")
    with Folder(root).gradebook() as book:
        assert book.find_comment("essay", "quiz-1", NAME, "s1").comment == "Good."


def test_death_between_gradebook_and_record_is_made_good(root, master, monkeypatch):
    submit(root, "s1", answered(master))

    def die(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(assignment, "write", die)
        assert kit_class(root, "grade", NAME) == 130
    assert state(root) == ("not graded", "")
    kit_class(root, "grade", NAME)
    assert state(root) == ("graded", "5")


def test_penalty_follows_manual_marks_extensions_and_the_due_date(root, master):
    kit_class(root, "due", NAME, "2026-10-05 15:00+03:00")
    kit_class(root, "due", NAME, "2026-10-09 12:00+00:00", "--student", "s2")
    assert state(root, "s2") == ("missing", "")
    for student in ("s1", "s2"):
        submit(root, student, answered(master, **ESSAY), "2026-10-07 12:00:01")
    kit_class(root, "grade", NAME)
    assert (state(root)[1], state(root, "s2")[1]) == ("3.5", "5")
    mark(root, "s1", "essay", 4)
    assert state(root) == ("graded", "6.3")
    kit_class(root, "due", NAME, "2026-10-01 12:00+00:00")
    assert (state(root)[1], state(root, "s2")[1]) == ("2.7", "5")
    configure(root, "c.DailyPenalty.percent = 50")
    assert state(root) == ("graded", "0")


def test_status_gives_names_and_no_lateness_of_zero_hours():
    late = Standing(Student("0017", "Student", "One"), "graded", 9, seconds_late=60, penalty=0.5)
    line = next(report.status([late], everyone=True))
    assert line.startswith("0017  Student One  graded") and line.endswith(", late (-0.5)")


def test_grace_period():
    penalty = DailyPenalty(percent=10, grace_minutes=15).late_submission_penalty
    assert [penalty("s1", 10, seconds) for seconds in (900, 901, 87300, 87301)] == [0, 1, 1, 2]


def test_corrected_test_regrades_everyone(root, master, capsys):
    submit(root, "s1", answered(master, ratio="def r0(beta, gamma): return 3"))
    kit_class(root, "grade", NAME)
    edit_source(root, "secret_rate = 0.8125", "secret_rate = 0.75")
    kit_class(root, "grade", NAME)
    assert "newer than its release" in capsys.readouterr().out and state(root) == ("graded", "3")
    kit_class(root, "release", NAME)
    assert kit_class(root, "grade", NAME) == 2
    assert "reference solution fails ratio-test" in capsys.readouterr().err
    edit_source(root, "3.25", "3")
    kit_class(root, "release", NAME)
    kit_class(root, "grade", NAME)
    assert state(root) == ("graded", "5")


def test_raising_a_limit_regrades_only_those_who_need_attention(root, master, capsys):
    submit(root, "s1", answered(master, ratio="def r0(b, g): return (bytes(2**29), b / g)[1]"))
    submit(root, "s2", answered(master))
    configure(root, "c.Classroom.memory_mb = 400")
    kit_class(root, "grade", NAME)
    assert state(root) == ("needs attention", "3")
    configure(root, "c.Classroom.memory_mb = 2000")
    kit_class(root, "grade", NAME)
    assert "Graded 1; 1 unchanged." in capsys.readouterr().out and state(root) == ("graded", "5")


def test_assignment_of_two_notebooks(root, master):
    nbformat.write(nbformat.read(root / "source" / NAME / FILE, 4), root / "source/quiz/two.ipynb")
    kit_class(root, "release", NAME)
    for student, name in (("s1", FILE), ("s1", "two.ipynb"), ("s2", FILE)):
        submit(root, student, answered(master), name=name)
    kit_class(root, "grade", NAME)
    assert (state(root), state(root, "s2")) == (("graded", "10"), ("needs attention", "5"))


def test_without_bubblewrap_grading_says_so_or_refuses(root, master, monkeypatch, capsys):
    monkeypatch.setattr(sandbox.shutil, "which", lambda name: None)
    submit(root, "s1", answered(master))
    assert kit_class(root, "grade", NAME) == 0
    printed = capsys.readouterr().out
    assert "NOT ISOLATED: bubblewrap" in printed and "1 were graded WITHOUT ISOLATION" in printed
    assert state(root) == ("graded", "5")
    configure(root, "c.Classroom.isolation = 'required'")
    assert kit_class(root, "grade", NAME, "--force") == 2
    assert "Nothing was run" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [
        ("A quiz", "A test", 0, "sound: reference full marks, blank 0"),
        ("beta / gamma", "beta * gamma", 1, "the reference fails in ratio-test, line 1"),
        ("assert ", "lambda: ", 1, "double-test: a blank answer earns marks"),
        ("### END HIDDEN TESTS", "", 2, "No end hidden tests statement"),
    ],
)
def test_verify(root, capsys, old, new, code, words):
    edit_source(root, old, new)
    before = (root / "gradebook.db").read_bytes()
    assert kit_class(root, "verify", NAME) == code
    assert words in "".join(capsys.readouterr()) and (root / "gradebook.db").read_bytes() == before


@pytest.mark.parametrize(
    ("setting", "arguments", "words"),
    [
        ("", ["grade", "nope"], "no assignment 'nope'. Choose from: quiz"),
        ("", ["grade", NAME], "Nothing has been collected"),
        ("", ["grade", NAME, "--workers", 0], "--workers must be"),
        ("", ["feedback", NAME], "Nothing is graded"),
        ("", ["release", NAME, "--due", "05/10/2026"], "is not like 2026-10-05"),
        ("", ["due", NAME, "2026-10-05", "--student", "s1"], "no due date to extend"),
        ("", ["export", "--output", "gradebook.db"], "must end in .csv"),
        ("c.Classroom.memory = 1", ["status", NAME], "memory is not one of"),
        ("c.Classroom.memory_mb = -1", ["status", NAME], "memory_mb must be a positive"),
        ("c.Classroom.format = 2", ["status", NAME], "Upgrade kit"),
        ("c.DailyPenalty.percent = 150", ["status", NAME], "late policy"),
        ("c.Classroom.", ["status", NAME], "has a mistake"),
    ],
)
def test_mistakes_are_named(root, capsys, setting, arguments, words):
    configure(root, setting)
    assert kit_class(root, *arguments) == 2
    assert words in capsys.readouterr().err


def test_second_command_is_kept_out(root, capsys):
    with Folder(root).lock():
        assert kit_class(root, "grade", NAME) == 2
    assert "Another `kit class` command" in capsys.readouterr().err


def test_ten_minute_path_with_a_notebook_from_kit_lab(tmp_path, capsys):
    from course.tools.study.edition import student_edition

    root = tmp_path / "demo"
    assert main(["class", "demo", str(root)]) == 0
    assert main(["class", "demo", str(root)]) == 2
    assert kit_class(root, "release", "01-sir", "--due", "2026-10-05") == 0
    inputs = (root / "download.zip", "--times", root / "worksheet.csv")
    assert kit_class(root, "collect", "01-sir", *inputs) == 0

    source = nbformat.read(COURSE / "assignments" / "01-sir" / "assignment-01.ipynb", 4)
    edition, solutions = student_edition(source), {cell.id: cell.source for cell in source.cells}
    for cell in edition.cells:
        if cell.cell_type == "code" and cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = solutions[cell.id]
    (tmp_path / "demo12.ipynb").write_text(json.dumps(edition))
    assert kit_class(root, "collect", "01-sir", tmp_path / "demo12.ipynb") == 0
    assert kit_class(root, "grade", "01-sir") == 0

    tests = [cell.metadata.nbgrader for cell in source.cells if cell.id.endswith("-test")]
    full, rows = sum(test.points for test in tests), exported(root)
    marks = {int(student[4:]): float(row["marks_so_far"] or "nan") for student, row in rows.items()}
    assert [marks[n] for n in (1, 2, 7, 8, 9, 12)] == [full] * 6
    assert all(0 < marks[n] < full for n in (3, 4, 5))
    assert (marks[6], marks[11]) == (0, pytest.approx(0.9 * full))
    assert rows["demo10"]["status"] == "needs attention"
    assert rows["demo12"]["notes"] == "graded demo12.ipynb as assignment-01.ipynb"
