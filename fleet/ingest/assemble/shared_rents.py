"""Divides a rent that is for several cars among those cars.

In Cost Per Car, the user's table of leases, one row may stand for a range of cars, or each row may
repeat the total of its rider, which is a batch of cars leased together. The user can say so with
`--column "shared-cost=HEADER"`. Otherwise the size of the rents decides.

`--column "shared-cost="`, with no header, declines any dividing. `costs` may come from several
sheets: `costs.tables` lists them, and for each car `costs.table` has its sheet's number and
`costs.position` its row there. The cars of one range share a row. A warning's `alert` is a short
form of it, which is printed beside the program's answer.
"""

import re

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.currencies import is_like_dollars
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log, Place
from fleet.ingest.names import spaced
from fleet.ingest.values.records import Records
from fleet.ingest.values.rents import NOT_MONTHLY_RATIO, TYPICAL_RENT
from fleet.phrases import count, quoted

# Matches the words of a header such as "Rent per car", "$/car/mo" or "Unit Rent".
_PER_CAR_HEADER = re.compile(
    r"per ?(?:car|wagon|unit)|car ?mo|\b(?:rent|rate|cost)?(?:each|unit(?!ed))"
)
# A total must be over this many times one car's known rent. Two cars' total would be 2 times.
_CLEARLY_DEARER = 1.5
_CLEARLY_WIDER = 2  # one set of rents clearly varies more than another if by this factor


def rents_per_car(costs: Records, offers: Records, log: Log) -> Records:
    """Return Cost Per Car, which has a row for each car by now, with each rent for one car.

    `offers` is the Lease Offers table, whose rents show what one car costs.
    """
    if not len(costs):
        return costs
    rents = costs["monthly_cost"].copy()
    for table_number, table in enumerate(costs.tables):
        if "monthly_cost" not in table or "shared_cost" in table.header.declined:
            continue
        header = table.header["monthly_cost"].header
        declared_shared = "shared_cost" in table
        rows = np.flatnonzero((costs.table == table_number) & (rents > 0))
        rented = costs.take(rows)
        sharers = _cars_sharing_rent(rented, by_rider=declared_shared)
        shared_rows = rows[sharers > 1]
        if not len(shared_rows):
            continue
        if not declared_shared:
            says_per_car = _PER_CAR_HEADER.search(spaced(header))
            if says_per_car or not _look_like_totals(rented, sharers, offers):
                continue
        rents[rows] = (rents[rows] / sharers).round(2)
        example = int(shared_rows[0])
        summary = (
            f"{quoted(header)} was divided among the cars that share it, "
            f"{count(len(shared_rows), 'car')} in all, so {costs['monthly_cost'][example]:,g} is "
            f"{rents[example]:,g} a car"
        )
        place = costs.place("monthly_cost", example)
        if declared_shared:
            log.note(place, "Shared rent", f"{summary}.")
        else:
            _warn_of_guess(place, summary, header, log)
    return costs.changed(monthly_cost=rents)


def _warn_of_guess(place: Place, summary: str, header: str, log: Log) -> None:
    alert = f'{summary} (--column "shared-cost=" undoes that)'
    message = f'{alert}. To confirm it: --column "shared-cost={header}".'
    log.warn(place, "Shared rent", message, alert)


def _cars_sharing_rent(costs: Records, by_rider: bool) -> Floats:
    """Return for each car of one sheet how many cars would share its rent, itself included.

    Those are the cars that its row on the sheet names, else the count that the row states. If no
    row has several cars and `by_rider` is set, they are the cars with its lessor, lease and rent.
    """
    named_on_row = np.bincount(costs.position)[costs.position]
    sharers = np.where(named_on_row > 1, named_on_row, np.fmax(costs["cars_on_row"], 1))
    if by_rider and not (sharers > 1).any():
        keys = (Cells.of(costs[key].tolist()) for key in ("lessor", "lease", "monthly_cost"))
        rider = Cells.zipped(*keys).codes
        sharers = np.where(costs["lease"] == "", 1, np.bincount(rider)[rider])
    return sharers


def _look_like_totals(costs: Records, sharers: Floats, offers: Records) -> bool:
    """Tell whether the rents of several cars are more like one car's once they are divided.

    Both of these must hold: the stated rents are clearly above one car's usual rent, and dividing
    brings them nearer to it. The usual rent is that of the rows of single cars, else of the offers,
    else what is typical in dollars. With none of those, the rents are totals if dividing makes them
    much more alike. Rents are compared as logarithms, since only their ratios matter. `sharers` is
    by row.
    """
    rents, shared = costs["monthly_cost"], sharers > 1
    log_stated, log_divided = np.log(rents[shared]), np.log(rents / sharers)[shared]
    single_rents = offers["monthly_cost"] if shared.all() else rents[~shared]
    single_rents = single_rents[single_rents > 0]
    if len(single_rents):
        log_usual, least_excess = np.log(np.median(single_rents)), np.log(_CLEARLY_DEARER)
    elif is_like_dollars(costs["currency"][0]):
        # A typical rent is only a rough guide, so the excess must be larger (2.4 times).
        log_usual, least_excess = np.log(TYPICAL_RENT), np.log(NOT_MONTHLY_RATIO)
    else:
        return bool(log_stated.std() > _CLEARLY_WIDER * log_divided.std())
    if log_divided.std() > _CLEARLY_WIDER * log_stated.std() + np.log(_CLEARLY_DEARER):
        return False  # dividing scatters rents that were alike, so they were for one car already
    stated_excess = np.median(log_stated - log_usual)
    divided_error = np.median(np.abs(log_divided - log_usual))
    return bool(stated_excess > least_excess and divided_error < stated_excess)
