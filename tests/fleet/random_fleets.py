"""Seeded fleets in whole litres, small enough to check by hand or by brute force."""

import random
from datetime import timedelta
from fractions import Fraction

from tests.fleet.support import COST, CYCLES, DAY_ONE, DETAIL, LIST, Tables, small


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
