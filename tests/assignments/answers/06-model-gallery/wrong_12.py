# %% audit
# Tries one state
def conserves(slope, size):
    for y in np.random.default_rng(0).uniform(1, 1000, (1, size)):
        change = np.asarray(slope(y))
        if abs(change.sum()) > 1e-9 * np.abs(change).sum():
            return False
    return True


# %% survey
# Scales the survey in place
def waifw_from_survey(contacts, risk):
    contacts = np.asarray(contacts, float)
    contacts *= risk
    return contacts.T


# %% doses
# Power iteration, which cycles when groups infect only each other
def after_vaccinating(waifw, gamma, sizes, doses):
    numbers = []
    for group, size in enumerate(sizes):
        susceptible = np.ones(len(sizes))
        susceptible[group] = max(1 - doses / size, 0)
        x = np.ones(len(sizes))
        for _ in range(500):
            x = susceptible * (waifw @ x) / gamma / max(x.max(), 1e-300)
        numbers.append(x.max())
    return np.array(numbers)
