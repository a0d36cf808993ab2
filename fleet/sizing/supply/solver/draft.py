"""A calendar of real cars, written month by month. It is valid whatever is asked of it."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from fleet.arrays import Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.placement import Placement
from fleet.sizing.supply.solver.problem import NEVER, NO_POOL, NO_RIDER, Lease, Problem, Step
from fleet.sizing.supply.solver.program import Clock


class _Remedy(NamedTuple):
    """A way to get one more car: keep one that was to go back, or lease one."""

    price: tuple[float, ...]
    car: int | None
    steps: list[Step]


class Draft:
    def __init__(self, problem: Problem, follows_model: bool = False) -> None:
        """With no model to follow, cars are chosen for good, and for long only as a last resort."""
        self.problem, self.follows_model = problem, follows_model
        self.lease: list[Lease | None] = list(problem.leases)
        self.row, self.start = np.arange(problem.cars), problem.start.copy()
        self.until, self.retires = problem.ends.copy(), problem.retires.copy()
        self.rent, self.rider, self.dislike = problem.rent, problem.rider, problem.dislike
        self.pool = problem.home.copy()  # where each car is, or last was
        self.signed: list[tuple[Step, Ints]] = []
        self._long_left = problem.most_long.copy()
        if not follows_model:
            self._long_left[np.isfinite(self._long_left)] = 0
        self._leased = np.zeros(len(problem.offers))
        self._stock = np.array([offer.stock for offer in problem.offers])
        self._available = np.array([offer.available for offer in problem.offers])
        self._chosen: dict[tuple[int, int], tuple[str, int]] = {}  # by rider and month
        self._pools: list[Ints] = []
        self._choosy_first = (problem.size > 0).sum(axis=0).argsort(kind="stable")

    def ending(self, month: int) -> list[tuple[int, Lease]]:
        """The cars that have a choice to make."""
        cars = np.flatnonzero(self.until == month).tolist()
        return [(car, lease) for car in cars if (lease := self.lease[car])]

    def most_long(self, row: int, step: Step) -> float:
        """How many more such cars the limits on long terms let take this step."""
        left = self._long_left[self.problem.limited[row], step.long.start : step.long.stop]
        return float(left.min(initial=np.inf))

    def allows(self, step: Step, rows: Ints) -> bool:
        counted = self.problem.limited[rows].sum(axis=0)
        return bool((counted <= self._long_left[:, step.long.start : step.long.stop].T).all())

    def on_offer(self, step: Step) -> float:
        """How many more new cars can come by this step."""
        shared = self._stock == self._stock[step.offer]
        in_stock = self._available[shared].max() - self._leased[shared].sum()
        return float(min(self._available[step.offer] - self._leased[step.offer], in_stock))

    def sign(self, step: Step, cars: Ints) -> None:
        if step.kind == "return" or not len(cars):
            return
        self.signed.append((step, cars))
        self.until[cars] = step.end
        for car in cars.tolist():
            self.lease[car] = step.then
        for rider in set(self.rider[cars].tolist()) - {NO_RIDER}:
            self._chosen[rider, step.start] = step.option
        if step.long:
            counted = self.problem.limited[self.row[cars]].sum(axis=0)
            left = self._long_left[:, step.long.start : step.long.stop]
            np.maximum(left - counted[:, None], 0, out=left)

    def add(self, step: Step, count: int) -> Ints:
        """Lease so many new cars, and return their numbers."""
        cars = len(self.row) + np.arange(count)
        facts = {"row": self.problem.offers[step.offer].row, "start": step.start, "until": 0}
        facts |= {"retires": NEVER, "rent": 0, "rider": NO_RIDER, "dislike": 0, "pool": NO_POOL}
        for name, value in facts.items():
            setattr(self, name, np.append(getattr(self, name), np.full(count, value)))
        self.lease += [None] * count
        self._leased[step.offer] += count
        self.sign(step, cars)
        return cars

    def serving(self, month: int) -> Ints:
        return np.flatnonzero(
            (self.start <= month) & (month < np.minimum(self.until, self.retires))
        )

    def place(self, month: int, guide: tuple[Ints, Ints] | None = None) -> None:
        """Give each pool its cars, and make up what is lacking.

        `guide` has each car's group, and the cars that each group should have in each pool.
        """
        problem, cars = self.problem, self.serving(month)
        new = (cars >= problem.cars) & (self.start[cars] == month)
        placed = Placement(problem, month, self.row[cars], self.pool[cars], new)
        if guide:
            placed.follow(guide[0][cars], guide[1])
        placed.fill(self._choosy_first)
        beyond_help: set[int] = set()
        while lacking := [pool for pool in placed.lacking() if pool not in beyond_help]:
            pool = lacking[0]
            added = self._make_up(month, pool, max(1, int(placed.need[pool] - placed.cars[pool])))
            for car in added.tolist():
                placed.add(self.row[car], pool)
            cars = np.append(cars, added)
            if not len(added):
                beyond_help.add(pool)
            elif placed.cars[pool] > placed.need[pool]:  # its room to spare may help the others
                placed.fill(self._choosy_first, tuning.REFILLED)
        placed.settle_new()
        self.pool[cars] = placed.pool
        self._pools.append(self.pool.copy())

    def calendar(self) -> Calendar:
        pool = np.full((len(self.row), self.problem.months), NO_POOL)
        for month, pools in enumerate(self._pools):
            cars = self.serving(month)
            pool[cars, month] = pools[cars]
        return Calendar(self.problem, self.row, self.start, self.until, pool, self.signed)

    def _make_up(self, month: int, pool: int, wanted: int) -> Ints:
        """Up to so many cars for the pool."""
        remedies = self._keeping(month, pool) + self._leasing(month, pool)
        if not remedies:
            return np.zeros(0, np.int64)
        _, car, steps = min(remedies, key=lambda remedy: remedy.price)
        if car is None:
            (step,) = steps
            room = self.most_long(self.problem.offers[step.offer].row, step) or np.inf
            return self.add(step, int(min(wanted, self.on_offer(step), room)))
        for step in steps:
            self.sign(step, np.array([car]))
        return np.array([car])

    def _leasing(self, month: int, pool: int) -> list[_Remedy]:
        problem, remedies = self.problem, []
        for step in problem.deliveries[month]:
            row = problem.offers[step.offer].row
            if not problem.size[row, pool] or self.on_offer(step) < 1:
                continue
            too_long = step.months if self.most_long(row, step) < 1 else 0
            if not too_long or not self.follows_model:
                price = self._price(float(problem.cost(step, 0)), step.end - month)
                remedies.append(_Remedy((problem.last_resort, too_long, price), None, [step]))
        return remedies

    def _keeping(self, month: int, pool: int) -> list[_Remedy]:
        """List the ways to keep one car that was to be gone: the last to go, and the cheapest."""
        problem = self.problem
        able = (self.until <= month) & (month < self.retires) & (problem.size[self.row, pool] > 0)
        if problem.whole_riders:
            able &= self.rider == NO_RIDER
        moves = problem.move * (self.pool != pool)
        order = np.lexsort((self.rent + moves + tuning.TIE * self.dislike, -self.until))
        for car in order[able[order]].tolist():
            if runs := self._runs(car, month):
                break
        else:
            return []
        remedies = []
        for steps in runs:
            cost = moves[car] + sum(problem.cost(step, self.rent[car]) for step in steps)
            price, rider = self._price(cost, steps[-1].end - month), self.rider[car]
            if rider != NO_RIDER and (rider, steps[0].start) not in self._chosen:
                price += problem.split_cost[rider]
            unoffered = problem.last_resort and car >= problem.cars
            remedies.append(_Remedy((unoffered, 0, price), car, steps))
        return remedies

    def _runs(self, car: int, month: int) -> list[list[Step]]:
        """Ways to keep a car through this month: as its rider did, else on one term throughout."""
        runs, last = [], self.lease[car]
        for first in self.problem.steps(last)[1:] if last else ():
            run: list[Step] = []
            lease = last
            while lease and (lease.ends <= month or (self.rider[car], lease.ends) in self._chosen):
                option = self._chosen.get((self.rider[car], lease.ends), first.option)
                steps = [step for step in self.problem.steps(lease) if step.option == option]
                if not steps or self.most_long(self.row[car], steps[0]) < 1:
                    break
                run.append(steps[0])
                lease = steps[0].then
            if run and run[-1].end > month:
                runs.append(run)
        return runs

    def _price(self, cost: float, months: int) -> float:
        """A model has filled the later months, so the least outlay wins. Else the least a month."""
        return float(cost if self.follows_model else cost / months)


def renewing_all(problem: Problem, clock: Clock) -> Calendar:
    """Every car stays for as long as it may, and new ones come only where that falls short."""
    draft = Draft(problem)
    for month in range(problem.months):
        clock.report("Renewing every car")
        lots: dict[object, list[tuple[int, Lease]]] = defaultdict(list)
        for car, lease in draft.ending(month):
            lots[lease if draft.rider[car] == NO_RIDER else draft.rider[car]].append((car, lease))
        for lot in lots.values():
            _renew(draft, lot)
        draft.place(month)
    return draft.calendar()


def _renew(draft: Draft, lot: list[tuple[int, Lease]]) -> None:
    """On the term that the most of these cars can take, the cheapest that is not too long."""
    by_lease: dict[Lease, list[int]] = defaultdict(list)
    for car, lease in lot:
        by_lease[lease].append(car)
    options: dict[tuple[str, int], list[tuple[Step, Ints]]] = defaultdict(list)
    for lease, cars in by_lease.items():
        for step in draft.problem.steps(lease)[1:]:
            options[step.option].append((step, np.array(cars)))

    def rank(parts: list[tuple[Step, Ints]]) -> tuple[float, ...]:
        step = parts[0][0]
        too_long = (
            0 if all(draft.allows(each, draft.row[cars]) for each, cars in parts) else step.months
        )
        rent = sum(each.rents(draft.rent[cars]).sum() for each, cars in parts)
        held = -step.months if step.kind == "hold" else -NEVER
        return -sum(len(cars) for _, cars in parts), held, too_long, rent

    best = min(options.values(), key=rank, default=[])
    if sum(len(cars) for _, cars in best) == len(lot) or not draft.problem.whole_riders:
        for part in best:
            draft.sign(*part)
