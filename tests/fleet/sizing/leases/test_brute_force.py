"""Calendars of four months, against every action on every car in every month."""

import functools
import itertools
import math
import random
from collections import defaultdict
from datetime import date
from typing import NamedTuple

import pytest

import fleet
from fleet.sizing.leases import leases as leasing
from fleet.sizing.supply.solver import tuning
from tests.fleet.sizing.leases.calendars import with_offers
from tests.fleet.support import COST, DETAIL, steady

pytestmark = pytest.mark.usefixtures("few_runs")
MONTHS, RETURN_COST = 4, 50
LAST_DAYS = {1: date(2025, 1, 31), 2: date(2025, 2, 28), 3: date(2025, 3, 31)}


class Car(NamedTuple):
    type: str
    rent: float
    ends: int | None  # None from month to month
    leaving: int
    pool: int | None
    rider: bool = False
    comes: int = 0
    retires: int = 99
    held: bool = False
    long_from: int = 99


class Offer(NamedTuple):
    type: str
    term: int
    rent: int
    lead_time: int
    available: int
    delivery: int


class Case(NamedTuple):
    cars: list[Car]
    offers: list[Offer]
    needs: list[list[int]]
    sure: int | None  # in the one pool of a case with a doubt
    options: dict[str, object]


def tiny_case(seed):
    """Three cars. Only large ones hold the loads of the second pool."""
    chance, doubt = random.Random(seed), seed % 4 == 0
    rider_ends, cars = chance.choice([None, 1, 1, 2]), []
    for at in range(3):
        rent, kind = chance.choice([0, 500, 700, 700, 905]), chance.choice("SL")
        rider = rent > 0 and chance.random() < 0.6
        ends = rider_ends if rider else chance.choice([None, 1, 1, 2, 3, 9])
        kind = "L" if doubt or rider or at == 2 else kind
        car = Car(kind, rent, ends, chance.choice([0, 100, 900]), int(at == 2 and not doubt), rider)
        if not doubt and chance.random() < 0.2:
            car = car._replace(retires=chance.randint(1, 3))
        elif not doubt and ends in (3, 9) and chance.random() < 0.5:
            car = car._replace(comes=chance.randint(1, 2))
        cars.append(car)
    offers = [
        Offer(
            chance.choice(cars).type,
            term,
            chance.randrange(400, 1100, 50),
            chance.randint(0, 2),
            chance.randint(0, 1),
            chance.choice([0, 250, 1200]),
        )
        for term in chance.sample([1, 2, 3, 4], 2)
    ]
    needs = [[chance.randint(0, 2) for _ in range(MONTHS)] for _ in range(2)]
    if doubt:
        needs, offers = [[3] * MONTHS], [offers[0]._replace(term=1, rent=1100), offers[1]]
    options = {
        "move_cost": chance.choice([0, 70, 600]),
        "storage_cost": chance.choice([0, 30]),
        "holdover_months": chance.randint(0, 2),
        "holdover_rate": chance.choice([1, 1.5]),
        "whole_leases": chance.random() < 0.3,
    }
    return Case(cars, offers, needs, chance.randint(0, 2) if doubt else None, options)


def as_tables(case):
    tables = steady(366, cycle=0.5, cars=3, litres=50_000)
    for row in tables[DETAIL][1:]:
        if row[0] == "X 3" and len(case.needs) > 1:
            row[1], row[4] = "C", 90_000
    columns = {
        "Type": lambda car: car.type,
        "Capacity (L)": lambda car: {"S": 60_000, "L": 100_000}[car.type],
        "Monthly Cost": lambda car: car.rent,
        "Lease End": lambda car: car.ends and date(2025, car.ends, 5),
        "Return Cost": lambda car: car.leaving,
        "Lease": lambda car: "R" if car.rider else None,
        "Lease Start": lambda car: date(2025, car.comes + 1, 1) if car.comes else None,
        "Retire By": lambda car: LAST_DAYS.get(car.retires),
    }
    for header, value in columns.items():
        tables.put(COST, header, list(map(value, case.cars)))
    return with_offers(tables, *case.offers)


def hurdle(case, offer):
    months = 3 if any(car.rider for car in case.cars) else 1
    return max(0, months * offer.rent - offer.delivery - RETURN_COST)


