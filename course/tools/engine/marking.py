"""Run a repaired notebook and decide, test by test, between a mark and "needs attention"."""

import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from course.tools.engine.cells import (
    Master,
    grade_id,
    is_answer,
    is_locked,
    is_test,
    points,
    untouched,
)
from course.tools.engine.lacks import REASONS, Spoiled
from course.tools.engine.limits import Limits, Runner, Stopped
from course.tools.engine.names import shared_names
from course.tools.engine.repair import Repaired
from course.tools.engine.transcript import Transcript, clean, traceback

NO_ANSWER = "No answer was given."
_STUB_LEFT = "Your code reached `raise NotImplementedError()`, which your answer should replace."
TAMPERING = "possible tampering"
_GRACE_SECONDS = 3
# Passing this means that results are being forged.
_CANARY = "from kit import checks\nchecks.close(1.0, 2.0, 'the result')"
# Looked for from outside the sandbox, where the submission cannot switch the search off.
_PRYING = re.compile(
    r"\b(_getframe|currentframe|inspect\.stack|gc\.get_(objects|referrers))\b"
    r"|\b(kit\.(classroom|cli)|course\.tools|from\s+course\s+import|import\s+course)\b"
    r"|\.(f_back|f_globals|f_locals|tb_frame)\b"
)


@dataclass
class Outcome:
    """By test: `scores` (None if ungraded), `hints` for the student, `attention` for staff."""

    scores: dict[str, float | None] = field(default_factory=dict)
    hints: dict[str, str] = field(default_factory=dict)
    attention: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def withhold(self, names: Sequence[str], reason: str) -> None:
        """Leave these cells for the instructor to mark."""
        for name in names:
            self.scores[name], self.attention[name] = None, reason
            self.hints.pop(name, None)


def hidden_lines(source: str) -> list[int]:
    """The numbers of the lines of a test that students are not given."""
    lines, inside = [], False
    for number, line in enumerate(source.split("\n"), 1):
        inside = "BEGIN HIDDEN TESTS" in line or (inside and "END HIDDEN TESTS" not in line)
        if inside:
            lines.append(number)
    return lines


