"""Read a class list as a registrar, Moodle or Canvas saves it, and recognise its students."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from nbgrader.api import Gradebook

from course.tools.classroom.folder import Folder
from kit.reading.cells import read_rows

# Headings, as `squash` leaves them.
_HEADINGS = {
    "login": "username login userid sisloginid netid логін логин",
    "number": "id studentid idnumber studentnumber studentno sisuserid matriculationnumber "
    "номерзалікової номерзаліковоїкнижки заліковоїкнижки заліковакнижка залікової "
    "студентськийквиток номерстудентськогоквитка студентськогоквитка ідентифікатор "
    "номерзачетки номерзачетнойкнижки зачетнойкнижки зачетнаякнижка студенческийбилет "
    "идентификатор индивидуальныйномер",
    "last": "lastname surname familyname прізвище фамилия",
    "first": "firstname givenname forename імя имя",
    "middle": "middlename patronymic побатькові отчество",
    "name": "name fullname student studentname",
    "surname_first": "піб піп фио студент",
    "email": "email emailaddress mail пошта електроннапошта елпошта адресаелектронноїпошти "
    "почта электроннаяпочта элпочта адресэлектроннойпочты",
    "section": "section group groups група группа",
}
_FIELDS = {word: field for field, words in _HEADINGS.items() for word in words.split()}
_WHOLE_NAME = (
    *("пібстуд", "пібздоб", "фиостуд", "фиообуч"),
    *("прізвищеім", "прізвищетаім", "фамилияим", "фамилияиим"),
)
_KEPT = ("middle", "login", "number", "section")


@dataclass
class Student:
    """`id` names the student's folders. `canvas` is Canvas's own number for them."""

    id: str
    first: str = ""
    last: str = ""
    middle: str = ""
    email: str = ""
    login: str = ""
    number: str = ""
    section: str = ""
    canvas: str = ""

    @property
    def name(self) -> str:
        """The name to show."""
        return f"{self.first} {self.last}".strip() or self.id


def squash(text: str) -> str:
    """Letters and digits only, in lower case: what survives in every system's file names."""
    text = unicodedata.normalize("NFC", text).casefold().replace("ё", "е").replace("ʼ", "")
    return "".join(character for character in text if character.isalnum())


def table(path: Path, sheet: str | None = None) -> list[list[str]]:
    """The cells of a CSV or xlsx file, as trimmed text."""
    return [[" ".join(cell.split()) for cell in row] for row in read_rows(path, sheet=sheet)]


def _columns(row: list[str], id_column: str | None) -> dict[str, int]:
    words = [squash(cell) for cell in row]
    # The heading of a whole name goes on in many ways: "Прізвище, ім'я, по батькові здобувача".
    words = ["піб" if word.startswith(_WHOLE_NAME) else word for word in words]
    columns = {_FIELDS[word]: n for n, word in enumerate(words) if word in _FIELDS}
    if "sisloginid" in words and "id" in words:
        columns["canvas"] = words.index("id")
        if columns["number"] == columns["canvas"]:
            del columns["number"]
    if "last" in columns and "first" not in columns and "name" in columns:
        columns["first"] = columns.pop("name")
    if id_column and squash(id_column) in (typed := [squash(cell) for cell in row]):
        columns["id"] = typed.index(squash(id_column))
    return columns


def _student(cells: dict[str, str]) -> Student:
    name, surname_first = cells.pop("name", ""), cells.pop("surname_first", "")
    full = name or surname_first
    if full and not cells.get("last"):
        if "," in full:
            last, _, first = full.partition(",")
        elif surname_first:
            last, _, given = full.partition(" ")
            first, _, cells["middle"] = given.partition(" ")
        else:
            first, _, last = full.rpartition(" ")
        cells |= {"first": first.strip(), "last": last.strip()}
    student = Student(**{"id": "", **cells})
    if "id" not in cells:
        by_name = "-".join(filter(None, map(squash, (student.last, student.first, student.middle))))
        number = student.number.replace("/", "-")  # Record books are numbered like 21/015.
        student.id = (
            student.login or number or student.email.partition("@")[0] or by_name
        ) or student.canvas
    return student


def _is_caption(cells: dict[str, str], row: list[str]) -> bool:
    """Whether a row names a group, gives a total or awaits a signature, under a name's heading."""
    filled = [field for field, text in cells.items() if text]
    if row[0].rstrip(".").isdigit() or filled not in (["name"], ["surname_first"], ["last"]):
        return False
    return bool(re.search(r"[:\d]|__", " ".join(row)))


