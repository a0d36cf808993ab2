"""What to know before acting on a calendar."""

from collections.abc import Iterator, Sequence

import numpy as np

from fleet.findings import Finding
from fleet.months import month_name, month_of
from fleet.phrases import count, listing
from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.terms import USUAL_TERM, Market
from fleet.sizing.planning.caveats import fit_caveats
from fleet.sizing.supply.solver.search import Outcome

_JUMP = 1.4  # from the forecast's last month to the one that follows it, as a factor


def _warning(topic: str, message: str, alert: str = "") -> Finding:
    return Finding("warning", None, None, message, topic, alert)


def caveats(market: Market, outcome: Outcome, actions: Sequence[LeaseAction]) -> Iterator[Finding]:
    if (short := outcome.calendar.score()[0]) > outcome.least_short:
        message = (
            f"The calendar is short by {count(short, 'car-month')}. None with fewer was found, but "
            f"only {outcome.least_short:,} are proven to be unavoidable."
        )
        yield _warning("Short", message)
    yield from (_warning(topic, message) for _, topic, message in fit_caveats(market.rules))
    yield from _about_leases(market)
    yield from _about_actions(market, actions)
    yield from _about_months(market)


def _about_leases(market: Market) -> Iterator[Finding]:
    fleet = market.rules.fleet
    paid = [pair for pair in zip(market.rules.cars, market.contracts, strict=True) if pair[1].rent]
    if monthly := [car.name for car, contract in paid if contract.open_ended]:
        cars = count(len(monthly), "car")
        message = (
            f"With no Lease End, or a past one, {cars} ({listing(monthly, most=3)}) can go back "
            "in any month."
        )
        alert = f"no lease end is known for {cars}" * (2 * len(monthly) > len(paid))
        yield _warning("No lease end", message, alert)
    kinds = {(car.type, car.lessor) for car, contract in paid if not contract.open_ended}
    bare = [kind for kind in kinds if not any(offer.renews(*kind) for offer in fleet.offers)]
    if not fleet.offers:
        message = (
            f"There is no Lease Offers table, so cars renew for {USUAL_TERM} months at their own "
            "cost, and new ones come at once at their type's highest."
        )
        yield Finding("note", None, None, message, "No offers")
    elif bare:
        names = sorted(
            " of ".join(filter(None, (kind or "no type", lessor))) for kind, lessor in bare
        )
        message = (
            f"No offer is for {listing(names)}, so those cars renew for {USUAL_TERM} months at "
            "their own cost."
        )
        yield Finding("note", None, None, message, "No offers")


def _about_actions(market: Market, actions: Sequence[LeaseAction]) -> Iterator[Finding]:
    if due := list(dict.fromkeys(each.car for each in actions if each.qualification_due)):
        message = (
            f"The qualification of {count(len(due), 'car')} ({listing(due, most=3)}) falls due in "
            "a renewed term. Its cost and its days in the shop are not counted."
        )
        yield _warning("Qualification due", message)
    unlisted = {each.type for each in market.offers if each.capacity and not each.products}
    leased = sorted({each.type or "" for each in actions if each.type in unlisted})
    if leased and any(car.products for car in market.rules.cars):
        message = (
            f"New cars of type {listing(leased)} are taken to carry any product. Give their "
            "Products in Lease Offers."
        )
        yield _warning("No product", message, "a new type of car is taken to carry any product")
    if (longest := max((each.term or 0 for each in actions), default=0)) > max(
        market.months, USUAL_TERM
    ):
        message = (
            f"Terms of up to {longest} months are chosen on the costs of the calendar's "
            f"{market.months} alone. Give a longer --months before you sign them."
        )
        yield _warning("Period", message, "some terms are longer than the whole calendar")


def _about_months(market: Market) -> Iterator[Finding]:
    fleet, needs = market.rules.fleet, market.rules.needs
    if fleet.last_date and market.start < month_of(fleet.last_date):
        message = f"The calendar starts in {month_name(market.start)}, before the history ends."
        yield _warning("Period", message)
    if not fleet.forecast or not needs.setting.use_forecast:
        return
    after = fleet.forecast.start + fleet.forecast.months - market.start
    for need in needs.pools if 0 < after < market.months else ():
        loads = need.high_demand.expected(after - 1, after + 1).loads.sum(axis=0)
        if loads.max() > _JUMP * loads.min() and np.ptp(loads) > 2 * np.sqrt(loads.max()):
            month = month_name(market.start + after)
            message = (
                f"Past the forecast its last 12 months repeat, so {need.pool.name} goes from "
                f"{loads[0]:,.0f} loads to {loads[1]:,.0f} in {month}. If that is no season, "
                "extend the forecast."
            )
            yield _warning(
                "Forecast", message, f"the loads jump in {month}, where the forecast starts over"
            )
