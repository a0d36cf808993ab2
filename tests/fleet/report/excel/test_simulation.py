"""The workbook of `simulate`."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

import fleet
from fleet.report.excel.simulation import add_pools, make_book
from fleet.report.excel.style import CHANGE, MONTH, PERCENT, TENTHS, WHOLE
from fleet.report.sentences.scenario import evidence
from fleet.report.sentences.simulation import simulation_answer
from fleet.sizing.simulation.curves import CostPoint, CurvePoint
from fleet.sizing.simulation.simulate import Alternative, MonthNeed, PoolSimulation
from tests.fleet.report.excel.reading import BLANK, CHART, TABLE, only_sheet, opened
from tests.fleet.report.excel.samples import (
    ALERT,
    FINDINGS,
    USD,
    USD_CHANGE,
    WORDS,
    in_dollars,
    paragraphs,
)
from tests.fleet.report.sheets import cells
from tests.fleet.report.variants import varied


def test_the_sheets_give_each_pools_need_and_the_fleets(two_plants):
    sheets = cells(fleet.simulate(two_plants, pool="origin"))
    assert ["Dwell as run", "As shipped", 20, 0, 168_000, 0] in sheets["Summary"]
    assert ["Dwell as run", "Full", 18, -2, 151_200, -16_800] in sheets["Summary"]
    assert [[row[0], row[2], *row[6:10]] for row in sheets["Pools"][-3:]] == [
        ["A", 12, 10, 10, 10, -2],
        ["C", 4, 10, 10, 10, 6],
        ["Total", 16, 20, 20, 20, 4],
    ]
    assert [row[-2:] for row in sheets["Pools"][-3:-1]] == [[1, 1], [0, 1]]
    july = [(row[0], row[-1]) for row in sheets["Months"] if date(2024, 7, 1) in row]
    assert july == [("Whole fleet", 20), ("A", 10), ("C", 10)]
    assert ["C: 4 cars now, 10 needed"] in sheets["Pool Charts"]
    assert ["A", 10, 1, 1, 1] in sheets["Curves"]
    origins = {row[0]: row[-1] for row in sheets["Assumptions"] if row}
    assert (origins["--pool"], origins["--service"]) == ("Flag", "Default")
    assert origins["Period"] == "99 days; ship dates from 2024-01-01 to 2024-04-09"


JANUARY, FEBRUARY = date(2025, 1, 1), date(2025, 2, 1)
NORTH = PoolSimulation(
    pool="North",
    lanes=(),
    orders=300,
    cars_now=12,
    service_now=0.8126,
    level_minimum=9,
    busiest_quarter=11,
    peak=17,
    cars_needed=15,
    service=0.9899,
    curve=(
        CurvePoint(13, 0.8799, 0.85, 0.9),
        CurvePoint(14, 0.95, 0.93, 0.97),
        CurvePoint(15, 0.9899, 0.98, 1),
    ),
    cars_low=14,
    cars_high=16,
    months=(MonthNeed("2025-01", 20.5, 15),),
)
SOUTH = replace(
    NORTH,
    pool="South",
    orders=500,
    cars_now=25,
    cars_needed=25,
    curve=(CurvePoint(25, 1, 1, 1),),
    cars_low=None,
    cars_high=28,
    months=(MonthNeed("2025-01", 41, 25),),
    in_doubt=True,
)


@pytest.fixture(scope="module")
def two_pools(results):
    """North lacks 3 cars and South none, and 4 of the 41 cars are in no pool."""
    return in_dollars(
        results.simulation,
        pools=(NORTH, SOUTH),
        cars_now=41,
        cars_needed=40,
        cars_low=30,
        cars_high=44,
        service_now=0.9,
        service=0.96,
        months=(MonthNeed("2025-01", 61.5, 40), MonthNeed("2025-02", 55, 38)),
        trade_off=((38, 0.9), (40, 0.96), (42, 1)),
        cars_in_use=(31, 35.5, 33),
        scenario__basis="recommended",
        alternatives=(
            Alternative("actual", False, 50, 420_000.4),
            Alternative("actual", True, 45, 378_000),
            Alternative("recommended", False, 40, 336_000),
            Alternative("recommended", True, 36, 302_400),
        ),
    )


@pytest.fixture(scope="module")
def sheets(two_pools):
    return opened(make_book(two_pools))


@pytest.fixture(scope="module")
def priced(two_pools):
    """A missed load has a price, and the 401 days of the history are replayed."""
    result = varied(
        two_pools,
        scenario__shortage_cost=4000,
        scenario__future="history",
        costs=(CostPoint(39, 1000.2, 500), CostPoint(40, 1100, 200)),
        cars_in_use=tuple(range(401)),
        pools=(NORTH,),
    )
    return opened(make_book(result))


@pytest.fixture(scope="module")
def no_rents(two_pools):
    """Four pools are always on time, and so is the fleet. No rent is known."""
    pools = [replace(SOUTH, pool=name) for name in "ABCD"]
    changes = {"scenario__service": 1, "fleet__currencies": ("CAD", "USD")}
    return opened(make_book(varied(two_pools, pools=pools, trade_off=((40, 1),), **changes)))


def test_the_sheets_are_in_order_and_the_long_lists_have_filters(sheets):
    lists = ["Pools", "Months", "Pool Charts", "Curves"]
    assert list(sheets) == ["Summary", *lists, "Data Quality", "Assumptions", "Chart Data"]
    assert [sheets[name].has_filters for name in lists] == [False, True, False, True]


def test_the_summary_is_one_page_from_the_answer_down_to_the_charts(two_pools, sheets):
    """The line under the title names the source, as on every Summary."""
    title, _, *outline = sheets["Summary"].outline
    headline, *details = simulation_answer(two_pools)
    assert title == ("title", "Cars needed to ship on time")
    assert outline == [
        BLANK,
        ("decision", headline),
        ("answer", " ".join(details)),
        ("alert", "This holds only once dwell is cut to 6 days at each end."),
        ALERT,
        *paragraphs("plain", [f"• {line}" for line in evidence(two_pools)]),
        *(BLANK, ("heading", "What shorter dwell and fuller cars are worth"), TABLE),
        (
            "aside",
            "Changes are from the first row. Dwell is at each end; a lane that is already quicker "
            "stays so.",
        ),
        FINDINGS,
        *(BLANK, ("heading", "On-time share against fleet size"), CHART),
        *(BLANK, ("heading", "Cars in use on a mean day if no order waits"), CHART),
    ]
    assert sheets["Summary"].is_one_upright_page
    assert [chart.height_cm for chart in sheets["Summary"].charts] == [6.5, 6.5]


def test_the_alternatives_are_set_against_the_first_and_the_answers_is_green(sheets, no_rents):
    table = sheets["Summary"].table
    assert table.columns == [
        ("Assuming", WORDS, "Dwell as run", "Dwell as run", "6-day dwell", "6-day dwell"),
        ("Loads", WORDS, "As shipped", "Full", "As shipped", "Full"),
        ("Cars: Needed", WHOLE, 50, 45, 40, 36),
        ("Cars: Change", CHANGE, 0, -5, -10, -14),
        ("Yearly lease: Cost", USD, 420_000, 378_000, 336_000, 302_400),
        ("Yearly lease: Change", USD_CHANGE, 0, -42_000, -84_000, -117_600),
    ]
    assert table.looks == ["plain", "plain", "lead", "plain"]
    assert no_rents["Summary"].table.columns == table.columns[:4]


def test_a_fleet_that_pays_no_rent_saves_none(two_pools):
    owned = [replace(alternative, yearly_cost=0) for alternative in two_pools.alternatives]
    table = opened(make_book(replace(two_pools, alternatives=owned)))["Summary"].table
    assert table.values("Yearly lease: Cost") == table.values("Yearly lease: Change") == [0] * 4


def test_the_share_on_time_is_charted_against_a_dashed_target(sheets):
    chart = sheets["Summary"].charts[0]
    assert chart.labels == [38, 40, 42]
    assert chart.plots == {"On time": [0.9, 0.96, 1], "Target": [0.95] * 3}
    assert (chart.dotted, chart.dashed) == (["On time"], ["Target"])
    assert (chart.raw.y_axis.scaling.max, chart.raw.y_axis.numFmt.formatCode) == (1, "0%")


def test_the_axis_of_shares_starts_at_the_tenth_below_the_lowest(sheets, no_rents):
    """South is always on time, so its lowest is the target. North's is 87.99%."""
    charts = [*sheets["Pool Charts"].charts, no_rents["Summary"].charts[0]]
    assert [chart.raw.y_axis.scaling.min for chart in charts] == [0.9, 0.8, 0]


