"""One month's cars, moved between pools as little as will give each its cars and its room."""

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.problem import NO_POOL, Problem


class Placement:
    """The counts have a last entry for the cars in no pool, which `NO_POOL` indexes."""

    def __init__(
        self, problem: Problem, month: int, row: Ints, pool: Ints, stay: Ints, new: Flags
    ) -> None:
        """`stay` is each car's months left, and a `new` car goes to its first pool for nothing."""
        self.size, self.row, self.pool, self.stay, self.new = problem.size, row, pool, stay, new
        self.need, self.litres = (
            np.append(each[:, month], 0) for each in (problem.need, problem.litres)
        )
        self.soon = np.append(problem.need[:, month : month + tuning.LOOK_AHEAD].max(axis=1), 0)
        self.order = problem.order
        self.held = np.where(pool == NO_POOL, 0, self.size[row, pool])
        self.cars = np.bincount(pool % len(self.need), minlength=len(self.need))
        self.room = np.bincount(pool % len(self.need), self.held, len(self.need)).astype(np.int64)

    def put(self, car: int, pool: int) -> None:
        size = 0 if pool == NO_POOL else self.size[self.row[car], pool]
        for at, cars, room in ((self.pool[car], -1, -self.held[car]), (pool, 1, size)):
            self.cars[at] += cars
            self.room[at] += room
        self.pool[car], self.held[car] = pool, size

    def add(self, row: int, pool: int, stay: int) -> None:
        self.row, self.stay = np.append(self.row, row), np.append(self.stay, stay)
        self.new = np.append(self.new, False)
        self.pool, self.held = np.append(self.pool, NO_POOL), np.append(self.held, 0)
        self.cars[NO_POOL] += 1
        self.put(len(self.row) - 1, pool)

    def lacking(self) -> list[int]:
        return list(np.flatnonzero((self.cars < self.need) | (self.room < self.litres)).tolist())

    def follow(self, group: Ints, wanted: Ints) -> None:
        """Give each pool the cars of each group that an exact model gave it."""
        spare = -np.column_stack([wanted, np.zeros(len(wanted), np.int64)])
        np.add.at(spare, (group, self.pool), 1)
        for own, pool in np.argwhere(spare < 0).tolist():
            cars = np.flatnonzero(group == own)
            for car in cars[np.argsort(~self.new[cars], kind="stable")].tolist():
                if spare[own, pool] < 0 < spare[own, self.pool[car]]:
                    spare[own, self.pool[car]] -= 1
                    spare[own, pool] += 1
                    self.put(car, pool)

    def fill(self, choosy_first: Ints, uses: Ints, most: int = 0) -> None:
        """`uses` counts the pools that each row of sizes may join.

        With `most`, room is sought only for the last so many pools that lack it.
        """
        for pool in choosy_first.tolist():
            while self.cars[pool] < self.need[pool] and (
                self._take_spares(pool, uses) or self._pass_along(pool)
            ):
                pass
        for pool in self.lacking()[-most:]:
            while (
                self.room[pool] < self.litres[pool]
                and self.cars[pool] >= self.need[pool]
                and self._gain_room(pool)
            ):
                pass

    def settle_new(self) -> None:
        """A new car that is not needed yet goes where it soon will be."""
        for car in np.flatnonzero(self.new & (self.pool == NO_POOL)).tolist():
            wants = np.where(self.size[self.row[car]] > 0, (self.soon - self.cars)[:-1], -np.inf)
            self.put(car, int(wants.argmax()))

    def _take_spares(self, pool: int, uses: Ints) -> bool:
        sizes = self.size[self.row, pool]
        cars = np.flatnonzero(
            (sizes > 0) & (self.cars > self.need)[self.pool] & (self.pool != pool)
        )
        if len(cars) > tuning.CANDIDATES:
            noise = np.random.default_rng(pool).random(len(cars)) * tuning.NEAR_TIE
            ranks = self._reluctance(cars, uses) + noise
            cars = cars[np.argpartition(ranks, tuning.CANDIDATES)[: tuning.CANDIDATES]]
        taken = False
        while self.cars[pool] < self.need[pool]:
            cars = cars[(self.cars > self.need)[self.pool[cars]] & (self.pool[cars] != pool)]
            if not len(cars):
                break
            wanted = (self.litres[pool] - self.room[pool]) / (self.need[pool] - self.cars[pool])
            gap = (sizes[cars] - wanted) / max(self.order[pool], 1)
            # Too small a car must be made up for with swaps. Too large a one is missed elsewhere.
            misfit = np.where(gap < 0, -tuning.TOO_SMALL * gap, tuning.TOO_LARGE * gap)
            self.put(cars[(self._reluctance(cars, uses) + misfit).argmin()], pool)
            taken = True
        return taken

    def _reluctance(self, cars: Ints, uses: Ints) -> Ints:
        """In moves: this one, and those that it is likely to cause."""
        home = self.pool[cars]
        spare = (self.cars - self.need)[home]
        # The cars that the pool can spare should leave it the room that it needs.
        loss = (
            self.held[cars] - (self.room - self.litres)[home] / np.maximum(spare, 1)
        ) / np.maximum(self.held[cars], 1)
        return np.asarray(
            1.0 * ~(self.new[cars] & (home == NO_POOL))
            + tuning.NEEDED_SOON * (self.cars <= self.soon)[home]
            + tuning.TOO_SMALL * np.maximum(loss, 0)
            + tuning.LEAVING_SOON / self.stay[cars]
            + tuning.VERSATILE * uses[self.row[cars]] / len(self.order)
        )

    def _pass_along(self, pool: int) -> bool:
        """No spare car may join, so take another pool's and refill that: an augmenting path."""
        spare = self.cars > self.need
        if not spare.any():
            return False
        gives: dict[int, tuple[int, int]] = {}  # by pool: its car, and the pool that gets it
        reached = [pool]
        for taker in reached:
            able = np.flatnonzero(self.size[self.row, taker] > 0)
            homes, first = np.unique(self.pool[able], return_index=True)
            for home, car in zip(homes.tolist(), able[first].tolist(), strict=True):
                if home != pool and home not in gives:
                    gives[home] = car, taker
                    reached.append(home)
                    if spare[home]:
                        while home != pool:
                            self.put(*gives[home])
                            home = gives[home][1]
                        return True
        return False

    def _gain_room(self, pool: int) -> bool:
        """By one more car that another pool can do without, else by a swap."""
        sizes, slack = self.size[self.row, pool], self.room - self.litres
        lack, others = -slack[pool], (sizes > 0) & (self.pool != pool)
        spare = others & (self.cars > self.need)[self.pool] & (self.held <= slack[self.pool])
        if spare.any():
            cars = np.flatnonzero(spare)
            home = self.pool[cars]
            moves = ~(self.new[cars] & (home == NO_POOL)) + 1.0 * (sizes[cars] < lack)
            moves += tuning.NEEDED_SOON * (self.cars <= self.soon)[home]
            moves += tuning.MISFIT * np.abs(sizes[cars] - lack) / sizes.max()
            self.put(cars[moves.argmin()], pool)
            return True
        richest = np.zeros(len(slack), bool)
        richest[np.argsort(-slack)[: tuning.SWAP_DONORS]] = True
        return (
            self._swap(pool, richest, lack)
            or self._swap(pool, np.ones_like(richest), lack)
            or self._swap_by_way_of_another(pool, lack)
        )

    def _swap_by_way_of_another(self, pool: int, lack: int) -> bool:
        """The pool with the most room may bar this one's small cars, and take a third pool's."""
        slack, pools = self.room - self.litres, np.arange(len(self.need))
        own = np.flatnonzero(self.pool == pool)
        if not len(own) or slack[:-1].max() < min(lack, tuning.RICH * self.order[pool]):
            return False
        takes_small = np.flatnonzero(self.size[self.row[own[self.held[own].argmin()]]])
        thirds = takes_small[(slack[takes_small] >= 0) & (self.cars[takes_small] > 0)]
        for third in thirds[np.argsort(-self.cars[thirds])][: tuning.SWAP_DONORS].tolist():
            if self._swap(third, pools == slack[:-1].argmax(), lack):
                return self._swap(pool, pools == third, lack)
        return False

    def _swap(self, pool: int, donors: Flags, lack: int) -> bool:
        sizes, own = self.size[self.row, pool], np.flatnonzero(self.pool == pool)
        others = np.flatnonzero((sizes > 0) & donors[self.pool] & (self.pool != pool))
        if not len(own) or not len(others):
            return False
        own = own[np.argsort(self.held[own], kind="stable")]
        held = self.held[own]
        smallest = np.geomspace(1, len(own), tuning.SWAP_TRIALS).astype(int) - 1
        every_size = held.searchsorted(np.linspace(held[0], held[-1], tuning.SWAP_TRIALS))
        own = own[np.union1d(smallest, every_size)]
        slack, homes = self.room - self.litres, self.pool[others]
        there = np.where(homes == NO_POOL, 0, self.size[self.row[own]][:, homes])
        gain, loss = sizes[others] - self.held[own, None], self.held[others] - there
        allowed = ((there > 0) | (homes == NO_POOL)) & (loss <= np.maximum(slack[homes], 0))
        allowed &= gain >= max(1, tuning.LEAST_SWAP * min(lack, self.order[pool]))
        if not allowed.any():
            return False
        merit = np.where(allowed, np.minimum(gain, lack) - tuning.WASTED_ROOM * loss, -np.inf)
        mine, theirs = np.unravel_index(merit.argmax(), merit.shape)
        self.put(own[mine], homes[theirs])
        self.put(others[theirs], pool)
        return True
