"""The fields of the page's two forms, and the options that they give. These need no browser."""

import pytest
from starlette.datastructures import QueryParams

import fleet
from fleet.errors import OptionError
from fleet.findings import ColumnValues, Finding, TableReading, ValueCount
from fleet.web.contents import Contents
from fleet.web.reading_form import describe_reading, make_reading_form, reading_options
from fleet.web.what_if_form import WhatIfForm
from tests.fleet.support import DETAIL, LEGS, steady


@pytest.fixture(scope="module")
def what_if(tmp_path_factory):
    tables = (
        steady(20, cars=10).drop(DETAIL, "Cycle Time").put(DETAIL, "Destination", ["B", "C"] * 10)
    )
    for leg in LEGS:
        tables.put(DETAIL, leg, 2)
    tables["Settings"] = [["Option", "Value"], ["growth", 0.1], ["close-lane", "A - C"]]
    return WhatIfForm(fleet.load(tables.csv(tmp_path_factory.mktemp("what_if"))))


@pytest.mark.parametrize(
    ("submitted", "options"),
    [
        ({"growth": "10", "reserve": " "}, {}),
        ({"growth": "0", "full_loads": "yes"}, {"growth": 0, "full_loads": True}),
        ({"service": "90", "shortage_cost": "5"}, {"service": 0.9}),
        ({"aim": "shortage_cost", "service": "90", "shortage_cost": "5"}, {"shortage_cost": 5}),
        ({"dwell:B": "4", "customer_days": "6"}, {"customer_days": {"B": 4, "": 6}}),
        ({"close:A - B": "yes"}, {"close_lane": ["A - B", "A - C"]}),
        ({"close:A - C": "no"}, {"close_lane": []}),
    ],
)
def test_only_what_differs_from_the_base_case_is_an_option(what_if, submitted, options):
    assert what_if.changed_options(submitted) == options


def test_the_other_aim_needs_its_figure(what_if):
    with pytest.raises(OptionError, match="Fill in: Cost of a missed load"):
        what_if.changed_options({"aim": "shortage_cost"})


def reading_form(*findings, reading=None, curable=False):
    mode = ColumnValues("Mode", "detail.Mode", (ValueCount("Rail", 2), ValueCount("", 1)))
    sheets = [TableReading("Detail", name, 1, 3, (), ("Mode",), (mode,)) for name in "AB"]
    findings = [Finding(level, None, None, message, "Topic") for level, message in findings]
    return make_reading_form(findings, sheets, Contents(["A"], ["Qty"]), reading or {}, curable)


def test_fields_are_in_view_if_a_warning_advises_them_or_they_are_in_use():
    form = reading_form(
        ("warning", 'Add --unit, or --column "volume=HEADER".'),
        ("note", "Add --density."),
        reading={"gallon": "us"},
        curable=True,
    )
    names = [field.name for field in form.in_view]
    assert names == ["unit", "gallon", "column:volume", "skip_bad_rows"]
    assert form.in_view[2].choices == ["Qty", "(none)"]
    assert "density" in [field.name for field in form.folded]


def test_an_unread_column_has_a_folded_checkbox_for_each_value_with_its_rows_on_all_sheets():
    (group,) = reading_form().filter_groups
    assert (group.legend, group.in_view) == ("Detail: leave out the rows where Mode is", False)
    assert [box.label for box in group.boxes] == ["Rail (4 rows)", "(blank) (2 rows)"]


def test_a_filter_that_is_advised_or_in_use_is_in_view():
    advice = ("warning", 'Add --only "Status=Open".')
    only, skip = reading_form(advice, reading={"skip": ["detail.Mode="]}).filter_groups
    assert (only.name, only.in_view, skip.in_view) == ("only:Status", True, True)
    assert [box.label for box in only.boxes] == ["Open", "any value"]
    assert [box.is_checked for box in only.boxes + skip.boxes] == [False, False, False, True]


def test_the_filled_reading_form_gives_options_that_can_be_put_in_words():
    query = "unit=L&days=&column:car=(none)&column:unit=&column-key=volume&column-value=Qty"
    reading = reading_options(QueryParams(query))
    assert reading == {"unit": "L", "column": ["car=", "volume=Qty"]}
    assert describe_reading(reading) == [
        "“Unit” = L",
        "“Column for Car” = (none)",
        "“Column for Volume” = Qty",
    ]


@pytest.mark.parametrize("query", ["event-key=Z", "event-value=placed"])
def test_half_a_pair_is_refused(query):
    with pytest.raises(OptionError, match="Fill in both halves of --event"):
        reading_options(QueryParams(query))


def test_only_the_first_twelve_pieces_of_advice_for_an_option_get_a_field():
    message = " or ".join(f"--event C{number}=MEANING" for number in range(13))
    warning = Finding("warning", None, None, message, "Codes")
    form = make_reading_form([warning], [], Contents([], []), {}, curable=False)
    assert [field.name for field in form.in_view] == [f"event:C{number}" for number in range(12)]


def test_a_key_that_is_advised_again_takes_no_other_keys_field():
    message = " or ".join(["--event A=MEANING"] * 12 + ["--event B=MEANING"])
    warning = Finding("warning", None, None, message, "Codes")
    form = make_reading_form([warning], [], Contents([], []), {}, curable=False)
    assert [field.name for field in form.in_view] == ["event:A", "event:B"]


def test_a_key_that_is_in_use_shows_each_of_its_values():
    form = reading_form(reading={"sheet": ["detail=A", "detail=B", "events="]})
    shown = {field.name: field.values for field in form.in_view}
    assert shown == {"sheet:detail": ["A", "B"], "sheet:events": ["(none)"]}


def test_a_new_pair_offers_the_keys_and_values_that_suit_its_option():
    pairs = {pair.option.name: pair for pair in reading_form().new_pairs}
    assert pairs["sheet"].key_choices["fleet-list"] == "Fleet List"
    assert pairs["sheet"].value_choices == ["A", "(none)"]
    assert pairs["column"].key_choices["detail.ship-date"] == "Detail: Ship Date"
    assert pairs["event"].key_choices == {}
    assert "bad-order" in pairs["event"].value_choices
    assert "unknown" not in pairs["event"].value_choices
    assert (pairs["skip"].key_choices, pairs["skip"].value_choices) == ({}, [])


def test_a_field_with_few_values_is_a_list_of_them(what_if):
    (date_order,) = reading_form(reading={"date_order": "dmy"}).in_view
    assert {"dmy", "mdy"} <= set(date_order.choices)
    assert set(what_if.fields["margin"].choices) == {"keep", "lease"}
