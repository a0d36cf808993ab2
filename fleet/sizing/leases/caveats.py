"""What to know before acting on a calendar."""

from collections.abc import Iterator, Sequence
from datetime import date

from fleet.findings import Finding
from fleet.months import first_day, iso_month, month_name, month_of, parse_iso_month
from fleet.phrases import count, listing
from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.market import Market
from fleet.sizing.leases.offers import MOST_OFFERS, MOST_TERMS, USUAL_TERM
from fleet.sizing.supply.caveats import fit_caveats, some_cars, warning
from fleet.sizing.supply.solver.search import Outcome

STALE_DAYS = 183  # from the history's end to today


def caveats(
    market: Market, outcome: Outcome, actions: Sequence[LeaseAction], today: date
) -> Iterator[Finding]:
    if outcome.avoidable and (short := int(outcome.calendar.short().sum())):
        message = (
            f"The calendar is short by {count(short, 'car-month')}. None with fewer was found, but "
            "it is not proven that all of them are unavoidable."
        )
        yield warning("Short", message)
    yield from fit_caveats(market.rules)
    yield from _about_dates(market, today)
    yield from _about_offers(market)
    yield from _about_actions(market, actions)


def _about_dates(market: Market, today: date) -> Iterator[Finding]:
    last, start = market.rules.fleet.last_date, month_name(market.start)
    if last and market.start < month_of(last):
        yield warning("Period", f"The calendar starts in {start}, before the history ends.")
    if last and (today - last).days > STALE_DAYS and market.start < month_of(today):
        message = (
            f"The history ended on {last}, so the calendar starts in the past, in {start}. Use "
            "newer shipments and today's leases, or give --start."
        )
        yield warning("Old history", message, f"the calendar starts in the past, in {start}")
    cars = list(zip(market.rules.cars, market.leases, strict=True))
    if monthly := [car.name for car, lease in cars if lease.monthly]:
        message = (
            f"With no Lease End, or a past one, {some_cars(monthly)} can go back in any month."
        )
        most = 2 * len(monthly) > sum(bool(car.monthly_cost) for car, _ in cars)
        alert = f"no lease end is known for {count(len(monthly), 'car')}" if most else ""
        yield warning("No lease end", message, alert)
    if retired := [car.name for car, lease in cars if lease.retires < lease.ends]:
        message = (
            f"The Retire By of {some_cars(retired)} comes while they are still owned or leased. "
            "From then on they serve no pool, and any rent is still paid."
        )
        yield warning("Retire By", message)


def _about_offers(market: Market) -> Iterator[Finding]:
    offers = market.rules.fleet.offers
    if not offers:
        message = (
            f"There is no Lease Offers table, so cars renew for {USUAL_TERM} months at their own "
            "cost. New ones come only to cover a shortage: at once, at their type's highest."
        )
        yield Finding("note", None, None, message, "No offers")
        return
    if len(offers) > MOST_OFFERS:
        message = (
            f"Of {len(offers):,} offers, only the best {MOST_TERMS} for a type's new cars and for "
            f"a car's renewal are weighed. To have all of them weighed, list {MOST_OFFERS} at most."
        )
        yield warning("Many offers", message)
    bare = [
        car
        for car, lease in zip(market.rules.cars, market.leases, strict=True)
        if car.monthly_cost and not any(term.rent is not None for term in lease.menu.terms)
    ]
    quoted = {offer.type for offer in offers}
    if unknown := [car.name for car in bare if not car.lessor and car.type in quoted]:
        message = (
            f"A lessor's offer renews only its own cars, and {some_cars(unknown)} have no Lessor. "
            "They go on at their own cost. Fill in Lessor in Cost Per Car."
        )
        yield warning("No lessor", message, "cars with no Lessor get no lessor's offer")
    if kinds := {(car.type or "no type", car.lessor) for car in bare}:
        names = sorted(f"{kind} of {lessor}" if lessor else kind for kind, lessor in kinds)
        message = (
            f"No offer is for {listing(names)}, so those cars renew for {USUAL_TERM} months at "
            "their own cost."
        )
        yield Finding("note", None, None, message, "No offers")


def _about_actions(market: Market, actions: Sequence[LeaseAction]) -> Iterator[Finding]:
    if due := list(dict.fromkeys(each.car for each in actions if each.qualification_due)):
        message = (
            f"The qualification of {some_cars(due)} falls due in a renewed term. Its cost and its "
            "days in the shop are not counted."
        )
        yield warning("Qualification due", message)
    ordered = {(each.month, each.type) for each in actions if each.action == "lease"}
    end = first_day(market.start + market.months)
    retiring = {car.name for car in market.rules.cars if car.retire_by and car.retire_by < end}
    going = [x for x in actions if x.action == "return" and (x.month, x.type) in ordered]
    going = [each for each in going if each.car not in retiring]
    if going:
        month = month_name(parse_iso_month(going[0].month))
        message = (
            f"As {some_cars([each.car for each in going])} go back, new ones of their type come. "
            "First ask their lessor to keep them on the new cars' terms, as a rider of their own."
        )
        alert = f"cars go back in {month} as like ones come, so first ask to keep them"
        yield warning(
            "Swap", message, alert if going[0].month < iso_month(market.start + 12) else ""
        )
    unlisted = {each.type for each in market.offers if each.capacity and not each.products}
    leased = sorted({each.type or "" for each in actions if each.type in unlisted})
    if leased and any(car.products for car in market.rules.cars):
        message = (
            f"New cars of type {listing(leased)} are taken to carry any product. Give their "
            "Products in Lease Offers."
        )
        yield warning("No product", message, "a new type of car is taken to carry any product")
