"""Where a lane's three cycle times come from, and what the user is told of that."""

import pytest

from tests.fleet.ingest.assemble.reading import EVENTS, load_lines
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads
from tests.fleet.support import LEGS

FALLBACK = "Cycle time fallback"
WITH_LEGS = HEADER.replace("Cycle Time", ",".join(LEGS))


@pytest.mark.parametrize(
    ("cycles", "days", "source"),
    [
        ((10, 10, 11), 10.33, "Detail"),
        ((0.006, 0.006, 0.006), 0.01, "Detail"),
        (("", "", ""), 1, "Gaps between loads"),
    ],
)
def test_a_cycle_is_the_mean_to_two_decimals_or_else_the_gap(tmp_path, cycles, days, source):
    rows = [loads(day, cycle=cycle)[0] for day, cycle in enumerate(cycles)]
    (lane,) = load_lines(tmp_path, {"Detail": [HEADER, *rows]}).lanes
    assert (lane.cycle_days["actual"], lane.cycle_source) == (days, source)


def test_legs_from_different_trips_add_up_to_a_cycle(tmp_path):
    """The other two bases are the one day of transit, plus 3 or 6 days at each end."""
    rows = loads(0, cycle="4,0.5,,") + loads(30, cycle=",,5,0.5")
    (lane,) = load_lines(tmp_path, {"Detail": [WITH_LEGS, *rows]}).lanes
    assert lane.cycle_days == {"actual": 10, "optimal": 7, "recommended": 13}


@pytest.mark.parametrize(("recommended", "optimal"), [(7, 1), (6, 6)])
def test_the_optimal_cycle_is_six_days_shorter_if_that_leaves_any(tmp_path, recommended, optimal):
    fleet_list = ["Origin,Destination,Recommended Cycle Time", f"PLANT,DEPOT,{recommended}"]
    (lane,) = load_lines(tmp_path, {"Fleet List": fleet_list}).lanes
    assert lane.cycle_days["optimal"] == optimal


@pytest.mark.parametrize(
    ("other", "said"),
    [(20.008, []), (20.016, ["warning ... from 20 to 20.016 days. Their mean, 20.01, was used."])],
)
def test_a_lanes_stated_cycles_may_differ_only_by_rounding(tmp_path, other, said):
    fleet_list = [
        "Car,Origin,Destination,Average Cycle Time",
        "ABCX 1,PLANT,DEPOT,20",
        f"ABCX 2,PLANT,DEPOT,{other}",
    ]
    assert_said(findings(tmp_path, {"Fleet List": fleet_list}), "Cycle times disagree", *said)


@pytest.mark.parametrize(
    ("untimed", "lanes"),
    [
        (1, "P - A"),
        (6, "6 lanes (P - A, P - B, P - C, P - D, P - E and 1 more)"),
        (7, "every lane"),
    ],
)
def test_lanes_with_no_cycle_are_named_up_to_five_unless_all_lack_one(tmp_path, untimed, lanes):
    cycles = [""] * untimed + [10] * (7 - untimed)
    detail = [HEADER]
    for day, (town, cycle) in enumerate(zip("ABCDEFG", cycles, strict=True)):
        detail += loads(day, car=f"ABCX {day + 1}", lane=f"P,{town}", cycle=cycle)
    said = f"error B2: There is no cycle time for {lanes}. Add --cycle-days"
    assert_said(findings(tmp_path, {"Detail": detail}), "No cycle time", said)


@pytest.mark.parametrize(
    ("other_loads", "alert"),
    [(9, "[]"), (8, "[the events hold too few whole round trips to size a fleet on]")],
)
def test_a_guessed_cycle_has_an_alert_if_for_over_a_tenth_of_loads(tmp_path, other_loads, alert):
    """The events show only 5 days of transit. The way back is taken as 5, and each end as 6."""
    others = loads(*range(0, 10 * other_loads, 10), car="ABCX 2", lane="PLANT,YARD")
    tables = {"Detail": [HEADER, *loads(0, cycle=""), *others], "Events": EVENTS[:3]}
    read = load_lines(tmp_path, tables)
    assert read.lanes[0].cycle_days["actual"] == 22
    warnings = [each for each in read.findings if each.level == "warning"]
    said = f"warning B2: The events hold no whole round trip on PLANT - DEPOT. ... {alert}"
    assert_said(warnings, FALLBACK, said)
