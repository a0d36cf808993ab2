"""Why there is no plan, or what to know before acting on one."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from fleet.errors import InputError
from fleet.findings import Finding, Level
from fleet.phrases import count, listing
from fleet.sizing.planning.solver.search import Outcome
from fleet.sizing.supply.rules import NewCars, Rules


def refuse_if_short(rules: Rules, new: NewCars, outcome: Outcome) -> None:
    errors = []
    for at in np.flatnonzero(outcome.plan.new[-1]).tolist():
        need, sizes = rules.needs.pools[at], rules.size[:, at]
        cars = need.cars * bool(need.scenario.service)
        if sizes.sum() < need.litres or np.count_nonzero(sizes) < cars:
            why = (
                f"the {count(int((sizes > 0).sum()), 'car')} that its products, loads and weight "
                f"limits allow hold {sizes.sum():,} L"
            )
        elif outcome.fewest_new:
            why = "the other pools need the cars that could serve it"
        else:
            why = "no way was found to spare it enough (a longer --time-limit may find one)"
        cure = (
            "its Weight Limit leaves no type room for a load. Check that limit and the tares"
            if new.types
            else "no car has a Type. Fill in Type in Cost Per Car"
        )
        wanted = f"{count(cars, 'car')} and " * bool(cars) + f"{need.litres:,} L"
        message = (
            f"There is no plan for {need.pool.name}: it needs {wanted}, but {why}. "
            f"No new car can be leased for it, because {cure}."
        )
        errors.append(Finding("error", None, None, message, "No plan"))
    if errors:
        raise InputError([*errors, *rules.fleet.findings])


def caveats(
    rules: Rules, new: NewCars, outcome: Outcome, by: date | None, cut_short: bool
) -> Iterator[tuple[Level, str, str]]:
    cars = rules.cars
    if cut_short:
        message = "The plan is valid, but did not reach --gap. A longer --time-limit may better it."
        yield "warning", "Gap not reached", message
    if outcome.plan.leased > outcome.fewest_new:
        message = (
            f"The plan leases {count(outcome.plan.leased, 'new car')}. No plan with fewer was "
            f"found, but only {outcome.fewest_new:,} are proven to be needed."
        )
        yield "note" if outcome.fewest_new else "warning", "New cars", message
    if not rules.needs.scenario.service:
        message = "With --service 0 the plan covers level demand only, and may not ship on time."
        yield "warning", "No service level", message
    if outcome.plan.leased and rules.fleet.offers:
        message = (
            "New cars are priced like the present ones. Only fleet leases uses the Lease Offers."
        )
        yield "warning", "New cars", message
    if (forecast := rules.fleet.forecast) and forecast.months > 12:
        message = (
            "The plan is for the forecast's first 12 months. Run fleet leases before you return "
            "a car."
        )
        yield "warning", "Forecast", message
    yield from fit_caveats(rules)
    if by and (open_ended := sum(car.listed and not car.lease_end for car in cars)):
        message = f"With no Lease End, {count(open_ended, 'car')} may be returned by {by}."
        yield "warning", "No lease end", message
    for kind, pool in np.argwhere((outcome.plan.new[:-1] > 0) & ~new.suited).tolist():
        message = (
            f"New cars of type {new.types[kind]} are leased for "
            f"{rules.needs.pools[pool].pool.name} for want of a better: its present cars cost "
            "nothing, are too small or may not carry the products there. Check the type and its "
            "price."
        )
        yield "warning", "Doubtful new cars", message
    start = rules.fleet.first_date
    lapsed = [car.name for car in cars if start and car.lease_end and car.lease_end < start]
    if by and lapsed:
        message = (
            f"The Lease End of {count(len(lapsed), 'car')} ({listing(lapsed, most=3)}) is before "
            "the first shipment, and was taken as a lease that has ended. Check the years."
        )
        yield "warning", "Lease already ended", message


def fit_caveats(rules: Rules) -> Iterator[tuple[Level, str, str]]:
    """About the cars that the rules pin down or bar."""
    cars = rules.cars
    if unlisted := [car.name for car in cars if not car.listed]:
        message = (
            f"Cost Per Car lacks {count(len(unlisted), 'car')} that still run "
            f"({listing(unlisted, most=3)}). They stay where they are, and their cost is left out."
        )
        yield "warning", "No cost row", message
    unknown = [lane.name for lane in rules.fleet.lanes if not lane.products]
    if unknown and any(car.products for car in cars):
        message = (
            f"Detail gives no Product for {listing(unknown, most=3)}, so any car may go there."
        )
        yield "warning", "No product", message
    if barred := [cars[row].name for row in np.flatnonzero(~rules.size.any(axis=1))]:
        message = (
            "Products lists, weight limits or the size of the loads keep "
            f"{count(len(barred), 'car')} out of every pool ({listing(barred, most=3)}). Check "
            "that the products are spelt as in Detail."
        )
        yield "warning", "Car fits no pool", message
