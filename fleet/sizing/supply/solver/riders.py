"""The runs of terms that one rider could take, ranked by how near they keep to a model's flows."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.model import Model

Cars = dict[int, int]  # by node, or by flow


class Run(NamedTuple):
    choices: tuple[Cars, ...] = ()  # at each of its lease ends, the cars that take each flow
    splits: int = 0

    def flows(self) -> Cars:
        return {flow: cars for choice in self.choices for flow, cars in choice.items()}


class RiderSearch:
    """A run costs what the model's prices say, its splits, and a share of a month's rent for each
    car-month by which it strays from the model, since prices hold only for small changes."""

    def __init__(self, model: Model, open_flows: Floats, reduced: Floats, cars: Cars) -> None:
        self.model, self.open, self.reduced, self.cars = model, open_flows, reduced, cars
        self._stays: dict[int, Floats] = {}
        self.wanted = sum((self.on_hand(node) * size for node, size in cars.items()), np.zeros(1))

    def on_hand(self, node: int) -> Floats:
        """By month, the share of the node's cars that the model keeps."""
        if node not in self._stays:
            model, flows = self.model, self.model.flows_from(node)
            shares = self.open[flows] / max(self.open[flows].sum(), tuning.WHOLE)
            stays = self._stays[node] = np.zeros(model.problem.months)
            for flow in node + np.flatnonzero(shares > tuning.WHOLE):
                stays[model.start[flow] : model.end[flow]] += shares[flow - node]
                if model.then[flow] >= 0:
                    stays += shares[flow - node] * self.on_hand(model.then[flow])
        return self._stays[node]

    def runs(self, rent: float, split: float, allowed: Callable[[Cars], bool]) -> Iterator[Run]:
        """The best for each first choice, the best first. `split` is inf where none may be."""
        model, serial = self.model, count()
        waiting = [(0.0, next(serial), -1, self.cars, Run())]
        seen: set[object] = set()
        while waiting:
            cost, _, first, nodes, run = heapq.heappop(waiting)
            if (state := (first, *nodes.items())) in seen or (first,) in seen:
                continue
            seen.add(state)
            if not nodes:
                yield run
                continue
            for at, staying in enumerate(self._choices(nodes)):
                going = {node: cars - staying.get(node, (0, 0))[1] for node, cars in nodes.items()}
                taking = dict(staying.values())
                is_split = bool(taking) and any(going.values())
                if (is_split and split == np.inf) or not allowed(taking):
                    continue
                choice = {flow: cars for flow, cars in (going | taking).items() if cars}
                then: Counter[int] = Counter()
                for flow, cars in taking.items():
                    if model.then[flow] >= 0:
                        then[model.then[flow]] += cars
                added = sum(self.reduced[flow] * cars for flow, cars in choice.items())
                added += rent * self._straying(choice, ends=not then) + (split if is_split else 0)
                longer = Run((*run.choices, choice), run.splits + is_split)
                entry = cost + added, next(serial), at if first < 0 else first, then, longer
                heapq.heappush(waiting, entry)

    def _choices(self, nodes: Cars) -> Iterator[dict[int, tuple[int, int]]]:
        """By node, the flow on which cars stay and their number: none, all, or as in the model."""
        model = self.model
        options: dict[tuple[str, int], Cars] = defaultdict(dict)  # flows by node
        for node in sorted(nodes, key=lambda node: -self.on_hand(node).sum()):
            for flow in model.flows_from(node)[1:]:
                options[model.steps[flow].option][node] = flow
        yield {}
        for flows in options.values():
            step = model.steps[next(iter(flows.values()))]
            sizes, wanted = [nodes[node] for node in flows], self.wanted[step.start : step.end]
            ways = [sizes, [round(nodes[at] * self.on_hand(at)[step.start]) for at in flows]]
            ways.append(np.diff(np.minimum(np.cumsum([0, *sizes]), round(wanted.max()))).tolist())
            for way in dict.fromkeys(map(tuple, ways)):
                pairs = zip(flows.items(), way, strict=True)
                if staying := {node: (flow, cars) for (node, flow), cars in pairs if cars}:
                    yield staying

    def _straying(self, choice: Cars, ends: bool) -> float:
        """In months of a car's rent, up to the next choice or, if the run ends, for good."""
        start, end = self.model.start[next(iter(choice))], max(self.model.end[list(choice)])
        over = -self.wanted[start : None if ends else end]
        over[: end - start] += sum(n for flow, n in choice.items() if self.model.end[flow] > start)
        return tuning.STRAYING * float(np.abs(over).sum())
