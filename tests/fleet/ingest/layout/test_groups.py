"""Grouped reports, merged headers, and headers in other languages."""

import pytest

import fleet
from fleet.ingest.schema import FLEET_LIST, FORECAST
from tests.fleet.ingest.history import alerts, assert_clean, clean, outline
from tests.fleet.ingest.layout.sheets import SHIPMENTS, at_cells, cleaned, column
from tests.fleet.support import (
    DETAIL,
    LIST,
    Tables,
    errors,
)

HEADER, *ROWS = clean()[DETAIL]
LANES = [("PLANT - EAST", 270_000, 20), ("PLANT - WEST", 270_000, 20)]


def report(lines, header=HEADER):
    """`lines` gives a group's rows from its destination and its three loads."""
    groups = [
        (name, [[*x[:2], name, *x[3:]] for x in part])
        for name, part in (("EAST", ROWS[:3]), ("WEST", ROWS[3:]))
    ]
    return Tables(
        {DETAIL: [*[header] * bool(header), *(row for group in groups for row in lines(*group))]}
    )


def without_destination(rows):
    return [[*row[:2], *row[3:]] for row in rows]


def blanked(rows):
    return [[row[0], None, None, *row[3:]] for row in rows]


def total(*labels):
    return [*labels, *[None] * (4 - len(labels)), 270_000]


REPORTS = {
    "headings": lambda: report(lambda name, rows: [[f"Customer: {name} INC"], *rows]),
    "headings with a count and a total": lambda: report(
        lambda name, rows: [
            [f"Origin: PLANT    Destination: {name} (3 items)", None, None, None, 270_000],
            *blanked(rows),
        ]
    ),
    "bare headings": lambda: report(lambda name, rows: [[name], *rows]),
    "headings give the blanks": lambda: report(
        lambda name, rows: [["Origin:", "PLANT", f"Ship To: {name}"], *blanked(rows)]
    ),
    "headings give the column": lambda: report(
        lambda name, rows: [[f"Destination: {name}"], *without_destination(rows), []],
        without_destination([HEADER])[0],
    ),
    "a header for each group": lambda: report(
        lambda name, rows: [
            ["Destination . . :", name],
            *without_destination([HEADER, *rows]),
            ["Total", None, None, 270_000],
        ],
        None,
    ),
    "totals in French": lambda: report(lambda name, rows: [*rows, total(None, "Somme", name)]),
    "a total's words in the dates": lambda: report(
        lambda name, rows: [*rows, total("Total for", "PLANT", name, "all")]
    ),
    "results": lambda: report(lambda name, rows: [*rows, total("Result", "PLANT", name)]),
    "stars": lambda: report(lambda name, rows: [*rows, total("**", "PLANT", name)]),
    "bare totals below": lambda: report(lambda name, rows: [*rows, total(None, None, name)]),
    "bare totals above": lambda: report(lambda name, rows: [total(None, "PLANT", name), *rows]),
}
FILLED = {
    "labels once": lambda: report(lambda _, rows: [rows[0], *blanked(rows[1:]), total("Total")]),
    "outline": lambda: report(
        lambda name, rows: [[None, "PLANT"], [None, None, name], *blanked(rows)]
    ),
    "labels on the total": lambda: report(
        lambda name, rows: [total(None, "PLANT", name), *blanked(rows)]
    ),
}


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize("name", [*REPORTS, *FILLED])
def test_a_grouped_report_gives_each_row_its_lane(tmp_path, name, kind):
    source = getattr((REPORTS | FILLED)[name](), kind)(tmp_path)
    if name in FILLED:
        assert "--fill-down" in errors(source)[0].message
    read = fleet.load(source, fill_down=name in FILLED)
    assert (outline(read)[3], alerts(read)) == (LANES, "")


def test_cars_are_filled_down_in_a_report_grouped_by_car(tmp_path):
    rows = sorted(clean()[DETAIL][1:])
    for row in rows[1::2]:
        row[0] = None
    read = assert_clean(Tables({DETAIL: [HEADER, *rows]}).csv(tmp_path), fill_down=True)
    assert read.shipments.car.tolist() == [0, 1, 2] * 2


