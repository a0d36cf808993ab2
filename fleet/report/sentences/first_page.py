"""Words the one-page answer of `review`, for the terminal, Excel and the browser alike.

- The count is the number of railcars needed. It comes from the review's simulation (`sized`).
- The calendar is the lease decisions, month by month. A review has one only where rents are known.
- A pool is a group of lanes (routes from a plant to a customer) that share railcars.
- A doubt is something that the data cannot tell. Where one leaves the count wide open, the page
  leads with a question to the user (`first_question`), and leaves out the reasons for the count.
- A car-month is one car for one month.

The modules `leases`, `scenario` and `simulation` beside this one word the other commands' answers.
"""

from typing import NamedTuple

from fleet.model import Fleet
from fleet.phrases import count, listing
from fleet.report.sentences import leases, scenario, simulation
from fleet.report.sentences.common import month_label
from fleet.report.sentences.question import first_question
from fleet.sizing.leases.leases import Leases
from fleet.sizing.review.review import Review

_BRIEFLY_SPARE = 3  # months; cars that go back so soon are not worth subleasing
_MOST_POOLS = 4  # with a row of their own
_LEAST_AMOUNT = 1  # of money; a smaller difference counts as none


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
    """Return the headline: the count, and what to do with the leases in the next 12 months.

    With no calendar it says how many cars are spare or lacking instead. Below a question, the
    count holds only until the question is answered.
    """
    sized, calendar = result.simulation, result.leases
    if first_question(sized):
        opening = f"Until then, count on {count(simulation.cars_to_keep(sized), 'car')}"
        if not calendar:
            return f"{opening}."
    elif calendar:
        opening = simulation.needed_and_now(sized)
    else:
        return f"{simulation.need_sentence(sized)} {simulation.spare_or_short(sized)}"
    if actions := leases.action_list(calendar):
        return f"{opening}: {actions}."
    return f"{opening}: no lease needs a decision in these 12 months."


def what_to_do(result: Review) -> list[Line]:
    """Return the lines that say by when to act, what that costs and what it saves."""
    lines = []
    if calendar := result.leases:
        lines += [
            Line("By when", leases.first_deadline(calendar)),
            Line("Cost", leases.first_year_cost(calendar)),
            Line("In all", _whole_cost(result)),
            Line("Saving", _saving(calendar)),
            Line("Terms", leases.short_terms(calendar)),
            Line("Spare cars", _locked_cars(calendar)),
        ]
    else:
        lines.append(Line("Missed loads", simulation.missed_loads(result.simulation)))
    return [line for line in lines if line.text]


def reasons(result: Review) -> list[Line]:
    """Return the lines that say how the count comes about, and what it does not cover."""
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
    """Return the pools that change most, the rest as one row, and any cars outside the pools.

    There are no rows for a lone pool, or where the page leads with a question.
    """
    sized = result.simulation
    if len(sized.pools) < 2 or first_question(sized):
        return []
    rows = [PoolRow(pool.pool, pool.cars_now, pool.cars_needed) for pool in sized.pools]
    rows.sort(key=lambda row: -abs(row.change))
    if len(rows) > _MOST_POOLS + 1:  # a single other pool may as well keep its own row
        rows, others = rows[:_MOST_POOLS], rows[_MOST_POOLS:]
        now = sum(row.cars_now for row in others)
        needed = sum(row.cars_needed for row in others)
        rows.append(PoolRow(count(len(others), "other pool"), now, needed))
    in_no_pool = sized.cars_now - sum(row.cars_now for row in rows)
    if in_no_pool or sized.standby:  # standby cars are held until a doubt is settled
        rows.append(PoolRow("In no pool, or standing by", in_no_pool, sized.standby))
    return rows


def about_pools(result: Review) -> str:
    """Say why cars are leased for one pool while another has some to spare, or return ""."""
    calendar = result.leases
    if not calendar or not simulation.spare_and_short(result.simulation):
        return ""
    if not calendar.year_one_cars.leased:
        return ""
    return "One pool's spare cars cannot all serve another: not every car may carry every product."


