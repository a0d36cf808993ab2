"""Settles the pools' needs together, since the cars that one pool can spare may serve another.

A pool is the lanes that use the same cars, and each is first sized alone. Its `Need` has its count,
`cars`, and the `Range` that picked it: the cars that the pool has `today`, brought within a `low`
and a `high` end. So the count is found again whenever the pool borrows or gives up cars.

A pool's *margin* is the cars that it keeps only for a year that is busier than expected. By default
it is kept but not leased. A car is *listed* if it is in the Cost Per Car table. An unlisted car has
shipped lately but may have gone back, and so is `in_doubt`. Only counts change here: no car is
moved.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from fleet.arrays import Flags
from fleet.model import Fleet
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.fleet_now import FleetNow
from fleet.sizing.needs.work.pools import Pool


def cars_used_from_others(baseline: Baseline, rule: str) -> list[int]:
    """Count for each pool the cars that have carried its loads and are now in another pool.

    If the user keeps origins or lanes apart (any `rule` but "shared"), only pools of the same
    origin or lane count, which are those that differ by product.
    """
    pools = baseline.pools
    home = np.full(len(baseline.fleet.cars), -1)  # by car: a position in `pools`
    for number, pool in enumerate(pools):
        home[pool.cars] = number
    places = np.array([pool.place for pool in pools])
    used = []
    for number, pool in enumerate(pools):
        lenders = home[np.unique(baseline.fleet.shipments.car[pool.rows])]
        lenders = lenders[(lenders >= 0) & (lenders != number)]
        if rule != "shared":
            lenders = lenders[places[lenders] == pool.place]
        used.append(len(lenders))
    return used


class _SpareCars:
    """A running count of the listed cars that their own pools do not need, or that have no pool."""

    def __init__(self, now: FleetNow, needs: Sequence[Need]) -> None:
        listed: Flags = now.at_hand & ~now.in_doubt
        # Both lists are by pool, with a last entry for the cars that are in none.
        self.cars = [need.pool.cars[listed[need.pool.cars]].tolist() for need in needs]
        # A pool's spare cars are only a number, which is negative if it is short.
        self.spare = [len(cars) - need.cars for cars, need in zip(self.cars, needs, strict=True)]
        in_no_pool = listed.copy()
        in_no_pool[[car for cars in self.cars for car in cars]] = False
        self.cars.append(np.flatnonzero(in_no_pool).tolist())
        self.spare.append(len(self.cars[-1]))

    def take(self, wanted: int, is_suitable: Callable[[int], bool]) -> int:
        """Use up as many as `wanted` suitable spare cars, and return how many there were."""
        taken = 0
        for pool, cars in enumerate(self.cars):
            if self.spare[pool] > 0 and taken < wanted:
                from_pool = min(self.spare[pool], wanted - taken, sum(map(is_suitable, cars)))
                self.spare[pool] -= from_pool
                taken += from_pool
        return taken


def settle(fleet: Fleet, now: FleetNow, alone: Sequence[Need]) -> list[Need]:
    """Return the pools' needs once the spare cars are shared out. `alone` has each on its own.

    Spare cars first go to pools that have borrowed them before, then stand in for unlisted cars,
    then for cars that would be leased. The rest may stand by for lanes whose future is in doubt.
    """
    needs = list(alone)
    spare = _SpareCars(now, needs)
    by_name = sorted(range(len(needs)), key=lambda number: needs[number].pool.name)
    for number in by_name:
        _lend_to(fleet, needs, number, spare)
    for number in by_name:
        needs[number] = _with_unlisted(fleet, now, needs[number], spare)
    if not needs[0].scenario.leases_margin:
        _give_up_margins(fleet, needs, by_name, spare)
    _put_on_standby(now, needs, by_name)
    return needs


def _lend_to(fleet: Fleet, needs: list[Need], borrower: int, spare: _SpareCars) -> None:
    """Update `needs` so that one pool counts on the spare cars that have carried its loads."""
    need = needs[borrower]
    if not need.range.used_from_others:
        return
    wanted = _most_with_borrowed(need) - need.range.today
    if wanted <= 0:
        return
    ran_here = set(fleet.shipments.car[need.pool.rows].tolist())
    counts = replace(need.range, borrowed=spare.take(wanted, lambda car: car in ran_here))
    needs[borrower] = replace(need, range=counts, cars=counts.count)
    # A count under the simulation's low end means that the pool keeps a schedule with fewer cars
    # than it should need. It relies on other pools' cars, so those pools must keep them all year.
    goes_on_borrowing = counts.count < need.range.low_by_doubts
    if goes_on_borrowing:
        for number, other in enumerate(needs):
            if number != borrower and not ran_here.isdisjoint(other.pool.cars):
                needs[number] = replace(other, lends=True)


def _most_with_borrowed(need: Need) -> int:
    """Return the count up to which a pool takes spare cars that have carried its loads before."""
    counts = need.range
    if not need.scenario.leases_margin:
        return counts.safe_need(counts.high_reading)  # with the whole margin, and every doubt high
    # A leased margin is in the count already. Only a low end that was cut, because the pool kept a
    # schedule with fewer cars than the simulation asks for, is made up again.
    if counts.low < counts.low_by_doubts:
        return counts.low_by_doubts
    return 0


def _with_unlisted(fleet: Fleet, now: FleetNow, need: Need, spare: _SpareCars) -> Need:
    """Return a need whose pool keeps only the unlisted cars that it would otherwise have to lease.

    Spare listed cars are used first, and then the unlisted ones that shipped last.
    """
    pool, counts = need.pool, need.range
    is_unlisted = now.in_doubt[pool.cars]
    if not is_unlisted.any():
        return need
    unlisted = pool.cars[is_unlisted]
    # The listed cars' share of any growth is leased in any case. Unlisted cars fill only the rest.
    covered = max(counts.own + counts.borrowed, counts.own_with_growth)
    shortfall = min(need.cars - covered, len(unlisted))
    shortfall -= spare.take(shortfall, _may_join(fleet, pool))
    last_shipped = fleet.shipments.day[now.last_trip[unlisted]]
    latest_first = unlisted[np.argsort(-last_shipped, kind="stable")]
    counted_on = latest_first[: max(shortfall, 0)]
    pool = replace(pool, cars=np.union1d(pool.cars[~is_unlisted], counted_on))
    return replace(need, pool=pool, unlisted=len(counted_on))


def _may_join(fleet: Fleet, pool: Pool) -> Callable[[int], bool]:
    """Return a test of whether a car's Products list lets it serve the pool."""
    return lambda car: pool.admits(fleet.cars[car].products)


