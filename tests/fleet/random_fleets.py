"""Seeded fleets in whole litres, small enough to check by hand or by brute force."""

import random
from datetime import date, timedelta
from fractions import Fraction

from tests.fleet.support import COST, CYCLES, DAY_ONE, DETAIL, LEGS, LIST, Tables, small


def random_fleet(seed, cars=9, origins=2, most_shipments=40):
    """Some loads fill their car exactly, some lanes fall short, some cycles outlast the period."""
    chance = random.Random(seed)
    tables = Tables({name: rows[:1] for name, rows in small().items()})
    sizes = {
        f"ABCX {at + 1}": chance.choice([80_000, 95_000, chance.randrange(70_000, 115_000)])
        for at in range(cars)
    }
    for car, size in sizes.items():
        cost, tare = chance.randrange(500, 1000), chance.randrange(60_000, 85_000)
        tables[COST].append([car, chance.choice("ABC"), size, "L", cost, tare])
    lanes = []
    for origin in range(origins):
        for destination in range(chance.randint(1, 2)):
            cycles = [round(chance.uniform(8, chance.choice([40, 40, 260])), 2) for _ in CYCLES]
            limit = chance.choice([None, None, 220_000, 263_000])
            lanes.append([f"PLANT {origin}", f"DEPOT {destination}", *cycles, limit])
    tables[LIST] += [[None, *lane] for lane in lanes]
    tables[LIST] += [[car, *chance.choice(lanes)] for car in sizes if chance.random() < 0.8]
    days = [0, 200, *(chance.randrange(200) for _ in range(chance.randint(8, most_shipments)))]
    for at, day in enumerate(days):
        car, lane = chance.choice(list(sizes)), lanes[at % len(lanes)]
        litres = sizes[car] if chance.random() < 0.5 else chance.randrange(60_000, sizes[car])
        legs = [round(chance.uniform(2, 9), 2) for _ in range(4)]
        load = [f"P{lane[0][-1]}", DAY_ONE + timedelta(day), litres, "L"]
        tables[DETAIL].append([car, *lane[:2], *load, *legs, chance.choice([0.79, 0.9, 1.05])])
    return tables


def usable_litres(tables, car, lane):
    """From the raw rows of a `random_fleet`, in exact arithmetic."""
    _, _, capacity, _, _, tare, *_ = next(row for row in tables[COST] if row[0] == car)
    limit = next(row[6] for row in tables[LIST] if row[1:3] == lane)
    if limit is None:
        return capacity
    density = max(row[11] for row in tables[DETAIL] if row[1:3] == lane)
    return min(capacity, (limit - tare) * Fraction("0.45359237") // Fraction(str(density)))


def varied_fleet(seed):
    """A year that real cars ran, and its reading options.

    Orders come by chance or on a schedule. By the seed, the plants share cars, products keep some
    apart, a volume steps, there is a forecast, and legs, order dates or cost rows are missing.
    """
    chance = random.Random(seed)
    lanes = [
        (origin, f"TO {origin}{at}", chance.choice(["GIN", "RUM"]), chance.randint(3, 9))
        for origin in "AB"[: chance.randint(1, 2)]
        for at in range(chance.randint(1, 2))
    ]
    scheduled, shared, restricted, tracked = (chance.random() < 0.35 for _ in range(4))
    halves = chance.choice([400, 400, 400, 200])
    orders = []
    for lane in lanes:
        gap, block = chance.choice([2, 3, 7]), chance.choice([1, 1, 2])
        for day in range(-60, 365):
            due = day % gap == 0 if scheduled else chance.random() < 1 / gap
            if due and (day < halves or day // gap % 2):
                orders += [(day, lane)] * block
    cars, rows = [], []
    for day, (origin, destination, product, transit) in sorted(orders):
        yard = (None if shared else origin, product if restricted else None)
        ready = [car for car in cars if car["yard"] == yard and car["back"] + 3 <= day]
        if not ready:
            ready = [{"name": f"X {len(cars) + 1}", "yard": yard, "back": day - 3}]
            cars += ready
        car = min(ready, key=lambda car: car["back"])
        dwell = 8 if scheduled else chance.randint(3, 14)
        legs = [day - car["back"] if tracked else 3, transit, dwell, transit]
        car["back"], date_ = day + sum(legs[1:]), DAY_ONE + timedelta(day)
        load = [product, chance.choice([70_000, 90_000]), date_, date_, *legs]
        rows += [[car["name"], origin, destination, *load]] if day >= 0 else []
    cars += [{"name": f"Y {at}", "yard": (None, None)} for at in range(chance.choice([0, 0, 4]))]
    header = ["Car", "Origin", "Destination", "Product", "Litres", "Ship Date", "Order Date", *LEGS]
    costs = [["Car", "Capacity (L)", "Type", "Monthly Cost", "Products", "Lease End"]]
    for car in cars[chance.choice([0, 0, 0, 2]) :]:
        ends = date(2025, chance.choice([3, 9]), 28)
        costs.append(
            [
                car["name"],
                100_000,
                "T",
                chance.choice([0, 700, 800]) if len(costs) > 1 else 700,
                car["yard"][1],
                ends,
            ]
        )
    tables, options = Tables({DETAIL: [header, *rows], COST: costs}), {}
    if chance.random() < 0.5:
        tables.drop(DETAIL, "Order Date")
    if chance.random() < 0.25:
        tables.drop(DETAIL, *LEGS)
        options = chance.choice([{}, {"cycle_days": 20}])
    if chance.random() < 0.4:
        tables["Forecast"] = [
            ["Lane", "Product", "Unit", *(date(2025, m, 1) for m in range(1, 13))]
        ]
        for origin, destination, product, _ in lanes[: chance.randint(1, len(lanes))]:
            level, slope = chance.randint(8, 20), chance.choice([0, 0, -0.5, 1])
            loads = [level + slope * month for month in range(12)]
            tables["Forecast"].append([f"{origin} - {destination}", product, "loads", *loads])
    return tables, options
