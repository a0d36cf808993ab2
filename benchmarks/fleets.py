"""A seeded generator of invented but realistic fleets.

python benchmarks/fleets.py OUT.xlsx --shipments 100000 --lanes 500 --cars 20000
"""

import argparse
import tempfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import xlsxwriter

TYPE_GALLONS = np.array([20_600, 23_500, 24_400, 26_500, 30_000])
TYPE_RENT = np.array([620, 700, 760, 830, 900])
PRODUCTS = (("ETHANOL", 0.79), ("WHISKY", 0.9), ("GNS", 0.81), ("SYRUP", 1.05))
UNITS = (("L", 1.0), ("GAL", 3.785411784), ("BBL", 158.987294928))
FIRST_DAY = date(2025, 1, 1)
CACHE = Path(tempfile.gettempdir()) / "railcar-fleet-benchmarks"
Tables = dict[str, list[list[object]]]


def make_fleet(
    shipments: int,
    lanes: int,
    cars: int,
    origins: int | None = None,
    seed: int = 0,
    outlook: bool = False,
    riders: bool = False,
) -> Tables:
    """Three tables, each with its header.

    Lanes differ widely in volume, demand is seasonal, a tenth of the loads go in another lane's
    car, a fifth of the origins have weight limits and a tenth of the cars a product list. The
    period is what makes a fleet of this size about two thirds busy.
    """
    random = np.random.default_rng(seed)
    origins = origins or max(1, round(lanes * 0.34))
    origin = np.sort(np.r_[np.arange(origins), random.integers(origins, size=lanes - origins)])
    product = random.integers(len(PRODUCTS), size=origins)[origin]
    limited = (random.random(origins) < 0.2)[origin]
    transit, dwell = random.uniform(6, 20, lanes), random.uniform(7, 15, lanes)
    cycle = 2 * (transit + dwell)
    share = random.lognormal(0, 0.7, lanes)
    lane = _spread(shipments, share, random)
    work = np.bincount(lane, minlength=lanes) * cycle
    days = int(work.sum() / (0.67 * cars))
    home = _spread(cars, work * random.uniform(0.9, 1.1, lanes), random)

    kind = random.integers(len(TYPE_GALLONS), size=cars)
    gallons = np.rint(TYPE_GALLONS[kind] * random.uniform(1, 1.04, cars))
    rent = np.rint(TYPE_RENT[kind] * random.uniform(0.85, 1.15, cars) / 5) * 5
    rider = _riders(cars, seed) if riders else np.arange(cars)
    gallons = np.rint(gallons / TYPE_GALLONS[kind] * TYPE_GALLONS[kind[rider]])
    kind, rent = kind[rider], rent[rider]
    tare = np.rint(random.uniform(62_000, 78_000, cars))
    names = [f"{('ABCX', 'DEFX', 'GHIX')[at % 3]} {10_000 + at}" for at in range(cars)]

    first = np.searchsorted(home, np.arange(lanes + 1))
    car = random.integers(first[lane], first[lane + 1])
    car = np.where(random.random(shipments) < 0.1, random.integers(cars, size=shipments), car)
    density = np.array([each[1] for each in PRODUCTS])[product][lane]
    room = np.where(limited[lane], (263_000 - tare[car]) * 0.45359237 / density, np.inf)
    litres = np.minimum(gallons[car] * UNITS[1][1], room) * random.uniform(0.78, 0.99, shipments)
    season = 1 + 0.2 * np.sin(np.arange(days + 1) * 2 * np.pi / 365)
    day = random.choice(days + 1, shipments, p=season / season.sum())
    means = np.column_stack([dwell, transit, dwell, transit])[lane]
    legs = np.round(means * random.gamma([3, 16, 3, 16], size=means.shape) / [3, 16, 3, 16], 2)
    unit = random.integers(len(UNITS), size=origins)[origin][lane]
    volume = np.round(litres / np.array([each[1] for each in UNITS])[unit], 1)

    places = [(f"PLANT {origin[at]}", f"DEPOT {at}") for at in range(lanes)]
    dates = [FIRST_DAY + timedelta(at) for at in range(days + 1)]
    detail: list[list[object]] = [
        "Car,Origin,Destination,Product,Ship Date,Volume,Unit,Origin Dwell,Loaded Transit,"
        "Destination Dwell,Empty Transit,Density (kg/L)".split(",")
    ]
    for at in np.argsort(day, kind="stable").tolist():
        name, weight = PRODUCTS[product[lane[at]]]
        load = [dates[day[at]], volume[at].item(), UNITS[unit[at]][0]]
        detail.append([names[car[at]], *places[lane[at]], name, *load, *legs[at].tolist(), weight])
    listing: list[list[object]] = [
        "Car,Origin,Destination,Average Cycle Time,Optimal Cycle Time,Recommended Cycle Time,"
        "Weight Limit (lb)".split(",")
    ]
    costs: list[list[object]] = [
        ["Car", "Type", "Capacity", "Unit", "Monthly Cost", "Tare (lb)", "Lease End", "Products"]
    ]
    for at, own in enumerate(home.tolist()):
        times = np.round([cycle[own], 2 * transit[own] + 6, 2 * transit[own] + 12], 2).tolist()
        listing.append([names[at], *places[own], *times, 263_000 if limited[own] else None])
        end = dates[-1] + timedelta(int(random.integers(30, 1100)))
        only = PRODUCTS[product[own]][0] if random.random() < 0.1 else None
        size = [gallons[at].item(), "GAL", rent[at].item(), tare[at].item()]
        costs.append([names[at], f"T{kind[at] + 1}", *size, end, only])
    if riders:
        costs[0] += ["Lessor", "Lease"]
        for row, first_car in zip(costs[1:], rider.tolist(), strict=True):
            row[6] = costs[1 + first_car][6]
            row += [f"LESSOR {first_car % 4 + 1}", f"R-{first_car + 1}"]
    tables = {"Detail": detail, "Fleet List": listing, "Cost Per Car": costs}
    if outlook:
        tables |= _outlook(places, np.bincount(lane) * 30.4 / days, dates[-1], random)
        types = {row[1] for row in costs}  # with the header
        tables["Lease Offers"] = [row for row in tables["Lease Offers"] if row[0] in types]
    return tables


