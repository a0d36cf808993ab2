"""The answer of `leases` in words, for the terminal, the Excel reports and the web page.

The result is a calendar of decisions, each to return, renew or newly lease a group of railcars. To
hold a car over is to keep it past its lease's end without a new term. A doubt is something that the
data cannot tell. A pool is a group of lanes (routes from a plant to a customer) that share
railcars. A car-month is one car for one month.

Months are text such as "2025-04", which sorts by date. `parse_iso_month` turns one into a running
number of months, and `iso_month` turns that back.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from fleet.months import iso_month, parse_iso_month
from fleet.phrases import count, listing
from fleet.report.sentences.common import month_label
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.leases.first_year import CarCounts
from fleet.sizing.leases.leases import Leases
from fleet.sizing.leases.recheck import LeaseMonth

_LEAST_SAVING = 0.5  # of money; anything less would be printed as 0
_MOST_RUNS = 2  # runs of months with too few cars that an alert names


def verb(decision: Decision) -> str:
    """Return what a decision does: "return", "renew", "hold over" or "lease"."""
    return "hold over" if decision.holdover else decision.action


def next_year(result: Leases) -> list[Decision]:
    """Return the decisions that take effect in the first 12 months, by deadline."""
    end = _thirteenth_month(result)
    return [decision for decision in result.decisions if decision.month < end]


def moves_next_year(result: Leases) -> int:
    """Return how many times a car moves to another pool in the first 12 months."""
    end = _thirteenth_month(result)
    return sum(action.action == "move" and action.month < end for action in result.actions)


def _thirteenth_month(result: Leases) -> str:
    return iso_month(parse_iso_month(result.start) + 12)


def action_list(result: Leases) -> str:
    """Count the next 12 months' cars by action, as in "return 4 and renew 36", or return ""."""
    cars = result.year_one_cars
    counts = {"return": cars.returned, "renew": cars.renewed, "hold over": cars.held_over}
    parts = [f"{action} {number:,}" for action, number in counts.items() if number]
    if cars.leased:
        parts.append(_new_cars(cars))
    return listing(parts)


def _headline(result: Leases) -> str:
    """Say how many cars to return, renew and lease in the next 12 months, zeros included."""
    cars, when = result.year_one_cars, f"In the 12 months from {month_label(result.start)}"
    if cars == CarCounts():
        return f"{when}, there is no car to return, renew or lease."
    parts = [f"return {count(cars.returned, 'car')}", f"renew {cars.renewed:,}"]
    if cars.held_over:
        parts.append(f"hold over {cars.held_over:,}")
    parts.append(_new_cars(cars) if cars.leased else "lease none")
    return f"{when}, {listing(parts)}."


def _new_cars(cars: CarCounts) -> str:
    """Return a clause such as "lease 5 new", noting any that go back within the 12 months."""
    if not cars.leased_briefly:
        return f"lease {cars.leased:,} new"
    if cars.leased_briefly == cars.leased:
        return f"lease {cars.leased:,} new for a few months"
    return f"lease {cars.leased:,} new ({cars.leased_briefly:,} of them for a few months)"


def first_deadline(result: Leases) -> str:
    """Name the new cars to order at once and the first deadline, or return "" for neither."""
    sentences = []
    at_once = [decision for decision in result.decisions if decision.is_to_order_now(result.today)]
    if at_once:
        cars = count(sum(decision.cars for decision in at_once), "new car")
        first = month_label(min(decision.month for decision in at_once))
        sentences.append(f"Order {cars} now, for {first}.")
    # `new` marks a decision on cars that the calendar itself leases. Their later return or renewal
    # is not yet the user's to act on.
    dated = [
        decision
        for decision in result.decisions
        if decision not in at_once and (decision.action == "lease" or not decision.new)
    ]
    if dated:
        day = dated[0].decide_by  # decisions are sorted by deadline
        what = _what_is_due([decision for decision in dated if decision.decide_by == day])
        if day < result.today:
            sentences.append(f"The first deadline, {day}, has passed: {what} now.")
        else:
            sentences.append(f"The first deadline is {day}, to {what}.")
    return " ".join(sentences)


def _what_is_due(due: Sequence[Decision]) -> str:
    """Describe the decisions that share a deadline, as in "return 3 cars of LAKE R-130"."""
    cars = sum(decision.cars for decision in due)
    if all(decision.action == "lease" for decision in due):
        return f"order {count(cars, 'new car')} for {month_label(due[0].month)}"
    if any(decision.action == "lease" for decision in due):
        return f"order or give notice on {count(cars, 'car')}"
    verbs = listing(dict.fromkeys(map(verb, due)), last="or")
    what = f"{verbs} {count(cars, 'car')}"
    names = {lease_name(decision) for decision in due}
    if all(names):  # a partial list of leases would mislead
        what += f" of {listing(sorted(names), most=2)}"
    return what


