"""Small histories of loads, for tests of one rule at a time."""

import random
from datetime import date, timedelta
from typing import NamedTuple

from tests.fleet.support import COST, DAY_ONE, DETAIL, LEGS, Tables

WEEKLY = range(0, 365, 7)


class Load(NamedTuple):
    """One load. With the usual dwells, its cycle is 30 days."""

    day: int
    customer: str = "B"
    dwell: float = 6
    loading: float = 4
    car: str = ""  # by default, one that carries no other load
    origin: str = "A"
    product: str = "GIN"


def history(loads, listed=()):
    """Return tables with these loads, and with the `listed` cars in Cost Per Car."""
    detail = [["Car", "Origin", "Destination", "Product", "Litres", "Ship Date", *LEGS]]
    for number, load in enumerate(loads):
        lane = [load.origin, load.customer, load.product]
        legs = [load.loading, 10, load.dwell, 10]
        detail.append(
            [load.car or f"X {number}", *lane, 90_000, DAY_ONE + timedelta(load.day), *legs]
        )
    tables = Tables({DETAIL: detail})
    if listed:
        costs = [[car, 100_000, "T", 800] for car in listed]
        tables[COST] = [["Car", "Capacity (L)", "Type", "Monthly Cost"], *costs]
    return tables


def on_days(days, **fields):
    return [Load(day, **fields) for day in days]


def at_random(loads, seed=1):
    """Return the days of so many loads, at random over one whole year."""
    chance = random.Random(seed)
    return sorted([0, 364, *(chance.randrange(365) for _ in range(loads - 2))])


def with_forecast(tables, loads_by_product):
    """Add a forecast of 12 months for the lane A - B."""
    months = [date(2025, month, 1) for month in range(1, 13)]
    rows = [["A - B", product, "loads", *loads] for product, loads in loads_by_product.items()]
    tables["Forecast"] = [["Lane", "Product", "Unit", *months], *rows]
    return tables
