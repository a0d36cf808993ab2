"""Every kind of file, and files that cannot be read."""

import quopri
import struct
import zipfile
from contextlib import ExitStack

import pytest
import xlsxwriter

import fleet
from fleet.ingest.files.formats import open_file
from tests.fleet.ingest.files.opening import in_memory, refusal_of, text_sheet
from tests.fleet.ingest.writers import (
    html_table,
    ods,
    patched,
    printed,
    spreadsheet_ml,
    web_pages,
    xls,
    zipped,
)
from tests.fleet.support import (
    COST,
    DATA,
    DETAIL,
    LIST,
    about,
    assert_reads_as_small,
    errors,
    small,
)

CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"


def test_xls_reads_as_xlsx_does(tmp_path):
    assert_reads_as_small(xls(small(), tmp_path / "fleet.xls"))


def test_ods_reads_as_xlsx_does(tmp_path):
    assert_reads_as_small(ods(small(), tmp_path / "fleet.ods"))


def test_xlsb_reads_as_xlsx_does():
    assert_reads_as_small(DATA / "small.xlsb")


@pytest.mark.parametrize("name", ["fleet.xlsm", "fleet.xls", "FLEET.XLSX", "fleet.csv"])
def test_xlsx_is_read_under_any_name(tmp_path, name):
    assert_reads_as_small(small().xlsx(tmp_path, name))


def test_tab_separated_text_named_xls_is_read(tmp_path):
    assert_reads_as_small(small().csv(tmp_path, suffix=".xls", delimiter="\t"))


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_text_is_read_in_any_encoding_with_any_separator(tmp_path, encoding, separator):
    tables = small().put(DETAIL, "Product", "Crème – 1€")
    suffix = ".tsv" if separator == "\t" else ".csv"
    source = tables.csv(tmp_path, encoding, suffix, delimiter=separator)
    assert_reads_as_small(source)
    assert fleet.load(source).lanes[0].products == {"crème – 1€"}


def test_a_stray_windows_byte_does_not_spoil_utf8(tmp_path):
    source = small().put(DETAIL, "Product", "Crème").csv(tmp_path)
    with (source / "detail.csv").open("ab") as stream:
        stream.write(b"Cr\xe9\xe9 hier\r\n")
    assert fleet.load(source).lanes[0].products == {"crème"}


def test_folder_passes_over_lock_files_and_reports(tmp_path):
    source = small().xlsx(tmp_path)
    (tmp_path / "~$fleet.xlsx").write_bytes(b"\x05owner")
    fleet.write_report(fleet.analyze(fleet.load(source)), tmp_path / "fleet-analysis.xlsx")
    assert fleet.load(tmp_path).source.paths == (source,)


def test_error_cell_in_xls_is_named(tmp_path):
    (error,) = errors(xls(small(), tmp_path / "fleet.xls", error_at=(7, 6)))
    assert (error.sheet, error.cell, "#REF!" in error.message) == (LIST, "G8", True)


def test_error_cell_in_ods_is_named(tmp_path):
    source = ods(small().set(LIST, "Weight Limit (lb)", 8, 12345.0), tmp_path / "a.ods")
    number = b'office:value-type="float" office:value="12345.0"'
    broken = f'xmlns:calcext="{CALC}" office:value-type="string" calcext:value-type="error"'
    source = patched(
        source, tmp_path / "b.ods", "content.xml", lambda xml: xml.replace(number, broken.encode())
    )
    assert [(error.sheet, error.cell) for error in errors(source)] == [(LIST, "G8")]


def test_error_cell_in_xlsb_is_named(tmp_path):
    def break_a_cycle_time(records):
        at = records.index(struct.pack("<d", 41.26)) - 10
        return records[:at] + b"\x03\x09" + records[at + 2 : at + 10] + b"\x17" + records[at + 18 :]

    part = "xl/worksheets/sheet2.bin"
    (error,) = errors(patched(DATA / "small.xlsb", tmp_path / "b.xlsb", part, break_a_cycle_time))
    assert (error.sheet, error.cell, "#REF!" in error.message) == (LIST, "D2", True)


