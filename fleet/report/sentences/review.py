"""The review, in words. The terminal, the workbook and the page all show these."""

from typing import NamedTuple

from fleet.phrases import count, listing, percent
from fleet.report.sentences import leases, scenario
from fleet.report.sentences.common import worth
from fleet.report.sentences.question import first_question
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.review.bridge import Span
from fleet.sizing.review.gains import Gain
from fleet.sizing.review.review import Review
from fleet.sizing.supply.rules import cost_fault


class Bar(NamedTuple):
    """One of the bridge's rows: a count, or what one cause adds to it."""

    label: str
    cars: int
    after: int
    is_total: bool = False


class Figure(NamedTuple):
    """One of those that a what-if is judged by."""

    label: str
    value: float | None  # None without a calendar
    is_money: bool = False


def key_figures(result: Review) -> list[Figure]:
    sized, calendar = result.simulation, result.leases
    returned = leased = cost = None
    if calendar:
        returned, leased = calendar.year_one_cars.returned, calendar.year_one_cars.leased
        cost = result.years[0].total
    is_net = bool(calendar and result.years[0].freight_saved)
    return [
        Figure("Cars needed", sized.cars_needed + sized.standby),
        Figure("To return", returned),
        Figure("To lease new", leased),
        Figure(
            "12 months, net of freight" if is_net else "Cost, next 12 months", cost, is_money=True
        ),
    ]


def bridge(result: Review) -> list[Bar]:
    """Return the steps from the cars now to the cars needed. A leading question replaces them."""
    if first_question(result.simulation):
        return []
    cars = result.cars_now
    bars = [Bar("Cars now", cars, cars, is_total=True)]
    changes = [(_cause(result, span), span.cars) for span in result.bridge]
    if standby := result.simulation.standby:
        changes.append(("Standing by for a doubt", standby))
    for label, change in changes:
        cars += change
        bars.append(Bar(label, change, cars))
    return [*bars, Bar("Cars needed", cars, cars, is_total=True)]


def axis_floor(bars: list[Bar]) -> int:
    """Where a chart of the bridge starts, so that a step of a few cars can be seen."""
    lowest, highest = min(bar.after for bar in bars), max(bar.after for bar in bars)
    return max(0, lowest - max(highest - lowest, highest // 10)) // 10 * 10


def _cause(result: Review, span: Span) -> str:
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
    days = f"{result.choices['target_dwell'].value:g} days"
    named = any(each.place for each in result.gains)
    return {
        "customer": f"{gain.place} unloads in {days}",
        "customers": f"{'The other' if named else 'All'} customers unload in {days}",
        "loading": f"The plants load in {days}",
        "full-loads": "Every car is loaded full",
    }[gain.step]


def gains_total(result: Review) -> tuple[int, float | None]:
    cars = sum(gain.cars for gain in result.gains)
    return cars, result.fleet.yearly_cost(cars)


def gains_in_brief(result: Review) -> str:
    """Sum up the table of gains in a sentence, for a screen that has no room for it."""
    cars, _ = gains_total(result)
    largest = max(result.gains, key=lambda gain: gain.cars)
    change = gain_label(result, largest)
    if not largest.place:
        change = change[0].lower() + change[1:]
    could_go = f"{count(cars, 'more car')} could go{worth(cars, result.fleet)}"
    if len(result.gains) == 1:
        return f"{could_go}, if {change}."
    return f"{could_go}: {largest.cars:,} of them if {change}. The report has the rest."


def beside_gains(result: Review) -> list[str]:
    """Say that nothing more could be had, if that is known, and what full loads save in freight."""
    lines = []
    if not result.gains and not result.simulation.in_doubt:
        lines.append("Neither shorter dwell nor fuller loads would free a car.")
    if (saved := result.freight_saved or 0) > 0:
        money = result.fleet.money(saved, result.freight_currency)
        lines.append(f"Full loads would also save about {money} a year in freight.")
    return lines


def action_label(result: Review, each: Decision) -> str:
    """As `Renew 8 cars of LAKE R-130 for 36 months`."""
    cars, whose = count(each.cars, "car"), leases.lease_name(each)
    if each.action == "lease":
        cars = count(each.cars, " ".join(filter(None, ("new", each.type, "car"))))
        whose = f" from {each.lessor}" if each.lessor else ""
    elif whose:
        whose = f" of {whose}"
    term = f" for {count(each.term, 'month')}" if each.term else ""
    return f"{leases.verb(each).capitalize()} {cars}{whose}{term}{_retiring(result, each)}"


def _retiring(result: Review, each: Decision) -> str:
    """Why a rider may go back though its like are needed."""
    if each.action != "return" or not each.lease:
        return ""
    rider = (x for x in result.fleet.cars if (x.lessor, x.lease) == (each.lessor, each.lease))
    days = [car.retire_by for car in rider if car.retire_by]
    return f", which retire by {max(days):%b %Y}" if len(days) >= each.cars else ""


def alerts(result: Review) -> list[str]:
    of_leases = leases.leases_alerts(result.leases) if result.leases else []
    return of_leases + scenario.scenario_alerts(result)


def missing(result: Review) -> list[str]:
    """The tables that would give the rest."""
    fleet, wanted = result.fleet, []
    if not fleet.has_legs:
        wanted.append("Events for the customers' dwell")
    if result.leases and not fleet.offers:
        wanted.append("Lease Offers for real terms")
    if not fleet.forecast:
        wanted.append("a Forecast if next year will differ")
    lines = [f"Add {listing(wanted)}."] if wanted else []
    returns = result.leases and result.leases.year_one_cars.returned
    priced = any(car.return_cost is not None for car in fleet.cars)
    if returns and not priced and result.choices["return_cost"].origin == "default":
        lines.append("Returns are taken to be free: give a Return Cost.")
    if fault := cost_fault(fleet):
        lines.insert(0, f"{fault}, to get the lease decisions and their cost.")
    return lines
