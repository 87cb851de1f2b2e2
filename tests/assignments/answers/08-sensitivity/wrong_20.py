# %% elasticity
# A central step of 1e-6
def elasticity(f, values, name):
    share = 1e-6
    up = f({**values, name: values[name] * (1 + share)})
    down = f({**values, name: values[name] * (1 - share)})
    return (up - down) / (2 * share * f(values))


# %% total
# Probes only the corners and the centre for a constant
def total_indices(f, low, high):
    rng = np.random.default_rng(0)
    points, fresh = rng.uniform(low, high, (2, 100_000, len(low)))
    Y = f(points)
    if np.ptp(f(np.array([low, high, (low + high) / 2]))) == 0:
        raise ValueError("The output is constant, so it has no variance to share out.")
    indices = []
    for j in range(len(low)):
        moved = points.copy()
        moved[:, j] = fresh[:, j]
        indices.append(np.mean((Y - f(moved)) ** 2) / (2 * Y.var()))
    return np.array(indices)
