# %% audit
# Takes the least leak as a share of the largest derivative
def conserves(slope, size):
    for y in np.random.default_rng(0).uniform(1, 1000, (20, size)):
        change = np.asarray(slope(y))
        if abs(change.sum()) > 1e-4 * np.abs(change).max():
            return False
    return True
