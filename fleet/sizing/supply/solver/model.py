"""The calendar as a linear or integer program over classes of like cars.

Cars flow from node to node, each a lease that ends, along the steps that can follow it.
Variables, for group g, region r, pool p, limit l and month t:

    flow[step]       cars that take a step from a node, or come new
    hand[g, t]       cars on hand
    long[l, t]       cars on long terms
    stock[g, r, t]   cars in a region
    present[g, p, t] those that are in a pool, `moved` into it or `delivered` to it
    short[p, t]      cars lacking

A coarse model counts `present`, `moved` and `delivered` over all groups together, and knows no
riders. An exact one has a binary for each thing that a rider can do in a month.
"""

from collections import Counter

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.classes import Classes, Node, mean_by, number, reachable
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RIDER, Problem, Step
from fleet.sizing.supply.solver.program import Part, Program


class Model:
    def __init__(self, problem: Problem, classes: Classes, margin: float = 0) -> None:
        """`margin` is each pool's room to spare, in cars, since real cars pack worse than shares of
        cars. It is `waived`, and so changes nothing, until those variables are held at 0."""
        self.problem, self.classes, self.size = problem, classes, classes.group_size()
        self.program = Program(offset=problem.fixed_cost)
        self.lot_group, self.lot_row = classes.lots()
        facts = np.column_stack([problem.rent, problem.dislike])
        self.cohort_rent, self._dislike = mean_by(classes.cohort, facts).T
        self.unit = 2.0 ** int(problem.size.max(initial=1)).bit_length()  # it scales litres exactly
        self.steps: list[Step] = []  # by flow, which are the first variables
        self.first_flow: dict[Node, int] = {}  # its return, which stands for the node
        self._let_cars_flow()
        self._keep_count()
        self._fill_pools(margin)
        if classes.exact:
            self._keep_riders_together()
        self.lack = np.zeros(len(self.program.cost))
        self.lack[self.short] = problem.short_weight
        if problem.last_resort:
            self.lack[self.flow] = [step.lack for step in self.steps] * (
                self.lot > classes.lot.max()
            )
        self.program.require("lack", Part(0, np.arange(len(self.lack)), self.lack))

    def flows_from(self, node: int) -> range:
        lease = self.steps[node].after
        return range(node, node + len(self.problem.steps(lease) if lease else ()))

    def _by_month(self, numbers: Ints) -> Ints:
        """The rows of a constraint that has one for each of these and each month."""
        return np.asarray(numbers[:, None] * self.problem.months + np.arange(self.problem.months))

    def _let_cars_flow(self) -> None:
        problem, classes = self.problem, self.classes
        sources: list[tuple[int, int]] = []  # by flow: its lot and cohort
        for lot, row in enumerate(classes.new_rows.tolist(), classes.lot.max() + 1):
            for month in problem.deliveries:
                self.steps += [step for step in month if problem.offers[step.offer].row == row]
            sources += [(lot, 0)] * (len(self.steps) - len(sources))
        self.new = np.arange(len(self.steps))
        cars = Counter(classes.first_nodes(problem))
        delivered = [
            Node(lot, 0, step.then)
            for (lot, _), step in zip(sources, self.steps, strict=True)
            if step.then
        ]
        rows: dict[Node, int] = {}
        leaving, dislikes = [], [0.0] * len(self.steps)
        for node in reachable(problem, [*cars, *delivered]):
            steps = problem.steps(node.lease)
            self.first_flow[node], rows[node] = len(self.steps), len(rows)
            self.steps += steps
            sources += [(node.lot, node.cohort)] * len(steps)
            leaving += [rows[node]] * len(steps)
            dislikes += [self._dislike[node.cohort] if node.lease.rent is None else 0] * len(steps)
        rents, costs, reaching = self.cohort_rent.tolist(), [], []
        for (lot, cohort), step in zip(sources, self.steps, strict=True):
            costs.append(problem.cost(step, rents[cohort]))
            reaching.append(rows.get(Node.of(lot, cohort, step.then), -1) if step.then else -1)
        self.lot = np.array([lot for lot, _ in sources], np.int64)
        spans = np.array([(step.start, step.end, step.months) for step in self.steps], np.int64)
        self.start, self.end, months = spans.reshape(-1, 3).T
        # Among equals: the shorter term, and the car that is not disliked.
        ties = (months / problem.months) ** 2 + months / problem.months * dislikes
        self.flow = self.program.variables(np.array(costs) + tuning.TIE * ties)
        self.then = np.append(list(self.first_flow.values()), -1).astype(np.int64)[reaching]
        goes_on = np.flatnonzero(np.array(reaching) >= 0)
        at_first = np.array([cars[node] for node in rows])
        self.program.require(
            "every car is decided",
            Part(leaving, self.flow[len(self.new) :]),
            Part(np.array(reaching)[goes_on], goes_on, -1),
            least=at_first,
            most=at_first,
        )
        offer = np.array([step.offer for step in self.steps[: len(self.new)]], np.int64)
        stock = np.array([each.stock for each in problem.offers], np.int64)
        available, in_stock = [each.available for each in problem.offers], np.zeros(len(stock))
        np.maximum.at(in_stock, stock, available)
        self.program.require("cars available", Part(offer, self.new), most=available)
        self.program.require("cars in stock", Part(stock[offer], self.new), most=in_stock)

    def _count(
        self, name: str, most: Floats, changes: Floats, flows: Ints, who: Ints, spans: Ints
    ) -> Ints:
        """count[who, t] = count[who, t - 1] + changes + the flows that begin - those that end"""
        count = self.program.variables(np.zeros(most.shape), most)
        rows = self._by_month(np.arange(len(most)))
        lasting = spans[:, 0] < spans[:, 1]
        early = lasting & (spans[:, 1] < self.problem.months)
        self.program.require(
            name,
            Part(rows, count),
            Part(rows[:, 1:], count[:, :-1], -1),
            Part(rows[who[lasting], spans[lasting, 0]], flows[lasting], -1),
            Part(rows[who[early], spans[early, 1]], flows[early]),
            least=changes.ravel(),
            most=changes.ravel(),
        )
        return count

    def _keep_count(self) -> None:
        problem, classes = self.problem, self.classes
        changes = np.zeros((len(self.size), problem.months + 1))
        until = np.minimum(problem.ends, problem.retires)
        serves = problem.start < until
        np.add.at(changes, (classes.group[serves], problem.start[serves]), 1)
        np.add.at(changes, (classes.group[serves], until[serves]), -1)
        most = np.full((len(self.size), problem.months), np.inf)
        group, spans = self.lot_group[self.lot], np.column_stack([self.start, self.end])
        self._hand = self._count("cars on hand", most, changes[:, :-1], self.flow, group, spans)

        flows, limit = np.nonzero(problem.limited[self.lot_row[self.lot]])
        long = [self.steps[flow].long for flow in flows.tolist()]
        spans = np.array([(each.start, each.stop) for each in long], np.int64).reshape(-1, 2)
        none = np.zeros(problem.most_long.shape)
        self._count("cars on long terms", problem.most_long, none, flows, limit, spans)

    def _fill_pools(self, margin: float) -> None:
        problem, classes, program = self.problem, self.classes, self.program
        regions, (group, region) = self.size.shape[1], np.nonzero(self.size)
        stock = program.variables(np.zeros((len(group), problem.months)))
        program.require(
            "one pool at most",
            Part(self._by_month(group), stock),
            Part(self._by_month(np.arange(len(self.size))), self._hand, -1),
            most=np.zeros(self._hand.size),
        )
        tracked = np.arange(len(self.size)) * classes.exact  # whose moves are counted together
        joins = np.zeros((tracked.max() + 1, regions), bool)
        joins[tracked[group], region] = True
        who, pool = np.nonzero(joins[:, classes.region])
        present = program.variables(np.zeros((len(who), problem.months)))
        self._present = who, pool, present
        self.short = program.variables(
            np.full(problem.need.shape, problem.storage), problem.most_short + 1
        )
        none = np.zeros(joins.size * problem.months)
        program.require(
            "a region is its pools",
            Part(self._by_month(tracked[group] * regions + region), stock),
            Part(self._by_month(who * regions + classes.region[pool]), present, -1),
            least=none,
            most=none,
        )
        pools = self._by_month(np.arange(problem.pools))
        program.require(
            "cars needed",
            Part(pools[pool], present),
            Part(pools, self.short),
            least=problem.need.ravel(),
        )
        a_missing_car = np.ceil(problem.order[:, None])
        litres, to_spare = np.zeros((2, regions, problem.months))
        np.add.at(litres, classes.region, problem.litres)
        np.add.at(to_spare, classes.region, margin * a_missing_car * (problem.litres > 0))
        self.waived = program.variables(np.zeros(litres.size), to_spare.ravel() / self.unit)
        program.require(
            "room needed",
            Part(self._by_month(region), stock, self.size[group, region, None] / self.unit),
            Part(self._by_month(classes.region), self.short, a_missing_car / self.unit),
            Part(np.arange(litres.size), self.waived),
            least=(litres + to_spare).ravel() / self.unit,
        )
        self._charge_moves(tracked)

    def _charge_moves(self, tracked: Ints) -> None:
        problem, program, (who, pool, present) = self.problem, self.program, self._present
        delivered = program.variables(np.zeros(present.shape))
        moved = program.variables(np.full(present.shape, problem.move))
        self._continuous = np.append(delivered, moved)  # whole anyway, once the others are
        at_home = np.zeros((tracked.max() + 1, problem.pools, problem.months))
        cars = np.flatnonzero((problem.home != NO_POOL) & (problem.start < problem.months))
        places = tracked[self.classes.group[cars]], problem.home[cars], problem.start[cars]
        np.add.at(at_home, places, 1)
        rows = self._by_month(np.arange(len(who)))
        program.require(
            "a pool grows by moves and deliveries",
            Part(rows, present),
            Part(rows[:, 1:], present[:, :-1], -1),
            Part(rows, moved, -1),
            Part(rows, delivered, -1),
            most=at_home[who, pool].ravel(),
        )
        whose = tracked[self.lot_group[self.lot[self.new]]]
        program.require(
            "only new cars are delivered",
            Part(self._by_month(who), delivered),
            Part(whose * problem.months + self.start[self.new], self.new, -1),
            most=np.zeros(len(at_home) * problem.months),
        )

    def _keep_riders_together(self) -> None:
        problem, program = self.problem, self.program
        riders = np.append(problem.rider, np.full(len(problem.size) - problem.cars, NO_RIDER))
        flows = np.flatnonzero(riders[self.lot_row[self.lot]] != NO_RIDER)
        if not len(flows):
            return
        rider = riders[self.lot_row[self.lot[flows]]]
        steps = [self.steps[flow] for flow in flows.tolist()]
        options = sorted({step.option for step in steps})
        decision = number(rider, self.start[flows])
        choice = number(decision, [options.index(step.option) for step in steps])
        chosen = program.variables(np.zeros(choice.max() + 1), 1)
        program.require(
            "cars do as their rider chose",
            Part(np.arange(len(flows)), flows),
            Part(
                np.arange(len(flows)),
                chosen[choice],
                -np.bincount(self.classes.lot)[self.lot[flows]],
            ),
            most=np.zeros(len(flows)),
        )
        first = np.unique(choice, return_index=True)[1]
        costs = problem.split_cost[rider[np.unique(decision, return_index=True)[1]]]
        splits = program.variables(costs + tuning.TIE, most=0 if problem.whole_riders else np.inf)
        program.require(
            "each choice past the first is a split",
            Part(decision[first], chosen),
            Part(np.arange(len(splits)), splits, -1),
            most=np.ones(len(splits)),
        )

    def whole_numbers(self) -> Flags:
        whole = np.ones(len(self.program.cost), bool)
        whole[self._continuous] = False
        return whole

    def in_pools(self, values: Floats) -> Ints:
        """Of an exact model: the cars by group, pool and month."""
        group, pool, present = self._present
        cars = np.zeros((len(self.size), *self.problem.need.shape), np.int64)
        cars[group, pool] = np.rint(values[present])
        return cars
