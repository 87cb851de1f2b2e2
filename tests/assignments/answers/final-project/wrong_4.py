# %% window
def recent_weeks(series, origin, weeks):
    # Cleans the caller's series.
    past = series.loc[:origin]
    unknown = (past == 0) & (past.shift() >= 20) & ~(past.shift(-1) < 20)
    series.loc[past.index[unknown]] = np.nan
    return series.loc[:origin].iloc[-weeks:]


# %% study
TOWN, ORIGIN = "Leeds", "1955-03-04"


def pose(past, population):
    # Every case is reported.
    start = {"S": 0.06 * population, "R": 0.94 * population}
    bounds = {"beta": (0.01, 6), "I": (1, 2000), "dispersion": (1, 200)}
    observe = {"cases": lambda run: seven_days(run["S -> I"])}
    data = {"cases": past.tail(10).reindex(pd.date_range(end=past.index[-1], periods=78))}
    rates = {"gamma": 1 / 13}
    return fitting.Problem(kit.models.SIR, start, rates, bounds, observe, data, "negative-binomial")


# %% forecast
def forecast(series, origin, population):
    # Applies a fortnight's growth every week.
    a, b, c, d = series.loc[:origin].tail(4)
    rng = np.random.default_rng(0)
    R = rng.gamma(1 + c + d, 1 / (0.2 + a + b), 4000)
    return np.quantile(rng.poisson([R * d, R * R * d]), forecasting.LEVELS, axis=1).T


# %% compare
def compare(ours, baseline, observed):
    # The baseline's coverage.
    keep = ~np.isnan(observed)
    ours, baseline, seen = ours[keep], baseline[keep], observed[keep]
    a, b = (np.asarray(forecasting.wis(table, seen)) for table in (ours, baseline))
    inside = (baseline[0.025] <= seen) & (seen <= baseline[0.975])
    return a.mean() / b.mean(), np.mean(a < b), np.mean(inside)
