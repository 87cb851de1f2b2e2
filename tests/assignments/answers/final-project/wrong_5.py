# %% study
TOWN, ORIGIN = "Leeds", "1955-03-04"


def pose(past, population):
    # Seven times one day's cases.
    start = {"S": 0.06 * population, "R": 0.94 * population}
    bounds = {"beta": (0.01, 6), "I": (1, 2000), "dispersion": (1, 200)}
    observe = {"cases": lambda run: 7 * 0.5 * run["S -> I"]}
    data = {"cases": past.tail(10).reindex(pd.date_range(end=past.index[-1], periods=78))}
    rates = {"gamma": 1 / 13}
    return fitting.Problem(kit.models.SIR, start, rates, bounds, observe, data, "negative-binomial")


# %% forecast
def forecast(series, origin, population):
    # Doubt about R, but no noise.
    a, b, c, d = series.loc[:origin].tail(4)
    rng = np.random.default_rng(0)
    R = rng.gamma(1 + c + d, 1 / (0.2 + a + b), 4000) * rng.lognormal(0, 0.35, 4000)
    return np.quantile([R * c, R * d], forecasting.LEVELS, axis=1).T
