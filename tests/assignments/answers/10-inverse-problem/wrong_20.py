# %% swarm
# Ignores tiny gains
def swarm(loss, low, high, budget, seed):
    rng = np.random.default_rng(seed)
    x = rng.uniform(low, high, (40, len(low)))
    v, p, scores = np.zeros_like(x), x.copy(), loss(x)
    for _ in range(budget // 40 - 1):
        r1, r2 = rng.random((2, *x.shape))
        v = 0.7 * v + 1.5 * r1 * (p - x) + 1.5 * r2 * (p[scores.argmin()] - x)
        x = np.clip(x + v, low, high)
        new = loss(x)
        better = new < scores - 1e-12
        p[better], scores[better] = x[better], new[better]
    return p[scores.argmin()]
