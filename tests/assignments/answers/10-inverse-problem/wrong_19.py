# %% closure
# Adds the infected to the 50,000
def fit_town(reports):
    problem = Problem(
        SIR,
        start={"S": 50_200},
        rates={"beta": kit.steps({0: 0.5, 25: 0.5}), "gamma": 0.25, "dispersion": 15},
        bounds={"beta@0": (0, 1), "beta@25": (0, 1), "I": (1, 200)},
        observe={"cases": lambda run: 0.3 * run["S -> I"]},
        data={"cases": reports},
        loss="negative-binomial",
    )
    return tuple(fit(problem).values.values())


# %% swarm
# Takes at most a thousand steps
def swarm(loss, low, high, budget, seed):
    rng = np.random.default_rng(seed)
    x = rng.uniform(low, high, (40, len(low)))
    v, p, scores = np.zeros_like(x), x.copy(), loss(x)
    for _ in range(min(budget // 40 - 1, 1000)):
        r1, r2 = rng.random((2, *x.shape))
        v = 0.7 * v + 1.5 * r1 * (p - x) + 1.5 * r2 * (p[scores.argmin()] - x)
        x = np.clip(x + v, low, high)
        new = loss(x)
        better = new < scores
        p[better], scores[better] = x[better], new[better]
    return p[scores.argmin()]
