"""Chooses between *rivals*: columns that could hold the same field, such as gross and net weight.

The headers' names have given each field a first choice. Here the values may overrule that, by the
rules in `rival_loads` and `rival_leases`. A choice that `--column` has made is left alone. A choice
between columns whose values differ is marked as *contested*, so that the answer names both.

Detail is the table of shipments. A `Sample` is a table's header with its first rows. A `Match` of a
column to a field has a rank, and lower is surer: the user's choice (`is_chosen`), then the field's
own name (`has_own_name`), then synonyms and fitting words (`is_inferred`).
"""

from dataclasses import replace

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.files.grid import Sheet
from fleet.ingest.layout.fitting import are_plausible
from fleet.ingest.layout.headers import Header, Match
from fleet.ingest.layout.rival_leases import (
    RENT_TOLERANCE,
    find_later_ends,
    monthly_rents,
    prefer_whole_rent,
)
from fleet.ingest.layout.rival_loads import (
    find_count_of_cars,
    have_same_unit,
    may_not_be_the_load,
    mostly_differ,
    prefer_net_load,
    relative_gaps,
)
from fleet.ingest.layout.sample import Sample
from fleet.ingest.schema import COST_PER_CAR, DETAIL, EVENTS, LEASE_OFFERS

_SHIP_DATE_TOLERANCE = 7  # days; loading, billing and departure lie within a week
# Each rule takes a sample of the rows, and returns its header with any better choice.
_RULES = {
    DETAIL: (prefer_net_load, find_count_of_cars),
    COST_PER_CAR: (prefer_whole_rent, find_later_ends, find_count_of_cars),
    LEASE_OFFERS: (prefer_whole_rent,),
}


def settle_rivals(sheet: Sheet, header: Header) -> Header:
    """Return the header with each field's best column first, and the contested fields marked."""
    if header.spec is EVENTS or header.missing:
        return header
    sample = Sample.of(sheet, header)
    for rule in _RULES.get(header.spec, ()):
        sample = replace(sample, header=rule(sample))
    contested = tuple(key for key in sample.header.candidates if _is_contested(sample, key))
    return replace(sample.header, contested=contested)


def _is_contested(sample: Sample, key: str) -> bool:
    """Tell whether another column fits a field as well as the best does, with other values."""
    header = sample.header
    best, *rivals = header.candidates[key]
    if not rivals or best.is_chosen or header.spec[key].kind == "text":
        return False
    if header.spec is DETAIL:
        return any(_contests_in_detail(sample, key, best, rival) for rival in rivals)
    # The field's own name settles the choice, except for a rent or the end of a lease.
    if best.has_own_name and key not in ("monthly_cost", "lease_end"):
        return False
    return any(_contests_in_other_table(sample, key, best, rival) for rival in rivals)


def _contests_in_detail(sample: Sample, key: str, best: Match, rival: Match) -> bool:
    """Tell whether two columns of shipments mostly differ, and their names do not settle it.

    Only the Ship Date, the Volume and the Cycle Time can be contested.
    """
    if key == "ship_date":
        return best.is_inferred and _dates_mostly_differ(sample, best, rival)
    if key == "volume":
        # The names settle it if the rival's is less sure, and also suggests, say, a capacity.
        is_settled = best.rank < rival.rank and may_not_be_the_load(rival, best)
        are_comparable = not is_settled and have_same_unit(best, rival)
    elif key == "cycle_time":
        are_comparable = not best.has_own_name and best.unit == rival.unit
    else:
        return False
    if not are_comparable:
        return False
    field = sample.header.spec[key]
    return mostly_differ(sample.figures(best.index, field), sample.figures(rival.index, field))


def _dates_mostly_differ(sample: Sample, best: Match, rival: Match) -> bool:
    """Tell whether most rows' two dates lie far apart, in whatever order day and month are read."""
    # By row and by order of day and month. Each row counts with its smallest gap.
    gaps = np.abs(sample.days(best.index) - sample.days(rival.index))
    days_apart: Floats = np.fmin.reduce(gaps, axis=1)
    far_rows = (days_apart > _SHIP_DATE_TOLERANCE).sum()
    near_rows = (days_apart <= _SHIP_DATE_TOLERANCE).sum()
    return bool(far_rows > near_rows)


def _contests_in_other_table(sample: Sample, key: str, best: Match, rival: Match) -> bool:
    """Tell whether a rival's values are plausible for the field, and differ from the best's."""
    values = sample.values(rival.index)
    if not values or not are_plausible(sample.header.spec[key], values):
        return False
    if key == "monthly_cost":
        gaps = relative_gaps(monthly_rents(sample, best.index), monthly_rents(sample, rival.index))
        return bool((gaps > RENT_TOLERANCE).any())
    return values != sample.values(best.index)
