"""The words by which a column says that a row does not belong."""

import pytest

from fleet.ingest.category_words import CANCELLED_STATUS, CREDIT, GONE_CAR, cancelling_words


@pytest.mark.parametrize(
    ("header", "fits"), [("Shipment Status Code", True), ("Invoice Status", False), ("Code", False)]
)
def test_a_header_fits_only_if_it_is_about_the_shipment_itself(header, fits):
    assert CANCELLED_STATUS.fit_header(header) == fits


def test_only_a_listed_word_explains_an_odd_row():
    assert GONE_CAR.is_harmless("In Shop")
    assert not GONE_CAR.is_harmless("Scrapped")
    assert not CREDIT.is_harmless("In Shop")


@pytest.mark.parametrize(
    ("header", "words"),
    [("Invoice Status", CANCELLED_STATUS), ("Ship Stat", CANCELLED_STATUS), ("Station", None)],
)
def test_any_status_could_mark_a_row_as_cancelled(header, words):
    assert cancelling_words(header) is words
