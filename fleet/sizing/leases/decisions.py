"""What is to be said to each lessor: the actions, gathered by the rider."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from fleet.phrases import listing
from fleet.sizing.leases.actions import ORDER, LeaseAction


@dataclass(frozen=True)
class Decision:
    """One action on the cars of one rider. Cars with no Lease are gathered where they are alike."""

    month: str  # the first in which it has effect
    decide_by: date
    action: str  # return, renew or lease
    lessor: str | None
    lease: str | None
    type: str | None
    cars: int
    term: int | None
    monthly_cost: float  # of all its cars
    holdover: bool
    for_doubt: bool
    due: int  # cars whose qualification falls due in the term
    new: bool = False  # the cars are ones that the calendar leases

    def has_passed(self, today: date) -> bool:
        """Tell whether the day for giving notice is past. New cars have no contract yet."""
        return not self.new and self.decide_by < today

    def is_to_order_now(self, today: date) -> bool:
        """Tell whether these are new cars that should be on order already."""
        return self.action == "lease" and self.decide_by <= today


def gather(actions: Iterable[LeaseAction]) -> list[Decision]:
    """By deadline, lessor and lease. Moves are left out: they are no matter for a lessor."""
    groups: dict[object, list[LeaseAction]] = defaultdict(list)
    for each in actions:
        if each.action != "move":
            what = each.month, each.action, each.term, each.holdover
            alike = None if each.lease and not each.new else (each.type, each.decide_by)
            groups[what, each.lessor, each.lease, alike].append(each)
    return sorted(map(_decision, groups.values()), key=_place)


def _decision(cars: list[LeaseAction]) -> Decision:
    first = cars[0]
    return Decision(
        month=first.month,
        decide_by=min(each.decide_by for each in cars),
        action=first.action,
        lessor=first.lessor,
        lease=first.lease,
        type=listing(sorted({each.type for each in cars if each.type}), most=3) or None,
        cars=len(cars),
        term=first.term,
        monthly_cost=round(sum(each.monthly_cost for each in cars), 6),
        holdover=first.holdover,
        for_doubt=any(each.for_doubt for each in cars),
        due=sum(each.qualification_due is not None for each in cars),
        new=first.new,
    )


def _place(each: Decision) -> tuple[object, ...]:
    whose = each.lessor is None, each.lessor or "", each.lease or ""
    return each.decide_by, each.month, whose, ORDER.index(each.action), each.type or ""
