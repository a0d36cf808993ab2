"""Tells the user why there is no plan, or what to know before acting on one.

A *plan* says which cars to keep, move, return and lease for one year. The messages also name `fleet
leases`, the command that plans month by month. A *pool* is a set of lanes that share their cars.
`Rules.size` has a car's usable litres in each pool, and 0 where it may not serve. `by` is the
user's last day for returns, if one was given.

`Outcome.avoidable_shortfall` is how far the solver's count of missing and new cars is above its
proven least. It is weighted: a new car adds NEW_CAR_WEIGHT. Above 0, a better plan may exist.
"""

from collections.abc import Iterator
from datetime import date

import numpy as np

from fleet.errors import InputError
from fleet.findings import Finding
from fleet.phrases import agreeing, count
from fleet.sizing.planning.actions import held_cars, new_leases, serves_the_year
from fleet.sizing.supply.caveats import fit_caveats, general_finding, some_cars, warning
from fleet.sizing.supply.rules import NewCars, Rules
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.search import Outcome


def refuse_if_short(rules: Rules, new: NewCars, outcome: Outcome) -> None:
    """Raise InputError, with a reason for each pool, if the best plan leaves any pool short."""
    errors = [
        general_finding("error", "No plan", _why_no_plan(rules, new, outcome, pool))
        for pool in np.flatnonzero(outcome.calendar.short()).tolist()
    ]
    if errors:
        raise InputError([*errors, *rules.fleet.findings])


def _why_no_plan(rules: Rules, new: NewCars, outcome: Outcome, pool: int) -> str:
    """Say what a short pool needs, and why neither the fleet nor new cars can give it that."""
    need, sizes = rules.needs.pools[pool], rules.size[serves_the_year(rules), pool]
    cars = int(outcome.calendar.problem.need[pool, 0])  # to the solver, a plan is one month
    if sizes.sum() < need.litres or np.count_nonzero(sizes) < cars:
        allowed = int(np.count_nonzero(sizes))
        why_short = (
            f"the {count(allowed, 'car')} that its products, loads and weight "
            f"limits allow {agreeing(allowed, 'holds', 'hold')} {rules.fleet.volume(sizes.sum())}"
        )
    elif outcome.avoidable_shortfall:
        why_short = "no way was found to spare it enough (a longer --time-limit may find one)"
    else:
        why_short = "the other pools need the cars that could serve it"
    # Any type may be leased as a last resort, in any number, if it can carry a litre in the pool.
    # So if there are types, only the weight limit can have ruled them out.
    if new.types:
        why_no_new = (
            "its Weight Limit leaves no type room for a load. Check that limit and the tares"
        )
    else:
        why_no_new = "no car has a Type. Fill in Type in Cost Per Car"
    room = rules.fleet.volume(need.litres)
    wanted = f"{count(cars, 'car')} and {room}" if cars else room
    return (
        f"There is no plan for {need.pool.name}: it needs {wanted}, but {why_short}. "
        f"No new car can be leased for it, because {why_no_new}."
    )


def caveats(rules: Rules, new: NewCars, outcome: Outcome, by: date | None) -> Iterator[Finding]:
    """Yield the warnings and notes on a plan."""
    # With no target for loads shipped on time, the pools are sized for a steady flow of orders.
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
    """Say if fewer new cars might do, offers were ignored, or a new type does not suit its pool.

    New cars are priced like the fleet's cars of their type. So a type whose cars are all owned, and
    cost nothing, has no known price, and counts as unsuited.
    """
    leased = new_leases(outcome.calendar)
    maybe_needless = outcome.avoidable_shortfall // tuning.NEW_CAR_WEIGHT
    if maybe_needless:
        fewest = max(0, len(leased) - maybe_needless)
        message = (
            f"The plan leases {count(len(leased), 'new car')}. No plan with fewer was found, but "
            f"it is not proven that more than {fewest:,} {agreeing(fewest, 'is', 'are')} needed."
        )
        yield general_finding("note" if fewest else "warning", "New cars", message)
    if leased and rules.fleet.offers:
        message = "New cars are priced like the present ones. Only fleet leases uses Lease Offers."
        yield warning("New cars", message)
    for pool, car_type in dict.fromkeys(leased):
        if not new.suited[car_type, pool]:
            message = (
                f"New cars of type {new.types[car_type]} are leased for "
                f"{rules.needs.pools[pool].pool.name} for want of a better: its present cars cost "
                "nothing, are too small or may not carry the products there. Check the type and "
                "its price."
            )
            yield warning("Doubtful new cars", message)


def _about_dates(rules: Rules, by: date | None) -> Iterator[Finding]:
    """Warn of cars that come late or cannot be counted on, and of doubtful lease ends.

    A plan counts on a car that comes at any time within its year, unless the car must retire before
    that year ends. Lease ends matter only if `by` is given.
    """
    cars, start = rules.cars, rules.fleet.first_date
    serves = serves_the_year(rules)
    if coming := [cars[row].name for row in np.flatnonzero(serves & (rules.starts > 0))]:
        arrival = agreeing(len(coming), "it comes", "they come")
        message = f"The plan counts on {some_cars(coming)} on order. Return none before {arrival}."
        yield warning("On order", message)
    if absent := [cars[row].name for row in np.flatnonzero(~serves)]:
        message = (
            f"The plan does not count on {some_cars(absent)} with a Retire By within its year, or "
            "a Lease Start after it."
        )
        yield warning("Not all year", message)
    # A held car (owned, on order or not in Cost Per Car) is never returned, whatever its Lease End.
    open_ended = sum(not cars[row].lease_end for row in np.flatnonzero(~held_cars(rules, by)))
    if by and open_ended:
        message = f"With no Lease End, {count(open_ended, 'car')} may be returned by {by}."
        yield warning("No lease end", message)
    lapsed = [car.name for car in cars if start and car.lease_end and car.lease_end < start]
    if by and lapsed:
        message = (
            f"The Lease End of {some_cars(lapsed)} is before the first shipment, and was taken as "
            "a lease that has ended. Check the years."
        )
        yield warning("Lease already ended", message)
