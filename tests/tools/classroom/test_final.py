"""A score is final only if all that was handed in is accounted for, and its grounds still hold."""

import io
import json

import pytest

from course.tools.classroom.folder import Folder
from course.tools.classroom.intake import downloads
from tests.tools.classroom.sample import (
    ESSAY,
    FILE,
    NAME,
    added,
    answered,
    changed,
    configure,
    edit_source,
    exported,
    kit_class,
    mark,
    rewrite,
    source_notebook,
    state,
    submit,
    write_zip,
)

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("in_process")]
MARKING, ATTENTION = "needs marking", "needs attention"
WRONG = "def r0(beta, gamma): return 3"


def hand_in(root, notebook, files=(), student="s1"):
    folder = submit(root, student, notebook)
    for name, data in dict(files).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    assert kit_class(root, "grade", NAME) == 0
    return folder


def zipped(files):
    return write_zip(io.BytesIO(), files).getvalue()


def notes(root, student="s1"):
    return exported(root)[student]["notes"]


@pytest.mark.parametrize(
    "name",
    ["essay.docx", "Відповідь (1).pdf", "photo.JPG", "feedback/a.txt", "essay", "x.csv", "b.ipynb"],
)
def test_an_unread_file_holds_the_written_answer_until_it_is_marked(root, master, name):
    hand_in(root, answered(master, ratio=f"# see {name}\nr0 = np.divide"), {name: "my essay"})
    assert state(root) == (MARKING, "5") and f"read {name} before marking" in notes(root)
    kit_class(root, "grade", NAME, "--force")
    assert state(root) == (MARKING, "5")
    mark(root, "s1", "essay", 3)
    kit_class(root, "grade", NAME, "--force")
    assert state(root) == ("graded", "8")


def test_files_that_add_nothing_hold_nothing(root, master):
    work = answered(master, ratio="def r0(b, g): return b / g\ndef later(): open('own.csv')")
    files = {"own.csv": "1", "Thumbs.db": "x", "empty.txt": "\n", "copy.ipynb": json.dumps(work)}
    files |= {"handout.ipynb": json.dumps(answered(master, {})), "a.zip": zipped({FILE: work})}
    files["feedback/quiz-1.html"] = "<p>Score: 3</p>"
    files["onlinetext.html"] = "<!DOCTYPE html><html><body><p></p></body></html>"
    hand_in(root, work, files)
    assert (state(root), notes(root)) == (("graded", "5"), "")


def test_blank_handout_beside_a_zip_of_the_work(root, master):
    work = answered(master, **ESSAY)
    folder = hand_in(root, answered(master, {}), {"work.zip": zipped({FILE: work})})
    assert state(root) == (MARKING, "") and "work.zip" in notes(root)
    mark(root, "s1", "essay", 4)
    assert state(root)[0] == MARKING  # The tests' zeros are still in doubt.
    (folder / FILE).write_text(json.dumps(work))
    kit_class(root, "grade", NAME)
    kit_class(root, "resolve", NAME, "s1")
    assert (state(root), notes(root)) == (("graded", "9"), "")


def test_formgrader_links_to_unread_files_and_serves_no_script(root, master):
    hand_in(root, answered(master), {"my essay.docx": "words", "x](y).html": "<script>"})
    graded = root / "autograded" / "s1" / NAME
    cells = json.loads((graded / FILE).read_text())["cells"]
    assert "(unread/quiz-1/1-my-essay.docx)" in cells[0]["source"]
    assert "TO REVIEW" in cells[-2]["source"]
    copies = {path.name: path.read_text() for path in graded.glob("unread/*/*")}
    assert copies == {"1-my-essay.docx": "words", "2-x-y-.html.txt": "<script>"}
    kit_class(root, "feedback", NAME)
    assert "TO REVIEW" not in (root / "feedback" / "s1" / NAME / "quiz-1.html").read_text()


