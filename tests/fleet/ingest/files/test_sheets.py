"""What small files give when they are opened as sheets, before any table is looked for."""

import io
from contextlib import ExitStack
from datetime import datetime, timedelta
from zipfile import ZipFile

import pytest

from fleet.errors import InputError
from fleet.ingest.files.grid import (
    MAX_CELLS,
    MAX_ROWS,
    BrokenCell,
    Merge,
    Survey,
    within_size_limits,
)
from fleet.ingest.files.sources import open_sources

TABLE = "Car,Lane,Litres\nX 1,A - B,90000\n"


@pytest.fixture
def open_files(tmp_path):
    """Return a function that saves texts by file name, and opens the named paths or the folder."""
    with ExitStack() as stack:

        def save_and_open(texts, named=("",)):
            for name, text in texts.items():
                (tmp_path / name).parent.mkdir(exist_ok=True)
                (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
            return open_sources([tmp_path / name for name in named], stack)

        yield save_and_open


def test_a_table_may_reach_each_limit_but_not_pass_it():
    assert within_size_limits(MAX_ROWS, MAX_CELLS // MAX_ROWS)
    assert not within_size_limits(MAX_ROWS + 1, 1)
    assert not within_size_limits(1, MAX_CELLS + 1)
    assert "reaches XFD6000" in str(Survey(top=9, bottom=5999, right=16383).refusal("a sheet"))


def test_a_label_has_the_whole_path_only_where_two_files_share_a_name(open_files, tmp_path):
    texts = dict.fromkeys(("x/a.csv", "y/a.csv", "b.csv"), TABLE)
    labels = [sheet.label for sheet in open_files(texts, named=texts).sheets]
    assert labels == [str(tmp_path / "x/a.csv"), str(tmp_path / "y/a.csv"), "b.csv"]


def test_a_subfolder_is_passed_over_unless_it_is_named_too(open_files):
    texts = {"a.csv": TABLE, "old/b.csv": TABLE, ".hidden/c.csv": TABLE}
    assert [entry.label for entry in open_files(texts).passed_over] == ["old"]
    assert open_files(texts, named=("", "old")).passed_over == []


def test_a_bracket_in_a_pattern_is_first_taken_as_part_of_the_name(open_files):
    opened = open_files({"[a]1.csv": TABLE, "a1.csv": TABLE}, named=["[a]*.csv"])
    assert [path.name for path in opened.paths] == ["[a]1.csv"]


@pytest.mark.parametrize("encoding", ["utf-16-be", "utf-16-le", "utf-32"])
def test_a_wide_encoding_is_recognised(open_files, encoding):
    (sheet,) = open_files({"a.csv": TABLE.encode(encoding)}).sheets
    assert sheet.grid().rows[1] == ["X 1", "A - B", "90000"]


def test_a_last_line_with_no_ending_is_counted(open_files):
    (sheet,) = open_files({"a.csv": TABLE.rstrip()}).sheets
    assert sheet.height() == 2


def test_a_ruler_gives_the_columns_of_unknown_headers(open_files):
    (sheet,) = open_files({"a.prn": "Foo  Bar\n---- ---\nab 1 2 c\n"}).sheets
    assert sheet.grid().rows[2] == ["ab 1", "2 c"]


def test_headers_one_space_apart_are_split_but_keep_their_brackets(open_files):
    text = "Car    Origin Volume (L)\nABCX 1 ALTON  90000\nABCX 2 ALTON  80000\n"
    (sheet,) = open_files({"a.prn": text}).sheets
    assert sheet.grid().rows[:2] == [["Car", "Origin", "Volume (L)"], ["ABCX 1", "ALTON", "90000"]]


def test_a_continued_web_table_keeps_its_merges_and_hidden_text_is_dropped(open_files):
    page = (
        "<html><title>Hidden</title><p>Note<table><tr><td>a<br>b<td>c</table>"
        "<table><tr><td rowspan=2>d<td>e<tr><td>f</table>"
    )
    table, prose = (sheet.grid() for sheet in open_files({"a.htm": page}).sheets)
    assert table.rows == [["a b", "c"], ["d", "e"], ["", "f"]]
    assert table.merges == [Merge(1, 0, 2, 0)]
    assert prose.rows == [["Note"]]


@pytest.mark.parametrize(
    ("attributes", "kind", "text", "value"),
    [
        ("", "Boolean", "1", True),
        ("", "Number", "n/a", "n/a"),
        ("", "Error", "#REF!", BrokenCell("#REF!")),
        ('StyleID="t"', "Number", "1.5", timedelta(hours=36)),
        ('StyleID="t"', "DateTime", "1900-01-01T12:00:00", timedelta(hours=36)),
        ('StyleID="t"', "DateTime", "1900-03-01T00:00:00", timedelta(days=61)),
        ('StyleID="t"', "DateTime", "2026-03-01T00:00:00", datetime(2026, 3, 1)),
    ],
)
def test_a_spreadsheet_ml_cell_takes_its_type_and_place(open_files, attributes, kind, text, value):
    xml = (
        '<Workbook><Style ID="t"><NumberFormat Format="[h]:mm"/></Style><Worksheet><Row Index="2">'
        f'<Cell Index="2" {attributes}><Data Type="{kind}">{text}</Data>'
        "<Comment><Data>a remark</Data></Comment></Cell></Row></Worksheet></Workbook>"
    )
    (sheet,) = open_files({"a.xml": xml}).sheets
    assert sheet.grid().rows == [["", ""], ["", value]]


def zipped(texts):
    content = io.BytesIO()
    with ZipFile(content, "w") as package:
        for name, text in texts.items():
            package.writestr(name, text)
    return content.getvalue()


def test_stray_files_in_a_folder_are_listed_unless_they_are_empty_or_hidden(open_files):
    strays = {"b.pdf": "%PDF", "c.7z": "7z", "d.dat": "\0\1", "e.dat": "", ".f.csv": TABLE}
    sources = open_files({"a.csv": TABLE, **strays})
    suspect_by_name = {entry.label: entry.suspect for entry in sources.passed_over}
    assert suspect_by_name == {"b.pdf": False, "c.7z": True, "d.dat": False}


def test_among_named_files_only_one_of_a_foreign_kind_may_be_unreadable(open_files):
    texts = {"a.csv": TABLE, "b.pdf": "\0\1", "c.dat": "\0\1", "~$a.xlsx": "\0\1"}
    sources = open_files(texts, named=("a.csv", "b.pdf", "~$a.xlsx"))
    assert [entry.label for entry in sources.passed_over] == ["b.pdf"]
    for named in (("a.csv", "c.dat"), ("b.pdf",)):
        with pytest.raises(InputError, match="is damaged"):
            open_files(texts, named)


def test_a_zip_files_member_needs_no_extension_but_may_not_be_another_zip_file(open_files):
    inner = zipped({"more.csv": TABLE})
    sources = open_files({"all.zip": zipped({"loads": TABLE, "inner.zip": inner})})
    assert [sheet.name for sheet in sources.sheets] == ["loads"]
    assert [(entry.label, entry.suspect) for entry in sources.passed_over] == [("inner.zip", True)]
