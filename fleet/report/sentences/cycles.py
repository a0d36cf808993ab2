"""The answer of `cycles`, in words."""

import numpy as np

from fleet.model import LEGS, Fleet
from fleet.phrases import count, listing, percent
from fleet.report.sentences.common import input_alerts, worth
from fleet.sizing.cycles.cycles import RECENT_DAYS, Cycles
from fleet.sizing.cycles.dwell import AT_CUSTOMER
from fleet.sizing.cycles.idle import IDLE_DAYS
from fleet.sizing.cycles.trips import days_held

USE_LABELS = {leg: leg.replace("_", " ").capitalize() for leg in LEGS}
USE_LABELS |= {"waiting": "Waiting for an order", "shop": "In the shop", "storage": "In storage"}
USE_LABELS["empty_and_origin"] = "Coming back or at the plant"
_WELL_COVERED = 0.9  # of the loads have a dwell


def cycles_answer(result: Cycles) -> list[str]:
    """The first sentence is the headline."""
    lines = [line for line in (_headline(result), _worst(result)) if line]
    if waiting := sum(each.waiting_cars for each in result.plants):
        lines.append(f"Besides, {waiting:,.1f} cars wait at the plants for orders on a mean day.")
    if idle := result.idle_cars:
        lease = sum(each.yearly_cost or 0 for each in idle)
        cost = f", at {result.fleet.money(lease)} a year in leases" if lease else ""
        verb = "has" if len(idle) == 1 else "have"
        lines.append(f"{count(len(idle), 'car')} {verb} had no load in {IDLE_DAYS} days{cost}.")
    if result.reserve:
        lines.append(f"Days in the shop add {percent(result.reserve)} to the cars' days at work.")
    return lines


def _target(result: Cycles) -> str:
    return "1 day" if result.target_dwell == 1 else f"{result.target_dwell:g} days"


def _headline(result: Cycles) -> str:
    """A plant's dwell is only claimed where it is known to be loading."""
    ends = {"customers": result.customers, "plants": result.plants if loading_known(result) else ()}
    cars = {noun: sum(each.cars for each in holders) for noun, holders in ends.items() if holders}
    if not cars:
        return "No dwell at a customer is known."
    if not any(cars.values()):
        where = "" if len(cars) > 1 else f" at the {listing(cars)}"
        return f"No car stood beyond {_target(result)}{where}."
    where = result.customer or listing(noun for noun in cars if cars[noun])
    total = _cars(sum(cars.values()), result.fleet)
    return f"Dwell beyond {_target(result)} at {where} ties up {total}."


def loading_known(result: Cycles) -> bool:
    return any(use.name == "waiting" for use in result.uses)


def _worst(result: Cycles) -> str:
    if not result.customers or not (worst := result.customers[0]).excess_days:
        return ""
    trips = (
        f"went over on {worst.trips_over:,} of {count(worst.trips, 'trip')}, and typically holds a "
        f"car {worst.median_dwell:.1f} days"
    )
    if worst.recent_dwell is not None and abs(worst.recent_dwell - worst.median_dwell) >= 2:
        trips += f", but {worst.recent_dwell:.1f} lately"
    lately = f"{worst.recent_cars:,.1f} in the last {RECENT_DAYS} days"
    if result.customer:
        return f"It was {lately}. {worst.place} {trips}."
    return f"{worst.place} ties up the most: {worst.cars:,.1f} cars, and {lately}. It {trips}."


def _cars(cars: float, fleet: Fleet) -> str:
    return (f"{cars:,.1f} cars" if cars >= 0.05 else "under 0.1 of a car") + worth(cars, fleet)


def plant_note(result: Cycles) -> str:
    if loading_known(result):
        return "A plant's days beyond loading are cars waiting for orders."
    return "A plant's dwell may be slow loading, or spare cars waiting for orders."


def grounds(result: Cycles) -> list[str]:
    trips, tracked = result.trips, result.fleet.tracking
    source = "tracking events" if tracked and len(tracked.trips) else "the shipments' leg times"
    if tracked and 0 < len(tracked.trips) < len(trips):
        source += " and Detail's legs"
    lines = [
        f"Based on {count(len(trips), 'trip')} over {count(result.days, 'day')}, from {source}."
    ]
    if estimated := int(trips.estimated.any(axis=1).sum()):
        lines[0] += f" On {estimated:,}, a leg is estimated."
    if not result.plants and any(use.name == "empty_and_origin" for use in result.uses):
        lines.append("With no Return Date, the way back and the days at the plant are one sum.")
    if result.ranked_days < result.days:
        lines.append("Cars tied up are those of the last 12 months.")
    return [*lines, plant_note(result)] if result.plants else lines


def cycles_alerts(result: Cycles) -> list[str]:
    known, loads = int((~np.isnan(days_held(result.trips)[:, AT_CUSTOMER])).sum()), result.loads
    alerts = input_alerts(result.fleet, result.findings, result.kind)
    if 0 < known < _WELL_COVERED * loads:
        thin = f"known for only {known:,} of {count(loads, 'load')}"
        return [f"The dwell at the customer is {thin}, so the true cost may be higher.", *alerts]
    return alerts
