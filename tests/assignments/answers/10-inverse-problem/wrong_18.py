# %% likelihood
# Guards the logarithm
def count_loss(expected, observed, phi):
    known = ~np.isnan(observed)
    m, y = expected[known], observed[known]
    ways = special.gammaln(y + phi) - special.gammaln(phi) - special.gammaln(y + 1)
    return -np.sum(ways + phi * np.log(phi / (phi + m)) + y * np.log(m / (phi + m) + 1e-12))


# %% swarm
# Stops a particle at the wall
def swarm(loss, low, high, budget, seed):
    rng = np.random.default_rng(seed)
    x = rng.uniform(low, high, (40, len(low)))
    v, p, scores = np.zeros_like(x), x.copy(), loss(x)
    for _ in range(budget // 40 - 1):
        r1, r2 = rng.random((2, *x.shape))
        v = 0.7 * v + 1.5 * r1 * (p - x) + 1.5 * r2 * (p[scores.argmin()] - x)
        x = np.clip(x + v, low, high)
        v[(x == low) | (x == high)] = 0
        new = loss(x)
        better = new < scores
        p[better], scores[better] = x[better], new[better]
    return p[scores.argmin()]


# %% closure
# Fits the dispersion too
def fit_town(reports):
    problem = Problem(
        SIR,
        start={"S": 50_000},
        rates={"beta": kit.steps({0: 0.5, 25: 0.5}), "gamma": 0.25},
        bounds={"beta@0": (0, 1), "beta@25": (0, 1), "I": (1, 200), "dispersion": (0.1, 1000)},
        observe={"cases": lambda run: 0.3 * run["S -> I"]},
        data={"cases": reports},
        loss="negative-binomial",
    )
    return tuple(fit(problem).values.values())[:3]


# %% tikhonov
# Adds a tiny ridge
def regularised(X, y, centre, strength):
    springs = np.diag(strength / centre**2)
    return np.linalg.solve(
        X.T @ X + springs + 1e-12 * np.eye(len(centre)), X.T @ y + springs @ centre
    )
