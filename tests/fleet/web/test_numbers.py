"""A number in a field is read as it was meant, or refused."""

import pytest

from fleet.errors import OptionError
from fleet.options import OPTIONS
from fleet.web.fields import option_field


def read(name, typed):
    return option_field(OPTIONS[name], None).read(typed)


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("loading_days", "7,5", 7.5),
        ("loading_days", "7.", 7),
        ("loading_days", "7.125", 7.125),
        ("service", "97,5", 0.975),
        ("service", "95 %", 0.95),
        ("growth", "0.5%", 0.005),
        ("growth", "1", 0.01),
        ("growth", "−12,5", -0.125),
        ("shortage_cost", "4,000", 4000),
        ("shortage_cost", "4.000", 4000),
        ("shortage_cost", "4\u202f000,50", 4000.5),
        ("shortage_cost", "1,234,567.5", 1_234_567.5),
        ("shortage_cost", "1.234,5", 1234.5),
        ("days", "1,095", 1095),
        ("density", "0,789", 0.789),
    ],
)
def test_either_decimal_mark_and_any_grouping_is_read(name, typed, value):
    assert read(name, typed) == value


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("service", "0.95", "Service level is in percent. Type 95 for 95%, or 0.95% with"),
        ("service", "1", "Type 100 for 100%"),
        ("growth", "-0,1", "Type -10 for -10%"),
        ("reserve", ".1", "Type 10 for 10%"),
        ("density", "1,125", "could be 1.125 or 1125"),
        ("loading_days", "7,5,1", 'must be a number, not "7,5,1"'),
        ("loading_days", "7 5", "must be a number"),
        ("loading_days", "7%", "must be a number"),
        ("loading_days", "nan", "must be a number"),
        ("service", "150", "from 0 to 100"),
    ],
)
def test_a_number_that_could_mean_two_things_is_refused(name, typed, words):
    with pytest.raises(OptionError, match=words):
        read(name, typed)


@pytest.mark.parametrize("share", [0.005, 0.01, 0.95, 0.99999, 1])
def test_a_share_from_settings_is_shown_so_that_it_reads_back(share):
    field = option_field(OPTIONS["service"], share)
    assert field.read(*field.values) == share


def test_a_comma_that_may_be_either_mark_is_refused_with_both_readings():
    with pytest.raises(OptionError, match=r"7,125 could be 7\.125 or 7125\. Type one of those"):
        read("loading_days", "7,125")
