"""Pools whose needs can be worked out on paper: given outright, or read from a few loads."""

import calendar
import math
from dataclasses import dataclass, field, replace
from datetime import date
from types import SimpleNamespace

import numpy as np

from fleet.months import month_of
from fleet.sizing.needs.need_range import Range
from fleet.sizing.needs.pool_model import PoolModel
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.fleet_now import fleet_now
from fleet.sizing.needs.work.orders import last_year
from fleet.sizing.needs.work.pools import make_pools

JANUARY_2025 = month_of(date(2025, 1, 1))
SILENT = Assumption("silent", ("A - B",))
OPENED = Assumption("opened", ("A - C",), raises_need=True)
DWELL = Assumption("dwell", ("A",), loading_days=3)
CYCLE = Assumption("cycle", ("A",))
STEP = Assumption("step", ("A",))
BEYOND = Assumption("beyond-forecast", ("A",))


def asking(**options):
    """Return a scenario of 95% on time within 3 days and no reserve, but for these options."""
    return replace(Scenario("actual", "origin", 0.95, 3, 0, 0, False, 0), **options)


def drawn(*runs):
    """Return simulated orders. A run lists each order's day, and the days that it holds a car."""
    run = np.array([number for number, orders in enumerate(runs) for _ in orders], int)
    day, days = np.array([order for orders in runs for order in orders]).reshape(-1, 2).T
    return Draws.of(len(runs), run, day, days, scored=day >= 0)


# Pools that are read from tables.


def models(history, **options):
    """Return a model of each pool of a loaded fleet, for two simulated years of 2025."""
    now, forecast = fleet_now(history, None), history.forecast
    pools, _ = make_pools(history, "origin", now, forecast.lanes if forecast else ())
    baseline = Baseline(
        history, last_year(history), 2, JANUARY_2025, bool(forecast), tuple(pools), now.next_trip
    )
    return [PoolModel(baseline, pool, asking(**options)) for pool in pools]


def need_of(model, *assumptions, cars=0):
    """Return a model's need with a count that is given, so that nothing is simulated for it."""
    counts = Range(model, assumptions, own=len(model.pool.cars), used_from_others=0)
    return Need(model.pool, counts, cars)


def with_daily_forecast(tables, paces_by_lane, unit="Loads"):
    """Add a forecast from January 2025 on. Each lane has a list of what a day ships, by month."""
    tables["Forecast"] = [["Lane", "Month", unit]]
    for lane, paces in paces_by_lane.items():
        for number, pace in enumerate(paces):
            year, month = 2025 + number // 12, 1 + number % 12
            _, days = calendar.monthrange(year, month)
            tables["Forecast"].append([lane, f"{year}-{month:02}", pace * days])
    return tables


# Pools whose needs are given.


@dataclass(frozen=True, eq=False)
class Given:
    """Stands in for a pool's simulation. From July on, it asks for half the year's cars."""

    scenario: Scenario
    safe: tuple[int, ...]  # by year: the cars that it asks for, with the margin and no assumption
    margin: int = 0
    effects: dict = field(default_factory=dict)  # by assumption: the cars that it adds
    mean_cars_out: float = 1
    forecast_months: int = 0
    fleet: object = None
    pool: object = None
    months_with: object = None
    round_trip: float | None = None
    assumptions: frozenset = frozenset()
    year: int = 0

    @property
    def cars(self):
        return self.safe[self.year] + sum(self.effects[made] for made in self.assumptions)

    @property
    def level(self):
        return self.cars - 10

    @property
    def without_margin(self):
        return replace(self, safe=tuple(cars - self.margin for cars in self.safe), margin=0)

    @property
    def by_month(self):
        return SimpleNamespace(cars=np.repeat([self.cars, self.cars // 2], 6))

    @property
    def monthly_loads(self):
        return np.zeros(12)

    @property
    def months(self):
        return range(12 * self.year, 12 * self.year + 12)

    @property
    def forecast(self):
        return self.forecast_months > 0

    @property
    def baseline(self):
        return SimpleNamespace(
            fleet=self.fleet,
            start=JANUARY_2025,
            forecast_months=self.forecast_months,
            years=1 + math.ceil(self.forecast_months / 12),
        )

    def assuming(self, assumptions):
        return replace(self, assumptions=assumptions)

    def assumes(self, kind):
        return any(made.kind == kind for made in self.assumptions)


@dataclass(frozen=True, eq=False)
class GivenRange(Range):
    """A range that is told what it would otherwise work out from the pool's shipments."""

    schedule_limit: float = math.inf
    held_back: bool = False
    growth: float = 1


def given(own, safe=54, margin=4, doubts=None, name="A", options=None, model=None, **history):
    """Return the need of a pool with `own` cars, whose plain need is `safe` less `margin`.

    `safe` may be a tuple, by year. `doubts` has the cars that each assumption adds to both needs.
    `options` are the scenario's, `model` has more fields of `Given`, and `history` of the range.
    """
    doubts = doubts or {}
    by_year = safe if isinstance(safe, tuple) else (safe,)
    pool = SimpleNamespace(name=name, place=name, lanes=(), cars=np.arange(0))
    fields = {"pool": pool, **(model or {})}
    base = Given(asking(**options or {}), by_year, margin, doubts, **fields)
    counts = GivenRange(base, tuple(doubts), own, **{"used_from_others": 0, **history})
    return Need(base.pool, counts, counts.count)
