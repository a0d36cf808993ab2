"""From a model's flows to real cars and whole riders, month by month.

Each month's decisions are then fixed in the linear program, and it is solved again. So the later
months make good what rounding and the riders have changed.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.classes import Node
from fleet.sizing.supply.solver.draft import Draft
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.problem import NO_RIDER, Lease
from fleet.sizing.supply.solver.program import Clock, Result

_WHOLE = 1e-4  # a flow this near a whole number is one


class _Way(NamedTuple):
    """What a rider might do."""

    cars: dict[int, int]  # by flow
    split: bool
    misfit: float  # to the model's flows, in car-months


def follow(model: Model, values: Floats, worth: Floats, clock: Clock) -> Calendar:
    follower = _Follower(model, values, worth, clock)
    for month in range(model.problem.months):
        clock.report()
        follower.decide(month)
    return follower.draft.calendar()


class _Follower:
    """A node is known here by its first flow, which is its return."""

    def __init__(self, model: Model, values: Floats, worth: Floats, clock: Clock) -> None:
        self.model, self.problem, self.clock, self.worth = model, model.problem, clock, worth
        self.draft, self.values = Draft(model.problem, worth), values[model.flow]
        self.in_pools = model.in_pools(values) if model.classes.exact else None
        self.lot, self.cohort = model.classes.lot.tolist(), model.classes.cohort.tolist()
        self.taken = np.zeros(len(model.flow))
        self._bounds = np.zeros(len(model.flow)), np.full(len(model.flow), np.inf)
        self._returns = np.array([step.kind == "return" for step in model.steps], bool)
        self._new_flow = {model.steps[flow]: flow for flow in model.new.tolist()}

    def decide(self, month: int) -> None:
        model, draft = self.model, self.draft
        riders: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for car, lease in draft.ending(month):
            riders[draft.rider[car]][self._node(car, lease)].append(car)
        self._count_spares(month)
        singles = riders.pop(NO_RIDER, {})
        for rider in sorted(riders, key=lambda rider: -self.problem.split_cost[rider]):
            way = self._best_way(month, rider, riders[rider])
            for node, cars in riders[rider].items():
                self._take(node, cars, way.cars)
        for node, cars in singles.items():
            self._take(node, cars, self._shares(node, len(cars)))
        for flow in model.new[model.start[model.new] == month].tolist():
            self._lease(flow)
        self._place(month)
        self.taken[self._returns] = 0  # they follow from the other flows
        past = (model.start <= month) & ~self._returns
        if month + 1 < self.problem.months and (abs(self.values - self.taken)[past] > _WHOLE).any():
            self._adopt(self._solve(month + 1, {}))

    def _node(self, car: int, lease: Lease) -> int:
        return self.model.first_flow[Node.of(self.lot[car], self.cohort[car], lease)]

    def _flows(self, node: int) -> range:
        lease = self.model.steps[node].after
        return range(node, node + len(self.problem.steps(lease) if lease else ()))

    def _place(self, month: int) -> None:
        """And count the cars that the pools still lacked."""
        signed = len(self.draft.signed)
        if self.in_pools is None:
            self.draft.place(month)
        else:
            self.draft.place(month, (self.model.lot_group[self.lot], self.in_pools[:, :, month]))
        for step, cars in self.draft.signed[signed:]:
            if step.after:
                node = self._node(cars[0], step.after)
                self.taken[node + self.problem.steps(step.after).index(step)] += 1
            else:
                self._count_new(self._new_flow[step], len(cars))

    def _count_spares(self, month: int) -> None:
        """By group and pool, the cars that could go back. The last pool stands for none."""
        draft = self.draft
        self._group, wanted = np.zeros(len(self.lot), np.int64), self.problem.need[None, :, month]
        if self.in_pools is not None:
            self._group, wanted = self.model.lot_group[self.lot], self.in_pools[:, :, month]
        self._spare = np.column_stack([-wanted, np.full(len(wanted), len(self.lot))])
        here = np.flatnonzero((draft.start <= month) & (month <= draft.until))
        np.add.at(self._spare, (self._group[here], draft.pool[here]), 1)

    def _open(self, flow: int, cars: int) -> float:
        """How many more cars the model sends this way, up to so many."""
        return float(min(max(self.values[flow] - self.taken[flow], 0), cars))

    def _shares(self, node: int, cars: int) -> dict[int, int]:
        """So many cars in proportion to the node's flows, by largest remainder."""
        flows = self._flows(node)
        shares = np.array([self._open(flow, cars) for flow in flows])
        shares[0] += _WHOLE
        shares *= cars / shares.sum()
        whole = np.floor(shares).astype(np.int64)
        whole[np.argsort(whole - shares, kind="stable")[: cars - whole.sum()]] += 1
        return dict(zip(flows, whole.tolist(), strict=True))

    def _best_way(self, month: int, rider: int, nodes: dict[int, list[int]]) -> _Way:
        ways = sorted(self._ways(nodes), key=lambda way: way.misfit)
        fits = ways[0].misfit < 100 * _WHOLE
        if fits or self.in_pools is not None or len(self.values) > tuning.TRIAL_FLOWS:
            return ways[0]
        trials = [(way, self._solve(month, way.cars)) for way in ways[: tuning.RIDER_TRIALS]]
        split = self.problem.split_cost[rider] + tuning.TIE
        solved = [(way, result) for way, result in trials if result.values is not None]
        if not solved:
            return ways[0]
        way, result = min(solved, key=lambda each: each[1].bound + split * each[0].split)
        self._adopt(result)
        return way

    def _ways(self, nodes: dict[int, list[int]]) -> list[_Way]:
        """All go. Or some stay on one term: all, those the model keeps, or those it has on it."""
        options: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)  # flows by node
        for node in nodes:
            for flow in self._flows(node)[1:]:
                options[self.model.steps[flow].option][node] = flow
        ways = [self._way(nodes, {}, {})]
        for flows in options.values():
            whole = {node: len(nodes[node]) for node in flows}
            kept = {node: round(cars - self._open(node, cars)) for node, cars in whole.items()}
            on_it = {node: round(self._open(flows[node], cars)) for node, cars in whole.items()}
            for staying in (whole, kept, on_it):
                way = self._way(nodes, flows, staying)
                cars = np.array([car for at in flows for car in nodes[at][: staying[at]]], np.int64)
                steps = (self.model.steps[flow] for flow in flows.values())
                allowed = all(self.draft.allows(step, cars) for step in steps if step.long)
                if allowed and way not in ways and not (way.split and self.problem.whole_riders):
                    ways.append(way)
        return ways

    def _way(
        self, nodes: dict[int, list[int]], flows: dict[int, int], staying: dict[int, int]
    ) -> _Way:
        going = {node: len(cars) - staying.get(node, 0) for node, cars in nodes.items()}
        counts = going | {flows[node]: cars for node, cars in staying.items()}
        off = {flow: cars - self._open(flow, cars) for flow, cars in counts.items()}
        misfit = tuning.OFF_THE_MODEL * (sum(off.values()) + sum(off[node] for node in going))
        split = any(going.values()) and any(staying.values())
        if split and self.in_pools is None:
            misfit += sum(counts.values())
        return _Way({flow: cars for flow, cars in counts.items() if cars}, split, misfit)

    def _take(self, node: int, cars: list[int], counts: dict[int, int]) -> None:
        """The cars that are worth least take the shortest steps."""
        flows = [flow for flow in self._flows(node) if counts.get(flow)]
        left, row = np.array(cars), self.draft.row[cars[0]]
        if len(flows) > 1:
            left = self._ranked(left, flows[-1], counts.get(node, 0))
        elif flows == [node]:
            np.subtract.at(self._spare, (self._group[left], self.draft.pool[left]), 1)
        for flow in flows:
            step = self.model.steps[flow]
            # Rounding can pass a limit. The cars left over go back, or are made up for.
            takers = left[: int(min(counts[flow], self.draft.most_long(row, step)))]
            self.draft.sign(step, takers)
            self.taken[flow] += len(takers)
            left = left[counts[flow] :]

    def _ranked(self, cars: Ints, staying: int, going: int) -> Ints:
        """Those that should go back come first: the dear ones, which their pools can spare."""
        draft, step = self.draft, self.model.steps[staying]
        earned = self.worth[draft.row[cars], step.end] - self.worth[draft.row[cars], step.start]
        saving = self.problem.cost(step, draft.rent[cars]) - earned
        saving += tuning.TIE * draft.dislike[cars]
        places, first = (self._group[cars], draft.pool[cars]), []
        for _ in range(going):
            missed = self._spare[places] <= 0
            first.append(int((saving - (self.problem.move + 2 * tuning.TIE) * missed).argmax()))
            self._spare[places[0][first[-1]], places[1][first[-1]]] -= 1
            saving[first[-1]] = -np.inf
        return cars[[*first, *np.argsort(-saving, kind="stable")[: len(cars) - going]]]

    def _lease(self, flow: int) -> None:
        step, draft = self.model.steps[flow], self.draft
        if wanted := round(self.values[flow]):
            room = draft.most_long(self.problem.offers[step.offer].row, step)
            if count := int(min(wanted, draft.on_offer(step), room)):
                draft.add(step, count)
                self._count_new(flow, count)

    def _count_new(self, flow: int, count: int) -> None:
        self.taken[flow] += count
        self.lot += [int(self.model.lot[flow])] * count
        self.cohort += [0] * count

    def _solve(self, month: int, more: dict[int, int]) -> Result:
        """With the months before this one as they were decided, and what is taken in it so far."""
        if self.in_pools is not None or not self.clock.left:
            return Result(None, -np.inf)
        least = self.taken.copy()
        least[list(more)] += list(more.values())
        most = np.where((self.model.start < month) & ~self._returns, least, np.inf)
        changed = np.flatnonzero((least != self._bounds[0]) | (most != self._bounds[1]))
        self._bounds = least, most
        return self.model.program.solve_again(self.clock, changed, least[changed], most[changed])

    def _adopt(self, result: Result) -> None:
        if result.values is not None:
            self.values = result.values[self.model.flow]
