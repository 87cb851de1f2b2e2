"""Warnings about a model that runs as written, but probably does not say what its author meant."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

import numpy as np

from kit.model.expression import ARRAYS, Tree, evaluator, names_in, operations_in
from kit.model.flow import Flow
from kit.model.schedule import Schedule
from kit.model.structure import drivers, groups, speed
from kit.model.validation import warn_caller

if TYPE_CHECKING:
    from kit.model.model import Model

_MAY_BE_NEGATIVE = {"-", "negative", "sin", "cos", "log"}
_SHARES_OF_RUN = np.linspace(0, 1, 199)  # when to look at rates that change
_CROWD = 10  # a population above this counts people, not shares
_HUGE_R0 = 100
_MISMATCH = 50  # a given N may count people whom the model leaves out, but not this many times more
_said: WeakKeyDictionary[Model, set[str]] = WeakKeyDictionary()


class ModelWarning(UserWarning):
    """A model runs as written, but probably does not say what was meant."""


def warn(model: Model, topic: str, message: str) -> None:
    """Warn at the user's own line, once for each model and topic."""
    if topic in _said.get(model, ()):
        return
    warn_caller(f"Model {model.name!r}: {message}", ModelWarning)
    accept(model, topic)


def accept(model: Model, topic: str) -> None:
    """Never warn of this topic for this model."""
    _said.setdefault(model, set()).add(topic)


def review_declaration(model: Model) -> None:
    """Warn of what is doubtful whatever the values."""
    for flow in model.flows:
        _review_sign(model, flow, {})
        if not _ignores_source(model, flow):
            continue
        ways_out = [other for other in model.flows if other.source == flow.source]
        matters = flow.source in model.infected or flow.source in model.names
        stuck = matters and all(_ignores_source(model, other) for other in ways_out)
        if stuck or drivers(model, flow):
            _warn_of_source(model, flow)


def review_run(model: Model, state: Any, rates: Mapping[str, Any], days: float = 0) -> None:
    """Warn of what is doubtful with these values. One that is not yet known is nan.

    An entry of `rates` may be a column with a value a run, and may stand for an initial value.
    """
    if "N" not in rates and model.not_people is None:
        _review_population(model)
    times = _SHARES_OF_RUN * days
    values = {name: r(times) if isinstance(r, Schedule) else r for name, r in rates.items()}
    values["t"] = times
    point = dict(zip(model.compartments, state, strict=True)) | values
    values = {name: value for name, value in values.items() if name not in model.compartments}
    total = sum(point[name] for name in model.people)
    crowd = np.all(total > _CROWD)
    if "N" in values and any(flow.source and "N" in flow.rate.names for flow in model.flows):
        _review_given_n(model, total, values["N"])
    for flow in model.flows:
        _review_sign(model, flow, values)
        if crowd and flow.source and flow.target and "/" not in flow.rate.text:
            _review_contacts(model, flow, point)
        # A trickle of imported infections is the one common flow of under one person a day.
        imported = flow.target in model.infected and flow.source not in model.infected
        if crowd and _ignores_source(model, flow) and not (imported and len(model.infections) > 1):
            fastest = np.max(speed(model, flow, point))
            if 0 < fastest < 1:
                _warn_of_source(model, flow)


def _ignores_source(model: Model, flow: Flow) -> bool:
    names = flow.rate.names
    if flow.source is None or flow.source in names or flow.rate.tree == 0:
        return False
    return not ("N" in names and "-" in operations_in(flow.rate.tree))  # N - S - R stands for I


def _warn_of_source(model: Model, flow: Flow) -> None:
    source, text = flow.source, flow.rate.text
    product = f"({text})" if operations_in(flow.rate.tree) & {"+", "-"} else text
    warn(
        model,
        f"source of {flow.name}",
        f"the rate {text!r} of {flow.name!r} lacks {source}, so it moves the same number of people "
        f"a day however many are in {source}. If it is a rate per person, write "
        f'"{product} * {source}". If a fixed number is meant, "min({text}, 100 * {source})" stops '
        f"when {source} is empty.",
    )


