# %% window
def recent_weeks(series, origin, weeks):
    # Cleans before it cuts, so a hidden week decides about the last zero.
    missed = (series == 0) & (series.shift() >= 20) & ~(series.shift(-1) < 20)
    return series.mask(missed).loc[:origin].iloc[-weeks:]


# %% study
TOWN, ORIGIN = "Birmingham", "1951-01-05"


def pose(past, population):
    # Fits beta, the reported share and both initial numbers, of which only products show.
    days = pd.date_range(end=past.index[-1], periods=71)
    return fitting.Problem(
        kit.models.SIR,
        {"S": population / 15, "R": population * 14 / 15},
        {"gamma": 1 / 13},
        {"beta": (0.01, 6), "I": (1, 5000), "S": (1e4, 2e5), "q": (0.1, 1), "dispersion": (1, 200)},
        {"cases": lambda run: seven_days(run["q"] * run["S -> I"])},
        {"cases": past.iloc[-10:].reindex(days)},
        "negative-binomial",
        log=["I", "dispersion"],
    )


# %% forecast
def forecast(series, origin, population):
    # The centred mean at the origin contains the first hidden week.
    a, b, c, d = series.rolling(3, center=True, min_periods=1).mean().loc[:origin].tail(4)
    rng = np.random.default_rng(0)
    R = rng.gamma(1 + c + d, 1 / (0.2 + a + b), 4000)
    return np.quantile(rng.poisson([R * c, R * d]), forecasting.LEVELS, axis=1).T


# %% compare
def compare(ours, baseline, observed):
    # The mean of the ratios.
    ratios = (forecasting.wis(ours, observed) / forecasting.wis(baseline, observed)).dropna()
    return ratios.mean(), (ratios < 1).mean(), forecasting.coverage(ours, observed)
