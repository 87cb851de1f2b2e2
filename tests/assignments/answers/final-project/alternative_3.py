# %% study
TOWN, ORIGIN = "Leeds", "1955-03-04"


def pose(past, population):
    # Shares of the town, and weekly rows that kit adds up.
    start = {"S": 0.06, "R": 0.94}
    bounds = {"beta": (0.01, 6), "I": (1e-6, 0.004), "dispersion": (1, 200)}
    observe = {"cases": lambda run: 0.5 * population * run["S -> I"]}
    data = {"cases": past.tail(10)}
    rates = {"gamma": 1 / 13}
    return fitting.Problem(kit.models.SIR, start, rates, bounds, observe, data, "negative-binomial")


# %% forecast
def forecast(series, origin, population):
    # One epidemic for half a year: a poor forecast, but a sound method.
    past = series.loc[:origin]
    past = past.mask((past == 0) & (past.shift() >= 20) & ~(past.shift(-1) < 20))
    flows = {
        "-> S": "mu * N",
        "S -> E": "beta * S * I / N",
        "E -> I": "sigma * E",
        "I ->": "gamma * I",
    }
    rates = {"beta": 3.4, "sigma": 1 / 8, "gamma": 1 / 5, "mu": 0.016 / 365, "q": 0.5}
    problem = fitting.Problem(
        kit.Model("SEIR with births", flows, infected=["E", "I"]),
        start={"S": 0.06 * population},
        rates={**rates, "N": population},
        bounds={
            "S": (0.01 * population, 0.2 * population),
            "E": (0.1, 0.02 * population),
            "dispersion": (1, 1000),
        },
        observe={"cases": lambda run: seven_days(run["q"] * run["E -> I"])},
        data={"cases": past.iloc[-26:].reindex(pd.date_range(end=origin, periods=197))},
        loss="negative-binomial",
        log=["E", "dispersion"],
    )
    draws = fitting.bootstrap(fitting.fit(problem, budget=2000), 20)
    totals = draws.predict(days=210, repeats=50)["cases"][:, [203, 210]]
    return np.quantile(totals, forecasting.LEVELS, axis=0).T
