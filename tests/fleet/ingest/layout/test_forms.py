"""Each test changes one thing about how a valid fleet is saved, and expects the same answer."""

from datetime import date, datetime, time

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import fleet
from tests.fleet.support import (
    COST,
    DETAIL,
    LIST,
    Tables,
    about,
    assert_reads_as_small,
    errors,
    small,
    small_in_litres,
)

# Written out from the specification, and not taken from the reader's own list.
SYNONYMS = {
    (DETAIL, "Car"): "Car ID|Car No|Car #|Car Number|Railcar|Equipment|Equipment ID|CAR_ID",
    (DETAIL, "Origin"): "Origin Station|Origin City|From|Ship From|Plant|Shipping Point",
    (DETAIL, "Destination"): "Dest|Destination Station|Dest Station|To|Ship To|ship-to",
    (DETAIL, "Ship Date"): "Date|Shipped|Shipping Date|Waybill Date|BOL Date|Loading Date"
    "|Release Date|SHIPDATE|Ship\nDate",
    (DETAIL, "Volume"): "Quantity|Qty|Net Volume| qty. ",
    (DETAIL, "Unit"): "UOM|Units|Unit of Measure",
    (DETAIL, "Product"): "Commodity|Commodity Desc|Material",
    (LIST, "Average Cycle Time"): "Actual Cycle Time|Avg Cycle|Cycle Days|Avg Cycle (days)",
    (COST, "Type"): "Car Type|Class",
    (COST, "Capacity"): "Car Capacity|Shell Capacity",
    (COST, "Monthly Cost"): "Cost|Cost Per Car|Lease Rate|Monthly Lease|Rent|Rent ($)",
    (COST, "Tare (lb)"): "Tare|Tare [lbs]|tare_lb",
}


@pytest.mark.parametrize(
    ("sheet", "header", "synonym"),
    [(*key, name) for key, names in SYNONYMS.items() for name in names.split("|")],
)
def test_a_synonym_is_read_as_its_field(tmp_path, sheet, header, synonym):
    source = small().rename(sheet, header, synonym).csv(tmp_path)
    assert_reads_as_small(source)
    table = next(each for each in fleet.load(source).source.tables if each.table == sheet)
    assert (header.split(" (")[0], " ".join(synonym.split())) in [c[:2] for c in table.columns]


def each_sheet(change):
    return lambda tables: Tables({name: change(rows) for name, rows in tables.items()})


def on_detail(change):
    return lambda tables: Tables(tables | {DETAIL: change(tables[DETAIL])})


def dates_as(pattern):
    return lambda tables: tables.put(DETAIL, "Ship Date", lambda day: day.strftime(pattern))


def serial(day):
    return (day - date(1899, 12, 30)).days


def with_lane(separator, header="Lane"):
    def change(tables):
        for sheet in (DETAIL, LIST):
            pairs = zip(
                *(tables.column(sheet, key) for key in ("Origin", "Destination")), strict=True
            )
            tables.put(sheet, header, [separator.join(pair) for pair in pairs])
            tables.drop(sheet, "Origin", "Destination")
        return tables

    return change


def split_car(mark, number):
    def change(tables):
        cars = tables.column(DETAIL, "Car")
        tables.drop(DETAIL, "Car").put(DETAIL, mark, "ABCX ")
        return tables.put(DETAIL, number, [int(car[5:]) for car in cars])

    return change


def with_empties(header):
    def change(tables):
        tables.put(DETAIL, header, "L")
        back = ["ABCX 1000", "DEPOT 0", "PLANT 0", None, date(2030, 1, 1), 120, "L", *[None] * 5]
        tables[DETAIL][4:4] = [[*back, "E"], [*back[:5], None, *back[6:], "Empty"]]
        return tables

    return change


def total(origin=None, car=None, destination=None):
    return [car, origin, destination, None, None, 123456]