def test_load_with_no_car_is_no_total(tmp_path):
    assert [x.cell for x in errors(clean().set(DETAIL, "Car", 3, None).csv(tmp_path))] == ["A3"]


def test_fill_down_leaves_unassigned_cars_alone(tmp_path):
    tables = clean(100_000)
    tables[LIST] = [
        ["Car", "Lane"],
        ["ABCX 1", "PLANT - DEPOT"],
        ["ABCX 2", "PLANT - DEPOT"],
        ["ABCX 3"],
        ["ABCX 4"],
    ]
    assert assert_clean(tables.xlsx(tmp_path), fill_down=True).lanes[0].assigned == (0, 1)


@pytest.mark.parametrize(
    "cells",
    [
        lambda at: [None, 90_000],
        lambda at: [[90_000, None], [None, 90_000]][at % 2],
        lambda at: [900, "hL"],
    ],
    ids=["right", "either", "figure and unit"],
)
def test_values_are_read_from_anywhere_under_a_merged_header(tmp_path, cells):
    rows = [[*HEADER[:4], "Volume", None, HEADER[5]]]
    rows += [[*row[:4], *cells(at), row[5]] for at, row in enumerate(ROWS)]
    merge = lambda book: book[DETAIL].merge_cells("E1:F1")  # noqa: E731
    assert_clean(Tables({DETAIL: rows}).xlsx(tmp_path, edit=merge), unit="L")


def test_values_beside_their_header_in_a_text_file_draw_a_warning(tmp_path):
    rows = [[*HEADER, None], *([*row[:5], None, 20] for row in ROWS)]
    assert "not under its header" in alerts(fleet.load(Tables({DETAIL: rows}).csv(tmp_path)))


@pytest.mark.parametrize(
    "header",
    [
        "N° de wagon;Gare d’origine;Destination;Date d'expédition;"
        "Quantité (litres);Temps de cycle (jours)",
        "VAGON;ORIGEN;DESTINO;FECHA DE EMBARQUE;Litros;Tiempo de ciclo en días",
        "Car;Origin;Destination;Ship Date;Sum of Volume (L);Average of Cycle Time",
        "Loads[Car];Loads[Origin];Loads[Destination];Calendar[Date];[Litres];[Cycle Time]",
    ],
)
def test_french_spanish_and_power_bi_headers_are_known(tmp_path, header):
    assert_clean(Tables({"Export": [header.split(";"), *ROWS]}).csv(tmp_path, "cp1252"))


def test_unknown_headers_are_offered_and_not_a_record(tmp_path):
    rows = [
        ["Wagen", "Von", "Nach", "Menge", "Einheit"],
        *[["ABCX 1", "A", "B", 24_000, "GAL"]] * 3,
    ]
    assert '"Wagen", "Von"' in errors(Tables({"Export": rows}).csv(tmp_path))[0].message


def test_a_grouped_forecast_is_filled_down_without_its_total(tmp_path):
    tables = report(lambda _, rows: rows)
    tables["Forecast"] = [
        ["Origin", "Destination", "Unit", "2025-02"],
        ["PLANT", "EAST", "loads", 2],
        [None, "WEST", "loads", 3],
        ["*", None, None, 5],
    ]
    forecast = fleet.load(tables.xlsx(tmp_path), fill_down=True).forecast
    assert [(x.lane.name, *x.loads) for x in forecast.lanes] == [
        ("PLANT - EAST", 2),
        ("PLANT - WEST", 3),
    ]


@pytest.mark.parametrize(
    ("second_day", "ship_dates"),
    [("2025-01-09", ["2025-01-02", "2025-01-09"]), ("2025-01-02", ["", ""])],
)
def test_headings_give_dates_unless_all_are_the_day_of_printing(second_day, ship_dates):
    lines = ["Date: 2025-01-02", "ABCX 1|A|B|1", f"Date: {second_day}", "ABCX 2|A|B|2"]
    assert column(cleaned(f"{SHIPMENTS}|Ship Date", *lines), "ship_date") == ship_dates


def test_a_heading_above_the_header_counts_only_if_another_follows_below():
    first_page = ["Origin: A", SHIPMENTS, "ABCX 1||B|1"]
    assert column(cleaned(*first_page), "origin") == [""]
    assert column(cleaned(*first_page, "Origin: C", "ABCX 2||B|2"), "origin") == ["A", "C"]


