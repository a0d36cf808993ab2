"""Tiny problems for the solver, written as numbers. Every car and every order is 100 litres."""

import numpy as np

from fleet.sizing.supply.solver.problem import (
    NO_RIDER,
    NO_TYPE,
    Lease,
    Menu,
    NewOffer,
    Problem,
    Term,
)
from fleet.sizing.supply.solver.program import Clock

LITRES, RENT = 100, 700
RENEWALS = Menu((Term(2, RENT),), short_term=2)


def problem(need, home, joins=None, ends=99, new_term=None, available=np.inf):
    """Return a problem with `need` by pool and month, and a car in each pool of `home`.

    `joins` says by car which pools it may join. With a `new_term`, new cars are on offer.
    """
    need, cars = np.array(need), len(home)
    pools, months = need.shape
    size = np.full((cars + 1, pools), LITRES)
    if joins:
        size[:cars] *= joins
    offer = NewOffer(cars, new_term, RENT, RENEWALS, available=available, hurdle=RENT)
    return Problem(
        leases=(Lease(ends, None, RENEWALS),) * cars,
        rent=np.append(np.full(cars, float(RENT)), 0),
        return_cost=np.zeros(cars),
        start=np.zeros(cars, np.int64),
        home=np.array(home),
        rider=np.full(cars + 1, NO_RIDER),
        type_row=np.append(np.full(cars, NO_TYPE), cars),
        return_priority=np.zeros(cars + 1),
        size=size,
        under_limit=np.zeros((cars + 1, 0), bool),
        most_long=np.zeros((0, months)),
        offers=(offer,) if new_term else (),
        last_resort=False,
        need=need,
        litres=need * LITRES,
        mean_order=np.full(pools, float(LITRES)),
        move=70,
    )


def clock():
    return Clock(60, lambda *_: None)
