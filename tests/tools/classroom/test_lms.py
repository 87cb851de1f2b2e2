"""Moodle and Canvas. The layouts and rules here are those of the two systems' source code."""

import csv
import io
import json
import os
import time
import zipfile

import nbformat
import pytest

from course.tools.classroom import roster
from course.tools.classroom.folder import Folder
from course.tools.classroom.roster import Student
from tests.tools.classroom.sample import (
    ESSAY,
    FILE,
    NAME,
    SECRETS,
    answered,
    edit_source,
    exported,
    kit_class,
    mark,
    state,
    write_zip,
)

pytestmark = pytest.mark.slow

HEADER = [
    *("Identifier", "Full name", "Email address", "Status", "Grade", "Maximum Grade"),
    *("Grade can be changed", "Last modified (submission)", "Last modified (grade)"),
    "Feedback comments",
]
SUBMITTED = "Submitted for grading"
LATE = f"{SUBMITTED} - 1 day 2 hours late"
EXTENDED = f"{SUBMITTED} - Extension granted until: Friday, 9 October 2026, 11:59 PM"
ON_TIME, TWO_DAYS = "Monday, 5 October 2026, 9:00 AM", "Tuesday, 6 October 2026, 2:00 PM"


@pytest.fixture(autouse=True)
def due(root, in_process, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "UTC")
        getattr(time, "tzset", lambda: None)()
        kit_class(root, "due", NAME, "2026-10-05 12:00")
        yield
    getattr(time, "tzset", lambda: None)()


def row(n, status=SUBMITTED, when=ON_TIME, **cells):
    values = [f"Participant 1{n}", f"Student No {n}", f"s{n}@example.org", status, "", "9.00"]
    line = dict(zip(HEADER, [*values, "Yes", when, "-", ""], strict=True))
    return line | {heading.replace("_", " "): text for heading, text in cells.items()}


def sheet(root, *rows):
    with (path := root / "sheet.csv").open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def take(root, files, *options):
    assert kit_class(root, "collect", NAME, write_zip(root / "d.zip", files), *options) == 0
    kit_class(root, "grade", NAME)


def moodle(work, *numbers):
    return {f"Student No {n}_1{n}_assignsubmission_file/{FILE}": work for n in numbers}


def enrol(root, *students):
    with Folder(root).gradebook() as book:
        roster.enrol(Folder(root), book, list(students))


def table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_extensions_follow_the_worksheet_and_drafts_are_mentioned(root, master):
    files = moodle(answered(master), 1, 2, 3)
    kit_class(root, "due", NAME, "2026-10-20", "--student", "s3")
    rows = [row(1, EXTENDED, TWO_DAYS), row(2, "Draft (not submitted)"), row(3, LATE, TWO_DAYS)]
    take(root, files, "--times", sheet(root, *rows))
    assert [state(root, s) for s in ("s1", "s2", "s3")] == [("graded", "5")] * 3
    assert "draft" in exported(root)["s2"]["notes"]
    for date in ("2026-11-01", "2026-10-05 12:00"):  # Past the extensions, and back.
        kit_class(root, "due", NAME, date)
    assert state(root) == ("graded", "5")
    take(root, files, "--times", sheet(root, row(1, LATE, TWO_DAYS), row(2), rows[2]))
    assert (state(root), state(root, "s3")) == (("graded", "4"), ("graded", "5"))
    assert exported(root)["s2"]["notes"] == ""


def test_an_extension_or_a_late_mark_waits_for_a_due_date(root, master):
    with Folder(root).gradebook() as book:
        book.update_or_create_assignment(NAME, duedate=None)
    take(root, moodle(answered(master), 1), "--times", sheet(root, row(1, EXTENDED, TWO_DAYS)))
    take(root, {f"no2student_LATE_502_9001_{FILE}": answered(master)})
    kit_class(root, "due", NAME, "2026-10-05 12:00")
    assert (state(root), state(root, "s2")) == (("graded", "5"), ("graded", "4.5"))


