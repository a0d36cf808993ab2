"""The workbook of `cycles`."""

from dataclasses import replace
from datetime import date, datetime, time

import numpy as np
import openpyxl
import pytest

import fleet
from fleet.report.excel.cycles import add_holders, make_book
from fleet.report.excel.style import DATE, MONTH, PERCENT, TENTHS, WHOLE
from fleet.report.sentences.cycles import cycles_answer, cycles_assumptions, plant_note
from fleet.sizing.cycles.cycles import Use
from fleet.sizing.cycles.dwell import Holder, LaneLegs, Month
from fleet.sizing.cycles.idle import IdleCar
from tests.fleet.ingest.assemble.events.feeds import HEADER, story
from tests.fleet.report.excel.reading import BLANK, CHART, TABLE, only_sheet, opened
from tests.fleet.report.excel.samples import ALERT, FINDINGS, USD, WORDS, in_dollars, paragraphs
from tests.fleet.report.sheets import cells
from tests.fleet.report.variants import varied
from tests.fleet.sizing.cycles.test_cycles import loads, two_customers
from tests.fleet.support import printed


def test_tracked_trips_and_rejected_ones_reach_the_workbook(tmp_path):
    tables = two_customers()
    events = "0.5 W L P, 1 X L P, 7 D L Q, 9 W E Q, 10 B E HUB, 12 G E HUB, 18 Z E P, 20 W L P"
    tables["Events"] = [HEADER, *story(events, "X 1", datetime(2024, 1, 1))]
    result = fleet.cycles(fleet.load(tables.xlsx(tmp_path)))
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    written = [
        cell for row in book["Summary"].iter_rows() for cell in row if cell.value is not None
    ]
    assert not [cell for cell in written if "--" in str(cell.value)]
    assert {cell.number_format for cell in written if cell.value == 7200} == {'"USD "#,##0'}
    first = next(row for row in book["Trips"].values if row[0] == "X 1")
    assert first[3:11] == (datetime(2024, 1, 1), time(12), 4, 8, 2, 9, 23, 2)
    assert ("X 1", datetime(2024, 1, 21)) in [row[:2] for row in book["Rejected"].values]
    assert "--reserve 0.115" in printed(result)  # 2 days for 17.5 at work, rounded up


def test_the_cells_of_the_customers_and_of_the_days(tmp_path):
    """Eleven trips in 100 days, with a dwell of 0, 2 and so on up to 20."""
    tables = loads(*((10 * at, "C", 5, 15, 2 * at, 20) for at in range(11)), cars=11)
    result = fleet.cycles(fleet.load(tables.csv(tmp_path)))
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    *_, header, row = book["Customers"].values
    assert header[:4] == ("Customer", "Trips", "Median", "90th percentile")
    assert row == pytest.approx(("C", 11, 10, 18, 7, 56, 0.56, 0.6222, 4704), abs=1e-3)
    assert list(book["Days"].values)[-5:] == [
        pytest.approx(each)
        for each in (
            ("Origin dwell", 55, 0.1, 0.55),
            ("Loaded transit", 165, 0.3, 1.65),
            ("Destination dwell", 110, 0.2, 1.1),
            ("Empty transit", 220, 0.4, 2.2),
            ("Total", 550, 1, 5.5),
        )
    ]


def test_one_customers_report_names_no_other(tmp_path):
    read = fleet.load(two_customers().csv(tmp_path))
    result = fleet.cycles(read, customer="slow")
    assert result.customers == fleet.cycles(read).customers[:1]
    assert "Dwell beyond 6 days at SLOW ties up 1.0 cars" in printed(result)
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    written = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert "Dwell at SLOW" in written
    assert "QUICK" not in written
    with pytest.raises(fleet.OptionError, match='The nearest is "SLOW"'):
        fleet.cycles(read, customer="SLOE")


