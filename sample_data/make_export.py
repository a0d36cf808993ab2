"""Writes shipments.csv and leases.csv: an invented fleet that can be checked on paper.

python sample_data/make_export.py

Thirty cars take turns at one load a day, and every trip takes the same days.
"""

import csv
from datetime import date, timedelta
from pathlib import Path

FOLDER = Path(__file__).parent
CARS = [f"ABCX {number}" for number in range(1001, 1031)]
RIDERS = {"R-1": date(2027, 6, 30), "R-2": date(2029, 12, 31), "R-3": date(2031, 12, 31)}
CARS_A_RIDER = 10
DELIVERED_AFTER, RELEASED_AFTER, BACK_AFTER = timedelta(6), timedelta(14), timedelta(20)
FIRST_DAY, EXPORTED_ON = date(2025, 12, 1), date(2026, 11, 30)


def write_shipments() -> None:
    with (FOLDER / "shipments.csv").open("w", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        load = ["BOL No", "Railcar", "Ship From", "Ship To", "Net Gallons", "Ship Date"]
        rows.writerow([*load, "Delivery Date", "Empty Release", "Back at Plant"])
        for number in range(365):
            shipped = FIRST_DAY + timedelta(number)
            trip = [shipped + days for days in (DELIVERED_AFTER, RELEASED_AFTER, BACK_AFTER)]
            known = [day if day <= EXPORTED_ON else "" for day in trip]
            car = CARS[number % len(CARS)]
            rows.writerow([50_001 + number, car, "ALTON", "DEPOT", 25_000, shipped, *known])


def write_leases() -> None:
    with (FOLDER / "leases.csv").open("w", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerow(["Railcar", "Capacity (gal)", "Lessor", "Rider", "Monthly Rent", "Lease End"])
        for number, car in enumerate(CARS):
            rider = list(RIDERS)[number // CARS_A_RIDER]
            rows.writerow([car, 30_000, "LAKE RAILCAR", rider, 800, RIDERS[rider]])


if __name__ == "__main__":
    write_shipments()
    write_leases()
