# %% imports
def island_r0(local, imported, P, N, q):
    """In reported cases, an age at a time, and with visitors who meet all N residents."""
    d, T, sources = len(P), len(local), local * N / (N - 1) + imported
    pressure = sum(p * sources[d - age : T - age] for age, p in enumerate(P, 1))
    susceptible = 1 - (np.cumsum(local) - local)[d:] / (q * N)
    return sum(local[d:]) / (susceptible @ pressure)


# %% interval
def interval(r0, n, scatter):
    """The two real branches of Lambert's W solve the equation."""
    from scipy.special import lambertw

    argument = -np.exp(-1 - 1.92 * max(1, scatter) / n)
    return [-r0 * lambertw(argument, branch).real for branch in (0, -1)]


# %% reports
def simulate_reports(history, R0, P, N, q, days, rng):
    """Each day, a susceptible person is reported, infected unseen, or spared."""
    infections, seen = list(history), []
    for _ in range(days):
        pressure = sum(p * i for p, i in zip(P, infections[::-1], strict=False))
        risk = 1 - np.exp(-R0 * pressure / (N - 1))
        found, missed, _ = rng.multinomial(N - sum(infections), [risk * q, risk * (1 - q), 0])
        infections.append(found + missed)
        seen.append(found)
    return seen


# %% change
def best_break(counts, exposure, shortest):
    """With SciPy's Poisson probabilities."""
    from scipy.stats import poisson

    def twice(c, e):
        return 2 * poisson.logpmf(c, e * c.sum() / e.sum()).sum()

    best, position = max(
        (twice(counts[:b], exposure[:b]) + twice(counts[b:], exposure[b:]), b)
        for b in range(shortest, len(counts) + 1 - shortest)
    )
    return position, best - twice(counts, exposure)
