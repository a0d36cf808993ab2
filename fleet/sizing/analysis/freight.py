"""Prices shipments in freight: what the railroad charges to haul each carload."""

from collections.abc import Sequence
from dataclasses import dataclass

from fleet.model import Fleet


@dataclass(frozen=True)
class Freight:
    """The freight rates of a fleet's lanes."""

    rates: tuple[float | None, ...]  # for one carload, by position in `Fleet.lanes`
    currency: str
    days: int  # the period of the history

    def yearly(self, shipments: Sequence[float]) -> float:
        """Return a year's freight, given each lane's shipments in the period.

        A lane with no rate counts as free.
        """
        total = sum((rate or 0) * loads for rate, loads in zip(self.rates, shipments, strict=True))
        return total * 365 / self.days


def freight_rates(fleet: Fleet, default_rate: float | None) -> Freight | None:
    """Return the lanes' rates, with `default_rate` for a lane that has none of its own.

    Returns None if no lane has a rate, or the rates are in several currencies. Rates that name no
    currency are taken to be in the currency of the leases.
    """
    rates = tuple(lane.freight or default_rate or None for lane in fleet.lanes)
    if not any(rates) or len(fleet.freight_currencies) > 1:
        return None
    currency = fleet.freight_currencies[0] if fleet.freight_currencies else fleet.currency
    return Freight(rates, currency, fleet.days)
