from datetime import date

import numpy as np
import pytest

import fleet
from fleet.sizing.needs.pool_need import Monthly


@pytest.fixture(autouse=True)
def on_new_years_day(monkeypatch):
    class Day(date):
        @classmethod
        def today(cls):
            return date(2025, 1, 1)

    monkeypatch.setattr("fleet.sizing.leases.leases.date", Day)


@pytest.fixture
def calendar(tmp_path):
    return lambda tables, **options: fleet.leases(fleet.load(tables.csv(tmp_path)), **options)


@pytest.fixture
def needing(monkeypatch):
    """Sets each pool's need by month, the last going on, to test the calendar by itself."""

    def set_needs(*pools, sure=None):
        def by_month(_, months, progress):
            cars, low = (
                np.pad(each, ((0, 0), (0, months)), "edge")[:, :months]
                for each in (pools, sure or pools)
            )
            return Monthly(cars, low, cars)

        monkeypatch.setattr("fleet.sizing.needs.needs.Needs.by_month", by_month)

    return set_needs
