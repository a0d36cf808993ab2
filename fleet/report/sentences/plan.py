"""The answer of `plan` in words and counts, for the terminal and the Excel report.

A plan keeps, moves, returns or leases each car, so that every pool gets the cars that it needs at
the least rent. A pool is a group of lanes (routes from a plant to a customer) that share railcars.

A car can go back only when its lease ends. `later_returns` lists, in order, the lease ends that the
plan's returns must wait for. If the user sets `by`, only cars whose leases end by then go back.
"""

import math
from collections import Counter
from datetime import date
from typing import NamedTuple

from fleet.months import month_name, month_of
from fleet.phrases import agreeing, count
from fleet.sizing.planning.plan import Plan

_FLOAT_ERROR = 1e-6  # so that a gap stored a hair too high is not rounded up


class PoolFlows(NamedTuple):
    """The numbers of cars that leave and join one pool under the plan."""

    returned: int
    moved_out: int
    moved_in: int
    leased: int


def pool_flows(result: Plan) -> dict[str, PoolFlows]:
    """Return the cars that leave and join each pool, by the pool's name."""
    leaving = Counter((car.action, car.from_pool) for car in result.cars)
    arriving = Counter((car.action, car.to_pool) for car in result.cars)
    return {
        pool.pool: PoolFlows(
            returned=leaving["return", pool.pool],
            moved_out=leaving["move", pool.pool],
            moved_in=arriving["move", pool.pool],
            leased=arriving["lease", pool.pool],
        )
        for pool in result.pools
    }


def action_counts(result: Plan) -> dict[str, int]:
    """Return the number of cars to "keep", "move", "return" and "lease"."""
    counts = Counter(car.action for car in result.cars)
    return {action: counts[action] for action in ("keep", "move", "return", "lease")}


def plan_answer(result: Plan) -> list[str]:
    """Return two lines: what to do with the cars, and what that does to the monthly rent."""
    counts = action_counts(result)
    new_cars = f"{counts['lease']:,} new" if counts["lease"] else "none"
    headline = (
        f"Keep {count(counts['keep'], 'car')}, move {counts['move']:,}, return "
        f"{counts['return']:,} and lease {new_cars}."
    )
    details = _rent_change(result)
    if renewed := sum(car.renew for car in result.cars):
        details += f" Renew {count(renewed, 'car')} whose lease ends by {result.by}."
    if result.standby:  # spare cars, held for something that the data cannot tell
        stand = agreeing(result.standby, "stands", "stand")
        details += (
            f" Of those kept, {result.standby:,} {stand} by until the doubt below is settled."
        )
    return [headline, details]


def _rent_change(result: Plan) -> str:
    """Say how the monthly rent changes, and by when if some returns must wait for a lease's end."""
    money = result.fleet.money
    change = (
        f"The monthly lease goes from {money(result.monthly_cost_now)} to "
        f"{money(result.monthly_cost)}"
    )
    if result.later_returns:
        last_end = result.later_returns[-1]
        return (
            f"{change} by {_month_after(last_end)}, once the last lease has ended on {last_end}. "
            f"{_until_leases_end(result)}"
        )
    saving = result.monthly_cost_now - result.monthly_cost
    if not saving:
        return f"The monthly lease stays at {money(result.monthly_cost)}."
    direction = "a saving" if saving > 0 else "a rise"
    amounts = f"{money(abs(saving))} a month and {money(12 * abs(saving))} a year"
    return f"{change}: {direction} of {amounts}."


def _until_leases_end(result: Plan) -> str:
    """Say what the plan saves or adds before the first of the leases that it waits for ends."""
    money, saving = result.fleet.money, result.saving_now
    if saving > 0:
        return f"{money(saving)} a month, {money(12 * saving)} a year, can be saved now."
    first_month = _month_after(result.later_returns[0])
    if saving < 0:
        return f"Until returns begin in {first_month}, it is a rise of {money(-saving)} a month."
    return f"There is no saving until {first_month}."


def _month_after(lease_end: date) -> str:
    """Return the name of the month after a lease ends, which is the first without its rent."""
    # A lease may be given as ending on 9999-12-31, and no date follows that.
    return month_name(min(month_of(lease_end) + 1, month_of(date.max)))


def plan_proof(result: Plan) -> str:
    """Say how close to the cheapest the solver proved the plan to be.

    `gap` is the largest share of the cost that another plan might still save. It is rounded up, so
    that the claim stays true. Only the choice of cars is proven, never the need that they meet.
    """
    plan = "plan with as few new cars" if action_counts(result)["lease"] else "plan"
    if not result.gap:
        return f"No cheaper {plan} meets this need."
    gap_rounded_up = math.ceil(result.gap * 1e4 - _FLOAT_ERROR) / 1e4
    return f"No {plan} meets this need for over {gap_rounded_up:.2%} less."
