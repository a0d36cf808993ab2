"""The answer of `plan`, in words."""

import math
from collections import Counter
from datetime import date

from fleet.months import month_name, month_of
from fleet.phrases import count
from fleet.sizing.planning.plan import Plan


def action_counts(result: Plan) -> dict[str, int]:
    counts = Counter(car.action for car in result.cars)
    return {action: counts[action] for action in ("keep", "move", "return", "lease")}


def plan_answer(result: Plan) -> list[str]:
    counts = action_counts(result)
    leases = f"{counts['lease']:,} new" if counts["lease"] else "none"
    lines = [
        f"Keep {count(counts['keep'], 'car')}, move {counts['move']:,}, return "
        f"{counts['return']:,} and lease {leases}.",
        _money(result),
    ]
    if renewed := sum(car.renew for car in result.cars):
        lines[-1] += f" Renew {count(renewed, 'car')} whose lease ends by {result.by}."
    if result.standby:
        lines[-1] += (
            f" Of those kept, {result.standby:,} stand by until the doubt below is settled."
        )
    return lines


def _money(result: Plan) -> str:
    money, saving = result.fleet.money, result.monthly_cost_now - result.monthly_cost
    goes = (
        f"The monthly lease goes from {money(result.monthly_cost_now)} to "
        f"{money(result.monthly_cost)}"
    )
    ends = result.later_returns
    if not ends:
        change = f"{money(abs(saving))} a month and {money(12 * abs(saving))} a year"
        kind = "a saving of" if saving > 0 else "a rise of"
        stays = f"The monthly lease stays at {money(result.monthly_cost)}."
        return f"{goes}: {kind} {change}." if saving else stays
    goes += f" by {_after(ends[-1])}, once the last lease has ended on {ends[-1]}."
    if result.saving_now > 0:
        now = result.saving_now
        return f"{goes} {money(now)} a month, {money(12 * now)} a year, can be saved now."
    if result.saving_now < 0:
        rise = money(-result.saving_now)
        return f"{goes} Until returns begin in {_after(ends[0])}, it is a rise of {rise} a month."
    return f"{goes} There is no saving until {_after(ends[0])}."


def _after(lease_end: date) -> str:
    return month_name(min(month_of(lease_end) + 1, month_of(date.max)))


def plan_proof(result: Plan) -> str:
    """Only the choice is proven, never the need."""
    plan = "plan with as few new cars" if action_counts(result)["lease"] else "plan"
    if not result.gap:
        return f"No cheaper {plan} meets this need."
    most = math.ceil(result.gap * 1e4 - 1e-6) / 1e4
    return f"No {plan} meets this need for over {most:.2%} less."