def test_a_due_date_of_ones_own_is_an_extension(root, master):
    dates = {1: "Friday, 9 October 2026, 1:00 PM", 2: ON_TIME, 3: ON_TIME}
    rows = [row(n, LATE, TWO_DAYS, Due_date=date) for n, date in dates.items()]
    take(root, moodle(answered(master), 1, 2), "--times", sheet(root, *rows))
    assert (state(root), state(root, "s2")) == (("graded", "5"), ("graded", "4"))


def test_a_match_keeps_the_worksheets_time_and_extension_in_later_downloads(root, master):
    def download(work):
        return {f"Other {n}_1{n}_assignsubmission_file/{FILE}": work for n in (7, 8)}

    rows = [row(7, LATE, TWO_DAYS), row(8, EXTENDED, TWO_DAYS)]
    matches = ("--match", "Other 7_17=s1", "--match", "Other 8_18=s2")
    take(root, download(answered(master)), "--times", sheet(root, *rows), *matches)
    assert (state(root), state(root, "s2")) == (("graded", "4"), ("graded", "5"))
    rows[0] = row(7, LATE, "Thursday, 8 October 2026, 11:00 AM")
    take(root, download(answered(master, essay="")), "--times", sheet(root, *rows))
    assert (state(root), state(root, "s2")) == (("graded", "3.5"), ("graded", "5"))


def test_a_namesakes_time_is_not_borrowed_and_unclear_work_is_not_missing(root, master):
    enrol(root, Student("twin", "Student", "No 1"))
    files = {f"Student No 1_1{n}_assignsubmission_file/{FILE}": answered(master) for n in (1, 7)}
    take(root, files)
    assert [state(root, s)[0] for s in ("s1", "twin")] == ["needs attention"] * 2
    twin = row(7, LATE, TWO_DAYS, Full_name="Student No 1", Email_address="")
    take(root, files, "--times", sheet(root, row(1), twin), "--match", "Student No 1_17=twin")
    assert (state(root), state(root, "twin")) == (("graded", "5"), ("graded", "4"))


def test_submitted_by_the_worksheet_but_not_in_the_download(root, master):
    rows = [row(1), row(2), row(3, "No submission", "-")]
    take(root, moodle(answered(master), 1), "--times", sheet(root, *rows))
    assert [r["status"] for r in exported(root).values()] == [
        "graded",
        "needs attention",
        "missing",
    ]
    take(root, moodle(answered(master), 2))
    assert state(root, "s2") == ("graded", "5")


def test_a_time_without_its_date_is_refused(root, capsys):
    path = sheet(root, row(1, when="2:00 PM"))
    assert kit_class(root, "collect", NAME, root / "x", "--times", path) == 2
    assert "write '2:00 PM' like" in capsys.readouterr().err


def test_canvas_late_mark_is_followed_both_ways_and_a_match_outlives_it(root, master, capsys):
    work = answered(master)
    take(root, {f"other_LATE_501_9001_{FILE}": work}, "--match", "other_LATE_501=s1")
    assert state(root) == ("graded", "4.5")
    take(root, {f"other_501_9001_{FILE}": work})
    assert "Canvas has dropped its late mark" in capsys.readouterr().out
    assert state(root) == ("graded", "5")
    take(root, {f"other_LATE_501_9001_{FILE}": work})
    assert state(root) == ("graded", "4.5")
    kit_class(root, "due", NAME, "2026-10-05 13:00")
    assert "Canvas marks it late, but" in exported(root)["s1"]["notes"]


def test_canvas_versions_go_by_their_attachment_numbers(root, master):
    right, wrong = answered(master), answered(master, ratio="r0 = 1")
    for attachment, work, marks in (
        (5, right, "5"),
        (3, wrong, "5"),
        (7, wrong, "3"),
        (9, right, "5"),
    ):
        take(root, {f"no1student_501_{attachment}_{FILE}": work})
        assert state(root) == ("graded", marks)


