"""From parameter sets to the series that they would show, in one batch."""

from collections import UserDict
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from kit.model.model import Model, Rates, State
from kit.model.schedule import Schedule, knot
from kit.model.validation import amount, by_name, known
from kit.solvers.batch import Batch
from kit.solvers.ode import Array


class Observation:
    """The half of a `Problem` that needs no data. `ranges` has a (low, high) for each column."""

    def __init__(
        self,
        model: Model,
        start: State,
        rates: Rates,
        ranges: Mapping[str, tuple[float, float]],
        observe: Any,
        keep_total: bool,
    ) -> None:
        usable = isinstance(observe, Mapping) and observe
        if not usable or not all(isinstance(o, str) or callable(o) for o in observe.values()):
            raise ValueError(
                "observe must map each series to a compartment, a flow or a function, as in "
                '{"cases": "S -> I"} or {"cases": lambda run: run["q"] * run["S -> I"]}.'
            )
        self.model, self.observe, self.ranges = model, dict(observe), ranges
        self.names = tuple(ranges)
        self.rates = by_name(rates, "rates", '{"gamma": 0.1} or {}')
        self.start = dict(zip(model.compartments, model.check_start(start).tolist(), strict=True))
        self.knots = {name: knot(name, self.rates, "bounds") for name in self.names if "@" in name}
        for name, (rate, place) in self.knots.items():
            if rate in self.names or list(self.knots.values()).count((rate, place)) > 1:
                raise ValueError(f"bounds: {name!r} is also set by another of the names. Keep one.")
        self.columns = [n for n in self.names if n in (*model.parameters, "N", *self.start)]
        self.shared = {n: r for n, r in self.rates.items() if n in (*model.parameters, "N")}
        for name, value in self.rates.items():
            if name in self.start:
                raise ValueError(f"rates: {name!r} is a compartment. Give its value in start.")
            if name in self.columns:
                self.shared[name] = 0.0
            elif not isinstance(value, Schedule):
                amount(value, f"rates[{name!r}]")
        self.pool, seeded = model.compartments[0], [n for n in self.names if n in self.start]
        self.seeded = seeded if keep_total and self.pool not in seeded else []
        if sum(ranges[n][1] - self.start[n] for n in self.seeded) > self.start[self.pool]:
            raise ValueError(
                f"bounds: the initial values of {', '.join(seeded)} can take more people than "
                f"{self.pool} holds. Lower their upper bounds, or give keep_total=False."
            )
        self.flows: list[str] = []  # counted only if the observation model reads one
        self.batches: dict[int, Batch] = {}

    def rehearse(self, days: int, also: tuple[str, ...]) -> dict[str, Array]:
        """Observe two made-up runs, to learn what is read. The loss reads the names in `also`."""
        flows = [flow.name for flow in self.model.flows]
        table = np.tile([np.mean(pair) for pair in self.ranges.values()], (2, 1))
        paths = np.random.default_rng(0).uniform(1, 2, (2, days + 1, len(self.start) + len(flows)))
        run = Run(self._values(table, paths, flows))
        self.readings = {
            name: Reading(name, how, self.model, run) for name, how in self.observe.items()
        }
        used = {*self.model.parameters, "N", *self.start, *run.read, *also}
        known([n.partition("@")[0] for n in self.names], sorted(used), "bounds", "name")
        known(self.rates, sorted({*used, "dispersion"}), "rates", "name")
        self.model.check_rates(self.shared | {n: 0 for n in self.columns if n not in self.start})
        self.flows = flows if run.read.intersection(flows) else []
        return {name: reading(run) for name, reading in self.readings.items()}

    def __call__(
        self, table: Array, days: int, tolerance: float, strict: bool = False
    ) -> tuple[dict[str, Array], dict[str, Array]]:
        """Everything known about the runs, and the series expected of them."""
        columns = {name: table[:, self.names.index(name)] for name in self.columns}
        if self.seeded:
            added = sum(columns[name] - self.start[name] for name in self.seeded)
            columns[self.pool] = self.start[self.pool] - added
        if days not in self.batches:
            self.batches[days] = Batch(
                self.model,
                self.start,
                list(columns),
                days,
                rates=self.shared,
                tolerance=tolerance,
                incidence=bool(self.flows),
            )
        own = {n: v for n, v in self._schedules(table).items() if n in self.shared}
        varied = np.reshape(list(columns.values()), (len(columns), len(table))).T
        paths = self.batches[days](varied, own, strict=strict)
        values = self._values(table, paths, self.flows)
        return values, {name: reading(Run(values)) for name, reading in self.readings.items()}

    def arguments(self, row: Array) -> tuple[dict[str, float], dict[str, Any]]:
        start, rates = dict(self.start), dict(self.shared)
        for name in self.columns:
            (start if name in start else rates)[name] = float(row[self.names.index(name)])
        start[self.pool] -= sum(start[name] - self.start[name] for name in self.seeded)
        for name, own in self._schedules(row[None]).items():
            if name in rates:
                rates[name] = Schedule(rates[name].days, own[0], rates[name].linear)
        return start, rates

    def _schedules(self, table: Array) -> dict[str, Array]:
        """Each set's own values of the schedules that have unknowns: (sets, schedule's days)."""
        own: dict[str, Array] = {}
        for name, (rate, place) in self.knots.items():
            values = own.setdefault(rate, np.tile(self.rates[rate].values, (len(table), 1)))
            values[:, place] = table[:, self.names.index(name)]
        return own

    def _values(self, table: Array, paths: Array, flows: list[str]) -> dict[str, Array]:
        days = np.arange(paths.shape[1], dtype=float)
        values = {"t": days[None]}
        for name, rate in self.rates.items():
            values[name] = rate(days)[None] if isinstance(rate, Schedule) else np.full((1, 1), rate)
        for name, own in self._schedules(table).items():
            rate = self.rates[name]
            unit = [Schedule(rate.days, row, rate.linear)(days) for row in np.eye(len(rate.days))]
            values[name] = own @ np.array(unit)
        values |= {name: table[:, k, None] for k, name in enumerate(self.names)}
        paths[:, 0, len(self.start) :] = np.nan
        return values | {name: paths[:, :, k] for k, name in enumerate([*self.start, *flows])}


