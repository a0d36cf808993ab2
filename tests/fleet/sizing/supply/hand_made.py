"""Cars and pools' needs written by hand, so that nothing has to be read or simulated.

The history is the year 2024, and the year ahead starts in January 2025. Unless a test says
otherwise, a car holds 100 litres, is of type T, costs 700 and is in pool A.
"""

import re
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest

from fleet.model import Car, Fleet, Lane, Route
from fleet.months import month_of
from fleet.sizing.needs.capacity import PoolCapacity
from fleet.sizing.needs.work.pools import Pool
from fleet.sizing.supply.recheck import FaultyPlan
from fleet.sizing.supply.rules import Rules

START = month_of(date(2025, 1, 1))
MOVE_COST = 70
_DATES = ("lease_start", "lease_end", "retire_by", "qualification_due")


def car(name="X", home="A", products="", **facts):
    """Return a car. Its dates are given as text, and its products as words."""
    usual = {"capacity": 100, "listed": True, "type": "T", "monthly_cost": 700}
    blank = {"tare_kg": None, "lease_end": None}
    days = {key: date.fromisoformat(facts[key]) for key in _DATES if facts.get(key)}
    allowed = frozenset(products.split())
    return Car(name, home=Route(home, "Z"), products=allowed, **usual | blank | facts | days)


def unlisted(name="X", **facts):
    """Return a car that runs, but has no row in Cost Per Car."""
    return car(name, listed=False, type=None, monthly_cost=None, **facts)


def lane(limit=None, density=None, origin="A", products=""):
    carried = frozenset(products.split())
    return Lane(origin, "Z", 0, 0, {}, "", limit, density, carried, (), slice(0), (None, None))


def pool(name="A", cars=0, order=100, median_load=80, product="", lanes=None, ran=(), **facts):
    """Return the need of a pool for so many `cars`, with room for a mean `order` in each.

    `lanes` pairs each lane with its share of the work. `ran` numbers the cars that have run there.
    """
    flows = (SimpleNamespace(product=SimpleNamespace(key=product)),)
    nothing = np.array([], int)
    return SimpleNamespace(
        pool=Pool(name, name, (), flows, frozenset(product.split()), nothing, nothing, nothing),
        room=PoolCapacity(tuple(lanes or [(lane(), 1)]), median_load, np.array(ran, int)),
        cars=cars,
        litres_a_car=order,
        **{"litres": cars * order, "standby": 0} | facts,
    )


def fleet_of(cars, lanes=(), last_date=date(2024, 12, 31), **facts):
    first_date = date(2024, 1, 1)
    return Fleet(tuple(lanes), tuple(cars), None, 366, first_date, last_date, (), None, **facts)


def needs_of(cars, pools=None, service=0.95, doubts=(), **fleet_facts):
    """Return a stand-in for `Needs`. By default it has pools A and B, which need no cars."""
    pools = pools or [pool("A"), pool("B")]
    return SimpleNamespace(
        fleet=fleet_of(cars, **fleet_facts),
        start=START,
        pools=pools,
        cars=sum(need.cars for need in pools),
        standby=sum(need.standby for need in pools),
        now=SimpleNamespace(here=np.ones(len(cars), bool)),
        homes=[each.home.origin for each in cars],
        scenario=SimpleNamespace(service=service),
        doubts=[SimpleNamespace(kind=kind) for kind in doubts],
    )


def rules_of(cars, pools=None, **facts):
    return Rules(needs_of(cars, pools, **facts), MOVE_COST)


def refused_for(fault):
    """Expect a recheck to fail, and to name this fault."""
    sentence = f"The plan failed its recheck and is not shown: {fault}."
    return pytest.raises(FaultyPlan, match=re.escape(sentence))