def test_canvas_gets_back_what_opens_under_the_attachments_name(root, master, capsys):
    work = answered(master, ratio="def r0(beta, gamma): return 3", **ESSAY)
    files = {"no1student_501_1_a.docx": "words", "no1student_501_2_my_work.ipynb": work}
    files["no2student_502_3_w.zip"] = write_zip(io.BytesIO(), {FILE: work}).getvalue()
    take(root, files | {"no3student_503_4_w.pdf": "%PDF"})
    mark(root, "s1", "essay", 3, "Say what $S$ is. <script>")
    kit_class(root, "feedback", NAME)
    assert "a notebook or a zip: s3." in capsys.readouterr().out
    with zipfile.ZipFile(root / "handouts" / "quiz-feedback.zip") as bundle:
        assert bundle.namelist() == ["no1student_501_2_my_work.ipynb", "no2student_502_3_w.zip"]
        text, inner = map(bundle.read, bundle.namelist())
    nbformat.validate(notebook := json.loads(text))
    shown = "\n".join(cell["source"] for cell in notebook["cells"])
    assert all(words in shown for words in ("Score: 6 / 9", "Say what $S$", "use both arguments"))
    assert not [secret for secret in (*SECRETS, "<script", "checks.close") if secret in shown]
    assert b"So far: 3 / 9" in zipfile.ZipFile(io.BytesIO(inner)).read("feedback.html")


def test_moodle_import_has_no_row_that_it_would_abort_at(root, capsys):
    enrol(root, Student("a", "No", "Address", login="a"), Student("b", email="S3@example.org"))
    kit_class(root, "export", "--format", "moodle")
    said = capsys.readouterr().out
    addresses = [line["Email address"] for line in table(root / "grades-moodle.csv")]
    assert addresses == ["s1@example.org", "s2@example.org"]
    assert "map from Email address" in said and "a  No Address" in said and "s3  Student" in said
    kit_class(root, "export", "--format", "moodle", "--map-from", "username")
    assert len(table(root / "grades-moodle.csv")) == 5


def test_worksheet_gets_final_marks_and_comments_and_is_otherwise_unchanged(root, master, capsys):
    rows = [row(1, LATE, TWO_DAYS, Feedback_comments="- Mine."), row(2, Grade="50.00"), row(3)]
    rows = [line | {"Maximum Grade": "100.00"} for line in (*rows, row(9))]
    path = sheet(root, *rows)
    take(
        root, moodle(answered(master, **ESSAY), 1, 2) | moodle(answered(master), 3), "--times", path
    )
    mark(root, "s1", "essay", 4, 'Good, "x" <b>\nПравильно')
    assert kit_class(root, "export", NAME, "--worksheet", path) == 0
    said, output = capsys.readouterr().out, root / "handouts" / "quiz-worksheet.csv"
    filled = table(output)
    assert [line["Grade"] for line in filled] == ["80.00", "50.00", "55.56", ""]
    assert "s2: needs marking; Moodle keeps its 50.00" in said and "scaled to Moodle's 100" in said
    comment = filled[0]["Feedback comments"]
    assert comment.startswith("- Mine.<br>Marks by task:<br>ratio: 2 / 2.")
    assert comment.endswith("On essay: Good, &quot;x&quot; &lt;b&gt;<br>Правильно")
    ours = {"Grade": "", "Feedback comments": ""}
    assert [line | ours for line in filled] == [line | ours for line in rows]
    assert table(path.with_name("sheet.csv"))[0]["Grade"] == ""
    kit_class(root, "export", NAME, "--worksheet", sheet(root, *filled))
    assert table(output) == filled


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (row(1, LATE, "Friday, 9 October 2026, 1:00 PM"), "handed in again"),
        (row(1, EXTENDED, TWO_DAYS), "shows an extension"),
        (row(1, LATE, TWO_DAYS, Identifier="Participant 99"), "right assignment's worksheet"),
        (row(1, LATE, TWO_DAYS, Grade_can_be_changed="No"), "locked"),
    ],
)
def test_worksheet_rows_that_would_be_wrong_are_left(root, master, capsys, line, words):
    take(root, moodle(answered(master), 1), "--times", sheet(root, row(1, LATE, TWO_DAYS)))
    kit_class(root, "export", NAME, "--worksheet", sheet(root, line))
    assert words in capsys.readouterr().out
    assert table(root / "handouts" / "quiz-worksheet.csv")[0]["Grade"] == ""