def _riders(cars: int, seed: int) -> np.ndarray:
    """Each car's rider, as its first car. A rider has 5 to 50 cars of one type, rent and end."""
    firsts = np.r_[0, np.random.default_rng([seed, 1]).integers(5, 51, cars).cumsum()]
    firsts = firsts[firsts <= max(0, cars - 5)]
    return firsts[np.searchsorted(firsts, np.arange(cars), side="right") - 1]


def _outlook(
    places: list[tuple[str, str]], loads: np.ndarray, last: date, random: np.random.Generator
) -> Tables:
    """A year's forecast, with each lane's own growth and season, and three terms a type."""
    first = 12 * last.year + last.month
    months = [f"{month // 12}-{month % 12 + 1:02}" for month in range(first, first + 12)]
    phase = random.normal(0, 1.5, (len(places), 1))
    season = 1 + 0.25 * np.sin((np.arange(12) + phase) * np.pi / 6)
    planned = np.round(loads[:, None] * random.uniform(0.85, 1.25, (len(places), 1)) * season, 1)
    forecast: list[list[object]] = [["Origin", "Destination", "Unit", *months]]
    forecast += [
        [*place, "loads", *row] for place, row in zip(places, planned.tolist(), strict=True)
    ]
    offers: list[list[object]] = [["Type", "Term", "Monthly Cost", "Lead Time", "Delivery Cost"]]
    for kind, rent in enumerate(TYPE_RENT.tolist(), 1):
        for term, premium, lead_time in ((6, 1.3, 1), (12, 1.1, 2), (36, 0.95, 4)):
            offers.append([f"T{kind}", term, round(rent * premium), lead_time, 1200])
    settings: list[list[object]] = [
        ["Option", "Value"],
        ["return-cost", 2500],
        ["storage-cost", 60],
    ]
    return {"Forecast": forecast, "Lease Offers": offers, "Settings": settings}


def _spread(total: int, weights: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Sorted group numbers, in proportion to the weights and with at least one of each."""
    extra = random.multinomial(total - len(weights), weights / weights.sum())
    return np.repeat(np.arange(len(weights)), 1 + extra)


def save(tables: Tables, path: Path) -> None:
    """With shared strings, as Excel saves."""
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path)
    for option, default in (("shipments", 2000), ("lanes", 20), ("cars", 300), ("seed", 0)):
        parser.add_argument(f"--{option}", type=int, default=default)
    parser.add_argument("--origins", type=int)
    parser.add_argument("--outlook", action="store_true", help="add a forecast and lease offers")
    parser.add_argument("--riders", action="store_true", help="lease the cars 5 to 50 at a time")
    given = vars(parser.parse_args())
    path = given.pop("path")
    save(make_fleet(**given), path)
