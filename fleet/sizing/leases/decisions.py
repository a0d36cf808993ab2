"""Gathers a calendar's actions on single cars into decisions: what to tell each lessor, and when.

A *rider* is a set of cars on one contract, which the user's Lease column names.

A *new* car is one that the calendar itself leases. A car's *qualification* is its tank's
inspection. The need is *in doubt* while an open question, such as a lane's future, could lower it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from fleet.phrases import listing
from fleet.sizing.leases.actions import ACTION_ORDER, LeaseAction
from fleet.sizing.supply.solver.grouping import grouped


@dataclass(frozen=True)
class Decision:
    """One action on the cars of one rider. Cars with no Lease are gathered where they are alike."""

    month: str  # the first in which it has effect
    decide_by: date
    action: str  # return, renew or lease
    lessor: str | None
    lease: str | None
    type: str | None  # its cars' types, as a phrase if there are several
    cars: int
    term: int | None  # months; None for a return
    monthly_cost: float  # of all its cars
    holdover: bool  # a renewal that only lets the cars go back a little late
    for_doubt: bool  # a longer term would be cheaper, but the need is in doubt
    due: int  # cars whose qualification falls due in the term
    new: bool = False  # the cars are ones that the calendar leases

    def has_passed(self, today: date) -> bool:
        """Tell whether the day for giving notice is past. New cars have no contract yet."""
        return not self.new and self.decide_by < today

    def is_to_order_now(self, today: date) -> bool:
        """Tell whether these are new cars that should be on order already."""
        return self.action == "lease" and self.decide_by <= today


class _Subject(NamedTuple):
    """All that actions must share to make one decision."""

    month: str
    action: str
    term: int | None
    holdover: bool
    lessor: str | None
    lease: str | None
    type_and_deadline: tuple[str | None, date] | None  # None for the cars of a present rider


class _ListOrder(NamedTuple):
    """A decision's place in the list: the key by which decisions are sorted."""

    decide_by: date
    month: str
    has_no_lessor: bool
    lessor: str
    lease: str
    action: int  # its place in ACTION_ORDER: return, renew, lease
    type: str


def gather_decisions(actions: Iterable[LeaseAction]) -> list[Decision]:
    """List the decisions by deadline, lessor and lease. Moves are left out: no lessor is told."""
    groups = grouped((_subject(action), action) for action in actions if action.action != "move")
    return sorted(map(_decision, groups.values()), key=_list_order)


def _subject(action: LeaseAction) -> _Subject:
    """Return the action's key. A rider is decided as one, even if its cars' types differ."""
    in_rider = action.lease and not action.new
    return _Subject(
        month=action.month,
        action=action.action,
        term=action.term,
        holdover=action.holdover,
        lessor=action.lessor,
        lease=action.lease,
        type_and_deadline=None if in_rider else (action.type, action.decide_by),
    )


def _decision(actions: list[LeaseAction]) -> Decision:
    """Sum up like actions, one for each car, as a decision with the earliest of their deadlines."""
    first = actions[0]
    return Decision(
        month=first.month,
        decide_by=min(action.decide_by for action in actions),
        action=first.action,
        lessor=first.lessor,
        lease=first.lease,
        type=listing(sorted({action.type for action in actions if action.type}), most=3) or None,
        cars=len(actions),
        term=first.term,
        monthly_cost=round(sum(action.monthly_cost for action in actions), 6),
        holdover=first.holdover,
        for_doubt=any(action.for_doubt for action in actions),
        due=sum(action.qualification_due is not None for action in actions),
        new=first.new,
    )


def _list_order(decision: Decision) -> _ListOrder:
    return _ListOrder(
        decide_by=decision.decide_by,
        month=decision.month,
        has_no_lessor=decision.lessor is None,
        lessor=decision.lessor or "",
        lease=decision.lease or "",
        action=ACTION_ORDER.index(decision.action),
        type=decision.type or "",
    )
