"""The summary of `plan`."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from fleet.report.sentences.plan import plan_answer
from fleet.report.sentences.scenario import doubts, grounds, scenario_alerts
from fleet.report.terminal.screen import Screen

if TYPE_CHECKING:
    from fleet.sizing.planning.plan import Plan

MOST_POOLS = 8


def show(screen: Screen, result: Plan) -> None:
    alerts, unsure = scenario_alerts(result), doubts(result, with_advice=True)
    screen.opening(result.fleet, [plan_answer(result)], alerts, unsure, grounds(result))
    leaving = Counter((car.action, car.from_pool) for car in result.cars)
    arriving = Counter((car.action, car.to_pool) for car in result.cars)
    figures = {
        pool.pool: [
            pool.cars_now,
            pool.cars_needed,
            leaving["return", pool.pool],
            leaving["move", pool.pool],
            arriving["move", pool.pool],
            arriving["lease", pool.pool],
            pool.cars,
        ]
        for pool in result.pools
    }
    names = list(figures)
    if len(names) > MOST_POOLS:
        names.sort(key=lambda name: -sum(figures[name][2:6]))
        screen.say(f"{MOST_POOLS} of {len(names):,} pools, the largest changes first", "bold")
    screen.table(
        ["Cars by pool", "Now", "Needed", "Return", "Move out", "Move in", "Lease", "Plan"],
        [[name, *figures[name]] for name in names[:MOST_POOLS]],
        total=["All pools", *map(sum, zip(*figures.values(), strict=True))],
    )
    then = "the report names each car, and fleet leases gives the dates."
    if result.later_returns and not result.by:
        then += " To return only cars whose leases end soon, add --by."
    screen.closing(result.fleet, result.findings, then)
