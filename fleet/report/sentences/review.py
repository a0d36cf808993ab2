"""The review's tables and notes in words, for the terminal, the workbook and the web page.

The count is the number of railcars needed. The bridge is the steps from the cars now to the count,
one for each cause. A gain is the cars that one change, such as shorter dwell at a customer, would
free on top of that. Dwell is the days that a car stands at a plant or a customer. The calendar is
the lease decisions, which a review has only where rents are known.

A doubt is something that the data cannot tell. One that leaves the count wide open is put to the
user as a question, at the top of the answer. `first_page.py` has the answer's main sentences.
"""

from typing import NamedTuple

from fleet.phrases import count, day_count, listing, percent
from fleet.report.sentences import leases, scenario
from fleet.report.sentences.common import yearly_rent_clause
from fleet.report.sentences.question import first_question
from fleet.report.sentences.simulation import cars_to_keep
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.review.bridge import Span
from fleet.sizing.review.gains import Gain
from fleet.sizing.review.review import Review
from fleet.sizing.supply.rules import cost_fault


class Bar(NamedTuple):
    """One step of the bridge, drawn as a bar of a waterfall chart: a total, or a change."""

    label: str
    cars: int  # the count in a total, and otherwise the change
    after: int  # the running count, with this row
    is_total: bool = False


class Figure(NamedTuple):
    """One of the key figures by which a what-if is compared with the base case."""

    label: str
    value: float | None  # None without a calendar
    is_money: bool = False


def key_figures(result: Review) -> list[Figure]:
    """Return the cars needed, the cars to return and to lease, and the first year's cost."""
    returned = leased = cost = None
    cost_label = "Cost, next 12 months"
    if calendar := result.leases:
        returned, leased = calendar.year_one_cars.returned, calendar.year_one_cars.leased
        cost = result.years[0].total
        if result.years[0].freight_saved:
            cost_label = "12 months, net of freight"
    return [
        Figure("Cars needed", cars_to_keep(result.simulation)),
        Figure("To return", returned),
        Figure("To lease new", leased),
        Figure(cost_label, cost, is_money=True),
    ]


def bridge(result: Review) -> list[Bar]:
    """Return the steps from the cars now to the cars needed.

    There are none where the answer leads with a question, since the count is then wide open.
    """
    if first_question(result.simulation):
        return []
    cars = result.cars_now
    bars = [Bar("Cars now", cars, cars, is_total=True)]
    changes = [(_cause_label(result, span), span.cars) for span in result.bridge]
    if standby := result.simulation.standby:
        changes.append(("Standing by for a doubt", standby))
    for label, change in changes:
        cars += change
        bars.append(Bar(label, change, cars))
    return [*bars, Bar("Cars needed", cars, cars, is_total=True)]


