"""Prints the summary of `plan`: the answer, and the cars that each pool gains and loses.

A plan keeps, moves, returns or newly leases each car. A pool is a group of lanes (routes from a
plant to a customer) that share railcars. A doubt is something that the data cannot tell.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from fleet.report.sentences.plan import plan_answer, pool_flows
from fleet.report.sentences.scenario import doubts, evidence, scenario_alerts
from fleet.report.terminal.screen import Screen

if TYPE_CHECKING:
    from fleet.sizing.planning.plan import Plan

_MOST_POOLS = 8  # the Excel report has them all


def show(screen: Screen, result: Plan) -> None:
    alerts, open_doubts = scenario_alerts(result), doubts(result, with_advice=True)
    screen.opening(result.fleet, plan_answer(result), alerts, open_doubts, evidence(result))
    _show_pools(screen, result)
    next_step = "the report names each car, and fleet leases gives the dates."
    # Some returns must wait for their leases to end, and the user has set no last date for them.
    if result.later_returns and not result.by:
        next_step += " To return only cars whose leases end soon, add --by."
    screen.closing(result.fleet, result.findings, next_step)


def _show_pools(screen: Screen, result: Plan) -> None:
    """Print each pool's cars now, the cars that leave and join it, and its cars under the plan."""
    flows = pool_flows(result)
    figures = {
        pool.pool: [pool.cars_now, pool.cars_needed, *flows[pool.pool], pool.cars]
        for pool in result.pools
    }
    names = list(figures)
    if len(names) > _MOST_POOLS:
        names.sort(key=lambda name: -sum(flows[name]))  # by the cars that leave or join
        screen.say(f"{_MOST_POOLS} of {len(names):,} pools, the largest changes first", "bold")
    totals = [sum(column) for column in zip(*figures.values(), strict=True)]
    screen.table(
        ["Cars by pool", "Now", "Needed", "Return", "Move out", "Move in", "Lease", "Plan"],
        [[name, *figures[name]] for name in names[:_MOST_POOLS]],
        total=["All pools", *totals],
    )
