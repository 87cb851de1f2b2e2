# %% daily
def daily_counts(totals):
    counts = [float("nan")]
    for before, today in zip(totals[:-1], totals[1:], strict=True):
        counts.append(today - before if today >= before else float("nan"))
    return counts


# %% exponent
def growth_exponent(cumulative, daily):
    x, y = np.log([(c, d) for c, d in zip(cumulative, daily, strict=True) if d > 0]).T
    p = np.cov(x, y)[0, 1] / np.var(x, ddof=1)
    return [np.exp(y.mean() - p * x.mean()), p]


# %% bell
def gauss_wave(daily):
    t = np.arange(len(daily))[daily > 0]
    parabola = np.polynomial.Polynomial.fit(t, np.log(daily[t]), 2).convert()
    if parabola.coef[2] > 0:
        raise ValueError("still accelerating")
    top = parabola.deriv().roots()[0]
    curve = np.exp(parabola(top + np.arange(-10_000, 10_000, 0.1)))
    return top, np.exp(parabola(top)), 0.1 * curve.sum()


# %% rates
def estimate_rates(confirmed, recovered, dead):
    x = np.convolve(confirmed - recovered - dead, [0.5, 0.5], "valid")
    return np.polyfit(x, np.diff([confirmed, recovered + dead]).T, 1)[0]
