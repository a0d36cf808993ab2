"""The year of events that have only a month and a day."""

from datetime import date, timedelta

import numpy as np
import pytest

from fleet.ingest.assemble.events import years
from fleet.ingest.assemble.events.matching import ShipDates
from fleet.ingest.log import Log
from fleet.ingest.values.times import STAND_IN_YEAR
from tests.fleet.ingest.assemble.events.in_memory import feed_of

JUNE_10 = date(2023, 6, 10)


def days_from(first, *days):
    return [first + timedelta(day) for day in days]


def settle(dates, as_of=None, shipped=(), cars=None, code="W"):
    """Return the dates that events get when their years are taken off, and what is said.

    The events are loaded and of car 1, unless `cars` says whose. Car 1 shipped on `shipped`.
    The dates are None if the feed is refused.
    """
    feed = feed_of(",".join([f"0 {code} L PLANT"] * len(dates))).changed(
        minute=np.array([day.replace(year=STAND_IN_YEAR).toordinal() * 1440 for day in dates]),
        no_year=np.ones(len(dates), bool),
        car=np.array(cars or [1] * len(dates)),
    )
    ship_days = np.array([day.toordinal() for day in shipped], float)
    log = Log()
    feed = years.settle_years(feed, ShipDates(np.ones(len(shipped), int), ship_days), as_of, log)
    found = [date.fromordinal(minute // 1440) for minute in feed.rows["minute"].tolist()]
    return None if log.fatal else found, log.findings[0].message


def test_as_of_puts_the_events_in_the_twelve_months_up_to_it():
    dates = [date(2022, 6, 11), date(2023, 1, 5), JUNE_10]
    said = "The events have no year. By --as-of, they run from 2022-06-11 to 2023-06-10."
    assert settle(dates, as_of=JUNE_10) == (dates, said)


@pytest.mark.parametrize(("year", "kept"), [(2000, 2), (2020, 2), (2023, 1), (2100, 1)])
def test_29_february_is_kept_only_in_a_leap_year(year, kept):
    found, _ = settle([date(2024, 2, 29), date(2024, 3, 1)], as_of=date(year, 6, 30))
    assert (len(found), found[-1]) == (kept, date(year, 3, 1))


@pytest.mark.parametrize(
    ("told", "source"),
    [("as_of", "--as-of"), ("as_of_next_year", "--as-of"), ("shipped", "Detail")],
)
def test_rows_in_order_of_time_may_run_on_for_over_a_year(told, source):
    dates = days_from(date(2022, 12, 31), *range(0, 601, 30))
    options = {
        "as_of": {"as_of": date(2024, 8, 22)},
        "as_of_next_year": {"as_of": date(2025, 1, 15)},
        "shipped": {"shipped": dates},
    }
    assert settle(dates, **options[told]) == (
        dates,
        f"The events have no year. By {source} and the order of the rows, they run from "
        "2022-12-31 to 2024-08-22.",
    )


@pytest.mark.parametrize(
    ("days", "first_year"),
    [
        ((0, 80, 160, 240, 320, 380), 2024),
        ((0, 80, 160, 240, 320, 381), 2023),
        ((0, 90, 160, 240, 320, 400), 2023),
        ((0, 91, 160, 240, 320, 400), 2024),
    ],
)
def test_the_rows_order_counts_if_they_span_over_380_days_in_steps_of_up_to_90(days, first_year):
    dates = days_from(date(2023, 3, 1), *days)
    found, _ = settle(dates, as_of=dates[-1])
    assert found[0] == date(first_year, 3, 1)


@pytest.mark.parametrize(
    ("cars", "first_year"),
    [("111111222221111122222", 2024), ("111112222111122221111", 2023)],
)
def test_rows_are_in_order_of_car_if_under_a_fifth_of_them_change_car(cars, first_year):
    dates = days_from(date(2023, 3, 1), *range(0, 401, 20))
    found, _ = settle(dates, as_of=dates[-1], cars=[int(car) for car in cars])
    assert found[0] == date(first_year, 3, 1)


@pytest.mark.parametrize(
    ("shipped", "found"),
    [
        ([date(2023, 6, 13)], [JUNE_10]),
        ([date(2023, 6, 14)], None),
        ([JUNE_10, date(2022, 6, 12)], [JUNE_10]),
        ([JUNE_10, date(2022, 6, 11)], None),
    ],
)
def test_detail_settles_a_year_that_fits_within_three_days_and_clearly_best(shipped, found):
    assert settle([JUNE_10], shipped=shipped)[0] == found


def test_the_loads_of_cars_that_detail_lacks_do_not_count_against_a_year():
    found, said = settle([JUNE_10] * 200, shipped=[JUNE_10], cars=list(range(1, 201)))
    assert found == [JUNE_10] * 200
    assert said == "The events have no year. By Detail, they run from 2023-06-10 to 2023-06-10."


@pytest.mark.parametrize(("code", "found"), [("X", [JUNE_10]), ("Z", None)])
def test_pulls_settle_the_year_of_a_feed_with_no_releases(code, found):
    assert settle([JUNE_10], shipped=[JUNE_10], code=code)[0] == found


@pytest.mark.parametrize(
    "dates",
    [
        pytest.param(days_from(date(2022, 6, 11), *range(0, 365, 28)), id="a whole year in order"),
        pytest.param(days_from(JUNE_10, 190, 250, 310, 350, 0, 70, 130), id="two files swapped"),
        pytest.param(days_from(JUNE_10, 190, 0, 310, 70, 350, 130, 250), id="a year in no order"),
        pytest.param(days_from(date(2023, 2, 1), 0, 200, 100), id="a gap over the new year"),
        pytest.param(days_from(date(2023, 10, 10), 0, 223, 92), id="a gap in the summer"),
    ],
)
def test_detail_finds_the_day_on_which_the_feed_ends(dates):
    assert settle(dates, shipped=dates)[0] == dates


def test_a_feed_that_ends_on_29_february_of_a_common_year_ends_the_day_before():
    dates = [date(2023, 2, 10), date(2023, 2, 28)]
    assert settle([*dates, date(2024, 2, 29)], shipped=dates)[0] == dates


class In2025(date):
    """Dates for which today is in 2025."""

    @classmethod
    def today(cls):
        return cls(2025, 5, 5)


@pytest.mark.parametrize(
    ("shipped", "why"), [([], ""), ([date(2023, 9, 1)], ", and Detail does not settle it")]
)
def test_a_feed_whose_year_nothing_settles_is_refused_with_advice(monkeypatch, shipped, why):
    monkeypatch.setattr(years, "date", In2025)
    assert settle([JUNE_10], shipped=shipped) == (
        None,
        f"The events have no year{why}. Add --as-of with the day on which the feed ends, such as "
        "--as-of 2024-12-31.",
    )