def test_with_a_price_for_missed_loads_the_chart_is_of_costs(priced):
    chart = priced["Summary"].charts[0]
    assert chart.labels == [39, 40]
    assert chart.plots == {
        "Together": [1500, 1300],
        "Rent": [1000, 1100],
        "Loads that go another way": [500, 200],
    }
    assert (chart.dotted, chart.dashed) == (["Together"], ["Rent", "Loads that go another way"])


def test_the_cars_in_use_are_charted_by_day_from_the_start_of_the_year_ahead(sheets):
    chart = sheets["Summary"].charts[1]
    assert chart.labels == [date(2025, 1, day) for day in (1, 2, 3)]
    assert chart.plots == {"In use": [31, 35.5, 33], "Needed": [40] * 3, "Now": [41] * 3}
    assert (chart.dotted, chart.dashed) == ([], ["Needed", "Now"])
    assert chart.raw.x_axis.numFmt.formatCode == "d mmm"


def test_a_replay_of_over_400_days_has_its_own_dates_and_the_peak_of_each_two_days(priced):
    chart = priced["Summary"].charts[1]
    assert chart.labels == [date(2024, 1, 1) + timedelta(day) for day in range(0, 401, 2)]
    assert chart.plots["In use"] == [*range(1, 400, 2), 400]
    assert chart.raw.x_axis.numFmt.formatCode == MONTH


