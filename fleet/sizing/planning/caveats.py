"""Why there is no plan, or what to know before acting on one."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from fleet.errors import InputError
from fleet.findings import Finding
from fleet.phrases import count
from fleet.sizing.planning.actions import new_leases, serving
from fleet.sizing.supply.caveats import fit_caveats, some_cars, warning
from fleet.sizing.supply.rules import NewCars, Rules
from fleet.sizing.supply.solver.search import Outcome


def refuse_if_short(rules: Rules, new: NewCars, outcome: Outcome) -> None:
    errors = []
    for at in np.flatnonzero(outcome.calendar.short()).tolist():
        need, sizes = rules.needs.pools[at], rules.size[serving(rules), at]
        cars = int(outcome.calendar.problem.need[at, 0])
        if sizes.sum() < need.litres or np.count_nonzero(sizes) < cars:
            why = (
                f"the {count(int((sizes > 0).sum()), 'car')} that its products, loads and weight "
                f"limits allow hold {rules.fleet.volume(sizes.sum())}"
            )
        elif outcome.avoidable:
            why = "no way was found to spare it enough (a longer --time-limit may find one)"
        else:
            why = "the other pools need the cars that could serve it"
        cure = (
            "its Weight Limit leaves no type room for a load. Check that limit and the tares"
            if new.types
            else "no car has a Type. Fill in Type in Cost Per Car"
        )
        room = rules.fleet.volume(need.litres)
        wanted = f"{count(cars, 'car')} and {room}" if cars else room
        message = (
            f"There is no plan for {need.pool.name}: it needs {wanted}, but {why}. "
            f"No new car can be leased for it, because {cure}."
        )
        errors.append(Finding("error", None, None, message, "No plan"))
    if errors:
        raise InputError([*errors, *rules.fleet.findings])


def caveats(rules: Rules, new: NewCars, outcome: Outcome, by: date | None) -> Iterator[Finding]:
    if not rules.needs.scenario.service:
        message = "With --service 0 the plan covers level demand only, and may not ship on time."
        yield warning("No service level", message)
    if (forecast := rules.fleet.forecast) and forecast.months > 12:
        message = (
            "The plan is for the forecast's first 12 months. Run fleet leases before you return "
            "a car."
        )
        yield warning("Forecast", message)
    yield from _about_new_cars(rules, new, outcome)
    yield from fit_caveats(rules)
    yield from _about_dates(rules, by)


def _about_new_cars(rules: Rules, new: NewCars, outcome: Outcome) -> Iterator[Finding]:
    leased = new_leases(outcome.calendar)
    if outcome.avoidable > 1:
        fewest = max(0, len(leased) - outcome.avoidable // 2)  # a new car's lack is 2
        message = (
            f"The plan leases {count(len(leased), 'new car')}. No plan with fewer was found, but "
            f"it is not proven that more than {fewest:,} are needed."
        )
        yield Finding("note" if fewest else "warning", None, None, message, "New cars")
    if leased and rules.fleet.offers:
        message = "New cars are priced like the present ones. Only fleet leases uses Lease Offers."
        yield warning("New cars", message)
    for pool, kind in dict.fromkeys(leased):
        if not new.suited[kind, pool]:
            message = (
                f"New cars of type {new.types[kind]} are leased for "
                f"{rules.needs.pools[pool].pool.name} for want of a better: its present cars cost "
                "nothing, are too small or may not carry the products there. Check the type and "
                "its price."
            )
            yield warning("Doubtful new cars", message)


def _about_dates(rules: Rules, by: date | None) -> Iterator[Finding]:
    cars, start = rules.cars, rules.fleet.first_date
    if coming := [cars[at].name for at in np.flatnonzero(serving(rules) & (rules.starts > 0))]:
        message = f"The plan counts on {some_cars(coming)} on order. Return none before they come."
        yield warning("On order", message)
    if absent := [cars[at].name for at in np.flatnonzero(~serving(rules))]:
        message = (
            f"The plan does not count on {some_cars(absent)} with a Retire By within its year, or "
            "a Lease Start after it."
        )
        yield warning("Not all year", message)
    if by and (open_ended := sum(car.listed and not car.lease_end for car in cars)):
        message = f"With no Lease End, {count(open_ended, 'car')} may be returned by {by}."
        yield warning("No lease end", message)
    lapsed = [car.name for car in cars if start and car.lease_end and car.lease_end < start]
    if by and lapsed:
        message = (
            f"The Lease End of {some_cars(lapsed)} is before the first shipment, and was taken as "
            "a lease that has ended. Check the years."
        )
        yield warning("Lease already ended", message)
