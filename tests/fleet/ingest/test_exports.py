"""An invented file with the shape of a railroad's export, and random mixes of every form."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fleet
from tests.fleet.ingest.layout.test_forms import (
    LAYOUTS,
    SYNONYMS,
    dates_as,
    in_decimal_commas,
    on_detail,
)
from tests.fleet.ingest.writers import ods, spreadsheet_ml, web_pages, xls, zipped
from tests.fleet.random_fleets import random_fleet
from tests.fleet.support import DETAIL, Tables, about, answer, errors

WEIGHTS = [170_000 + 500 * at for at in range(40)]


@pytest.fixture
def export(tmp_path):
    named = ["Init", "Nbr", "ORIGIN CITY", "ORIGIN STATION", "ORIGIN STATE", "SHIP FROM"]
    named += ["DEST STATION", "GROSS WEIGHT", "NET WEIGHT", "COMMODITY DESC"]
    rows = [named + [f"FIELD {at}" for at in range(39 - len(named))]]
    for at, weight in enumerate([*WEIGHTS, 0]):
        places = ["DECATUR  ", "DECATUR YD  ", "IL", "CORN CO  ", "TAMPA    "]
        rows.append(
            ["ABCX ", 57_700 + at % 9, *places, weight + 65_000, weight, "ETHANOL ", *[at] * 29]
        )
    pivot = [[], ["Row Labels", "Sum of NET WEIGHT"], ["DECATUR", 1], ["Grand Total", 1]]
    scratch = [["check these"], ["ABCX", 57_700, 170_000]]
    return Tables({"Pivot": pivot, "Data": rows, "Sheet2": scratch}).xlsx(tmp_path)


def test_one_refusal_names_every_option(export):
    message = " ".join(error.message for error in errors(export))
    for option in ("--days", "--cycle-days", "--unit lb", "--density"):
        assert option in message


def test_with_those_options_it_is_analysed(export):
    result = fleet.analyze(fleet.load(export, days=365, cycle_days=30, unit="lb", density=0.8))
    (lane,) = result.fleet.lanes
    assert lane.name == "DECATUR YD - TAMPA"
    assert lane.litres == sum(round(weight * 0.45359237 / 0.8) for weight in WEIGHTS)
    assert (result.modes, result.totals["old"]["actual"].cars) == (("cycle", "original"), 4)
    assert result.fleet.cars[0].name == "ABCX 57700"
    assert about(result, "Empty moves")[0].cell == "I42"
    assert about(result, "No types")


def test_beer_barrels_are_noticed_without_any_capacities(tmp_path):
    rows = [["Car", "Lane", "Qty", "UOM"], *([f"X {n}", "A - B", 900 + n, "BBL"] for n in range(9))]
    read = fleet.load(Tables({"Data": rows}).xlsx(tmp_path), days=90, cycle_days=30)
    assert "--barrel beer" in about(read, "Doubtful unit")[0].message


def with_row(change):
    """Above the second shipment, whose row `change` turns into several."""
    return on_detail(lambda rows: [*rows[:2], *change(rows[2]), *rows[3:]])


def of_volume(row, *figures):
    return [[*row[:5], figure, *row[6:]] for figure in figures]


def with_empty_move(tables):
    tables.put(DETAIL, "LOAD_EMPTY_IND", "LD")
    return with_row(lambda row: [row, [*row[:-1], "MT"]])(tables)


def hours_as_durations(tables):
    tables.put(DETAIL, "Origin Dwell", lambda days: f"0:00:{round(days * 86_400)}")
    return tables.rename(DETAIL, "Origin Dwell", "Origin Dwell (hours)")


def in_two_parts(tables):
    """A load that has its car's day to itself, or the parts would not fit together."""
    rows = tables[DETAIL]
    days = [(row[0], str(row[4])) for row in rows]
    at = next(at for at in range(1, len(rows)) if days.count(days[at]) == 1)
    rows[at : at + 1] = of_volume(rows[at], 20_000, rows[at][5] - 20_000)
    return tables