def test_a_pool_with_too_few_cars_is_red_and_no_share_is_rounded_up(sheets):
    table = sheets["Pools"].table
    assert table.columns == [
        ("Pool", WORDS, "North", "South", "In no pool", "Total"),
        ("Orders", WHOLE, 300, 500, None, 800),
        ("Cars: Now", WHOLE, 12, 25, 4, 41),
        ("Cars: Level demand", WHOLE, 9, 9, None, 18),
        ("Cars: Busiest 3 months", WHOLE, 11, 11, None, 22),
        ("Cars: Peak in use", WHOLE, 17, 17, None, 34),
        ("Cars: Low", WHOLE, 14, "unknown", None, 30),
        ("Cars: High", WHOLE, 16, 28, None, 44),
        ("Cars: Needed", WHOLE, 15, 25, 0, 40),
        ("Cars: Change", CHANGE, 3, 0, -4, -1),
        ("On time with: Cars now", PERCENT, 0.812, "unsure", None, 0.9),
        ("On time with: Cars needed", PERCENT, 0.989, "unsure", None, 0.96),
    ]
    assert table.looks == ["short", "plain", "plain", "total"]


def test_no_row_is_given_to_cars_in_no_pool_if_there_are_none(two_pools):
    table = only_sheet(add_pools, replace(two_pools, cars_now=37)).table
    assert table.values("Pool") == ["North", "South", "Total"]


def test_the_fleets_months_come_first_and_a_lone_pool_does_not_repeat_them(sheets, priced):
    table = sheets["Months"].table
    assert table.columns == [
        ("Pool", WORDS, "Whole fleet", "Whole fleet", "North", "South"),
        ("Month", MONTH, JANUARY, FEBRUARY, JANUARY, JANUARY),
        ("Loads", TENTHS, 61.5, 55, 20.5, 41),
        ("Cars needed", WHOLE, 40, 38, 15, 25),
    ]
    assert table.looks == ["subtotal", "subtotal", "plain", "plain"]
    assert priced["Months"].table.rows == table.rows[:2]


def test_each_pool_has_a_chart_with_the_busiest_pool_first(sheets):
    sheet = sheets["Pool Charts"]
    assert sheet.outline == [
        ("title", "On-time share against fleet size"),
        *(BLANK, ("heading", "South: 25 cars now, 25 needed"), CHART),
        *(BLANK, ("heading", "North: 12 cars now, 15 needed"), CHART),
    ]
    north = sheet.charts[1]
    assert (north.labels, north.height_cm) == ([13, 14, 15], 6.3)
    assert north.plots == {"On time": [0.8799, 0.95, 0.9899], "Target": [0.95] * 3}


def test_a_printed_page_ends_between_the_third_chart_and_the_next_heading(no_rents):
    sheet = no_rents["Pool Charts"].raw
    (page_end,) = sheet.row_breaks.brk
    assert sheet.cell(page_end.id + 1, 1).value == "D: 25 cars now, 25 needed"


def test_the_first_count_that_reaches_the_target_is_green(sheets):
    table = sheets["Curves"].table
    assert table.columns == [
        ("Pool", WORDS, "North", "North", "North", "South"),
        ("Cars in service", WHOLE, 13, 14, 15, 25),
        ("On time", PERCENT, 0.879, 0.95, 0.989, 1),
        ("95% interval: Low", PERCENT, 0.85, 0.93, 0.98, 1),
        ("95% interval: High", PERCENT, 0.9, 0.97, 1, 1),
    ]
    assert table.looks == ["plain", "lead", "plain", "lead"]


def test_with_a_price_for_missed_loads_the_target_is_what_the_cheapest_fleet_reaches(priced):
    assert priced["Curves"].table.looks == ["plain", "plain", "lead"]
    assert priced["Pool Charts"].charts[0].plots["Target"] == [0.9899] * 3


@pytest.mark.parametrize(
    ("name", "widths"),
    [
        ("Summary", [20, 20, 17, 17, 20, 20]),
        ("Months", [40, 14, 14, 14]),
        ("Pool Charts", [100]),
        ("Curves", [40, 12, 12, 12, 12]),
    ],
)
def test_the_widths_of_the_columns_are_the_same_without_rents(sheets, no_rents, name, widths):
    assert sheets[name].widths == no_rents[name].widths == widths
