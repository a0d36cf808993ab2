"""States the choice of leased cars, month by month, as a linear or integer program.

Cars flow through a network. A *node* is the end of a lease, and an *arc* is what can then be done:
hand the car back (its *return*), renew it, and so on. A *pool* is a set of lanes that share their
cars. It needs a number of cars, and *room*: litres of tank capacity in all.

`classes.py` merges like pools into *regions*, and cars of like size into *groups*. A group divides
into *subgroups*, whose cars are under the same limits, and those into *cohorts* of like rent. A
*limit* caps the cars on *long* terms, those longer than a car's short one, while the need is in
doubt. The variables, for group g, region r, pool p, limit l and month t, are:

    flow[arc]           cars that take an arc from a node, or come new
    on_hand[g, t]       cars in the fleet
    long[l, t]          cars on long terms
    in_region[g, r, t]  cars in a region
    present[g, p, t]    cars in a pool, some of them just `moved` into it or `delivered` to it
    short[p, t]         cars missing
    waived[r, t]        spare room that the region goes without

A *coarse* model counts `present`, `moved` and `delivered` over all groups together. An *exact* one
has a region for each pool, and also knows *riders*: sets of cars on one contract, which should all
do the same when it ends. A rider whose cars do different things is *split*.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.classes import Classes, Node, label_alike, mean_by, reachable
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RIDER, Arc, Problem
from fleet.sizing.supply.solver.program import Part, Program


class _Flow(NamedTuple):
    """The cars of one cohort that take one arc."""

    subgroup: int
    cohort: int
    arc: Arc


class Model:
    """One program for a problem, with the numbers of its variables.

    The flows are the first variables, so a flow's number is also its variable's. A node is known by
    the number of its first flow, the one on which its cars are handed back.

        by flow      `arcs`, `subgroup`, `start` and `end` (months), and `next_node`
        by subgroup  `subgroup_group`, and `subgroup_row`: one of its cars' rows of `Problem.size`
        by group     `car_litres`: a car's mean litres in each region, or 0 where it may not serve
    """

    def __init__(self, problem: Problem, classes: Classes, spare_room: float = 0) -> None:
        """Build the program.

        Real cars pack worse than fractions of cars, so each pool is asked for `spare_room` more:
        0.2 is a fifth of its mean load. The variables `waived` cancel that at no cost, so the first
        optimum is a bound. The search then holds them at 0, and solves again for a calendar.
        """
        self.problem, self.classes, self.car_litres = problem, classes, classes.group_size()
        self.program = Program(offset=problem.fixed_cost)
        self.subgroup_group, self.subgroup_row = classes.subgroups()
        # Types of new car come after the fleet's cars in these arrays, and are in no cohort.
        facts = np.column_stack([problem.rent, problem.return_priority])[: problem.cars]
        self.cohort_rent, self._cohort_priority = mean_by(classes.cohort, facts).T
        # Litres are divided by this to be near 1. A power of 2 adds no rounding error.
        self.litre_scale = 2.0 ** int(problem.size.max(initial=1)).bit_length()
        self.first_flow: dict[Node, int] = {}
        self._add_flows(self._list_flows())
        self._decide_every_car()
        self._limit_new_cars()
        self._fill_pools(self._count_cars(), spare_room)
        if classes.exact:
            self._keep_riders_together()
            self._bound_cars()
        self.shortfall = np.zeros(len(self.program.cost))  # by variable: what one more of it adds
        self.shortfall[self.short] = problem.short_weight
        if problem.last_resort:  # new cars rest on no lessor's offer, so they count as shortfall
            is_new = self.subgroup > classes.subgroup.max()
            self.shortfall[self.flow] = np.where(is_new, [arc.shortfall for arc in self.arcs], 0)
        # This row has no bounds yet. The search caps it, to minimise the cost at a given shortfall.
        self.program.require("shortfall", Part(0, np.arange(len(self.shortfall)), self.shortfall))

    def flows_from(self, node: int) -> range:
        """Return the flows that leave a node, the return first."""
        return range(node, node + len(self.problem.arcs(self.arcs[node].last_lease)))

    def _by_month(self, numbers: Ints) -> Ints:
        """Return the rows of a constraint that has one for each of the `numbers` in each month."""
        return np.asarray(numbers[:, None] * self.problem.months + np.arange(self.problem.months))

    def _list_flows(self) -> list[_Flow]:
        """List the flows: first the deliveries of new cars, and then those that leave each node.

        Notes the deliveries' numbers in `new`, and each node's in `first_flow`. Each type of new
        car is a subgroup, numbered after the fleet's. It pays an offer's rent, so its cohort is a
        dummy.
        """
        problem, classes = self.problem, self.classes
        flows = [
            _Flow(subgroup, cohort=0, arc=arc)
            for subgroup, row in enumerate(classes.new_rows.tolist(), classes.subgroup.max() + 1)
            for arcs in problem.deliveries
            for arc in arcs
            if problem.offers[arc.offer].row == row
        ]
        self.new = np.arange(len(flows))
        delivered = [
            Node.of(subgroup, cohort, arc.next_lease)
            for subgroup, cohort, arc in flows
            if arc.next_lease
        ]
        for node in reachable(problem, [*classes.first_nodes(problem), *delivered]):
            self.first_flow[node] = len(flows)
            flows += [_Flow(node.subgroup, node.cohort, arc) for arc in problem.arcs(node.lease)]
        return flows

    def _add_flows(self, flows: list[_Flow]) -> None:
        """Add a variable for each flow, and note the node that it leads to, or -1 for none."""
        self.arcs = [flow.arc for flow in flows]
        self.subgroup = np.array([flow.subgroup for flow in flows], np.int64)
        spans = np.array([(arc.start, arc.end, arc.months) for arc in self.arcs], np.int64)
        self.start, self.end, months = spans.reshape(-1, 3).T
        self.next_node, priority = np.full(len(flows), -1), np.zeros(len(flows))
        for number, (subgroup, cohort, arc) in enumerate(flows):
            if arc.next_lease:
                node = Node.of(subgroup, cohort, arc.next_lease)
                self.next_node[number] = self.first_flow.get(node, -1)
            # A rent of None is the car's present one. Once on an offer's rent, cohorts are merged
            # and their priorities are lost.
            if arc.last_lease and arc.last_lease.rent is None:
                priority[number] = self._cohort_priority[cohort]
        rents = self.cohort_rent.tolist()
        costs = np.array([self.problem.cost(flow.arc, rents[flow.cohort]) for flow in flows])
        # Break ties. The square makes two short terms beat one of twice the length. The product
        # makes it dearer to keep a car that should go back first, as one soon due in the shop.
        share = months / self.problem.months
        self.flow = self.program.variables(costs + tuning.TIE * (share**2 + share * priority))

    def _decide_every_car(self) -> None:
        """Require: the cars that leave a node = those that reach it + those that start there."""
        nodes = np.array(list(self.first_flow.values()), np.int64)
        leaving, reaching = self.flow[len(self.new) :], np.flatnonzero(self.next_node >= 0)
        cars = Counter(self.classes.first_nodes(self.problem))
        starting = np.array([cars[node] for node in self.first_flow])
        self.program.require(
            "every car is decided",
            Part(nodes.searchsorted(leaving, side="right") - 1, leaving),
            Part(nodes.searchsorted(self.next_node[reaching]), reaching, -1),
            least=starting,
            most=starting,
        )

    def _limit_new_cars(self) -> None:
        """Require that no offer, and no supplier over all its offers, gives more than it has.

        A supplier's offers are terms for the same cars: 10 for a year or 8 for five is 10 in all. A
        supplier goes by the number of its first offer.
        """
        offers = self.problem.offers
        taken = np.array([arc.offer for arc in self.arcs[: len(self.new)]], np.int64)
        supplier = np.array([offer.supplier for offer in offers], np.int64)
        available, supplier_has = [offer.available for offer in offers], np.zeros(len(offers))
        np.maximum.at(supplier_has, supplier, available)
        self.program.require("an offer's cars", Part(taken, self.new), most=available)
        self.program.require(
            "a supplier's cars", Part(supplier[taken], self.new), most=supplier_has
        )

    def _running_count(
        self, name: str, most: Floats, changes: Floats, flows: Ints, counter: Ints, spans: Ints
    ) -> Ints:
        """Add and return variables that count cars, by counter and month, up to `most`.

        count[c, t] = count[c, t - 1] + changes[c, t] + the flows that begin - those that end.
        Each of the `flows` has its `counter`, and in `spans` the months when it begins and ends.
        """
        count = self.program.variables(np.zeros(most.shape), most)
        rows = self._by_month(np.arange(len(most)))
        lasting = spans[:, 0] < spans[:, 1]
        early = lasting & (spans[:, 1] < self.problem.months)
        self.program.require(
            name,
            Part(rows, count),
            Part(rows[:, 1:], count[:, :-1], -1),
            Part(rows[counter[lasting], spans[lasting, 0]], flows[lasting], -1),
            Part(rows[counter[early], spans[early, 1]], flows[early]),
            least=changes.ravel(),
            most=changes.ravel(),
        )
        return count

    def _count_cars(self) -> Ints:
        """Count the cars on hand, and cap those on long terms. Return the variables `on_hand`.

        A car of the fleet counts until its present lease ends or it must retire, and after that
        only by its flows. `Problem.under_limit` says which limits a car's long terms count against.
        """
        problem, classes = self.problem, self.classes
        changes = np.zeros((len(self.car_litres), problem.months + 1))  # from the present leases
        until = np.minimum(problem.ends, problem.retires[: problem.cars])
        serves = problem.start < until
        np.add.at(changes, (classes.group[serves], problem.start[serves]), 1)
        np.add.at(changes, (classes.group[serves], until[serves]), -1)
        on_hand = self._running_count(
            "cars on hand",
            most=np.full((len(self.car_litres), problem.months), np.inf),
            changes=changes[:, :-1],
            flows=self.flow,
            counter=self.subgroup_group[self.subgroup],
            spans=np.column_stack([self.start, self.end]),
        )
        flows, limit = np.nonzero(problem.under_limit[self.subgroup_row[self.subgroup]])
        long = [self.arcs[flow].long_months for flow in flows.tolist()]
        self._running_count(
            "cars on long terms",
            most=problem.most_long,
            changes=np.zeros(problem.most_long.shape),
            flows=flows,
            counter=limit,
            spans=np.array([(span.start, span.stop) for span in long], np.int64).reshape(-1, 2),
        )
        return on_hand

    def _fill_pools(self, on_hand: Ints, spare_room: float) -> None:
        """Share the cars on hand among the pools. Require cars by pool, and room by region."""
        problem, classes, program = self.problem, self.classes, self.program
        groups, regions = self.car_litres.shape
        group, region = np.nonzero(self.car_litres)
        in_region = program.variables(np.zeros((len(group), problem.months)))
        program.require(
            "one pool at most",
            Part(self._by_month(group), in_region),
            Part(self._by_month(np.arange(groups)), on_hand, -1),
            most=np.zeros(on_hand.size),
        )
        # By group, the tally in which its cars are `present`. A coarse model has one for all.
        tally_of = np.arange(groups) if classes.exact else np.zeros(groups, np.int64)
        joins = np.zeros((tally_of.max() + 1, regions), bool)
        joins[tally_of[group], region] = True
        self._tally, self._pool = np.nonzero(joins[:, classes.region])  # by row of `present`
        self._present = program.variables(np.zeros((len(self._pool), problem.months)))
        # `fixed_cost` refunds storage for every car that is needed, so a missing car pays that
        # back. The upper bound is one more than any pool can lack, so it never binds.
        self.short = program.variables(
            np.full(problem.need.shape, problem.storage), problem.most_short + 1
        )
        zeros = np.zeros(joins.size * problem.months)
        program.require(
            "a region is its pools",
            Part(self._by_month(tally_of[group] * regions + region), in_region),
            Part(
                self._by_month(self._tally * regions + classes.region[self._pool]),
                self._present,
                -1,
            ),
            least=zeros,
            most=zeros,
        )
        program.require(
            "cars needed",
            Part(self._by_month(self._pool), self._present),
            Part(self._by_month(np.arange(problem.pools)), self.short),
            least=problem.need.ravel(),
        )
        self._require_room(in_region, spare_room)
        self._charge_moves(tally_of)

    def _require_room(self, in_region: Ints, spare_room: float) -> None:
        """Require: a region's cars' litres + those of missing cars + waived >= need + spare."""
        problem, classes, program = self.problem, self.classes, self.program
        group, region = np.nonzero(self.car_litres)  # by row of `in_region`
        mean_load = np.ceil(problem.mean_order[:, None])  # the litres of one missing car, by pool
        litres, to_spare = np.zeros((2, self.car_litres.shape[1], problem.months))
        np.add.at(litres, classes.region, problem.litres)
        np.add.at(to_spare, classes.region, spare_room * mean_load * (problem.litres > 0))
        self.waived = program.variables(np.zeros(litres.size), to_spare.ravel() / self.litre_scale)
        program.require(
            "room needed",
            Part(
                self._by_month(region),
                in_region,
                self.car_litres[group, region, None] / self.litre_scale,
            ),
            Part(self._by_month(classes.region), self.short, mean_load / self.litre_scale),
            Part(np.arange(litres.size), self.waived),
            least=(litres + to_spare).ravel() / self.litre_scale,
        )

    def _charge_moves(self, tally_of: Ints) -> None:
        """Charge a move for each car by which a pool grows, unless it is new or starts there.

        `tally_of` has, by group, the first index of `present` under which its cars are counted.
        """
        problem, program, present = self.problem, self.program, self._present
        # These two need not be kept whole: they are so anyway, once the others are.
        delivered = self._delivered = program.variables(np.zeros(present.shape), whole=False)
        moved = self._moved = program.variables(np.full(present.shape, problem.move), whole=False)
        at_home = np.zeros((tally_of.max() + 1, problem.pools, problem.months))
        cars = np.flatnonzero((problem.home != NO_POOL) & (problem.start < problem.months))
        np.add.at(
            at_home,
            (tally_of[self.classes.group[cars]], problem.home[cars], problem.start[cars]),
            1,
        )
        rows = self._by_month(np.arange(len(present)))
        program.require(
            "a pool grows by moves and deliveries",
            Part(rows, present),
            Part(rows[:, 1:], present[:, :-1], -1),
            Part(rows, moved, -1),
            Part(rows, delivered, -1),
            most=at_home[self._tally, self._pool].ravel(),
        )
        new_tally = tally_of[self.subgroup_group[self.subgroup[self.new]]]
        program.require(
            "only new cars are delivered",
            Part(self._by_month(self._tally), delivered),
            Part(new_tally * problem.months + self.start[self.new], self.new, -1),
            most=np.zeros(len(at_home) * problem.months),
        )

    def _keep_riders_together(self) -> None:
        """Add a binary for each choice that a rider has in a month, and charge for splits.

        A *decision* is one rider in one month. An *option* is a kind of arc and its length, such as
        a renewal for 36 months. A *choice* is one option in one decision.
        """
        problem, program = self.problem, self.program
        rider = problem.rider[self.subgroup_row[self.subgroup]]
        flows = np.flatnonzero(rider != NO_RIDER)
        if not len(flows):
            return
        option = [self.arcs[flow].option for flow in flows.tolist()]
        options = sorted(set(option))
        # These two are by flow, and number the distinct decisions and choices from 0.
        decision = label_alike(rider[flows], self.start[flows])
        choice = label_alike(decision, list(map(options.index, option)))
        chosen = program.variables(np.zeros(choice.max() + 1), 1)
        most_cars = np.bincount(self.classes.subgroup)[self.subgroup[flows]]
        program.require(
            "cars do as their rider chose",
            Part(np.arange(len(flows)), flows),
            Part(np.arange(len(flows)), chosen[choice], -most_cars),
            most=np.zeros(len(flows)),
        )
        # np.unique's index picks one flow to stand for each decision, and below, for each choice.
        costs = problem.split_cost[rider[flows[np.unique(decision, return_index=True)[1]]]]
        splits = program.variables(costs + tuning.TIE, most=0 if problem.whole_riders else np.inf)
        program.require(
            "each choice past the first is a split",
            Part(decision[np.unique(choice, return_index=True)[1]], chosen),
            Part(np.arange(len(splits)), splits, -1),
            most=np.ones(len(splits)),
        )

    def _bound_cars(self) -> None:
        """Give the counts of cars upper bounds, without which HiGHS takes three times as long.

        No flow has more cars than its subgroup. Of a new type, it never pays to have more on one
        flow or in one pool than could fill every pool at its peak.
        """
        problem, size = self.problem, self.problem.size[self.classes.new_rows]
        # `size` and `for_room` are by new type and pool.
        for_room = np.ceil(problem.litres.max(axis=1) / np.maximum(size, 1))
        new_cars = np.where(size > 0, np.maximum(problem.need.max(axis=1), for_room), 0).sum(axis=1)
        cars = np.append(np.bincount(self.classes.subgroup), new_cars)  # by subgroup
        self.program.most[self.flow] = cars[self.subgroup]
        in_pools = np.array([self._present, self._delivered, self._moved])
        self.program.most[in_pools] = np.bincount(self.subgroup_group, cars)[self._tally, None]

    def in_pools(self, values: Floats) -> Ints:
        """Return the cars by group, pool and month, from the solution of an exact model."""
        cars = np.zeros((len(self.car_litres), *self.problem.need.shape), np.int64)
        cars[self._tally, self._pool] = np.rint(values[self._present])
        return cars