EXPORT_FORMS = {
    "year first": dates_as("%y-%m-%d"),
    "century digit": dates_as("1%y%m%d"),
    "day of the year": dates_as("1%y%j"),
    "dotted times": dates_as("%d-%b-%y 02.15.00.000000 PM"),
    "a load on two rows": in_two_parts,
    "a reversed load": with_row(lambda row: of_volume(row, 55_555, -55_555, row[5])),
    "an empty move": with_empty_move,
    "a state column": lambda tables: tables.put(DETAIL, "Dest State", "TX"),
    "hours as durations": hours_as_durations,
    "unit codes": lambda tables: tables.put(DETAIL, "Unit", "LTR"),
    "a heading": with_row(lambda row: [["Region: NORTH"], row]),
    "a star subtotal": with_row(lambda row: [row, ["*", None, None, None, None, 123]]),
}
# Applied in this order, at most one from each group. The early ones go by the clean headers.
GROUPS = [
    ["dates as ISO text", "dates with month names", "dates run together", "serial dates",
     "mixed dates", "dates with times", "dates in words", "year first", "century digit",
     "day of the year", "dotted times"],
    ["a load on two rows", "a reversed load", "an empty move"],
    ["a state column", "hours as durations", "unit codes"],
    ["units in the cells", "thousands commas", "thousands spaces"],
    ["car ids with zeros", "car ids run together", "car ids with hyphens"],
    ["tare in kg", "density in lb/gal"],
    ["lane with a dash", "lane with to", "lane with a real arrow"],
    "synonyms",
    ["a grand total", "footnotes", "a heading", "a star subtotal"],
    ["a repeated header", "a ruled line", "page breaks"],
    ["columns reversed", "starts in column C", "a blank column"],
    ["blank rows", "padded text"],
    ["title rows", "a title right above"],
    ["sheets reversed", "sheets named otherwise", "a pivot sheet first"],
]  # fmt: skip
TYPED_AS_TEXT = {"units in the cells", "thousands commas", "thousands spaces"}


def rewritten(tables, chance):
    used = set()
    for group in GROUPS:
        if group == "synonyms":
            for (sheet, header), names in SYNONYMS.items():
                if header in tables[sheet][0] and chance.random() < 0.5:
                    tables.rename(sheet, header, chance.choice(names.split("|")))
        elif chance.random() < 0.5:
            used.add(name := chance.choice(group))
            tables = (LAYOUTS | EXPORT_FORMS)[name](tables)
            width = {name: max(map(len, rows)) for name, rows in tables.items()}
            for sheet, rows in tables.items():
                rows[:] = [[*row, *[None] * (width[sheet] - len(row))] for row in rows]
    return tables, used


def as_floats(tables):
    def plain(cell):
        return float(cell) if type(cell) is int else cell.date() if hasattr(cell, "hour") else cell

    return Tables({name: [list(map(plain, row)) for row in rows] for name, rows in tables.items()})


def saved(tables, folder, chance, commas=False):
    """In any kind of file. With `commas`, a CSV file may have them for its decimal mark."""
    kind = chance.choice(["xlsx", "xls", "ods", "xml", "html", "csv", "csv"])
    if kind == "csv":
        if commas and chance.random() < 0.5:
            tables = in_decimal_commas(as_floats(tables))
        encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16"])
        source = tables.csv(folder, encoding, delimiter=chance.choice(",;\t"))
        return zipped(folder, folder / "all.zip") if chance.random() < 0.3 else source
    if kind == "html":
        return web_pages(tables, folder)
    if kind == "xlsx":
        return tables.xlsx(folder)
    write = {"xls": xls, "ods": ods, "xml": spreadsheet_ml}[kind]
    return write(as_floats(tables), folder / f"fleet.{kind}")


@settings(max_examples=50)
@given(st.integers(0, 10**9))
def test_any_mix_of_forms_gives_the_same_answer(tmp_path_factory, seed):
    chance = random.Random(seed)
    clean = answer(random_fleet(seed).csv(tmp_path_factory.mktemp("clean")))
    tables, used = rewritten(random_fleet(seed), chance)
    commas = not used & (TYPED_AS_TEXT | {"serial dates", "mixed dates"})
    source = saved(tables, tmp_path_factory.mktemp("messy"), chance, commas)
    messy = answer(source)
    assert messy | {"findings": None} == clean | {"findings": None}, used
