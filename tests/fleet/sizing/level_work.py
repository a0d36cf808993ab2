"""Fleets that ship the same loads every day, so that their need is loads a day times the cycle."""

import calendar
from datetime import timedelta

import pytest

from fleet.model import no_progress
from fleet.options.option import choose
from fleet.options.sizing import REVIEW
from fleet.sizing.needs.needs import find_needs
from fleet.sizing.needs.scenario import Scenario
from tests.fleet.support import COST, DAY_ONE, DETAIL, LEGS, Tables

RENT_A_YEAR = 12 * 700


def lane(name="A - B", cars=10, legs=(1, 2, 5, 2), per_day=1, days=range(60), litres=100_000):
    """Return the shipments of a lane with its own cars. One figure as `legs` is a whole cycle."""
    origin, destination = name.split(" - ")
    times = [*legs, None] if isinstance(legs, tuple) else [None, None, None, None, legs]
    rows = []
    for number, day in enumerate(sorted(list(days) * per_day)):
        car = f"{origin}{destination}X {number % cars + 1}"
        rows.append([car, origin, destination, DAY_ONE + timedelta(day), litres, *times])
    return rows


def tables_of(*lanes):
    """Return the lanes' shipments, and their cars, which hold 100,000 L and cost 700 a month."""
    rows = [row for shipments in lanes for row in shipments]
    header = ["Car", "Origin", "Destination", "Ship Date", "Litres", *LEGS, "Cycle Time"]
    costs = [[car, 100_000, "T", 700] for car in dict.fromkeys(row[0] for row in rows)]
    cost_header = ["Car", "Capacity (L)", "Type", "Monthly Cost"]
    return Tables({DETAIL: [header, *rows], COST: [cost_header, *costs]})


def forecast(loads_a_day):
    """Return a Forecast table for A - B, with these daily loads in the months from March 2024."""
    rows = [["Origin", "Destination", "Month", "Loads"]]
    for number, loads in enumerate(loads_a_day):
        year, month = divmod(2024 * 12 + 2 + number, 12)
        _, days = calendar.monthrange(year, month + 1)
        rows.append(["A", "B", f"{year}-{month + 1:02}", loads * days])
    return rows


def needs_of(history, **options):
    """Size a fleet on four simulated years, with no day of grace for an order."""
    scenario = Scenario.chosen(choose(REVIEW, {"grace": 0} | options, {}))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fleet.sizing.needs.tuning.FEWEST_RUNS", 4)
        patch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", 4)
        return find_needs(history, scenario, no_progress)
