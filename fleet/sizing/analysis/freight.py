"""What the lanes' shipments cost in freight."""

from collections.abc import Sequence
from dataclasses import dataclass

from fleet.model import Fleet


@dataclass(frozen=True)
class Freight:
    rates: tuple[float | None, ...]  # for one carload, by lane
    currency: str
    days: int

    def yearly(self, shipments: Sequence[float]) -> float:
        """For so many in the period on each lane."""
        total = sum((rate or 0) * each for rate, each in zip(self.rates, shipments, strict=True))
        return total * 365 / self.days


def freight_rates(fleet: Fleet, otherwise: float | None) -> Freight | None:
    """None if no lane has one. Freight that names no currency is in that of the leases."""
    rates = tuple(lane.freight or otherwise or None for lane in fleet.lanes)
    if not any(rates) or len(fleet.freight_currencies) > 1:
        return None
    return Freight(rates, next(iter(fleet.freight_currencies), fleet.currency), fleet.days)
