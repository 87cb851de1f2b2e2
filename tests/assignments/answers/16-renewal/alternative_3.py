# %% growth
# fsolve from a guess, at its default tolerance
def growth_rate(R, P):
    tau = np.arange(len(P))
    return optimize.fsolve(lambda r: R * np.sum(P * np.exp(-r * tau)) - 1, 0.1)[0]
