"""The review, in words. The terminal, the workbook and the page all show these."""

from typing import NamedTuple

from fleet.phrases import count, listing, percent
from fleet.report.sentences import leases, scenario, simulation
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
    cars = leases.cars_by_verb(leases.next_year(calendar)) if calendar else None
    return [
        Figure("Cars needed", sized.cars_needed + sized.standby),
        Figure("To return", None if cars is None else cars["return"]),
        Figure("To lease new", None if cars is None else cars["lease"]),
        Figure(
            "Leases, next 12 months", calendar.year_one_cost if calendar else None, is_money=True
        ),
    ]


def headline(result: Review) -> str:
    if not result.leases:
        return simulation.need_sentence(result.simulation)
    actions = leases.actions(result.leases) or "there is none to return, renew or lease"
    return f"{simulation.needed_and_now(result.simulation)}: {actions}."


def what_to_do(result: Review) -> list[str]:
    """The headline, then by when, and what it costs."""
    if not (calendar := result.leases):
        sized = result.simulation
        return [headline(result), simulation.spare(sized), *simulation.missed_loads(sized)]
    lines = [headline(result), leases.first_deadline(calendar), leases.year_money(calendar)]
    if calendar.year_one_cost > calendar.yearly_rent_now and result.cars_needed <= result.cars_now:
        lines.append(
            "Spare cars are paid for until their leases end, and new terms have new rents."
        )
    lines += simulation.missed_loads(result.simulation)
    return [line for line in (*lines, leases.short_terms(calendar)) if line]


def why(result: Review) -> list[str]:
    """What the bridge does not show."""
    both = simulation.spare_and_short(result.simulation) if result.leases else []
    return both + simulation.worst_month(result.simulation)


def bridge(result: Review) -> list[Bar]:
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
        "changes": "Shorter dwell or fuller cars",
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


def beside_gains(result: Review) -> list[str]:
    lines = [] if result.gains else ["Neither shorter dwell nor fuller loads would free a car."]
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


def rent(each: Decision) -> float:
    """A month's: paid from then on, or for a return, no longer."""
    return -each.monthly_cost if each.action == "return" else each.monthly_cost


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
    returns = result.leases and any(each.action == "return" for each in result.leases.decisions)
    priced = any(car.return_cost is not None for car in fleet.cars)
    if returns and not priced and result.choices["return_cost"].origin == "default":
        lines.append("Returns are taken to be free: give a Return Cost.")
    if fault := cost_fault(fleet):
        lines.insert(0, f"{fault}, to get the lease decisions and their cost.")
    return lines
