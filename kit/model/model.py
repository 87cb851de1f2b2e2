"""`Model`: one declaration, from which everything else is derived.

The methods only hand over to the solvers and the plots, which they import when first called.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kit.model import doubts, notation, structure
from kit.model.flow import RESERVED, Flow
from kit.model.parameter import Parameter
from kit.model.schedule import Schedule
from kit.model.validation import DUST, Seed, amount, by_name, known, listed, whole

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

State = Mapping[str, float]
Rates = Mapping[str, float | Schedule]


class Example(NamedTuple):
    """Arguments that run a model, as in `SIR.solve(*SIR.example)`.

    Attributes:
        start: The people in each compartment on day 0.
        rates: Each described parameter's value.
        days: The length of the run.
    """

    start: dict[str, float]
    rates: dict[str, float]
    days: int


class Model:
    """A compartmental model, declared as flows.

    In a rate, `t` is the time in days and `N` the sum of the compartments that hold people, unless
    `N` is given among the rates. Every other name is a parameter. What runs but is probably a slip,
    such as a rate that lacks its source, draws one `ModelWarning`.

    Args:
        name: The title of its figures.
        flows: Maps an arrow to its rate in people a day. "-> S" is an inflow, "S ->" an outflow.
        infected: The compartments that carry the infection, which `r0` needs.
        not_people: The compartments to leave out of `N`: counters, bacteria, mosquitoes.
            Write shedding as "-> W", since "I -> W" would take people out of I.
        new_infections: The arrows that `r0` counts as new infections. By default they are all that
            enter `infected` from elsewhere. Name only "S -> I" to count shedding into water as
            part of one generation: R0 changes, and its threshold of 1 does not.
        describe: Gives parameters a meaning, an example value and a slider.
        labels: Names compartments in words.
        start: The people on day 0 of the `example`.
        days: The length of the `example`.
        source: Where the model was published.
        layout: Places compartments at (column, row) in the diagram.

    >>> sir = Model("SIR", {"S -> I": "beta * S * I / N", "I -> R": "gamma * I"}, infected=["I"])
    >>> sir.compartments, sir.parameters
    (('S', 'I', 'R'), ('beta', 'gamma'))
    """

    # These also serve models that were pickled without them.
    not_people: tuple[str, ...] | None = None
    new_infections: tuple[str, ...] = ()

    def __init__(
        self,
        name: str,
        flows: Mapping[str, str],
        infected: Sequence[str] = (),
        *,
        not_people: Sequence[str] | None = None,
        new_infections: Sequence[str] | None = None,
        describe: Mapping[str, Parameter] | None = None,
        labels: Mapping[str, str] | None = None,
        start: State | None = None,
        days: int = 100,
        source: str = "",
        layout: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        if not isinstance(flows, Mapping) or not flows:
            raise ValueError('flows: give a dict with at least one, as in {"I -> R": "gamma * I"}.')
        self.name, self.source = str(name), source
        self.flows = tuple(Flow.parse(arrow, rate) for arrow, rate in flows.items())
        arrows = [flow.name for flow in self.flows]
        for arrow in arrows:
            if arrows.count(arrow) > 1:
                raise ValueError(f"flows: {arrow!r} is given twice. Add its rates in one string.")
        ends = (end for flow in self.flows for end in (flow.source, flow.target) if end)
        self.compartments = tuple(dict.fromkeys(ends))
        # Every name that some rate uses, in order of first mention.
        self.names = tuple(dict.fromkeys(name for flow in self.flows for name in flow.rate.names))
        self.parameters = tuple(n for n in self.names if n not in self.compartments + RESERVED)
        self.infected = tuple(dict.fromkeys(listed(infected)))
        self.describe = by_name(describe or {}, "describe", '{"gamma": kit.Parameter(...)}')
        self.labels = by_name(labels or {}, "labels", '{"I": "infectious"}')
        self.layout = by_name(layout or {}, "layout", '{"I": (1, 0)}')
        if not all(isinstance(parameter, Parameter) for parameter in self.describe.values()):
            raise ValueError("describe: give each name a kit.Parameter(label, value, low, high).")
        known(self.infected, self.compartments, "infected", "compartment")
        known(self.labels, self.compartments, "labels", "compartment")
        known(self.layout, self.compartments, "layout", "compartment")
        known(self.describe, (*self.parameters, "N"), "describe", "parameter")
        if not_people is not None:
            self.not_people = tuple(listed(not_people))
            known(self.not_people, self.compartments, "not_people", "compartment")
            if not self.people:
                raise ValueError("not_people: leave at least one compartment for N to count.")
        spelled = {arrow.replace(" ", ""): arrow for arrow in arrows}
        named = [spelled.get(str(a).replace(" ", ""), a) for a in listed(new_infections)]
        known(named, [flow.name for flow in self.flows if flow.target], "new_infections", "flow")
        self.new_infections = tuple(named)
        if start is not None:
            self.check_start(start)
        self._start, self._days = dict({} if start is None else start), whole(days, "days")
        doubts.review_declaration(self)

    @property
    def example(self) -> Example:
        """A fresh copy of the declared start, the described values and the number of days."""
        rates = {name: parameter.value for name, parameter in self.describe.items()}
        return Example(dict(self._start), rates, self._days)

    @property
    def stoichiometry(self) -> NDArray[np.float64]:
        """What each flow (column) does to each compartment (row): -1, 0 or 1."""
        gains = [[flow.target == name for flow in self.flows] for name in self.compartments]
        losses = [[flow.source == name for flow in self.flows] for name in self.compartments]
        return np.array(gains, float) - np.array(losses, float)

    @cached_property
    def people(self) -> tuple[str, ...]:
        """The compartments that `N` adds up."""
        return tuple(name for name in self.compartments if name not in (self.not_people or ()))

    @property
    def closed(self) -> bool:
        """Whether nobody joins or leaves the `people`, so that `N` is constant."""
        return all((f.source in self.people) == (f.target in self.people) for f in self.flows)

    @cached_property
    def carriers(self) -> tuple[str, ...]:
        """The `infected`, and any other compartment that the chain of infection passes through."""
        named = [f.target for f in self.flows if f.target and f.name in self.new_infections]
        return structure.carriers(self, dict.fromkeys([*self.infected, *named]))

    @cached_property
    def infections(self) -> tuple[Flow, ...]:
        """The flows that make new infections: as declared, or all that enter the `carriers`."""
        if self.new_infections:
            return tuple(flow for flow in self.flows if flow.name in self.new_infections)
        entering = [f for f in self.flows if f.target in self.carriers]
        entering = [f for f in entering if f.source not in self.carriers]
        # What is shed into a reservoir is no new infection, unless that was named as infected.
        return tuple(f for f in entering if f.source or f.target in self.infected)

    def check_start(self, start: State, argument: str = "start") -> NDArray[np.float64]:
        """Check a state and return it in the order of `compartments`, with 0 for any left out.

        Args:
            start: The people in each compartment.
            argument: What an error message calls it.
        """
        start = by_name(start, argument, f'{{"{self.compartments[0]}": 990}}')
        known(start, self.compartments, argument, "compartment")
        counts = {f"{argument}[{name!r}]": start.get(name, 0) for name in self.compartments}
        total = sum(amount(count, what, math.inf) for what, count in counts.items())
        return np.array([amount(count, what, DUST * total) for what, count in counts.items()])

    def check_rates(self, rates: Rates) -> dict[str, float | Schedule]:
        """Check that every parameter has a usable value, and return a clean copy.

        Args:
            rates: Each parameter's value: a number, `kit.steps` or `kit.daily`.
        """
        rates = by_name(rates, "rates", '{"gamma": 0.1}')
        if "pi" not in self.parameters and abs(amount(rates.get("pi", 0), "pi") - math.pi) < 0.01:
            del rates["pi"]  # it is built in
        if mistaken := [name for name in rates if name in self.compartments]:
            raise ValueError(
                f"rates: {mistaken[0]!r} is a compartment. Give its first value in start or, if a "
                "parameter is meant, give that another name."
            )
        known(rates, (*self.parameters, "N"), "rates", "parameter")
        missing = [name for name in self.parameters if name not in rates]
        if missing:
            flow = next(flow for flow in self.flows if missing[0] in flow.rate.names)
            mend = f"Add one, or mend the spelling in the flow {flow.name!r}: {flow.rate.text!r}."
            if "pi" in missing:
                mend += ' Outside sin and cos, pi is a parameter: "pi": math.pi.'
            raise ValueError(f"rates: no value for {', '.join(map(repr, missing))}. {mend}")
        for name, value in rates.items():
            if isinstance(value, Schedule):
                continue
            if callable(value) or isinstance(value, Mapping | list | tuple) or np.ndim(value):
                raise ValueError(
                    f"rates[{name!r}] must be one number. For a rate that changes with time, use "
                    "kit.steps({day: value}) or kit.daily(values)."
                )
            rates[name] = amount(value, f"rates[{name!r}]")
        return rates

    def solve(
        self, start: State, rates: Rates, days: int = 100, *, per_day: int = 1
    ) -> pd.DataFrame:
        """Solve the equations: a row for each of days 0 to `days`, a column a compartment.

        Raises `SolveError` if the run cannot finish.

        Args:
            start: The people in each compartment on day 0. Those left out start empty.
            rates: Each parameter's value: a number, `kit.steps` or `kit.daily`.
            days: The length of the run.
            per_day: The number of rows a day.

        >>> decay = Model("recovery", {"I -> R": "gamma * I"})
        >>> decay.solve({"I": 100}, {"gamma": 0.1}, days=10).loc[10].round(2).to_dict()
        {'I': 36.79, 'R': 63.21}
        """
        from kit.solvers import ode

        return ode.solve(self, start, rates, days, per_day)

    def incidence(self, start: State, rates: Rates, days: int = 100) -> pd.DataFrame:
        """How many people pass along each flow: row k covers day k - 1 to day k, from k = 1.

        Args:
            start, rates, days: As in `solve`.
        """
        from kit.solvers import ode

        return ode.solve_with_incidence(self, start, rates, days)[1]

    def solve_many(
        self,
        start: State,
        table: pd.DataFrame | Mapping[str, Any],
        days: int = 100,
        *,
        rates: Rates | None = None,
        tolerance: float = 1e-6,
        summary: Callable[[NDArray[np.float64]], Any] | None = None,
        incidence: bool = False,
        progress: bool = True,
    ) -> NDArray[Any]:
        """Solve once for each row of `table`: an array of (runs, days + 1, compartments).

        Args:
            start: The people in each compartment on day 0, where `table` does not say.
            table: A row a run. A column sets a parameter, or a compartment's initial value.
            days: The length of the run.
            rates: The parameters that all runs share.
            tolerance: The error allowed, as a share of each compartment's peak.
            summary: Reduces the results, some runs at a time, to a row a run. Only that is kept.
            incidence: Return (runs, days, flows), each run as `Model.incidence` gives it.
            progress: Whether to show a bar if the work is long.

        >>> from kit.models import SIR
        >>> start, table = {"S": 990, "I": 10}, {"beta": [0.2, 0.3], "gamma": [0.1, 0.1]}
        >>> SIR.solve_many(start, table).shape
        (2, 101, 3)
        >>> SIR.solve_many(start, table, summary=lambda runs: runs[:, :, 1].max(axis=1)).round()
        array([158., 304.])
        """
        from kit.solvers.many import solve_many

        return solve_many(self, start, table, days, rates, tolerance, summary, incidence, progress)

    def simulate(
        self,
        start: State,
        rates: Rates,
        days: int = 100,
        runs: int = 1,
        seed: Seed = None,
        *,
        method: str = "exact",
        steps_per_day: int | None = None,
        summary: Callable[[NDArray[np.int64]], Any] | None = None,
        incidence: bool = False,
        threads: int | None = None,
        progress: bool = True,
    ) -> NDArray[Any]:
        """Random runs in whole people: an array of (runs, days + 1, compartments).

        A run depends on `seed` and its own number, never on `runs` or `threads`. The exception is
        the binomial method without Numba, which draws other numbers from the same distribution.

        Args:
            start, rates, days: As in `solve`.
            runs: The number of runs.
            seed: A whole number or a NumPy generator. None gives other runs each time.
            method: "exact" draws every event, by Gillespie's algorithm. "binomial" moves many
                people at once, and is for large populations.
            steps_per_day: For the binomial method. The default is 20, or more for rates above 2 per
                person a day.
            summary: Reduces the results, some runs at a time, to a row a run. Only that is kept.
            incidence: Return (runs, days, flows): the people who passed along each flow.
            threads: How many to use. The default is one a core, and without Numba there is one.
            progress: Whether to show a bar if the work is long.
        """
        from kit.solvers.stochastic import Simulator

        simulator = Simulator(self, start, rates, days, method, steps_per_day, incidence)
        return simulator(runs, seed, summary, threads, progress)

    def r0(
        self,
        rates: Rates,
        start: State | None = None,
        *,
        at: State | None = None,
        day: float | None = None,
    ) -> float:
        """The basic reproduction number, by the next-generation matrix.

        It is taken at the disease-free equilibrium: everyone is made susceptible, and whatever
        flows without infection (births, vaccination) is left to settle.

        Args:
            rates: Each parameter's value: a number, `kit.steps` or `kit.daily`.
            start: The population, where its size or that of its groups matters. The default is
                that of the `example`.
            at: A state to use as it is, for the effective number: the infections that one case
                would cause if every rate per person stayed as it is in that state.
            day: The day on which to read rates that change with time. The default is 0, or the
                day of `at` if that is a row of `solve`.

        >>> from kit.models import SIR
        >>> rates = {"beta": 0.3, "gamma": 0.1}
        >>> SIR.r0(rates), SIR.r0(rates, at={"S": 500, "R": 500})
        (3.0, 1.5)
        """
        from kit.solvers import reproduction

        return reproduction.r0(self, rates, start, at, day)

    def derivatives(self) -> dict[str, Any]:
        """Each compartment's derivative, as a SymPy expression in plain symbols."""
        from kit.model.symbolic import to_sympy

        rates = [to_sympy(flow.rate) for flow in self.flows]
        return {
            name: sum(int(sign) * rate for sign, rate in zip(row, rates, strict=True))
            for name, row in zip(self.compartments, self.stoichiometry, strict=True)
        }

    def latex(self) -> str:
        """The differential equations in LaTeX."""
        return notation.equations(self.compartments, self.flows)

    def diagram(self) -> Figure:
        """The flow diagram, as a Matplotlib figure."""
        from kit.plots.diagram import diagram

        return diagram(self)

    def _ipython_display_(self) -> None:
        from kit.plots.summary import display_model

        display_model(self)

    def __repr__(self) -> str:
        flows = {flow.name: flow.rate.text for flow in self.flows}
        text = f"Model({self.name!r}, {flows!r}, infected={list(self.infected)!r}"
        if self.not_people is not None:
            text += f", not_people={list(self.not_people)!r}"
        if self.new_infections:
            text += f", new_infections={list(self.new_infections)!r}"
        return text + ")"


def check_model(model: Any) -> None:
    """Refuse anything but a `Model`."""
    if not isinstance(model, Model):
        raise ValueError(f"model must be a kit.Model, such as kit.models.SIR, not {model!r}.")
