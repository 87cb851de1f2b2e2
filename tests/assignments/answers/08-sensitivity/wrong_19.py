# %% elasticity
# A central step of 1e-2
def elasticity(f, values, name):
    share = 1e-2
    up = f({**values, name: values[name] * (1 + share)})
    down = f({**values, name: values[name] * (1 - share)})
    return (up - down) / (2 * share * f(values))


# %% norms
# Resamples on an even grid
def semi_relative_norms(times, derivatives, values):
    even = np.linspace(times[0], times[-1], 1000)
    curves = np.array([np.interp(even, times, column) for column in derivatives.T])
    return values * np.sqrt(np.trapezoid(curves**2, even))


# %% total
# Takes only 2000 points
def total_indices(f, low, high):
    rng = np.random.default_rng(0)
    points, fresh = rng.uniform(low, high, (2, 2000, len(low)))
    Y = f(points)
    if np.ptp(Y) == 0:
        raise ValueError("The output is constant, so it has no variance to share out.")
    indices = []
    for j in range(len(low)):
        moved = points.copy()
        moved[:, j] = fresh[:, j]
        indices.append(np.mean((Y - f(moved)) ** 2) / (2 * Y.var()))
    return np.array(indices)
