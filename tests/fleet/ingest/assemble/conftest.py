from datetime import date, timedelta

import pytest

from tests.fleet.support import DAY_ONE


@pytest.fixture
def set_today(monkeypatch):
    """Return a function that makes today the given number of days after 1 January 2024."""

    def set_to(day):
        class Frozen(date):
            """A date whose today stands still."""

            @classmethod
            def today(cls):
                return DAY_ONE + timedelta(day)

        for module in ("screening.cars", "screening.shipments", "trip_dates"):
            monkeypatch.setattr(f"fleet.ingest.assemble.{module}.date", Frozen)

    return set_to
