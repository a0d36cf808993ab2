"""Writes chemicals.xlsx, an invented shipper with every table.

python sample_data/make_chemicals.py
"""

import heapq
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Font

Rows = list[list[object]]
FIRST, DAYS, WARM_UP = datetime(2024, 12, 1), 730, 90
TRACKED_FROM = 365  # Events has the trips from this day on, and Detail the legs of those before
LOADING_DAYS = 4
LESSORS = ("NORTH LEASING", "LAKE RAILCAR", "PRAIRIE TANK")
NOTICE_DAYS = dict(zip(LESSORS, (90, 60, 120), strict=True))
RETIRE_BY = date(2029, 5, 1)  # of the three oldest riders in methanol


class Product(NamedTuple):
    name: str
    plant: str
    density: float
    type: str
    gallons: int
    rent: int
    cars: int
    season: float  # the swing of its orders, which peak in January
    growth: float  # in the forecast


class Customer(NamedTuple):
    name: str
    product: Product
    loads: float  # a day
    transit: float  # days one way
    dwell: float


# The caustic cars are about a fifth more than their work takes. They wait at the plant.
CAUSTIC = Product("CAUSTIC SODA", "RIVER PLANT", 1.52, "16K LINED", 16_300, 690, 128, 0, 1.0)
METHANOL = Product("METHANOL", "GULF PLANT", 0.79, "30K GENERAL", 30_000, 820, 96, 0.05, 1.15)
GLYCOL = Product("GLYCOL", "GULF PLANT", 1.11, "23K COILED", 23_500, 760, 76, 0.55, 1.0)
CUSTOMERS = (
    Customer("PAPER MILL", CAUSTIC, 1.3, 8, 5),
    Customer("ALUMINA WORKS", CAUSTIC, 0.7, 11, 21),  # it uses the cars as storage
    Customer("WATER WORKS", CAUSTIC, 0.6, 6, 4),
    Customer("RESIN PLANT", METHANOL, 1.2, 10, 6),
    Customer("BIODIESEL PLANT", METHANOL, 0.9, 13, 8),
    Customer("NORTH AIRPORT", GLYCOL, 0.8, 12, 7),
    Customer("COOLANT BLENDER", GLYCOL, 0.6, 8, 5),
)
NEW_CUSTOMER = Customer("SOLVENT PLANT", METHANOL, 0.3, 9, 6)  # from July 2027


def pace(customer: Customer, day: np.ndarray) -> np.ndarray:
    return customer.loads * (1 + customer.product.season * np.cos(2 * np.pi * (day - 45) / 365))


def car_name(product: Product, number: int) -> str:
    return f"{product.name[:3]}X {1001 + number}"


def moment(day: float) -> datetime:
    return FIRST + timedelta(minutes=round(day * 1440))


def run(product: Product, random: np.random.Generator, detail: Rows, events: Rows) -> None:
    """Each order takes the car that has waited longest."""
    days = np.arange(-WARM_UP, DAYS)
    orders = sorted(
        (day + random.random(), customer)
        for customer in CUSTOMERS
        if customer.product is product
        for day in np.repeat(days, random.poisson(pace(customer, days))).tolist()
    )
    yard = [(-WARM_UP - 10.0, number) for number in range(product.cars)]
    for ordered, customer in orders:
        placed, number = heapq.heappop(yard)
        released = max(ordered, placed + random.gamma(8, LOADING_DAYS / 8))
        winter = 1 + 0.1 * np.cos(2 * np.pi * (released - 60) / 365)
        means = np.array(
            [customer.transit * winter, customer.dwell, 1.1 * customer.transit * winter]
        )
        legs = random.gamma([12, 3, 12], means / [12, 3, 12])
        arrived, emptied, back = released + np.cumsum(legs)
        heapq.heappush(yard, (back, number))
        car, plant = car_name(product, number), product.plant
        sightings = [(back, "Z", "E", plant)] if back >= TRACKED_FROM - 90 else []
        if released >= TRACKED_FROM - 90:
            sightings += [
                (released, "W", "L", plant),
                (released + legs[0] / 2, "A", "L", "JUNCTION"),
            ]
            sightings += [(arrived, "Z", "L", customer.name), (emptied, "W", "E", customer.name)]
        events += [
            [car, moment(day), *rest] for day, *rest in sightings if TRACKED_FROM - 90 <= day < DAYS
        ]
        if 0 <= released < DAYS:
            room = min(product.gallons, (286_000 - 72_000) / 8.345 / product.density)
            load = [product.name, moment(ordered).date(), moment(released).date()]
            load += [round(room * random.uniform(0.86, 0.99)), product.density]
            known = (
                np.round([released - placed, *legs], 2).tolist() if released < TRACKED_FROM else []
            )
            detail.append([car, plant, customer.name, *load, *known])