def test_an_alert_in_one_customers_report_quotes_nothing_of_the_input(tmp_path):
    tables = two_customers()
    tables.put(
        "Detail", "Sold To", [f"{place} Inc" for place in tables.column("Detail", "Destination")]
    )
    for day in range(1, 7):
        shipped = datetime(2024, 2, day).date()
        tables["Detail"].append([f"Y {day}", "PLANT", "PORT", shipped, 90_000, 4, 8, 2, 9, "GAMMA"])
    read = fleet.load(tables.csv(tmp_path))
    assert "GAMMA" in str(cells(fleet.cycles(read))["Summary"])
    written = str(cells(fleet.cycles(read, customer="SLOW")))
    assert "GAMMA" not in written
    assert "the input has a doubt that may change the figures" in written


def test_the_summary_sums_the_customers_that_it_has_no_room_for(tmp_path):
    """Ten customers have one trip each, with a dwell of 7 to 16 days."""
    tables = loads(*((10 * trip, f"C{trip}", 5, 15, 7 + trip, 20) for trip in range(10)), cars=10)
    sheets = cells(fleet.cycles(fleet.load(tables.csv(tmp_path))))
    sums = [row[:4] for row in sheets["Summary"] if row[:1] in (["2 others"], ["Total"])]
    assert sums == [["2 others", 2, 2, 3], ["Total", 10, 10, 55]]
    assert [row[0] for row in sheets["Chart Data"][1:9]] == [f"C{n}" for n in range(9, 1, -1)]
    assert sheets["Lanes"][-1][1:] == [1, 5, 5, 15, 15, 16, 16, 20, 20, 56, 56]


SLOW = Holder("SLOW", 30, 16.5, 21, 25, 2, 730, 2.04, 16_800, recent_cars=1.5)
QUICK = Holder("QUICK", 40, 4, 7, 5, 1, 73, 0.26, 1680, recent_cars=0.25)
MILL = Holder("MILL", 70, 9, 12, 60, None, 365, 1, 8400, recent_cars=0.75, waiting_cars=3.5)


@pytest.fixture(scope="module")
def dwell(results):
    """The cars' loading is told from their waiting, and the input shows the trips under way."""
    return in_dollars(
        results.cycles,
        fleet__shipments__so_far=np.full_like(results.cycles.fleet.shipments.legs, np.nan),
        trips=results.cycles.trips.take(slice(2)),
        customers=(SLOW, QUICK),
        plants=(MILL,),
        lanes=(LaneLegs("MILL", "SLOW", 30, (1, 2, 3, 4, 10), (5, 6, 7, 8, 26)),),
        months=(
            Month(date(2024, 1, 1), 31, (9, 5, 16, 4, 34), 310, 93),
            Month(date(2024, 2, 1), 29, (8, 6, 12, 3, 29), 174, 58),
        ),
        uses=(Use("loaded_transit", 1095, 3, 0.75), Use("waiting", 365, 1, 0.25)),
        idle_cars=(
            IdleCar("X 1", date(2024, 9, 1), 121, 8400, date(2025, 6, 30)),
            IdleCar("X 2", None, 365, 6000, None),
            IdleCar("X 3", None, 365, None, None),
        ),
    )


@pytest.fixture(scope="module")
def sheets(dwell):
    return opened(make_book(dwell))


@pytest.fixture(scope="module")
def crowded(dwell):
    """Nine customers tie up 9 cars down to 1, six plants none, and no car is idle."""
    customers = [replace(SLOW, place=f"C{cars}", cars=cars) for cars in range(9, 0, -1)]
    plants = [replace(MILL, place=f"P{number}", cars=0) for number in range(6)]
    return opened(make_book(replace(dwell, customers=customers, plants=plants, idle_cars=())))


def test_a_fleet_with_no_events_has_every_sheet_but_the_rejected(sheets):
    assert list(sheets) == [
        *("Summary", "Customers", "Plants", "Lanes", "Months", "Days", "Idle Cars", "Trips"),
        *("Data Quality", "Assumptions", "Chart Data"),
    ]


