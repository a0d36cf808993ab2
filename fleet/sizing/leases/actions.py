"""Turns the solver's calendar into dated actions on named cars.

The solver has cars by number, months from 0, and *arcs*: the renewals, holdovers and new leases
that it signs. An action adds the car's name, its lessor, and the last day on which to decide.

A *holdover* keeps a car a few months past its lease, and then it goes back. A *pool* is a set of
lanes that share their cars. While the need is *in doubt*, and may yet fall, *limits* cap the cars
on terms longer than their menu's `short_term`. A car's *qualification* is its tank's inspection.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import count

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.months import first_day, iso_month, month_name
from fleet.sizing.leases.market import Market
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import NO_POOL, Arc

ACTION_ORDER = ("return", "renew", "lease", "move")  # within a month
MONTHLY_NOTICE = 30  # days at most, for a car that runs from month to month and has no Notice Days


@dataclass(frozen=True)
class LeaseAction:
    """One thing to do with one car in one month."""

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
    one_off_cost: float = 0  # to return, deliver or move the car
    new: bool = False  # the car is one that the calendar leases
    qualification_due: date | None = None  # if that falls inside a renewed term
    decide_by: date = date.min  # the last day to give notice, or to order
    holdover: bool = False  # a renewal that only lets the car go back a little late
    for_doubt: bool = False  # a longer term would be cheaper, but the need is in doubt


def name_actions(market: Market, calendar: Calendar) -> list[LeaseAction]:
    """List the calendar's actions, by month and ACTION_ORDER. New cars are numbered in turn."""
    signings: dict[int, list[tuple[Arc, bool]]] = defaultdict(list)
    long_left = calendar.problem.most_long - calendar.long_terms()
    for arc, cars in calendar.arcs():
        if arc.kind != "stay":  # to go on from month to month takes no action
            for_doubt = _is_short_for_doubt(calendar, long_left, arc, cars)
            for car in cars.tolist():
                signings[car].append((arc, for_doubt))
    fleet = market.rules.cars
    new_names = _new_car_names(taken={car.name for car in fleet})
    moves = calendar.moves()
    actions: list[LeaseAction] = []
    for car in range(len(calendar.row)):
        if car < len(fleet):
            name = fleet[car].name
        elif signings[car]:
            name = next(new_names)
        else:
            continue  # a new car that the solver cancelled
        timeline = _CarTimeline(market, calendar, car, name)
        actions += timeline.actions(signings[car], np.flatnonzero(moves[car]).tolist())
    return sorted(actions, key=lambda action: (action.month, ACTION_ORDER.index(action.action)))


def _new_car_names(taken: set[str]) -> Iterator[str]:
    """Yield "New car 1", "New car 2" and so on, passing over the names that are taken."""
    for number in count(1):
        name = f"New car {number}"
        if name not in taken:
            yield name


def _is_short_for_doubt(calendar: Calendar, long_left: Floats, arc: Arc, cars: Ints) -> bool:
    """Tell whether these cars take a short term since a limit keeps them off a cheaper long one.

    `long_left` has, by limit and month, how many more cars could be on long terms.
    """
    if arc.long_months or not arc.next_lease or not arc.rent:
        return False
    menu, problem = arc.next_lease.menu, calendar.problem
    cheaper_lengths = [
        term.months
        for term in menu.terms
        if menu.short_term < term.months <= arc.next_lease.retires - arc.start
        and (term.rent or 0) < arc.rent
    ]
    # The months in which the longest cheaper term would count against the limits, if there is one.
    first = min(arc.start + menu.short_term, problem.months - 1)
    end = arc.start + max(cheaper_lengths, default=0)
    left = long_left[problem.under_limit[calendar.row[cars[0]]], first:end]
    return bool((left < len(cars)).any())


