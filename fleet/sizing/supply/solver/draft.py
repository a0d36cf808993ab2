"""Writes a calendar of real cars month by month, and makes up for any car that a pool is missing.

`following.py` fills a draft from a model's solution, and `renewing_all` fills one with no model.
An *arc* is one signing, such as a renewal or a new lease. A *rider* is a set of cars on one
contract. A *row* is a car's or a new type's row of `Problem.size`.

A *pool* is a set of lanes that share their cars. A *limit* caps the cars on long terms while the
need is in doubt. If no lessor offers new cars, they can still be leased as a *last resort*. A
*holdover* keeps a car a few months past its lease, and then it must go back.
"""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.grouping import grouped
from fleet.sizing.supply.solver.placement import Placement
from fleet.sizing.supply.solver.problem import (
    NO_POOL,
    NO_RIDER,
    Arc,
    Lease,
    Option,
    Problem,
)
from fleet.sizing.supply.solver.program import Clock


class _Remedy(NamedTuple):
    """A way to get one more car: keep one that was to go back, or lease one."""

    unoffered: bool  # it signs for a last-resort car
    too_long: int  # the months of its term, if that breaks a limit on long terms; else 0
    price: float
    car: int | None  # None for a new one
    arcs: list[Arc]


class Draft:
    """A calendar that is being written. Its arrays are by car, and grow as new cars are leased."""

    def __init__(self, problem: Problem, follows_model: bool = False) -> None:
        """Start with every car on its present lease.

        With no model to follow, a limited long term is signed only if there is no other way.
        """
        self.problem, self.follows_model = problem, follows_model
        self.lease: list[Lease | None] = list(problem.leases)  # None once it has no more choice
        self.row, self.start = np.arange(problem.cars), problem.start.copy()
        self.until = problem.ends.copy()  # the first month for which nothing is signed
        self.pool = problem.home.copy()  # where each car is, or last was
        self.signed: list[tuple[Arc, Ints]] = []
        self._long_left = problem.most_long.copy()  # by limit and month
        if not follows_model:
            self._long_left[np.isfinite(self._long_left)] = 0
        self._leased = np.zeros(len(problem.offers))  # by offer, as are the next two
        self._supplier = np.array([offer.supplier for offer in problem.offers])
        self._available = np.array([offer.available for offer in problem.offers])
        self._chosen: dict[tuple[int, int], Option] = {}  # by rider and month
        self._pools_by_month: list[Ints] = []
        # The pools that the fewest cars may join are filled first.
        self._fill_order = (problem.size > 0).sum(axis=0).argsort(kind="stable")

    def ending(self, cars: Ints, month: int) -> list[tuple[int, Lease]]:
        """List those of the cars that have a choice to make in this month, with their leases."""
        due = cars[self.until[cars] == month].tolist()
        return [(car, lease) for car in due if (lease := self.lease[car])]

    def long_terms_left(self, row: int, arc: Arc) -> float:
        """Return how many more cars of this row the limits on long terms let take the arc."""
        limits, months = self.problem.under_limit[row], arc.long_months
        return float(self._long_left[limits, months.start : months.stop].min(initial=np.inf))

    def within_limits(self, arc: Arc, rows: Ints) -> bool:
        """Tell whether the limits on long terms let one car for each of the rows take the arc."""
        return bool((self.problem.long_terms(arc, rows) <= self._long_left).all())

    def cars_on_offer(self, arc: Arc) -> float:
        """Return how many more new cars the arc's offer, and its supplier, have to give."""
        shared = self._supplier == self._supplier[arc.offer]
        supplier_has = self._available[shared].max() - self._leased[shared].sum()
        return float(min(self._available[arc.offer] - self._leased[arc.offer], supplier_has))

    def sign(self, arc: Arc, cars: Ints) -> None:
        """Keep the cars on this arc. A return is not recorded: a car goes unless it is kept."""
        if arc.kind == "return" or not len(cars):
            return
        self.signed.append((arc, cars))
        self.until[cars] = arc.end
        for car in cars.tolist():
            self.lease[car] = arc.next_lease
        for rider in set(self.problem.rider[self.row[cars]].tolist()) - {NO_RIDER}:
            self._chosen[rider, arc.start] = arc.option
        if arc.long_months:
            counted = self.problem.long_terms(arc, self.row[cars])
            self._long_left = (self._long_left - counted).clip(0)

    def lease_new(self, arc: Arc, count: int) -> Ints:
        """Lease so many new cars on this arc, and return their numbers."""
        cars = len(self.row) + np.arange(count)
        self.row = np.append(self.row, [self.problem.offers[arc.offer].row] * count)
        self.start = np.append(self.start, [arc.start] * count)
        self.until = np.append(self.until, [arc.end] * count)
        self.pool = np.append(self.pool, [NO_POOL] * count)
        self.lease += [None] * count
        self._leased[arc.offer] += count
        self.sign(arc, cars)
        return cars

    def _serving(self, month: int) -> Ints:
        """Return the cars that are on hand in this month, and may run."""
        return np.flatnonzero(
            (self.start <= month) & (month < np.minimum(self.until, self.problem.retires[self.row]))
        )

    def place(self, month: int, guide: tuple[Ints, Ints] | None = None) -> None:
        """Put this month's cars in pools, and keep or lease more for the pools that are short.

        `guide` has each car's group, and the cars that each group should have in each pool.
        """
        problem, cars = self.problem, self._serving(month)
        new = (cars >= problem.cars) & (self.start[cars] == month)
        placed = Placement(problem, month, self.row[cars], self.pool[cars], new)
        if guide:
            placed.follow(group=guide[0][cars], wanted=guide[1])
        placed.fill(self._fill_order, problem.pools)
        beyond_help: set[int] = set()
        while short := [pool for pool in placed.short_pools() if pool not in beyond_help]:
            pool = short[0]
            added = self._make_up(month, pool, max(1, int(placed.need[pool] - placed.cars[pool])))
            for car in added.tolist():
                placed.add(self.row[car], pool)
            cars = np.append(cars, added)
            if not len(added):
                beyond_help.add(pool)
            elif placed.cars[pool] > placed.need[pool]:  # its room to spare may help the others
                placed.fill(self._fill_order, tuning.REFILLED)
        placed.settle_new()
        self.pool[cars] = placed.pool
        self._pools_by_month.append(self.pool.copy())

    def calendar(self) -> Calendar:
        """Return the finished calendar, once every month is placed."""
        pool = np.full((len(self.row), self.problem.months), NO_POOL)
        for month, pools in enumerate(self._pools_by_month):
            cars = self._serving(month)
            pool[cars, month] = pools[cars]
        return Calendar(self.problem, self.row, self.start, self.until, pool, self.signed)

    def _make_up(self, month: int, pool: int, wanted: int) -> Ints:
        """Keep one more car for the pool, or lease up to `wanted`. Return the cars, if any."""
        remedies = self._ways_to_keep(month, pool) + self._ways_to_lease(month, pool)
        if not remedies:
            return np.zeros(0, np.int64)
        best = min(remedies, key=lambda remedy: (remedy.unoffered, remedy.too_long, remedy.price))
        if best.car is None:
            (arc,) = best.arcs
            # 0 left means that even the best way breaks a limit. The limit then gives way for all.
            allowed = self.long_terms_left(self.problem.offers[arc.offer].row, arc) or np.inf
            return self.lease_new(arc, int(min(wanted, self.cars_on_offer(arc), allowed)))
        for arc in best.arcs:
            self.sign(arc, np.array([best.car]))
        return np.array([best.car])

    def _ways_to_lease(self, month: int, pool: int) -> list[_Remedy]:
        """List the offers that can bring the pool a new car in this month."""
        problem, remedies = self.problem, []
        for arc in problem.deliveries[month]:
            row = problem.offers[arc.offer].row
            if not problem.size[row, pool] or self.cars_on_offer(arc) < 1:
                continue
            too_long = arc.months if self.long_terms_left(row, arc) < 1 else 0
            if not too_long or not self.follows_model:
                price = self._price(float(problem.cost(arc, 0)), arc.end - month)
                remedies.append(_Remedy(problem.last_resort, too_long, price, None, [arc]))
        return remedies

    def _ways_to_keep(self, month: int, pool: int) -> list[_Remedy]:
        """List the ways to keep for the pool one car that was to be gone by this month.

        The cars that were to go last are tried first, since they need the fewest extra months, and
        of those the cheapest.
        """
        problem, row = self.problem, self.row
        able = (
            (self.until <= month) & (month < problem.retires[row]) & (problem.size[row, pool] > 0)
        )
        if problem.whole_riders:
            able &= problem.rider[row] == NO_RIDER
        moves = np.where(self.pool != pool, problem.move, 0)
        cost = problem.rent[row] + moves + tuning.TIE * problem.return_priority[row]
        order = np.lexsort((cost, -self.until))
        for car in order[able[order]].tolist():
            if paths := self._paths_through(car, month):
                return [self._keeping(car, path, month, moves[car]) for path in paths]
        return []

    def _keeping(self, car: int, path: list[Arc], month: int, move_cost: float) -> _Remedy:
        """Return the remedy of keeping a car on these arcs, with the cost of any new split."""
        cost = move_cost + sum(
            self.problem.cost(arc, self.problem.rent[self.row[car]]) for arc in path
        )
        price = self._price(float(cost), path[-1].end - month)
        rider = self.problem.rider[self.row[car]]
        if rider != NO_RIDER and (rider, path[0].start) not in self._chosen:
            price += self.problem.split_cost[rider]
        unoffered = self.problem.last_resort and car >= self.problem.cars
        return _Remedy(unoffered, 0, price, car, path)

    def _paths_through(self, car: int, month: int) -> list[list[Arc]]:
        """List the paths of arcs that keep a car from its last lease's end through this month.

        A path does what the car's rider did, for as long as the rider goes on. Otherwise it
        repeats one term.
        """
        paths, rider = [], self.problem.rider[self.row[car]]
        for repeated in self.problem.keeping_arcs(self.lease[car]):
            path: list[Arc] = []
            lease = self.lease[car]
            while lease and (lease.ends <= month or (rider, lease.ends) in self._chosen):
                option = self._chosen.get((rider, lease.ends), repeated.option)
                arcs = [arc for arc in self.problem.arcs(lease) if arc.option == option]
                if not arcs or self.long_terms_left(self.row[car], arcs[0]) < 1:
                    break
                path.append(arcs[0])
                lease = arcs[0].next_lease
            if path and path[-1].end > month:
                paths.append(path)
        return paths

    def _price(self, cost: float, months: int) -> float:
        """Return the figure by which to rank a remedy that costs so much for so many months.

        A model has filled the later months already, so the least outlay wins. With no model, the
        car will go on being needed, so the least cost a month does.
        """
        return cost if self.follows_model else cost / months


