"""What an assignment's test cells call.

A failure says what is wrong and gives a hint, but never the expected value. Answers are turned
into plain numbers and containers before they are compared, so an answer's own `==` has no say.
Whatever is plainly a number counts as one: a fraction, a SymPy number, a complex number with no
imaginary part, or an array that holds one value.
"""

import numbers
import sys
from collections.abc import Callable, Iterator, KeysView, Mapping, ValuesView
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["CheckFailed", "array", "close", "equal", "number", "raises", "that"]

Shape = tuple[int | None, ...]
_DUST = 1e-12  # a difference this small, beside the other values, comes from rounding


class CheckFailed(AssertionError):
    """An answer did not pass. The message is written for the student."""

    def _render_traceback_(self) -> list[str]:
        return [f"Not yet: {self}"]


def _failure(problem: str, hint: str) -> CheckFailed:
    return CheckFailed(f"{problem} Hint: {hint}" if hint else problem)


def _is_sympy(value: Any, *kinds: str) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, tuple(getattr(sympy, kind) for kind in kinds))


def _complex(item: Any, what: str) -> complex:
    """One entry of an answer as a built-in number, or a failure that is about its type."""
    if item is None:
        raise _failure(f"Got None for {what}.", "is a `return` missing?")
    if _is_sympy(item, "Expr") and item.free_symbols:
        left = ", ".join(sorted(symbol.name for symbol in item.free_symbols))
        raise _failure(f"There are still symbols in {what}: {left}.", "put numbers in with `subs`.")
    if isinstance(item, numbers.Number | np.bool_) or _is_sympy(item, "Expr"):
        try:
            return complex(item)  # type: ignore[arg-type]
        except (TypeError, OverflowError):
            return complex(np.nan)
    advice = "return the numbers themselves, alone or in a list or an array."
    if isinstance(item, Iterator):
        advice = "turn it into a list first."
    elif callable(item):
        advice = "call it, and return its result."
    raise _failure(f"Expected plain numbers for {what}, got {type(item).__name__}.", advice)


def _floats(answer: Any, what: str) -> NDArray[np.float64]:
    if isinstance(answer, ValuesView):
        answer = list(answer)
    try:
        values = np.array(answer.tolist() if _is_sympy(answer, "MatrixBase") else answer)
    except (TypeError, ValueError):
        advice = "print the shape of each part."
        raise _failure(f"The parts of {what} differ in length.", advice) from None
    if values.dtype.kind not in "biufc":
        entries = [_complex(item, what) for item in values.ravel().tolist()]
        values = np.array(entries).reshape(values.shape)
    if values.dtype.kind == "c":
        if (abs(values.imag) > 1e-9 * abs(values.real).max(initial=1)).any():
            advice = "did an eigenvalue, or the root of a negative number, get in?"
            raise _failure(f"There is a complex number in {what}.", advice)
        values = values.real
    return values.astype(float)


def _fits(have: tuple[int, ...], shape: Shape) -> bool:
    return len(have) == len(shape) and all(
        want in (None, size) for want, size in zip(shape, have, strict=True)
    )


def _shaped(answer: Any, what: str, shape: Shape | None, hint: str = "") -> NDArray[np.float64]:
    values = _floats(answer, what)
    if shape == () and values.size == 1:
        return values.reshape(())
    # SymPy has no vectors, only matrices of one row or one column.
    if _is_sympy(answer, "MatrixBase") and 1 in values.shape and shape and len(shape) == 1:
        values = values.ravel()
    if shape is None or _fits(values.shape, shape):
        return values
    if _fits(values.shape[::-1], shape):
        hint = "the rows and columns are the other way round."
    wanted = f"shape {shape}".replace("None", "any") if shape else "a single number"
    raise _failure(
        f"Expected {wanted} for {what}, got shape {values.shape}.",
        hint or "print the shape of what you return, and compare it with the task.",
    )


def _finite(values: NDArray[np.float64], what: str, hint: str) -> NDArray[np.float64]:
    if not np.isfinite(values).all():
        advice = "look for a division by zero, or a logarithm or a root outside its range."
        raise _failure(f"There is a NaN or an infinity in {what}.", hint or advice)
    return values


def that(condition: Any, message: str) -> None:
    """Fail unless a condition holds.

    Args:
        condition: Must be the boolean True. Pass an answer through `number` or `array` before
            you build the condition from it.
        message: What the student reads otherwise.
    """
    if type(condition) not in (bool, np.bool_) or not condition:
        raise CheckFailed(message)


def array(
    answer: Any, what: str, shape: Shape | None = None, hint: str = ""
) -> NDArray[np.float64]:
    """Return an answer as a plain array of finite floats.

    Args:
        answer: What the student's code gave.
        what: Its name in a message, such as "the path".
        shape: The shape that it must have. None in it admits any length.
        hint: Advice for a wrong shape or a NaN. A wrong type gets advice of its own.
    """
    return _finite(_shaped(answer, what, shape, hint), what, hint)