def _give_up_margins(
    fleet: Fleet, needs: list[Need], order: Sequence[int], spare: _SpareCars
) -> None:
    """Update `needs` so that no pool keeps a margin of cars that another would have to lease.

    `order` has the positions in `needs`, in the order in which pools take and give.
    """
    for taker in order:
        shortfall = needs[taker].cars - needs[taker].range.today - needs[taker].unlisted
        if shortfall <= 0:
            continue
        may_join = _may_join(fleet, needs[taker].pool)
        shortfall -= spare.take(shortfall, may_join)
        for giver in order:
            if shortfall <= 0:
                break
            need = needs[giver]
            suitable = sum(map(may_join, need.pool.cars.tolist()))
            if not suitable:
                continue  # which saves simulating its margin
            given = min(shortfall, suitable, _margin_kept(need))
            if given > 0:
                kept = need.cars - given
                given_up = need.range.given_up + need.range.today - kept
                counts = replace(need.range, given_up=given_up)
                needs[giver] = replace(need, range=counts, cars=counts.count)
                shortfall -= given


def _margin_kept(need: Need) -> int:
    """Return how many of a pool's own cars are only its margin, and so could be given up.

    There are none if it is short itself, lends or borrows, or ran so full that orders may have
    waited.
    """
    counts = need.range
    if need.cars > counts.today or need.lends or counts.borrowed or counts.held_back:
        return 0
    return need.cars - counts.plain_need(counts.high_reading)


def _put_on_standby(now: FleetNow, needs: list[Need], order: Sequence[int]) -> None:
    """Update `needs` so that listed cars that no pool counts on are held for lanes in doubt."""
    listed = int((now.at_hand & ~now.in_doubt).sum())
    left_over = listed - sum(need.cars - need.unlisted for need in needs)
    for number in order:
        if standby := min(max(left_over, 0), _standby_wanted(needs[number])):
            needs[number] = replace(needs[number], standby=standby)
            left_over -= standby


def _standby_wanted(need: Need) -> int:
    """Return the extra cars that a pool takes if a silent lane returns or a new one keeps pace."""
    kinds = {assumption.kind for assumption in need.range.assumptions} & {"silent", "opened"}
    if not kinds:
        return 0
    without_those_lanes = min(need.range.low_by(kind) or 0 for kind in kinds)
    return need.cars_high - max(need.cars, without_those_lanes)
