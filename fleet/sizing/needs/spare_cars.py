"""Settles the pools' needs together: the cars that one can spare may serve another."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from fleet.arrays import Flags
from fleet.model import Fleet
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.fleet_now import FleetNow
from fleet.sizing.needs.work.pools import Pool


def borrowed_cars(baseline: Baseline, rule: str) -> list[int]:
    """By pool, the cars that carried its loads and are in another, unless `rule` parts them."""
    pools, home = baseline.pools, np.full(len(baseline.fleet.cars), -1)
    for at, pool in enumerate(pools):
        home[pool.cars] = at
    places = np.array([pool.place for pool in pools])
    borrowed = []
    for at, pool in enumerate(pools):
        homes = home[np.unique(baseline.fleet.shipments.car[pool.rows])]
        homes = homes[(homes >= 0) & (homes != at)]
        borrowed.append(
            len(homes) if rule == "shared" else int((places[homes] == pool.place).sum())
        )
    return borrowed


def settle(fleet: Fleet, now: FleetNow, alone: Sequence[Need]) -> list[Need]:
    """Spare cars go to pools that have leaned on them, stand in for unlisted ones, or stand by."""
    needs = list(alone)
    spare = _Spare(now, needs)
    by_name = sorted(range(len(needs)), key=lambda at: needs[at].pool.name)
    for at in by_name:
        need = needs[at]
        if need.range.borrows and (wanted := _could_use(need) - need.range.today) > 0:
            ran = set(fleet.shipments.car[need.pool.rows].tolist())
            counts = replace(need.range, lent=spare.take(wanted, ran.__contains__))
            needs[at] = replace(need, range=counts, cars=counts.count)
            if needs[at].cars < need.range.low_by_doubts:  # it will go on borrowing
                lenders = [x for x in by_name if x != at and not ran.isdisjoint(needs[x].pool.cars)]
                for lender in lenders:
                    needs[lender] = replace(needs[lender], lends=True)
    for at in by_name:
        needs[at] = _with_unlisted(fleet, now, needs[at], spare)
    if not needs[0].scenario.leases_margin:
        _give_up_margins(fleet, needs, by_name, spare)
    left = int((now.at_hand & ~now.in_doubt).sum())
    left -= sum(need.cars - need.unlisted for need in needs)
    for at in by_name:
        if standby := min(max(left, 0), _could_take(needs[at])):
            needs[at], left = replace(needs[at], standby=standby), left - standby
    return needs


def _give_up_margins(
    fleet: Fleet, needs: list[Need], order: Sequence[int], spare: "_Spare"
) -> None:
    """Lower the counts of pools that keep a margin, by the cars that others would have to lease."""
    for short in order:
        pool = needs[short].pool
        lacking = needs[short].cars - needs[short].range.today - needs[short].unlisted
        if lacking <= 0:
            continue

        def fits(car: int, pool: Pool = pool) -> bool:
            return pool.admits(fleet.cars[car].products)

        lacking -= spare.take(lacking, fits)
        for giver in order:
            if lacking <= 0:
                break
            need = needs[giver]
            fitting = sum(map(fits, need.pool.cars.tolist()))
            given = min(lacking, fitting, _margin_kept(need))
            if given > 0:
                today = need.cars - given
                counts = replace(need.range, given=need.range.own + need.range.lent - today)
                needs[giver] = replace(need, range=counts, cars=counts.count)
                lacking -= given


def _margin_kept(need: Need) -> int:
    """Return how many of a pool's own cars it keeps only for a year that differs."""
    counts = need.range
    if need.cars > counts.today or need.lends or counts.lent or counts.held_back:
        return 0
    return need.cars - counts.plain_need(counts.upper)


def _could_use(need: Need) -> int:
    """Return the count up to which a pool takes spare cars that have carried its loads before."""
    counts = need.range
    if not need.scenario.leases_margin:
        return counts.safe_need(counts.upper)
    if counts.low < counts.low_by_doubts:
        return counts.low_by_doubts
    return 0


class _Spare:
    """The listed cars that their own pools do not need."""

    def __init__(self, now: FleetNow, needs: Sequence[Need]) -> None:
        listed: Flags = now.at_hand & ~now.in_doubt
        self.cars = [need.pool.cars[listed[need.pool.cars]].tolist() for need in needs]
        self.left = [len(cars) - need.cars for cars, need in zip(self.cars, needs, strict=True)]
        listed[[car for cars in self.cars for car in cars]] = False
        self.cars.append(np.flatnonzero(listed).tolist())  # those in no pool
        self.left.append(len(self.cars[-1]))

    def take(self, wanted: int, fits: Callable[[int], bool]) -> int:
        taken = 0
        for at, cars in enumerate(self.cars):
            if self.left[at] > 0 and taken < wanted:
                number = min(self.left[at], wanted - taken, sum(map(fits, cars)))
                self.left[at] -= number
                taken += number
        return taken


def _with_unlisted(fleet: Fleet, now: FleetNow, need: Need, spare: _Spare) -> Need:
    """An unlisted car counts only where the pool would otherwise lease one in its place."""
    pool, unsure = need.pool, now.in_doubt[need.pool.cars]
    if not unsure.any():
        return need
    lacking = min(
        need.cars - max(need.range.own + need.range.lent, need.range.own_grown), int(unsure.sum())
    )
    lacking -= spare.take(lacking, lambda car: pool.admits(fleet.cars[car].products))
    cars = pool.cars[unsure]
    latest_first = cars[np.argsort(-fleet.shipments.day[now.last_trip[cars]], kind="stable")]
    counted = latest_first[: max(lacking, 0)]
    kept = replace(pool, cars=np.union1d(pool.cars[~unsure], counted))
    return replace(need, pool=kept, unlisted=len(counted))


def _could_take(need: Need) -> int:
    """More cars, if a silent lane comes back or a new one keeps its pace."""
    kinds = {assumption.kind for assumption in need.range.assumptions} & {"silent", "opened"}
    if not kinds:
        return 0
    if_they_do_not = min(need.range.low_by(kind) or 0 for kind in kinds)
    return need.cars_high - max(need.cars, if_they_do_not)
