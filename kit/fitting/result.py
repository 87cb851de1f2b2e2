"""`fit`, the `Fit` that it returns, and the checks of whether that may mislead."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from kit.fitting.doubts import warn
from kit.fitting.problem import Problem
from kit.fitting.searches import SEARCHES, Tally, methods
from kit.model.validation import Seed, generator, known, whole
from kit.progress import Progress

_POOR = 0.1  # a fit that leaves this share of a constant's misfit may have missed a narrow valley
_GAIN = 1e-4  # a second search must take this share off the loss, to replace the first
_CONSTANT_WINS = (
    "A constant fits the data better than this fit does. Plot predict() beside the data, then "
    "check the bounds (put in log any that span factors of ten), start and observe."
)
_EDGE = 1e-4  # this near a bound, as a share of the range, may be on it


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """The best parameter set that a search found. Printed, it also says what to beware of.

    Args:
        problem: What was fitted.
        values: The unknowns, by name.
        loss: Their loss.
        converged: Whether the search settled, which does not prove that no better valley exists.
        on_bounds: "lower" or "upper" for each unknown that ended on a bound.
        evaluations: The parameter sets that the search tried.
        history: The best loss by evaluations used.
        method: The search that was asked for.
        warnings: Why the fit may mislead.
    """

    problem: Problem
    values: dict[str, float]
    loss: float
    converged: bool
    on_bounds: dict[str, str]
    evaluations: int
    history: pd.Series
    method: str
    warnings: tuple[str, ...] = ()

    def predict(self, days: int | None = None, *, daily: bool = False) -> pd.DataFrame:
        """The expected series: a row a day, or a row an interval if the data are totals.

        Args:
            days: The last day, counted from day 0. By default it is that of the data.
            daily: Whether to give each day's count even where the data are totals.
        """
        return self.problem.predict(self.values, days, daily=daily)

    def __repr__(self) -> str:
        state = "converged" if self.converged else "NOT CONVERGED (try a larger budget)"
        lines = [
            f"{self.problem.model.name} by {self.method}: loss {self.loss:.6g} after "
            f"{self.evaluations:,} evaluations, {state}"
        ]
        width = max(map(len, self.values), default=0)
        for name, value in self.values.items():
            note = f"on its {self.on_bounds[name]} bound" if name in self.on_bounds else ""
            lines.append(f"  {name:{width}}  {value:<10.4g}  {note}".rstrip())
        return "\n".join([*lines, *(f"WARNING: {line}" for line in self.warnings)])


def fit(
    problem: Problem,
    method: str = "evolution",
    *,
    budget: int = 32_000,
    seed: Seed = 0,
    guess: Any = None,
    polish: bool = True,
    progress: bool = True,
) -> Fit:
    """Search within the bounds for the least loss, and warn if a constant does better.

    Where bounds span a factor of 1,000 or start at 0, a narrow valley can hide at the low end. So
    if the fit is poor, or a value is tiny beside its range, the search is repeated by factors.

    Args:
        problem: What to fit.
        method: "evolution" (differential evolution), "annealing" (dual annealing), "genetic",
            "swarm" or "local" (quasi-Newton).
        budget: The most parameter sets to try.
        seed: The same seed gives the same fit.
        guess: Where "local" starts (else at random), and one of the starting points of the others.
        polish: Whether to keep a quarter of the budget for a local search and the repetition.
        progress: Whether to show a bar when the work is long.
    """
    if not isinstance(problem, Problem):
        raise ValueError(f"problem must be a kit.fitting.Problem, not {problem!r}.")
    known([method], list(SEARCHES), "method", "method")
    if method not in methods():
        raise ValueError(
            f"method {method!r} needs the library pymoo, which is absent here, as it is in a "
            f"browser. Choose from {', '.join(methods())}."
        )
    found = search(problem, method, whole(budget, "budget", 1), guess, seed, polish, progress)
    if problem.names and found.converged and _misfit(problem, found.values) > 1.001:
        found = replace(found, warnings=(_CONSTANT_WINS,))
        warn(_CONSTANT_WINS)
    return found


def search(
    problem: Problem,
    method: str,
    budget: int,
    guess: Any,
    seed: Seed = 0,
    polish: bool = True,
    progress: bool = False,
) -> Fit:
    """`fit` without its verdict, for the many refits of a profile or a bootstrap."""
    rng, scale, point = generator(seed), problem._scale, None
    if guess is None and polish and scale.wide.any():
        scale = scale.slowed(problem)
    elif guess is not None:
        values = _within_bounds(problem, guess)
        if method == "local":
            scale = scale.by_factors(scale.tiny(scale.points(values), 1e-4))
        point = scale.points(values).clip(0, 1)
    with Progress(budget, "Fitting", show=progress) as bar:
        tally = Tally(problem, scale, bar)
        if not problem.names:  # everything is fixed: there is one set to try
            tally.limit, converged = 1, True
            tally(np.empty((1, 0)))
        elif polish and method != "local":
            tally.search(method, budget - budget // 4, rng, point)
            # Equal steps may never settle on a tiny value, so leave some budget for factors.
            spare = (budget - tally.used) // 2 if scale.tiny(tally.point, 1e-5).any() else 0
            converged = tally.search("local", budget - spare, rng, tally.point)
        else:
            converged = tally.search(method, budget, rng, point)
        if polish and problem._scale.wide.any() and tally.used < budget:
            everywhere = method != "local" or guess is None
            tally, converged = _by_factors(tally, converged, budget, rng, everywhere)
    if not np.isfinite(tally.best):
        raise ValueError(
            "problem: no parameter set that was tried has a finite loss. Call problem.predict on "
            "one to see why, then mend the bounds or the observation model."
        )
    values = dict(zip(problem.names, tally.values.tolist(), strict=True))
    history = pd.Series({**tally.history, tally.used: tally.best}, name="loss")
    history.index.name = "evaluations"
    edges = _on_bounds(problem, values, tally.best)
    return Fit(problem, values, tally.best, converged, edges, tally.used, history, method)


def _by_factors(
    first: Tally, converged: bool, budget: int, rng: np.random.Generator, everywhere: bool
) -> tuple[Tally, bool]:
    """Search again in logarithms if the first search may have been too coarse. Keep the better."""
    problem = first.problem
    cramped = (first.point > 0.9) & (first.scale.high < problem.high)
    lost = everywhere and (
        not np.isfinite(first.best)
        or cramped.any()
        or _misfit(problem, dict(zip(problem.names, first.values, strict=True))) > _POOR
    )
    if converged and not lost and not first.scale.tiny(first.point, 1e-3).any():
        return first, converged
    scale = problem._scale if cramped.any() else first.scale
    second = Tally(problem, scale.by_factors(scale.wide), first.bar)
    second.used, second.point = first.used, second.scale.points(first.values).clip(0, 1)
    if lost:
        most = budget - (budget - first.used) // 4
        second.search("scan", most, rng, second.point)
        second.search("evolution", most, rng, second.point)
    settled = second.search("local", budget, rng, second.point)
    if second.best + _GAIN * abs(second.best) < first.best:
        gains = {used: loss for used, loss in second.history.items() if loss < first.best}
        second.history = first.history | gains
        return second, settled
    first.used = second.used
    return first, converged or settled


def check_fit(fit: Any) -> None:
    """Refuse anything but a `Fit` with something to be uncertain about."""
    if not isinstance(fit, Fit):
        raise ValueError("fit must be what kit.fitting.fit(problem) returns.")
    if not fit.problem.names:
        raise ValueError("fit: its problem has no unknowns. Leave at least one in bounds.")


def _within_bounds(problem: Problem, guess: Any) -> Any:
    values = problem._one(guess, "guess")[: len(problem.names)]
    for (name, (low, high)), value in zip(problem.bounds.items(), values, strict=True):
        if not low <= value <= high:
            raise ValueError(
                f"guess[{name!r}] is {value:g}, outside its bounds. Give {low:g} to {high:g}."
            )
    return values


def _on_bounds(problem: Problem, values: dict[str, float], loss: float) -> dict[str, str]:
    """The unknowns that are at a bound, or so near one that moving there costs nothing."""
    edges, places = {}, problem._scale.points(np.array(list(values.values())))
    for name, place in zip(values, places, strict=True):
        if min(place, 1 - place) < _EDGE:
            low, high = problem.bounds[name]
            side, bound = ("upper", high) if place > 0.5 else ("lower", low)
            at_it = abs(values[name] - bound) <= _EDGE * bound
            if at_it or problem(values | {name: bound}) <= loss + 1e-6 * abs(loss):
                edges[name] = side
    return edges


def _misfit(problem: Problem, values: dict[str, float]) -> float:
    """The loss, less any penalty, from 0 for matching every count to 1 for each series' mean."""
    rivals = {}
    for name, (curve,) in problem.predict_many(values).items():
        seen = problem._observed.get(name, curve)
        mean = np.nanmean(seen) if np.isfinite(seen).any() else np.nan
        rivals[name] = np.where(np.isnan(curve), np.nan, [curve, np.full_like(curve, mean), seen])
    dispersion = {**problem.rates, **problem.fixed, **values}.get("dispersion")
    if callable(dispersion):
        dispersion = dispersion(np.arange(len(problem.calendar)))
    total = np.zeros(3)
    for name, term in problem._daily_terms(rivals, dispersion).items():
        total += np.nansum(term, axis=1) * problem.weights.get(name, 1.0)
    ours, constant, perfect = total.tolist()
    return (ours - perfect) / (constant - perfect) if constant > perfect else 0.0
