"""Invented plants with an ordinary export, built on the shippers of the benchmarks."""

from datetime import date

import numpy as np

from benchmarks.shippers import CUSTOMERS, Shipper, month_end
from tests.fleet.support import COST, DETAIL, Tables

OFFERS = [
    ["Type", "Term", "Monthly Cost", "Lead Time", "Delivery Cost"],
    ["T30", 12, 1140, 3, 1500],
    ["T30", 36, 998, 3, 1500],
    ["T30", 60, 922, 3, 1500],
]


class Plant(Shipper):
    """Two regular loads a day on three lanes, with no season. `need` is its true need."""

    def __init__(self, export, surplus=1.0, loading=3, days=365, has_returns=True):
        super().__init__(seed=7)
        self.export, self.surplus, self.loading, self.days = export, surplus, loading, days
        self.season, self.regular, self.has_returns = 0, True, has_returns
        self.transits, self.dwells = np.array([6, 8, 7]), np.array([9, 7, 11])
        self.rates = np.array([0.7, 0.7, 0.6])
        self.cycle = np.average(2.05 * self.transits + self.dwells + loading, weights=self.rates)

    def tables(self, *ends):
        """Its export and offers, and riders of equal size that end on these days."""
        detail = self.detail()
        costs = [["Car", "Type", "Capacity (gal)", "Monthly Cost", "Lessor", "Rider", "Lease End"]]
        for car in range(self.cars):
            rider = car * len(ends) // self.cars
            costs.append([f"ABCX {1001 + car}", "T30", 30000, 950, "L", f"R{rider}", ends[rider]])
        rows = [list(detail[0]), *(list(row.values()) for row in detail)]
        return Tables({DETAIL: rows, COST: costs, "Lease Offers": OFFERS})

    def forecast_table(self, pace):
        """Twelve months from December 2026. `pace(lane, month)` is 1 for last year's loads."""
        rows = [["Origin", "Destination", "Month", "Loads"]]
        for lane, rate in enumerate(self.rates):
            for month in range(12):
                last_day = month_end(month + 1)
                loads = round(rate * last_day.day * pace(lane, month))
                rows.append(["PLANT", CUSTOMERS[lane], f"{last_day:%Y-%m}", loads])
        return rows


STAGGERED = (date(2027, 3, 31), date(2027, 8, 31), date(2029, 6, 30))
