"""Sums up a lease calendar for a headline: what becomes of the cars, and which are idle but bound.

In a `LeaseMonth`, `cars` is all that are on hand. Of those, `committed` are owned or still on their
present leases, and `leased` are new cars that the calendar brings in.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import dropwhile

from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.recheck import LeaseMonth


@dataclass(frozen=True)
class CarCounts:
    """Cars by what becomes of them. Each car is counted once."""

    returned: int = 0
    renewed: int = 0
    held_over: int = 0  # kept past their leases, and still here when the months end
    leased: int = 0
    leased_briefly: int = 0  # those of the new cars that go back within the same months


@dataclass(frozen=True)
class LockedCars:
    """Leased cars that no month of the coming year needs, and that cannot yet go back."""

    cars: int
    until: str  # the last month in which one of them is on lease, as 2030-06
    car_months: int  # from the first month to that one


def count_cars(actions: Iterable[LeaseAction]) -> CarCounts:
    """Count each car by the last thing that these actions, in date order, do with it."""
    last_action = {action.car: action for action in actions if action.action != "move"}
    counts: Counter[str] = Counter()
    for last in last_action.values():
        if last.new:
            counts["leased"] += 1
            if last.action == "return":
                counts["leased_briefly"] += 1
        elif last.action == "return":
            counts["returned"] += 1
        elif last.holdover:
            counts["held_over"] += 1
        else:
            counts["renewed"] += 1
    return CarCounts(**counts)


def find_locked_cars(months: Sequence[LeaseMonth], owned: int, year_need: int) -> LockedCars | None:
    """Follow the leased cars that are spare at the start, until they go back or are needed.

    Returns None if there are none. The `owned` cars cost no rent, so they are taken to work first.
    The opening months can need more than `year_need`, the fleet's count for the year, while cars
    are still out on earlier trips. Such months are passed over.
    """
    months = list(dropwhile(lambda month: month.cars_needed > year_need, months))
    spare_by_month: list[int] = []
    for number, month in enumerate(months):
        year_ahead = months[number : number + 12]
        # The most of the user's present cars that any month of the coming year puts to work. The
        # need that new cars meet is left out, since they stand in for none of the user's own.
        used = max(later.cars_needed - later.short - later.leased for later in year_ahead)
        # Locked cars are both bound by a present lease, and beyond those that are used.
        spare = min(month.committed - owned, month.cars - month.leased - used)
        if spare_by_month:  # cars that become spare later are not the ones being followed
            spare = min(spare, spare_by_month[-1])
        if spare <= 0:
            break
        spare_by_month.append(spare)
    if not spare_by_month:
        return None
    last_month = months[len(spare_by_month) - 1].month
    return LockedCars(spare_by_month[0], last_month, sum(spare_by_month))
