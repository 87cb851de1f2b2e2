# %% daily
def daily_counts(totals):
    """Uses pandas."""
    import pandas as pd

    new = pd.Series(totals).diff()
    return new.where(new >= 0).to_numpy()


# %% exponent
def growth_exponent(cumulative, daily):
    """Uses logarithms to base 10."""
    keep = np.isfinite(daily) & (daily != 0)
    p, log_r = np.polyfit(np.log10(cumulative[keep]), np.log10(daily[keep]), 1)
    return 10**log_r, p


# %% bell
def gauss_wave(daily):
    """Integrates numerically."""
    from scipy.integrate import quad

    days = np.flatnonzero(daily > 0)
    parabola = np.polynomial.Polynomial.fit(days, np.log(daily[days]), 2)
    if parabola.coef[2] >= 0:
        raise ValueError("no peak")
    top = parabola.deriv().roots()[0]
    half = quad(lambda t: np.exp(parabola(t)), top, np.inf)[0]
    return top, np.exp(parabola(top)), 2 * half


# %% rates
def estimate_rates(confirmed, recovered, dead):
    """Fits lines through the origin."""
    mean = np.convolve(confirmed - recovered - dead, [0.5, 0.5], "valid")
    flows = np.diff([confirmed, recovered + dead])
    return flows @ mean / (mean @ mean)
