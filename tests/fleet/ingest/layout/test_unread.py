"""What was not read is named, and beside the answer if it may be shipments."""

from datetime import date

import pytest

import fleet
from fleet.ingest.files.formats import on_disk
from fleet.ingest.files.sources import PassedOver
from fleet.ingest.layout.unread import mention_files, mention_sheet, warn_if_notice, warn_of_notices
from fleet.ingest.log import NOWHERE, Log
from tests.fleet.ingest.history import CLEAN, DAYS, alerts, assert_clean, clean, outline
from tests.fleet.ingest.layout.sheets import at_cells, messages, sheet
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


def notices_in(*lines, **options):
    made, log = sheet(*lines, **options), Log()
    warn_of_notices(made, made.grid(), range(len(lines)), log)
    return at_cells(log)


def test_only_the_first_notice_is_passed_on_with_its_cell():
    message = (
        'The export says "Output truncated", so rows seem to be missing. '
        "Export the history again in shorter periods, and name all the files."
    )
    lines = ["Report", "7|Output truncated", "Too many rows"]
    assert notices_in(*lines, top=3, left=1) == [("C5", message)]


@pytest.mark.parametrize(("line", "notices"), [("a|b|Truncated", 1), ("a|b|c|Truncated", 0)])
def test_a_row_of_four_cells_is_data_whatever_its_remarks_say(line, notices):
    assert len(notices_in(line)) == notices


@pytest.mark.parametrize(
    ("text", "is_notice"),
    [
        ("50 of 80 rows", True),
        ("Page 1 of 2, with 40 rows", False),
        ("Part 1 of 2", False),
        ("." * 491 + "Truncated", True),
        ("." * 500 + "Truncated", False),
    ],
    ids=["rows", "pages", "parts", "within 500 characters", "past 500 characters"],
)
def test_a_notice_counts_rows_or_says_early_that_some_are_missing(text, is_notice):
    assert warn_if_notice(text, NOWHERE, Log()) == is_notice


def looks_like_shipments(*lines):
    """Tell whether the sheet draws a warning, where PLANT is a known place."""
    log = Log()
    mention_sheet(sheet(*lines), {"plant"}, True, log)
    (finding,) = log.findings
    return finding.level == "warning"


@pytest.mark.parametrize(
    ("loads", "others", "expected"), [(1, 2, True), (1, 3, False), (3, 6, True)]
)
def test_a_sheet_looks_like_shipments_if_a_third_of_its_rows_do(loads, others, expected):
    assert looks_like_shipments(*["ABCX 1|PLANT|900"] * loads, *["Note"] * others) == expected


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("ABCX 1|PLANT|50", True),
        ("ABCX 1|PLANT|49", False),
        ("ABCX 1   PLANT   25,400", True),
        ("ABCX 1|PLANT|07.12.2024", False),
        (["ABCX 1", date(2025, 1, 2), "A", "B", 900.0], True),
        ("ABCX 1|2025-01-02|A - B|900", True),
        ("ABCX 1|2025-01-02|Shop|900", False),
        ("ABCX 1|2025-01-02|900", False),
        ("ABCX 1|2025-01-02|P1|P2|900", True),
        ("2025-01-02|PLANT|B|900|x", True),
        ("2025-01-02|PLANT|B|900", False),
        ("2025-01-02|A|B|900|x", False),
        ("January|PLANT|B|900|x", False),
    ],
)
def test_a_shipment_has_a_load_and_enough_of_a_car_a_date_and_a_lane(row, expected):
    assert looks_like_shipments(row) == expected


def test_a_file_that_cannot_be_looked_into_draws_a_warning():
    log = Log()
    mention_files([PassedOver("old.7z", "It is an archive.", suspect=True)], log)
    assert messages(log) == [
        "It was not read, and may hold shipments. It is an archive. Unpack it."
    ]
    assert log.findings[0].alert == "a file that may belong was not read"


def test_shipments_on_any_sheet_of_an_unread_workbook_draw_a_warning(tmp_path):
    path = Tables({"Notes": [["Ask Sam"]], "Loads": [HEADER, *ROWS]}).xlsx(tmp_path)
    log = Log()
    mention_files([PassedOver("old", "It is in a subfolder.", [on_disk(path)])], log)
    assert messages(log) == [
        "It seems to hold shipments or events, but was not read. It is in a subfolder."
    ]
