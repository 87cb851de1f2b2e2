# %% window
def recent_weeks(series, origin, weeks):
    past = series[series.index <= origin]
    counts = past.tolist()
    cleaned = list(counts)
    for k in range(1, len(counts)):
        confirmed = k + 1 < len(counts) and counts[k + 1] < 20
        if counts[k] == 0 and counts[k - 1] >= 20 and not confirmed:
            cleaned[k] = np.nan
    return pd.Series(cleaned, past.index).tail(weeks)


# %% study
TOWN = "London"
ORIGIN = "1961-01-15"


def pose(past, population):
    counts = past.tail(10).copy()
    counts[counts.index[0] - pd.Timedelta(weeks=1)] = np.nan
    return fitting.Problem(
        kit.models.SIR,
        {"S": population / 15, "R": population * 14 / 15},
        {"beta": kit.steps({0: 0.1, 35: 0.1}), "gamma": 1 / 13},
        {"beta@0": (0.01, 6), "beta@35": (0.01, 6), "I": (1, population / 20)},
        {"cases": lambda run: 0.6 * seven_days(run["S -> I"])},
        counts.sort_index().to_frame("cases"),
        "poisson",
        log=["I"],
    )


# %% forecast
def forecast(series, origin, population):
    counts = series[series.index <= origin].tail(6)
    problem = fitting.Problem(
        kit.models.SIR,
        {"S": population},
        {"gamma": 1 / 13},
        {"beta": (0.001, 0.5), "I": (1, population / 20), "dispersion": (1, 200)},
        {"cases": lambda run: seven_days(run["S -> I"])},
        pd.DataFrame({"cases": counts.to_numpy()}, index=range(7, 43, 7)),
        "negative-binomial",
        log=["I", "dispersion"],
    )
    refits = fitting.bootstrap(fitting.fit(problem, budget=2000), 10, seed=5)
    futures = refits.predict(56, repeats=100, seed=6)["cases"]
    return pd.DataFrame(futures[:, [49, 56]]).quantile(forecasting.LEVELS).T


# %% compare
def compare(ours, baseline, observed):
    known = np.isfinite(observed)
    seen, levels = observed[known], np.array(forecasting.LEVELS)

    def pinball(table):
        gap = table.to_numpy()[known] - seen[:, None]
        return (((gap > 0) - levels) * gap).sum(axis=1)

    held = (ours[0.025].to_numpy()[known] <= seen) & (seen <= ours[0.975].to_numpy()[known])
    a, b = pinball(ours), pinball(baseline)
    return [a.sum() / b.sum(), np.mean(a < b), held.mean()]
