"""From the market to the solver's numbers, and from its calendar back to actions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.arrays import Ints
from fleet.model import Car, Offer
from fleet.months import first_day, iso_month, month_name
from fleet.sizing.leases.terms import Market
from fleet.sizing.needs.work.pools import exactly
from fleet.sizing.supply.solver.problem import NO_POOL, OWN, Calendar, NewOffer, Problem

ORDER = ("return", "renew", "lease", "move")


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


def make_problem(market: Market, need: Ints) -> Problem:
    rules, months = market.rules, market.months
    stored = market.storage_cost * np.arange(months + 1)
    # An offer names its type. Only one that is made up for want of offers may be a last resort.
    new_size = market.new.size * market.new.suited if rules.fleet.offers else market.new.size
    offers = []
    for offer in market.offers:
        contract, cost = market.new_contract(offer), np.full((months, months + 1), np.inf)
        for start in range(offer.lead_time, months):
            cost[start] = contract.costs(start) + offer.delivery_cost + stored - stored[start]
        row = len(rules.cars) + market.new.types.index(offer.type)
        offers.append(NewOffer(row, math.inf if offer.available is None else offer.available, cost))
    by_contract = {contract: contract.costs(0) + stored for contract in set(market.contracts)}
    amounts = [rules.move_cost, market.storage_cost, market.return_cost]
    amounts += [each for contract in by_contract for each in (contract.rent, contract.return_cost)]
    amounts += [
        each for offer in market.offers for each in (offer.monthly_cost, offer.delivery_cost)
    ]
    micros = (round(exactly(amount) * 10**6) for amount in set(amounts))
    at_home = rules.size[np.arange(len(rules.cars)), rules.home] > 0
    return Problem(
        cost=np.array([by_contract[contract] for contract in market.contracts]),
        size=np.vstack([rules.size, new_size]),
        home=np.where(at_home, rules.home, NO_POOL),
        offers=tuple(offers),
        need=need,
        order=np.array([each.litres_a_car for each in rules.needs.pools]),
        move=rules.move_cost,
        storage=market.storage_cost,
        step=max(1, math.gcd(*micros)) / 10**6,
    )


def name_actions(market: Market, calendar: Calendar) -> list[LeaseAction]:
    """By month, and in the order of ORDER. New cars are numbered as they come."""
    cars = list(market.rules.cars)
    new = len(cars) + np.argsort(calendar.start[len(cars) :], kind="stable")
    taken = {car.name for car in cars}
    names = (name for n in range(1, len(calendar.row) + 1) if (name := f"New car {n}") not in taken)
    moves = calendar.moves()
    actions: list[LeaseAction] = []
    for at in [*range(len(cars)), *new.tolist()]:
        offer = None if calendar.offer[at] == OWN else market.offers[calendar.offer[at]]
        car = (
            cars[at]
            if offer is None
            else _new_car(next(names), offer, market.start + calendar.start[at])
        )
        actions += _one_car(market, calendar, at, car, np.flatnonzero(moves[at]).tolist())
    return sorted(actions, key=lambda each: (each.month, ORDER.index(each.action)))


def _new_car(name: str, offer: Offer, month: int) -> Car:
    lease = f"New, {month_name(month)}"
    return Car(
        name,
        0,
        True,
        offer.type,
        offer.monthly_cost,
        None,
        None,
        frozenset(),
        None,
        lessor=offer.lessor,
        lease=lease,
    )


def _one_car(
    market: Market, calendar: Calendar, at: int, car: Car, moves: list[int]
) -> Iterator[LeaseAction]:
    pools, start, until = market.rules.needs.pools, int(calendar.start[at]), int(calendar.until[at])
    offer = None if calendar.offer[at] == OWN else market.offers[calendar.offer[at]]
    contract = market.new_contract(offer) if offer else market.contracts[at]
    rents = {start: contract.rent}

    def place(month: int) -> str | None:
        if month < start:
            return None if offer else market.rules.homes[at]
        pool = calendar.pool[at, month] if month < until else NO_POOL
        return None if pool == NO_POOL else pools[pool].pool.name

    def action(kind: str, month: int, term: int | None, cost: float = 0) -> LeaseAction:
        rent = rents[max(each for each in rents if each <= month)]
        due, first = car.qualification_due, market.start + month
        inside = (
            due and kind == "renew" and first_day(first) <= due < first_day(first + (term or 0))
        )
        where = place(month - 1), place(month)
        return LeaseAction(
            iso_month(first),
            kind,
            car.name,
            car.type,
            term,
            rent,
            *where,
            car.lessor,
            car.lease,
            cost,
            offer is not None,
            due if inside else None,
        )

    if offer:
        yield action("lease", start, offer.term, offer.delivery_cost)
    month = start + contract.months
    for term in (
        () if contract.open_ended else contract.renewals.run(until - month, until == market.months)
    ):
        rents[month] = term.monthly_cost
        yield action("renew", month, term.months)
        month += term.months
    for month in moves:
        yield action("move", month, None, market.rules.move_cost)
    if until < market.months:
        yield action("return", until, None, contract.return_cost)
