"""Divides a rent that is for all the cars of a row, or of a rider, among them."""

import re

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.currencies import is_like_dollars
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import squeeze
from fleet.ingest.values.records import Records
from fleet.ingest.values.rents import FAR_OFF, TYPICAL_RENT
from fleet.phrases import count, quoted

_PER_CAR = re.compile(r"percar|carmo|each|unit|perwagon")
_DEARER = 1.5  # times a known rent; nearer to it, a figure is one car's even beside two cars
_PROPORTIONAL = 2  # times less spread among the rents a car than among the rows' rents


def rents_per_car(costs: Records, offers: Records, log: Log) -> Records:
    """Return Cost Per Car, which has a row for each car by now, with each rent for one car."""
    if not len(costs):
        return costs
    rents = costs["monthly_cost"].copy()
    for number, table in enumerate(costs.tables):
        if "monthly_cost" not in table or "shared_cost" in table.header.declined:
            continue
        own = np.flatnonzero((costs.table == number) & (rents > 0))
        is_told = "shared_cost" in table
        cars = _cars_paid_for(costs.take(own), is_told)
        shared, header = cars > 1, table.header["monthly_cost"].header
        if not shared.any() or (not is_told and _PER_CAR.search(squeeze(header))):
            continue
        if not is_told and not _are_totals(costs.take(own), cars, shared, offers):
            continue
        first = int(own[shared][0])
        rents[own] = (rents[own] / cars).round(2)
        done = (
            f"{quoted(header)} was divided among the cars that share it, "
            f"{count(int(shared.sum()), 'car')} in all, so {costs['monthly_cost'][first]:,g} is "
            f"{rents[first]:,g} a car"
        )
        if is_told:
            log.note(costs.place("monthly_cost", first), "Shared rent", f"{done}.")
        else:
            alert = f'{done} (--column "shared-cost=" undoes that)'
            message = f'{alert}. To confirm it: --column "shared-cost={header}".'
            log.warn(costs.place("monthly_cost", first), "Shared rent", message, alert)
    return costs.changed(monthly_cost=rents)


def _cars_paid_for(costs: Records, by_rider: bool) -> Floats:
    """Return for each car how many share its rent: those of its row, else its row's count."""
    named = np.bincount(costs.position)[costs.position]
    cars = np.where(named > 1, named, np.fmax(costs["cars_on_row"], 1))
    if by_rider and not (cars > 1).any():
        keys = (Cells.of(costs[key].tolist()) for key in ("lessor", "lease", "monthly_cost"))
        riders = Cells.zipped(*keys).codes
        cars = np.where(costs["lease"] == "", 1, np.bincount(riders)[riders])
    return cars


def _are_totals(costs: Records, cars: Floats, shared: Flags, offers: Records) -> bool:
    """Tell whether the rents of several cars are more like one car's once they are divided."""
    rents = costs["monthly_cost"]
    totals, each = np.log(rents[shared]), np.log(rents / cars)[shared]
    known = rents[~shared] if not shared.all() else offers["monthly_cost"]
    if (known := known[known > 0]).size:
        usual, least = np.log(np.median(known)), np.log(_DEARER)
    elif is_like_dollars(costs["currency"][0]):
        usual, least = np.log(TYPICAL_RENT), np.log(FAR_OFF)
    else:
        return bool(totals.std() > _PROPORTIONAL * each.std())
    if each.std() > _PROPORTIONAL * totals.std() + np.log(_DEARER):
        return False  # rows of few cars and of many have much the same rent
    above = np.median(totals - usual)
    return bool(above > least and np.median(np.abs(each - usual)) < above)
