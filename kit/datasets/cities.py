"""Twins of the cities and regions of 2020, of their inputs, and of the refugee counts."""

from typing import Any

import numpy as np
import pandas as pd

from kit.datasets import real
from kit.datasets.waves import days, from_totals, generator, noisy, stepwise

RUSSIA = 146_748_590
POPULATION = {"moscow": 11_514_330, "novosibirsk": 2_798_170}
SEIR_HCD: dict[str, dict[str, Any]] = {
    "moscow": {
        "alpha_E": 0.85, "alpha_I": 0.5, "kappa": 0.2, "beta": 0.12, "nu": 0.005,
        "epsilon_CH": 0.1, "mu": 0.006, "E0": 600, "I0": 70, "imported": 70.0,
        "gamma": {"2020-03-23": 0.0, "2020-06-01": 0.008},
        "contact": {"2020-03-23": 1.0, "2020-06-16": 0.5, "2020-07-20": 0.36, "2020-09-10": 0.45},
    },
    "novosibirsk": {
        "alpha_E": 0.6, "alpha_I": 0.15, "kappa": 0.25, "beta": 0.2, "nu": 0.01,
        "epsilon_CH": 0.1, "mu": 0.03, "E0": 500, "I0": 1, "imported": 1.0,
        "gamma": {"2020-03-23": 0.0},
        "contact": {"2020-03-23": 1.0, "2020-04-28": 0.57, "2020-09-01": 0.72},
    },
}  # fmt: skip
ISOLATION = {
    "moscow": {"2020-03-15": 0.4, "2020-03-26": 1.2, "2020-03-30": 3.3, "2020-05-10": 2.7,
               "2020-06-25": 0.5},
    "novosibirsk": {"2020-03-22": 0.7, "2020-03-31": 2.9, "2020-04-20": 1.7, "2020-07-15": 0.8},
}  # fmt: skip


def _ramp(levels: dict[str, float], dates: pd.DatetimeIndex) -> np.ndarray:
    knots = (pd.to_datetime(list(levels)) - dates[0]).days
    return np.interp(np.arange(len(dates)), knots, list(levels.values()))


def _input(column: str, values: np.ndarray, dates: pd.DatetimeIndex, **truth: Any) -> pd.DataFrame:
    frame = pd.DataFrame({column: values, "flag": ""}, dates)
    frame.attrs["truth"] = truth
    return frame


def isolation(city: str) -> pd.DataFrame:
    """An index from 0 to 5 that leaps at the end of March and ebbs until summer."""
    dates = days("2020-02-23", "2020-09-30")
    level = _ramp(ISOLATION[city], dates)
    weekend = (0.0, 0.0, 0.0, 0.0, 0.0, 0.25, 0.35)
    index = level + (5 - level) * np.array(weekend)[dates.day_of_week]
    index += generator(f"{city}-isolation").normal(0, 0.07, len(dates))
    mechanism = "Straight lines through `levels`; `weekend` closes a share of the gap to 5; noise."
    truth = {"mechanism": mechanism, "levels": ISOLATION[city], "weekend": weekend}
    return _input("index", index.round(1), dates, **truth)


def russia_tests() -> pd.DataFrame:
    """Testing capacity that grows until June, with a weekly rhythm."""
    dates = days("2020-02-25", "2020-10-18")
    levels = {"2020-03-12": 4e3, "2020-03-24": 2e4, "2020-06-05": 3e5, "2020-09-01": 3e5}
    levels["2020-10-18"] = 5e5
    weekday = (0.85, 0.95, 1.03, 1.06, 1.06, 1.05, 1.0)
    mean = _ramp(levels, dates) * np.array(weekday)[dates.day_of_week]
    tests = noisy(generator("russia-tests"), mean, 1000)
    mechanism = "Straight lines through `levels`, times the `weekday` factors, with noise."
    return _input("tests", tests, dates, mechanism=mechanism, levels=levels, weekday=weekday)


def _seir_hcd(p: dict[str, Any], index: np.ndarray, dates: pd.DatetimeIndex) -> np.ndarray:
    """Krivorotko et al.'s equations by Runge-Kutta: a row a day, columns S E I R H C D."""
    gamma, contact = stepwise(p["gamma"], dates), stepwise(p["contact"], dates)

    def slope(day: int, part: float, state: np.ndarray) -> np.ndarray:
        S, E, I, R, H, C, _ = state.tolist()
        mixing = contact[day] * (1 - (index[day] * (1 - part) + index[day + 1] * part) / 5)
        infection = mixing * (p["alpha_I"] * I + p["alpha_E"] * E) * S / p["N"]
        return np.array(
            [
                gamma[day] * R - infection,
                infection - p["kappa"] * E,
                p["kappa"] * E - (p["beta"] + p["nu"]) * I,
                p["beta"] * I + p["epsilon_HR"] * H - gamma[day] * R,
                p["nu"] * I + p["epsilon_CH"] * C - (p["epsilon_HC"] + p["epsilon_HR"]) * H,
                p["epsilon_HC"] * H - (p["epsilon_CH"] + p["mu"]) * C,
                p["mu"] * C,
            ]
        )

    state = np.array([p["N"] - p["E0"] - p["I0"], p["E0"], p["I0"], 0, 0, 0, 0], dtype=float)
    states, h = [state], 0.25
    for day in range(len(dates) - 1):
        for part in (0, h, 2 * h, 3 * h):
            k1 = slope(day, part, state)
            k2 = slope(day, part + h / 2, state + h / 2 * k1)
            k3 = slope(day, part + h / 2, state + h / 2 * k2)
            k4 = slope(day, part + h, state + h * k3)
            state = state + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        states.append(state)
    return np.array(states)


