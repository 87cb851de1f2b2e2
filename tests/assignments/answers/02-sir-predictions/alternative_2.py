# %% growth
def r0_from_doubling(doubling_days, infectious_days, susceptible):
    """Finds beta first."""
    gamma = 1 / infectious_days
    beta = (np.log(2 ** (1 / doubling_days)) + gamma) / susceptible
    return beta / gamma


# %% peak
def highest_share(R0, s0, i0):
    """Solves the equations, from a start that may hold rounding dust."""
    state = {"S": s0, "I": i0, "R": 1 - s0 - i0}
    return sir.solve(state, {"beta": R0, "gamma": 1}, days=400, per_day=100)["I"].max()


# %% size
def outbreak_size(R0, immune):
    """Bisects."""
    low, high = 0, 1
    for _ in range(30):
        z = (low + high) / 2
        if z < (1 - immune) * (1 - np.exp(-R0 * z)):
            low = z
        else:
            high = z
    return low


# %% timing
def best_closure(beta, gamma, factor, length, candidates):
    """Solves the three stretches in turn."""
    peaks = {}
    for day in candidates:
        state, peaks[day] = {"S": 0.999, "I": 0.001}, 0
        end = min(day + length, 300)
        for rate, days in [(beta, day), (beta * factor, end - day), (beta, 300 - end)]:
            run = sir.solve(state, {"beta": rate, "gamma": gamma}, days=days)
            state = run.iloc[-1].clip(lower=0).to_dict()
            peaks[day] = max(peaks[day], run["I"].max())
    return min(peaks, key=peaks.get)