@pytest.mark.parametrize(("saved", "readable"), [(570.4, True), (0, False)])
def test_formula_is_read_only_with_a_saved_value(tmp_path, saved, readable):
    # Programs that cannot calculate save 0, which must not pass for an empty move.
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"default_date_format": "yyyy-mm-dd"}) as book:
        for title, rows in small().items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        book.get_worksheet_by_name(DETAIL).write_formula("F2", "=570.4*1", None, saved)
    if readable:
        assert_reads_as_small(tmp_path / "a.xlsx")
    else:
        assert [error.cell for error in errors(tmp_path / "a.xlsx")] == ["F2"]


def test_formula_that_gave_empty_text_is_blank(tmp_path):
    source = small().set(LIST, "Weight Limit (lb)", 2, '=IF(1,"")').xlsx(tmp_path)
    change = lambda xml: xml.replace(b'<c r="G2">', b'<c r="G2" t="str">')  # noqa: E731
    assert_reads_as_small(patched(source, tmp_path / "b.xlsx", "xl/worksheets/sheet2.xml", change))


def test_last_row_of_unsaved_formulas_is_not_lost(tmp_path):
    tables = small()
    tables[COST].append(["=A2", "=B2", "=C2"])
    assert [error.cell for error in errors(tables.xlsx(tmp_path))] == ["A11", "C11", "B11"]


def test_formatting_far_from_the_table_is_no_cell(tmp_path):
    def format_corner(book):
        book[DETAIL]["XFD6000"].number_format = "0.0"

    assert_reads_as_small(small().xlsx(tmp_path, edit=format_corner))


OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