def read(path: Path, id_column: str | None = None, sheet: str | None = None) -> list[Student]:
    """The students in a roster. Titles, captions and signature lines are skipped."""
    try:
        rows = table(path, sheet)
    except ValueError as error:
        raise ValueError(str(error).replace("with sheet=", "with --sheet")) from None
    headings = [_columns(row, id_column) for row in rows[:30]]
    columns = max(headings, key=len, default={})
    if id_column and "id" not in columns:
        raise ValueError(f"--id-column: {path.name} has no column headed {id_column!r}.")
    if not set(columns) - {"section", "middle"}:
        raise ValueError(
            f"--roster: no headings were recognised in {path.name}. Head the columns "
            '"Username", "First name", "Last name" and "Email", or name one with --id-column.'
        )
    students: dict[str, Student] = {}
    start = headings.index(columns) + 1
    for row in rows[start:]:
        cells = {field: row[n] if n < len(row) else "" for field, n in columns.items()}
        # Canvas adds a row of points and a student of its own.
        filler = cells.get("name") in ("Points Possible", "Student, Test")
        if filler or not any(cells.values()) or _columns(row, id_column) == columns:
            continue
        if _is_caption(cells, row) and sum(map(bool, rows[start - 1])) > 1:
            continue
        student = _student(cells)
        where = f"--roster: in {path.name}, the row {', '.join(filter(None, row))!r}"
        if not re.fullmatch(r'(?!\.)[^/\\<>:"|?*\x00-\x1f]{1,100}(?<!\.)', student.id):
            raise ValueError(
                f"{where} has the id {student.id!r}, which cannot name a folder. "
                "Change it, or choose another column with --id-column."
            )
        earlier = students.setdefault(student.id.casefold(), student)
        # A repeated row is harmless, unless a name is all there is to tell two people apart.
        identified = student.login or student.number or student.email
        if earlier is not student and (earlier != student or not identified):
            raise ValueError(
                f"{where} repeats the id {student.id!r}. Give each student their own, "
                "or choose another column with --id-column."
            )
    if not students:
        raise ValueError(f"--roster: {path.name} has headings but no students.")
    return list(students.values())


def enrol(folder: Folder, book: Gradebook, students: list[Student]) -> None:
    """Add or update students. Nobody is removed, and nothing known is blanked."""
    details = folder.load("roster.json").get("students", {})
    for student in students:
        fields = {"first_name": student.first, "last_name": student.last, "email": student.email}
        fields["lms_user_id"] = student.canvas
        book.update_or_create_student(student.id, **{k: v for k, v in fields.items() if v})
        extra = {name: getattr(student, name) for name in _KEPT if getattr(student, name)}
        details[student.id] = details.get(student.id, {}) | extra
    folder.store({"students": details}, "roster.json")


def enrolled(folder: Folder, book: Gradebook) -> dict[str, Student]:
    """The gradebook's students by id, with the columns for which it has no place."""
    details = folder.load("roster.json").get("students", {})
    return {
        s.id: Student(
            s.id,
            s.first_name or "",
            s.last_name or "",
            email=s.email or "",
            canvas=s.lms_user_id or "",
            **details.get(s.id, {}),
        )
        for s in book.students
    }


class Directory:
    """Finds the students whom a label could mean. It never guesses at a near miss."""

    def __init__(self, students: dict[str, Student]) -> None:
        self.students = students
        self.by_key: dict[str, set[str]] = defaultdict(set)
        self.by_name: dict[str, set[str]] = defaultdict(set)
        for s in students.values():
            for key in filter(None, (s.id, s.login, s.number, s.email)):
                self.by_key[unicodedata.normalize("NFC", key).casefold()].add(s.id)
            for given in (s.first, s.first + s.middle, s.first.partition(" ")[0]):
                for name in filter(None, (squash(given + s.last), squash(s.last + given))):
                    self.by_name[name].add(s.id)

    def find(self, label: str) -> list[str]:
        """Match an id, a login, an email address or a name in either order."""
        if label in self.students:
            return [label]
        key = unicodedata.normalize("NFC", label).casefold()
        return sorted(self.by_key.get(key) or self.by_name.get(squash(label), set()))
