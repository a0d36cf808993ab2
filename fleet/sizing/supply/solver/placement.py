"""One month's cars, moved between pools as little as will give each its cars and its room."""

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.problem import NO_POOL, Problem


class Placement:
    """The counts have a last entry for the cars in no pool, which `NO_POOL` indexes."""

    def __init__(self, problem: Problem, month: int, row: Ints, pool: Ints, new: Flags) -> None:
        """A `new` car goes to its first pool for nothing."""
        self.size, self.row, self.pool, self.new = problem.size, row, pool, new
        self.need, self.litres = (
            np.append(each[:, month], 0) for each in (problem.need, problem.litres)
        )
        self.next_need = problem.need[:, min(month + 1, problem.months - 1)]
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

    def add(self, row: int, pool: int) -> None:
        self.row = np.append(self.row, row)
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

    def fill(self, choosy_first: Ints, most: int = 0) -> None:
        """Give each pool its number of cars, in the order given, and then its room.

        With `most`, room is sought only for the last so many pools that lack it.
        """
        for pool in choosy_first.tolist():
            while self.cars[pool] < self.need[pool] and (
                self._take_spares(pool) or self._pass_along(pool)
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
            wants = np.where(self.size[self.row[car]] > 0, self.next_need - self.cars[:-1], -np.inf)
            self.put(car, int(wants.argmax()))

    def _take_spares(self, pool: int) -> bool:
        """Fill the pool with cars that others can spare, and return whether it got any."""
        sizes = self.size[self.row, pool]
        cars = np.flatnonzero((sizes > 0) & (self.pool != pool))
        taken = False
        while self.cars[pool] < self.need[pool]:
            cars = cars[(self.cars > self.need)[self.pool[cars]]]
            if not len(cars):
                break
            wanted = (self.litres[pool] - self.room[pool]) / (self.need[pool] - self.cars[pool])
            misfit = np.abs(sizes[cars] - wanted) / max(self.order[pool], 1)
            best = (self._moves(cars) + misfit).argmin()
            self.put(cars[best], pool)
            cars, taken = np.delete(cars, best), True
        return taken

    def _moves(self, cars: Ints) -> Ints:
        """Return 1 for each car that would have to be moved, and 0 for one yet to be delivered."""
        return np.where(self.new[cars] & (self.pool[cars] == NO_POOL), 0, 1)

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
            moves = self._moves(cars) + (sizes[cars] < lack)  # too small a car takes a second
            self.put(cars[moves.argmin()], pool)
            return True
        richest = np.zeros(len(slack), bool)
        richest[np.argsort(-slack)[: tuning.SWAP_DONORS]] = True
        return self._swap(pool, richest, lack) or self._swap(pool, np.ones_like(richest), lack)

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
        merit = np.where(allowed, np.minimum(gain, lack), -np.inf)
        mine, theirs = np.unravel_index(merit.argmax(), merit.shape)
        self.put(own[mine], homes[theirs])
        self.put(others[theirs], pool)
        return True
