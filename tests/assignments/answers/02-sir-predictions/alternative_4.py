# %% growth
# SymPy solve.
import sympy as sp


def r0_from_doubling(doubling_days, infectious_days, susceptible):
    """Return the basic reproduction number."""
    R = sp.Symbol("R")
    return sp.solve((R * susceptible - 1) / infectious_days - sp.log(2) / doubling_days, R)[0]
