# %% eigenvalue
# The orthogonal method, reversed
def drop_order(X):
    return kit.sensitivity.orthogonal_ranking(pd.DataFrame(X)).index[::-1].tolist()


# %% design
# Adds a tiny ridge
def errors_after(X, m, X_new, m_new, j):
    F = X.T @ (X / m[:, None])
    added = [F + np.outer(row, row) / mean for row, mean in zip(X_new, m_new, strict=True)]
    return np.sqrt(np.linalg.inv(added + 1e-12 * np.eye(len(F)))[:, j, j])


# %% profile
# Guards the logarithm
def profile_loss(onsets, sigmas):
    losses = []
    for sigma in sigmas:
        shares = -np.diff(np.exp(-sigma * np.arange(len(onsets) + 1)))
        m = shares * onsets.sum() / shares.sum()
        losses.append(np.sum(m - onsets * np.log(m + 1e-12)))
    return np.array(losses)


# %% interval
# Rounds the ends
def interval(values, losses):
    rise, best = 2 * (losses - losses.min()), losses.argmin()
    sides = [slice(best, None, -1), slice(best, None)]
    return tuple(
        np.interp(3.84, rise[side], values[side]).round(6) if rise[side][-1] > 3.84 else None
        for side in sides
    )
