# %% window
def recent_weeks(series, origin, weeks):
    # Shortens before it cleans, so the first row has no week before it.
    past = series.loc[:origin].iloc[-weeks:]
    return past.mask((past == 0) & (past.shift() >= 20) & ~(past.shift(-1) < 20))


# %% study
TOWN, ORIGIN = "Leeds", "1955-03-04"


def pose(past, population):
    # Takes the counts from the dataset.
    start = {"S": 0.06 * population, "R": 0.94 * population}
    bounds = {"beta": (0.01, 6), "I": (1, 2000), "dispersion": (1, 200)}
    observe = {"cases": lambda run: 0.5 * run["S -> I"]}
    data = {"cases": measles.loc[:ORIGIN, TOWN].tail(10)}
    rates = {"gamma": 1 / 13}
    return fitting.Problem(kit.models.SIR, start, rates, bounds, observe, data, "negative-binomial")


# %% forecast
def forecast(series, origin, population):
    # One estimate of R, with no doubt about it.
    a, b, c, d = series.loc[:origin].tail(4)
    rng = np.random.default_rng(0)
    R = np.full(4000, (1 + c + d) / (0.2 + a + b))
    totals = rng.negative_binomial(20, 20 / (20 + np.array([R * c, R * d])))
    return np.quantile(totals, forecasting.LEVELS, axis=1).T


# %% compare
def compare(ours, baseline, observed):
    # An unknown week counts as a loss and as a miss.
    mine, theirs = forecasting.wis(ours, observed), forecasting.wis(baseline, observed)
    held = (ours[0.025] <= observed) & (observed <= ours[0.975])
    return mine.mean() / theirs.mean(), (mine < theirs).mean(), held.mean()
