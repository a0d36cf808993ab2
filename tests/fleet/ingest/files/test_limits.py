"""Input past each limit is refused by a process that may not grow past 2 GB."""

import struct
import subprocess
import sys
import time
import zipfile

import pytest

from fleet.ingest.layout.cells import Cells
from fleet.ingest.values.stations import name_stations
from tests.fleet.ingest.writers import ods, patched
from tests.fleet.support import DATA, DETAIL, Tables, assert_reads_as_small, small

CAPPED = """
import sys
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
from fleet.cli import main
main()
"""


def refusal(source):
    # The timeout only guards against a hang.
    command = [sys.executable, "-c", CAPPED, "check", str(source)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1, done.stderr
    return " ".join(done.stderr.split())


def stray_cell_on(sheet):
    return lambda book: book[sheet].cell(6000, 16384, "oops")


def test_stray_cell_in_xlsx_is_refused(tmp_path):
    message = refusal(small().xlsx(tmp_path, edit=stray_cell_on(DETAIL)))
    assert "XFD6000" in message
    assert "50,000,000 cells" in message


def test_stray_cell_behind_a_false_dimension_is_refused(tmp_path):
    source = small().xlsx(tmp_path, edit=stray_cell_on(DETAIL))
    change = lambda xml: xml.replace(b'ref="A1:XFD6000"', b'ref="A1:L31"')  # noqa: E731
    source = patched(source, tmp_path / "b.xlsx", "xl/worksheets/sheet1.xml", change)
    assert "50,000,000 cells" in refusal(source)


def test_stray_cell_on_another_sheet_costs_only_a_warning(tmp_path):
    tables = Tables(small() | {"Scratch": [["x"]]})
    assert_reads_as_small(tables.xlsx(tmp_path, edit=stray_cell_on("Scratch")), warnings=1)


def test_stray_cell_in_ods_is_refused(tmp_path):
    row = (
        b'<table:table-row table:number-rows-repeated="6000"><table:table-cell '
        b'table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
        b"</table:table-row></table:table>"
    )
    change = lambda xml: xml.replace(b"</table:table>", row, 1)  # noqa: E731
    source = patched(ods(small(), tmp_path / "a.ods"), tmp_path / "b.ods", "content.xml", change)
    assert "50,000,000 cells" in refusal(source)


def test_stray_cell_in_xlsb_is_refused(tmp_path):
    end_of_data = b"\x92\x01\x00"
    stray = (
        b"\x00\x11" + struct.pack("<I13x", 5999) + b"\x05\x10" + struct.pack("<IId", 16383, 0, 1)
    )
    change = lambda records: records.replace(end_of_data, stray + end_of_data)  # noqa: E731
    source = patched(DATA / "small.xlsb", tmp_path / "b.xlsb", "xl/worksheets/sheet1.bin", change)
    assert "XFD6000" in refusal(source)


@pytest.mark.parametrize("files", [1, 3])
def test_too_many_rows_are_refused(tmp_path, files):
    for number in range(files):
        rows = "X,A to B,1\n" * (5_000_001 // files)
        (tmp_path / f"part{number}.csv").write_text("Car,Lane,Litres\n" + rows)
    assert "5,000,000 rows" in refusal(tmp_path)


def test_too_many_cells_in_a_text_file_are_refused(tmp_path):
    (tmp_path / "detail.csv").write_text("Car,Lane,Litres\n" + ("X" + "," * 999 + "\n") * 50_001)
    assert "50,000,000 cells" in refusal(tmp_path)


def test_workbook_too_large_unpacked_is_refused(tmp_path):
    source = small().xlsx(tmp_path)
    with zipfile.ZipFile(source, "a") as package:
        package.writestr("xl/media/image1.png", b"x")
        package.getinfo("xl/media/image1.png").file_size = 2_000_000_001  # as the index will say
    assert "2 GB unpacked" in refusal(source)


@pytest.mark.parametrize(
    ("piece", "times", "words"),
    [
        (b"X,A to B,1\n", 15_100_000, "5,000,000 rows"),
        (b"\n", 20_000_000, "5,000,000 rows"),
        (b"x", 20_000_000, "a line past the limit"),
    ],
    ids=["rows", "blank lines", "one line"],
)
def test_zip_file_that_unpacks_past_a_limit_is_refused(tmp_path, piece, times, words):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        package.writestr("detail.csv", b"Car,Lane,Litres\n" + piece * times)
    assert words in refusal(tmp_path / "a.zip")


def test_zip_file_too_large_unpacked_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as package:
        package.writestr("detail.csv", b"x")
        package.getinfo("detail.csv").file_size = 2_000_000_001
    assert "2 GB unpacked" in refusal(tmp_path)


@pytest.mark.parametrize(
    ("start", "piece", "times", "words"),
    [
        ("<table>", "<tr><td>1", 5_000_002, "5,000,000 rows"),
        ("<table>", "<tr><td colspan=99999>a<td>b", 1000, "50,000,000 cells"),
        ("<Workbook><Worksheet>", '<Row ss:Index="6000"><Cell ss:Index="16384"/>', 1, "XFD6000"),
    ],
    ids=["rows", "spans", "stray cell"],
)
def test_markup_past_a_limit_is_refused(tmp_path, start, piece, times, words):
    (tmp_path / "a.xls").write_text(start + piece * times)
    assert words in refusal(tmp_path / "a.xls")


def test_44_000_places_of_nine_letters_are_matched_quickly():
    cut = [(f"PRIG{at:05}", "") for at in range(44_000)]
    known = [f"PRINCE G {at:05}" for at in range(44_000)]
    started = time.process_time()
    names, _ = name_stations([Cells.of(cut)], known, set())
    assert (names[1:], time.process_time() - started < 10) == (known, True)