@pytest.mark.parametrize(
    ("name", "content", "word"),
    [
        ("gone.xlsx", None, "does not exist"),
        ("a.xlsx", b"", "is empty"),
        ("a.csv", b"\r\n", "is empty"),
        ("a.xlsx", b"PK\x03\x04 and no more", "damaged"),
        ("a.xlsx", b"%PDF-1.7 words", "damaged"),
        ("a.csv", bytes(range(256)), "damaged"),
        ("a.xls", OLE, "damaged"),
        ("a.xlsx", OLE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        ("a.xls", b"<html><table></table></html>", "web page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_file_gets_one_sentence(tmp_path, name, content, word):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    (error,) = errors(tmp_path / name)
    assert word in error.message
    assert name in error.message


def test_sheet_cut_short_is_damaged(tmp_path):
    part = "xl/worksheets/sheet1.xml"
    source = patched(small().xlsx(tmp_path), tmp_path / "b.xlsx", part, lambda xml: xml[:9000])
    assert "damaged" in errors(source)[0].message


def test_empty_folder_is_refused(tmp_path):
    assert "holds no workbook" in errors(tmp_path)[0].message


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("nothing", ["empty", "empty*"])
def test_an_empty_folder_beside_a_file_is_harmless_in_any_order(tmp_path, nothing, step):
    (tmp_path / "empty").mkdir()
    sources = [tmp_path / nothing, DATA / "reading" / "clean.csv"]
    assert len(fleet.load(*sources[::step]).shipments) == 6


def test_stray_quote_cannot_swallow_shipments(tmp_path):
    path = small().put(DETAIL, "Remark", "none").csv(tmp_path) / "detail.csv"
    path.write_text(path.read_text().replace("none", '"4 inch', 1))
    assert "never closed" in errors(tmp_path)[0].message


def test_unquoted_thousands_comma_is_an_error(tmp_path):
    (tmp_path / "detail.csv").write_text("Car,Lane,Litres\nX 1,A - B,90000\nX 2,A - B,95,400\n")
    (error,) = errors(tmp_path, days=9, cycle_days=3)
    assert (error.cell, error.topic) == ("C3", "Shifted row")


def test_web_pages_named_xls_are_read(tmp_path):
    assert_reads_as_small(web_pages(small(), tmp_path))


def test_one_web_page_with_frames_and_pages_gives_three_tables(tmp_path):
    tables = small()
    header, *rows = tables[DETAIL]
    parts = [[header, *rows[:10]], [header, *rows[10:20]], rows[20:], tables[LIST], tables[COST]]
    body = "<p>Page</p>".join(map(html_table, parts))
    body = body.replace("<td>L</td>", "<td><table><tr><td><b>L</b>&nbsp;</table></td>")
    page = f"<style>td {{x: '<td>'}}</style><table><tr><td>{body}</td></tr></table>"
    (tmp_path / "a.xls").write_text(page, "utf-16")
    assert_reads_as_small(tmp_path / "a.xls")


def test_web_archive_is_read(tmp_path):
    page = quopri.encodestring("".join(map(html_table, small().values())).encode())
    head = (
        'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\n'
        "Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n"
    )
    (tmp_path / "EXPORT.MHTML").write_bytes(head.encode() + page + b"\n--b--\n")
    assert_reads_as_small(tmp_path)


def test_cells_may_span_rows_and_columns_in_a_web_page(tmp_path):
    (tmp_path / "a.xls").write_text(
        "<table><tr><th rowspan=1>Lane<th colspan=2>Car<th>Litres"
        "<tr><td rowspan=2>A - B<td>ABCX<td>1<td>90000<tr><td>ABCX<td>2<td>80000</table>"
    )
    read = fleet.load(tmp_path, days=30, cycle_days=20)
    assert ([car.name for car in read.cars], read.lanes[0].litres) == (
        ["ABCX 1", "ABCX 2"],
        170_000,
    )


def test_web_page_that_stops_short_raises_an_alert(tmp_path):
    path = web_pages(small(), tmp_path) / "Detail.xls"
    path.write_text(path.read_text().rpartition("<tr>")[0])
    assert "cut short" in about(fleet.load(tmp_path), "Export cut short")[0].alert


def test_spreadsheet_ml_is_read_and_its_faults_are_named(tmp_path):
    path = spreadsheet_ml(small(), tmp_path / "a.xls")
    assert_reads_as_small(path)
    xml = path.read_text()
    path.write_text(xml.replace('"Number">41.26', '"Error">#REF!', 1))
    assert [(error.sheet, error.cell) for error in errors(path)] == [(LIST, "D2")]
    path.write_text(xml[: xml.index("<Row>", 3000)])
    assert "damaged" in errors(path)[0].message


@pytest.mark.parametrize(("gap", "ruler"), [(2, False), (5, False), (1, True)])
def test_page_headings_of_a_fixed_width_report_are_skipped(tmp_path, gap, ruler):
    for title, rows in small().items():
        lines = printed(rows, gap, ruler)
        head, body = lines[: 1 + ruler], lines[1 + ruler :]
        pages = [
            [
                f"\f02/01/25 10:15:0{n}    Tank car movements by shipping plant    PAGE {n}",
                "",
                *head,
                *part,
            ]
            for n, part in enumerate((body[:4], body[4:]), 1)
        ]
        lines = [*pages[0], *pages[1], "", "* * *  E N D  O F  R E P O R T  * * *"]
        (tmp_path / f"{title}.prn").write_text("\n".join(lines))
    assert_reads_as_small(tmp_path)


def test_fixed_width_row_out_of_line_is_not_misread(tmp_path):
    lines = printed([["Car", "Lane", "Litres", "Days"], *[["X 1", "A - B", 90_000, 20]] * 5])
    lines[3] = "X 1  A - B     90000  20"
    (tmp_path / "a.txt").write_text("\n".join(lines))
    assert fleet.load(tmp_path, days=90, cycle_days=9).lanes[0].litres == 450_000


def test_sap_list_with_rules_and_bars_is_read(tmp_path):
    for title, (header, *rows) in small().items():
        head, *body = (
            "|" + "|".join(f"{x or ''!s:<14}" for x in row) + "|" for row in (header, *rows)
        )
        rule = "-" * len(head)
        lines = ["01.02.2025   Dynamic List Display   1", rule, head, f"|{rule}|", *body, rule]
        (tmp_path / f"{title}.txt").write_text("\n".join(lines))
    assert_reads_as_small(tmp_path)


@pytest.mark.parametrize("line", ["sep=;", "SEP=|", '"sep=#"', "\ufeffsep=\t"])
def test_separator_line_is_obeyed_and_counts_as_a_row(tmp_path, line):
    for path in (
        small().set(DETAIL, "Volume", 5, "x").csv(tmp_path, delimiter=line.strip('"')[-1]).iterdir()
    ):
        path.write_text(f"{line}\n{path.read_text()}", "utf-8")
    assert [error.cell for error in errors(tmp_path)] == ["F6"]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_zip_file_is_read_once_even_beside_its_contents(tmp_path, kind):
    getattr(small(), kind)(tmp_path)
    assert_reads_as_small(zipped(tmp_path, tmp_path / "a.zip"))
    assert_reads_as_small(tmp_path)


def test_zip_file_with_a_spoilt_member_is_damaged(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as package:
        package.write(small().csv(tmp_path) / "detail.csv", "detail.csv")
    (tmp_path / "a.zip").write_bytes((tmp_path / "a.zip").read_bytes().replace(b"570.4", b"170.4"))
    assert "damaged" in errors(tmp_path / "a.zip")[0].message


@pytest.mark.parametrize(
    ("old", "new"), [("/", "\\"), ("worksheets/sheet1", "data/first"), ("xl/", "book/")]
)
def test_workbook_parts_are_found_under_other_names(tmp_path, old, new):
    source = small().set(LIST, "Weight Limit (lb)", 8, "#REF!").xlsx(tmp_path)
    with zipfile.ZipFile(source) as before, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as after:
        for name in before.namelist():
            xml = before.read(name).decode()
            after.writestr(name.replace(old, new), xml if old == "/" else xml.replace(old, new))
    assert [error.cell for error in errors(tmp_path / "b.xlsx")] == ["G8"]


def test_xls_that_only_calamine_reads_is_read_with_a_note(tmp_path):
    tables = small()
    tables[DETAIL][1] += [None] * 188 + [1.2345]
    path = xls(tables, tmp_path / "a.xls")
    content = bytearray(path.read_bytes())
    column = content.index(struct.pack("<d", 1.2345)) - 4
    content[column : column + 2] = struct.pack("<H", 300)  # the format stops at 256
    path.write_bytes(content)
    assert_reads_as_small(path)
    assert "reads as a blank" in about(fleet.load(path), "Error cell")[0].message


def test_encrypted_xls_is_called_encrypted(tmp_path):
    path = xls(small(), tmp_path / "a.xls")
    content = bytearray(path.read_bytes())
    after_bof = content.index(b"\x09\x08\x10\x00") + 20
    content[after_bof : after_bof + 2] = b"\x2f\x00"
    path.write_bytes(content)
    assert "is encrypted" in errors(path)[0].message


def test_headings_in_a_fixed_width_report_give_the_lanes(tmp_path):
    (tmp_path / "a.txt").write_text(
        "Car       Litres\nOrigin: A     Destination: EAST\nABCX 1     90000\nABCX 2     80000\n"
        "Total     170000\nOrigin: A     Destination: WEST\nABCX 3     70000\n"
    )
    lanes = fleet.load(tmp_path, days=90, cycle_days=30).lanes
    assert [(x.name, x.litres) for x in lanes] == [("A - EAST", 170_000), ("A - WEST", 70_000)]


def test_sheets_parsed_side_by_side_read_the_same(tmp_path, monkeypatch):
    monkeypatch.setattr("fleet.ingest.files.workbook._WORTH_A_THREAD", 0)
    assert_reads_as_small(small().xlsx(tmp_path))


def test_a_zip_file_with_one_encrypted_member_is_called_encrypted(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as package:
        package.writestr("readme.txt", "The password comes by post.")
        package.writestr("detail.csv", "scrambled")
        package.getinfo("detail.csv").flag_bits |= 1
    (error,) = errors(tmp_path / "a.zip")
    assert "a.zip is encrypted; save a copy without a password and use that." in error.message


def test_a_file_may_have_2_gb():
    file = in_memory("Car,Lane\n")
    assert open_file(file._replace(size=2_000_000_000), ExitStack())
    message = refusal_of(open_file, file._replace(size=2_000_000_001), ExitStack())
    assert message.startswith("a.csv is past the limit of 2 GB unpacked")


@pytest.mark.parametrize(
    ("text", "is_web_page"),
    [
        ("<none>,Car,Lane\n", False),
        ("Car,Lane,Remark\nX 1,A - B,see <table 2>\n", False),
        ("Loads".ljust(1900) + "<table><tr><td>Car<td>Lane</table>", True),
        ("Loads".ljust(2000) + "<table><tr><td>Car<td>Lane</table>", False),
    ],
    ids=["a bracket first", "a tag in a cell", "a title", "too long for a title"],
)
def test_a_web_page_starts_with_its_tags_or_with_one_title(text, is_web_page):
    assert (text_sheet(text).separator is None) == is_web_page
