"""A trip's dates in Detail become its legs."""

from datetime import datetime, time, timedelta

import numpy as np
import pytest

import fleet
from tests.fleet.ingest.assemble.reading import load
from tests.fleet.ingest.history import alerts
from tests.fleet.ingest.sentences import assert_said
from tests.fleet.support import DAY_ONE, DETAIL, Tables, about, printed

DATES = ("Arrival Date", "Release Date", "Return Date")
LEGS = [4, 5, 8, 3]


def dated(headers=DATES):
    """Two cars that each ship every 20 days, with the days of LEGS."""
    rows = [["Car", "Origin", "Destination", "Volume (L)", "Ship Date", *headers]]
    for shipped in range(0, 160, 10):
        days = [shipped + offset for offset in (0, 5, 13, 16)][: 1 + len(headers)]
        dates = [DAY_ONE + timedelta(day) for day in days]
        rows.append([f"ABCX {1 + shipped % 20}", "PLANT", "DEPOT", 90_000, *dates])
    return Tables({DETAIL: rows})


def shifted(tables, header, days):
    return [day + timedelta(days) for day in tables.column(DETAIL, header)]


@pytest.mark.parametrize(
    "headers",
    [
        DATES,
        ("Placed at Customer", "Released Empty", "Back at Plant"),
        ("ACT_PLACEMENT_DT", "CUST_RLS_DT", "MTY_RTN_DT"),
        ("Delivered On", "Date Released", "Returned to Origin"),
        ("Dest Arrival", "Dest Release", "Origin Arrival"),
    ],
)
def test_three_dates_give_four_legs_with_origin_dwell_from_the_last_return(tmp_path, headers):
    read = fleet.load(dated(headers).csv(tmp_path))
    assert read.shipments.legs[2:].tolist() == [LEGS] * 14
    assert np.isnan(read.shipments.legs[:2, 0]).all()
    assert (read.lanes[0].cycle_days["actual"], alerts(read)) == (20, "")


def test_with_no_return_the_rest_of_the_cycle_is_one_sum(tmp_path):
    read = fleet.load(dated(DATES[:2]).xlsx(tmp_path))
    assert np.isnan(read.shipments.legs[:, [0, 3]]).all()
    assert read.shipments.cycle[:-2].tolist() == [20] * 14
    result = fleet.cycles(read)
    assert result.lanes[0].median == (None, 5, 8, None, 20)
    assert "coming back or at the plant 35%" in printed(result)
    assert "With no Return Date" in printed(result)


def test_constructive_placement_beats_placement_on_the_rows_that_have_one(tmp_path):
    tables = dated().put(DETAIL, "CP Date", None).set(DETAIL, "CP Date", 5, "02/03/2024")
    legs = fleet.load(tables.csv(tmp_path)).shipments.legs
    assert legs[2:5].tolist() == [LEGS, [4, 3, 10, 3], LEGS]


@pytest.mark.parametrize("form", ["{:%m/%d/%Y %I:%M %p}", "{:%Y-%m-%dT%H:%M:%S}", None])
def test_times_of_day_count(tmp_path, form):
    tables = dated()
    for header, hour in zip(("Ship Date", *DATES), (18, 6, 12, 18), strict=True):
        moments = [datetime.combine(day, time(hour)) for day in tables.column(DETAIL, header)]
        tables.put(DETAIL, header, list(map(form.format, moments)) if form else moments)
    assert fleet.load(tables.xlsx(tmp_path)).shipments.legs[5].tolist() == [4, 4.5, 8.25, 3.25]


def test_a_car_still_at_the_customer_counts_its_days_so_far(tmp_path):
    tables = dated()
    del tables[DETAIL][-1]
    tables[DETAIL][-2][-2:] = ["pending", "#N/A"]  # it arrived on day 135; the dates end on 156
    read = fleet.load(tables.csv(tmp_path))
    assert read.shipments.legs[-2].tolist() == pytest.approx([4, 5, 21, 3])
    (customer,) = fleet.cycles(read, target_dwell=8).customers
    assert (customer.still_there, customer.excess_days) == (1, 13)


def test_a_date_out_of_order_is_blank_and_its_load_counts(tmp_path):
    read = fleet.load(dated().set(DETAIL, "Release Date", 6, DAY_ONE).xlsx(tmp_path))
    assert np.array_equal(read.shipments.legs[4], [4, 5, np.nan, np.nan], equal_nan=True)
    assert read.shipments.cycle[4] == 20
    assert [finding.cell for finding in about(read, "Trip dates")] == ["G6"]


def test_dates_that_are_not_the_trips_give_no_legs(tmp_path):
    tables = dated(())
    tables.put(DETAIL, "Delivery Date", shifted(tables, "Ship Date", 5))
    tables.put(DETAIL, "Release Date", shifted(tables, "Ship Date", -2))  # of the order
    read = fleet.load(tables.xlsx(tmp_path))
    assert (read.has_legs, read.first_date, alerts(read)) == (False, DAY_ONE, "")


