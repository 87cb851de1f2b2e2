# %% bell
def gauss_wave(daily):
    """Adds up whole days in a fixed window, in place of the area."""
    days = np.flatnonzero(daily > 0)
    parabola = np.polynomial.Polynomial.fit(days, np.log(daily[days]), 2)
    if parabola.coef[2] >= 0:
        raise ValueError("no peak")
    top = parabola.deriv().roots()[0]
    return top, np.exp(parabola(top)), np.exp(parabola(top + np.arange(-500, 500))).sum()
