"""What a declaration implies: which compartments are linked, and which pass the infection on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from kit.model.expression import ARRAYS
from kit.model.flow import Flow

if TYPE_CHECKING:
    from kit.model.model import Model

Link = tuple[str, str]
_NOBODY = 1e-30  # an empty compartment, by which one may still divide


def speed(model: Model, flow: Flow, values: Mapping[str, Any]) -> Any:
    """A flow's rate, for numbers or arrays. It is nan where it has no value."""
    with np.errstate(all="ignore"):
        return flow.rate.evaluator(ARRAYS)({"N": sum(values[c] for c in model.people), **values})


def has_roots(model: Model) -> bool:
    """Whether some rate has no value where a solver's trial step dips just below zero."""
    return any("**" in flow.rate.text or "sqrt" in flow.rate.text for flow in model.flows)


def reached(starts: Iterable[str], links: Iterable[Link]) -> set[str]:
    """The `starts`, and whatever a chain of links leads to from them."""
    found, links = set(starts), list(links)
    while further := {end for begin, end in links if begin in found} - found:
        found |= further
    return found


def arrows(model: Model) -> list[Link]:
    """The source and the target of each flow that has both."""
    return [(flow.source, flow.target) for flow in model.flows if flow.source and flow.target]


def groups(model: Model) -> list[list[str]]:
    """The compartments, in sets between which there is no arrow."""
    links = arrows(model) + [(end, begin) for begin, end in arrows(model)]
    found: list[list[str]] = []
    for name in model.compartments:
        if not any(name in group for group in found):
            members = reached([name], links)
            found.append([other for other in model.compartments if other in members])
    return found


def _trial(model: Model) -> dict[str, Any]:
    """Empty compartments, and parameters small enough to be shares."""
    values = {name: 0.1 + 0.1 / (k + 2) for k, name in enumerate(("t", *model.parameters))}
    return values | dict.fromkeys(model.compartments, _NOBODY)


def drivers(model: Model, flow: Flow) -> list[str]:
    """The compartments, other than its source, that speed a flow up.

    The rate is tried with its source alone occupied, and then with one other compartment too.
    """
    others = [name for name in flow.rate.names if name in model.compartments]
    if not others:
        return []
    values = _trial(model)
    values |= dict(zip(others, _NOBODY + 0.05 * np.eye(len(others) + 1)[1:], strict=True))
    values[flow.source or ""] = np.ones(len(others) + 1)
    alone, *joined = np.abs(speed(model, flow, values))
    rises = np.array(joined) > alone * (1 + 1e-6) + 1e-12
    return [name for name, faster in zip(others, rises, strict=True) if faster]


def _progresses(model: Model, flow: Flow, named: tuple[str, ...]) -> bool:
    """Whether a flow leads into the `named` compartments without anyone else's help."""
    values = _trial(model) | {flow.source or "": 1.0}
    return flow.target in named and abs(speed(model, flow, values)) > 1e-12


def carriers(model: Model, named: Iterable[str]) -> tuple[str, ...]:
    """The `named` compartments, and any through which the infection passes on its way back."""
    named = tuple(named)
    links: list[Link] = []
    catching, caught = set(), set()
    for flow in model.flows:
        if flow.target is None:
            continue
        causes = drivers(model, flow)
        if causes and flow.source:
            catching.add(flow.source)
            caught.add(flow.target)
        links += [(cause, flow.target) for cause in (flow.source, *causes) if cause]
    # The latent of tuberculosis can be infected again, but are themselves the newly infected.
    latent = caught & {flow.source for flow in model.flows if _progresses(model, flow, named)}
    susceptible = catching - latent - set(named)
    links = [link for link in links if susceptible.isdisjoint(link)]
    cycle = reached(named, links) & reached(named, [(end, begin) for begin, end in links])
    return named + tuple(c for c in model.compartments if c in cycle and c not in named)
