# %% study
TOWN, ORIGIN = "Leeds", "1955-03-04"


def pose(past, population):
    # The first count is on day 0, before the model has run a week.
    start = {"S": 0.06 * population, "R": 0.94 * population}
    bounds = {"beta": (0.01, 6), "I": (1, 2000), "dispersion": (1, 200)}
    observe = {"cases": lambda run: seven_days(0.5 * run["S -> I"])}
    data = {"cases": past.tail(10).asfreq("D")}
    rates = {"gamma": 1 / 13}
    return fitting.Problem(kit.models.SIR, start, rates, bounds, observe, data, "negative-binomial")


# %% forecast
def forecast(series, origin, population):
    # Fills a missing report from the week after it, and then cuts.
    a, b, c, d = series.replace(0, np.nan).interpolate().loc[:origin].tail(4)
    rng = np.random.default_rng(0)
    R = rng.gamma(1 + c + d, 1 / (0.2 + a + b), 4000)
    return np.quantile(rng.poisson([R * c, R * d]), forecasting.LEVELS, axis=1).T
