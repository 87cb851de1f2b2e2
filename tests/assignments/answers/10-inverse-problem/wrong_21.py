# %% swarm
# Limits the speed
def swarm(loss, low, high, budget, seed):
    rng = np.random.default_rng(seed)
    x = rng.uniform(low, high, (40, len(low)))
    v, p, scores = np.zeros_like(x), x.copy(), loss(x)
    for _ in range(budget // 40 - 1):
        r1, r2 = rng.random((2, *x.shape))
        v = 0.7 * v + 1.5 * r1 * (p - x) + 1.5 * r2 * (p[scores.argmin()] - x)
        v = np.clip(v, (low - high) / 2, (high - low) / 2)
        x = np.clip(x + v, low, high)
        new = loss(x)
        better = new < scores
        p[better], scores[better] = x[better], new[better]
    return p[scores.argmin()]