def test_resolve_lasts_until_the_unread_file_changes_or_goes(root, master):
    folder = hand_in(root, answered(master), {"essay.pdf": "one"})
    kit_class(root, "resolve", NAME, "s1")
    kit_class(root, "grade", NAME, "--force")
    assert state(root) == ("graded", "5")
    hand_in(root, answered(master), {"essay.pdf": "two"})
    assert state(root)[0] == MARKING
    mark(root, "s1", "essay", 4)
    (folder / "essay.pdf").unlink()
    kit_class(root, "grade", NAME)
    assert state(root) == (MARKING, "9")


def test_no_credit_goes_back_when_a_helper_is_mended(root, master):
    configure(root, "c.Classroom.cell_seconds = 0.5")

    def version(body):
        work = answered(master, double="def cases(s, n): return s * power(n)", **ESSAY)
        return added(work, "setup", f"def power(n):\n    {body}")

    hand_in(root, version("while True: pass"))
    mark(root, "s1", "double-test", 0)
    mark(root, "s1", "essay", 4)
    assert state(root) == ("graded", "6")
    configure(root, "c.Classroom.cell_seconds = 60")
    hand_in(root, version("return 2**n"))
    assert state(root) == (MARKING, "6")
    assert (
        notes(root) == "double-test: the automatic mark has gone from none to 3 since it was marked"
    )


def test_a_manual_mark_goes_back_when_a_corrected_test_changes_its_result(root, master):
    for student, ratio in (("s1", WRONG), ("s2", "r0 = None")):
        hand_in(root, answered(master, ratio=ratio), student=student)
        mark(root, student, "ratio-test", 1)
    edit_source(root, "r0(secret_rate, 0.25), 3.25", "r0(0.75, 0.25), 3")
    kit_class(root, "release", NAME)
    kit_class(root, "grade", NAME)
    assert (state(root), state(root, "s2")) == ((MARKING, "4"), ("graded", "4"))


def picture(data):
    return {"source": "![](attachment:a.png)", "attachments": {"a.png": {"image/png": data}}}


@pytest.mark.parametrize(
    "version",
    [
        lambda master, text: changed(answered(master), "essay", **picture(text)),
        lambda master, text: added(answered(master), "title", text, "markdown"),
        lambda master, text: added(answered(master, **ESSAY), "essay", text, "markdown"),
        lambda master, text: f"%PDF {text}",
    ],
    ids=["picture", "answer elsewhere", "answer goes on", "unreadable file"],
)
def test_a_written_mark_goes_back_when_any_part_of_the_answer_changes(root, master, version):
    hand_in(root, version(master, "AAAA"))
    for task, score in (("ratio-test", 2), ("double-test", 3), ("essay", 4)):
        mark(root, "s1", task, score)
    assert state(root) == ("graded", "9")
    hand_in(root, version(master, "BBBB"))
    assert state(root)[0] in (MARKING, ATTENTION) and exported(root)["s1"]["score"] == ""


@pytest.mark.parametrize(("points", "so_far"), [(1, "6"), (3, "8"), (10, "8")])
def test_changed_points_send_a_manual_mark_back(root, master, points, so_far):
    hand_in(root, answered(master, **ESSAY))
    mark(root, "s1", "essay", 3)
    rewrite(root, source_notebook(), essay=points)
    kit_class(root, "grade", NAME)
    assert state(root) == (MARKING, so_far)
    assert exported(root, "--partial")["s1"]["score"] == so_far
    kit_class(root, "resolve", NAME, "s1")
    assert state(root) == (MARKING if points < 3 else "graded", so_far)


def test_only_extra_credit_passes_the_maximum(root, master):
    hand_in(root, answered(master, **ESSAY))
    mark(root, "s1", "essay", 40)
    assert state(root) == (MARKING, "9") and "has the mark 40, but is out of 4" in notes(root)
    mark(root, "s1", "essay", 4)
    with Folder(root).gradebook() as book:
        book.find_grade("essay", "quiz-1", NAME, "s1").extra_credit = 1.5
        book.db.commit()
    assert state(root) == ("graded", "10.5")


def test_a_gradebook_from_an_older_backup_is_noticed(root, master):
    hand_in(root, answered(master, ratio=WRONG))
    backup = (root / "gradebook.db").read_bytes()
    hand_in(root, answered(master))
    (root / "gradebook.db").write_bytes(backup)
    assert state(root) == ("not graded", "")
    kit_class(root, "grade", NAME)
    assert state(root) == ("graded", "5")


