"""What the user is told about the shipments and their dates, and when nothing is said."""

from datetime import date

import pytest

from tests.fleet.ingest.sentences import DETAIL, HEADER, assert_said, findings, loads

COSTS = {"Cost Per Car": ["Car,Capacity (L)", "ABCX 1,100000"]}
BLANK = "Ship Date is blank. The shipment is counted, but has no say in the period."
TWICE = "Loaded twice in a day"


def on_loads(folder, rows, tables=None, **options):
    return findings(folder, {"Detail": [HEADER, *rows], **(tables or {})}, **options)


@pytest.mark.parametrize(
    ("since", "said"),
    [
        (
            "2024-03-02",
            ["error E1: ... no shipment: the ship dates run from 2024-01-01 to 2024-03"],
        ),
        ("2024-02-10", []),
    ],
)
def test_dates_that_leave_no_shipment_are_refused(tmp_path, since, said):
    assert_said(findings(tmp_path, {}, since=since), "No period", *said)


@pytest.mark.parametrize(
    ("days", "said"),
    [(61, []), (62, ["note E1: ... 62 days ... span 60."]), (66, ["note"]), (67, ["warning"])],
)
def test_a_given_period_draws_a_warning_if_over_a_tenth_too_long(tmp_path, days, said):
    assert_said(findings(tmp_path, {}, days=days), "Period", *said)


@pytest.mark.parametrize(
    ("days", "said"),
    [
        (
            (0, None, 40, 60),
            ["warning E1: Ship Date is blank on 1 of 4 ... If a blank repeats the date above"],
        ),
        ((0, None, 40, 60, 80), []),
    ],
)
def test_blank_dates_have_an_alert_past_one_in_five(tmp_path, days, said):
    found = on_loads(tmp_path, loads(*days))
    assert_said(found, "No ship date", f"warning E3: {BLANK}")
    assert_said(found, "Many with no date", *said)


@pytest.mark.parametrize(
    ("last", "options", "said"),
    [
        (71, {}, ["warning E7: ... and stretches the period from 40 to 71 days, ... --days 40."]),
        (71, {"days": 40}, ["warning E7: 2024-03-12 is far from the other ship dates. ["]),
        (70, {}, []),
    ],
)
def test_a_date_over_30_days_from_the_rest_is_a_stray(tmp_path, last, options, said):
    assert_said(on_loads(tmp_path, loads(0, 10, 20, 30, 40, last), **options), "Stray date", *said)


@pytest.mark.parametrize(
    ("cycle", "said"),
    [
        (1.5, ["warning ... days may have been read as hours ... lasts hours, so its unit or the"]),
        (2, []),
        (365, []),
        (366, ["warning ... hours may have been read as days ... a cycle lasts over a year"]),
    ],
)
def test_a_cycle_under_two_days_or_over_a_year_is_doubted(tmp_path, cycle, said):
    assert_said(on_loads(tmp_path, loads(0, 400, cycle=cycle)), "Impossible cycle", *said)


@pytest.mark.parametrize(
    ("dwell", "said"),
    [
        (0.25, ["warning F2: A car typically stands only 12 hours at both ends together."]),
        (0.5, []),
    ],
)
def test_under_a_day_at_both_ends_is_doubted(tmp_path, dwell, said):
    legs = "Origin Dwell,Loaded Transit,Destination Dwell,Empty Transit"
    detail = [HEADER.replace("Cycle Time", legs), *loads(0, 20, cycle=f"{dwell},5,{dwell},5")]
    assert_said(findings(tmp_path, {"Detail": detail}), "Impossible cycle", *said)


@pytest.mark.parametrize(
    ("cycle", "said"),
    [
        (43, ["warning A2: ABCX 1 is loaded again after 20 days, ... is 43 days (3 such loads)."]),
        (42, []),
    ],
)
def test_a_car_that_turns_faster_than_its_cycle_is_doubted(tmp_path, cycle, said):
    """With three gaps of 20 days, the longest cycle that passes is 20 * 1.6 * 4 / 3 = 42.7."""
    found = on_loads(tmp_path, loads(0, 20, 40, 60, cycle=cycle))
    assert_said(found, "Car faster than its cycle", *said)


@pytest.mark.parametrize(
    ("cars", "cycle", "said"),
    [
        (
            3,
            4,
            ["warning E2: 3 cars ran, ... 8.0% of the 100 days ... a small fraction of the cars"],
        ),
        (3, 6, []),
        (2, 4, []),
    ],
)
def test_three_cars_that_work_under_a_tenth_of_the_time_are_doubted(tmp_path, cars, cycle, said):
    rows = [row for car in range(cars) for row in loads(0, 100, car=f"ABCX {car + 1}", cycle=cycle)]
    assert_said(on_loads(tmp_path, rows), "Idle fleet", *said)


@pytest.mark.parametrize(
    ("resumed", "said"),
    [
        (38, ["warning E7: ... 2024-01-09 and 2024-02-08, though the months around are busy."]),
        (37, []),
    ],
)
def test_a_silence_of_15_usual_gaps_is_reported(tmp_path, resumed, said):
    rows = loads(*range(0, 10, 2), *range(resumed, resumed + 10, 2), cycle=2)
    assert_said(on_loads(tmp_path, rows), "Gap in the history", *said)


