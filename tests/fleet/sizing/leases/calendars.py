"""Small invented fleets for `leases`. Every calendar starts in January 2025."""

from collections import Counter
from datetime import date

from tests.fleet.support import COST, DETAIL, LEGS, steady

OFFERS = "Lease Offers"
OFFER_HEADER = ["Type", "Term", "Monthly Cost", "Lead Time", "Available", "Delivery Cost", "Lessor"]
THREE_TERMS = (["T", 12, 1000], ["T", 36, 850], ["T", 60, 700])


def with_offers(tables, *offers):
    if offers:
        tables[OFFERS] = [list(OFFER_HEADER), *([*offer, *[None] * 4][:7] for offer in offers)]
    return tables


def ten_cars(*offers, end="2030-12-31"):
    """They ship a load a day, at 700 each."""
    return with_offers(steady(366, cars=10).put(COST, "Lease End", end), *offers)


def plant(cars, *offers, end="2025-02-28", rent=800, waiting=0):
    """A load a day that takes 15 cars. With `waiting`, each car stands that long between loads."""
    tables = steady(366, cycle=15, cars=cars).drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, (3 + waiting, 4, 4, 4), strict=True):
        tables.put(DETAIL, leg, days)
    if not waiting:
        tables.put(DETAIL, "Order Date", tables.column(DETAIL, "Ship Date"))
    tables.put(COST, "Lease End", end).put(COST, "Monthly Cost", rent)
    tables["Settings"] = [["Option", "Value"], ["forecast-error", 0]]
    if not waiting:
        tables["Settings"].append(["loading-days", 3])
    return with_offers(tables, *offers)


def in_riders(tables, *sizes):
    leases = [f"R{at}" for at, size in enumerate(sizes, 1) for _ in range(size)]
    return tables.put(COST, "Lease", leases).put(COST, "Lessor", "L")


def forecast(tables, *loads_a_day):
    """For each month from January 2025."""
    firsts = [date(2025 + at // 12, at % 12 + 1, 1) for at in range(len(loads_a_day) + 1)]
    tables["Forecast"] = [["Lane", "Month", "Loads"]] + [
        ["A - B", first, round(loads * (after - first).days)]
        for first, after, loads in zip(firsts, firsts[1:], loads_a_day, strict=False)
    ]
    return tables


def done(result, action):
    return Counter((each.month, each.term) for each in result.actions if each.action == action)


def rows(result, before="2026-01"):
    """The cars by month, action, lease and term."""
    cars = Counter()
    for each in result.decisions:
        if each.month < before:
            action = "hold over" if each.holdover else each.action
            lease = None if each.action == "lease" else each.lease
            cars[each.month, action, lease, each.term] += each.cars
    return cars
