# %% fatality
# Stops after a thousand stays
def hospital_fatality(discharge, worsen, improve, critical_death, ward_death):
    leaving = discharge + worsen + ward_death
    p_C, p_D = worsen / leaving, critical_death / (critical_death + improve)
    stays = sum((p_C * (1 - p_D)) ** k for k in range(1000))
    return (ward_death / leaving + p_C * p_D) * stays


# %% beds
# Stops at the first fall
def index_needed(start, rates, beds):
    for index in np.arange(51) / 10:
        run = SEIR_HCD.solve(start, {**rates, "a": index}, days=365)
        patients = (run["H"] + run["C"]).to_numpy()
        falls = np.append(np.diff(patients) < 0, True)
        if patients[falls.argmax()] <= beds:
            return index