class Run(UserDict[str, Array]):
    """What an observation model reads. It explains unknown names and remembers the rest."""

    def __init__(self, arrays: dict[str, Array]) -> None:
        self.data = arrays
        self.read: set[str] = set()

    def __getitem__(self, name: str) -> Array:
        known([name], self.data, "observe", "name")
        self.read.add(name)
        return self.data[name]


class Reading:
    """A series of `observe`. It learns how to call a function by trying it on made-up runs.

    `kind` is "count" for what is new in a day, "sum" or "total" for a rolling or running sum,
    "level" for a number of people at one time, or "unclear".
    """

    def __init__(self, name: str, how: Any, model: Model, trial: Run) -> None:
        self.name, self.how, self.model = name, how, model
        self.flows = [flow.name for flow in model.flows]
        self.singly = self.from_zero = False
        if isinstance(how, str):
            self.kind = "count" if how in self.flows else "level"
            self(trial)
            return
        if not self._takes_batches(trial):
            # As np.cumsum and np.convolve do, it may expect the days of one run.
            self.singly = True
            try:
                self(trial)
            except Exception:
                self.singly = False  # the next call raises what went wrong with the batch
        # A flow is unknown on day 0, but that must not spoil a sum that goes on for ever.
        self.from_zero = bool(np.isnan(self(trial)[:, -1]).all() and len(trial.data["t"][0]) > 1)
        self.kind = self._kind(trial)

    def __call__(self, run: Run) -> Array:
        """The series, shaped (sets, days)."""
        shape = run.data[self.model.compartments[0]].shape
        arrays = dict(run.data)
        if self.from_zero:
            arrays |= {name: np.nan_to_num(arrays[name]) for name in self.flows if name in arrays}
        if not self.singly:
            return self._read(arrays, run, shape)
        rows = [{n: a[min(k, len(a) - 1)] for n, a in arrays.items()} for k in range(shape[0])]
        return np.reshape([self._read(row, run, shape[1:]) for row in rows], shape)

    def _read(self, arrays: dict[str, Array], run: Run, shape: tuple[int, ...]) -> Array:
        own = Run(arrays)
        with np.errstate(all="ignore"):
            series = own[self.how] if isinstance(self.how, str) else self.how(own)
        series = np.asarray(series, dtype=float)
        run.read |= own.read
        if series.shape == shape:
            return series
        if series.ndim == len(shape):
            with suppress(ValueError):
                return np.broadcast_to(series, shape)
        raise ValueError(
            f"observe[{self.name!r}] must give a value for each set and day, of shape {shape}, "
            f"not {series.shape}. Days run along axis 1, from day 0."
        )

    def _takes_batches(self, trial: Run) -> bool:
        """Whether the function gives a set the same series in a batch as alone."""
        try:
            alone = self(Run({name: array[-1:] for name, array in trial.data.items()}))
            return np.allclose(self(trial)[-1:], alone, equal_nan=True)
        except Exception:
            return False

    def _kind(self, trial: Run) -> str:
        """Judge by the effect of one more person on one day, in each flow or compartment."""
        run = Run(trial.data)
        self(run)
        flows = run.read.intersection(self.flows)
        change = self._response(trial, flows or set(self.model.compartments), 1)
        hit = np.flatnonzero(change)
        if not flows:
            if len(hit) == 2 and hit[1] == hit[0] + 1 and np.isclose(change.sum(), 0):
                return "count"  # the difference of a compartment from one day to the next
            rate = len(hit) == 1 and run.read.intersection(self.model.parameters)
            return "unclear" if rate else "level"
        if not np.allclose(self._response(trial, flows, 2), 2 * change):
            return "unclear"  # a ratio or a logarithm, say, which does not add up over days
        if len(hit) > 1 and np.allclose(change[hit], change[hit[0]]):
            return "total" if change[-1] else "sum"
        return "count" if len(hit) < 7 else "unclear"

    def _response(self, trial: Run, names: set[str], people: int) -> Array:
        day = trial.data["t"] == trial.data["t"].size // 2
        nudged = {name: trial.data[name] + people * day for name in names}
        change = np.nan_to_num(self(Run({**trial.data, **nudged})) - self(trial))[0]
        return np.where(np.abs(change) > 1e-9 * np.abs(change).max(), change, 0)
