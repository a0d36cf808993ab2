"""The solver's input: the cars, the offers and each pool's need, as plain numbers.

Months count from 0, and a plan is a calendar of one month. A *pool* is a set of lanes that share
their cars. It needs a number of cars, and *room*: litres of tank capacity in all. A *rider* is a
set of cars on one contract, which should all do the same when it ends, or else it is *split*.

Each car follows a path through a network. A node is a lease that ends, and an `Arc` is something
that can then be done with the car. A term is *long* if it is over its menu's `short_term`: 36
months, say, where 12 can be had. *Limits* cap the cars on long terms while the need is in doubt.
"""

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Literal, NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.supply.solver import tuning

NO_POOL = NO_RIDER = NO_TYPE = -1
NO_RETIREMENT = 10**6  # a month past every calendar, for a car that may run for ever
Option = tuple[str, int]  # an arc's kind and months: what the cars of one rider must agree in
RETURN: Option = ("return", 0)


class Term(NamedTuple):
    """The length and the monthly rent of one way to renew a car."""

    months: int
    rent: float | None  # None for the car's present rent


class Menu(NamedTuple):
    """The terms on which a car can be renewed, the shortest first."""

    terms: tuple[Term, ...]
    short_term: int  # months; a term of more is long


class Lease(NamedTuple):
    """A lease that is running out, with all that decides what can follow it."""

    ends: int  # the first month that it does not cover
    rent: float | None  # None for the car's present rent
    menu: Menu
    retires: int = NO_RETIREMENT  # the first month in which the car may not run
    monthly: bool = False  # the car may go on from month to month


class NewOffer(NamedTuple):
    """The terms on which new cars of one type can be leased."""

    row: int  # the type's row of `Problem.size`
    term: int
    rent: float
    menu: Menu
    lead_time: int = 0  # months until the first car can come
    delivery: float = 0  # the cost of bringing in one car
    return_cost: float = 0
    available: float = np.inf  # cars
    supplier: int = 0  # a supplier's offers share their cars: the most that any of them has
    hurdle: float = 0  # what a new car must save beyond its costs, to take another car's place


@dataclass(frozen=True, eq=False, slots=True)
class Arc:
    """One thing that can be done with a car when its lease ends, or one way for a new car to come.

    A "hold" keeps the car a few months late and then returns it. A "stay" keeps a car that runs
    from month to month for one more month. A "lease" brings a new car.
    """

    kind: Literal["return", "hold", "stay", "renew", "lease"]
    last_lease: Lease | None  # the lease that has ended; None for a new car
    start: int
    end: int  # the first month that it does not cover, or the calendar's end if that is sooner
    months: int = 0  # the full term, even past the calendar's end
    rent: float | None = 0  # None for the car's present rent
    rate: float = 1  # times the rent
    next_lease: Lease | None = None  # None if the car then goes back
    long_months: range = range(0)  # the months of a long term after a short one would have ended
    offer: int = -1  # of a new car: its place in `Problem.offers`

    @property
    def option(self) -> Option:
        return self.kind, self.months

    @property
    def shortfall(self) -> int:
        """Return what this arc adds to the shortfall, if taken by a car that nobody offered."""
        return {"return": 0, "lease": tuning.NEW_CAR_WEIGHT}.get(self.kind, 1)

    def rents(self, present_rents: Floats) -> Floats:
        """Return a month's rent on this arc, for cars that now pay the `present_rents`."""
        rents = present_rents if self.rent is None else np.full(len(present_rents), self.rent)
        return self.rate * rents


class Path(NamedTuple):
    """Arcs that follow each other for one car, and what they cost."""

    cost: float
    arcs: tuple[Arc, ...] = ()


