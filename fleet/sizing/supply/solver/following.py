"""Rounds a solved model to a calendar of real cars: first the riders, then the rest by month.

A *flow* is the model's variable for like cars that do one thing at a lease's end, and may be a
fraction. A *node* is such a lease's end, and has the same number as the flow on which its cars go
back. A *rider* is a set of cars on one contract, which a coarse model ignores.

What the riders decide is fixed in the linear program, and it is solved again. So the later choices
make good what the riders have changed. An exact model's flows are followed to the letter.

A *coarse* model is a linear program that merges like cars and pools, and an *exact* one is an
integer program that knows riders. A rider's *run* is its choices at each lease end in turn. A
*limit* caps the cars on long terms. `classes.py` says what groups, subgroups and cohorts of cars
are.
"""

from itertools import islice

import numpy as np

from fleet.arrays import Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.classes import Node
from fleet.sizing.supply.solver.draft import Draft
from fleet.sizing.supply.solver.grouping import grouped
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
    """A draft calendar, with the model's latest solution and the cars that took each flow."""

    def __init__(self, model: Model, result: Result, clock: Clock) -> None:
        self.model, self.problem, self.clock = model, model.problem, clock
        self.draft = Draft(model.problem, follows_model=True)
        self._adopt(result)
        self.taken = np.zeros(len(model.flow))  # by flow
        self._fixed = np.zeros(len(model.flow))  # by flow: its lower bound in the program
        # By row of `Problem.size`, so that a car that is leased later has its classes too.
        self.subgroup, self.cohort, self.group = np.zeros((3, len(model.problem.size)), np.int64)
        self.subgroup[model.subgroup_row] = np.arange(len(model.subgroup_row))
        self.subgroup[: model.problem.cars] = model.classes.subgroup
        self.cohort[: model.problem.cars] = model.classes.cohort
        # The cars wanted, by group, pool and month. With a coarse model, all cars are one group.
        self.wanted = model.problem.need[None]
        if model.classes.exact:
            self.group = model.subgroup_group[self.subgroup]
            self.wanted = model.in_pools(result.values)

    def decide_riders(self, month: int) -> None:
        """Sign every term of the riders whose present leases end in this month, dearest first.

        The model is solved again if too many cars are now on flows that it did not choose. With an
        exact model this does nothing, since `decide_others` can follow its flows for riders too.
        """
        problem = self.problem
        if self.model.classes.exact:
            return
        cars = np.flatnonzero((problem.ends == month) & (problem.rider[: problem.cars] != NO_RIDER))
        riders = np.unique(problem.rider[cars])
        for rider in riders[np.argsort(-problem.split_cost[riders], kind="stable")].tolist():
            own = cars[problem.rider[cars] == rider]
            run, result = self._best_run(rider, self._by_node(own, month))
            self._adopt(result)
            for choice in run.choices:
                start = self.model.start[min(choice)]
                spare = self._spare_cars(start)
                for node, alike in self._by_node(own, start).items():
                    self._sign(node, alike, choice, spare)
        if (self.taken - self.values).clip(0).sum() > tuning.DRIFT * problem.cars:
            self._adopt(self._solve_with({}))

    def decide_others(self, month: int) -> None:
        """Sign this month's other renewals and new leases, and put every car in a pool."""
        model, draft = self.model, self.draft
        spare = self._spare_cars(month)
        undecided = np.flatnonzero(
            (self.problem.rider[draft.row] == NO_RIDER) | model.classes.exact
        )
        for node, cars in self._by_node(undecided, month).items():
            self._sign(node, cars, self._apportion(node, len(cars)), spare)
        for flow in model.new[model.start[model.new] == month].tolist():
            self._lease(flow)
        guide = self.group[draft.row], self.wanted[:, :, month]
        draft.place(month, guide if model.classes.exact else None)

    def _by_node(self, cars: Ints, month: int) -> dict[int, list[int]]:
        """Return, by node, those of the cars that have a choice to make in this month."""
        ending = self.draft.ending(cars, month)
        return grouped((self._node(self.draft.row[car], lease), car) for car, lease in ending)

    def _node(self, row: int, lease: Lease) -> int:
        return self.model.first_flow[Node.of(self.subgroup[row], self.cohort[row], lease)]

    def _spare_cars(self, month: int) -> Ints:
        """Count, by group and pool, the cars that could go back in this month and not be missed.

        The last column is for cars in no pool (NO_POOL is -1), and is so large that all are spare.
        """
        draft, wanted = self.draft, self.wanted[:, :, month]
        spare = np.column_stack([-wanted, np.full(len(wanted), len(draft.row))])
        here = np.flatnonzero((draft.start <= month) & (month <= draft.until))
        np.add.at(spare, (self.group[draft.row[here]], draft.pool[here]), 1)
        return spare

    def _apportion(self, node: int, cars: int) -> Cars:
        """Share so many cars among a node's flows as the model does, by largest remainder."""
        flows = self.model.flows_from(node)
        shares = (self.values[flows] - self.taken[flows]).clip(0)
        shares[0] += tuning.WHOLE  # if no flow is left, the cars go back
        shares *= cars / shares.sum()
        whole = np.floor(shares).astype(np.int64)
        whole[np.argsort(whole - shares, kind="stable")[: cars - whole.sum()]] += 1
        return dict(zip(flows, whole.tolist(), strict=True))

    def _best_run(self, rider: int, nodes: dict[int, list[int]]) -> tuple[Run, Result]:
        """Return the rider's best run of terms, and the model's solution with that run fixed.

        The solution is UNSOLVED if the run was taken without trials: the model has the run's
        flows already, or the fleet is too large.
        """
        split_cost = self.problem.split_cost[rider] + tuning.TIE
        open_flows = (self.values - self.taken).clip(0)
        sizes = {node: len(cars) for node, cars in nodes.items()}
        search = RiderSearch(self.model, self.draft, open_flows, self.reduced_costs, sizes)
        runs = search.runs(split_cost)
        best, riders = next(runs), len(self.problem.split_cost)
        model_agrees = all(
            open_flows[flow] > cars - tuning.WHOLE for flow, cars in best.flows().items()
        )
        if (model_agrees and not best.splits) or len(self.values) * riders > tuning.TRIAL_WORK:
            return best, UNSOLVED
        trials = tuning.MOST_TRIALS if riders <= tuning.FEW_RIDERS else tuning.FEWEST_TRIALS
        return self._cheapest_by_trial([best, *islice(runs, trials - 1)], split_cost)

    def _cheapest_by_trial(self, runs: list[Run], split_cost: float) -> tuple[Run, Result]:
        """Solve the model with each run fixed in turn. Return the cheapest, with its solution."""
        trials = [(run, self._solve_with(run.flows())) for run in runs]
        costs = [
            result.bound + split_cost * run.splits if len(result.values) else np.inf
            for run, result in trials
        ]
        return trials[np.argmin(costs)]

    def _sign(self, node: int, cars: list[int], counts: Cars, spare: Ints) -> None:
        """Sign a node's cars for its flows, as many for each as `counts` says.

        The cars that go back are taken off `spare`, the spare cars by group and pool.
        """
        flows = [flow for flow in self.model.flows_from(node) if counts.get(flow)]
        queue = self._in_order_of_return(np.array(cars), counts.get(node, 0), spare)
        for flow in flows:
            arc = self.model.arcs[flow]
            # Rounding can ask for more long terms than a limit allows. The cars left unsigned go
            # back, and if a pool is then short, `Draft.place` keeps or leases one for it.
            allowed = self.draft.long_terms_left(self.draft.row[cars[0]], arc)
            takers = queue[: int(min(counts[flow], allowed))]
            self.draft.sign(arc, takers)
            self.taken[flow] += len(takers)
            queue = queue[counts[flow] :]

    def _in_order_of_return(self, cars: Ints, going: int, spare: Ints) -> Ints:
        """Return the cars, led by the `going` that are best sent back, and take those off `spare`.

        The dearest go first. But if its pool has none to spare, a car saves its rent less the cost
        of moving another in.
        """
        rows = self.draft.row[cars]
        saving = self.problem.rent[rows] + tuning.TIE * self.problem.return_priority[rows]
        group, pool, first = self.group[rows], self.draft.pool[cars], []
        for _ in range(going):
            refill = np.where(spare[group, pool] <= 0, self.problem.move + 2 * tuning.TIE, 0)
            best = int((saving - refill).argmax())
            first.append(best)
            spare[group[best], pool[best]] -= 1
            saving[best] = -np.inf
        return cars[[*first, *np.argsort(-saving, kind="stable")[: len(cars) - going]]]

    def _lease(self, flow: int) -> None:
        """Lease the new cars of one flow, as far as its offer and the limits allow."""
        arc, draft = self.model.arcs[flow], self.draft
        if wanted := round(self.values[flow]):
            allowed = draft.long_terms_left(self.problem.offers[arc.offer].row, arc)
            if count := int(min(wanted, draft.cars_on_offer(arc), allowed)):
                draft.lease_new(arc, count)

    def _solve_with(self, more: Cars) -> Result:
        """Solve the model again, with at least the flows that are taken so far and `more`."""
        if not self.clock.left:
            return UNSOLVED
        least = self.taken.copy()
        least[list(more)] += list(more.values())
        changed = np.flatnonzero(least != self._fixed)
        self._fixed = least
        unlimited = np.full(len(changed), np.inf)
        return self.model.program.solve_again(self.clock, changed, least[changed], unlimited)

    def _adopt(self, result: Result) -> None:
        """Follow this solution from now on, unless it is empty."""
        if len(result.values):
            self.values = result.values[self.model.flow]
            self.reduced_costs = result.reduced_costs.clip(0)