def test_a_student_who_changes_their_name_is_known_by_their_number(root, master):
    take(root, moodle(answered(master, ratio="r0 = 1"), 1))
    take(root, {f"New Name_11_assignsubmission_file/{FILE}": answered(master)})
    assert state(root) == ("graded", "5")


def test_a_disagreement_with_moodle_on_lateness_is_pointed_out(root, master, capsys):
    rows = [row(1, LATE, ON_TIME), row(2, SUBMITTED, TWO_DAYS), row(3)]
    take(root, moodle(answered(master), 1, 2, 3), "--times", sheet(root, *rows))
    notes = [line for line in capsys.readouterr().out.splitlines() if "time zone" in line]
    assert [line.split(": ")[1:3] for line in notes] == [
        ["s1", "late in Moodle but not here"],
        ["s2", "late here but not in Moodle"],
    ]


def test_a_later_hand_in_that_the_download_lacks_holds_the_score(root, master, capsys):
    take(root, moodle(answered(master), 1, 2), "--times", sheet(root, row(1), row(2)))
    later = sheet(root, row(1, LATE, TWO_DAYS), row(2, LATE, TWO_DAYS))
    take(root, moodle(answered(master), 2), "--times", later)
    assert state(root) == ("needs attention", "5")
    assert "s2: its time has changed but not the work" in capsys.readouterr().out
    kit_class(root, "resolve", NAME, "s1")
    take(root, moodle(answered(master), 2), "--times", later)
    assert state(root) == ("graded", "5")
    again = sheet(root, row(1, LATE, "Friday, 9 October 2026, 2:00 PM"))
    take(root, moodle(answered(master), 2), "--times", again)
    assert state(root)[0] == "needs attention"


def test_an_extension_brings_back_a_version_that_was_left_out_as_late(root, master):
    take(root, moodle(answered(master, ratio="r0 = 0"), 1), "--times", sheet(root, row(1)))
    options = ("--times", sheet(root, row(1, LATE, TWO_DAYS)), "--keep-on-time")
    take(root, moodle(answered(master), 1), *options)
    assert state(root) == ("graded", "3")
    kit_class(root, "due", NAME, "2026-10-09", "--student", "s1")
    assert state(root) == ("needs attention", "3")
    take(root, moodle(answered(master), 1), *options)
    assert state(root) == ("graded", "5")


def test_canvas_late_mark_stays_one_day_when_a_mistyped_date_is_corrected(root, master):
    kit_class(root, "due", NAME, "2026-11-05 12:00")
    take(root, {f"s1_LATE_11_70_{FILE}": answered(master)})
    kit_class(root, "due", NAME, "2026-10-05 12:00")
    assert state(root) == ("graded", "4.5")


def test_resolving_one_namesake_leaves_the_other_waiting(root, master):
    enrol(root, Student("t1", "Student", "No 1"))
    kit_class(root, "collect", NAME, write_zip(root / "d.zip", moodle(answered(master), 1)))
    kit_class(root, "resolve", NAME, "s1")
    assert (state(root)[0], state(root, "t1")[0]) == ("missing", "needs attention")


def test_a_worksheet_is_not_filled_from_what_it_shows_to_be_out_of_date(root, master, capsys):
    download = write_zip(root / "d.zip", moodle(answered(master), 1, 2) | {"who.ipynb": "?"})
    os.utime(download, (1_790_000_000,) * 2)  # Downloaded in September 2026.
    kit_class(root, "collect", NAME, download, "--times", sheet(root, row(2, EXTENDED, TWO_DAYS)))
    kit_class(root, "grade", NAME)
    edit_source(root, '"points": 3', '"points": 6')
    capsys.readouterr()
    kit_class(root, "export", NAME, "--worksheet", sheet(root, row(1), row(2, LATE, TWO_DAYS)))
    said = capsys.readouterr().out
    assert "s1: handed in again" in said and "s2: the worksheet shows a shorter extension" in said
    assert "not collected: who" in said and "source/ has other tests or points" in said