def test_a_release_after_the_arrival_is_not_taken_for_the_ship_date_in_silence(tmp_path):
    source = dated(DATES[:2]).rename(DETAIL, "Ship Date", "Billed").xlsx(tmp_path)
    assert "read as Ship Date, but follows the arrival" in alerts(fleet.load(source))
    read = fleet.load(source, column={"ship-date": "Billed"})
    assert read.shipments.legs[0, 1:3].tolist() == [5, 8]


def test_dates_fill_in_the_legs_that_have_no_column_of_their_own(tmp_path):
    read = load(dated().put(DETAIL, "Loaded Transit", 6), tmp_path)
    assert read.shipments.legs[2].tolist() == [4, 6, 8, 3]


def test_a_car_released_on_the_day_that_it_arrives_has_no_dwell(tmp_path):
    tables = dated().set(DETAIL, "Release Date", 4, DAY_ONE + timedelta(25))
    assert load(tables, tmp_path).shipments.legs[2].tolist() == [4, 5, 0, 11]


@pytest.mark.parametrize(("days", "cells"), [(365, []), (366, ["H17"])])
def test_a_date_over_a_year_after_its_ship_date_is_mistyped(tmp_path, days, cells):
    tables = dated().set(DETAIL, "Return Date", 17, DAY_ONE + timedelta(150 + days))
    assert [finding.cell for finding in about(load(tables, tmp_path), "Trip dates")] == cells


def test_dates_after_today_are_estimates_so_their_trip_is_under_way(tmp_path, set_today):
    """The last load arrives on day 155, and the other car is back on day 156."""
    set_today(160)
    so_far = load(dated(), tmp_path).shipments.so_far
    assert np.array_equal(so_far[-1], [np.nan, np.nan, 1, np.nan], equal_nan=True)


def test_an_arrival_after_all_other_dates_has_no_days_at_the_customer_yet(tmp_path):
    tables = dated()
    tables[DETAIL][-1][-3:] = [DAY_ONE + timedelta(158), None, None]
    assert load(tables, tmp_path).shipments.so_far[-1, 2] == 0


def test_a_trip_is_not_under_way_if_its_car_has_shipped_again(tmp_path):
    tables = dated().set(DETAIL, "Return Date", 15, None)
    tables[DETAIL][1:] = reversed(tables[DETAIL][1:])  # the order of the rows is of no account
    assert np.isnan(load(tables, tmp_path).shipments.so_far).all()


@pytest.mark.parametrize(
    ("ship_header", "days_later", "level"),
    [("Release Date", 0, "note"), ("Release Date", -1, "warning"), ("Ship Date", -1, "note")],
)
def test_arrivals_that_do_not_follow_shipping_are_unused_and_may_put_a_release_in_doubt(
    tmp_path, ship_header, days_later, level
):
    tables = dated(())
    tables.put(DETAIL, "Arrival Date", shifted(tables, "Ship Date", days_later))
    read = load(tables.rename(DETAIL, "Ship Date", ship_header), tmp_path)
    said = f'{level} F1: "Arrival Date" was not used as Placement Date, since most of its dates'
    assert_said(read.findings, "Trip dates", said)


def test_returns_alone_give_the_cycle_though_one_is_blank(tmp_path):
    tables = dated(())
    tables.put(DETAIL, "Return Date", shifted(tables, "Ship Date", 16))
    read = load(tables.set(DETAIL, "Return Date", 2, None), tmp_path)
    assert (read.shipments.legs[5, 0], read.shipments.cycle[5]) == (4, 20)


def test_arrivals_and_releases_give_legs_though_one_row_has_neither(tmp_path):
    tables = dated(DATES[:2])
    tables[DETAIL][1][-2:] = [None, None]
    assert load(tables, tmp_path).shipments.legs[5, 1:3].tolist() == [5, 8]


def test_a_release_with_no_time_on_the_day_of_arrival_is_no_dwell(tmp_path):
    tables = dated().set(DETAIL, "Release Date", 4, DAY_ONE + timedelta(25))
    tables.set(DETAIL, "Arrival Date", 4, "2024-01-26 18:00")  # a date with no time is noon
    assert load(tables, tmp_path).shipments.legs[2].tolist() == [4, 5.25, 0, 11]


def test_one_return_in_sixteen_after_the_next_load_is_named_with_no_alert(tmp_path):
    tables = dated().set(DETAIL, "Return Date", 2, DAY_ONE + timedelta(21))
    said = 'warning H2: "Return Date" is ... on 1 row from this one. ... []'
    assert_said(load(tables, tmp_path).findings, "Trip dates", said)


def test_a_last_trip_with_no_return_is_not_under_way_after_30_days(tmp_path):
    tables = dated().set(DETAIL, "Car", 2, "ABCX 9").set(DETAIL, "Return Date", 2, None)
    assert np.isnan(load(tables, tmp_path).shipments.so_far).all()
