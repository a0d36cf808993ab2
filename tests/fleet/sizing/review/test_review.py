"""The review adds up, and says nothing that `simulate` and `leases` do not."""

import inspect
import re
from datetime import date

import openpyxl
import pytest
from typer.testing import CliRunner

import fleet
from fleet.cli.commands import app
from fleet.options.sizing import ANALYSIS, CYCLES, LEASES, PLAN, SEARCH, TIMING
from tests.fleet.random_fleets import varied_fleet
from tests.fleet.support import COST, DETAIL, LEGS, SAMPLE, as_json, printed, steady

pytestmark = pytest.mark.usefixtures("few_runs")
QUESTIONS = [{}, {"reserve": 0.1}, {"growth": 0.2}, {"shortage_cost": 4000}, {"unloading_days": 7}]


@pytest.mark.parametrize("seed", range(5))
def test_every_figure_is_that_of_another_command(tmp_path, seed):
    tables, reading = varied_fleet(seed)
    read, options = fleet.load(tables.csv(tmp_path), **reading), QUESTIONS[seed % 5]
    found = as_json(fleet.review(read, **options))
    sized, calendar = (
        as_json(fleet.simulate(read, **options)),
        as_json(fleet.leases(read, **options)),
    )
    assert sum(span["cars"] for span in found["bridge"]) == sized["cars_needed"] - sized["cars_now"]
    for key in ("cars_now", "cars_needed", "cars_low", "cars_high", "standby", "doubts"):
        assert found[key] == sized[key]
    for key in ("year_one_cost", "yearly_rent_now", "rent_signed", "decisions", "findings"):
        assert found[key] == calendar[key]
    cars = found["cars_needed"]
    for gain in found["gains"]:
        cars -= gain["cars"]
        assert fleet.simulate(read, **options | gain["options"]).cars_needed == cars > 0


@pytest.mark.parametrize("seed", range(5))
def test_no_report_claims_more_cars_than_the_fleet_has(tmp_path, seed):
    tables, reading = varied_fleet(seed)
    read = fleet.load(tables.csv(tmp_path), until=(None, "2024-01-20")[seed % 2], **reading)
    cars, rent = len(read.cars), 12 * sum(tables.column(COST, "Monthly Cost"))
    for claim in re.findall(r"(\d+) fewer[ a-z]*, about ([\d,]+)", printed(fleet.analyze(read))):
        assert int(claim[0]) < cars
        assert int(claim[1].replace(",", "")) <= rent
    if read.has_legs:
        result = fleet.cycles(read)
        assert sum(use.cars for use in result.uses) <= cars + 1e-9
        assert sum(each.cars for each in result.customers + result.plants) <= cars


def plain():
    """A load a day, half full, on a cycle of 30 days. B keeps its cars 16 days and C 6."""
    tables = steady(366, cars=40, litres=50_000).drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, (9, 5, [16, 6] * 183, 5), strict=True):
        tables.put(DETAIL, leg, days)
    tables.put(DETAIL, "Destination", ["B", "C"] * 183).put(DETAIL, "Freight", 1000)
    tables.put(COST, "Lease End", "2025-06-30").put(COST, "Lessor", "L")
    return tables.put(COST, "Lease", [f"R-{at // 4}" for at in range(40)])


@pytest.fixture
def reviewed(tmp_path):
    return fleet.review(fleet.load(plain().csv(tmp_path)), growth=0.1, reserve=0.09)


def test_the_bridge_and_the_gains(reviewed):
    found = as_json(reviewed)
    assert [tuple(span.values()) for span in found["bridge"]] == [
        ("last-year", -10),
        ("growth", 3),
        ("reserve", 3),
    ]
    assert [(x["step"], x["place"], x["cars"], x["yearly_cost"]) for x in found["gains"]] == [
        ("customer", "B", 5, 42_000),
        ("loading", None, 3, 25_200),
        ("full-loads", None, 13, 109_200),
    ]
    assert found["freight_saved"] == pytest.approx(1.1 * 182_000, rel=0.01)  # with the growth


def test_a_doubt_is_a_span_of_its_own(tmp_path):
    tables = plain().put(DETAIL, "Origin Dwell", [14, 24] * 183)
    result = fleet.review(fleet.load(tables.csv(tmp_path)))
    assert [(span.step, span.cars) for span in result.bridge] == [("last-year", -16), ("doubt", 16)]
    assert "You have 40 cars, and may need as few as 24." in printed(result)


def test_with_detail_alone_it_gives_what_it_can_and_names_the_rest(tmp_path):
    result = fleet.review(
        fleet.load(steady(100, cars=14, litres=50_000).without(COST).csv(tmp_path))
    )
    found, text = as_json(result), printed(result)
    assert (found["cars_needed"], found["year_one_cost"], found["decisions"]) == (10, None, [])
    assert "You need 10 cars next year, and have 14. That is 4 to spare." in text
    assert "There is no Cost Per Car table." in text
    assert "Add Events for the customers' dwell" in text
    assert "Summary" in openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))


def test_it_runs_on_the_template(tmp_path):
    result = fleet.review(fleet.load(fleet.template(tmp_path / "t.xlsx")))
    assert sum(span.cars for span in result.bridge) == result.cars_needed - result.cars_now
    assert result.leases


def test_an_unknown_option_is_refused(tmp_path):
    with pytest.raises(TypeError, match="'by'"):
        fleet.review(fleet.load(steady(30).csv(tmp_path)), by=date(2030, 1, 1))


@pytest.mark.parametrize("sample", ["workbook.xlsx", "chemicals.xlsx"])
@pytest.mark.parametrize("command", ["analyze", "review", "cycles", "simulate", "plan", "leases"])
def test_an_answer_fits_a_screen_and_opens_with_a_short_sentence(tmp_path, command, sample):
    arguments = [command, str(SAMPLE.with_name(sample)), "-o", str(tmp_path / "r.xlsx")]
    lines = CliRunner().invoke(app, arguments, env={"COLUMNS": "80"}).stdout.splitlines()
    assert 20 < len(lines) <= 40
    assert max(map(len, lines[:-1])) <= 80
    assert len(re.split(r"\.\s", " ".join(lines[3:]))[0].split()) < 25


@pytest.mark.parametrize(
    ("work", "options"),
    [
        ("analyze", ANALYSIS),
        ("cycles", CYCLES),
        ("simulate", TIMING),
        ("plan", (*TIMING, *PLAN, *SEARCH)),
        ("leases", (*TIMING, *LEASES, *SEARCH)),
    ],
)
def test_a_function_takes_its_commands_options(work, options):
    taken = set(inspect.signature(getattr(fleet, work)).parameters) - {"fleet", "progress"}
    assert taken == {option.name for option in options}