@pytest.mark.parametrize(
    "damage", [lambda d: d[: len(d) // 2], lambda d: d[:60] + bytes(40) + d[100:], lambda d: b""]
)
def test_a_damaged_zip_needs_attention_even_after_good_work(root, master, tmp_path, damage):
    hand_in(root, answered(master))
    bad = damage(zipped({FILE: answered(master, **ESSAY)}))
    files = {f"Student No {n}_{n}_assignsubmission_file/work.zip": bad for n in (1, 2)}
    kit_class(root, "collect", NAME, write_zip(tmp_path / "d.zip", files))
    kit_class(root, "grade", NAME)
    for student in ("s1", "s2"):
        assert state(root, student) == (ATTENTION, "")
        assert "work.zip cannot be opened: it is cut short" in notes(root, student)


def test_two_zips_with_the_same_file_name_lose_neither(root, master, tmp_path):
    versions = {"a": answered(master), "b": answered(master, **ESSAY)}
    files = {f"s1/{name}.zip": zipped({FILE: work}) for name, work in versions.items()}
    kit_class(root, "collect", NAME, write_zip(tmp_path / "d.zip", files))
    kit_class(root, "grade", NAME)
    assert state(root)[0] == ATTENTION and "several notebooks" in notes(root)


def test_a_refused_resubmission_holds_the_old_score(root, master, tmp_path, monkeypatch):
    hand_in(root, answered(master))
    monkeypatch.setattr(downloads, "MAX_BYTES", 50_000)
    big = write_zip(tmp_path / "d.zip", {f"s1/{FILE}": "0" * 60_000})
    kit_class(root, "collect", NAME, big)
    assert state(root) == (ATTENTION, "5") and "not collected" in notes(root)
    kit_class(root, "resolve", NAME, "s1")
    kit_class(root, "collect", NAME, big)
    assert state(root) == ("graded", "5")


def test_a_link_that_was_left_out_holds_the_score(root, master, tmp_path):
    (inbox := tmp_path / "inbox" / "s1").mkdir(parents=True)
    (inbox / FILE).write_text(json.dumps(answered(master)))
    (inbox / "essay.docx").symlink_to(tmp_path / "elsewhere.docx")
    kit_class(root, "collect", NAME, inbox.parent)
    kit_class(root, "grade", NAME)
    assert state(root) == (ATTENTION, "5") and "essay.docx is a link" in notes(root)


def test_work_that_waits_in_the_exchange_holds_the_score(root, master, tmp_path):
    configure(root, f"c.Exchange.root = {str(tmp_path / 'exchange')!r}")
    for day, ratio, marks in (
        (1, WRONG, "3"),
        (2, "r0 = np.divide", "5"),
        (3, "r0 = np.divide", "5"),
    ):
        name = f"s1+{NAME}+2026-10-0{day} 09:00:00.000000 UTC+AbCdEfGh-_12"
        (sent := tmp_path / "exchange" / "epidemics" / "inbound" / name).mkdir(parents=True)
        (sent / FILE).write_text(json.dumps(answered(master, ratio=ratio)))
        assert state(root)[0] == "not graded" and "kit class collect" in notes(root)
        kit_class(root, "collect", NAME)
        kit_class(root, "grade", NAME)
        assert state(root) == ("graded", marks)


def test_an_early_record_is_held_for_its_unread_files_without_regrading(root, master):
    for student in ("s1", "s2"):
        hand_in(root, answered(master), {"essay.docx": "words"}, student)
    for path in root.glob(".kit/graded/*/*/*.json"):
        record = json.loads(path.read_text()) | {"notes": []}
        later = ("files", "contexts", "points", "unread", "held", "review")
        path.write_text(json.dumps({k: v for k, v in record.items() if k not in later}))
    mark(root, "s1", "essay", None)
    mark(root, "s2", "essay", 3)
    for _ in range(2):
        assert (state(root), state(root, "s2")) == ((MARKING, "5"), ("graded", "8"))
        assert "essay.docx" in notes(root)
        kit_class(root, "grade", NAME)
