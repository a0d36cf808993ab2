"""Each test breaks one thing in a valid fleet."""

from datetime import date, timedelta

import pytest

import fleet
from tests.fleet.support import (
    COST,
    CYCLES,
    DETAIL,
    LEGS,
    LIST,
    Tables,
    about,
    assert_reads_as_small,
    errors,
    small,
    steady,
)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize(
    ("sheet", "header", "value", "cell", "words"),
    [
        (DETAIL, "Volume", "lots", "F5", '"lots" is not a number'),
        (DETAIL, "Volume", "n/a", "F5", "is not a number"),
        (DETAIL, "Volume", "inf", "F5", "is not a number"),
        (DETAIL, "Volume", True, "F5", "is not a number"),
        (DETAIL, "Volume", "1.2.3", "F5", "is not a number"),
        (DETAIL, "Volume", "90000-95000", "F5", "unit that is not known"),
        (DETAIL, "Volume", 1e300, "F5", "more than any car holds"),
        (DETAIL, "Volume", None, "F5", "is blank"),
        (DETAIL, "Volume", -5, "F5", "is negative"),
        (DETAIL, "Volume", "(500)", "F5", "is negative"),
        (DETAIL, "Volume", "500-", "F5", "is negative"),
        (DETAIL, "Volume", "#REF!", "F5", "#REF!"),
        (DETAIL, "Car", None, "A5", "is blank"),
        (DETAIL, "Origin", " ", "B5", "is blank"),
        (DETAIL, "Destination", "#N/A", "C5", "#N/A"),
        (DETAIL, "Unit", "firkin", "G5", '"firkin" is not known'),
        (DETAIL, "Unit", None, "F5", "has no unit"),
        (DETAIL, "Ship Date", "soon", "E5", "is not a date"),
        (DETAIL, "Ship Date", "2024-02-30", "E5", "is not a date"),
        (DETAIL, "Ship Date", 7, "E5", "is not a date"),
        (DETAIL, "Density (kg/L)", 810, "L5", "no liquid's"),
        (LIST, "Destination", None, "C5", "is blank"),
        (LIST, "Average Cycle Time", 0, "D5", "no time at all"),
        (LIST, "Average Cycle Time", "#DIV/0!", "D5", "#DIV/0!"),
        (LIST, "Weight Limit (lb)", 286, "G5", "unit may be wrong"),
        (COST, "Capacity", 0, "C5", "no room"),
        (COST, "Capacity", None, "C5", "is blank"),
    ],
)
def test_a_bad_cell_is_an_error_at_its_place(tmp_path, kind, sheet, header, value, cell, words):
    source = getattr(small().set(sheet, header, 5, value), kind)(tmp_path)
    (error,) = errors(source)
    assert (error.cell, words in error.message) == (cell, True), error
    assert error.sheet.lower().replace("_", " ").startswith(sheet.lower())
    skipping = fleet.load(source, skip_bad_rows=True)
    assert len(skipping.shipments) == 30 - (sheet == DETAIL)
    assert (skipping.source.skipped_rows, skipping.findings[0].cell) == (1, cell)


def test_a_formula_with_no_saved_value_is_an_error(tmp_path):
    (error,) = errors(small().set(LIST, "Weight Limit (lb)", 8, "=286*1000").xlsx(tmp_path))
    assert (error.cell, "no saved value" in error.message) == ("G8", True)


def test_cell_address_counts_titles_and_margins(tmp_path):
    rows = small().set(DETAIL, "Volume", 5, "x")[DETAIL]
    tables = Tables(small() | {DETAIL: [[], [], *([None, None, *row] for row in rows)]})
    assert [error.cell for error in errors(tables.xlsx(tmp_path))] == ["H7"]


def test_all_errors_come_in_one_run(tmp_path):
    tables = small().put(DETAIL, "Volume", "x").set(COST, "Capacity", 3, -1)
    assert len(errors(tables.xlsx(tmp_path))) == 31


@pytest.mark.parametrize(
    "row",
    [["ABCX 1000"], [None, "PLANT 0"], [None, "PLANT 0", "TOTAL", None, date(2024, 5, 5), 9, "L"],
     ["ABCX 1000", "TOTAL", None, None, None, 9, "L"], [None, None, None, None, None, 9, "L"]],
)  # fmt: skip
def test_half_filled_last_row_is_no_footnote_or_total(tmp_path, row):
    tables = small()
    tables[DETAIL].append(row)
    assert {error.cell[1:] for error in errors(tables.xlsx(tmp_path))} == {"32"}


def test_rows_sorted_above_the_header_are_not_lost(tmp_path):
    tables = small()
    tables[DETAIL].insert(2, tables[DETAIL].pop(0))
    assert [error.cell for error in errors(tables.xlsx(tmp_path))] == ["A1", "A2"]


