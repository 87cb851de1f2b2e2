"""Krivorotko et al.'s Tables 4 to 15 on the real series.

The reference values of J were computed independently, with SciPy's odeint and
differential_evolution, under the conventions of `city_problem`.
"""

from functools import cache

import pandas as pd
import pytest

from kit.datasets import load, table
from kit.fitting import city_problem, fit, printed_values
from kit.models import SEIR_D, SEIR_HCD

pytestmark = pytest.mark.slow

MODELS = {model.name: model for model in (SEIR_HCD, SEIR_D)}
PRINTED = table("krivorotko-5-9-14-15")
# K: J at the printed parameters, J refitted, and the refit's MAE within and after the window.
REFERENCE = {
    30: (7.19e6, 2.59e6, 334, 2540),
    40: (2.44e7, 7.62e6, 449, 3302),
    50: (6.20e7, 2.88e7, 800, 1559),
    60: (8.34e7, 3.81e7, 767, 297),
}


def pose(name, city, K):
    inputs = load(city), load(f"{city}-isolation")["index"], load("russia-tests")["tests"]
    return city_problem(MODELS[name], city, *inputs, K)


@cache
def refit(name, city, K):
    return fit(pose(name, city, K))


def errors(name, K):
    """The refit's MAE within the window, and after it up to 27 May."""
    miss = (refit(name, "moscow", K).predict(65)["cases"] - load("moscow")["cases"]).abs()
    miss = miss.loc["2020-03-23":"2020-05-27"]
    return miss.iloc[:K].mean(), miss.iloc[K:].mean()


@pytest.mark.parametrize("K", REFERENCE)
def test_j_at_the_printed_parameters(real_data, K):
    loss = pose("SEIR-HCD", "moscow", K)(printed_values(SEIR_HCD, "moscow", K))
    assert loss == pytest.approx(REFERENCE[K][0], rel=2e-3)


@pytest.mark.parametrize("K", REFERENCE)
def test_refit_is_as_good_as_the_reference_for_any_seed(real_data, K):
    found = refit("SEIR-HCD", "moscow", K)
    others = [fit(found.problem, seed=seed).loss for seed in (1, 2)]
    assert max(found.loss, *others) <= 1.01 * REFERENCE[K][1]
    assert errors("SEIR-HCD", K) == pytest.approx(REFERENCE[K][2:], rel=0.01)
    assert found.on_bounds["alpha_E"] == found.on_bounds["E"] == "upper"
    S = SEIR_HCD.solve(*found.problem.arguments(found.values), days=65)["S"]
    assert 0.85 < 1 - S[65] / S[0] < 0.95


@pytest.mark.parametrize(("name", "city", "K"), PRINTED[["model", "city", "K"]].to_numpy().tolist())
def test_refit_beats_the_printed_parameters(real_data, name, city, K):
    found = refit(name, city, K)
    assert found.loss < found.problem(printed_values(MODELS[name], city, K))


@pytest.mark.parametrize("K", REFERENCE)
def test_seir_d_describes_the_past_better(real_data, K):
    printed = table("krivorotko-10-13").set_index(["model", "K"])["fit_mae"]
    assert errors("SEIR-D", K)[0] == pytest.approx(printed["SEIR-D", K], rel=0.15)
    assert errors("SEIR-D", K)[0] < errors("SEIR-HCD", K)[0]


def test_the_peak_from_50_days(real_data):
    found = refit("SEIR-HCD", "moscow", 50)
    printed = found.problem.predict(printed_values(SEIR_HCD, "moscow", 50), 65)["cases"]
    for cases, height in [(printed, 4104), (found.predict(65)["cases"], 6754)]:
        assert cases.idxmax() == pd.Timestamp("2020-05-08")
        assert cases.max() == pytest.approx(height, rel=2e-3)


def test_windows_agree_with_their_dates():
    days = (pd.to_datetime(PRINTED["last_day"]) - pd.Timestamp("2020-03-23")).dt.days
    assert (days + 1 == PRINTED["K"]).all()
    assert (table("krivorotko-10-13").eval("K + N") == 66).all()


def test_only_four_printed_values_lie_outside_table_4():
    outside = []
    for row in table("krivorotko-4").query("low < high").itertuples():
        values = PRINTED.loc[PRINTED["model"] == row.model, row.symbol]
        outside += [(row.symbol, value) for value in values[~values.between(row.low, row.high)]]
    assert sorted(outside) == [("E0", 783), ("E0", 1001), ("E0", 2208), ("E0", 6412)]
