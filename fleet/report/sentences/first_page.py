"""The short lines of the review's first page, which the terminal, Excel and the browser share."""

from typing import NamedTuple

from fleet.model import Fleet
from fleet.phrases import count, listing
from fleet.report.sentences import leases, scenario, simulation
from fleet.report.sentences.question import first_question
from fleet.sizing.leases.leases import Leases
from fleet.sizing.review.review import Review

_BRIEFLY_SPARE = 3  # months; cars that go back so soon are not worth subleasing
_MOST_POOLS = 4  # with a row of their own


class Line(NamedTuple):
    """A sentence or two, under a label that the eye can find."""

    label: str
    text: str


class PoolRow(NamedTuple):
    """One row of the table of pools."""

    name: str
    cars_now: int
    cars_needed: int

    @property
    def change(self) -> int:
        return self.cars_needed - self.cars_now


def decision(result: Review) -> str:
    """Return the count and what to do in the next 12 months, as one sentence."""
    sized, calendar = result.simulation, result.leases
    if first_question(sized):
        opening = f"Until then, count on {count(sized.cars_needed + sized.standby, 'car')}"
    elif calendar:
        opening = simulation.needed_and_now(sized)
    else:
        return f"{simulation.need_sentence(sized)} {simulation.spare(sized)}"
    if not calendar:
        return f"{opening}."
    if actions := leases.actions(calendar):
        return f"{opening}: {actions}."
    return f"{opening}: no lease needs a decision in these 12 months."


def what_to_do(result: Review) -> list[Line]:
    """Say by when to act, what it costs and what it saves."""
    lines = []
    if calendar := result.leases:
        lines += [
            Line("By when", leases.first_deadline(calendar)),
            Line("Cost", leases.year_money(calendar)),
            Line("In all", _whole_cost(result)),
            Line("Saving", _saving(calendar)),
            Line("Terms", leases.short_terms(calendar)),
            Line("Spare cars", _locked_cars(calendar)),
        ]
    else:
        lines.append(Line("Missed loads", " ".join(simulation.missed_loads(result.simulation))))
    return [line for line in lines if line.text]


def why(result: Review) -> list[Line]:
    """Say how the count comes about, and what it does not cover."""
    if first_question(result.simulation):
        return []
    lines = [
        Line("The sum", _car_sum(result)),
        Line("At first", simulation.first_months(result.simulation)),
        Line("Margin", simulation.margin(result.simulation)),
        Line("Service", simulation.worst_month(result.simulation, result.worst_month)),
    ]
    return [line for line in lines if line.text]


def pool_rows(result: Review) -> list[PoolRow]:
    """Return the pools that change most, and the rest as one row. A lone pool gets no table."""
    sized = result.simulation
    if len(sized.pools) < 2 or first_question(sized):
        return []
    rows = [PoolRow(pool.pool, pool.cars_now, pool.cars_needed) for pool in sized.pools]
    rows.sort(key=lambda row: -abs(row.change))
    if len(rows) > _MOST_POOLS + 1:
        rows, others = rows[:_MOST_POOLS], rows[_MOST_POOLS:]
        now = sum(row.cars_now for row in others)
        needed = sum(row.cars_needed for row in others)
        rows.append(PoolRow(count(len(others), "other pool"), now, needed))
    in_no_pool = sized.cars_now - sum(row.cars_now for row in rows)
    if in_no_pool or sized.standby:
        rows.append(PoolRow("In no pool, or standing by", in_no_pool, sized.standby))
    return rows


def about_pools(result: Review) -> str:
    """Say why one pool's spare cars do not go to another that lacks some, where that is so."""
    calendar = result.leases
    if not calendar or not simulation.spare_and_short(result.simulation):
        return ""
    if not calendar.year_one_cars.leased:
        return ""
    return "One pool's spare cars cannot all serve another: not every car may carry every product."


