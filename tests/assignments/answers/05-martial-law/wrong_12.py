# %% register
def rates_from_register(ill, recovered, died, period):
    """Drops the events of periods whose average is 0."""
    ends = np.array([recovered[ill > 0].sum(), died[ill > 0].sum()])
    return *(ends / (period * ill.sum())), ends[1] / ends.sum()