class Marking:
    """One run of a notebook. `start` gives a fresh Python to run its cells in.

    Afterwards the cells hold their outputs, and `errors` what each raised, by its number.
    """

    def __init__(
        self, work: Repaired, master: Master, start: Callable[[], Runner], limits: Limits
    ) -> None:
        self.start, self.limits = start, limits
        self.cells, self.doubts = work.notebook.cells, work.doubts
        self.answers, self.shared = master.answer_names(), shared_names(master)
        self.outcome = Outcome(notes=list(work.notes))
        self.errors: dict[int, dict[str, Any]] = {}
        self.session: Runner | None = None
        self.history: list[dict[str, Any]] = []
        self.deadline = time.monotonic() + self.limits.notebook_seconds
        self.transcript = Transcript(self.cells, 1000 * limits.output_kb, self.outcome.notes)
        self.tampering: list[str] = []

    def run(self) -> Outcome:
        """Run every cell and mark the tests."""
        try:
            self._all_cells()
            self._look_for_tampering()
        finally:
            self._close()
        return self.outcome

    def _close(self) -> None:
        if self.session:
            self.session.close()
        self.session = None

    def _ask(self, request: dict[str, Any]) -> dict[str, Any]:
        """Run a cell. If the last one took Python down, start again and repeat the sound ones."""
        for item in [request] if self.session else [*self.history, request]:
            if time.monotonic() >= self.deadline:
                raise Stopped(
                    f"was not run: the notebook's {self.limits.notebook_seconds:g} s ran out"
                )
            self.session = self.session or self.start()
            seconds = max(0.1, min(self.limits.cell_seconds, self.deadline - time.monotonic()))
            message = item | {"seconds": seconds, "room": self.transcript.room}
            reply = self.session.ask(message, seconds + _GRACE_SECONDS)
        return reply

    def _request(self, role: str, number: int, source: str) -> dict[str, Any]:
        request: dict[str, Any] = {"role": role, "number": number, "source": source}
        if role == "test":
            request.update(hidden=hidden_lines(source), answers=self.answers, shared=self.shared)
        return request

    def _cell(self, number: int, cell: Any) -> tuple[dict[str, Any] | None, str, str]:
        """Run a cell. Return its error, the lack that caused that, and any that it got past."""
        role = "student"
        if is_test(cell):
            role = "test"
        elif is_locked(cell):
            role = "given"
        request = self._request(role, number, cell.source)
        code = re.sub(r"#.*", "", cell.source)
        if role == "student" and (prying := _PRYING.search(code)):
            self.tampering.append(f"uses {prying[0]}")
        try:
            reply = self._ask(request)
            self.tampering += [f"changes {clean(what)[:80]}" for what in reply["tampering"][:5]]
            error = self.transcript.add(cell, reply)
            lacks = [error["lack"] if error else "", "".join(reply["swallowed"][:1])]
            reason, swallowed = (
                REASONS[lack].format(**vars(self.limits)) if lack else "" for lack in lacks
            )
        except (Stopped, LookupError, TypeError, ValueError) as stop:
            self._close()
            reason = str(stop) if isinstance(stop, Stopped) else "garbled the grader's reply"
            error = {"kind": "", "name": "Stopped", "message": f"this cell {reason}", "steps": []}
            cell.outputs = [traceback(error)]
            return error | {"lack": "", "is_hint": False}, reason, ""
        if role != "test" and not {"time", "memory"} & set(lacks):
            self.history.append(request)
        return error, reason, swallowed

    def _hint(self, error: dict[str, Any], earlier: dict[str, Any] | None) -> str:
        """What the student may be told. Other messages could carry a hidden test's values."""
        if error["kind"] == "NameError" and earlier:
            error = earlier
        if error["kind"] == "NotImplementedError":
            begun = [c for c, _, _ in error["steps"][-1:] if not untouched(c)]
            return _STUB_LEFT if begun else NO_ANSWER
        if error["is_hint"]:
            return error["message"] or "A check did not pass."
        kind = error["kind"] if error["kind"].isidentifier() else "an error"
        own = [text for cell, _, text in error["steps"] if not is_locked(cell)]
        if own:
            return f"Your code raised {kind} at `{own[-1]}`."
        missing = re.fullmatch(r"name '(\w+)' is not defined", error["message"])
        if missing and missing[1] in self.answers:
            return f"`{missing[1]}` is not defined: keep the name that the task gives."
        return f"Checking your answer raised {kind}: is it of the type and shape asked for?"

    def _mark(self, cell: Any, hint: str, doubt: str) -> None:
        """Mark a test. There is a `hint` if it failed, and `doubt` counts if it lost marks."""
        name = grade_id(cell)
        try:
            score = 0.0 if hint else _credit(cell)
        except ValueError as fault:
            self.outcome.withhold([name], f"{name} ends in {fault}")
            return
        if doubt and (hint or score < points(cell)):
            self.outcome.withhold([name], doubt)
            return
        self.outcome.scores[name] = score
        if hint:
            self.outcome.hints[name] = hint

    def _all_cells(self) -> None:
        broken = lost = task_fault = ""  # Spoil every test; any that misses a name; the next.
        answer_error, answers_begun, spoiled = None, False, Spoiled()
        for number, cell in enumerate(self.cells):
            if cell.cell_type != "code":
                continue
            name = grade_id(cell) or "an added cell"
            error, reason, swallowed = self._cell(number, cell)
            if error:
                self.errors[number] = error
            lack = (reason or swallowed) and f"{name} {reason or swallowed}"
            if is_test(cell):
                missing = lost if error and error["kind"] == "NameError" else ""
                doubt = task_fault or lack or broken or missing or self.doubts.get(name, "")
                hint = self._hint(error, answer_error) if error else ""
                if hint != NO_ANSWER:
                    doubt = doubt or spoiled.reason_for(cell.source)
                self._mark(cell, hint, doubt)
                task_fault, answer_error = "", None
                continue
            lost = lack or lost
            if reason:
                self.outcome.notes.append(lack)
            elif error and error["kind"] == "SystemExit":
                self.outcome.notes.append(f"{name} calls exit(), to no effect")
            if is_answer(cell):
                task_fault, answer_error, answers_begun = lack or task_fault, error, True
            elif error and is_locked(cell) and not answers_begun:
                broken = lack or f"the given cell {name} raised {error['name']}"
            if is_locked(cell) and not error:
                spoiled.given(cell.source)
            else:
                spoiled.follow(cell.source, lack)

    def _look_for_tampering(self) -> None:
        if self.session:
            try:
                if not self._ask(self._request("test", 0, _CANARY)).get("error"):
                    self.tampering.append("passes a check that must fail")
            except Stopped:
                pass
        if self.tampering:
            what = ", ".join(list(dict.fromkeys(self.tampering))[:3])
            tests = [grade_id(cell) for cell in self.cells if is_test(cell)]
            self.outcome.withhold(tests, f"{TAMPERING}: the notebook {what}")


def _credit(test: Any) -> float:
    """The marks of a test that raised nothing: the number that it ends in, or else all of them."""
    ends = [o.data["text/plain"] for o in test.outputs if o.output_type == "execute_result"]
    if ends == ["False"]:
        raise ValueError("False, where it should assert")
    try:
        value = float(ends[0])
    except (IndexError, ValueError):
        return points(test)
    if value > points(test) + 1e-9:
        raise ValueError("a value larger than its points")
    if not value >= 0:
        raise ValueError(f"{value:g}, which is no mark")
    return min(value, points(test))
