"""An invented fleet of eight cars on two riders, and the figures by which a reading is judged."""

from datetime import date, timedelta
from typing import NamedTuple

import fleet
from tests.fleet.ingest.history import alerts
from tests.fleet.support import COST, DETAIL, Tables

OFFERS = "Lease Offers"
FIRST_DAY = date(2024, 12, 3)
EARLY_END, LATE_END = date(2027, 6, 30), date(2029, 3, 31)


def eight_cars():
    detail = [["Car", "Origin", "Destination", "Volume (gal)", "Ship Date", "Cycle Time"]]
    for load in range(48):
        car, place = f"ABCX {1001 + load % 8}", ("DEPOT", "RELAY")[load % 2]
        day = FIRST_DAY + timedelta(load * 15 // 2)
        detail.append([car, "ALTON", place, 28_000 + load * 37 % 900, day, 38 + load % 5])
    costs = [["Car", "Capacity (gal)", "Type", "Monthly Cost", "Lease End", "Lessor", "Rider"]]
    for car in range(8):
        rent, end, rider = (900, EARLY_END, "R1") if car < 4 else (1100, LATE_END, "R2")
        costs.append([f"ABCX {1001 + car}", 30_000, "T30", rent, end, "North Rail", rider])
    offers = [["Type", "Term", "Monthly Cost"], ["T30", 12, 1200], ["T30", 36, 1000]]
    return Tables({DETAIL: detail, COST: costs, OFFERS: offers})


class Figures(NamedTuple):
    loads: int = 48
    cars: int = 8
    yearly_rent: float = 96_000
    ends: frozenset = frozenset({EARLY_END, LATE_END})
    cycle: int = 40
    last_load: date = FIRST_DAY + timedelta(352)


CLEAN = Figures()


def read(tables, folder, **options):
    """Return the figures of these tables, and the warnings that stand beside the answer."""
    found = fleet.load(tables.xlsx(folder) if isinstance(tables, Tables) else tables, **options)
    car_days = sum(lane.cycle_days["actual"] * lane.shipments for lane in found.lanes)
    figures = Figures(
        len(found.shipments),
        len(found.cars),
        12 * sum(car.monthly_cost or 0 for car in found.cars),
        frozenset(car.lease_end for car in found.cars),
        round(car_days / len(found.shipments)),
        found.last_date,
    )
    return figures, alerts(found)
