"""What `simulate` prints, for a fleet that has 40 cars and needs 30."""

from dataclasses import replace

import pytest

from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.report.terminal.screens import shown
from tests.fleet.report.variants import assert_only_in, monthly_needs, varied
from tests.fleet.support import printed


@pytest.fixture
def sized(results):
    return replace(results.simulation, findings=())


def with_pool(sized, **changes):
    """Return a fleet of one pool, with these figures for both."""
    pool = replace(sized.pools[0], level_minimum=24, busiest_quarter=27, peak=33, **changes)
    return replace(sized, pools=[pool], **changes)


def test_in_doubt_the_way_to_settle_it_takes_the_place_of_the_strongest_lever(sized):
    doubt = Doubt("beyond-forecast", ("A",), 29, 30, 30, "The forecast ends.")
    sure, unsure = printed(sized), printed(varied(sized, in_doubt=True, grounds__doubts=(doubt,)))
    assert_only_in(sure, unsure, "You need 30 cars next year", "Full loads would free")
    assert_only_in(unsure, sure, "Count on 30 cars", "The forecast ends. Extend the Forecast.")


def test_the_pools_are_followed_by_twelve_months_and_the_next_step(sized):
    result = replace(with_pool(sized), months=monthly_needs(*range(18, 31)))
    assert shown(result).rows_from("Pool") == [
        "Pool now now demand 3 months in use needed Change",
        "A 40 100.0% 24 27 33 30 -10",
        "Whole fleet 40 100.0% 24 27 33 30 -10",
        "",
        "From Jan 2025 Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
        "Cars needed 18 19 20 21 22 23 24 25 26 27 28 29",
        "",
        "Findings: none",
        "Next: fleet review turns this need into decisions.",
    ]


def test_a_range_takes_the_place_of_the_peak(sized):
    result = with_pool(sized, cars_low=25, cars_high=35, in_doubt=True)
    assert shown(result).rows_from("Pool")[:2] == [
        "Pool now now demand 3 months need needed Change",
        "A 40 unsure 24 27 25 to 35 30 -10",
    ]


@pytest.mark.parametrize(("cars_now", "red"), [(29, "90.0% 90.0%"), (30, "")])
def test_todays_service_is_red_only_where_cars_are_lacking(sized, cars_now, red):
    assert shown(with_pool(sized, cars_now=cars_now, service_now=0.9)).in_colour("red") == red


def test_cars_outside_the_pools_stand_in_the_columns_of_the_total(sized):
    lines = shown(replace(sized, cars_now=43, standby=2)).lines
    first = next(number for number, line in enumerate(lines) if line.startswith("In no pool"))
    assert [line[-10:] for line in lines[first : first + 3]] == [
        " 0      -3",
        " 2      +2",
        "32     -11",
    ]


def test_a_month_of_a_thousand_cars_splits_the_year_into_two_rows(sized):
    def months(december):
        result = replace(sized, months=monthly_needs(*range(1, 12), december))
        return shown(result).rows_from("From Jan")[:-3]

    assert months(999)[1:] == ["Cars needed 1 2 3 4 5 6 7 8 9 10 11 999"]
    assert months(1000) == [
        "From Jan 2025 Jan Feb Mar Apr May Jun",
        "Cars needed 1 2 3 4 5 6",
        "From Jul 2025 Jul Aug Sep Oct Nov Dec",
        "Cars needed 7 8 9 10 11 1,000",
    ]
