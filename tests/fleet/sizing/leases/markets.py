"""Markets for hand-made cars, with no solve and no simulation. Month 0 is January 2025."""

import numpy as np

from fleet.months import iso_month
from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.limits import PEAK_MONTHS_AHEAD
from fleet.sizing.leases.market import Market
from tests.fleet.sizing.supply.hand_made import START, car, rules_of

_USUAL = {
    "months": 24,
    "return_cost": 0,
    "storage_cost": 0,
    "holdover_months": 3,
    "holdover_rate": 1.5,
    "whole_leases": False,
    "notice": 90,
}


def leased(name="X", until="2030-12-31", **facts):
    """Return a car with a lease end, which by default is past every calendar's."""
    return car(name, lease_end=until, **facts)


def market_of(cars, offers=(), pools=None, doubts=(), **options):
    rules = rules_of(cars, pools, doubts=doubts, offers=tuple(offers))
    return Market(rules, offers, **_USUAL | options)


def by_month(needs, months):
    """Return each pool's need for so many months. A pool's last figure goes on."""
    return np.array([[*need, *[need[-1]] * months][:months] for need in needs])


def problem_of(market, *needs, sure=None):
    """Return the solver's problem. With no `needs`, no pool needs a car."""
    needs = needs or [[0]] * len(market.rules.needs.pools)
    months = market.months + PEAK_MONTHS_AHEAD
    return market.make_problem(by_month(needs, months), by_month(sure or needs, months))


def act(kind, name, month, term=None, rent=700, to=None, type="T", **facts):
    """Return an action in a month that is given by its number."""
    return LeaseAction(iso_month(START + month), kind, name, type, term, rent, None, to, **facts)