class _CarTimeline:
    """Writes one car's actions, and follows its rent and its notice from one term to the next."""

    def __init__(self, market: Market, calendar: Calendar, number: int, name: str) -> None:
        self.market, self.calendar, self.number = market, calendar, number
        car = market.rules.cars[number] if number < calendar.problem.cars else None
        self.car = car  # None for a new one
        # What all the car's actions have in common.
        self.template = LeaseAction("", "", name, None, None, 0, None, None, new=car is None)
        self.rents = {0: 0.0}  # by the month from which each is paid
        self.notice = market.notice  # days, unless the car has Notice Days of its own
        self.lease_end = None  # the present lease's last day, until the car is renewed
        if car:
            self.template = replace(
                self.template, type=car.type, lessor=car.lessor, lease=car.lease
            )
            self.rents = {0: car.monthly_cost or 0}
            if market.leases[number].monthly:
                self.notice = min(self.notice, MONTHLY_NOTICE)
            else:
                self.lease_end = car.lease_end

    def actions(self, signings: list[tuple[Arc, bool]], moves: list[int]) -> Iterator[LeaseAction]:
        """Yield the car's signings, then its moves in the months given, and then any return.

        Each of the `signings` is an arc, and whether its term is short because of a doubt.
        """
        market, until = self.market, int(self.calendar.until[self.number])
        for arc, for_doubt in signings:
            rent = self.rents[0] if arc.rent is None else arc.rent
            self.rents[arc.start] = round(rent * arc.rate, 6)
            action = self._new_lease(arc) if arc.kind == "lease" else self._renewal(arc)
            yield replace(action, term=arc.months, for_doubt=for_doubt)
            self.notice, self.lease_end = market.notice, None
        for month in moves:
            day = first_day(market.start + month)
            yield self._action("move", month, day, market.rules.move_cost)
        if until < market.months:
            cost = market.cost_to_return(self.car) if self.car else market.return_cost
            yield self._action("return", until, self._notice_day(until), cost)

    def _new_lease(self, arc: Arc) -> LeaseAction:
        """Return the action that brings a new car, and note its type and lessor for later use."""
        offer, month = self.market.offers[arc.offer], self.market.start + arc.start
        lease = f"New, {month_name(month)}"
        self.template = replace(self.template, type=offer.type, lessor=offer.lessor, lease=lease)
        order_by = first_day(month - offer.lead_time)
        return self._action("lease", arc.start, order_by, offer.delivery_cost)

    def _renewal(self, arc: Arc) -> LeaseAction:
        """Return the action for a renewal or a holdover, with any qualification due in its term."""
        due = self.car.qualification_due if self.car else None
        month = self.market.start + arc.start
        in_term = due and first_day(month) <= due < first_day(month + arc.months)
        action = self._action("renew", arc.start, self._notice_day(arc.start))
        holdover = arc.kind == "hold"
        return replace(action, holdover=holdover, qualification_due=due if in_term else None)

    def _notice_day(self, month: int) -> date:
        """Return the last day to give notice on the term that runs out before this month."""
        last_day = self.lease_end or first_day(self.market.start + month) - timedelta(1)
        own_notice = self.car.notice_days if self.car else None
        return last_day - timedelta(self.notice if own_notice is None else own_notice)

    def _action(self, kind: str, month: int, decide_by: date, cost: float = 0) -> LeaseAction:
        """Return an action with the car's rent in this month, and its pools before and after."""
        return replace(
            self.template,
            month=iso_month(self.market.start + month),
            action=kind,
            monthly_cost=self.rents[max(since for since in self.rents if since <= month)],
            from_pool=self._pool_name(month - 1),
            to_pool=self._pool_name(month),
            one_off_cost=cost,
            decide_by=decide_by,
        )

    def _pool_name(self, month: int) -> str | None:
        """Return the car's pool in a month, if any. Before it comes, that is its home pool."""
        rules = self.market.rules
        if month < self.calendar.start[self.number]:
            return rules.homes[self.number] if self.car else None
        pool = self.calendar.pool[self.number, month]
        return None if pool == NO_POOL else rules.needs.pools[pool].pool.name