def number(answer: Any, what: str, hint: str = "") -> float:
    """Return an answer as one finite float.

    Args:
        answer: What the student's code gave.
        what: Its name in a message, such as "the peak day".
        hint: Advice for a NaN. A wrong type or shape gets advice of its own.
    """
    return float(_finite(_shaped(answer, what, ()), what, hint))


def close(
    answer: Any,
    expected: ArrayLike,
    what: str,
    hint: str = "",
    *,
    rtol: float = 1e-6,
    atol: float = 0.0,
    mistakes: Mapping[str, ArrayLike] | None = None,
) -> None:
    """Fail unless an answer has the expected shape and values.

    Args:
        answer: What the student's code gave.
        expected: The right values. Where one is NaN the answer must be NaN too, and where one
            is 0 the answer may hold rounding dust.
        what: The answer's name in a message.
        hint: Advice for a wrong value. It should say what was tried, and not guess at the cause.
        rtol: The relative tolerance.
        atol: The absolute tolerance.
        mistakes: Hints for known mistakes, each with the value that its mistake gives.

    >>> close(0.03, 3.0, "R0", mistakes={"gamma is a rate, not a duration.": 0.3 * 0.1})
    Traceback (most recent call last):
    kit.checks.CheckFailed: The value of R0 is too low. Hint: gamma is a rate, not a duration.
    """
    target = np.asarray(expected, dtype=float)
    values = _shaped(answer, what, target.shape)

    def differs(other: ArrayLike) -> NDArray[np.bool_]:
        other = np.asarray(other, dtype=float)
        dust = _DUST * abs(other[np.isfinite(other)]).max(initial=1)
        near = np.isclose(values, other, rtol=rtol, atol=atol, equal_nan=True)
        return ~(near | ((other == 0) & (abs(values) <= dust)))

    wrong = differs(target)
    if not wrong.any():
        return
    for advice, value in (mistakes or {}).items():
        if np.shape(value) in ((), target.shape) and not differs(value).any():
            hint = advice
            break
    _finite(values[wrong & np.isfinite(target)], what, hint)
    verdict = "off"
    if (values > target)[wrong].all():
        verdict = "too high"
    elif (values < target)[wrong].all():
        verdict = "too low"
    if target.ndim == 0:
        raise _failure(f"The value of {what} is {verdict}.", hint)
    first = ", ".join(str(index) for index in np.argwhere(wrong)[0])
    raise _failure(
        f"In {what}, {wrong.sum()} of {wrong.size} values are {verdict}, first at [{first}].", hint
    )


def _plain(value: Any) -> Any:
    """Rebuild `value` from built-in types. Anything else becomes an object equal to nothing."""
    if value is None or type(value) in (bool, int, float, str):
        return value
    if _is_sympy(value, "Basic") and value.is_Boolean and value.is_Atom:
        return bool(value)
    if (_is_sympy(value, "Expr") and value.is_number) or isinstance(value, numbers.Rational):
        return _complex(value, "the answer")
    if isinstance(value, np.ndarray | np.generic) or type(value).__name__ in ("Index", "Series"):
        return _plain(np.asarray(value).tolist())
    if isinstance(value, list | tuple | range | KeysView | ValuesView):
        return tuple(_plain(item) for item in value)
    if isinstance(value, set | frozenset):
        return frozenset(_plain(item) for item in value)
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    return object()


def equal(answer: Any, expected: Any, what: str, hint: str = "") -> None:
    """Compare text, booleans, whole numbers and containers of them. A list equals a tuple.

    Args:
        answer: What the student's code gave.
        expected: The right value.
        what: The answer's name in a message.
        hint: Advice for a wrong value. A wrong type gets advice of its own.
    """
    given, target = _plain(answer), _plain(expected)
    if given == target:
        return
    if given is None:
        raise _failure(f"Got None for {what}.", "is a `return` missing?")
    kinds: dict[type, str] = {
        str: "text",
        tuple: "a list",
        frozenset: "a set",
        dict: "a dictionary",
    }
    if target is not None and kinds.get(type(given)) != kinds.get(type(target)):
        wanted = "True or False" if type(target) is bool else kinds.get(type(target), "a number")
        raise CheckFailed(f"Expected {wanted} for {what}, got {type(answer).__name__}.")
    raise _failure(f"The answer for {what} is not the expected one.", hint)


def raises(error: type[Exception], call: Callable[[], Any], message: str) -> None:
    """Fail unless a call raises an error.

    Args:
        error: The kind of error that it must raise.
        call: A function of no arguments, which calls the student's code.
        message: What the student reads otherwise.
    """
    try:
        call()
    except NotImplementedError:
        raise
    except error:
        return
    raise CheckFailed(message)
