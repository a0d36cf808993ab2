"""Builds the offers of the Lease Offers table, and tests them against the fleet's cars.

An offer is a lessor's rent and term for one type of rail tank car. It renews only cars of its type
and of its lessor, if it names one, so those names are given the fleet's spelling. An offer of a new
type, which the fleet lacks, must give the type's capacity and may list its products.

The fleet's cars come from Cost Per Car, another of the user's tables. Names are compared by key:
`name_key` ignores case, `squeeze` also spaces and punctuation, and `company_key` also a legal form
such as Inc. `fleet_types` maps the `name_key` of each of the fleet's types to its spelling.

A warning's `alert` is a short form of it, which is printed beside the program's answer. `LEASING`
limits an alert to the answers that depend on the leases. `log.refuse` logs an error that will stop
the reading later; it does not raise.
"""

from collections.abc import Sequence

import numpy as np

from fleet.findings import LEASING
from fleet.ingest.assemble.lease_checks import check_rents
from fleet.ingest.log import Log
from fleet.ingest.names import company_key, name_key, nearest, product_keys, squeeze
from fleet.ingest.values.records import Records
from fleet.model import Car, Offer
from fleet.phrases import listing, quoted

_MOST_ROWS = 5000  # far more than a row for each type, term and lessor comes to
_MOST_NAMES_COMPARED = 200  # only so many unknown names are tried as misspellings, which is slow


def build_offers(records: Records, cars: Sequence[Car], log: Log) -> tuple[Offer, ...]:
    """Return an `Offer` for each row of Lease Offers, and report what does not fit the fleet.

    A row with no usable Term gives no offer.
    """
    if len(records) > _MOST_ROWS:
        message = (
            f"Lease Offers has {len(records):,} rows, past the limit of {_MOST_ROWS:,}. Keep one "
            "row for each type, term and lessor."
        )
        log.refuse(records.place("type", _MOST_ROWS), "Limit", message)
    # A Term, the lease's length in months, is NaN if it seemed to be in years instead.
    # `values/terms.py` has warned the user of those rows.
    records = records.take(~np.isnan(records["term"]))
    if not 0 < len(records) <= _MOST_ROWS:
        return ()  # no offers, or too many to be worth checking after the error above
    fleet_types = {name_key(name): name for name in sorted({car.type for car in cars if car.type})}
    fleet_lessors = {car.lessor for car in cars if car.lessor}
    records = _with_fleet_type_names(records, fleet_types)
    _check_near_matches(records, "type", set(fleet_types.values()), log)
    _check_near_matches(records, "lessor", fleet_lessors, log)
    fleet_rents = [car.monthly_cost for car in cars if car.monthly_cost]
    if fleet_rents:
        check_rents(records, float(np.median(fleet_rents)), log)
    capacities = _new_type_capacities(records, fleet_types, log)
    return _offers_from_rows(records, fleet_types, fleet_lessors, capacities)


def _with_fleet_type_names(records: Records, fleet_types: dict[str, str]) -> Records:
    """Respell each type that differs from one of the fleet's only in spacing or punctuation."""
    by_letters = {squeeze(name): name for name in fleet_types.values()}
    names = [
        name if name_key(name) in fleet_types else by_letters.get(squeeze(name), name)
        for name in records["type"]
    ]
    return records.changed(type=np.array(names, object))


def _check_near_matches(records: Records, field: str, fleet_names: set[str], log: Log) -> None:
    """Warn of each name in column `field` that may be one of `fleet_names`, spelt another way.

    `field` is "type" or "lessor". An offer with such a name could not renew the cars it is for.
    """
    names = records[field].tolist()
    # The loosest key serves for types too, as those that differ only in punctuation are respelt.
    fleet_keys = set(map(company_key, fleet_names))
    unknown = [
        name for name in dict.fromkeys(names) if name and company_key(name) not in fleet_keys
    ]
    # If every offer names a lessor and none is the fleet's, the names probably just differ. Then
    # warn even of a name that resembles none, with the fleet's first lessor as the example.
    default_guess = ""
    if field == "lessor" and all(names) and fleet_keys.isdisjoint(map(company_key, names)):
        default_guess = min(fleet_names, default="")
    for name in unknown[:_MOST_NAMES_COMPARED]:
        guess = nearest(name, sorted(fleet_names)) or default_guess
        if guess:
            message = (
                f"No car has the {field} {quoted(name)}, so this offer renews none. If it is "
                f"{quoted(guess)}, spell it as Cost Per Car does."
            )
            alert = f"an offer's {field} may be one of the fleet's under another name"
            log.warn(records.place(field, names.index(name)), "Near match", message, alert, LEASING)


def _new_type_capacities(records: Records, fleet_types: dict[str, str], log: Log) -> dict[str, int]:
    """Return the capacity in litres of each type that the fleet lacks, by the type's key.

    Any of a type's rows may give it. It is an error if none does, or if two differ.
    """
    type_keys = map(name_key, records["type"])
    new_type_by_row = {row: key for row, key in enumerate(type_keys) if key not in fleet_types}
    stated = records["capacity"]
    capacities: dict[str, int] = {}
    for row, key in new_type_by_row.items():
        if stated[row] > 0:
            capacities.setdefault(key, int(stated[row]))
    for row, key in new_type_by_row.items():
        if key not in capacities:
            known_types = listing(sorted(fleet_types.values())) or "none"
            message = (
                f"No car has the Type {quoted(records['type'][row])} (the fleet has "
                f"{known_types}). Spell it as Cost Per Car does, or give its Capacity."
            )
            if not fleet_types:  # Cost Per Car may have its types under an unknown header
                message += ' Or name the column there: --column "type=HEADER".'
            log.refuse(records.place("type", row), "Unknown type", message)
        elif stated[row] > 0 and stated[row] != capacities[key]:
            message = (
                f"The type has another Capacity on an earlier row, {capacities[key]:,} L. Keep one."
            )
            log.refuse(records.place("capacity", row), "Two capacities", message)
    return capacities


def _offers_from_rows(
    records: Records,
    fleet_types: dict[str, str],
    fleet_lessors: set[str],
    new_type_capacities: dict[str, int],
) -> tuple[Offer, ...]:
    """Return an `Offer` for each row.

    A type or lessor is spelt as in the fleet or, if it is new, as on its first row. Only a new type
    gets a capacity and products, since the others have those of the fleet's cars. If several of its
    rows list products, the last wins.

    `lead_time` is the months until a new car can come, and `available` how many can be had.
    """
    type_names = dict(fleet_types)
    lessor_names = {company_key(name): name for name in fleet_lessors}
    new_type_products = {
        name_key(name): product_keys(products)
        for name, products in zip(records["type"], records["products"], strict=True)
        if products and name_key(name) not in fleet_types
    }
    offers = []
    for row in range(len(records)):
        type_name, lessor = records["type"][row], records["lessor"][row]
        type_key, available = name_key(type_name), records["available"][row]
        offers.append(
            Offer(
                type=type_names.setdefault(type_key, type_name),
                term=int(records["term"][row]),
                monthly_cost=float(records["monthly_cost"][row]),
                lead_time=int(np.nan_to_num(records["lead_time"][row])),
                available=None if np.isnan(available) else int(available),
                delivery_cost=float(np.nan_to_num(records["delivery_cost"][row])),
                capacity=new_type_capacities.get(type_key),
                products=new_type_products.get(type_key, frozenset()),
                lessor=lessor_names.setdefault(company_key(lessor), lessor) or None,
            )
        )
    return tuple(offers)
