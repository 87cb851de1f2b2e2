# %% norms
def semi_relative_norms(times, derivatives, values):
    from scipy.integrate import simpson

    return [
        simpson((v * d) ** 2, x=times) ** 0.5 for v, d in zip(values, derivatives.T, strict=True)
    ]