def _review_sign(model: Model, flow: Flow, values: Mapping[str, Any]) -> None:
    if not operations_in(flow.rate.tree) & _MAY_BE_NEGATIVE:
        return
    with np.errstate(all="ignore"):
        backwards = np.any(_sign(flow.rate.tree, values) < 0)
    if backwards:
        mend = (
            "Drop the minus sign: the arrow already takes from its source and adds to its target."
        )
        if values:
            mend = "Check that each share in it, and any seasonal amplitude, is between 0 and 1."
        warn(
            model,
            f"sign of {flow.name}",
            f"the rate {flow.rate.text!r} is negative, so {flow.name!r} runs backwards. {mend}",
        )


def _sign(tree: Tree, values: Mapping[str, Any]) -> Any:
    """1, 0 or -1, or nan if that depends on the names without `values`, which are positive."""
    if all(name in values for name in names_in(tree)):
        return np.sign(np.round(evaluator(tree, ARRAYS)(values), 15))
    if not isinstance(tree, tuple) or tree[0] in ("exp", "sqrt"):
        return 1.0
    first, last = _sign(tree[1], values), np.nan
    if len(tree) == 3:
        last = -_sign(tree[2], values) if tree[0] == "-" else _sign(tree[2], values)
    if tree[0] in ("+", "-"):
        return np.where(first * last >= 0, np.sign(first + last), np.nan)
    if tree[0] == "**":
        return np.where(first > 0, 1.0, np.nan)
    return {"negative": -first, "*": first * last, "/": first * last}.get(tree[0], np.nan)


def _review_contacts(model: Model, flow: Flow, point: Mapping[str, Any]) -> None:
    """Warn of beta * S * I with a beta that was meant for beta * S * I / N."""
    for name in flow.rate.names:
        if name == flow.source or name not in model.infected or name not in model.people:
            continue
        one_case = {**point, **dict.fromkeys(model.infected, 0.0), name: 1.0}
        leaving = sum(speed(model, out, one_case) for out in model.flows if out.source == name)
        if np.all((leaving > 0) & (speed(model, flow, one_case) > _HUGE_R0 * leaving)):
            warn(
                model,
                "contacts",
                f"at the rate {flow.rate.text!r}, one case in {name} infects over {_HUGE_R0} "
                "others. If the compartments count people and not shares, divide the rate by N.",
            )


def _review_given_n(model: Model, total: Any, given: Any) -> None:
    shrunk = (total > 0) & (total * _MISMATCH < given)
    if np.all(shrunk | (total > _MISMATCH * given)) and len(groups(model)) == 1:
        warn(
            model,
            "given N",
            f"N is given as {np.mean(given):g}, but the compartments hold {np.mean(total):g}. "
            "Leave N out of rates to make it their sum, or give both in the same unit.",
        )


def _review_population(model: Model) -> None:
    """Warn if N evidently adds up more than people."""
    if "population" in _said.get(model, ()):
        return
    found = groups(model)
    strangers, crossing = [], []
    for group in found if len(found) > 1 else ():
        inflows = [flow for flow in model.flows if flow.target in group]
        caught = {name for flow in inflows if flow.source for name in drivers(model, flow)}
        fed = {name for flow in inflows if not flow.source for name in drivers(model, flow)}
        piles_up = not any(flow.source in group for flow in model.flows)
        if piles_up or (not caught and fed - set(group)):
            strangers += group
        elif caught and caught.isdisjoint(group):
            crossing.append(group)
    if not strangers and len(crossing) > 1:  # hosts and vectors, who only infect each other
        strangers = crossing[-1]
    if strangers and any(_uses_whole_n(f.rate.tree) for f in model.flows):
        warn(
            model,
            "population",
            f"N adds {', '.join(strangers)} to the other compartments, though no arrow links them. "
            "Keep a counter, a reservoir or a vector out of N by declaring it, as in "
            f"not_people={strangers!r}. If all are people, say not_people=[].",
        )
    accept(model, "population")


def _uses_whole_n(tree: Tree) -> bool:
    if not isinstance(tree, tuple):
        return tree == "N"
    return tree[:2] != ("-", "N") and any(map(_uses_whole_n, tree[1:]))