LAYOUTS = {
    "title rows": each_sheet(lambda rows: [["Tank cars"], ["As of", "2025-02-01"], [], *rows]),
    "a title right above": each_sheet(lambda rows: [["Tank cars"], *rows]),
    "a title with From and To": each_sheet(lambda rows: [["From", 1, "To", 2], [], [3], *rows]),
    "starts in column C": each_sheet(lambda rows: [[None, None, *row] for row in rows]),
    "blank rows": each_sheet(lambda rows: [line for row in rows for line in (row, [])]),
    "a blank column": each_sheet(lambda rows: [[row[0], None, *row[1:]] for row in rows]),
    "columns reversed": each_sheet(lambda rows: [row[::-1] for row in rows]),
    "other columns": each_sheet(lambda rows: [[*row, "Remark"] for row in rows]),
    "a repeated header": each_sheet(lambda rows: [*rows[:5], rows[0], *rows[5:]]),
    "page breaks": each_sheet(lambda rows: [*rows[:5], ["Page 1"], [], rows[0], *rows[5:]]),
    "a ruled line": each_sheet(lambda rows: [rows[0], ["----"] * len(rows[0]), *rows[1:]]),
    "a header on two rows": each_sheet(
        lambda rows: [
            *zip(*(name.rpartition(" ")[::2] for name in rows[0]), strict=True),
            *rows[1:],
        ]
    ),
    "a row of units": on_detail(lambda rows: [rows[0], [*[None] * 7, *["days"] * 4], *rows[1:]]),
    "a subtotal": on_detail(lambda rows: [*rows[:5], total("PLANT 0 TOTAL"), *rows[5:]]),
    "a lane subtotal": on_detail(lambda rows: [*rows, total("PLANT 0", None, "DEPOT 0 Total")]),
    "a subtotal with a count": on_detail(lambda rows: [*rows, total("Subtotal", car=30)]),
    "a grand total": each_sheet(lambda rows: [*rows, ["Grand Total", None, None]]),
    "a total with no label": on_detail(
        lambda rows: [*rows, [*[None] * 5, sum(r[5] for r in rows[1:])]]
    ),
    "footnotes": each_sheet(lambda rows: [*rows, [], ["* Source: traffic system"], ["Draft"]]),
    "a bare sum of the costs": lambda t: Tables(
        t | {COST: [*t[COST], [None] * 4 + [sum(t.column(COST, "Monthly Cost"))]]}
    ),
    "formulas filled down": on_detail(lambda rows: [*rows, [*[None] * 7, 0, "#N/A"]]),
    "the basis in brackets": lambda t: (
        Tables(t | {LIST: [[*row[:3], *row[:2:-1]] for row in t[LIST]]})
        .rename(LIST, "Average Cycle Time", "Cycle Time (Average)")
        .rename(LIST, "Optimal Cycle Time", "Cycle Time (Optimal)")
        .rename(LIST, "Recommended Cycle Time", "Cycle Time (Recommended)")
    ),
    "city and state in brackets": lambda t: (
        t.put(DETAIL, "Origin (City)", "PLANT 0")
        .put(DETAIL, "Origin", "ON")
        .rename(DETAIL, "Origin", "Origin (State)")
    ),
    "durations as ods keeps them": lambda t: t.put(
        LIST, "Average Cycle Time", lambda days: f"PT0H00M{days * 86400:.0f}S"
    ),
    "durations as hours": lambda t: t.put(
        LIST, "Average Cycle Time", lambda days: f"0:00:{days * 86400:.0f}"
    ),
    "Car ID beside Car #": lambda t: t.rename(DETAIL, "Car", "Car ID").put(DETAIL, "Car #", 1),
    "Init and Car #": split_car("Init", "Car #"),
    "sheets reversed": lambda tables: Tables(reversed(tables.items())),
    "a notes sheet first": lambda tables: Tables({"Notes": [["Origin", "see Detail"]]} | tables),
    "a pivot sheet first": lambda tables: Tables(
        {"Pivot": [["Origin", "Destination", "Sum of Volume"], ["PLANT 0", "DEPOT 0", 5]]} | tables
    ),
    "sheets named otherwise": lambda tables: Tables(zip("ABC", tables.values(), strict=True)),
    "sheet names squeezed": lambda tables: Tables(
        zip(("DETAIL", "FleetList", "cost_per_car"), tables.values(), strict=True)
    ),
    "padded text": each_sheet(
        lambda rows: [[f" {x}\u00a0 " if isinstance(x, str) else x for x in row] for row in rows]
    ),
    "lane with a dash": with_lane(" - "),
    "lane with to": with_lane(" to ", "Route"),
    "lane with an arrow": with_lane("->", "OD"),
    "lane with a real arrow": with_lane(" → ", "OD Pair"),
    "lane beside the places": lambda tables: tables.put(DETAIL, "Lane", "X - Y"),
    "Init and Nbr": split_car("Init", "Nbr"),
    "Mark and Number": split_car("Mark", "Number"),
    "Car Initial and Car Number": split_car("Car Initial", "Car Number"),
    "Equipment Initial and Number": split_car("Equipment Initial", "Equipment Number"),
    "car ids with zeros": lambda tables: tables.put(
        COST, "Car", lambda car: car.replace(" ", " 00")
    ),
    "car ids run together": lambda t: t.put(
        LIST, "Car", lambda car: car and car.replace(" ", "").lower()
    ),
    "car ids with hyphens": lambda t: t.put(DETAIL, "Car", lambda car: car.replace(" ", "-")),
    "places in lower case": lambda t: t.put(LIST, "Origin", "plant   0"),
    "dates as ISO text": dates_as("%Y-%m-%d"),
    "dates with the day first": dates_as("%d/%m/%Y"),
    "dates with the month first": dates_as("%m/%d/%y"),
    "dates with dots": dates_as("%d.%m.%Y"),
    "dates with month names": dates_as("%d-%b-%y"),
    "dates in words": dates_as("%A, %B %d, %Y"),
    "dates run together": dates_as("%Y%m%d"),
    "dates with times as text": dates_as("%m/%d/%Y 11:59 PM"),
    "dates with zones": dates_as("%Y-%m-%dT23:30:00-05:00"),
    "dates with times": lambda t: t.put(
        DETAIL, "Ship Date", lambda d: datetime.combine(d, time(d.day % 24))
    ),
    "serial dates": lambda tables: tables.put(DETAIL, "Ship Date", lambda day: serial(day) + 0.75),
    "mixed dates": lambda t: t.put(
        DETAIL, "Ship Date", lambda d: (d, serial(d), str(d))[d.day % 3]
    ),
    "empty moves by status": with_empties("L/E"),
    "empty moves by L/E Status": with_empties("L/E Status"),
    "empty moves by Load Empty": with_empties("Load Empty"),
    "an empty move of volume 0": on_detail(
        lambda rows: [*rows, ["ZZZX 1", "P", "Q", None, None, 0]]
    ),
    "thousands commas": lambda t: t.put(DETAIL, "Volume", lambda figure: f"{figure:,}"),
    "thousands spaces": lambda t: t.put(DETAIL, "Volume", lambda x: f"{x:,}".replace(",", " ")),
    "no-break spaces": lambda t: t.put(COST, "Capacity", lambda x: f"{x:,}".replace(",", "\u202f")),
    "money as text": lambda t: t.put(COST, "Monthly Cost", lambda cost: f"${cost + 1000:,.2f}"),
    "units in the cells": lambda t: t.put(
        DETAIL,
        "Volume",
        [f"{row[5]:,} {row[6].lower()}" for row in t[DETAIL][1:]],
    ).drop(DETAIL, "Unit"),
    "tare in kg": lambda t: t.put(COST, "Tare (lb)", lambda lb: lb * 0.45359237).rename(
        COST, "Tare (lb)", "Tare [kg]"
    ),
    "density in lb/gal": lambda t: t.put(
        DETAIL, "Density (kg/L)", lambda density: density * 3.785411784 / 0.45359237
    ).rename(DETAIL, "Density (kg/L)", "Density"),
    "a lane with no car": lambda t: Tables(t | {LIST: [*t[LIST], [None, *t[LIST][1][1:]]]}),
    "a car with no lane": lambda t: Tables(t | {LIST: [*t[LIST], ["ABCX 1000"]]}),
}


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_fleet(tmp_path, layout, kind):
    tables = LAYOUTS[layout](small())
    assert_reads_as_small(getattr(tables, kind)(tmp_path))


