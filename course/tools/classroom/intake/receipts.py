"""What is remembered of collecting: a receipt for each student, and what is still loose."""

import datetime
import re
from dataclasses import asdict, dataclass, field

from course.tools.classroom.folder import Folder
from course.tools.classroom.intake.downloads import LATE_MARK, Bundle


@dataclass
class Receipt:
    """What was last collected from a student.

    Attributes:
        digests: A checksum of every version, the latest last.
        label: What the download called the hand-in.
        prefix: What Moodle or Canvas put before a file's name.
        attachments: Canvas's prefix for each file, by the name that the student gave it.
        key: `Bundle.key`.
        matched: Whether the instructor said whose it is.
        draft: Whether Moodle calls it a draft.
        stand_in: The time that was written for Canvas's late mark, in ISO form.
        latest: The time of the newest version seen, taken or not, in ISO form.
        passed_over: The time of a version that --keep-on-time left out, in ISO form.
    """

    digests: list[str] = field(default_factory=list)
    label: str = ""
    prefix: str = ""
    attachments: dict[str, str] = field(default_factory=dict)
    key: str = ""
    matched: bool = False
    draft: bool = False
    stand_in: str = ""
    latest: str = ""
    passed_over: str = ""

    @classmethod
    def load(cls, folder: Folder, name: str, student: str) -> "Receipt":
        """The receipt for an assignment, which is blank if nothing was collected."""
        receipt = cls(**folder.load("collected", name, f"{student}.json"))
        receipt.key = receipt.key or LATE_MARK.sub("", receipt.label)
        return receipt

    def save(self, folder: Folder, name: str, student: str) -> None:
        """Write the receipt."""
        folder.store(asdict(self), "collected", name, f"{student}.json")

    @property
    def participant(self) -> str:
        """Moodle's number for the student, or ""."""
        found = re.search(r"_(\d+)_assignsubmission_file_$", self.prefix)
        return found[1] if found else ""

    @property
    def attachment(self) -> int:
        """Canvas's number for the newest file, or 0. A later upload has a higher one."""
        prefixes = self.attachments.values() or [self.prefix]
        found = (re.search(r"_(\d+)_$", prefix) for prefix in prefixes)
        return max((int(match[1]) for match in found if match), default=0)

    @property
    def marked_late(self) -> bool:
        """Whether Canvas called it late."""
        return not self.participant and bool(LATE_MARK.search(self.label))

    def is_from(self, bundle: Bundle) -> bool:
        """Whether it came through the same system as `bundle`, under the same number."""
        system = ""
        if self.participant:
            system = "moodle"
        elif self.attachment:
            system = "canvas"
        same_number = system == bundle.system and self.key.rpartition("_")[2] == bundle.number
        return same_number or self.key == bundle.key

    def newest(self, held: datetime.datetime | None) -> datetime.datetime | None:
        """The time of the newest version known, given that of the one which is held."""
        seen = datetime.datetime.fromisoformat(self.latest) if self.latest else None
        return max(filter(None, (seen, held)), default=None)


@dataclass
class LooseEnd:
    """Something handed in that is not in submitted/.

    Attributes:
        label: What the download calls it.
        why: The reason that it was not collected.
        students: Whose it is or could be. Their scores wait for it.
        size: Its bytes, which tell it from another version under the same label.
        owned: Whether it is surely that one student's, so that newer work replaces it.
    """

    label: str
    why: str
    students: list[str]
    size: int = 0
    owned: bool = False


class LooseEnds:
    """An assignment's loose ends. Each stays until it is collected or the instructor settles it."""

    def __init__(self, folder: Folder, name: str) -> None:
        self.folder, self.name = folder, name
        record = folder.load("loose", f"{name}.json", whole=True)
        self.open = {key: LooseEnd(**end) for key, end in record.get("open", {}).items()}
        self.settled: set[str] = set(record.get("settled", ()))
        self.collected_at: str = record.get("collected_at", "")

    def save(self) -> None:
        """Write them."""
        record = {
            "open": {key: asdict(end) for key, end in self.open.items()},
            "settled": sorted(self.settled),
            "collected_at": self.collected_at,
        }
        self.folder.store(record, "loose", f"{self.name}.json")

    def add(self, key: str, end: LooseEnd) -> None:
        """Remember a loose end, unless this very one has been settled."""
        if f"{key} {end.size}" not in self.settled:
            self.open[key] = end

    def settle(self, key: str) -> None:
        """Close a loose end for good."""
        self.settled.add(f"{key} {self.open.pop(key).size}")

    def collected(self, student: str, bundle: Bundle, is_new: bool) -> None:
        """Close what taking `bundle` for `student` has dealt with."""
        for key, end in list(self.open.items()):
            replaced = is_new and end.owned and end.students == [student]
            if replaced or (key == bundle.key and (not end.owned or end.size == bundle.size)):
                del self.open[key]
        if bundle.system == "folder":  # A --match of such a label is not remembered.
            self.settled.add(f"{bundle.key} {bundle.size}")

    def of(self, student: str) -> dict[str, LooseEnd]:
        """Those that concern a student."""
        return {key: end for key, end in self.open.items() if student in end.students}

    def strays(self) -> list[LooseEnd]:
        """Those that could be anyone's."""
        return [end for end in self.open.values() if not end.students]
