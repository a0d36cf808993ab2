"""Small fleets with lease lists, and what a result says of them, for tests of whole commands."""

import random
from collections import Counter
from datetime import date, timedelta

from tests.fleet.support import COST, DAY_ONE, DETAIL, LEGS, Tables, as_json

MONTHS = [date(2025, month, 1) for month in range(1, 13)]


def shipped(loads, cars):
    """Each load is a day, a customer and its dwell. The other legs take 24 days."""
    header = ["Car", "Origin", "Destination", "Litres", "Ship Date", "Order Date", "Waybill", *LEGS]
    rows = [
        [
            f"X {at % cars + 1}",
            "A",
            to,
            95_000,
            *[DAY_ONE + timedelta(day)] * 2,
            at,
            4,
            10,
            dwell,
            10,
        ]
        for at, (day, to, dwell) in enumerate(sorted(loads))
    ]
    costs = [[f"X {at + 1}", 100_000, "T", 800, date(2025, 2, 28)] for at in range(cars)]
    return Tables(
        {
            DETAIL: [header, *rows],
            COST: [["Car", "Capacity (L)", "Type", "Monthly Cost", "Lease End"], *costs],
        }
    )


def every_other_day(cars, customer="B"):
    """It takes 15 cars."""
    return shipped([(day, customer, 6) for day in range(1, 366, 2)], cars)


def with_forecast(tables, loads, unit="loads"):
    tables["Forecast"] = [["Lane", "Unit", *MONTHS[: len(loads)]], ["A - B", unit, *loads]]
    return tables


def by_chance(rates, seed=0):
    """So many loads a day in each stretch of four months."""
    chance = random.Random(seed)
    days = [
        122 * at + chance.randrange(122) for at, rate in enumerate(rates) for _ in range(122 * rate)
    ]
    return shipped([(day, "B", chance.randint(3, 9)) for day in days], 150)


def doubts(result):
    return [
        (each["kind"], each["cars_low"], each["cars_high"]) for each in as_json(result)["doubts"]
    ]


def actions(result):
    return Counter(car.action for car in result.cars)
