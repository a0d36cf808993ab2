"""Which offers a calendar weighs, and which of them renew a car."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet.model import Offer
from fleet.sizing.supply.solver.problem import Term

USUAL_TERM = 12  # months, where no offer gives one
MOST_OFFERS = 60  # that are all weighed; a model grows with each
MOST_TERMS = 6  # that a car is then renewed on


def shortlist(offers: Sequence[Offer]) -> Sequence[Offer]:
    """Of a long list, only each type's best bring new cars. The others can still renew."""
    if len(offers) <= MOST_OFFERS:
        return offers
    by_type = defaultdict(list)
    for offer in offers:
        if offer.available != 0:
            by_type[offer.type].append(offer)
    ranked = [
        (at, offer.capacity is not None, offer.monthly_cost, offer)
        for each in by_type.values()
        for at, offer in enumerate(_best_first(each)[:MOST_TERMS])
    ]
    new = [offer for *_, offer in sorted(ranked, key=lambda each: each[:3])[:MOST_OFFERS]]
    renewals = [replace(offer, available=0) for offer in offers]
    return [*new, *renewals]


def _best_first(offers: list[Offer]) -> list[Offer]:
    """The cheapest, the shortest and the soonest; then those that the fewest others beat."""
    facts = np.array([(each.monthly_cost, each.term, each.lead_time) for each in offers])
    beaten = np.array([(facts <= each).all(axis=1).sum() for each in facts])
    best = [int(np.lexsort((facts[:, 0], column))[0]) for column in facts.T]
    order = dict.fromkeys([*best, *np.lexsort((facts[:, 0], beaten)).tolist()])
    return [offers[at] for at in order]


def renewal_terms(offers: Sequence[Offer], kind: str | None, lessor: str | None) -> list[Term]:
    """The cheapest for each length, the shortest first."""
    renewing = [each for each in offers if each.renews(kind, lessor)]
    if len(offers) > MOST_OFFERS and renewing:
        renewing = _best_first([replace(each, lead_time=0) for each in renewing])[:MOST_TERMS]
    dearest_first = sorted(renewing, key=lambda each: -each.monthly_cost)
    return sorted(
        {each.term: Term(each.term, each.monthly_cost) for each in dearest_first}.values()
    )
