# %% profile
# Caps E0 at a million
def profile_loss(onsets, sigmas):
    losses = []
    for sigma in sigmas:
        shares = -np.diff(np.exp(-sigma * np.arange(len(onsets) + 1)))
        m = shares * min(onsets.sum() / shares.sum(), 1e6)
        losses.append(np.sum(m - onsets * np.log(m)))
    return np.array(losses)
