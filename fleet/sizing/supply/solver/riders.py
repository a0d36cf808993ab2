"""Searches the runs of terms that one rider could take, for those nearest to a model's flows.

A *rider* is a set of cars on one contract. A coarse model ignores riders, and may send their cars
different ways. A *run* gives the rider one choice at each of its lease ends: all go back, all take
one term, or the rider is *split*, and some take a term while the rest go back.

A *flow* is the model's variable for like cars that do one thing at a lease's end. A *node* is such
a lease's end, and has the same number as the flow on which its cars go back.

So in a *choice*, cars by flow, a key that is one of the nodes means cars that go back, and any
other key means cars that stay. A flow's *reduced cost* is what one more car on it adds to the
model's optimum.
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.draft import Draft
from fleet.sizing.supply.solver.grouping import grouped
from fleet.sizing.supply.solver.model import Model

Cars = dict[int, int]  # a number of cars, by node or by flow


class Run(NamedTuple):
    """One rider's choices so far. Runs sort by cost, and then by the order of their finding."""

    cost: float
    serial: int
    undecided: Cars  # by node: the cars at the next lease end; empty once the run is complete
    choices: tuple[Cars, ...] = ()  # at each lease end, the cars that take each flow
    first_choice: int = -1  # which of the first lease end's choices it began with
    splits: int = 0

    def flows(self) -> Cars:
        return {flow: cars for choice in self.choices for flow, cars in choice.items()}


class RiderSearch:
    """A best-first search over one rider's runs.

    A run costs its flows' reduced costs and its splits. Those prices hold only for small changes,
    so it also costs a share of a month's rent for each car-month by which it strays from the model.
    """

    def __init__(
        self, model: Model, draft: Draft, open_flows: Floats, reduced_costs: Floats, cars: Cars
    ) -> None:
        """Start from the rider's `cars`, by node.

        `open_flows` has, by flow, the cars in the model's solution that no real car has yet
        matched.
        """
        self.model, self.draft, self.cars = model, draft, cars
        self.open_flows, self.reduced_costs = open_flows, reduced_costs
        self._kept: dict[int, Floats] = {}
        # By month, how many of the rider's cars the model keeps.
        self.wanted = sum((self._share_kept(node) * cars[node] for node in cars), np.zeros(1))

    def runs(self, split_cost: float) -> Iterator[Run]:
        """Yield the cheapest complete run for each first choice, the cheapest of them first.

        `split_cost` is the charge for one split, which is a month's rent of the whole rider.
        """
        rent, serials = split_cost / sum(self.cars.values()), count()  # `rent` is for one car
        heap = [Run(0.0, next(serials), self.cars)]
        seen: set[object] = set()
        while heap:
            run = heapq.heappop(heap)
            # Skip a run if a cheaper one with the same first choice got this far, or to the end.
            state, complete = (run.first_choice, *run.undecided.items()), (run.first_choice,)
            if state in seen or complete in seen:
                continue
            seen.add(state)
            if not run.undecided:
                yield run
                continue
            for number, choice in enumerate(self._choices(run.undecided)):
                staying = {flow: choice[flow] for flow in choice if flow not in run.undecided}
                is_split = 0 < len(staying) < len(choice)
                if (is_split and self.model.problem.whole_riders) or not self._in_limits(staying):
                    continue
                later = self._next_nodes(staying)
                straying = self._straying(choice, is_last=not later)
                added = sum(self.reduced_costs[flow] * cars for flow, cars in choice.items())
                added += rent * straying + (split_cost if is_split else 0)
                longer = Run(
                    cost=run.cost + added,
                    serial=next(serials),
                    undecided=later,
                    choices=(*run.choices, choice),
                    first_choice=run.first_choice if run.choices else number,
                    splits=run.splits + int(is_split),
                )
                heapq.heappush(heap, longer)

    def _share_kept(self, node: int) -> Floats:
        """Return, by month, the share of the node's cars that the model keeps."""
        if node not in self._kept:
            model, flows = self.model, self.model.flows_from(node)
            shares = self.open_flows[flows] / max(self.open_flows[flows].sum(), tuning.WHOLE)
            kept = self._kept[node] = np.zeros(model.problem.months)
            for flow in node + np.flatnonzero(shares > tuning.WHOLE):
                kept[model.start[flow] : model.end[flow]] += shares[flow - node]
                if model.next_node[flow] >= 0:
                    kept += shares[flow - node] * self._share_kept(model.next_node[flow])
        return self._kept[node]

    def _choices(self, nodes: Cars) -> list[Cars]:
        """List the cars on each flow, for each choice that is worth trying at one lease end.

        First all go back. Then, for each term, all stay, or the model's share of each node does.
        """
        options = grouped(
            (self.model.arcs[flow].option, (node, flow))
            for node in nodes
            for flow in self.model.flows_from(node)[1:]
        )
        choices = [nodes]
        for flows in map(dict, options.values()):  # by node, for one term
            start = self.model.start[min(flows)]  # the same for all the nodes
            everyone = {node: nodes[node] for node in flows}
            shares = {node: round(nodes[node] * self._share_kept(node)[start]) for node in flows}
            for staying in (everyone, shares):
                going = Counter(nodes) - Counter(staying)
                choice = {**going, **{flows[node]: cars for node, cars in staying.items() if cars}}
                if choice not in choices:
                    choices.append(choice)
        return choices

    def _in_limits(self, staying: Cars) -> bool:
        """Tell whether these cars can take these flows within the caps on cars on long terms."""
        model = self.model
        rows = np.repeat(model.subgroup_row[model.subgroup[list(staying)]], list(staying.values()))
        arcs = (model.arcs[flow] for flow in staying)
        return all(self.draft.within_limits(arc, rows) for arc in arcs if arc.long_months)

    def _next_nodes(self, staying: Cars) -> Cars:
        """Return the cars by node at the next lease end, if that is within the calendar."""
        nodes: Counter[int] = Counter()
        for flow, cars in staying.items():
            if self.model.next_node[flow] >= 0:
                nodes[self.model.next_node[flow]] += cars
        return nodes

    def _straying(self, choice: Cars, is_last: bool) -> float:
        """Return the charge for keeping more or fewer cars than the model, in months of a rent.

        It counts the months up to the next choice, or after the last one, to the calendar's end.
        """
        start, end = self.model.start[min(choice)], max(self.model.end[list(choice)])
        # By month: the cars that this choice keeps, less those that the model keeps.
        extra = -self.wanted[start : None if is_last else end]
        extra[: end - start] += sum(choice[flow] for flow in choice if self.model.end[flow] > start)
        return tuning.STRAYING * float(np.abs(extra).sum())