def axis_floor(bars: list[Bar]) -> int:
    """Return the count at which the bridge's chart starts, so that a small step can be seen.

    The axis starts below the lowest count by the counts' spread, or by a tenth of the highest if
    that is more, rounded down to ten. For counts from 150 to 156 it starts at 130.
    """
    lowest, highest = min(bar.after for bar in bars), max(bar.after for bar in bars)
    room_below = max(highest - lowest, highest // 10)
    return max(0, lowest - room_below) // 10 * 10


def _cause_label(result: Review, span: Span) -> str:
    """Name the cause of one of the bridge's changes, as in "10% more orders" or "Closed lanes"."""
    asked = result.scenario
    return {
        "last-year": f"{'Lacking' if span.cars > 0 else 'Spare'} at last year's volume",
        "forecast": "The forecast",
        "growth": f"{percent(abs(asked.growth))} {'more' if asked.growth > 0 else 'fewer'} orders",
        "closed": "Closed lanes",
        "changes": f"{'Changed' if asked.customer_days else 'Shorter'} dwell or fuller cars",
        "reserve": "Reserve for the shop",
        "margin": "Kept for a busier year",
        "doubt": "Held for a doubt",
    }[span.step]


def gain_label(result: Review, gain: Gain) -> str:
    """Name the change behind a gain, as in "The plants load in 6 days"."""
    days = day_count(result.choices["target_dwell"].value)
    # The worst customers may each have a gain of their own, before one for all the rest.
    some_are_named = any(other.place for other in result.gains)
    return {
        "customer": f"{gain.place} unloads in {days}",
        "customers": f"{'The other' if some_are_named else 'All'} customers unload in {days}",
        "loading": f"The plants load in {days}",
        "full-loads": "Every car is loaded full",
    }[gain.step]


def gains_total(result: Review) -> tuple[int, float | None]:
    """Return the cars that all the gains would free, and their yearly rent if it is known."""
    cars = sum(gain.cars for gain in result.gains)
    return cars, result.fleet.yearly_cost(cars)


def gains_in_brief(result: Review) -> str:
    """Sum up the table of gains in a sentence, for a screen that has no room for it."""
    cars, _ = gains_total(result)
    largest = max(result.gains, key=lambda gain: gain.cars)
    change = gain_label(result, largest)
    if not largest.place:  # a customer's name keeps its capital
        change = change[0].lower() + change[1:]
    could_go = f"{count(cars, 'more car')} could go{yearly_rent_clause(cars, result.fleet)}"
    if len(result.gains) == 1:
        return f"{could_go}, if {change}."
    return f"{could_go}: {largest.cars:,} of them if {change}. The report has the rest."


def gain_notes(result: Review) -> list[str]:
    """Return the sentences below the table of gains, of which there may be none.

    One says that no change would free a car, unless a doubt hides whether that is so. The other
    gives the freight that full loads would save.
    """
    lines = []
    if not result.gains and not result.simulation.in_doubt:
        lines.append("Neither shorter dwell nor fuller loads would free a car.")
    if (saved := result.freight_saved or 0) > 0:
        money = result.fleet.money(saved, result.freight_currency)
        lines.append(f"Full loads would also save about {money} a year in freight.")
    return lines


def action_label(result: Review, decision: Decision) -> str:
    """Return a decision as an order, as in "Renew 8 cars of LAKE R-130 for 36 months"."""
    if decision.action == "lease":
        noun = f"new {decision.type} car" if decision.type else "new car"
        cars = count(decision.cars, noun)
        if decision.lessor:
            cars += f" from {decision.lessor}"
    else:
        cars = count(decision.cars, "car")
        if lease := leases.lease_name(decision):
            cars += f" of {lease}"
    term = f" for {count(decision.term, 'month')}" if decision.term else ""
    return f"{leases.verb(decision).capitalize()} {cars}{term}{_retiring_clause(result, decision)}"


def _retiring_clause(result: Review, decision: Decision) -> str:
    """Return ", which retire by Dec 2025" for a return of cars that must retire, or else "".

    This explains why the cars of a lease may go back though cars like them are needed. It is said
    only if the lease has at least as many cars with a retirement date as are returned.
    """
    if decision.action != "return" or not decision.lease:
        return ""
    retirements = [
        car.retire_by
        for car in result.fleet.cars
        if car.retire_by and car.lessor == decision.lessor and car.lease == decision.lease
    ]
    if len(retirements) < decision.cars:
        return ""
    return f", which retire by {max(retirements):%b %Y}"


def alerts(result: Review) -> list[str]:
    """Return the warnings that stand beside the answer: on the calendar, and on the count."""
    of_leases = leases.leases_alerts(result.leases) if result.leases else []
    return of_leases + scenario.scenario_alerts(result)


def missing_input(result: Review) -> list[str]:
    """Return the sentences that name the input which would give a fuller or truer answer.

    Events, Lease Offers and Forecast are optional tables of the input.
    """
    fleet, wanted = result.fleet, []
    if not fleet.has_legs:  # no trip is split into its dwells and transits
        wanted.append("Events for the customers' dwell")
    if result.leases and not fleet.offers:
        wanted.append("Lease Offers for real terms")
    if not fleet.forecast:
        wanted.append("a Forecast if next year will differ")
    lines = []
    if fault := cost_fault(fleet):  # a sentence on which rents are missing, and how to add them
        lines.append(f"{fault}, to get the lease decisions and their cost.")
    if wanted:
        lines.append(f"Add {listing(wanted)}.")
    returns = result.leases and result.leases.year_one_cars.returned
    priced = any(car.return_cost is not None for car in fleet.cars)
    if returns and not priced and result.choices["return_cost"].origin == "default":
        lines.append("Returns are taken to be free: give a Return Cost.")
    return lines