def rent_change(decision: Decision) -> float:
    """Return the monthly rent that a decision signs for. A return's is negative, since it ends."""
    if decision.action == "return":
        return -decision.monthly_cost
    return decision.monthly_cost


def lease_name(decision: Decision) -> str:
    """Return the lessor and the lease, as in "LAKE R-130", as far as they are known."""
    return " ".join(filter(None, (decision.lessor, decision.lease)))


def first_year_cost(result: Leases) -> str:
    """Set the next 12 months' cost beside today's rent, and add what their leases commit to."""
    money = result.fleet.money
    today = f"against {money(result.yearly_rent_now)} a year in rent today"
    if round(result.year_one_cost) == round(result.yearly_rent_now):
        today = "the same as today's rent"
    start = month_label(result.start)
    cost = f"The 12 months from {start} cost {money(result.year_one_cost)}, {today}."
    if not result.rent_signed:
        return cost
    return f"{cost} The signings commit {money(result.rent_signed)} in rent."


def _saving(result: Leases) -> str:
    """Set the cost of all the months shown against that of renewing every car."""
    money, saved = result.fleet.money, result.cost_if_renewed - result.total_cost
    change = "the same as"
    if round(saved):
        change = f"{money(abs(saved))} {'less' if saved > 0 else 'more'} than"
    short = ""
    # Renewing every car may also leave more car-months unmet than the calendar does.
    if result.short_if_renewed > sum(month.short for month in result.months):
        short = f", which would be short by {count(result.short_if_renewed, 'car-month')}"
    last_month = month_label(result.months[-1].month)
    return (
        f"To {last_month} the cost is {money(result.total_cost)}: {change} "
        f"renewing every car as it is{short}."
    )


def short_terms(result: Leases) -> str:
    """Say how many cars a doubt keeps on short terms and what would settle it, or return "".

    Cars that may prove spare are signed for a short term only. The number given is the most that
    are on such terms in any one month.
    """
    cars_by_month: Counter[int] = Counter()
    for decision in next_year(result):
        if decision.for_doubt and decision.term:
            first = parse_iso_month(decision.month)
            for month in range(first, first + decision.term):
                cars_by_month[month] += decision.cars
    if not cars_by_month:
        return ""
    facts = listing(dict.fromkeys(doubt.fact for doubt in result.grounds.doubts), most=2)
    until = f", until you know {facts}" if facts else ""
    return f"Short terms keep {count(max(cars_by_month.values()), 'car')} free to go back{until}."


def leases_answer(result: Leases) -> list[str]:
    """Return the sentences of the answer: what to do, by when, what it costs and what it saves."""
    sentences = [
        _headline(result),
        first_deadline(result),
        first_year_cost(result),
        _saving(result),
        short_terms(result),
    ]
    return [sentence for sentence in sentences if sentence]


def leases_proof(result: Leases) -> str:
    """Say how close to the cheapest the solver proved the calendar to be."""
    if result.possible_saving < _LEAST_SAVING:
        return "No cheaper calendar meets this need."
    return (
        f"No calendar for this need saves more than {result.fleet.money(result.possible_saving)} "
        f"over {result.horizon} months."
    )


def leases_alerts(result: Leases) -> list[str]:
    """Return the warnings on months with too few cars, and on new cars that nobody has offered."""
    alerts = []
    if shortfall := _shortfall(result):
        alerts.append(shortfall)
    leases_new_cars = any(decision.action == "lease" for decision in result.decisions)
    if leases_new_cars and not result.fleet.offers:
        alerts.append("No lessor has offered the new cars. They are priced like yours: get quotes.")
    return alerts


def _shortfall(result: Leases) -> str:
    """Say when and in which pools the fleet has too few cars, or return "" if it never has."""
    runs = groupby(result.months, key=lambda month: month.short > 0)
    short_runs = [list(months) for is_short, months in runs if is_short]
    if not short_runs:
        return ""
    when = [_describe_run(months) for months in short_runs[:_MOST_RUNS]]
    if len(short_runs) > _MOST_RUNS:
        when.append("more later")
    shortfall_by_pool: Counter[str] = Counter()
    for month in result.months:
        shortfall_by_pool.update({pool.pool: pool.short for pool in month.pools if pool.short})
    places = listing((pool for pool, _ in shortfall_by_pool.most_common()), most=3)
    return f"Too few cars can be had in time: the fleet is short by {listing(when)}, at {places}."


def _describe_run(months: list[LeaseMonth]) -> str:
    """Describe a run of short months, as in "up to 3 cars from Apr 2025 to Jun 2025"."""
    cars, first = count(max(month.short for month in months), "car"), month_label(months[0].month)
    if len(months) == 1:
        return f"{cars} in {first}"
    if len({month.short for month in months}) > 1:
        cars = f"up to {cars}"
    return f"{cars} from {first} to {month_label(months[-1].month)}"
