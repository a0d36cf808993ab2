"""From the solver's calendar to dated actions on named cars."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.months import first_day, iso_month, month_name
from fleet.sizing.leases.market import Market
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import NO_POOL, Step

ORDER = ("return", "renew", "lease", "move")
MONTHLY_NOTICE = 30  # days at most, for a car that runs from month to month and has no Notice Days


@dataclass(frozen=True)
class LeaseAction:
    month: str  # the first in which it has effect, as 2027-04
    action: str  # return, renew, lease or move
    car: str
    type: str | None
    term: int | None  # months, of a renewal or a new lease
    monthly_cost: float  # from then on, or for a return, until then
    from_pool: str | None
    to_pool: str | None
    lessor: str | None = None
    lease: str | None = None
    one_off_cost: float = 0  # to return, deliver or move it
    new: bool = False  # the car is one that the calendar leases
    qualification_due: date | None = None  # if that falls inside a renewed term
    decide_by: date = date.min  # the last day to give notice, or to order
    holdover: bool = False  # a renewal that only lets the car go back a little late
    for_doubt: bool = False  # a longer term would be cheaper, but the need is in doubt


def name_actions(market: Market, calendar: Calendar) -> list[LeaseAction]:
    """By month, and in the order of ORDER. New cars are numbered as they come."""
    steps: dict[int, list[tuple[Step, bool]]] = defaultdict(list)
    long_left = calendar.problem.most_long - calendar.long_terms()
    for step, cars in calendar.steps():
        for_doubt = _is_for_doubt(calendar, long_left, step, cars)
        for car in cars.tolist() if step.kind != "stay" else ():
            steps[car].append((step, for_doubt))
    fleet = market.rules.cars
    taken = {car.name for car in fleet}
    names = (f"New car {number}" for number in range(1, len(calendar.row) + 1))
    names = (name for name in names if name not in taken)
    moves, actions = calendar.moves(), list[LeaseAction]()
    for at in range(len(calendar.row)):
        if at < len(fleet) or steps[at]:
            name = fleet[at].name if at < len(fleet) else next(names)
            story = _Story(market, calendar, at, name)
            actions += story.actions(steps[at], np.flatnonzero(moves[at]).tolist())
    return sorted(actions, key=lambda each: (each.month, ORDER.index(each.action)))


def _is_for_doubt(calendar: Calendar, long_left: Floats, step: Step, cars: Ints) -> bool:
    if step.long or not step.then or not step.rent:
        return False
    menu, problem = step.then.menu, calendar.problem
    cheaper = [
        term.months
        for term in menu.terms
        if menu.short < term.months <= step.then.retires - step.start
        and (term.rent or 0) < step.rent
    ]
    months = slice(
        min(step.start + menu.short, problem.months - 1), step.start + max([0, *cheaper])
    )
    left = long_left[problem.limited[calendar.row[cars[0]]], months]
    return bool((left < len(cars)).any())


class _Story:
    """One car's actions."""

    def __init__(self, market: Market, calendar: Calendar, at: int, name: str) -> None:
        self.market, self.calendar, self.at = market, calendar, at
        self.car = car = market.rules.cars[at] if at < calendar.problem.cars else None
        self.blank = LeaseAction("", "", name, None, None, 0, None, None, new=car is None)
        self.rents = {0: 0.0}  # by the month from which each is paid
        self.notice, self.lease_end = market.notice, None
        if car:
            self.blank = replace(self.blank, type=car.type, lessor=car.lessor, lease=car.lease)
            self.rents = {0: car.monthly_cost or 0}
            if market.leases[at].monthly:
                self.notice = min(self.notice, MONTHLY_NOTICE)
            else:
                self.lease_end = car.lease_end

    def actions(self, steps: list[tuple[Step, bool]], moves: list[int]) -> Iterator[LeaseAction]:
        market, until = self.market, int(self.calendar.until[self.at])
        for step, for_doubt in steps:
            rent = self.rents[0] if step.rent is None else step.rent
            self.rents[step.start] = round(rent * step.rate, 6)
            action = self._lease(step) if step.kind == "lease" else self._renewal(step)
            yield replace(action, term=step.months, for_doubt=for_doubt)
            self.notice, self.lease_end = market.notice, None
        for month in moves:
            day = first_day(market.start + month)
            yield self._action("move", month, day, market.rules.move_cost)
        if until < market.months:
            cost = market.cost_to_return(self.car) if self.car else market.return_cost
            yield self._action("return", until, self._notice_day(until), cost)

    def _lease(self, step: Step) -> LeaseAction:
        offer, month = self.market.offers[step.offer], self.market.start + step.start
        lease = f"New, {month_name(month)}"
        self.blank = replace(self.blank, type=offer.type, lessor=offer.lessor, lease=lease)
        order_by = first_day(month - offer.lead_time)
        return self._action("lease", step.start, order_by, offer.delivery_cost)

    def _renewal(self, step: Step) -> LeaseAction:
        due = self.car.qualification_due if self.car else None
        month = self.market.start + step.start
        inside = due and first_day(month) <= due < first_day(month + step.months)
        action = self._action("renew", step.start, self._notice_day(step.start))
        holdover = step.kind == "hold"
        return replace(action, holdover=holdover, qualification_due=due if inside else None)

    def _notice_day(self, month: int) -> date:
        end = self.lease_end or first_day(self.market.start + month) - timedelta(1)
        own = self.car.notice_days if self.car else None
        return end - timedelta(self.notice if own is None else own)

    def _action(self, kind: str, month: int, decide_by: date, cost: float = 0) -> LeaseAction:
        return replace(
            self.blank,
            month=iso_month(self.market.start + month),
            action=kind,
            monthly_cost=self.rents[max(each for each in self.rents if each <= month)],
            from_pool=self._place(month - 1),
            to_pool=self._place(month),
            one_off_cost=cost,
            decide_by=decide_by,
        )

    def _place(self, month: int) -> str | None:
        rules = self.market.rules
        if month < self.calendar.start[self.at]:
            return rules.homes[self.at] if self.car else None
        pool = self.calendar.pool[self.at, month]
        return None if pool == NO_POOL else rules.needs.pools[pool].pool.name