@pytest.mark.parametrize(
    ("dates", "latest", "said"),
    [(20, 12, ["warning E2: No ship date falls after the 12th."]), (20, 13, []), (19, 12, [])],
)
def test_twenty_dates_with_none_after_the_12th_may_be_swapped(tmp_path, dates, latest, said):
    days = [date(2024, month, day) for month in range(1, 11) for day in (1, latest)]
    rows = loads(*((day - days[0]).days for day in days[:dates]))
    assert_said(on_loads(tmp_path, rows), "Date order", *said)


@pytest.mark.parametrize(
    ("cars", "said"),
    [
        (5, ["warning E2: ... 50 days holds only a few whole cycles ... 5 cars where 3 were"]),
        (4, []),
    ],
)
def test_a_short_history_is_reported_if_whole_trips_add_over_one_car(tmp_path, cars, said):
    """Each load takes 30 of the 50 days, which is 0.6 of a car, but is counted as a whole one."""
    rows = [loads(50 * (car % 2), car=f"ABCX {car + 1}", cycle=30)[0] for car in range(cars)]
    assert_said(on_loads(tmp_path, rows), "Short history", *said)


JOINED = "note A6: 2 rows that share a car, a lane and a day were read as 1 load, "
COUNTED = "warning A6: ABCX 1 is loaded more than once on this day (1 such case in all). ... "
OVERFULL = "warning D5: --same-day sum makes 1 load larger than the car. ... up overfill their cars"


@pytest.mark.parametrize(
    ("extra", "tables", "rule", "joined", "twice"),
    [
        ({"litres": 12_000}, COSTS, None, [JOINED + "since together they fit the car."], []),
        ({"litres": 12_001}, COSTS, None, [], [COUNTED + "--same-day once if each repeats the"]),
        ({"litres": 12_001}, {}, None, [], [COUNTED + "--same-day sum if they are parts of one"]),
        ({"lane": "PLANT,YARD"}, COSTS, None, [], [COUNTED + "They are on different lanes: check"]),
        ({"litres": 12_000}, COSTS, "sum", [JOINED + "by --same-day sum."], []),
        ({"litres": 12_001}, COSTS, "sum", [JOINED], [OVERFULL]),
        ({"litres": 12_001}, COSTS, "once", [JOINED + "by --same-day once."], []),
    ],
)
def test_two_rows_on_a_day_are_one_load_up_to_2_percent_over_the_car(
    tmp_path, extra, tables, rule, joined, twice
):
    found = on_loads(tmp_path, DETAIL[1:] + loads(60, **extra), tables, same_day=rule)
    assert_said(found, "Rows joined", *joined)
    assert_said(found, TWICE, *twice)


@pytest.mark.parametrize(
    ("litres", "tables", "said"),
    [
        (100_000, COSTS, []),
        (
            100_001,
            COSTS,
            ["warning D6: ... 100,001 L is more than the 100,000 L of ABCX 1. It was"],
        ),
        (100_001, {}, []),
        (300_000, {}, ["warning D6: The load of 300,000 L is more than any tank car holds."]),
    ],
)
def test_an_overfull_load_is_set_against_its_car_or_else_any_car(tmp_path, litres, tables, said):
    found = on_loads(tmp_path, DETAIL[1:] + loads(80, litres=litres), tables)
    assert_said(found, "Load above capacity", *said)


@pytest.mark.parametrize(
    ("litres", "said"),
    [(90_000, ["warning A6: The shipment is identical to row 5. Both were counted"]), (90_001, [])],
)
def test_an_identical_row_names_the_first(tmp_path, litres, said):
    assert_said(on_loads(tmp_path, DETAIL[1:] + loads(60, litres=litres)), "Identical rows", *said)


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        (None, ["warning ... share 1 row ... Each was counted once. To count them all, add"]),
        ("once", ["note ... share 1 row ... Each was counted once. []"]),
        ("separate", []),
    ],
)
def test_a_row_in_two_files_draws_a_warning_until_the_user_chooses(tmp_path, rule, said):
    found = findings(tmp_path, {"Detail 2": [HEADER, *loads(60, 80)]}, same_day=rule)
    assert_said(found, "Overlapping files", *said)


@pytest.mark.parametrize(
    ("other_car", "said"),
    [("EXAMPLE 2", "note A2: ... with your own. []"), ("ABCX 2", "warning A2: ... are still in]")],
)
def test_the_templates_cars_have_an_alert_only_among_real_ones(tmp_path, other_car, said):
    found = on_loads(tmp_path, loads(0, car="EXAMPLE 1") + loads(20, car=other_car))
    assert_said(found, "Example rows", said)


@pytest.mark.parametrize(
    ("litres", "said"),
    [(-90_000, ["note D2: Most volumes are negative, as a stock ledger shows"]), (90_000, [])],
)
def test_negative_volumes_throughout_are_read_as_loads(tmp_path, litres, said):
    assert_said(on_loads(tmp_path, loads(0, 20, litres=litres)), "Reversed loads", *said)


@pytest.mark.parametrize(
    ("ahead", "said"),
    [
        (9, ["warning E6: This Ship Date is in the future. ... 1 load with a Ship Date after"]),
        (7, []),
    ],
)
def test_a_load_over_a_week_after_today_is_doubted(tmp_path, ahead, said):
    today = (date.today() - date(2024, 1, 1)).days
    rows = loads(today - 60, today - 40, today - 20, today - 10, today + ahead)
    assert_said(on_loads(tmp_path, rows), "Doubtful rows", *said)
