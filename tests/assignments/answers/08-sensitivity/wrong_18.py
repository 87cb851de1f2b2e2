# %% elasticity
# A forward difference, too coarse for a steep function
def elasticity(f, values, name):
    return (f({**values, name: values[name] * (1 + 1e-5)}) / f(values) - 1) / 1e-5
