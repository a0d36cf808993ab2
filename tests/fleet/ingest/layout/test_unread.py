"""What was not read is named, and beside the answer if it may be shipments."""

import pytest

import fleet
from tests.fleet.ingest.history import CLEAN, DAYS, alerts, assert_clean, clean, outline
from tests.fleet.support import (
    COST,
    DETAIL,
    Tables,
    about,
    steady,
)

HEADER, *ROWS = clean()[DETAIL]


@pytest.mark.parametrize(
    "notice",
    ["Exported data exceeded the allowed volume. Some data may have been omitted.",
     "*** Output truncated ***", "Maximum number of rows reached",
     "Selection restricted to 500 hits",
     "Only the first 1,000 rows are shown", "Showing 500 of 12,345 records", "Row limit: 5000",
     "Exceeded configured maximum number of allowed input records", "Résultats tronqués",
     "Se alcanzó el número máximo de filas"],
)  # fmt: skip
@pytest.mark.parametrize("where", ["above", "below", "in the margin", "on its own sheet"])
def test_a_notice_that_rows_are_missing_is_passed_on(tmp_path, notice, where):
    tables = {
        "above": {DETAIL: [[notice], HEADER, *ROWS]},
        "below": {DETAIL: [HEADER, *ROWS, [], [notice]]},
        "in the margin": {DETAIL: [*([None, *row] for row in (HEADER, *ROWS)), [notice]]},
        "on its own sheet": clean() | {"Info": [[notice]]},
    }[where]
    read = fleet.load(Tables(tables).xlsx(tmp_path))
    assert (outline(read), "cut short" in alerts(read)) == (CLEAN, True)


@pytest.mark.parametrize(
    "line",
    [
        "6 rows selected.",
        "Page 1 of 1",
        "Showing 6 of 6 records",
        "Applied filters: Year is 2025",
        "Acme Limited",
    ],
)
def test_an_ordinary_footer_is_no_notice(tmp_path, line):
    assert_clean(Tables({DETAIL: [HEADER, *ROWS, [line]]}).csv(tmp_path))


@pytest.mark.parametrize(("rows", "cut"), [(30_000, True), (29_999, False)])
def test_exactly_as_many_rows_as_an_export_allows_draw_a_warning(tmp_path, rows, cut):
    read = fleet.load(steady(rows // 100, per_day=100, cars=1000).without(COST).csv(tmp_path))
    assert ("cut short" in alerts(read)) == cut


@pytest.mark.parametrize(
    ("rows", "level"),
    [
        (ROWS, "warning"),
        (
            [
                ["Wagen", "Von", "Nach", "Datum", "Menge"],
                ["ZZZX 9", "WERK", "LAGER", "07.12.2024", "90.000"],
            ],
            "warning",
        ),
        ([[row[0], row[2], row[4]] for row in ROWS], "warning"),
        ([["Month", "Litres"], ["Jan 2024", 90_000], ["Feb 2024", 80_000]], "note"),
        ([["Wagon ID", "Shop", "In", "Bill"], ["ABCX 1", "ACME", DAYS[0], 4000]], "note"),
    ],
)
def test_an_unread_sheet_is_a_warning_only_if_it_looks_like_shipments(tmp_path, rows, level):
    (finding,) = about(
        fleet.load(Tables(clean() | {"More": rows}).xlsx(tmp_path)), "Sheet not read"
    )
    assert (finding.sheet, finding.level, bool(finding.alert)) == (
        "More",
        level,
        level == "warning",
    )


def test_a_second_table_beside_the_first_draws_a_warning(tmp_path):
    rows = [
        [*HEADER, None, *HEADER],
        *([*a, None, *b] for a, b in zip(ROWS[:3], ROWS[3:], strict=True)),
    ]
    assert "a second table" in alerts(fleet.load(Tables({DETAIL: rows}).csv(tmp_path)))


def test_unread_files_of_a_folder_are_named(tmp_path):
    (tmp_path / "2023").mkdir()
    text = (clean().csv(tmp_path / "2023") / "detail.csv").read_text()
    for name, content in {
        "detail.csv": text,
        "more.bak": text,
        "lease.pdf": "%PDF",
        "page.htm": "<html>",
    }.items():
        (tmp_path / name).write_text(content)
    read = fleet.load(tmp_path)
    named = {each.sheet: bool(each.alert) for each in about(read, "File not read")}
    assert named == {"2023": True, "more.bak": True, "lease.pdf": False, "page.htm": False}
    assert outline(read) == CLEAN


@pytest.mark.parametrize("pattern", ["*.xlsx", "*", "fleet*.xls?", "../*/*.xlsx", "expanded"])
def test_pattern_is_treated_as_a_folder(tmp_path, pattern):
    folder = tmp_path / "data [new]"
    folder.mkdir()
    source = clean(100_000).xlsx(folder)
    fleet.write_report(fleet.analyze(fleet.load(source)), folder / "fleet-analysis.xlsx")
    (folder / "~$fleet.xlsx").write_bytes(b"\x05owner")
    named = sorted(folder.iterdir()) if pattern == "expanded" else folder / pattern
    assert [path.name for path in assert_clean(named).source.paths] == ["fleet.xlsx"]
