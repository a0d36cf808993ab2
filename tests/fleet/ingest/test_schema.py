"""Which columns a table must have, and which the template does without."""

from fleet.ingest.schema import DETAIL, TRIP_DATES


def test_a_shipment_needs_its_car_its_places_and_its_volume():
    required = [field.name for field in DETAIL.fields if field.required]
    assert required == ["Car", "Origin", "Destination", "Volume"]


def test_what_only_an_export_has_is_not_in_the_template():
    left_out = {field.key for field in DETAIL.fields if not field.in_template}
    assert left_out == {"origin_state", "destination_state", "cars_on_row", *TRIP_DATES}


def test_an_unreadable_trip_date_is_no_error():
    assert not any(DETAIL[key].strict for key in TRIP_DATES)