@dataclass(frozen=True, eq=False)
class Problem:
    """One fleet's choice of cars. The best calendar has the least shortfall, then the least cost.

    The *shortfall* is a weighted count of the cars missing, month by month. If no lessor offers new
    cars, the `offers` are made up as a `last_resort`, and each signing of such a car counts too.
    """

    # What is "by row" has an entry for each car of the fleet, and then for each type of new car.
    leases: tuple[Lease, ...]  # by car
    rent: Floats  # by row: the present one; 0 for a new type, whose arcs have its rent
    return_cost: Floats  # by car
    start: Ints  # by car: the month in which it comes; 0, unless it is on order
    home: Ints  # by car: its pool, or NO_POOL
    rider: Ints  # by row; NO_RIDER for a new type, and for a car that is in none
    type_row: Ints  # by row: the row for new cars of its type, or NO_TYPE
    return_priority: Floats  # by row, from 0 to 1: among equal cars, the highest goes back first
    size: Ints  # by row and pool: usable litres, or 0 where it may not join
    under_limit: Flags  # by row and limit: its long terms count against that limit
    most_long: Floats  # by limit and month: the cars that may be on long terms
    offers: tuple[NewOffer, ...]
    last_resort: bool  # nobody made the offers, so new cars count as shortfall
    need: Ints  # cars, by pool and month
    litres: Ints  # the room needed, by pool and month
    mean_order: Floats  # by pool: about the mean load, in litres; what a missing car stands for
    move: float  # the cost of moving a car to another pool
    storage: float = 0  # the cost of a spare car for a month
    holdover_months: int = 0  # how late a car may go back
    holdover_rate: float = 1  # times the rent, for those months
    whole_riders: bool = False  # no rider may be split
    _arcs: dict[Lease, list[Arc]] = field(default_factory=dict)  # the cache of `arcs`

    @property
    def cars(self) -> int:
        return len(self.leases)

    @property
    def pools(self) -> int:
        return len(self.need)

    @property
    def months(self) -> int:
        return int(self.need.shape[1])

    @cached_property
    def ends(self) -> Ints:
        """Return, by car, the month after its present lease, or the calendar's end if sooner."""
        return np.array([min(lease.ends, self.months) for lease in self.leases], np.int64)

    @cached_property
    def retires(self) -> Ints:
        """Return, by row, the first month in which such a car may not run."""
        new_types = [NO_RETIREMENT] * (len(self.size) - self.cars)
        return np.array([lease.retires for lease in self.leases] + new_types, np.int64)

    @cached_property
    def split_cost(self) -> Floats:
        """Return, by rider, what a split must save: a month of the rider's rent."""
        return np.bincount(self.rider + 1, self.rent)[1:].astype(float)  # NO_RIDER is bin 0

    @cached_property
    def most_short(self) -> Ints:
        """Return, by pool and month, the cars that a pool with no cars would be short."""
        return np.maximum(self.need, self.in_cars(self.litres))

    @property
    def short_weight(self) -> int:
        """Return what one car-month short adds to the shortfall."""
        return tuning.SHORT_WEIGHT if self.last_resort else 1

    def in_cars(self, litres: Ints) -> Ints:
        """Convert litres, by pool and month, to the cars that hold them at a mean order each.

        It rounds up: at 100 litres an order, 100 litres are one car, and 101 are two.
        """
        cars = (litres - 1) / np.maximum(self.mean_order, 1)[:, None]
        return np.asarray(np.floor(cars.round(9)), np.int64) + 1

    def arcs(self, lease: Lease | None) -> list[Arc]:
        """List what can follow a lease: the return first, and then renewals from the shortest.

        The list is empty for a lease that outlasts the calendar, and for None: no further choice.
        """
        if lease is None or lease.ends >= self.months:
            return []
        if lease not in self._arcs:
            self._arcs[lease] = self._make_arcs(lease)
        return self._arcs[lease]

    def keeping_arcs(self, lease: Lease | None) -> list[Arc]:
        """List what can follow a lease, other than the return."""
        return self.arcs(lease)[1:]

    def _make_arcs(self, lease: Lease) -> list[Arc]:
        """Build the arcs from a lease's end, but none that runs past the car's retirement."""
        now = lease.ends
        if lease.monthly:
            next_month = lease._replace(ends=now + 1)
            arcs = [Arc("stay", lease, now, now + 1, months=1, rent=None, next_lease=next_month)]
        else:
            arcs = [
                Arc("hold", lease, now, now + months, months, lease.rent, self.holdover_rate)
                for months in range(1, min(self.holdover_months + 1, self.months - now))
            ]
        arcs += [self._term_arc(now, term, lease.menu, lease) for term in lease.menu.terms]
        before_retiring = [arc for arc in arcs if now + arc.months <= lease.retires]
        return [Arc("return", lease, now, now), *before_retiring]

    @cached_property
    def deliveries(self) -> list[list[Arc]]:
        """List, by month, the arcs by which a new car can come."""
        return [
            [
                self._term_arc(month, Term(offer.term, offer.rent), offer.menu, None, number)
                for number, offer in enumerate(self.offers)
                if offer.lead_time <= month and offer.available
            ]
            for month in range(self.months)
        ]

    def _term_arc(
        self, start: int, term: Term, menu: Menu, last_lease: Lease | None, offer: int = -1
    ) -> Arc:
        """Return the arc that signs a term: a renewal after `last_lease`, or else a new lease."""
        end, long_months = min(start + term.months, self.months), range(0)
        if term.months > menu.short_term:
            # Count the calendar's last month at least, or a late term would escape the limit.
            long_months = range(min(start + menu.short_term, self.months - 1), end)
        retires = last_lease.retires if last_lease else NO_RETIREMENT
        return Arc(
            kind="renew" if last_lease else "lease",
            last_lease=last_lease,
            start=start,
            end=end,
            months=term.months,
            rent=term.rent,
            next_lease=Lease(start + term.months, term.rent, menu, retires),
            long_months=long_months,
            offer=offer,
        )

    def long_terms(self, arc: Arc, rows: Ints) -> Floats:
        """Count, by limit and month, the cars of these rows that the arc puts on long terms."""
        cars, months = np.zeros(self.most_long.shape), arc.long_months
        cars[:, months.start : months.stop] = self.under_limit[rows].sum(axis=0)[:, None]
        return cars

    def cost(self, arc: Arc, present_rent: Floats | float) -> Floats | float:
        """Return what an arc costs for a car, or for each of several, with that `present_rent`.

        Storage is charged for every month, and `fixed_cost` refunds it for the cars that are
        needed. A new car owes its return cost from the day that it comes.
        """
        rent = present_rent if arc.rent is None else arc.rent
        cost = (arc.rate * rent + self.storage) * (arc.end - arc.start)
        if arc.kind == "lease":
            offer = self.offers[arc.offer]
            return cost + offer.delivery + offer.return_cost + offer.hurdle
        return cost

    def cheapest_path(self, row: int, lease: Lease | None, until: int, long_left: Floats) -> Path:
        """Find the cheapest arcs that keep a car from a lease's end up to the month `until`.

        `long_left` has, by limit and month, how many more cars may be on long terms. If there is
        no way, the path has no arcs and an endless cost.
        """
        # By month: every limit that this car is under can take one more long term.
        open_months = (long_left[self.under_limit[row]] >= 1).all(axis=0)

        @cache
        def onward(lease: Lease | None) -> Path:
            best = Path(np.inf)
            for arc in self.keeping_arcs(lease):
                if open_months[arc.long_months.start : arc.long_months.stop].all():
                    rest = Path(0) if arc.end >= until else onward(arc.next_lease)
                    cost = float(self.cost(arc, self.rent[row])) + rest.cost
                    if cost < best.cost:
                        best = Path(cost, (arc, *rest.arcs))
            return best

        return onward(lease)

    @cached_property
    def fixed_cost(self) -> float:
        """Return the cost that no choice changes: the present leases and their returns.

        Storage is refunded here for each car that is needed, since `cost` charges it for all.
        """
        present = (self.rent[: self.cars] + self.storage) @ (self.ends - self.start).clip(0)
        return float(present + self.return_cost.sum() - self.storage * self.need.sum())
