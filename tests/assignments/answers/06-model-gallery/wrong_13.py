# %% audit
# Tries one total population
def conserves(slope, size):
    for y in np.random.default_rng(0).dirichlet(np.ones(size), 20) * 1000:
        change = np.asarray(slope(y))
        if abs(change.sum()) > 1e-9 * np.abs(change).sum():
            return False
    return True