def cars(random: np.random.Generator) -> Rows:
    """In riders of eight, whose five-year leases end over three years. A few cars are owned."""
    rows: Rows = []
    for product in (CAUSTIC, METHANOL, GLYCOL):
        for number in range(product.cars):
            if number % 8 == 0:
                lessor, rider = LESSORS[random.integers(3)], f"R-{len(rows) // 8 + 101}"
                rent = 5 * round(product.rent * random.uniform(0.9, 1.12) / 5)
                month = int(random.integers(2, 37))
                end = date(2027 + month // 12, month % 12 + 1, 1) - timedelta(1)
                start = date(end.year - 5, end.month, 1) + timedelta(31)
                start, notice = start.replace(day=1), NOTICE_DAYS[lessor]
                retire_by = RETIRE_BY if product is METHANOL and number < 24 else None
                retire_by = retire_by and max(retire_by, end)
            lease = [rent, end, lessor, rider, start, retire_by, notice]
            if number >= product.cars // 8 * 8:
                lease = [0, *[None] * 6]
            due = date(2027, 1, 1) + timedelta(int(random.integers(3650)))
            car = [car_name(product, number), product.type, product.gallons, 72_000, product.name]
            rows.append([*car, "USD", *lease, due])
    return rows


def forecast() -> Rows:
    months = [date(2027, month, 1) for month in range(1, 13)]
    middles = np.array([(month - FIRST.date()).days + 15 for month in months])
    rows: Rows = [
        ["Origin", "Destination", "Product", "Unit", *(f"{each:%b-%y}" for each in months)]
    ]
    for customer in (*CUSTOMERS, NEW_CUSTOMER):
        loads = np.round(30.4 * pace(customer, middles) * customer.product.growth).astype(int)
        loads[:6] *= customer is not NEW_CUSTOMER
        rows.append(
            [customer.product.plant, customer.name, customer.product.name, "loads", *loads.tolist()]
        )
    return rows


def make_tables(seed: int = 0) -> dict[str, Rows]:
    random = np.random.default_rng(seed)
    detail: Rows = []
    events: Rows = []
    for product in (CAUSTIC, METHANOL, GLYCOL):
        run(product, random, detail, events)
    lanes: Rows = [
        [each.product.plant, each.name, None, 286_000, 1500 + 260 * each.transit]
        for each in CUSTOMERS
    ]
    new_cycle = round(LOADING_DAYS + 2.1 * NEW_CUSTOMER.transit + NEW_CUSTOMER.dwell)
    lanes.append([METHANOL.plant, NEW_CUSTOMER.name, new_cycle, 286_000, 3800])
    offers: Rows = [
        [product.type, term, 5 * round(product.rent * premium / 5), lead_time, 60, 1500]
        for product in (CAUSTIC, METHANOL, GLYCOL)
        for term, premium, lead_time in ((6, 1.35, 1), (12, 1.12, 2), (36, 0.98, 4))
    ]
    headers = {
        "Detail": "Car,Origin,Destination,Product,Order Date,Ship Date,Volume (US gal),"
        "Density (kg/L),Origin Dwell,Loaded Transit,Destination Dwell,Empty Transit",
        "Fleet List": "Origin,Destination,Average Cycle Time,Weight Limit (lb),Freight",
        "Cost Per Car": "Car,Type,Capacity (US gal),Tare (lb),Products,Currency,Monthly Cost,"
        "Lease End,Lessor,Lease,Lease Start,Retire By,Notice Days,Qualification Due",
        "Events": "Car,Sighting Date,Event Code,L/E,Location",
        "Lease Offers": "Type,Term,Monthly Cost,Lead Time,Available,Delivery Cost",
        "Settings": "Option,Value",
    }
    settings: Rows = [["loading-days", LOADING_DAYS], ["reserve", 0.04], ["forecast-error", 0.05]]
    settings += [["return-cost", 2500], ["storage-cost", 90], ["move-cost", 900]]
    detail.sort(key=lambda row: (row[5], row[0]))
    events.sort(key=lambda row: (row[1], row[0]))
    bodies = (detail, lanes, cars(random), events, offers, settings)
    tables = {
        name: [header.split(","), *rows]
        for (name, header), rows in zip(headers.items(), bodies, strict=True)
    }
    return tables | {"Forecast": forecast()}


def save(tables: dict[str, Rows], path: Path) -> None:
    book = Workbook()
    book.remove(book.active)
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet.freeze_panes = "A2"
        for cell in sheet[1]:
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = 9 if "-" in cell.value else 19
    book.save(path)


if __name__ == "__main__":
    save(make_tables(), Path(__file__).with_name("chemicals.xlsx"))
