# %% peak
def highest_share(R0, s0, i0):
    """Solves for too short a time to reach a late peak."""
    state = {"S": s0, "I": i0, "R": 1 - s0 - i0}
    return sir.solve(state, {"beta": R0, "gamma": 1}, days=150, per_day=200)["I"].max()