def in_decimal_commas(tables):
    def text(cell):
        swap = str.maketrans(".,", ",.")
        return f"{cell:,}".translate(swap) if isinstance(cell, float | int) else cell

    return each_sheet(lambda rows: [list(map(text, row)) for row in rows])(tables)


@pytest.mark.parametrize("as_serials", [False, True])
def test_the_1904_calendar_gives_the_same_days(tmp_path, as_serials):
    tables = small()
    if as_serials:
        tables.put(DETAIL, "Ship Date", lambda day: day if day.day % 2 else serial(day) - 1462)
    source = tables.xlsx(tmp_path, edit=lambda book: setattr(book, "epoch", CALENDAR_MAC_1904))
    assert_reads_as_small(source)
    assert fleet.load(source).first_date == date(2024, 1, 2)


def test_merged_labels_are_filled_down(tmp_path):
    def merge(book):
        book[DETAIL].merge_cells("B2:B31")
        book[LIST].merge_cells("C2:C4")
        book[LIST].merge_cells("D2:D4")

    assert_reads_as_small(small().xlsx(tmp_path, edit=merge))


def test_merged_quantities_are_never_filled_down(tmp_path):
    source = small().xlsx(tmp_path, edit=lambda book: book[DETAIL].merge_cells("F2:F3"))
    assert [(error.cell, error.topic) for error in errors(source)] == [("F3", "Missing value")]


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize(
    "name", ["NA", "NULL", "nan", "Łódź", "東京", "TOTAL", "Total Port Arthur"]
)
def test_any_name_is_a_name(tmp_path, name, kind):
    tables = small()
    for sheet in tables:
        tables.put(sheet, "Car", lambda car: "NA" if car == "ABCX 1000" else car)
    for sheet in (DETAIL, LIST):
        tables.put(sheet, "Destination", lambda place: name if place == "DEPOT 2" else place)
    tables[LIST].append([None, *tables[LIST][-1][1:]])
    read = fleet.load(getattr(tables, kind)(tmp_path))
    assert (read.lanes[2].destination, read.lanes[2].litres) == (name, 681_206)
    assert next(car for car in read.cars if car.name == "NA").capacity == 102_233
    assert not about(read, "Totals skipped")


