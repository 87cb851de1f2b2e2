# %% norms
# Weights from np.gradient
def semi_relative_norms(times, derivatives, values):
    return np.sqrt(np.gradient(times) @ (derivatives * values) ** 2)


# %% total
# SciPy's estimator
def total_indices(f, low, high):
    from scipy import stats

    if np.ptp(f(np.random.default_rng(0).uniform(low, high, (1000, len(low))))) == 0:
        raise ValueError("f is constant")
    ranges = [stats.uniform(a, b - a) for a, b in zip(low, high, strict=True)]
    found = stats.sobol_indices(func=lambda x: f(x.T).astype(float), n=2**14, dists=ranges, rng=0)
    return found.total_order