def test_one_car_with_two_capacities_is_an_error(tmp_path):
    tables = small()
    tables[COST].append(["abcx01000", "T1", 99_000, "L", 923, 69193])
    assert [error.cell for error in errors(tables.xlsx(tmp_path))] == ["C2", "C11"]


def test_missing_column_lists_headers_and_the_option(tmp_path):
    (error,) = errors(small().rename(DETAIL, "Volume", "Menge").xlsx(tmp_path))
    assert '"Menge"' in error.message
    assert '--column "volume=HEADER"' in error.message


def test_mistyped_column_option_is_an_error(tmp_path):
    (error,) = errors(small().xlsx(tmp_path), column={"volume": "Mnge"})
    assert "Mnge" in error.message


@pytest.mark.parametrize("tables", [small().without(DETAIL), Tables({DETAIL: small()[DETAIL][:1]})])
def test_no_shipments_is_an_error(tmp_path, tables):
    assert [error.topic for error in errors(tables.xlsx(tmp_path))] == ["No shipments"]


def test_undecided_date_order_asks(tmp_path):
    source = small().put(DETAIL, "Ship Date", ["01/02/2024", "03/02/2024"] * 15).csv(tmp_path)
    (error,) = errors(source)
    assert "--date-order dmy" in error.message
    assert [fleet.load(source, date_order=order).days for order in ("dmy", "mdy")] == [2, 60]


def test_date_against_its_column_is_an_error(tmp_path):
    tables = small().put(DETAIL, "Ship Date", lambda day: day.strftime("%d/%m/%Y"))
    source = tables.set(DETAIL, "Ship Date", 5, "02/16/2024").csv(tmp_path)
    assert [error.cell for error in errors(source)] == ["E5"]


def test_no_dates_need_days(tmp_path):
    source = small().drop(DETAIL, "Ship Date").xlsx(tmp_path)
    assert "--days" in errors(source)[0].message
    assert_reads_as_small(source, days=387)


def add_row(sheet, make):
    return lambda tables: tables[sheet].append(make(tables))


@pytest.mark.parametrize(
    ("change", "topic", "place"),
    [
        (add_row(DETAIL, lambda t: t[DETAIL][4]), "Identical rows", (DETAIL, "A32")),
        (lambda t: t.set(DETAIL, "Volume", 5, 101_390), "Load above capacity", (DETAIL, "F5")),
        (lambda t: t.set(DETAIL, "Volume", 5, 77.083), "Very light load", (DETAIL, "F5")),
        (lambda t: t.set(DETAIL, "Ship Date", 5, date(2042, 2, 16)), "Stray date", (DETAIL, "E5")),
        (lambda t: t.set(DETAIL, "Ship Date", 5, date(2023, 2, 16)), "Stray date", (DETAIL, "E5")),
        (lambda t: t.set(DETAIL, "Ship Date", 5, None), "No ship date", (DETAIL, "E5")),
        (lambda t: t.set(DETAIL, "Origin Dwell", 5, "long"), "Unreadable value", (DETAIL, "H5")),
        (lambda t: t.set(DETAIL, "Car", 5, "ZZZX 1"), "No cost row", (DETAIL, "A5")),
        (add_row(LIST, lambda t: [None, "P", "Q", 30]), "Lane with no shipments", (LIST, "B11")),
        (lambda t: t.set(LIST, CYCLES[0], 3, 50), "Cycle times disagree", (LIST, "D3")),
        (
            lambda t: t.set(LIST, "Weight Limit (lb)", 9, 263_000),
            "Weight limits disagree",
            (LIST, "G9"),
        ),
        (lambda t: t.drop(COST, "Tare (lb)"), "No tare", (LIST, "G8")),
        (add_row(COST, lambda t: t[COST][1]), "Repeated car", (COST, "A11")),
        (lambda t: t.set(COST, "Monthly Cost", 4, None), "No monthly cost", (COST, "E4")),
    ],
)
def test_a_doubtful_cell_draws_one_warning_and_its_load_counts(tmp_path, change, topic, place):
    tables = small()
    change(tables)
    read = fleet.load(tables.xlsx(tmp_path))
    assert [(each.level, each.sheet, each.cell) for each in about(read, topic)] == [
        ("warning", *place)
    ]
    assert len(read.shipments) == len(tables[DETAIL]) - 1


def test_shipments_in_both_a_workbook_and_a_text_file_count_once(tmp_path):
    small().xlsx(tmp_path)
    Tables({"export": small().put(DETAIL, "Remark", "x")[DETAIL][:6]}).csv(tmp_path)
    read = fleet.load(tmp_path)
    assert len(read.shipments) == len(small()[DETAIL]) - 1
    assert "counts once 5 rows" in about(read, "Overlapping files")[0].alert


