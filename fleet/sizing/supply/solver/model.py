"""The calendar as a linear or integer program over classes of like cars.

Variables, for cohort c, group g, region r, pool p, offer o and months t and u:

    kept[c, u]       cars of the fleet that go back in month u; the last u keeps them throughout
    new[g, o, t, u]  cars leased on an offer in month t, that go back in month u
    hand[g, t]       cars on hand
    stock[g, r, t]   those that are in a region
    present[g, p, t] those that are in a pool, `moved` into it or `delivered` to it
    short[p, t]      cars lacking

A coarse model counts `present`, `moved` and `delivered` over all groups together.
"""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.planning.solver.program import Program, Term
from fleet.sizing.supply.solver.classes import Classes, mean_by
from fleet.sizing.supply.solver.problem import NO_POOL, Problem


@dataclass(frozen=True, eq=False)
class Columns:
    """A variable for each row, and what it stands for."""

    numbers: Ints
    group: Ints
    kind: Ints  # its cohort, or its offer
    start: Ints
    until: Ints


class Model:
    def __init__(self, problem: Problem, classes: Classes, margin: float = 0) -> None:
        self.problem, self.classes = problem, classes
        self.program = Program(offset=-problem.storage * float(problem.need.sum()))
        self.cohort_cost, self.size = mean_by(classes.cohort, problem.cost), classes.group_size()
        self.cohort_group = classes.group[np.unique(classes.cohort, return_index=True)[1]]
        self.unit = (
            2.0 ** int(problem.size.max(initial=1)).bit_length()
        )  # litres; it scales exactly
        self.short = self.program.variables(
            np.full(problem.need.shape, problem.storage), problem.need
        )
        self.kept, self.new = self._kept(), self._new()
        self._stock_group, self._stock_region = np.nonzero(self.size)
        self.stock = self.program.variables(np.zeros((len(self._stock_group), problem.months)))
        self._keep_count()
        self._fill_pools(margin)
        self.program.require("short", Term(0, self.short), most=problem.need.sum())

    def _by_month(self, numbers: Ints) -> Ints:
        """The rows of a constraint that has one for each of these and each month."""
        return np.asarray(numbers[:, None] * self.problem.months + np.arange(self.problem.months))

    def _kept(self) -> Columns:
        cohort, until = np.nonzero(np.isfinite(self.cohort_cost))
        cars = np.bincount(self.classes.cohort)
        # Only what can be chosen is a column's cost; what the present leases cost anyway is not.
        least = self.cohort_cost.min(axis=1)
        self.program.offset += float(least @ cars)
        kept = self.program.variables(self.cohort_cost[cohort, until] - least[cohort], cars[cohort])
        self.program.require("every car is decided", Term(cohort, kept), least=cars, most=cars)
        return Columns(kept, self.cohort_group[cohort], cohort, np.zeros_like(until), until)

    def _new(self) -> Columns:
        offers, parts = self.problem.offers, [np.zeros((0, 4), np.int64)]
        for group, row in enumerate(self.classes.new_rows.tolist(), self.classes.own_groups):
            for at in (at for at, offer in enumerate(offers) if offer.row == row):
                spans = np.argwhere(np.isfinite(offers[at].cost))
                parts.append(np.column_stack([np.full((len(spans), 2), (group, at)), spans]))
        group, offer, start, until = np.vstack(parts).T
        cost = [
            offers[each].cost[first, last]
            for each, first, last in zip(offer, start, until, strict=True)
        ]
        new = self.program.variables(np.array(cost, float))
        self.program.require(
            "cars available", Term(offer, new), most=[each.available for each in offers]
        )
        return Columns(new, group, offer, start, until)

    def _keep_count(self) -> None:
        classes, months, require = self.classes, self.problem.months, self.program.require
        most = np.where(np.arange(classes.groups) < classes.own_groups, np.inf, classes.most_new)
        hand = self.program.variables(np.zeros((classes.groups, months)), most[:, None])
        rows, terms = self._by_month(np.arange(classes.groups)), []
        for cars in (self.kept, self.new):
            early = cars.until < months
            terms.append(Term(rows[cars.group, cars.start], cars.numbers, -1))
            terms.append(Term(rows[cars.group[early], cars.until[early]], cars.numbers[early]))
        none = np.zeros(hand.size)
        # hand[t] = hand[t - 1] + the cars that come - those that go back
        require(
            "cars on hand",
            Term(rows, hand),
            Term(rows[:, 1:], hand[:, :-1], -1),
            *terms,
            least=none,
            most=none,
        )
        require(
            "one pool at most",
            Term(rows[self._stock_group], self.stock),
            Term(rows, hand, -1),
            most=none,
        )

    def _fill_pools(self, margin: float) -> None:
        problem, classes, require = self.problem, self.classes, self.program.require
        regions = self.size.shape[1]
        tracked = np.arange(classes.groups) * classes.exact  # whose moves are counted together
        joins = np.zeros((tracked.max() + 1, regions), bool)
        joins[tracked[self._stock_group], self._stock_region] = True
        who, pool = np.nonzero(joins[:, classes.region])
        shape = (len(who), problem.months)
        present, delivered = self.program.variables(np.zeros((2, *shape)))
        moved = self.program.variables(np.full(shape, problem.move))
        self.continuous = np.append(delivered, moved)  # whole anyway, once the others are
        self._present = who, pool, present

        none = np.zeros(joins.size * problem.months)
        require(
            "a region is its pools",
            Term(
                self._by_month(tracked[self._stock_group] * regions + self._stock_region),
                self.stock,
            ),
            Term(self._by_month(who * regions + classes.region[pool]), present, -1),
            least=none,
            most=none,
        )
        pools = self._by_month(np.arange(problem.pools))
        require(
            "cars needed",
            Term(pools[pool], present),
            Term(pools, self.short),
            least=problem.need.ravel(),
        )
        litres = np.zeros((regions, problem.months))
        np.add.at(litres, classes.region, problem.litres * (1 + margin))
        room = self.size[self._stock_group, self._stock_region, None]
        require(
            "room needed",
            Term(self._by_month(self._stock_region), self.stock, room / self.unit),
            Term(
                self._by_month(classes.region),
                self.short,
                np.ceil(problem.order[:, None]) * (1 + margin) / self.unit,
            ),
            least=litres.ravel() / self.unit,
        )
        at_first, homed = np.zeros((len(joins), problem.pools)), problem.home != NO_POOL
        np.add.at(at_first, (tracked[classes.group[homed]], problem.home[homed]), 1)
        already = np.zeros(shape)
        already[:, 0] = at_first[who, pool]
        rows = self._by_month(np.arange(len(who)))
        require(
            "a pool grows by moves and deliveries",
            Term(rows, present),
            Term(rows[:, 1:], present[:, :-1], -1),
            Term(rows, moved, -1),
            Term(rows, delivered, -1),
            most=already.ravel(),
        )
        require(
            "only new cars are delivered",
            Term(self._by_month(who), delivered),
            Term(tracked[self.new.group] * problem.months + self.new.start, self.new.numbers, -1),
            most=np.zeros(len(joins) * problem.months),
        )

    def in_pools(self, values: Floats) -> Ints:
        """Of an exact model: the cars by group, pool and month."""
        group, pool, present = self._present
        cars = np.zeros((self.classes.groups, *self.problem.need.shape), np.int64)
        cars[group, pool] = np.rint(values[present])
        return cars

    def worth(self, size: Floats | Ints, duals: Floats) -> Floats:
        """Of a coarse model: what cars of these sizes earn up to each month, at its prices."""
        a_car, a_litre = (
            duals[self.program.rows[name]].reshape(-1, self.problem.months)
            for name in ("a region is its pools", "room needed")
        )
        best = np.zeros((len(size), self.problem.months))
        for region, sizes in enumerate(size.T):
            able = sizes > 0
            best[able] = np.maximum(
                best[able], a_car[region] + sizes[able, None] * a_litre[region] / self.unit
            )
        return np.column_stack([np.zeros(len(size)), np.cumsum(best, axis=1)])

    def real_cars_gain(self, duals: Floats) -> float:
        """What to add to a coarse model's optimum to make it a bound for the real cars.

        At its prices, each cohort goes back when that pays best, and the sum is its optimum
        (Lagrangian duality). Any prices give a bound, so the real cars can take the cohorts' place.
        """
        problem, classes = self.problem, self.classes
        real = problem.cost - self.worth(classes.car_size[: problem.cars], duals)
        merged = self.cohort_cost - self.worth(self.size, duals)[self.cohort_group]
        return float(real.min(axis=1).sum() - merged.min(axis=1) @ np.bincount(classes.cohort))
