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


def for_new_cars(offers):
    return [offer for offer in shortlist(offers) if offer.available != 0]


def test_a_long_list_then_prefers_the_offers_that_no_other_beats():
    cheapest, shortest = Offer("T", 60, 500, 9, available=1), Offer("T", 1, 2000, 9)
    soonest = Offer("T", 60, 2000, 0)
    unbeaten = [Offer("T", 12, 1000, 3), Offer("T", 6, 1100, 3), Offer("T", 3, 1200, 3)]
    beaten = [Offer("T", 1, 2100, 9), *(Offer("T", 60, 600 + more, 9) for more in range(60))]
    only_renews = Offer("T", 1, 100, 0, available=0)
    offers = [only_renews, *beaten, *unbeaten, soonest, shortest, cheapest]
    assert for_new_cars(offers) == [cheapest, shortest, soonest, *unbeaten]


def test_of_too_many_types_the_fleets_own_are_kept_and_the_cheapest_first():
    own = [Offer(f"T{number}", 12, 700 + number) for number in range(61)]
    lacking = Offer("NEW", 12, 100, capacity=100)
    assert for_new_cars([lacking, *reversed(own)]) == own[:60]


def test_only_a_list_of_over_sixty_cuts_the_renewals_to_the_shortest_and_the_cheapest():
    """The longer the term, the lower its rent. That 30 months can come at once is of no use."""
    offers = [Offer("T", term, 1000 - term, 0 if term == 30 else 5) for term in range(1, 62)]
    assert len(renewal_terms(offers[:60], "T", None)) == 60
    assert [term.months for term in renewal_terms(offers, "T", None)] == [1, 57, 58, 59, 60, 61]
    assert renewal_terms(offers, "U", None) == []