def test_the_summary_is_one_page_from_the_answer_down_to_the_charts(dwell, sheets):
    """The line under the title names the source, as on every Summary."""
    title, source, *outline = sheets["Summary"].outline
    headline, *details = cycles_answer(dwell)
    assert title == ("title", "Where the cars' days go")
    assert "detail.csv" in source[1]
    assert outline == [
        BLANK,
        ("decision", headline),
        *paragraphs("answer", details),
        ALERT,
        *(BLANK, ("heading", "Customers, the worst first"), TABLE),
        *(BLANK, ("heading", "Plant"), TABLE),
        *paragraphs("aside", [f"• {line}" for line in cycles_assumptions(dwell)]),
        FINDINGS,
        *(BLANK, ("heading", "Cars tied up by dwell beyond 6 days"), CHART),
        *(BLANK, ("heading", "Median dwell by month of shipment"), CHART),
    ]
    assert sheets["Summary"].is_one_upright_page


def test_the_customers_add_up_but_for_their_medians_and_percentiles(sheets):
    table = sheets["Customers"].table
    assert table.columns == [
        ("Customer", WORDS, "SLOW", "QUICK", "Total"),
        ("Trips", WHOLE, 30, 40, 70),
        ("Dwell, days: Median", TENTHS, 16.5, 4, None),
        ("Dwell, days: 90th percentile", TENTHS, 21, 7, None),
        ("Beyond 6 days: Trips", WHOLE, 25, 5, 30),
        ("Beyond 6 days: Days", WHOLE, 730, 73, 803),
        ("Beyond 6 days: Cars tied up", TENTHS, 2.04, 0.26, 2.3),
        ("Beyond 6 days: Cars, last 90 days", TENTHS, 1.5, 0.25, 1.75),
        ("Beyond 6 days: Yearly lease", USD, 16_800, 1680, 18_480),
        ("Still there", WHOLE, 2, 1, 3),
    ]
    assert table.looks == ["plain", "plain", "total"]
    assert sheets["Summary"].tables[0] == table
    assert sheets["Customers"].notes == [
        "The worst first, in the last 12 months. Still there are the cars not yet released when "
        "the data ends."
    ]


def test_a_lone_plant_has_no_total_and_shows_the_cars_that_wait(dwell, sheets):
    sheet = sheets["Plants"]
    assert sheet.table.rows == [("MILL", 70, 9, 12, 60, 365, 1, 0.75, 8400, 3.5)]
    assert sheet.table.columns[-1] == ("Cars waiting for orders", TENTHS, 3.5)
    assert sheet.notes == [f"The worst first, in the last 12 months. {plant_note(dwell)}"]


def test_columns_that_the_input_cannot_fill_are_left_out(results):
    result = varied(results.cycles, fleet__currencies=("CAD", "USD"))
    sheet = only_sheet(add_holders, result, "Customer", [SLOW])
    assert sheet.table.headers[-1] == "Beyond 6 days: Cars, last 90 days"
    assert sheet.notes == ["The worst first, in the last 12 months."]


def test_the_summary_has_eight_customers_and_four_plants_but_never_one_other(crowded):
    customers, plants = crowded["Summary"].tables
    assert customers.values("Customer")[7:] == ["C2", "C1", "Total"]
    assert plants.values("Plant") == ["P0", "P1", "P2", "P3", "2 others", "Total"]
    assert plants.values("Trips") == [70, 70, 70, 70, 140, 420]


def test_the_places_are_charted_to_a_tenth_of_a_car_with_the_worst_first(sheets):
    chart = sheets["Summary"].charts[0]
    assert chart.labels == ["SLOW", "MILL (plant)", "QUICK"]
    assert chart.plots == {"Cars": [2, 1, 0.3]}
    assert chart.raw.y_axis.numFmt.formatCode == "General"  # whole numbers would repeat
    assert chart.height_cm == 3.7


