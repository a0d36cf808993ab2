"""Which offers renew a car, and which of a long list bring new ones."""

from fleet.model import Offer
from fleet.sizing.leases.offers import MOST_OFFERS, MOST_TERMS, renewal_terms, shortlist


def test_a_car_renews_on_the_cheapest_offer_of_each_length_that_is_open_to_it():
    offers = [Offer("T", 36, 800), Offer("T", 12, 950), Offer("T", 12, 900, lessor="L")]
    offers += [Offer("T", 12, 100, lessor="RIVAL"), Offer("U", 12, 100)]
    assert renewal_terms(offers, "T", "L") == [(12, 900), (36, 800)]


def test_a_long_list_keeps_its_cheapest_shortest_and_soonest_for_new_cars():
    best = [Offer("T", 60, 500, 9), Offer("T", 1, 2000, 9), Offer("T", 60, 2000, 0)]
    offers = [*(Offer("T", 24, 900 + number, 5) for number in range(MOST_OFFERS)), *best]
    with_cars = [offer for offer in shortlist(offers) if offer.available != 0]
    assert with_cars == [*best, *offers[: MOST_TERMS - len(best)]]
    assert shortlist(offers[:MOST_OFFERS]) == offers[:MOST_OFFERS]
