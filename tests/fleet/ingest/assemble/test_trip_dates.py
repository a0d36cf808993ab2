"""A trip's dates in Detail become its legs."""

from datetime import datetime, time, timedelta

import numpy as np
import pytest

import fleet
from tests.fleet.ingest.history import alerts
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