class _RenewalRank(NamedTuple):
    """How well one term suits some cars, when there is no model. The least rank is the best."""

    cars_left_out: int  # those to which the term is not open
    holdover: int  # 0 for a real term; else more, the sooner the holdover ends
    too_long: int  # the months of the term, if it breaks a limit on long terms; else 0
    rent: float


def renewing_all(problem: Problem, clock: Clock) -> Calendar:
    """Return the calendar that keeps every car while it may, and leases only to fill a shortage."""
    draft = Draft(problem)
    for month in range(problem.months):
        clock.report("Renewing every car")
        riders = problem.rider[draft.row]
        # A rider's cars renew together, and so do other cars on like leases.
        batches = grouped(
            (lease if riders[car] == NO_RIDER else riders[car], (lease, car))
            for car, lease in draft.ending(np.arange(len(draft.row)), month)
        )
        for batch in batches.values():
            _renew_together(draft, batch)
        draft.place(month)
    return draft.calendar()


def _renew_together(draft: Draft, batch: list[tuple[Lease, int]]) -> None:
    """Sign the cars, each given with its lease, for the one term that ranks best.

    If riders may not be split and that term is not open to every car, none is signed.
    """
    by_option = grouped(
        (arc.option, (arc, np.array(cars)))
        for lease, cars in grouped(batch).items()
        for arc in draft.problem.keeping_arcs(lease)
    )

    def rank(signings: list[tuple[Arc, Ints]]) -> _RenewalRank:
        kind, months = signings[0][0].option
        allowed = all(draft.within_limits(arc, draft.row[cars]) for arc, cars in signings)
        return _RenewalRank(
            cars_left_out=len(batch) - sum(len(cars) for _, cars in signings),
            holdover=draft.problem.months - months if kind == "hold" else 0,
            too_long=0 if allowed else months,
            rent=sum(
                arc.rents(draft.problem.rent[draft.row[cars]]).sum() for arc, cars in signings
            ),
        )

    best = min(by_option.values(), key=rank, default=[])
    if sum(len(cars) for _, cars in best) == len(batch) or not draft.problem.whole_riders:
        for arc, cars in best:
            draft.sign(arc, cars)
