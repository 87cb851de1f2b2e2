"""What the prose of the guided project says, checked in its own kernel."""

import contextlib
import io
import json
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

from kit.content import COURSE

assert known.index[-1] == origin == pd.Timestamp(ORIGIN) == problem.calendar[49]
assert len(seen) == 6 and seen.iloc[-1] == known["cases"].iloc[-7:].sum()
daily = RATES["q"] * MODEL.incidence(*problem.arguments(best.values), days=49)[COUNTED]
assert expected.iloc[-1] == approx(daily.loc[43:49].sum(), rel=1e-3)
assert approx(best.values[KEY] / RATES["gamma"] * state["S"] / N) == R

assert (errors["as declared"].dropna() < 100).all()
assert (errors.loc[["q", "E"], "q free too"] > 100).all()
assert best.converged and key.closed
assert np.log(key.high / key.low) == approx(3.92 * errors.loc[KEY, "as declared"] / 100, rel=0.1)

assert rehearsal["end"].max() == origin and same
assert len(table) == 12 and mine["end"].nunique() == 7 and mine["end"].min() > origin
by_row = blended.pivot_table("wis", index=["origin", "week"], columns="forecaster")
assert (by_row["ensemble"] <= (by_row["mine"] + by_row["trend"]) / 2 + 1e-6).all()

# A reader's weekly file poses the same problem as the daily series, and gets the same forecast.
with tempfile.TemporaryDirectory() as folder:
    FILE = Path(folder) / "weekly.csv"
    forecasting.weekly(known["cases"].iloc[1:]).rename("new cases").to_csv(FILE)
    assert np.allclose(my_forecast(load(), 2), sealed)
FILE = None

DISTRUST = [(ORIGIN, ORIGIN)]
assert pose(known["cases"]).data["cases"].count() == 5 and known["cases"].notna().iloc[-1]
DISTRUST = []

if REAL:
    assert notes.empty  # Ukraine's flags are about recoveries.
if REAL and sys.platform != "emscripten":  # A browser's kit has no copy of the notebook.
    own_cells = json.loads((COURSE / "project/your-project.ipynb").read_bytes())["cells"]
    source = {cell["id"]: "".join(cell["source"]) for cell in own_cells}
    origin = pd.Timestamp("2021-10-30")
    known = kit.datasets.load("france").loc[:origin]
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(source["flags"])
    assert "total fell by 348,840: 2021-05-20" in printed.getvalue()
    assert "recover" not in printed.getvalue()

# Section 8: countries and dates that were fixed before any of them was scored.
HELD_OUT = """argentina australia canada czechia france india indonesia italy kenya mexico
philippines united-kingdom"""
if REAL and COMPILED:
    studies, q_errors = {}, []
    rivals = {**ENTRIES, "recent": partial(forecasting.persistence, window=8)}
    for number, name in enumerate(HELD_OUT.split()):
        series = kit.datasets.load(name)
        N = series.attrs["population"]
        BOUNDS["E"] = (0.1, 0.2 * N)
        for later_by in (0, 30, 60, 90):
            first = pd.Timestamp("2020-09-05") + pd.Timedelta(weeks=2 * number + later_by)
            origins = pd.date_range(first, periods=6, freq="7D")
            with warnings.catch_warnings(action="ignore", category=fitting.FitWarning):
                studies[name, first] = forecasting.backtest(rivals, series, origins, progress=False)
                if later_by == 60:
                    found = fitting.fit(pose(series.loc[:first, "cases"]), budget=2000)
                    q_errors.append(standard_errors(found, ["q"])["q"])
    rows = pd.concat(studies, names=["place", "first", None]).dropna(subset="wis").reset_index()
    each = rows.pivot_table("wis", ["place", "first", "origin", "week"], "forecaster")
    by_study = each.groupby(["place", "first"]).mean()
    ratios = by_study.rdiv(by_study["mine"], axis=0)
    held = rows[rows["forecaster"] == "mine"]
    coverage = held["observed"].between(held[0.025], held[0.975]).mean()
    won = (ratios < 1).sum()
    assert len(ratios) == 48
    assert won[["persistence", "trend"]].tolist() == approx([35, 18], abs=1)  # One is a near tie.
    assert won["recent"] > 30  # The lead does not come from the baseline's long memory.
    assert [ratios["persistence"].median(), coverage] == approx([0.80, 0.83], abs=0.01)
    assert min(q_errors) > 100
