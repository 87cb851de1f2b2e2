"""Run each mutant of the reference solutions against the visible tests.

    python -m tests.assignments.mutants [ASSIGNMENT [TASK]]

lists those that pass, in the form that answers/NAME/equivalent.toml takes. A mutant belongs there
only if it is a right answer too, and the value says why.
"""

import contextlib
import io
import json
import random
import signal
import sys
import time
import tomllib
import warnings

import numpy as np
import psutil

from tests.assignments.mutations import mutants
from tests.assignments.sources import ANSWERS, ASSIGNMENTS, answer_cells, attempt, cells


class Endless(BaseException):
    """A mutant has used ten times the processor time of the reference solution."""


@contextlib.contextmanager
def limits(seconds):
    """Stop a mutant that loops, or that asks for gigabytes."""
    import resource

    def stop(*_):
        raise Endless

    handler = signal.signal(signal.SIGPROF, stop)
    memory = resource.getrlimit(resource.RLIMIT_AS)
    with contextlib.suppress(ValueError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 2**30, -1))
    signal.setitimer(signal.ITIMER_PROF, seconds, 0.1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)
        resource.setrlimit(resource.RLIMIT_AS, memory)


def failure(name, task, code, seconds=60, hidden=False):
    """What stops an answer, or None if it passes."""
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002
    try:
        with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()), limits(seconds):
            warnings.simplefilter("ignore")
            attempt(name, task, code, hidden)
    except (Exception, Endless) as error:
        return error
    return None


def survivors(name, task):
    """The labels of the mutants that pass the visible tests, and how many were tried."""
    source = cells(name)[task].source
    attempt(name, task, source, hidden=False)  # imports and compiles
    start = time.process_time()
    assert not failure(name, task, source), "the reference solution fails under the limits"
    seconds = 0.5 + 10 * (time.process_time() - start)
    tried = list(mutants(source))
    return {label for label, code in tried if not failure(name, task, code, seconds)}, len(tried)


def equivalent(name, task):
    """The mutants that are listed as right answers, each with its reason."""
    path = ANSWERS / name / "equivalent.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")).get(task, {}) if path.exists() else {}


def main(prefix="", only=None):
    total = listed = alive = 0
    for name in (name for name in ASSIGNMENTS if name.startswith(prefix)):
        for task in (task for task in answer_cells(name, "code") if only in (None, task)):
            start = time.process_time()
            (labels, tried), known = survivors(name, task), set(equivalent(name, task))
            print(f"[{task}]  # {name}: {tried} mutants, {time.process_time() - start:.0f} s")
            for label in sorted(labels - known):
                print(f'{json.dumps(label)} = ""')
            for label in sorted(known - labels):
                print(f"# listed, but killed or gone: {label}")
            total += tried
            listed += len(labels & known)
            alive += len(labels - known)
    print(f"# {total} mutants: {listed} listed as equivalent, {alive} others survive")


if __name__ == "__main__":
    main(*sys.argv[1:])
