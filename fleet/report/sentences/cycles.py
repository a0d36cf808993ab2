"""The answer of `cycles` in words, for the terminal and the Excel report.

Dwell is the days that a car stands at a plant or a customer. Dwell beyond the user's target ties up
cars: 365 such days in a year are one car that the fleet could do without. A leg is one of a trip's
two dwells and two transits. A use is anything that a car's days go to: a leg, the repair shop and
so on. Customers and plants come sorted, with the one that ties up the most cars first.
"""

import numpy as np

from fleet.model import LEGS, Fleet
from fleet.phrases import count, day_count, listing, percent
from fleet.report.sentences.common import input_alerts, yearly_rent_clause
from fleet.sizing.cycles.cycles import RECENT_DAYS, Cycles
from fleet.sizing.cycles.dwell import AT_CUSTOMER
from fleet.sizing.cycles.idle import IDLE_DAYS
from fleet.sizing.cycles.trips import days_held

# The label of each use.
USE_LABELS = {leg: leg.replace("_", " ").capitalize() for leg in LEGS}
USE_LABELS |= {"waiting": "Waiting for an order", "shop": "In the shop", "storage": "In storage"}
USE_LABELS["empty_and_origin"] = "Coming back or at the plant"  # two legs, known only as a sum
_WELL_COVERED = 0.9  # the share of loads with a known dwell, below which an alert says so
_NOTABLE_CHANGE = 2  # days by which a customer's recent dwell must differ to be mentioned
_FEWEST_CARS_SHOWN = 0.05  # anything less would be printed as 0.0


def cycles_answer(result: Cycles) -> list[str]:
    """Return the sentences on the cars lost to dwell, idleness and the shop, the headline first."""
    lines = [_headline(result)]
    if worst := _worst_customer(result):
        lines.append(worst)
    waiting = sum(plant.waiting_cars for plant in result.plants)
    if waiting >= _FEWEST_CARS_SHOWN:
        lines.append(f"Besides, {waiting:,.1f} cars wait at the plants for orders on a mean day.")
    if idle := result.idle_cars:
        rent = sum(car.yearly_cost or 0 for car in idle)
        cost = f", at {result.fleet.money(rent)} a year in leases" if rent else ""
        verb = "has" if len(idle) == 1 else "have"
        lines.append(f"{count(len(idle), 'car')} {verb} had no load in {IDLE_DAYS} days{cost}.")
    if result.reserve:
        lines.append(f"Days in the shop add {percent(result.reserve)} to the cars' days at work.")
    return lines


def _headline(result: Cycles) -> str:
    """Say how many cars are tied up by dwell beyond the target.

    The plants count only where their loading can be told apart from a wait for orders.
    """
    tied_up = {}
    if result.customers:
        tied_up["customers"] = sum(customer.cars for customer in result.customers)
    if result.plants and loading_known(result):
        tied_up["plants"] = sum(plant.cars for plant in result.plants)
    if not tied_up:
        return "No dwell at a customer is known."
    target = day_count(result.target_dwell)
    if not any(tied_up.values()):
        where = "" if len(tied_up) > 1 else f" at the {listing(tied_up)}"
        return f"No car stood beyond {target}{where}."
    # `result.customer` is set where the report is on one customer alone.
    where = result.customer or listing(places for places, cars in tied_up.items() if cars)
    total = _cars_and_rent(sum(tied_up.values()), result.fleet)
    return f"Dwell beyond {target} at {where} ties up {total}."


def loading_known(result: Cycles) -> bool:
    """Return whether the plants' dwell could be split into loading and waiting for an order."""
    return any(use.name == "waiting" for use in result.uses)


def _worst_customer(result: Cycles) -> str:
    """Describe the customer that ties up the most cars. Return "" if none exceeds the target."""
    if not result.customers:
        return ""
    worst = result.customers[0]
    if not worst.excess_days:
        return ""
    record = (
        f"went over on {worst.trips_over:,} of {count(worst.trips, 'trip')}, and typically holds a "
        f"car {worst.median_dwell:.1f} days"
    )
    recent_dwell = worst.recent_dwell
    if recent_dwell is not None and abs(recent_dwell - worst.median_dwell) >= _NOTABLE_CHANGE:
        record += f", but {recent_dwell:.1f} lately"
    lately = f"{worst.recent_cars:,.1f} in the last {RECENT_DAYS} days"
    if result.customer:  # the report is on this customer alone, and the headline gave its cars
        return f"It was {lately}. {worst.place} {record}."
    return f"{worst.place} ties up the most: {_cars(worst.cars)}, and {lately}. It {record}."


def _cars(cars: float) -> str:
    """Write a number of cars that need not be whole, and never as "0.0 cars"."""
    if cars < _FEWEST_CARS_SHOWN:
        return "under 0.1 of a car"
    return f"{cars:,.1f} cars"


def _cars_and_rent(cars: float, fleet: Fleet) -> str:
    """Return a phrase such as "2.5 cars, about 21,000 a year in leases"."""
    return _cars(cars) + yearly_rent_clause(cars, fleet)


def plant_note(result: Cycles) -> str:
    """Say how to read a plant's dwell, which may include a wait for orders."""
    if loading_known(result):
        return "A plant's days beyond loading are cars waiting for orders."
    return "A plant's dwell may be slow loading, or spare cars waiting for orders."


def cycles_assumptions(result: Cycles) -> list[str]:
    """Return the lines that say which data the answer rests on, and what those cannot tell."""
    lines = [_based_on(result)]
    if not result.plants and any(use.name == "empty_and_origin" for use in result.uses):
        lines.append("With no Return Date, the way back and the days at the plant are one sum.")
    if result.ranked_days < result.days:  # the places are ranked on only the latest of the history
        lines.append("Cars tied up are those of the last 12 months.")
    if result.plants:
        lines.append(plant_note(result))
    return lines


def _based_on(result: Cycles) -> str:
    """Say how many trips the answer rests on, and where their times come from.

    That is the railroads' tracking events, the leg times in the Detail table of shipments, or both.
    """
    trips, tracking = result.trips, result.fleet.tracking
    tracked_trips = len(tracking.trips) if tracking else 0
    if not tracked_trips:
        source = "the shipments' leg times"
    elif tracked_trips < len(trips):
        source = "tracking events and Detail's legs"
    else:
        source = "tracking events"
    line = f"Based on {count(len(trips), 'trip')} over {count(result.days, 'day')}, from {source}."
    if estimated := int(trips.estimated.any(axis=1).sum()):
        line += f" On {estimated:,}, a leg is estimated."
    return line


def cycles_alerts(result: Cycles) -> list[str]:
    """Return the warnings that stand beside the answer: on unknown dwell, and on the input."""
    alerts = []
    customer_dwell = days_held(result.trips)[:, AT_CUSTOMER]  # by trip; NaN where unknown
    known = int((~np.isnan(customer_dwell)).sum())
    if 0 < known < _WELL_COVERED * result.loads:
        alerts.append(
            f"The dwell at the customer is known for only {known:,} of "
            f"{count(result.loads, 'load')}, so the true cost may be higher."
        )
    return alerts + input_alerts(result.fleet, result.findings, result.kind)
