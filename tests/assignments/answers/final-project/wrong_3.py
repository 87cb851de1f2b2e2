# %% window
def recent_weeks(series, origin, weeks):
    # Takes the row nearest to the origin.
    past = series.iloc[: series.index.get_indexer([pd.Timestamp(origin)], "nearest")[0] + 1]
    unknown = (past == 0) & (past.shift() >= 20) & (~(past.shift(-1) < 20))
    return past.mask(unknown).iloc[-weeks:]


# %% study
TOWN, ORIGIN = "Leeds", "1955-03-04"


def pose(past, population):
    # The whole town is susceptible.
    start = {"S": population}
    bounds = {"beta": (0.01, 6), "I": (1, 2000), "dispersion": (1, 200)}
    observe = {"cases": lambda run: seven_days(0.5 * run["S -> I"])}
    data = {"cases": past.tail(10).reindex(pd.date_range(end=past.index[-1], periods=78))}
    rates = {"gamma": 1 / 13}
    return fitting.Problem(kit.models.SIR, start, rates, bounds, observe, data, "negative-binomial")


# %% forecast
def forecast(series, origin, population):
    # A week late: the first row is the origin's own week.
    a, b, c, d = series.loc[:origin].tail(4)
    rng = np.random.default_rng(0)
    R = rng.gamma(1 + c + d, 1 / (0.2 + a + b), 4000)
    return np.quantile(rng.poisson([R * b, R * c]), forecasting.LEVELS, axis=1).T


# %% compare
def compare(ours, baseline, observed):
    # Drops the zeros with the unknown counts.
    keep = observed > 0
    ours, baseline, seen = ours[keep], baseline[keep], observed[keep]
    a, b = (np.asarray(forecasting.wis(table, seen)) for table in (ours, baseline))
    inside = (ours[0.025] <= seen) & (seen <= ours[0.975])
    return a.mean() / b.mean(), np.mean(a < b), np.mean(inside)
