"""What the user is told of the forecast. The history ends on 1 March 2024, at 2 loads a month."""

import pytest

from tests.fleet.ingest.sentences import assert_said, findings

HEADER = "Origin,Destination,Month,Loads"


def months(*figures, first=3, to="DEPOT"):
    """Return a lane's rows for consecutive months, where month 1 is January 2024."""
    return [
        f"PLANT,{to},{2024 + month // 12}-{month % 12 + 1:02},{figure}"
        for month, figure in enumerate(figures, first - 1)
    ]


def on_forecast(folder, rows, header=HEADER, **options):
    return findings(folder, {"Forecast": [header, *rows]}, **options)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (months(2), []),
        (months(2, first=2), ["error C2: ... Feb ... before the history does (2024-03-01)."]),
        (months(2, 2, first=2), ["note C2: The history covers the months before Mar"]),
        (
            months(2) + months(2, first=5),
            ["warning C3: ... Apr ... the forecast skips some months"],
        ),
        (months(2, 2) + months(2, to="YARD"), ["warning A4: ... Mar ... so it was taken to stop."]),
        (months(2, *[0] * 11), []),
        (months(2, *[0] * 12), ["warning ... Every lane is 0 from Apr ... forecast ends in zeros"]),
        (months(2, 0, 0) + months(2, 0, 0, to="YARD"), []),
        (months(2, 0, 0, 0) + months(2, 0, 0, 0, to="YARD"), ["warning ... is 0 from Apr"]),
        (["PLANT,DEPOT,Q2 2024,6"], ["warning ... a quarter or a year was spread evenly over its"]),
    ],
)
def test_months_that_are_past_missing_or_zero_are_reported(tmp_path, rows, said):
    assert_said(on_forecast(tmp_path, rows, cycle_days=10), "Forecast months", *said)


@pytest.mark.parametrize(
    ("total", "said"),
    [(100, []), (99, ["warning ... taken for a total and left out, ... not the sum of its parts"])],
)
def test_a_quarter_beside_its_months_may_be_2_percent_off_their_sum(tmp_path, total, said):
    found = on_forecast(tmp_path, [*months(34, 34, 34, first=4), f"PLANT,DEPOT,Q2 2024,{total}"])
    assert_said(found, "Forecast figures", *said)
    assert_said(found, "Totals skipped", "note ... Skipped this total of other rows or months")


@pytest.mark.parametrize(
    ("figure", "said"), [(3, ["warning ... row with no product may be a total"]), (4, [])]
)
def test_a_row_with_no_product_is_doubted_if_it_equals_the_others_sum(tmp_path, figure, said):
    rows = months("1,Ethanol") + months("2,Tallow") + months(f"{figure},")
    found = on_forecast(tmp_path, rows, f"{HEADER},Product")
    assert_said(found, "Forecast figures", *said)
    assert_said(found, "Totals skipped")


def test_a_new_lane_with_no_cycle_time_is_refused(tmp_path):
    found = on_forecast(tmp_path, months(2) + months(2, to="YARD"))
    said = "error A3: PLANT - YARD has no shipments, so its cycle time is not known. ... days. []"
    assert_said(found, "No cycle time", said)


@pytest.mark.parametrize(
    ("to", "said"),
    [("DEPOTT", "warning ... a forecast lane may be misspelt"), ("YARD", "note ... new lane. []")],
)
def test_a_new_lane_has_an_alert_only_if_it_is_spelt_like_an_old_one(tmp_path, to, said):
    assert_said(on_forecast(tmp_path, months(2, to=to), cycle_days=10), "New lane", said)


@pytest.mark.parametrize(
    ("figure", "said"),
    [
        (24, ["warning ... 12 times ... not for a year, or add up from month to month."]),
        (10, []),
        (0.41, []),
        (0.4, ["warning ... 0.2 times ... not in thousands."]),
    ],
)
def test_a_pace_five_times_off_the_historys_names_its_likely_cause(tmp_path, figure, said):
    assert_said(on_forecast(tmp_path, months(figure)), "Doubtful unit", *said)


@pytest.mark.parametrize(
    ("first", "topic", "said"),
    [
        ("180,m3", "Doubtful unit", "warning D4: ... If it is m3 ... some forecast rows have no"),
        ("180000,L", "Assumed unit", "note D4: ... it was read in L, as in Detail. []"),
    ],
)
def test_a_blank_unit_has_an_alert_below_another_unit_than_details(tmp_path, first, topic, said):
    rows = months(first, first, "180000,")
    assert_said(on_forecast(tmp_path, rows, "Origin,Destination,Month,Volume,Unit"), topic, said)


@pytest.mark.parametrize(
    ("only", "said"),
    [
        (
            None,
            [
                "warning E1: Added up 4 rows of the Forecast that share a lane and month, ... If "
                'those are versions, choose one with ... Scenario=Base" or ... Scenario=High"'
            ],
        ),
        ({"Scenario": "Base"}, []),
    ],
)
def test_versions_that_were_added_up_are_named(tmp_path, only, said):
    rows = months("2,Base", "2,Base") + months("3,High", "3,High")
    found = on_forecast(tmp_path, rows, f"{HEADER},Scenario", only=only)
    assert_said(found, "Repeated forecast", *said)
