"""How much of each flow is due to one person in each infected compartment.

Without infection these are the derivatives that R0 is made of. During an epidemic a derivative
would mislead: one more case also swells S + I + R, or tires a saturating rate. So each rate is
split exactly, as `free + each @ infected`, where `free` is its value with nobody infected. In a
product, the factor that needs infection is split, and the other counts at its present value.
"""

import cmath
import operator
from collections.abc import Mapping
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from kit.model.expression import FLOATS, Operations
from kit.model.model import Model
from kit.solvers.ode import Array

# The imaginary part of f(x + ih) is h f'(x), with no subtraction and so no loss of digits.
_NUDGE = 2.0**-100
_COMPLEX: Operations = {
    "**": operator.pow,
    "min": lambda *pair: min(pair, key=lambda z: (z.real, z.imag)),
    "max": lambda *pair: max(pair, key=lambda z: (z.real, z.imag)),
    **{name: getattr(cmath, name) for name in ("exp", "log", "sqrt", "sin", "cos")},
}


class Split(NamedTuple):
    """A quantity whose `value` is `free` plus so much for `each` infected person."""

    value: float
    free: float
    each: Any = 0.0


def shares(model: Model, values: Mapping[str, float], state: Array) -> Array:
    """A row for each flow, and a column for each of the model's `carriers`."""
    point = {name: Split(value, value) for name, value in values.items()}
    for name, count in zip(model.compartments, state.tolist(), strict=True):
        point[name] = Split(count, count)
    for name, unit in zip(model.carriers, np.eye(len(model.carriers)), strict=True):
        point[name] = Split(point[name].value, 0.0, unit)
    point.setdefault("N", reduce(_add, (point[name] for name in model.people)))
    rows = np.zeros((len(model.flows), len(model.carriers)))
    for row, flow in zip(rows, model.flows, strict=True):
        if flow.source in model.carriers or flow.target in model.carriers:
            rate = flow.rate.evaluator(_OPERATIONS)(point)
            if abs(rate.free) > 1e-12 * np.abs(rate.each).sum():
                rate = flow.rate.evaluator(_WITH_IMPORTS)(point)
            row[:] = rate.each
    return rows


def _add(a: Split, b: Split) -> Split:
    return Split(a.value + b.value, a.free + b.free, a.each + b.each)


def _negative(a: Split) -> Split:
    return Split(-a.value, -a.free, -a.each)


def _times(each: Any, factor: float) -> Any:
    return each * factor if factor else 0.0  # even where a slope is infinite


def _multiply(a: Split, b: Split) -> Split:
    by_a = _times(a.each, b.value) + _times(b.each, a.free)
    by_b = _times(b.each, a.value) + _times(a.each, b.free)
    # The factor with the smaller free part is the one that needs infection.
    in_a, in_b = abs(a.free * b.value), abs(b.free * a.value)
    if in_a == in_b:
        return Split(a.value * b.value, a.free * b.free, (by_a + by_b) / 2)
    return Split(a.value * b.value, a.free * b.free, by_a if in_a < in_b else by_b)


def _divide(a: Split, b: Split) -> Split:
    free = a.free / b.free if a.free else 0.0
    return Split(a.value / b.value, free, (a.each - _times(b.each, free)) / b.value)


def _slope_at_zero(power: float) -> float:
    """The derivative of x ** power at x = 0."""
    if power == 1:
        return 1.0
    return np.inf if 0 < power < 1 else 0.0


def _function(name: str, *operands: Split) -> Split:
    """Move the operands from their free to their present values, one at a time."""
    at = [operand.free for operand in operands]
    free = value = FLOATS[name](*at)
    each = 0.0
    for k, operand in enumerate(operands):
        at[k] = operand.value
        before, value = value, FLOATS[name](*at)
        if not np.any(operand.each):
            continue
        if abs(value - before) > 1e-8 * abs(before):
            slope = (value - before) / (operand.value - operand.free)
        elif name in ("**", "sqrt") and k == 0 and at[0] == 0:
            slope = _slope_at_zero(at[1] if name == "**" else 0.5)
        else:
            nudged = [*at[:k], at[k] + _NUDGE * 1j, *at[k + 1 :]]
            slope = _COMPLEX[name](*nudged).imag / _NUDGE
        each = each + np.where(operand.each, slope, 0.0) * operand.each
    return Split(value, free, each)


_OPERATIONS: Operations = {
    "number": lambda value: Split(value, value),
    "+": _add,
    "-": lambda a, b: _add(a, _negative(b)),
    "negative": _negative,
    "*": _multiply,
    "/": _divide,
    **{name: partial(_function, name) for name in _COMPLEX},
}
# Infections from outside, as in beta * S * (I + visitors) / N, are nobody's doing. Nor are they
# prevented by a case's being counted in N, so there a divisor is taken as it stands.
_WITH_IMPORTS = {**_OPERATIONS, "/": lambda a, b: _divide(a, Split(b.value, b.value))}
