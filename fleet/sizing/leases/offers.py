"""Chooses which rows of Lease Offers a calendar weighs, and which of them can renew a car.

Lease Offers is the user's table of lessors' terms. An offer can renew a car of its type, and can
bring new cars unless its `available` is 0. A *long list* is one of more than MOST_OFFERS.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fleet.model import Offer
from fleet.sizing.supply.solver.grouping import grouped
from fleet.sizing.supply.solver.problem import Term

USUAL_TERM = 12  # months, where no offer gives one
MOST_OFFERS = 60  # up to so many are all weighed; the solver's model grows with each
MOST_TERMS = 6  # of a longer list, the best so many for a type's new cars or for a car's renewal


class _Rank(NamedTuple):
    """An offer's claim to a place on the shortlist. The least is the strongest."""

    place_in_type: int  # 0 for its type's best, so that each type gets one before any gets two
    is_new_type: bool  # the fleet has no car of the type
    monthly_cost: float


def shortlist(offers: Sequence[Offer]) -> Sequence[Offer]:
    """Return the offers to weigh. Of a long list, only each type's best can bring new cars.

    Every offer of a long list is also kept with no cars available, so that it can still renew.
    """
    if len(offers) <= MOST_OFFERS:
        return offers
    by_type = grouped((offer.type, offer) for offer in offers if offer.available != 0)
    ranked = [
        (_Rank(place, offer.capacity is not None, offer.monthly_cost), offer)
        for of_type in by_type.values()
        for place, offer in enumerate(_best_first(of_type)[:MOST_TERMS])
    ]
    ranked.sort(key=lambda pair: pair[0])
    for_new_cars = [offer for _, offer in ranked[:MOST_OFFERS]]
    for_renewals = [replace(offer, available=0) for offer in offers]
    return [*for_new_cars, *for_renewals]


def _best_first(offers: list[Offer]) -> list[Offer]:
    """Sort offers: the cheapest, the shortest, the soonest, then those that the fewest others beat.

    The first three are single offers, each the best in one way. One offer beats another if it is no
    higher in rent, no longer in term, and no later in lead time.
    """
    facts = np.array([(offer.monthly_cost, offer.term, offer.lead_time) for offer in offers])
    rents = facts[:, 0]  # they break every tie
    times_beaten = np.array([(facts <= row).all(axis=1).sum() for row in facts])
    best_in_one_way = [int(np.lexsort((rents, column))[0]) for column in facts.T]
    order = dict.fromkeys([*best_in_one_way, *np.lexsort((rents, times_beaten)).tolist()])
    return [offers[number] for number in order]


def renewal_terms(offers: Sequence[Offer], car_type: str | None, lessor: str | None) -> list[Term]:
    """List the terms that can renew such a car: the cheapest of each length, the shortest first."""
    renewing = [offer for offer in offers if offer.renews(car_type, lessor)]
    if len(offers) > MOST_OFFERS and renewing:
        at_once = [replace(offer, lead_time=0) for offer in renewing]  # a renewal has no lead time
        renewing = _best_first(at_once)[:MOST_TERMS]
    rents_by_length = grouped((offer.term, offer.monthly_cost) for offer in renewing)
    return [Term(months, min(rents)) for months, rents in sorted(rents_by_length.items())]
