"""Measure the tests on answers whose writer has not seen them.

    python -m tests.assignments.blind prompts ASSIGNMENT     what the writer may read
    python -m tests.assignments.blind score FOLDER [ASSIGNMENT]

FOLDER is laid out as answers/ is, with files wrong_K.py and right_K.py. Each section begins with a
comment that says what its mistake or its method is, to compare with the hint that it gets.
"""

import re
import sys
from collections import Counter
from pathlib import Path

from kit.checks import CheckFailed
from tests.assignments.mutants import failure
from tests.assignments.sources import ASSIGNMENTS, cells, sections


def prompts(name):
    """An assignment less its tests and its solutions."""
    shown = []
    for cell_id, cell in cells(name).items():
        if not cell_id.endswith("-test"):
            text = re.sub(r"(?s)(### )?BEGIN SOLUTION.*?END SOLUTION", "# YOUR ANSWER", cell.source)
            shown.append(f"----- [{cell_id}]\n{text}")
    return "\n".join(shown)


def verdict(name, task, answer, right):
    """What becomes of an answer, and the message that its writer would read."""
    if right:
        error = failure(name, task, answer, hidden=True)
        return ("RIGHT, REFUSED" if error else "right, accepted"), error
    if error := failure(name, task, answer, hidden=False):
        return ("wrong, hint" if isinstance(error, CheckFailed) else "wrong, error"), error
    error = failure(name, task, answer, hidden=True)
    return ("WRONG, HIDDEN TESTS ONLY" if error else "WRONG, FULL MARKS"), error


def score(folder, prefix=""):
    counts = Counter()
    for path in sorted(Path(folder).glob(f"{prefix}*/*.py")):
        name, right = path.parent.name, not path.name.startswith("wrong")
        for task, answer in sections(path).items():
            outcome, error = verdict(name, task, answer, right)
            counts[outcome] += 1
            comment = answer.strip().splitlines()[0]
            print(f"{outcome} | {name} {task} {path.stem} | {comment} | {error or ''}", flush=True)
    print(dict(sorted(counts.items())))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["prompts", prefix]:
            print(*(prompts(name) for name in ASSIGNMENTS if name.startswith(prefix)), sep="\n")
        case ["score", folder, *prefix]:
            score(folder, *prefix)
        case _:
            sys.exit(__doc__)
