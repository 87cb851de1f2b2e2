"""The inverse problems that Krivorotko et al. (2020) pose for Moscow and Novosibirsk."""

from typing import Any

import numpy as np
import pandas as pd

from kit import datasets
from kit.datasets.cities import POPULATION, RUSSIA
from kit.fitting.losses import Series
from kit.fitting.problem import Problem
from kit.fitting.timeline import by_time
from kit.model import Model, daily
from kit.model.validation import known, whole
from kit.models import SEIR_D, SEIR_HCD
from kit.solvers.ode import Array

DAY_ZERO = pd.Timestamp("2020-03-23")
_LAG = pd.Timedelta(days=2)
_SYMPTOMATIC = 0.58  # the paper's share of detected cases that have symptoms
_MOSCOW_START = {"SEIR-HCD": {"I": 71, "R": 9, "H": 8, "C": 1}, "SEIR-D": {"I": 71}}
_INITIAL = {"E0": "E", "R0": "R"}


def city_problem(
    model: Model,
    city: str,
    counts: pd.DataFrame,
    index: pd.Series,
    tests: pd.Series,
    window: int,
    *,
    balanced: bool = False,
) -> Problem:
    """The paper's problem, with its bounds. Day 0 is 23 March 2020.

    Each input serves as far as it goes and then keeps its last value, so cut all three at the
    origin of a forecast.

    Args:
        model: `SEIR_HCD` (functional 4) or `SEIR_D` (functional 9).
        city: "moscow" or "novosibirsk".
        counts: The city's daily `cases` and `deaths` and their totals, by date.
        index: The city's self-isolation index, by date.
        tests: The daily tests in all Russia, by date.
        window: The days of data to fit, the paper's K.
        balanced: Whether functional 9's terms are divided by the mean counts, not multiplied.
    """
    _check(model, city)
    needed = ["cases", "deaths", "total_cases", "total_deaths"]
    if not isinstance(counts, pd.DataFrame) or not set(needed) <= set(counts.columns):
        raise ValueError(f"counts must be a table with the columns {', '.join(needed)}.")
    counts = _by_date(counts, "counts")
    removed = _aligned(counts["total_cases"] + counts["total_deaths"], "counts", DAY_ZERO)
    dates = pd.date_range(DAY_ZERO, periods=whole(window, "window", 2))
    if dates[-1] > counts.index.max():
        raise ValueError(
            f"window: {window} days end on {dates[-1]:%Y-%m-%d}, after counts. Take fewer."
        )
    people = POPULATION[city]
    start = _MOSCOW_START[model.name] if city == "moscow" else {}
    table = datasets.table("krivorotko-4").query("model == @model.name")
    rows = list(table.replace({"symbol": _INITIAL}).itertuples())
    bounds = {row.symbol: (row.low, row.high) for row in rows if row.low < row.high}
    rates = {row.symbol: row.low for row in rows if row.symbol not in bounds}
    rates["a"] = daily(_aligned(index, "index", DAY_ZERO - _LAG, most=5))
    observe: dict[str, Any]
    if model.name == "SEIR-HCD":
        made = _aligned(tests, "tests", DAY_ZERO) * people / RUSSIA
        rates["c_test"] = daily(made / (people - removed.reindex(made.index).ffill()))
        observe = {
            "cases": lambda run: run["c_test"] * (run["E"] + run["I"]),
            "deaths": _deaths,
            "asymptomatic": lambda run: run["c_test"] * run["E"],
            "symptomatic": lambda run: run["c_test"] * run["I"],
        }
        loss = _functional_4
    else:
        observe = {"cases": _onsets, "deaths": _deaths}
        loss = _functional_9_balanced if balanced else _functional_9
    data = counts[["cases", "deaths"]].reindex(dates)
    return Problem(
        model, {"S": people - sum(start.values()), **start}, rates, bounds, observe, data, loss
    )


def printed_values(model: Model, city: str, window: int) -> dict[str, float]:
    """The parameters in the paper's Tables 5 to 9, 14 and 15, named as `city_problem` names them.

    Args:
        model: `SEIR_HCD` or `SEIR_D`.
        city: "moscow" or "novosibirsk".
        window: The paper's K.
    """
    _check(model, city)
    table = datasets.table("krivorotko-5-9-14-15").query("model == @model.name and city == @city")
    known([str(window)], [str(k) for k in table["K"]], "window", "window")
    row = table.set_index("K").loc[int(window), "alpha_E":].dropna()
    return {_INITIAL.get(name, name): float(value) for name, value in row.items()}


def _check(model: Any, city: Any) -> None:
    if not isinstance(model, Model) or model.name not in (SEIR_HCD.name, SEIR_D.name):
        raise ValueError("model must be kit.models.SEIR_HCD or kit.models.SEIR_D.")
    known([city], list(POPULATION), "city", "city")


def _by_date(table: Any, argument: str) -> Any:
    table = by_time(table, argument) if isinstance(table, pd.Series | pd.DataFrame) else None
    if table is None or not isinstance(table.index, pd.DatetimeIndex):
        raise ValueError(f"{argument} must be indexed by date, as a column of a dataset is.")
    return table.tz_localize(None)


def _aligned(series: Any, argument: str, first: pd.Timestamp, most: float = np.inf) -> pd.Series:
    """A value for every day from `first` to the last known one, with gaps bridged by lines."""
    series = _by_date(series, argument).dropna()
    if series.empty or not series.index[0] <= first <= series.index[-1]:
        raise ValueError(f"{argument} must cover {first:%Y-%m-%d}. Do not cut off its start.")
    if series.ndim > 1 or not series.between(0, most).all():
        raise ValueError(f"{argument} must have one value a day, from 0 to {most:g}.")
    return series.asfreq("D").interpolate().loc[first:]


def _deaths(run: Series) -> Array:
    return np.diff(run["D"], prepend=run["D"][:, :1])


def _onsets(run: Series) -> Array:
    """Equation 8: the symptomatic cases of a day come from the day before, which day 0 lacks."""
    cases = np.roll(run["kappa"] * run["E"] / _SYMPTOMATIC, 1, axis=1)
    cases[:, 0] = np.nan
    return cases


def _functional_4(expected: Series, observed: Series) -> Series:
    cases = observed["cases"]
    return {
        "asymptomatic": (expected["asymptomatic"] - (1 - _SYMPTOMATIC) * cases) ** 2,
        "symptomatic": (expected["symptomatic"] - _SYMPTOMATIC * cases) ** 2,
        "deaths": (expected["deaths"] - observed["deaths"]) ** 2,
    }


def _functional_9(expected: Series, observed: Series, balanced: bool = False) -> Series:
    terms = {}
    for name, share in (("cases", _SYMPTOMATIC), ("deaths", 1.0)):
        counts = observed[name][~np.isnan(observed[name])]
        weight = counts.mean() if counts.any() else 0.0
        if balanced:
            weight = 1 / weight if weight else 1.0
        terms[name] = weight * (share * (expected[name] - observed[name])) ** 2
    return terms


def _functional_9_balanced(expected: Series, observed: Series) -> Series:
    return _functional_9(expected, observed, balanced=True)
