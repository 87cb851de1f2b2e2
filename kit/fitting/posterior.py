"""Markov chain Monte Carlo by emcee, with the checks that say whether to trust it."""

import math
from typing import Any

import numpy as np
import pandas as pd

from kit.fitting.doubts import warn
from kit.fitting.draws import Draws, bound_warnings
from kit.fitting.losses import LIKELIHOODS
from kit.fitting.result import Fit, check_fit
from kit.model.validation import Seed, generator, whole
from kit.progress import Progress
from kit.solvers.ode import Array

_LENGTH = 50  # autocorrelation times that emcee needs, to estimate one
_AGREEMENT = 1.05  # the largest R-hat that passes
_KEPT = 4000  # draws, at most


def mcmc(
    fit: Fit, steps: int = 1500, *, walkers: int = 32, seed: Seed = 0, progress: bool = True
) -> Draws:
    """Sample the posterior with emcee, and warn if the chain is too short to trust.

    The prior is flat within the bounds (in the logarithm for the names in `log`), times
    exp(-penalty) if there is one. No diagnostic can see a valley that no walker found.

    Args:
        fit: A fit whose loss is a likelihood. The walkers start close to it.
        steps: The moves of each walker. The first quarter is dropped as burn-in.
        walkers: The size of the ensemble, at least twice the number of unknowns, plus 2.
        seed: The same seed gives the same chain.
        progress: Whether to show a bar when the work is long.

    Returns:
        At most 4,000 draws, thinned from the `samples`: the steps kept, times the walkers.
        `diagnostics` has `tau`, the autocorrelation time in steps; `length`, the steps kept over
        `tau`, which should be 50 or more; `effective`, `samples` over `tau` but at most the draws;
        and the share of moves `accepted`. `r_hat` compares the earlier half of the whole ensemble
        with the later, so it sees drift only: walkers are not independent chains.
    """
    import emcee

    check_fit(fit)
    problem, size = fit.problem, len(fit.values)
    if problem.loss not in LIKELIHOODS:
        raise ValueError(
            'fit: its loss must be a likelihood. Refit with loss="poisson" or '
            '"negative-binomial", or use bootstrap.'
        )
    steps, walkers = whole(steps, "steps", 20), whole(walkers, "walkers", 2 * size + 2)
    rng = generator(seed)

    def log_posterior(points: Array) -> Array:
        inside = ((points >= 0) & (points <= 1)).all(axis=1)
        return np.where(inside, -problem(problem._scale.values(points.clip(0, 1))), -np.inf)

    centre = problem._scale.points(np.array(list(fit.values.values())))
    # A value that is tiny beside its range needs a scatter that is tiny too.
    free = np.array([name not in fit.on_bounds for name in problem.names])
    scatter = np.where(free & (centre < 1e-3), centre / 100, 1e-4)
    start = emcee.State(
        centre.clip(scatter, 1 - scatter) + rng.uniform(-scatter, scatter, (walkers, size)),
        random_state=np.random.RandomState(rng.integers(2**32)).get_state(),
    )
    moves = [(emcee.moves.DEMove(), 0.9), (emcee.moves.StretchMove(), 0.1)]
    sampler = emcee.EnsembleSampler(walkers, size, log_posterior, moves=moves, vectorize=True)
    with Progress(steps, "Sampling", show=progress) as bar:
        for _ in sampler.sample(start, iterations=steps):
            bar.update()

    kept = sampler.get_chain(discard=steps // 4)
    thinned = kept[:: math.ceil(len(kept) * walkers / _KEPT)].reshape(-1, size)
    table = pd.DataFrame(problem._scale.values(thinned), columns=problem.names)
    diagnostics = _diagnostics(kept, table).assign(accepted=sampler.acceptance_fraction.mean())
    doubts = _doubts(diagnostics, sampler.get_log_prob(discard=steps // 4), steps)
    if doubts:
        warn(" ".join(doubts))
    chain = problem._scale.values(sampler.get_chain())
    doubts += [*fit.warnings, *bound_warnings(fit, table)]
    return Draws(fit, table, "MCMC", tuple(doubts), chain, diagnostics)


def _diagnostics(chain: Array, draws: pd.DataFrame) -> pd.DataFrame:
    """A row for each unknown, from the chain less its burn-in and the draws thinned from that."""
    from emcee.autocorr import integrated_time

    steps, walkers, _ = chain.shape
    with np.errstate(all="ignore"):  # a walker that never moved has no autocorrelation time
        # The estimate is too low in a very short chain, and no walker forgets in under two steps.
        tau = np.maximum(integrated_time(chain, tol=0), 2)
        columns = {
            "tau": tau,
            "length": steps / tau,
            "samples": steps * walkers,
            "effective": np.minimum(steps * walkers / tau, len(draws)),
            "r_hat": _r_hat(chain),
        }
    return pd.DataFrame(columns, list(draws))


def _r_hat(chain: Array) -> Array:
    """The spread of all the samples over the spread within the earlier or the later half."""
    half = len(chain) // 2
    halves = np.stack([chain[:half], chain[-half:]]).reshape(2, -1, chain.shape[-1])
    within = halves.var(axis=1).mean(axis=0)
    return np.sqrt(1 + halves.mean(axis=1).var(axis=0, ddof=1) / within)


def _doubts(diagnostics: pd.DataFrame, heights: Any, steps: int) -> list[str]:
    """Why the chain cannot be trusted. `heights` is the log posterior, by step and walker."""
    doubts, length = [], diagnostics["length"].fillna(0)
    if length.min() < _LENGTH:
        needed = 100 * math.ceil(1.2 * steps * _LENGTH / max(length.min(), 1) / 100)
        doubts.append(
            f"NOT CONVERGED: the chain is too short for {', '.join(length.index[length < _LENGTH])}"
            f". It is {int(length.min())} autocorrelation times long and needs {_LENGTH}: take "
            f"steps={needed} or more."
        )
    elif diagnostics["r_hat"].max() > _AGREEMENT:
        doubts.append("NOT CONVERGED: the walkers are still drifting. Take more steps.")
    elif stuck := (heights.max(axis=0) < np.quantile(heights, 0.25)).sum():
        doubts.append(
            f"NOT CONVERGED: {stuck} of the walkers never joined the rest. Narrow the bounds, or "
            "put the unknowns that span factors of ten in log."
        )
    return doubts
