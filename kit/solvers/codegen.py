"""Python source for a model's rates, written from their trees, for Numba or for NumPy to run.

Every name is replaced by code that the caller chooses, so no text of a user's is ever executed.
"""

import functools
import inspect
import math
from collections.abc import Iterable, Mapping, Sequence
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np
from scipy.integrate import DOP853

from kit.model.expression import Tree
from kit.model.model import Model
from kit.model.structure import has_roots

# Like compiled code, NumPy's functions give inf or nan where those of `math` raise an error.
_NUMPY_MATH = {name: getattr(np, name) for name in ("exp", "log", "sqrt", "sin", "cos", "expm1")}
_NUMPY_MATH |= {"pow": np.power, "isnan": np.isnan}


@functools.cache
def text_of(*parts: Any) -> str:
    """The source of some modules and functions, joined, less the lines that import from `kit`."""
    lines = "\n".join(map(inspect.getsource, parts)).splitlines(keepends=True)
    return "".join(line for line in lines if not line.startswith("from kit."))


@functools.lru_cache(maxsize=64)
def module(source: str, arrays: bool = True) -> Any:
    """Run `source` without Numba. With `arrays`, each number may be an array with a value a run."""
    made = ModuleType("generated")
    exec(source, vars(made))
    vars(made).update(np=np, math=SimpleNamespace(**vars(math) | _NUMPY_MATH))
    if arrays:
        vars(made).update(pick=np.where, every=np.all, min=np.minimum, max=np.maximum)
    return made


def expression(tree: Tree, code: Mapping[str, str]) -> str:
    """Source for a tree, given the `code` for each name. It uses `math` and `np`."""
    if isinstance(tree, str):
        return code[tree]
    if not isinstance(tree, tuple):
        return repr(float(tree))
    operation, operands = tree[0], [expression(operand, code) for operand in tree[1:]]
    if operation == "negative":
        return f"(-{operands[0]})"
    if operation in ("min", "max"):
        return f"np.{operation}imum({', '.join(operands)})"  # these do not hide a nan
    if operation == "**":
        return f"math.pow({', '.join(operands)})"
    if operation.isalpha():
        return f"math.{operation}({operands[0]})"
    if isinstance(tree[1], tuple) and {operation, tree[1][0]} <= {"+", "-"}:
        operands[0] = operands[0][1:-1]  # Python limits nested brackets, and sums can be long
    return f"({operands[0]} {operation} {operands[1]})"


def flow_lines(model: Model, code: Mapping[str, str]) -> list[str]:
    """Statements that set `f0`, `f1`, ... to the rates of the flows.

    `code` gives the source for each compartment and parameter, and for `t`. Without an entry for
    `N`, that is the sum of the model's `people`.
    """
    lines = []
    if "N" in model.names and "N" not in code:
        lines.append(f"n = {' + '.join(code[name] for name in model.people)}")
    code = {"N": "n", **code}
    return lines + [f"f{k} = {expression(f.rate.tree, code)}" for k, f in enumerate(model.flows)]


def function(header: str, lines: Iterable[str]) -> str:
    """Source for a function."""
    return f"def {header}:\n" + "".join(f"    {line}\n" for line in lines)


def stepper_source(
    model: Model, inputs: Sequence[str], ramps: Sequence[str], incidence: bool, lanes: int
) -> str:
    """The model's half of `kit.solvers.stepper`: small functions of tuples.

    `y` holds the compartments, then with `incidence` a counter for each flow. `p` holds the
    `inputs`, then the gradient of each of the `ramps`, the inputs that change along a line.
    The array `work` holds `y` and then `p`, each entry `lanes` times over.
    """
    read = "max(y[{}], 0.0)" if has_roots(model) else "y[{}]"
    code = {name: read.format(k) for k, name in enumerate(model.compartments)}
    code |= {name: f"p[{k}]" for k, name in enumerate(inputs)} | {"t": "(begin + elapsed)"}
    for k, name in enumerate(ramps, len(inputs)):
        code[name] = f"abs({code[name]} + p[{k}] * elapsed)"  # rounding may take it below 0

    changes = []
    for row in model.stoichiometry:
        gains = " + ".join(f"f{k}" for k, sign in enumerate(row) if sign > 0)
        changes.append(gains + "".join(f" - f{k}" for k, sign in enumerate(row) if sign < 0))
    if incidence:
        changes += [f"f{k}" for k in range(len(model.flows))]
    width = len(changes)
    cells = [f"work[{k * lanes} + lane]" for k in range(width + len(inputs) + len(ramps))]

    def returns(items: Iterable[str]) -> str:
        return f"return ({''.join(f'{item}, ' for item in items)})"

    return "\n".join(
        [
            f"SIZE, WIDTH, SLOTS = {len(model.compartments)}, {width}, {len(cells)}\n",
            function("slope(y, p, begin, elapsed)", [*flow_lines(model, code), returns(changes)]),
            function("plus(y, h, k)", [returns(f"y[{k}] + h * k[{k}]" for k in range(width))]),
            function("step(y, p, begin, at, h)", _step_lines()),
            function("state(work, lane)", [returns(cells[:width])]),
            function("inputs(work, lane)", [returns(cells[width:])]),
            function("store(work, lane, y)", [f"{cells[k]} = y[{k}]" for k in range(width)]),
        ]
    )


def _step_lines() -> list[str]:
    """One step of length `h` of Dormand and Prince's eighth-order formula, from SciPy's table."""

    def advanced(weights: Iterable[float]) -> str:
        z = "y"
        for k, weight in enumerate(weights):
            if weight:
                z = f"plus({z}, h * {weight}, k{k})"
        return z

    stages = enumerate(zip(DOP853.A.tolist(), DOP853.C.tolist(), strict=True))
    lines = [f"k{k} = slope({advanced(a)}, p, begin, at + h * {c})" for k, (a, c) in stages]
    return [*lines, f"return {advanced(DOP853.B.tolist())}"]
