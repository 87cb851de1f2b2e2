"""Argument checks shared by all the mathematics."""

import difflib
import inspect
import math
import warnings
from collections.abc import Collection, Iterable
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Seed = int | np.random.Generator | None
DUST = 1e-15  # the rounding error of 1 - 0.9 - 0.1 and its like


def warn_caller(message: str, category: type[Warning]) -> None:
    """Warn at the first caller outside kit, so that Python shows it once for that line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("kit.", "dataclasses")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def amount(value: Any, what: str, dust: float = DUST) -> float:
    """Return `value` as a float, if it is a finite number that is not negative.

    One that is no more than `dust` below 0 is a rounding error, and counts as 0.
    """
    if getattr(value, "shape", None) == ():
        value = value.item()
    from_sympy = getattr(value, "is_number", False) is True and value.is_real
    if from_sympy or isinstance(value, Decimal):
        value = float(value)
    if not isinstance(value, Real) or isinstance(value, bool):
        raise ValueError(f"{what} must be a number, not {value!r}.")
    if not math.isfinite(value):
        raise ValueError(f"{what} must be finite, not {value}.")
    if value < -dust:
        raise ValueError(f"{what} cannot be negative, but is {value}. Give 0 or more.")
    return max(0.0, float(value))


def whole(value: Any, what: str, least: int = 0) -> int:
    """Return `value` as an int, if it is a whole number of at least `least`."""
    number = amount(value, what)
    if not number.is_integer() or number < least:
        raise ValueError(f"{what} must be a whole number, {least} or more, not {value}.")
    return int(value)


def known(names: Iterable[Any], choices: Collection[str], argument: str, kind: str) -> None:
    """Refuse the first of `names` that is not among `choices`, and suggest the nearest."""
    for name in names:
        if name not in choices:
            lowered = {choice.lower(): choice for choice in choices}
            near = difflib.get_close_matches(str(name).lower(), lowered, n=1)
            guess = f" Did you mean {lowered[near[0]]!r}?" if near else ""
            raise ValueError(
                f"{argument}: unknown {kind} {name!r}.{guess} Choose from {', '.join(choices)}."
            )


def by_name(values: Any, argument: str, example: str) -> dict[Any, Any]:
    """Return a copy of a dict, or of a Series as a dict."""
    if not hasattr(values, "keys"):
        raise ValueError(f"{argument} must be a dict, as in {example}, not {values!r}.")
    return dict(values)


def listed(names: Any) -> list[Any]:
    """Return one name, or several, as a list. None is no names."""
    if names is None:
        return []
    return list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]


def confidence(level: Any) -> float:
    """Return the `level` of an interval as a float, if it lies between 0 and 1."""
    if not 0 < amount(level, "level") < 1:
        raise ValueError(f"level must lie between 0 and 1, as 0.95 does, not {level}.")
    return float(level)


def generator(seed: Any) -> np.random.Generator:
    """The generator for a `seed`: a whole number, a NumPy generator, or None for a fresh one."""
    counted = isinstance(seed, Integral) and not isinstance(seed, bool) and int(seed) >= 0
    if not (counted or seed is None or isinstance(seed, np.random.Generator)):
        raise ValueError(
            f"seed must be a whole number, 0 or more, or a NumPy generator, not {seed!r}. "
            "Give None for different results each time."
        )
    return np.random.default_rng(seed)


def amounts(values: Any, what: str) -> NDArray[np.float64]:
    """Return `values` as an array, if all are finite numbers that are not negative."""
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{what} must be numbers. Of a table, pass one column.") from None
    bad = np.flatnonzero(~np.isfinite(array) | (array < 0))
    if bad.size:
        raise ValueError(
            f"{what}[{bad[0]}] is {array.flat[bad[0]]}, but every entry must be finite and not "
            "negative. Fill gaps, as Series.interpolate() does, or choose a stretch without them."
        )
    return array


def series(values: Any, what: str) -> NDArray[np.float64]:
    """Return `values` as an array, if they are an amount for each of consecutive days."""
    array = amounts(values, what)
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{what} must be one number a day, not of shape {array.shape}.")
    index: Any = getattr(values, "index", None)
    days = np.asarray(index.tz_localize(None) if hasattr(index, "tz") else index)
    one = np.timedelta64(1, "D") if days.dtype.kind == "M" else 1
    if days.dtype.kind in "Miu" and (np.diff(days) != one).any():
        raise ValueError(
            f"{what}: the days in its index are not consecutive. Give a value for each day, in "
            "order. If the index does not count days, pass .to_numpy()."
        )
    return array