@pytest.mark.parametrize(("origin", "is_noted"), [("", True), ("A", False)])
def test_headings_are_noted_as_the_source_only_if_they_fill_a_blank(origin, is_noted):
    read = cleaned(SHIPMENTS, "Origin: A", f"ABCX 1|{origin}|B|1")
    note = ("B1", "Origin was taken from the headings above the rows.")
    assert (note in at_cells(read.log)) == is_noted


def test_a_state_is_not_filled_down_beside_a_new_place_or_over_another_state():
    rows = ["ABCX 1|A|B|1|TX", "ABCX 2|||2", "ABCX 3|||3|OK", "ABCX 4|C|B|4"]
    read = cleaned(f"{SHIPMENTS}|Origin State", *rows, fill=True)
    assert column(read, "origin_state") == ["TX", "TX", "OK", ""]


def test_a_fleet_list_that_may_be_grouped_is_filled_only_if_the_user_asks():
    lines = ["Car|Lane", "ABCX 1|A - B", "ABCX 2", "ABCX 3"]
    assert column(cleaned(*lines, spec=FLEET_LIST), "lane") == ["A - B", "", ""]
    assert column(cleaned(*lines, spec=FLEET_LIST, fill=True), "lane") == ["A - B"] * 3


def test_a_ditto_mark_never_repeats_a_figure():
    assert column(cleaned(SHIPMENTS, "ABCX 1|A|B|100", 'ABCX 2|A|B|"'), "volume") == [100, '"']


def test_a_unit_on_the_first_row_alone_is_taken_for_all_with_a_note():
    read = cleaned(f"{SHIPMENTS}|Unit", "ABCX 1|A|B|100|bbl", "ABCX 2|A|B|200")
    note = "Only this row has a unit, so bbl was taken for the others too."
    assert at_cells(read.log) == [("E2", note)]


def test_the_first_rows_unit_is_not_spread_if_another_row_has_one():
    read = cleaned(f"{SHIPMENTS}|Unit", "ABCX 1|A|B|1|bbl", "ABCX 2|A|B|2|L", "ABCX 3|A|B|4")
    assert column(read, "unit") == ["bbl", "L", ""]


def test_blank_labels_are_refused_once_at_the_first_of_them():
    read = cleaned(SHIPMENTS, "ABCX 1|A|B|1", "ABCX 2|A||2", "ABCX 3|A||4")
    ((cell, message),) = at_cells(read.log)
    assert cell == "C3"
    assert message.startswith("Destination is blank on 2 rows, from this one on.")


def test_only_a_column_that_was_filled_down_is_noted_and_at_its_first_blank():
    read = cleaned(SHIPMENTS, "ABCX 1|A|B|1", "ABCX 2|A||2", "ABCX 3|A||4", fill=True)
    assert at_cells(read.log) == [("C3", "Destination was filled down into 2 rows.")]


@pytest.mark.parametrize(("rows", "is_grouped"), [(8, True), (9, False)])
def test_two_blanks_look_grouped_only_if_they_are_a_quarter_of_the_rows(rows, is_grouped):
    full = [f"ABCX {car}|A|PLACE {car}|100" for car in range(1, rows - 1)]
    read = cleaned(SHIPMENTS, *full, "ABCX 20|A||7", "ABCX 21|A||9")
    assert ("--fill-down" in str(at_cells(read.log))) == is_grouped


def test_a_fleet_list_with_half_a_lane_is_refused_even_beside_a_car_with_none():
    lines = ["Car|Origin|Destination", "ABCX 1|A|B", "ABCX 2||C", "ABCX 3"]
    assert cleaned(*lines, spec=FLEET_LIST).log.fatal


def test_fill_down_gives_no_lane_to_a_lone_unassigned_car():
    lines = ["Car|Lane", "ABCX 1|A - B", "ABCX 2"]
    assert column(cleaned(*lines, spec=FLEET_LIST, fill=True), "lane") == ["A - B", ""]


def test_a_blank_year_repeats_the_one_above():
    lines = ["Lane|Year|Month|Loads", "A - B|2027|Jan|3", "A - B||Feb|4"]
    assert column(cleaned(*lines, spec=FORECAST), "year") == [2027, 2027]