def test_the_chart_of_places_grows_with_them_and_stops_at_eight(crowded):
    chart = crowded["Summary"].charts[0]
    assert (chart.plots, chart.height_cm) == ({"Cars": [9, 8, 7, 6, 5, 4, 3, 2]}, 6.2)


def test_two_months_are_enough_to_chart_the_dwell_at_each_end(sheets):
    chart = sheets["Summary"].charts[1]
    assert chart.labels == ["Jan 2024", "Feb 2024"]
    assert (chart.plots, chart.height_cm) == ({"Customers": [16, 12], "Plants": [9, 8]}, 6)


def test_one_customers_report_has_only_its_own_dwell_and_trips(dwell):
    sheets = opened(make_book(replace(dwell, customer="SLOW", customers=(SLOW,), plants=())))
    summary = sheets["Summary"]
    assert list(sheets) == ["Summary", "Trips", "Chart Data"]
    assert summary.outline[:2] == [("title", "Dwell at SLOW"), BLANK]
    assert FINDINGS not in summary.outline
    assert [chart.plots for chart in summary.charts] == [{"SLOW": [16, 12]}]


def test_each_lane_has_the_median_and_the_90th_percentile_of_each_leg(sheets):
    sheet = sheets["Lanes"]
    assert sheet.table.rows == [("MILL - SLOW", 30, 1, 5, 2, 6, 3, 7, 4, 8, 10, 26)]
    assert sheet.table.columns[6:8] == [
        ("Destination dwell: Median", TENTHS, 3),
        ("Destination dwell: 90th", TENTHS, 7),
    ]
    assert sheet.has_filters


def test_each_month_has_its_median_legs_and_its_days_beyond_the_target(sheets):
    assert sheets["Months"].table.columns == [
        ("Month", MONTH, date(2024, 1, 1), date(2024, 2, 1)),
        ("Trips", WHOLE, 31, 29),
        ("Median days: Origin dwell", TENTHS, 9, 8),
        ("Median days: Loaded transit", TENTHS, 5, 6),
        ("Median days: Destination dwell", TENTHS, 16, 12),
        ("Median days: Empty transit", TENTHS, 4, 3),
        ("Median days: Whole cycle", TENTHS, 34, 29),
        ("Days beyond 6: Customers", WHOLE, 310, 174),
        ("Days beyond 6: Plants", WHOLE, 93, 58),
    ]


def test_the_uses_of_the_cars_days_add_up(sheets):
    assert sheets["Days"].table.columns == [
        ("Use", WORDS, "Loaded transit", "Waiting for an order", "Total"),
        ("Days", WHOLE, 1095, 365, 1460),
        ("Share", PERCENT, 0.75, 0.25, 1),
        ("Cars on a mean day", TENTHS, 3, 1, 4),
    ]


def test_idle_cars_are_listed_with_the_total_of_the_rents_that_are_known(sheets, crowded):
    assert sheets["Idle Cars"].table.columns == [
        ("Car", WORDS, "X 1", "X 2", "X 3", "Total"),
        ("Last load", DATE, date(2024, 9, 1), "None", "None", None),
        ("Days since", WHOLE, 121, 365, 365, None),
        ("Yearly lease", USD, 8400, 6000, None, 14_400),
        ("Lease end", DATE, date(2025, 6, 30), None, None, None),
    ]
    assert sheets["Idle Cars"].notes[0].startswith("Counted up to the fleet's last load")
    assert (crowded["Idle Cars"].notes, crowded["Idle Cars"].table.rows) == (
        ["There are none."],
        [],
    )


@pytest.mark.parametrize(
    ("name", "widths"),
    [
        ("Summary", [26, 11, 12, 15, 11, 11, 12, 12, 16, 14]),
        ("Customers", [13, 11, 12, 15, 11, 11, 12, 12, 16, 11]),
        ("Days", [24, 14, 14, 16]),
        ("Idle Cars", [20, 13, 9, 13.75, 13]),
    ],
)
def test_the_widths_of_the_columns(sheets, name, widths):
    assert sheets[name].widths == widths