def rests_on(result: Review) -> list[str]:
    """List the assumptions, with the shop's among them."""
    lines = scenario.assumptions(result)
    if not result.scenario.reserve:
        lines.append("No car is allowed for the shop.")
    return lines


def doubts(result: Review, with_advice: bool) -> list[str]:
    """List the doubts, but for one that the answer leads with."""
    question = first_question(result.simulation)
    return scenario.doubts(result, with_advice, leave_out=question.doubt if question else None)


def _whole_cost(result: Review) -> str:
    """Add the first year's missed loads and freight to its leases. Blank if it has neither."""
    year, money = result.years[0], result.fleet.money
    parts = []
    if year.missed_loads is not None:
        loads = count(round(year.missed_loads), "load")
        parts.append(f"{money(year.missed_cost)} for about {loads} with no car in time")
    if year.freight_saved:
        parts.append(f"{money(year.freight_saved)} less in freight")
    if not parts:
        return ""
    return f"With {listing(parts)}, they cost {money(year.total)}."


def _saving(calendar: Leases) -> str:
    """Set the first year, and the months shown, against renewing every car."""
    fleet = calendar.fleet
    in_year = calendar.year_one_cost_if_renewed - calendar.year_one_cost
    in_all = calendar.cost_if_renewed - calendar.total_cost
    short = calendar.year_one_short_if_renewed - sum(month.short for month in calendar.year_one)
    if abs(in_year) < 1 and abs(in_all) < 1 and short <= 0:
        return ""
    renewing = f"Renewing every car would cost {fleet.money(calendar.year_one_cost_if_renewed)}"
    if short > 0:
        renewing += f", and lack {count(short, 'car-month')} more"
    subject = "Before missed loads, this" if calendar.scenario.shortage_cost else "This"
    saving = f"{renewing}. {subject} {_saves(fleet, in_year)} in those months"
    if len(calendar.months) <= 12:
        return f"{saving}."
    later = _saves(fleet, in_all)
    if in_year >= 1 and in_all >= 1:
        later = fleet.money(in_all)
    saving += f", and {later} to {leases.named(calendar.months[-1].month)}"
    if in_all <= -1 and any(choice.for_doubt for choice in calendar.decisions):
        saving += " if the doubt is never settled"
    return f"{saving}."


def _saves(fleet: Fleet, amount: float) -> str:
    if amount >= 1:
        return f"saves {fleet.money(amount)}"
    if amount <= -1:
        return f"costs {fleet.money(-amount)} more"
    return "costs the same"


def _locked_cars(calendar: Leases) -> str:
    locked, rent = calendar.locked, calendar.fleet.mean_monthly_cost
    if not locked or not rent or locked.car_months <= _BRIEFLY_SPARE * locked.cars:
        return ""
    until = leases.named(locked.until)
    money = calendar.fleet.money(locked.car_months * rent)
    if locked.cars == 1:
        return f"1 is on lease until {until}, for about {money} in rent. Sublease or store it."
    return (
        f"{locked.cars:,} are on lease, the last until {until}, for about {money} in rent. "
        "Sublease or store them."
    )


def _car_sum(result: Review) -> str:
    parts = result.car_sum
    if not parts:
        return ""
    peaks = "for the busy months and bunched orders" if parts.seasonal else "for bunched orders"
    added = {
        peaks: parts.for_bunching,
        "for the shop": parts.for_shop,
        "for a busier year": parts.for_margin,
        "for a doubt": parts.for_doubt,
    }
    total = parts.cars_out + sum(added.values())
    product = (
        f"{parts.loads_a_day:,.2f} loads a day \N{MULTIPLICATION SIGN} {parts.cycle_days:.1f} "
        f"days is {count(parts.cars_out, 'car')} out on an average day."
    )
    if total == parts.cars_out:
        return product
    terms = listing(f"{cars:,} {reason}" for reason, cars in added.items() if cars)
    return f"{product} Add {terms}: {total:,}."