def rests_on(result: Review) -> list[str]:
    """Return the count's assumptions, and say so if it allows no cars for the repair shop."""
    lines = scenario.assumptions(result)
    if not result.scenario.reserve:
        lines.append("No car is allowed for the shop.")
    return lines


def doubts(result: Review, with_advice: bool) -> list[str]:
    """Return a statement of each doubt, except one that the page leads with as a question.

    With `with_advice`, each names the option or the input that would settle it.
    """
    question = first_question(result.simulation)
    return scenario.doubts(result, with_advice, leave_out=question.doubt if question else None)


def _whole_cost(result: Review) -> str:
    """Give the first year's cost with missed loads and freight, or return "" if it has neither.

    The sentence follows one on what the next 12 months cost, which is what its "they" means.
    """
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
    """Say what the calendar saves against renewing every car, or return "" if the two are alike.

    The saving is given for the first year and, if the calendar shows more, for all its months.
    """
    fleet = calendar.fleet
    saved_in_year = calendar.year_one_cost_if_renewed - calendar.year_one_cost
    saved_in_all = calendar.cost_if_renewed - calendar.total_cost
    shortfall = sum(month.short for month in calendar.year_one)  # in car-months
    shortfall_avoided = calendar.year_one_short_if_renewed - shortfall
    same_cost = abs(saved_in_year) < _LEAST_AMOUNT and abs(saved_in_all) < _LEAST_AMOUNT
    if same_cost and shortfall_avoided <= 0:
        return ""
    renewing = f"Renewing every car would cost {fleet.money(calendar.year_one_cost_if_renewed)}"
    if shortfall_avoided > 0:
        renewing += f", and lack {count(shortfall_avoided, 'car-month')} more"
    # The user may have put a price on each load that gets no car. These amounts leave that out.
    subject = "Before missed loads, this" if calendar.scenario.shortage_cost else "This"
    saving = f"{renewing}. {subject} {_saves_or_costs(fleet, saved_in_year)} in those months"
    if len(calendar.months) <= 12:
        return f"{saving}."
    return f"{saving}, and {_saving_to_the_end(calendar, saved_in_year, saved_in_all)}."


def _saving_to_the_end(calendar: Leases, saved_in_year: float, saved_in_all: float) -> str:
    """Return the clause on all the calendar's months, as in "costs 900 more to Dec 2029"."""
    amount = _saves_or_costs(calendar.fleet, saved_in_all)
    if saved_in_year >= _LEAST_AMOUNT and saved_in_all >= _LEAST_AMOUNT:
        amount = calendar.fleet.money(saved_in_all)  # the first year's clause has said "saves"
    clause = f"{amount} to {month_label(calendar.months[-1].month)}"
    # Short terms that are signed for a doubt cost more only for as long as it stays open.
    has_short_terms = any(decision.for_doubt for decision in calendar.decisions)
    if saved_in_all <= -_LEAST_AMOUNT and has_short_terms:
        clause += " if the doubt is never settled"
    return clause


def _saves_or_costs(fleet: Fleet, amount: float) -> str:
    if amount >= _LEAST_AMOUNT:
        return f"saves {fleet.money(amount)}"
    if amount <= -_LEAST_AMOUNT:
        return f"costs {fleet.money(-amount)} more"
    return "costs the same"


def _locked_cars(calendar: Leases) -> str:
    """Say what the spare cars cost that are locked into a lease and cannot go back yet.

    Return "" if there are none, if no rent is known, or if on average they go back soon.
    """
    locked, rent = calendar.locked, calendar.fleet.mean_monthly_cost
    if not locked or not rent or locked.car_months <= _BRIEFLY_SPARE * locked.cars:
        return ""
    until = month_label(locked.until)
    money = calendar.fleet.money(locked.car_months * rent)
    if locked.cars == 1:
        return f"1 is on lease until {until}, for about {money} in rent. Sublease or store it."
    return (
        f"{locked.cars:,} are on lease, the last until {until}, for about {money} in rent. "
        "Sublease or store them."
    )


def _car_sum(result: Review) -> str:
    """Add the count up from its parts, or return "" if the review has no such sum.

    Loads a day times the days of a round trip is the cars out on an average day. To those are added
    cars for peaks, for the repair shop, for a busier year and for a doubt.
    """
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
