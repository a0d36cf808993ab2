"""How an option's value is checked, written and chosen."""

from datetime import date, datetime

import pytest

from fleet.errors import OptionError
from fleet.options import OPTIONS
from fleet.options.option import Choice, choose
from fleet.options.reading import load_arguments


@pytest.mark.parametrize(
    ("name", "given", "held", "shown"),
    [
        ("notice", 30.0, 30, "30"),
        ("service", 1, 1, "1"),
        ("grace", 0.0, 0.0, "0"),
        ("full_loads", False, False, "no"),
        ("start", "2027-03", date(2027, 3, 1), "2027-03"),
        ("by", datetime(2027, 3, 4, 5), date(2027, 3, 4), "2027-03-04"),
        ("mode", "type", ["type"], "type"),
        ("mode", ("type", "cycle"), ["type", "cycle"], "type, cycle"),
        ("skip", [("A", "1"), ("B", "")], [("A", "1"), ("B", "")], "A=1, B="),
        ("customer_days", 7, [("", 7)], "7"),
        ("customer_days", {"A=B": 2.5}, [("A=B", 2.5)], "A=B=2.5"),
        ("customer_days", [6, " MILL = 7"], [("", 6), ("MILL", 7)], "6, MILL=7"),
    ],
)
def test_a_value_is_held_in_one_form_and_shown_as_settings_takes_it(name, given, held, shown):
    value = OPTIONS[name].checked(given)
    assert (value, type(value), OPTIONS[name].shown(value)) == (held, type(held), shown)


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("service", 95.0, "--service must be from 0 to 1 (0.95 is 95%), not 95."),
        ("notice", 1.5, "--notice must be a whole number, not 1.5."),
        ("pool", "all", "--pool must be one of shared, origin, lane, not 'all'."),
        ("mode", ["type", "x"], "--mode must be one of type, cycle, original, not 'x'."),
        ("by", "2027-03", "--by must be a date such as 2027-06-30, not '2027-03'."),
        ("start", "soon", "--start must be a month such as 2027-01, not 'soon'."),
        ("customer_days", "A=x", "--customer-days must be a number, or PLACE=NUMBER, not 'A=x'."),
        ("customer_days", "A=366", "--customer-days must be from 0 to 365 days, not 366."),
    ],
)
def test_a_bad_value_is_refused_with_what_was_expected(name, given, message):
    with pytest.raises(OptionError) as caught:
        OPTIONS[name].checked(given)
    assert str(caught.value) == message


def test_a_given_value_beats_settings_and_settings_beats_the_default():
    options = [OPTIONS[name] for name in ("growth", "grace", "reserve", "service")]
    settings = {"growth": Choice(0.5, "settings"), "grace": Choice(1, "settings")}
    assert choose(options, {"growth": 0, "grace": None, "reserve": None}, settings) == {
        "growth": Choice(0, "given"),
        "grace": Choice(1, "settings"),
        "reserve": Choice(0, "default"),
        "service": Choice(0.95, "default"),
    }


@pytest.mark.parametrize(
    ("name", "setting", "given", "chosen"),
    [
        ("customer_days", [("A", 1)], "B=2", [("A", 1), ("B", 2)]),
        ("skip", [("A", "1")], [("B", "2")], [("A", "1"), ("B", "2")]),
        ("close_lane", ["A - B"], "A - C", ["A - C"]),
    ],
)
def test_given_pairs_add_to_settings_but_given_names_replace_it(name, setting, given, chosen):
    choices = choose([OPTIONS[name]], {name: given}, {name: Choice(setting, "settings")})
    assert choices[name].value == chosen


def test_the_label_and_unit_come_from_the_declaration():
    names = ("service", "loading_days", "grace", "gap")
    assert [(OPTIONS[name].label, OPTIONS[name].unit) for name in names] == [
        ("Service level", "%"),
        ("Loading days", "days"),
        ("Days of grace", "days"),
        ("Gap", ""),
    ]


def test_typed_pairs_become_the_dicts_that_load_takes():
    typed = {"unit": "L", "column": ["car=A", "car = B"], "skip": ["Mode=x", "Mode="], "only": None}
    assert load_arguments(typed) == {
        "unit": "L",
        "column": {"car": "B"},
        "skip": {"Mode": ["x", ""]},
        "only": {},
        "event": {},
        "sheet": {},
    }
    with pytest.raises(OptionError, match="must be FIELD=HEADER, not 'car'"):
        load_arguments({"column": ["car"]})
