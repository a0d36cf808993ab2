"""Builds the lease offers, and tests them against the fleet."""

from collections.abc import Sequence

import numpy as np

from fleet.findings import LEASING
from fleet.ingest.assemble.lease_checks import check_rents
from fleet.ingest.log import Log
from fleet.ingest.names import company_key, name_key, nearest, product_keys, squeeze
from fleet.ingest.values.records import Records
from fleet.model import Car, Offer
from fleet.phrases import listing, quoted

MOST_OFFERS = 5000
_MOST_NAMES = 200  # that are compared with the fleet's, since each comparison is slow


def build_offers(rows: Records, cars: Sequence[Car], log: Log) -> tuple[Offer, ...]:
    if len(rows) > MOST_OFFERS:
        message = (
            f"Lease Offers has {len(rows):,} rows, past the limit of {MOST_OFFERS:,}. Keep one row "
            "for each type, term and lessor."
        )
        log.refuse(rows.place("type", MOST_OFFERS), "Limit", message)
    rows = rows.take(~np.isnan(rows["term"]))  # those whose Term is in doubt
    if not 0 < len(rows) <= MOST_OFFERS:
        return ()
    types = {name_key(kind): kind for kind in sorted({car.type for car in cars if car.type})}
    known, spelt = set(types), {squeeze(name): name for name in types.values()}
    kinds = [x if name_key(x) in known else spelt.get(squeeze(x), x) for x in rows["type"]]
    rows = rows.changed(type=np.array(kinds, object))
    owners = {car.lessor for car in cars if car.lessor}
    _check_names(rows, "type", set(types.values()), log)
    _check_names(rows, "lessor", owners, log)
    if rents := [car.monthly_cost for car in cars if car.monthly_cost]:
        check_rents(rows, float(np.median(rents)), log)
    sizes: dict[str, int] = {}
    for at in range(len(rows)):
        if rows["capacity"][at] > 0:
            sizes.setdefault(name_key(rows["type"][at]), int(rows["capacity"][at]))
    lessors = {company_key(name): name for name in owners}
    pairs = zip(rows["type"].tolist(), rows["products"].tolist(), strict=True)
    lists = {name_key(kind): product_keys(names) for kind, names in pairs if names}
    offers = []
    for at in range(len(rows)):
        key, place = name_key(rows["type"][at]), rows.place("type", at)
        if key not in known and key not in sizes:
            there = listing(sorted(types[each] for each in known)) or "none"
            message = (
                f"No car has the Type {quoted(rows['type'][at])} (the fleet has {there}). "
                "Spell it as Cost Per Car does, or give its Capacity."
            )
            message += ' Or name the column there: --column "type=HEADER".' * (not known)
            log.refuse(place, "Unknown type", message)
        elif key not in known and rows["capacity"][at] > 0 and rows["capacity"][at] != sizes[key]:
            message = (
                f"The type has another Capacity on an earlier row, {sizes[key]:,} L. Keep one."
            )
            log.refuse(rows.place("capacity", at), "Two capacities", message)
        lead_time, available = rows["lead_time"][at], rows["available"][at]
        offers.append(
            Offer(
                type=types.setdefault(key, rows["type"][at]),
                term=int(rows["term"][at]),
                monthly_cost=float(rows["monthly_cost"][at]),
                lead_time=int(np.nan_to_num(lead_time)),
                available=None if np.isnan(available) else int(available),
                delivery_cost=float(np.nan_to_num(rows["delivery_cost"][at])),
                capacity=None if key in known else sizes.get(key),
                products=frozenset() if key in known else lists.get(key, frozenset()),
                lessor=lessors.setdefault(company_key(rows["lessor"][at]), rows["lessor"][at])
                or None,
            )
        )
    return tuple(offers)


def _check_names(rows: Records, key: str, in_fleet: set[str], log: Log) -> None:
    """A name that is nearly the fleet's would make a renewal into a rival's offer."""
    same, names = set(map(company_key, in_fleet)), rows[key].tolist()
    # Where no offer is from any of the fleet's lessors, another name for one is likely.
    strangers = key == "lessor" and all(names) and same.isdisjoint(map(company_key, names))
    for name in [x for x in dict.fromkeys(names) if x and company_key(x) not in same][:_MOST_NAMES]:
        if near := nearest(name, sorted(in_fleet)) or (strangers and min(in_fleet, default="")):
            message = (
                f"No car has the {key} {quoted(name)}, so this offer renews none. If it is "
                f"{quoted(near)}, spell it as Cost Per Car does."
            )
            alert = f"an offer's {key} may be one of the fleet's under another name"
            log.warn(rows.place(key, names.index(name)), "Near match", message, alert, LEASING)
