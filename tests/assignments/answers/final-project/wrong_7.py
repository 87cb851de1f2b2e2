# %% study
TOWN, ORIGIN = "Leeds", "1955-03-04"


def pose(past, population):
    # Fills in a missing report.
    counts = past.mask(past == 0).interpolate().round().tail(12)
    return fitting.Problem(
        kit.models.SEIR,
        start={"S": 50_000, "R": population - 50_000},
        rates={"sigma": 0.125, "gamma": 0.2},
        bounds={"beta": (1, 8), "E": (1, 2000), "dispersion": (1, 500)},
        observe={"cases": lambda run: seven_days(0.5 * run["E -> I"])},
        data={"cases": counts.reindex(pd.date_range(end=past.index[-1], periods=99))},
        loss="negative-binomial",
    )
