# %% elasticity
# A central step of 5e-3
def elasticity(f, values, name):
    share = 5e-3
    up = f({**values, name: values[name] * (1 + share)})
    down = f({**values, name: values[name] * (1 - share)})
    return (up - down) / (2 * share * f(values))
