"""Warnings about input that may be meant as written, and results that may mislead."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
import pandas as pd

from kit.model.validation import warn_caller

PERIODS = r"(epi.?|iso.?|mmwr.?|year.?)?(week|wk|month|year)s?(.?(no|num|number))?"
_GATHERED: ContextVar[list[str] | None] = ContextVar("gathered", default=None)


class FitWarning(UserWarning):
    """A fit or a forecast goes on as it was written, but may mislead. The text names the mend."""


def warn(message: str) -> None:
    """Give a `FitWarning`, unless warnings are being `gathered`."""
    if (kept := _GATHERED.get()) is not None:
        kept.append(message)
    else:
        warn_caller(message, FitWarning)


@contextmanager
def gathered() -> Iterator[list[str]]:
    """Keep warnings in a list instead, so that a loop of fits can give one for all."""
    kept: list[str] = []
    token = _GATHERED.set(kept)
    try:
        yield kept
    finally:
        _GATHERED.reset(token)


def spacing_doubt(days: np.ndarray, counts: np.ndarray) -> str | None:
    """Why the known `counts` on these `days` may cover more than a day each."""
    gaps = np.diff(days)
    if len(gaps) > 1 and np.mean(gaps == 1) < 0.5:
        return "has no count on most days"
    late = np.flatnonzero(gaps[:-1] > 1) + 1
    after, around = counts[late], (counts[late - 1] + counts[late + 1]) / 2
    if len(late) >= 3 and after.sum() >= 50 and np.mean(after > 1.5 * around) >= 0.75:
        return "is high after the days with no count"
    return None


def numbered_weeks(table: pd.DataFrame) -> str | None:
    """A doubt about undated rows that a column or the index numbers as weeks, months or years."""
    if table.index.dtype.kind == "M":
        return None
    labels = table.reset_index(allow_duplicates=True)
    numbered = (labels.filter(regex=f"(?i)^{PERIODS}$").nunique() > len(table) / 2).any()
    numbered |= 190_000 < table.index.min() <= table.index.max() < 210_000  # as 202114 is
    return "has rows that are numbered as weeks, months or years" if numbered else None


def like_a_total(counts: np.ndarray) -> bool:
    """Whether known counts never fall, and level off or rise unevenly, as a running total does."""
    rises = np.diff(counts)
    if (counts % 1).any() or (rises < 0).any() or (rises > 0).sum() < 8:
        return False
    levelled = rises[-len(rises) // 4 :].max() < rises.max() / 5
    return bool(levelled or min((np.diff(rises) > 2).sum(), (np.diff(rises) < -2).sum()) >= 8)