def test_unfinished_trips_do_not_shorten_the_cycle(tmp_path):
    tables = steady(4).drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, (5, [10, 10, 10, 0], [7, 7, 2, 0], [12, 12, 0, 0]), strict=True):
        tables.put(DETAIL, leg, days)
    read = fleet.load(tables.csv(tmp_path))
    assert dict(read.lanes[0].cycle_days) == {"actual": 34, "optimal": 28, "recommended": 34}
    assert (len(read.shipments), about(read, "Unfinished trip")[0].level) == (4, "warning")


def test_several_currencies_draw_a_warning(tmp_path):
    tables = small().put(COST, "Monthly Cost", ["C$900"] + ["US$700"] * 8)
    assert "C$ and US$" in about(fleet.load(tables.csv(tmp_path)), "Several currencies")[0].message


def test_car_loaded_exactly_full_draws_no_warning(tmp_path):
    assert not about(fleet.load(steady(3, litres=100_000).csv(tmp_path)), "Load above capacity")


def test_rows_that_differ_in_an_unread_column_are_not_identical(tmp_path):
    assert not about(fleet.load(steady(3, per_day=2).csv(tmp_path)), "Identical rows")


def test_dates_that_excel_swapped_draw_a_warning(tmp_path):
    def opened_in_the_wrong_locale(day):
        return date(day.year, day.day, day.month) if day.day <= 12 else day.strftime("%d/%m/%Y")

    source = small().put(DETAIL, "Ship Date", opened_in_the_wrong_locale).xlsx(tmp_path)
    assert about(fleet.load(source), "Date order")[0].level == "warning"


def test_car_with_no_cost_row_gets_its_largest_load(tmp_path):
    tables = small()
    del tables[COST][8]
    car = fleet.load(tables.xlsx(tmp_path)).cars[7]
    assert (car.name, car.capacity, car.type, car.listed) == ("ABCX 1007", 94_113, None, False)


def test_weight_limit_with_no_density_assumes_water(tmp_path):
    source = small().drop(DETAIL, "Density (kg/L)").xlsx(tmp_path)
    assert_reads_as_small(source)  # the limited lane's density is 1
    assert about(fleet.load(source), "Assumed density")


def cycles(tmp_path, tables, **options):
    read = fleet.load(tables.xlsx(tmp_path), **options)
    assert about(read, "Cycle time fallback")
    return tuple(read.lanes[0].cycle_days.values())


def test_disagreeing_cycle_times_give_their_mean(tmp_path):
    tables = small().set(LIST, CYCLES[0], 2, 44.26)
    assert fleet.load(tables.xlsx(tmp_path)).lanes[0].cycle_days["actual"] == 42.26


@pytest.mark.parametrize("missing", CYCLES[1:])
def test_optimal_and_recommended_are_6_days_apart(tmp_path, missing):
    assert cycles(tmp_path, small().drop(LIST, missing)) == (41.26, 28.84, 34.84)


def test_cycle_times_from_legs(tmp_path):
    tables = steady(4).drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, ([4, 6, 4, 6], 10, 7, [11, 11, 13, 13]), strict=True):
        tables.put(DETAIL, leg, days)
    assert cycles(tmp_path, tables, cycle_days=99) == (34, 28, 34)


def test_cycle_times_from_detail_then_option_then_gaps(tmp_path):
    tables = steady(4).put(DETAIL, "Cycle Time", [10, 20, None, 30])
    assert cycles(tmp_path, tables, cycle_days=99) == (20, 20, 20)
    tables.drop(DETAIL, "Cycle Time")
    tables.put(DETAIL, "Ship Date", [date(2024, 1, 1) + timedelta(day) for day in (0, 30, 42, 90)])
    assert cycles(tmp_path, tables, cycle_days=99) == (99, 99, 99)
    assert cycles(tmp_path, tables) == (30, 30, 30)


def test_a_cycle_time_in_hours_is_converted(tmp_path):
    tables = steady(4, cycle=240).rename(DETAIL, "Cycle Time", "Cycle Time (hours)")
    assert cycles(tmp_path, tables) == (10, 10, 10)


@pytest.mark.parametrize(
    "options",
    [{"days": 0}, {"cycle_days": float("nan")}, {"unit": "firkin"}, {"density": 800},
     {"gallon": "dry"}, {"barrel": "-1"}, {"column": {"colour": "X"}}, {"sheet": {"cars": "X"}}],
)  # fmt: skip
def test_a_senseless_option_is_refused(options):
    with pytest.raises(fleet.OptionError, match="--" + next(iter(options)).replace("_", "-")):
        fleet.load("unread.xlsx", **options)


def test_one_bad_cell_is_found_in_a_long_column_of_numbers(tmp_path):
    figures = [90_000.0 + at for at in range(1200)]
    source = steady(1200, cars=12).put(DETAIL, "Litres", figures).set(DETAIL, "Litres", 700, True)
    read = fleet.load(source.xlsx(tmp_path), skip_bad_rows=True)
    assert read.findings[0].cell == "E700"
    assert read.shipments.litres.tolist() == figures[:698] + figures[699:]
