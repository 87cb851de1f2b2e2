"""True forecasts from the two models of Krivorotko et al. (2020)."""

import numpy as np
import pandas as pd

import kit
from kit.fitting.cities import DAY_ZERO
from kit.fitting.timeline import by_time
from kit.forecasting.weeks import from_paths
from kit.model import Model
from kit.model.validation import Seed, known, whole

_COLUMNS = ("cases", "deaths", "total_cases", "total_deaths", "index", "tests")


def city_forecast(
    past: pd.DataFrame,
    weeks: int = 2,
    *,
    model: Model,
    city: str = "moscow",
    draws: int = 100,
    budget: int = 32_000,
    seed: Seed = 0,
) -> pd.DataFrame:
    """Fit `kit.fitting.city_problem` to `past`, and forecast its first column (cases or deaths).

    After the origin the index keeps its last value. The tests follow their least-squares line
    since 23 March: the paper extrapolates them linearly too. With `functools.partial` to fix
    `model`, this is a forecaster.

    Args:
        past: The city's counts, and the columns `index` and `tests`, by date.
        weeks: How far ahead to forecast.
        model: `SEIR_HCD` or `SEIR_D`.
        city: "moscow" or "novosibirsk".
        draws: Refits of a bootstrap in blocks of a week. The paper itself has no intervals.
        budget: The most evaluations for the fit.
        seed: The same seed gives the same forecast.
    """
    if not isinstance(past, pd.DataFrame) or not set(_COLUMNS) <= set(past.columns):
        raise ValueError(f"past must be a table with the columns {', '.join(_COLUMNS)}.")
    past, ahead = by_time(past, "past"), 7 * whole(weeks, "weeks", 1)
    known(past.columns[:1], _COLUMNS[:2], "past", "first column")
    dated = isinstance(past.index, pd.DatetimeIndex)
    past = past.tz_localize(None) if dated else past
    if not dated or past["tests"][DAY_ZERO:].count() < 14:
        raise ValueError("past must be indexed by date, with 14 days of tests from 2020-03-23 on.")
    window = (past.index[-1] - DAY_ZERO).days + 1
    tests = past["tests"].reindex(pd.date_range(DAY_ZERO, periods=window + ahead))
    day, seen = np.arange(len(tests)), tests.notna().to_numpy()
    line = np.polyval(np.polyfit(day[seen], tests[seen], 1), day[window:])
    tests.iloc[window:] = line.clip(0)
    problem = kit.fitting.city_problem(model, city, past, past["index"], tests, window)
    best = kit.fitting.fit(problem, budget=budget, seed=seed)
    refits = kit.fitting.bootstrap(best, draws, block=7, budget=1000, seed=seed, workers=1)
    paths = refits.predict(window - 1 + ahead, repeats=20, seed=seed)[past.columns[0]]
    return from_paths(paths[:, window:])
