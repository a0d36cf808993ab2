"""The warnings and notes that the user should read before acting on a lease calendar.

A *calendar* says what to renew, return and lease, month by month. The *history* is the user's past
shipments. Names in capitals, such as Lease Offers and Retire By, are the user's tables and columns.
A car that is *monthly* has no lease end ahead, and runs from month to month.
"""

from collections.abc import Iterator, Sequence
from datetime import date

from fleet.findings import Finding
from fleet.months import first_day, iso_month, month_name, month_of, parse_iso_month
from fleet.phrases import agreeing, count, listing
from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.market import Market
from fleet.sizing.leases.offers import MOST_OFFERS, MOST_TERMS, USUAL_TERM
from fleet.sizing.supply.caveats import fit_caveats, general_finding, some_cars, warning
from fleet.sizing.supply.solver.search import Outcome

STALE_DAYS = 183  # half a year: a history that ended longer ago is too old to plan from


def caveats(
    market: Market, outcome: Outcome, actions: Sequence[LeaseAction], today: date
) -> Iterator[Finding]:
    """Yield every caveat on a calendar, given the `actions` of the months that are shown."""
    short = int(outcome.calendar.short().sum())
    # `avoidable_shortfall` is above 0 if the solver could not prove that its shortage is the least.
    if short and outcome.avoidable_shortfall:
        message = (
            f"The calendar is short by {count(short, 'car-month')}. None with fewer was found, but "
            "it is not proven that all of them are unavoidable."
        )
        yield warning("Short", message)
    yield from fit_caveats(market.rules)
    yield from _about_start(market, today)
    yield from _about_lease_dates(market)
    yield from _about_offers(market)
    yield from _about_qualification(actions)
    yield from _about_swaps(market, actions)
    yield from _about_new_types(market, actions)


def _about_start(market: Market, today: date) -> Iterator[Finding]:
    """Warn if the calendar starts before the history ends, or in the past after an old history."""
    last, start = market.rules.fleet.last_date, month_name(market.start)
    if last and market.start < month_of(last):
        yield warning("Period", f"The calendar starts in {start}, before the history ends.")
    if last and (today - last).days > STALE_DAYS and market.start < month_of(today):
        message = (
            f"The history ended on {last}, so the calendar starts in the past, in {start}. Use "
            "newer shipments and today's leases, or give --start."
        )
        yield warning("Old history", message, f"the calendar starts in the past, in {start}")


def _about_lease_dates(market: Market) -> Iterator[Finding]:
    """Warn of cars that have no lease end, and of cars that must retire before theirs."""
    cars = list(zip(market.rules.cars, market.leases, strict=True))
    if monthly := [car.name for car, lease in cars if lease.monthly]:
        message = (
            f"With no Lease End, or a past one, {some_cars(monthly)} can go back in any month."
        )
        leased = sum(bool(car.monthly_cost) for car, _ in cars)
        are_most = len(monthly) > leased / 2
        alert = f"no lease end is known for {count(len(monthly), 'car')}" if are_most else ""
        yield warning("No lease end", message, alert)
    if retired := [car.name for car, lease in cars if lease.retires < lease.ends]:
        message = (
            f"The Retire By of {some_cars(retired)} comes while the lease or ownership lasts. "
            "From then on such a car serves no pool, and any rent is still paid."
        )
        yield warning("Retire By", message)


def _about_offers(market: Market) -> Iterator[Finding]:
    """Say if there are no offers or too many to weigh, and which leased cars no offer renews."""
    offers = market.rules.fleet.offers
    if not offers:
        message = (
            f"There is no Lease Offers table, so cars renew for {USUAL_TERM} months at their own "
            "cost. New ones come only to cover a shortage: at once, at their type's highest."
        )
        yield general_finding("note", "No offers", message)
        return
    if len(offers) > MOST_OFFERS:
        message = (
            f"Of {len(offers):,} offers, only the best {MOST_TERMS} for a type's new cars and for "
            f"a car's renewal are weighed. To have all of them weighed, list {MOST_OFFERS} at most."
        )
        yield warning("Many offers", message)
    # Leased cars that no offer renews. A term with no rent is the stand-in at the car's own rent.
    unquoted = [
        car
        for car, lease in zip(market.rules.cars, market.leases, strict=True)
        if car.monthly_cost and not any(term.rent is not None for term in lease.menu.terms)
    ]
    quoted_types = {offer.type for offer in offers}
    if unknown := [car.name for car in unquoted if not car.lessor and car.type in quoted_types]:
        message = (
            f"A lessor's offer renews only its own cars, and {some_cars(unknown)} "
            f"{agreeing(len(unknown), 'has', 'have')} no Lessor. "
            "Such a car goes on at its own cost. Fill in Lessor in Cost Per Car."
        )
        yield warning("No lessor", message, "cars with no Lessor get no lessor's offer")
    if types := {(car.type or "no type", car.lessor) for car in unquoted}:
        names = sorted(f"{name} of {lessor}" if lessor else name for name, lessor in types)
        message = (
            f"No offer is for {listing(names)}, so those cars renew for {USUAL_TERM} months at "
            "their own cost."
        )
        yield general_finding("note", "No offers", message)


def _about_qualification(actions: Sequence[LeaseAction]) -> Iterator[Finding]:
    """Warn of cars that are renewed past the day when they are due in the shop."""
    if due := list(dict.fromkeys(action.car for action in actions if action.qualification_due)):
        message = (
            f"The qualification of {some_cars(due)} falls due in a renewed term. Its cost and its "
            "days in the shop are not counted."
        )
        yield warning("Qualification due", message)


def _about_swaps(market: Market, actions: Sequence[LeaseAction]) -> Iterator[Finding]:
    """Warn of cars that go back just as new ones of their type come, unless they must retire.

    To keep them would spare a return and a delivery. Only a swap in the first year gets an alert.
    """
    ordered = {(action.month, action.type) for action in actions if action.action == "lease"}
    end = first_day(market.start + market.months)
    retiring = {car.name for car in market.rules.cars if car.retire_by and car.retire_by < end}
    going = [
        action
        for action in actions
        if action.action == "return"
        and (action.month, action.type) in ordered
        and action.car not in retiring
    ]
    if going:
        cars = some_cars([action.car for action in going])
        month = month_name(parse_iso_month(going[0].month))
        message = agreeing(
            len(going),
            f"As {cars} goes back, a new one of its type comes. "
            "First ask its lessor to keep it on the new car's terms, as a rider of its own.",
            f"As {cars} go back, new ones of their type come. "
            "First ask their lessor to keep them on the new cars' terms, as a rider of their own.",
        )
        alert = f"cars go back in {month} as like ones come, so first ask to keep them"
        in_first_year = going[0].month < iso_month(market.start + 12)
        yield warning("Swap", message, alert if in_first_year else "")


def _about_new_types(market: Market, actions: Sequence[LeaseAction]) -> Iterator[Finding]:
    """Warn if a type that the fleet lacks is leased with no Products, while others have them."""
    # An offer has a capacity only if the fleet lacks its type.
    unrestricted = {offer.type for offer in market.offers if offer.capacity and not offer.products}
    leased = sorted({action.type or "" for action in actions if action.type in unrestricted})
    if leased and any(car.products for car in market.rules.cars):
        message = (
            f"New cars of type {listing(leased)} are taken to carry any product. Give their "
            "Products in Lease Offers."
        )
        yield warning("No product", message, "a new type of car is taken to carry any product")
