# %% fatality
# Rounds to four decimals
def hospital_fatality(discharge, worsen, improve, critical_death, ward_death):
    leaving = discharge + worsen + ward_death
    p_C, p_D = worsen / leaving, critical_death / (critical_death + improve)
    return round((ward_death / leaving + p_C * p_D) / (1 - p_C * (1 - p_D)), 4)


# %% prevalence
# Guards the denominator
def prevalence(positives, tests, detection, false_alarm):
    share = positives / np.where(tests > 0, tests, np.nan)
    return np.clip((share - false_alarm) / (detection - false_alarm + 1e-6), 0, 1)


# %% beds
# Rounds the patients
def index_needed(start, rates, beds):
    for index in np.arange(51) / 10:
        run = SEIR_HCD.solve(start, {**rates, "a": index}, days=365)
        if round((run["H"] + run["C"]).max()) <= beds:
            return index
