# %% forecast
def forecast(series, origin, population):
    # A long window, much assumed noise, and growth that fades: little doubt shows.
    counts, weights = series.loc[:origin].to_numpy()[-11:], [0.25, 0.5, 0.25]
    rng = np.random.default_rng(0)
    pressure = np.convolve(counts[:-1], weights, "valid")
    R = rng.gamma(1 + counts[3:].sum(), 1 / (0.2 + pressure.sum()), 2000)
    weeks = [np.full(2000, count) for count in counts[-3:]]
    for fading in (0.9, 0.8):
        mean = R**fading * np.dot(weights, weeks[-3:])
        weeks.append(rng.negative_binomial(15, 15 / (15 + mean)))
    return np.quantile(weeks[3:], forecasting.LEVELS, axis=1).T
