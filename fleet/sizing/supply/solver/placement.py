"""Moves one month's cars between pools, as little as will give each pool its cars and its room.

A *pool* is a set of lanes that share their cars. It needs a number of cars, and *room*: litres of
tank capacity in all. A car's litres depend on the pool, and are 0 where it may not join. `draft.py`
keeps or leases more cars for a pool that stays short.
"""

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.problem import NO_POOL, Problem


class Placement:
    """The pool of each car in one month, with each pool's totals.

    By car: `row` of `Problem.size`, `pool`, `new`, and the litres that it `holds` where it is.
    By pool: `need` and `litres` wanted, and the `cars` and `room` that it has. These four have a
    last entry for the cars in no pool, which NO_POOL indexes.
    """

    def __init__(self, problem: Problem, month: int, row: Ints, pool: Ints, new: Flags) -> None:
        """Start with each car in its `pool`. A `new` car goes to its first pool for nothing."""
        self.size, self.row, self.pool, self.new = problem.size, row, pool, new
        self.need = np.append(problem.need[:, month], 0)
        self.litres = np.append(problem.litres[:, month], 0)
        self.next_need = problem.need[:, min(month + 1, problem.months - 1)]
        self.mean_order = problem.mean_order
        self.holds = np.where(pool == NO_POOL, 0, self.size[row, pool])
        # The remainder turns NO_POOL, which is -1, into the last entry.
        self.cars = np.bincount(pool % len(self.need), minlength=len(self.need))
        self.room = np.bincount(pool % len(self.need), self.holds, len(self.need)).astype(np.int64)

    def move(self, car: int, pool: int) -> None:
        self.cars[self.pool[car]] -= 1
        self.room[self.pool[car]] -= self.holds[car]
        self.pool[car] = pool
        self.holds[car] = 0 if pool == NO_POOL else self.size[self.row[car], pool]
        self.cars[pool] += 1
        self.room[pool] += self.holds[car]

    def add(self, row: int, pool: int) -> None:
        """Put one more car, with this row of `Problem.size`, in the pool."""
        self.row = np.append(self.row, row)
        self.new = np.append(self.new, False)
        self.pool, self.holds = np.append(self.pool, NO_POOL), np.append(self.holds, 0)
        self.cars[NO_POOL] += 1
        self.move(len(self.row) - 1, pool)

    def short_pools(self) -> list[int]:
        """List the pools that have too few cars, or too little room."""
        return list(np.flatnonzero((self.cars < self.need) | (self.room < self.litres)).tolist())

    def follow(self, group: Ints, wanted: Ints) -> None:
        """Move cars until each pool has the cars that an exact model gave it, new cars first.

        `group` has each car's set of identical cars, and `wanted` the cars by group and pool.
        """
        spare = -np.column_stack([wanted, np.zeros(len(wanted), np.int64)])
        np.add.at(spare, (group, self.pool), 1)
        for short_group, pool in np.argwhere(spare < 0).tolist():
            cars = np.flatnonzero(group == short_group)
            for car in cars[np.argsort(~self.new[cars], kind="stable")].tolist():
                if spare[short_group, pool] < 0 < spare[short_group, self.pool[car]]:
                    spare[short_group, self.pool[car]] -= 1
                    spare[short_group, pool] += 1
                    self.move(car, pool)

    def fill(self, pool_order: Ints, most_pools: int) -> None:
        """Give each pool its number of cars, in the order given, and then its room.

        To save time, room is sought only for the last `most_pools` of the pools that are short.
        """
        for pool in pool_order[(self.cars < self.need)[pool_order]].tolist():
            self._take_spares(pool)
            while self.cars[pool] < self.need[pool] and self._pass_along(pool):
                pass
        for pool in self.short_pools()[-most_pools:]:
            has_its_cars = self.cars[pool] >= self.need[pool]
            while has_its_cars and self.room[pool] < self.litres[pool] and self._gain_room(pool):
                pass

    def settle_new(self) -> None:
        """Deliver each new car that is not needed yet to the pool that next month needs it most."""
        for car in np.flatnonzero(self.new & (self.pool == NO_POOL)).tolist():
            wants = np.where(self.size[self.row[car]] > 0, self.next_need - self.cars[:-1], -np.inf)
            self.move(car, int(wants.argmax()))

    def _take_spares(self, pool: int) -> None:
        """Fill the pool with cars that others can spare, each near the size that it still wants."""
        sizes = self.size[self.row, pool]
        cars = np.flatnonzero((sizes > 0) & (self.pool != pool))
        while self.cars[pool] < self.need[pool]:
            cars = cars[(self.cars > self.need)[self.pool[cars]]]
            if not len(cars):
                break
            # The litres that each of the cars still to come should hold. To miss that by a whole
            # mean load is as bad as one move.
            wanted = (self.litres[pool] - self.room[pool]) / (self.need[pool] - self.cars[pool])
            misfit = np.abs(sizes[cars] - wanted) / max(self.mean_order[pool], 1)
            best = (self._moves_needed(cars) + misfit).argmin()
            self.move(cars[best], pool)
            cars = np.delete(cars, best)

    def _moves_needed(self, cars: Ints) -> Ints:
        """Return 1 for each car that would have to be moved, and 0 for one yet to be delivered."""
        return np.where(self.new[cars] & (self.pool[cars] == NO_POOL), 0, 1)

    def _pass_along(self, pool: int) -> bool:
        """Get the pool a car by a chain of moves that ends at a spare car. Tell if there was one.

        No spare car may join the pool, so it takes another pool's car, and that pool is refilled in
        turn. The chain is an augmenting path, found breadth first.
        """
        has_spare = self.cars > self.need
        if not has_spare.any():
            return False
        # By pool: the moves, each a car and its new pool, by which it can give up a car.
        chains: dict[int, list[tuple[int, int]]] = {pool: []}
        reached = [pool]
        for taker in reached:
            able = np.flatnonzero(self.size[self.row, taker] > 0)
            givers, first = np.unique(self.pool[able], return_index=True)
            for giver, car in zip(givers.tolist(), able[first].tolist(), strict=True):
                if giver not in chains:
                    chains[giver] = [(car, taker), *chains[taker]]
                    reached.append(giver)
                    if has_spare[giver]:
                        for move in chains[giver]:
                            self.move(*move)
                        return True
        return False

    def _gain_room(self, pool: int) -> bool:
        """Get the pool more room, by a car that another can spare or by a swap. Tell if it did."""
        sizes, slack = self.size[self.row, pool], self.room - self.litres
        missing, able = -slack[pool], (sizes > 0) & (self.pool != pool)
        spare = able & (self.cars > self.need)[self.pool] & (self.holds <= slack[self.pool])
        if spare.any():
            cars = np.flatnonzero(spare)
            moves = self._moves_needed(cars) + (
                sizes[cars] < missing
            )  # too small: a second must come
            self.move(cars[moves.argmin()], pool)
            return True
        # No car can be spared, so swap: first with the few pools that have the most room to spare.
        roomiest = np.zeros(len(slack), bool)
        roomiest[np.argsort(-slack)[: tuning.SWAP_DONORS]] = True
        return self._swap(pool, able & roomiest[self.pool]) or self._swap(pool, able)

    def _swap(self, pool: int, candidates: Flags) -> bool:
        """Trade one of the pool's cars for the candidate that helps it most. Tell if it did.

        The candidate's pool must be able to use the car that it gets, and to do without the room.
        Every candidate is in a pool, since an idle car would have been taken as a spare.
        """
        own, others = np.flatnonzero(self.pool == pool), np.flatnonzero(candidates)
        if not len(own) or not len(others):
            return False
        own = self._to_trade(own)
        slack, homes = self.room - self.litres, self.pool[others]
        # These arrays are by own car and candidate.
        holds_there = self.size[self.row[own]][:, homes]
        gain = self.size[self.row[others], pool] - self.holds[own, None]
        loss = self.holds[others] - holds_there
        allowed = (holds_there > 0) & (loss <= np.maximum(slack[homes], 0))
        allowed &= gain >= max(1, tuning.LEAST_SWAP * min(-slack[pool], self.mean_order[pool]))
        if not allowed.any():
            return False
        useful_gain = np.where(allowed, np.minimum(gain, -slack[pool]), -np.inf)
        given, taken = np.unravel_index(useful_gain.argmax(), useful_gain.shape)
        self.move(own[given], homes[taken])
        self.move(others[taken], pool)
        return True

    def _to_trade(self, cars: Ints) -> Ints:
        """Return a few of a pool's cars to offer: mostly its smallest, and some of every size."""
        cars = cars[np.argsort(self.holds[cars], kind="stable")]
        sizes = self.holds[cars]
        smallest = np.geomspace(1, len(cars), tuning.SWAP_TRIALS).astype(int) - 1
        every_size = sizes.searchsorted(np.linspace(sizes[0], sizes[-1], tuning.SWAP_TRIALS))
        return np.asarray(cars[np.union1d(smallest, every_size)])
