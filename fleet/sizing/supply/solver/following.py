"""From a model's flows to real cars: first the riders, whole, and then the rest, month by month.

What the riders decide is fixed in the linear program, and it is solved again. So the later choices
make good what the riders have changed.
"""

from collections import defaultdict
from itertools import islice

import numpy as np

from fleet.arrays import Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.classes import Node
from fleet.sizing.supply.solver.draft import Draft
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.problem import NO_RIDER, Lease
from fleet.sizing.supply.solver.program import UNSOLVED, Clock, Result
from fleet.sizing.supply.solver.riders import Cars, RiderSearch, Run


def follow(model: Model, result: Result, clock: Clock) -> Calendar | None:
    """Turn a model's solution into a calendar of real cars, or None if that takes too long."""
    follower = _Follower(model, result, clock)
    for decide in (follower.decide_riders, follower.decide_others):
        for month in range(model.problem.months):
            clock.report()
            if clock.overdue:
                return None
            decide(month)
    return follower.draft.calendar()


class _Follower:
    def __init__(self, model: Model, result: Result, clock: Clock) -> None:
        self.model, self.problem, self.clock = model, model.problem, clock
        self.draft, self.in_pools = Draft(model.problem, follows_model=True), None
        self._adopt(result)
        if model.classes.exact:  # it has no prices, and is followed to the letter
            self.in_pools = model.in_pools(result.values)
        self.lot, self.cohort = model.classes.lot.tolist(), model.classes.cohort.tolist()
        self.taken = np.zeros(len(model.flow))
        self._fixed = np.zeros(len(model.flow))  # the least flows that the program now has
        self._new_lot = dict(zip(model.lot_row.tolist(), range(len(model.lot_row)), strict=True))

    def decide_riders(self, month: int) -> None:
        """All their terms, for those whose present leases end now."""
        problem = self.problem
        if self.model.classes.exact:
            return
        cars = np.flatnonzero((problem.ends == month) & (problem.rider != NO_RIDER))
        riders = np.unique(problem.rider[cars])
        for rider in riders[np.argsort(-problem.split_cost[riders], kind="stable")].tolist():
            own = cars[problem.rider[cars] == rider]
            for choice in self._best_run(rider, self._nodes(own, month)).choices:
                start = self.model.start[next(iter(choice))]
                self._count_spares(start)
                for node, alike in self._nodes(own, start).items():
                    self._take(node, alike, choice)
        if (self.taken - self.values).clip(0).sum() > tuning.DRIFT * problem.cars:
            self._adopt(self._solve({}))

    def decide_others(self, month: int) -> None:
        model = self.model
        self._count_spares(month)
        undecided = np.flatnonzero((self.draft.rider == NO_RIDER) | model.classes.exact)
        for node, cars in self._nodes(undecided, month).items():
            self._take(node, cars, self._shares(node, len(cars)))
        for flow in model.new[model.start[model.new] == month].tolist():
            self._lease(flow)
        if self.in_pools is None:
            self.draft.place(month)
        else:
            self._note_new_cars()
            self.draft.place(month, (model.lot_group[self.lot], self.in_pools[:, :, month]))
        self._note_new_cars()

    def _note_new_cars(self) -> None:
        """Give a lot and a cohort to each car that was leased since the last call."""
        for row in self.draft.row[len(self.lot) :].tolist():
            self.lot.append(self._new_lot[row])
            self.cohort.append(0)

    def _nodes(self, cars: Ints, month: int) -> dict[int, list[int]]:
        """Those of the cars that have a choice to make, by node."""
        nodes = defaultdict(list)
        for car in cars[self.draft.until[cars] == month].tolist():
            if lease := self.draft.lease[car]:
                nodes[self._node(car, lease)].append(car)
        return nodes

    def _node(self, car: int, lease: Lease) -> int:
        return self.model.first_flow[Node.of(self.lot[car], self.cohort[car], lease)]

    def _count_spares(self, month: int) -> None:
        """By group and pool, the cars that could go back. The last pool stands for none."""
        draft = self.draft
        self._group, wanted = np.zeros(len(self.lot), np.int64), self.problem.need[None, :, month]
        if self.in_pools is not None:
            self._group, wanted = self.model.lot_group[self.lot], self.in_pools[:, :, month]
        self._spare = np.column_stack([-wanted, np.full(len(wanted), len(self.lot))])
        here = np.flatnonzero((draft.start <= month) & (month <= draft.until))
        np.add.at(self._spare, (self._group[here], draft.pool[here]), 1)

    def _shares(self, node: int, cars: int) -> Cars:
        """So many cars in proportion to the node's flows, by largest remainder."""
        flows = self.model.flows_from(node)
        shares = (self.values[flows] - self.taken[flows]).clip(0)
        shares[0] += tuning.WHOLE
        shares *= cars / shares.sum()
        whole = np.floor(shares).astype(np.int64)
        whole[np.argsort(whole - shares, kind="stable")[: cars - whole.sum()]] += 1
        return dict(zip(flows, whole.tolist(), strict=True))

    def _best_run(self, rider: int, nodes: dict[int, list[int]]) -> Run:
        model, sizes = self.model, {node: len(cars) for node, cars in nodes.items()}
        split = self.problem.split_cost[rider] + tuning.TIE
        rent, free = split / sum(sizes.values()), (self.values - self.taken).clip(0)
        if self.problem.whole_riders:
            split = np.inf

        def allowed(taking: Cars) -> bool:
            long = [model.steps[flow] for flow in taking if model.steps[flow].long]
            rows = np.repeat(model.lot_row[model.lot[list(taking)]], list(taking.values()))
            return all(self.draft.allows(step, rows) for step in long)

        search = RiderSearch(model, free, self.reduced, sizes)
        runs = search.runs(rent, split, allowed)
        best = next(runs)
        fits = all(free[flow] > cars - tuning.WHOLE for flow, cars in best.flows().items())
        riders = len(self.problem.split_cost)
        if (fits and not best.splits) or len(self.values) * riders > tuning.TRIAL_WORK:
            return best
        trials = tuning.MOST_TRIALS if riders <= tuning.FEW_RIDERS else tuning.FEWEST_TRIALS
        least = np.inf
        for run in [best, *islice(runs, trials - 1)]:
            result = self._solve(run.flows())
            if len(result.values) and (cost := result.bound + sum([split] * run.splits)) < least:
                best, least = run, cost
                self._adopt(result)
        return best

    def _take(self, node: int, cars: list[int], counts: Cars) -> None:
        """Sign the node's cars for the steps, so many for each. The first in line go back."""
        flows = [flow for flow in self.model.flows_from(node) if counts.get(flow)]
        left, row = self._first_to_go(np.array(cars), counts.get(node, 0)), self.draft.row[cars[0]]
        for flow in flows:
            step = self.model.steps[flow]
            # Rounding can pass a limit. The cars left over go back, or are made up for.
            takers = left[: int(min(counts[flow], self.draft.most_long(row, step)))]
            self.draft.sign(step, takers)
            self.taken[flow] += len(takers)
            left = left[counts[flow] :]

    def _first_to_go(self, cars: Ints, going: int) -> Ints:
        """Put first so many cars that their pools can spare, and among those the dearest."""
        draft = self.draft
        saving = draft.rent[cars] + tuning.TIE * draft.dislike[cars]
        group, pool, first = self._group[cars], draft.pool[cars], []
        for _ in range(going):
            missed = self._spare[group, pool] <= 0
            best = int((saving - (self.problem.move + 2 * tuning.TIE) * missed).argmax())
            first.append(best)
            self._spare[group[best], pool[best]] -= 1
            saving[best] = -np.inf
        return cars[[*first, *np.argsort(-saving, kind="stable")[: len(cars) - going]]]

    def _lease(self, flow: int) -> None:
        step, draft = self.model.steps[flow], self.draft
        if wanted := round(self.values[flow]):
            room = draft.most_long(self.problem.offers[step.offer].row, step)
            if count := int(min(wanted, draft.on_offer(step), room)):
                draft.add(step, count)

    def _solve(self, more: Cars) -> Result:
        """Solve the model again, with the flows that are taken so far and these too."""
        if not self.clock.left:
            return UNSOLVED
        least = self.taken.copy()
        least[list(more)] += list(more.values())
        changed = np.flatnonzero(least != self._fixed)
        self._fixed = least
        unlimited = np.full(len(changed), np.inf)
        return self.model.program.solve_again(self.clock, changed, least[changed], unlimited)

    def _adopt(self, result: Result) -> None:
        if len(result.values):
            self.values, self.reduced = result.values[self.model.flow], result.reduced.clip(0)