def test_last_row_that_describes_a_lane_is_no_footnote(tmp_path):
    lanes = [["Lane", "Cycle Days"], ["A - B", 40], ["Subject to change"]]
    tables = Tables({DETAIL: [["Car", "Lane", "Litres"], ["X 1", "A to B", 9]], LIST: lanes})
    read = fleet.load(tables.xlsx(tmp_path), days=90)
    assert (read.lanes[0].cycle_days["actual"], about(read, "Text skipped")[0].cell) == (40, "A3")


def test_lane_splits_at_its_first_separator(tmp_path):
    tables = Tables({DETAIL: [["Car", "Lane", "Litres"], ["X 1", "LA CROSSE - NMB - CHA", 9]]})
    (lane,) = fleet.load(tables.csv(tmp_path), days=9, cycle_days=3).lanes
    assert (lane.origin, lane.destination) == ("LA CROSSE", "NMB - CHA")


def test_first_spelling_is_kept(tmp_path):
    tables = small().set(DETAIL, "Car", 2, " abcx-01000 ").set(DETAIL, "Origin", 2, "Plant  0")
    read = fleet.load(tables.xlsx(tmp_path))
    assert (read.cars[0].name, read.lanes[0].origin, len(read.cars)) == ("abcx-01000", "Plant 0", 9)


@pytest.mark.parametrize(
    ("loser", "winner"), [("Plant", "Origin"), ("Origin City", "Origin Station")]
)
def test_choice_between_columns_is_a_note(tmp_path, loser, winner):
    tables = small().rename(DETAIL, "Origin", winner).put(DETAIL, loser, "ELSEWHERE")
    source = each_sheet(lambda rows: [row[::-1] for row in rows])(tables).xlsx(tmp_path)
    assert_reads_as_small(source)
    (note,) = about(fleet.load(source), "Choice of column")
    assert f'--column "origin={loser}"' in note.message
    assert fleet.load(source, column={"origin": loser}).lanes[0].origin == "ELSEWHERE"


def test_column_option_settles_anything(tmp_path):
    tables = small_in_litres().rename(DETAIL, "Volume", "Menge").put(DETAIL, "Volume", 1)
    source = tables.put(DETAIL, "Unit", "Train 7").xlsx(tmp_path)
    for header in ("menge", "@F"):
        assert_reads_as_small(source, column={"detail.volume": header, "detail.unit": ""}, unit="L")


def test_shipments_in_several_files_are_joined(tmp_path):
    tables = small()
    rows = tables[DETAIL]
    Tables({"2024": rows[:12]}).xlsx(tmp_path, "a.xlsx")
    Tables(tables | {DETAIL: [rows[0], *rows[12:]]}).xlsx(tmp_path, "b.xlsx")
    assert_reads_as_small([tmp_path / "a.xlsx", tmp_path / "b.xlsx", tmp_path / "a.xlsx"])


def test_rival_sheets_ask_and_the_option_settles_it(tmp_path):
    rows = small()[DETAIL]
    halves = {"Jan": rows[:12], "Feb": [rows[0], *rows[12:]]}
    source = Tables(small().without(DETAIL) | halves).xlsx(tmp_path)
    (error,) = errors(source)
    assert '--sheet "detail=Jan"' in error.message
    assert_reads_as_small(source, sheet={"detail": ["Jan", "Feb"]})


def test_shipments_on_an_unread_sheet_draw_a_warning(tmp_path):
    source = Tables(small() | {"Detail 2025": small()[DETAIL]}).xlsx(tmp_path)
    assert_reads_as_small(source, warnings=1)
    assert about(fleet.load(source), "Sheet not read")[0].sheet == "Detail 2025"