def brute_force(case, swaps=True):
    """The least (car-months short, cost with every return, split and hurdle)."""
    offers, options = case.offers, case.options
    split_cost = sum(car.rent for car in case.cars if car.rider)

    def signed(car, month, term, rent):
        shortest = min((offer.term for offer in offers if offer.type == car.type), default=term)
        long_from = min(month + shortest, MONTHS - 1) if term > shortest else 99
        return car._replace(rent=rent, ends=month + term, long_from=long_from)

    def fates(car, month):
        if not car.rent or (car.ends or 0) > month:
            return [car]
        terms = [(offer.term, offer.rent) for offer in offers if offer.type == car.type]
        if car.held:
            stays = []
        elif car.ends is None:
            stays = [car, *(signed(car, month, *term) for term in terms)]
        else:
            stays = [signed(car, month, *term) for term in terms or [(12, car.rent)]]
            rent = car.rent * options["holdover_rate"]
            ends = range(month + 1, min(month + options["holdover_months"] + 1, MONTHS))
            stays += [car._replace(rent=rent, ends=end, held=True, long_from=99) for end in ends]
        return [None, *(each for each in stays if (each.ends or month + 1) <= car.retires)]

    def rider_cost(cars, decided, month):
        """Of its cars whose leases end now, each way that they go past the first is a split."""
        ways = {
            then and (then.ends, then.held)
            for car, then in zip(cars, decided, strict=True)
            if car.rider and (car.ends or 0) <= month and not car.held
        }
        if len(ways) > 1 and options["whole_leases"]:
            return math.inf
        return split_cost * max(0, len(ways) - 1)

    def is_swap(cars, decided, new, month):
        gone = [car for car, then in zip(cars, decided, strict=True) if not then and not car.held]
        return any(
            car.type == offer.type and month + offer.term <= car.retires
            for car, offer in itertools.product(gone, new)
        )

    def too_long(cars, month):
        bound = sum(not car.rent or (car.ends or 0) > month for car in case.cars)
        long = sum(car.long_from <= month for car in cars)
        return case.sure is not None and long > max(0, case.sure - bound)

    def places(car, month):
        if not car.comes <= month < car.retires:
            return [None]
        return range(len(case.needs) if car.type == "L" else 1)

    @functools.cache
    def best(month, cars, taken):
        if month == MONTHS:
            return 0, 0
        outcomes = [(math.inf, 0)]
        for decided in itertools.product(*(fates(car, month) for car in cars)):
            if (split := rider_cost(cars, decided, month)) == math.inf:
                continue
            on_offer = [
                offer
                for offer in offers
                if offer.available and offer.lead_time <= month and offer.type not in taken
            ]
            for new in [(), *zip(on_offer), *itertools.combinations(on_offer, 2)]:
                if len({offer.type for offer in new}) < len(new):
                    continue  # Available is for the type
                if not swaps and is_swap(cars, decided, new, month):
                    continue
                here = [car for car in decided if car]
                here += [signed(Car(o.type, 0, 0, 0, None), month, o.term, o.rent) for o in new]
                if too_long(here, month):
                    continue
                paid = [car for car in here if car.comes <= month]
                cost = split + sum(o.delivery + RETURN_COST + hurdle(case, o) for o in new)
                cost += sum(car.rent for car in paid)
                for pools in itertools.product(*(places(car, month) for car in here)):
                    needs = [need[month] for need in case.needs]
                    short = sum(max(0, need - pools.count(at)) for at, need in enumerate(needs))
                    pairs = list(zip(here, pools, strict=True))
                    moves = sum(None not in (car.pool, at) and car.pool != at for car, at in pairs)
                    placed = tuple(
                        car if at is None else car._replace(pool=at) for car, at in pairs
                    )
                    later = best(month + 1, placed, taken | {offer.type for offer in new})
                    extra = moves * options["move_cost"]
                    extra += (len(paid) - sum(needs) + short) * options["storage_cost"]
                    outcomes.append((short + later[0], cost + extra + later[1]))
        return min(outcomes)

    short, cost = best(0, tuple(case.cars), frozenset())
    return short, cost + sum(car.leaving for car in case.cars if car.rent)


def count_splits(cars, result):
    actions = {
        (each.car, int(each.month[5:]) - 1): each
        for each in result.actions
        if each.action != "move"
    }
    ways = defaultdict(set)
    for name, car in cars.items():
        ends = car.ends
        for month in range(MONTHS) if car.rider else ():
            if (ends or 0) > month:
                continue
            action = actions.get((name, month))
            ways[month].add(action and (action.action, action.term, action.holdover))
            if action and (action.action == "return" or action.holdover):
                break
            ends = action and month + action.term
    return sum(len(each) - 1 for each in ways.values())


def judged(case, result):
    """The same measure of a result, and the splits' part of its cost."""
    returns = {each.car: each.month for each in result.actions if each.action == "return"}
    cars = {f"X {at}": car for at, car in enumerate(case.cars, 1) if car.rent}
    cost = result.total_cost + sum(car.leaving for name, car in cars.items() if name not in returns)
    for each in result.actions:
        if each.action == "lease":
            cost += hurdle(case, Offer("", 0, each.monthly_cost, 0, 0, each.one_off_cost))
            cost += RETURN_COST * (each.car not in returns)
    splits = count_splits(cars, result) * sum(car.rent for car in case.cars if car.rider)
    return sum(month.short for month in result.months), cost + splits, splits


@pytest.mark.parametrize("seed", range(19))
def test_small_calendars_and_their_bounds(tmp_path, needing, monkeypatch, seed):
    case = tiny_case(seed)
    needing(*case.needs, sure=None if case.sure is None else [[case.sure]])
    monkeypatch.setattr(leasing, "FEWEST_SHOWN", MONTHS)
    monkeypatch.setattr(leasing, "FEWEST_PLANNED", MONTHS)
    read, (short, cost) = fleet.load(as_tables(case).csv(tmp_path)), brute_force(case)
    options = {"gap": 0, "return_cost": RETURN_COST, "pool": "origin", **case.options}
    result = fleet.leases(read, **options)
    if judged(case, result)[:2] == (short, cost):
        assert (result.lower_bound, result.gap) == (result.total_cost, 0)
    else:  # the cheapest has a swap
        assert judged(case, result)[:2] == brute_force(case, swaps=False)
    # The bound of the coarsest model, and of no model at all, must be true too.
    monkeypatch.setattr(tuning, "MOST_CELLS", 1)
    monkeypatch.setattr(tuning, "MOST_PLAN_CELLS", -1)
    monkeypatch.setattr(tuning, "TINY_CELLS", -1)
    for time_limit in (60, 0):
        rough = fleet.leases(read, **options, time_limit=time_limit)
        lacking, paid, splits = judged(case, rough)
        assert (lacking, paid) >= (short, cost)
        assert paid - splits - rough.possible_saving <= cost
        assert rough.lower_bound == pytest.approx(max(0, rough.total_cost - rough.possible_saving))