def russian_region(city: str) -> pd.DataFrame:
    """An SEIR-HCD epidemic driven by the twin index and seen through the twin tests."""
    truth = {
        "mechanism": (
            "SEIR-HCD from `day_zero`, with transmission times `contact` * (5 - index) / 5, the "
            "twin index interpolated and lagged `tau` days. Expected cases are `imported` + "
            f"(E + I) * twin tests / {RUSSIA:,}; expected deaths are the day's rise in D. "
            "Confirmed cases close at `recovery_rate`. Reports are negative binomial."
        ),
        **SEIR_HCD[city],
        "N": POPULATION[city], "epsilon_HR": 0.225, "epsilon_HC": 0.025, "rho": 0.0, "tau": 2,
        "day_zero": "2020-03-23", "recovery_rate": 0.02, "dispersion": 150.0,
    }  # fmt: skip
    rng, dates = generator(city), days("2020-03-20", "2020-10-19")
    lagged = isolation(city)["index"].shift(truth["tau"], freq="D")
    index = lagged.reindex(dates[3:]).fillna(lagged.iloc[-7:].mean()).to_numpy()
    states = np.pad(_seir_hcd(truth, index, dates[3:]), ((3, 0), (0, 0)), mode="edge")
    _, E, I, _, _, _, D = states.T
    tested = russia_tests()["tests"].reindex(dates).ffill().to_numpy() / RUSSIA
    expected = truth["imported"] + tested * (E + I)
    cases = noisy(rng, expected, truth["dispersion"])
    cases[0] += 1  # the record opens with a total, not with a count
    deaths = noisy(rng, np.diff(D, prepend=0), truth["dispersion"])
    recovered, active = np.zeros(len(dates)), 0.0
    for t in range(len(dates)):
        recovered[t] = rng.binomial(max(int(active), 0), truth["recovery_rate"])
        active += cases[t] - deaths[t] - recovered[t]
    counts = {"cases": cases, "deaths": deaths, "recovered": recovered}
    totals = pd.DataFrame(counts, dates).cumsum()
    if city == "novosibirsk":
        totals.loc["2020-04-09"] = np.nan
    return from_totals(totals, truth, jhu=False)


def ukraine_regions() -> pd.DataFrame:
    """A chain-binomial epidemic in each region, of which one case in five is detected."""
    rng, dates = generator("ukraine-regions"), days("2020-03-02", "2020-06-20")
    population = real.regions()["population"]
    stages = {"2020-03-02": 1.9, "2020-03-20": 1.45, "2020-04-19": 1.02}
    duration, detection = 10, 0.2
    seeds = np.ceil(population * 5e-7 * rng.lognormal(0, 0.7, len(population))).astype(int)
    seeds["Kyiv"] = 4
    infections = [seeds.to_numpy()] * duration
    susceptible = (population - duration * seeds).to_numpy()
    for r0 in stepwise(stages, dates):
        pressure = r0 * np.mean(infections[-duration:], axis=0) / population.to_numpy()
        infections.append(rng.binomial(susceptible, -np.expm1(-pressure)))
        susceptible = susceptible - infections[-1]
    cases = rng.binomial(infections[duration:], detection).astype(float)
    frame = pd.DataFrame(cases, dates, list(population.index))
    frame.loc[dates[[1, 3, 6, 7, 8, 9, 14]]] = np.nan
    frame.attrs["truth"] = {
        "mechanism": (
            "A chain binomial in each region, with no travel: cases infect evenly for `duration` "
            "days, with the `R0` of each stage, starting from `seeds` infections a day. Each "
            "infection is reported on its day with probability `detection_rate`."
        ),
        "R0": stages,
        "duration": duration,
        "detection_rate": detection,
        "seeds": seeds.to_dict(),
    }
    return frame


def kyiv() -> pd.DataFrame:
    """The city's column of the regional twin."""
    regions = ukraine_regions()
    frame = real.city_table(regions["Kyiv"])
    truth = regions.attrs["truth"]
    frame.attrs["truth"] = truth | {"seeds": truth["seeds"]["Kyiv"]}
    return frame


def ukraine_refugees() -> pd.DataFrame:
    """A number abroad that levels off, counted by 45 hosts that seldom all report."""
    rng, months = generator("ukraine-refugees"), days("2022-03-01", "2025-04-01", "MS")
    limit, time_scale = 8.5e6, 4.0
    abroad = limit * -np.expm1(-np.arange(1, len(months) + 1) / time_scale)
    shares = 1 / np.arange(1, 46) / np.sum(1 / np.arange(1, 46))
    chance = {"2022-03-01": 0.03, "2022-07-01": 1.0, "2022-08-01": 0.97, "2022-11-01": 0.75}
    chance |= {"2023-02-01": 0.01, "2025-02-01": 0.3}
    reporting = rng.random((len(months), 45)) < stepwise(chance, months)[:, None]
    reporting[[0, -1], -1] = True
    month, host = np.nonzero(reporting)
    frame = real.refugee_table(pd.Series((abroad[month] * shares[host]).round(), months[month]))
    frame.attrs["truth"] = {
        "mechanism": (
            "After m months, `limit` * (1 - exp(-m / `time_scale`)) people are abroad. The k-th "
            "of 45 hosts has a share proportional to 1 / k, and reports with `report_chance`."
        ),
        "limit": limit,
        "time_scale": time_scale,
        "report_chance": chance,
    }
    return frame
