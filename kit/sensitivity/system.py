"""The forward sensitivity equations ds/dt = (df/dx) s + df/dtheta, made from a model's flows.

Their right side is the derivative of f along the direction (s, 1). The imaginary part of
f(x + ihs, theta + ih) is h times that derivative, with no subtraction and so no loss of digits.
One evaluation of the rates on complex arrays therefore serves every parameter at once.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kit.model import expression
from kit.model.model import Model, Rates, check_model
from kit.model.schedule import Schedule
from kit.model.structure import has_roots
from kit.model.validation import known
from kit.solvers import ode
from kit.solvers.ode import Array, Slope, SolveError

NUDGE = 2.0**-600  # Its square rounds to 0, so the real parts are left exactly as they were.


def _power(base: Any, exponent: Any) -> Any:
    """A power, or NaN where a root of 0 is moved: its slope is infinite there."""
    steep = (np.real(base) == 0) & (np.imag(base) != 0) & (np.real(exponent) < 1)
    return np.where(steep, complex(np.nan, np.nan), np.power(base, exponent))


# NumPy orders complex numbers by their real parts first, so min and max follow the right branch.
ARRAYS: dict[str, Callable[..., Any]] = {
    **expression.ARRAYS,
    "**": _power,
    "sqrt": lambda base: _power(base, 0.5),
    "log": lambda value: np.log(np.where(np.real(value) > 0, value, np.nan)),
}
# The absolute error allowed in a sensitivity, as a share of population / parameter.
_SLACK = 1e-14


def equations(model: Model, parameter: str) -> dict[str, Any]:
    """The sensitivity equations in SymPy, by compartment. `s_I` is the derivative of I.

    Args:
        model: The model. Its N is taken as the sum of its people.
        parameter: A parameter, or a compartment for its initial value.
    """
    from sympy import Symbol

    check_model(model)
    known([parameter], (*model.parameters, *model.compartments), "parameter", "name")
    moves: dict[str, Any] = {name: Symbol(f"s_{name}") for name in model.compartments}
    for symbol in moves.values():
        if symbol.name in (*model.names, *model.compartments):
            raise ValueError(f"model: {symbol.name!r} is needed for a sensitivity. Rename it.")
    moves["N"] = sum(moves[name] for name in model.people)
    if parameter in model.parameters:
        moves[parameter] = 1
    return {
        f"s_{name}": sum(slope.diff(Symbol(other)) * move for other, move in moves.items())
        for name, slope in model.derivatives().items()
    }


def solve(
    model: Model,
    state: Array,
    rates: Rates,
    times: NDArray[np.int64] | Array,
    first: Array,
    shifts: Mapping[str, Array],
    sizes: Array,
) -> tuple[Array, Array]:
    """Solve a model together with its sensitivities, from checked arguments.

    Each parameter is a direction, and a column of `first` and of each of `shifts`: how fast the
    start moves along it, and the value (or the schedule's values) of each rate. `sizes` holds the
    parameters' orders of magnitude. Returns the compartments followed by each flow's running
    total, (times, columns), and their derivatives, (times, columns, parameters).
    """
    flows, count = len(model.flows), len(sizes)
    width = len(state) + flows
    joined = np.concatenate([state, np.zeros(flows), first.ravel(), np.zeros(flows * count)])
    slack = np.tile(_SLACK * (state.sum() or 1.0) / sizes, width)
    slack = np.concatenate([np.zeros(width), slack])
    try:
        path = ode.march(model, _slopes(model, rates, shifts, count), joined, rates, times, slack)
    except SolveError:
        ode.integrate(model, state, rates, times)  # If the model itself fails, this says why.
        raise SolveError(
            f"The model {model.name!r} runs, but its sensitivities grow without bound or do not "
            "exist here, as at a root of 0. Move the start and the rates away from 0."
        ) from None
    return path[:, :width], path[:, width:].reshape(len(times), width, count)


def nudged(rate: float | Schedule, shift: Array | None, day: float) -> Any:
    """A rate on `day`: a number, or a complex array with its shift along each direction."""
    if not isinstance(rate, Schedule):
        return rate if shift is None else rate + 1j * NUDGE * shift[0]
    if shift is None:
        return float(rate(day))
    moved = [Schedule(rate.days, column, rate.linear)(day) for column in shift.T]
    return rate(day) + 1j * NUDGE * np.array(moved)


def _slopes(
    model: Model, rates: Rates, shifts: Mapping[str, Array], count: int
) -> Callable[[float, float], Slope]:
    names, size = model.compartments, len(model.compartments)
    speeds = [flow.rate.evaluator(ARRAYS) for flow in model.flows]
    effect = np.vstack([model.stoichiometry, np.eye(len(speeds))])
    width, counted = len(effect), np.isin(names, model.people)
    flowing, clipped = np.empty((len(speeds), count), complex), has_roots(model)

    def between(begin: float, end: float) -> Slope:
        values = {name: nudged(rate, shifts.get(name), begin) for name, rate in rates.items()}
        ramps = [
            (name, values[name], nudged(rate, shifts.get(name), end) - values[name])
            for name, rate in rates.items()
            if isinstance(rate, Schedule) and rate.linear
        ]

        def slope(joined: Array, elapsed: float) -> Array:
            slopes = joined[width : width + size * count].reshape(size, count)
            moved = joined[:size, None] + 1j * NUDGE * slopes
            if clipped:
                moved[joined[:size] < 0] = 0
            values.update(zip(names, moved, strict=True))
            values["t"] = begin + elapsed
            for name, initial, rise in ramps:
                values[name] = initial + rise * (elapsed / (end - begin))
            if "N" not in rates:
                values["N"] = moved[counted].sum(axis=0)
            try:
                for row, speed in enumerate(speeds):
                    flowing[row] = speed(values)
            except ArithmeticError as error:
                raise SolveError(str(error)) from None
            change = effect @ flowing.real[:, 0], (effect @ flowing.imag).ravel() / NUDGE
            return np.concatenate(change)

        return slope

    return between
