# %% effective
# power iteration on K + I, which is slow when R is small
def effective_R(C, u, covered, efficacy, immune):
    K = u * ((1 - efficacy * covered) * (1 - immune))[:, None] * C
    cases = np.ones(len(C))
    for _ in range(5000):
        cases = K @ cases + cases
        growth = cases.max()
        cases /= growth
    return growth - 1
