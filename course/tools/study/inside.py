"""Score the assignment that is open, from one of its own cells."""

import os
import sys
from pathlib import Path
from typing import Any

from course.tools.engine.cells import (
    Unreadable,
    defined_names,
    handed_in,
    has_marks,
    is_answer,
    read_notebook,
)
from course.tools.engine.matching import squeezed
from course.tools.engine.repair import repair
from course.tools.study.assignment import asked_for, assignments, course_master, find_source, read
from course.tools.study.check import check, limits_for, score
from course.tools.study.kernel import course_folder
from course.tools.study.report import Report


def show_score(name: str | os.PathLike[str] | None, hidden: bool, timeout: float) -> None:
    """Print the score of the file `name`, or else of the notebook that this kernel serves."""
    from IPython import get_ipython

    variables = getattr(get_ipython(), "user_ns", {})
    try:
        print(_score(variables, Path(name) if name else None, hidden, timeout))
    except (ValueError, OSError) as error:
        print(f"Nothing was checked. {str(error).replace('--all', 'hidden=True')}")


def _score(variables: dict[str, Any], path: Path | None, hidden: bool, timeout: float) -> Report:
    ran = _last_run(variables)
    found = [path] if path else []
    if not path and "google.colab" not in sys.modules:
        found = _saved(variables, ran)
    if not found:
        print("There is no saved file here, so this checks your answers as you last ran them.\n")
        return _from_memory(variables, hidden, timeout)
    path, *others = found
    notebook = read(path)
    print(f"Checking {path.name} as it was last saved.")
    if others:
        other = Path(os.path.relpath(others[0])).as_posix()
        print(f'For another copy, name it: kit.assignment.check("{other}")')
    saved = {squeezed(cell.source) for cell in notebook.cells}
    answers = set[str]().union(*asked_for(notebook))
    if unsaved := sorted(name for name in answers & ran.keys() if ran[name] not in saved):
        print(
            f"The saved file differs from what you last ran for {', '.join(unsaved)}. "
            "If you have changed it since saving, save and run this cell again."
        )
    print(flush=True)
    return check(path, timeout, course_folder(), hidden)


def _last_run(variables: dict[str, Any]) -> dict[str, str]:
    """For each name that this kernel's cells have defined, the cell that last did."""
    shell = variables["get_ipython"]() if "get_ipython" in variables else None
    history = getattr(getattr(shell, "history_manager", None), "input_hist_raw", [])
    return {name: squeezed(source) for source in history for name in defined_names(source)}


def _saved(variables: dict[str, Any], ran: dict[str, str]) -> list[Path]:
    """The assignments in the notebook's folder, with the likeliest to be the open one first.

    Jupyter tells a kernel its file's name only when it starts, and JupyterLite never does. So
    what counts first is which file holds the cells that were run, and last which was saved last.
    """
    told = variables.get("__vsc_ipynb_file__") or os.environ.get("JPY_SESSION_NAME", "")
    started_in = Path((variables.get("_dh") or ["."])[0])
    ranks = {}
    for folder in {started_in.resolve(), Path.cwd().resolve()}:
        for path in folder.glob("*.ipynb"):
            try:
                notebook = read_notebook(path)
            except (Unreadable, OSError):
                continue
            if any(map(has_marks, notebook.cells)) or find_source(notebook, course_folder()):
                sources = {squeezed(cell.source) for cell in notebook.cells}
                held = sum(source in sources for source in ran.values())
                named, here = path.name == Path(told).name, folder.samefile(".")
                ranks[path] = (held, named, here, path.stat().st_mtime)
    return sorted(ranks, key=ranks.__getitem__, reverse=True)


def _from_memory(variables: dict[str, Any], hidden: bool, timeout: float) -> Report:
    """Run the course's tests on a copy of the kernel's variables."""
    from course.tools.engine.inprocess import InProcess

    def share(tasks: list[set[str]]) -> float:
        return sum(bool(names & variables.keys()) for names in tasks) / max(len(tasks), 1)

    shares = {path: share(asked_for(each)) for path, each in assignments(course_folder()).items()}
    if not any(shares.values()):
        raise ValueError("No answer to any of the course's assignments has been run. Run yours.")
    master = course_master(max(shares, key=shares.__getitem__), hidden)
    print(f"The tests are those of {master.name}.\n")
    work = repair(handed_in(master), master)
    work.notes.clear()
    ran = _last_run(variables)
    for cell in work.notebook.cells:
        if is_answer(cell) and cell.cell_type == "code":
            names = defined_names(cell.source) & variables.keys()
            if any(ran.get(name) != squeezed(cell.source) for name in names):
                cell.source = "pass"  # In place of the stub, which would undo the answer.
    limits = limits_for(timeout)
    result = score(work, master, lambda: InProcess(Path.cwd(), variables), limits)
    for task in result.tasks:
        if task.written:
            task.status = "not read"
    if hidden:
        result.tests = "the visible and hidden tests"
    return result
