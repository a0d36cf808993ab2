"""Every kind of file, and files that cannot be read."""

import struct
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

import fleet
from tests.fleet.support import COST, DATA, DETAIL, LIST, assert_reads_as_small, errors, small

CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"


def xls(tables, path, error_at=None):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for title, rows in tables.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r, c, value, *[as_date] * isinstance(value, date))
    if error_at:
        book.get_sheet(LIST).row(error_at[0]).set_cell_error(error_at[1], "#REF!")
    book.save(path)
    return path


def ods(tables, path):
    book = opendocument.OpenDocumentSpreadsheet()
    for title, rows in tables.items():
        sheet = table.Table(name=title)
        for row in rows:
            line = table.TableRow()
            for value in row:
                if isinstance(value, date):
                    cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
                elif isinstance(value, float):
                    cell = table.TableCell(valuetype="float", value=value)
                else:
                    cell = table.TableCell(**{"valuetype": "string"} if value else {})
                    cell.addElement(text.P(text=value or ""))
                line.addElement(cell)
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    book.save(path)
    return path


def patched(source, target, part, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == part:
                content = change(content)
                assert content != old.read(name)
            new.writestr(name, content)
    return target


def test_xls(tmp_path):
    assert_reads_as_small(xls(small(), tmp_path / "fleet.xls"))


def test_ods(tmp_path):
    assert_reads_as_small(ods(small(), tmp_path / "fleet.ods"))


def test_xlsb():
    assert_reads_as_small(DATA / "small.xlsb")


@pytest.mark.parametrize("name", ["fleet.xlsm", "fleet.xls", "FLEET.XLSX", "fleet.csv"])
def test_xlsx_under_any_name(tmp_path, name):
    assert_reads_as_small(small().xlsx(tmp_path, name))


def test_xls_that_is_tab_separated_text(tmp_path):
    assert_reads_as_small(small().csv(tmp_path, suffix=".xls", delimiter="\t"))


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_text_files(tmp_path, encoding, separator):
    tables = small().put(DETAIL, "Product", "Crème – 1€")
    suffix = ".tsv" if separator == "\t" else ".csv"
    source = tables.csv(tmp_path, encoding, suffix, delimiter=separator)
    assert_reads_as_small(source)
    assert fleet.load(source).lanes[0].products == {"crème – 1€"}


def test_utf8_with_a_stray_windows_byte(tmp_path):
    source = small().put(DETAIL, "Product", "Crème").csv(tmp_path)
    with (source / "detail.csv").open("ab") as stream:
        stream.write(b"Cr\xe9\xe9 hier\r\n")
    assert fleet.load(source).lanes[0].products == {"crème"}


def test_folder_passes_over_lock_files_and_reports(tmp_path):
    source = small().xlsx(tmp_path)
    (tmp_path / "~$fleet.xlsx").write_bytes(b"\x05owner")
    fleet.write_report(fleet.analyze(fleet.load(source)), tmp_path / "fleet-analysis.xlsx")
    assert fleet.load(tmp_path).source.paths == (source,)


def test_error_cell_in_xls(tmp_path):
    (error,) = errors(xls(small(), tmp_path / "fleet.xls", error_at=(7, 6)))
    assert (error.sheet, error.cell, "#REF!" in error.message) == (LIST, "G8", True)


def test_error_cell_in_ods(tmp_path):
    source = ods(small().set(LIST, "Weight Limit (lb)", 8, 12345.0), tmp_path / "a.ods")
    number = b'office:value-type="float" office:value="12345.0"'
    broken = f'xmlns:calcext="{CALC}" office:value-type="string" calcext:value-type="error"'
    source = patched(
        source, tmp_path / "b.ods", "content.xml", lambda xml: xml.replace(number, broken.encode())
    )
    assert [(error.sheet, error.cell) for error in errors(source)] == [(LIST, "G8")]


def test_error_cell_in_xlsb(tmp_path):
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


def test_empty_folder(tmp_path):
    assert "holds no workbook" in errors(tmp_path)[0].message


def test_stray_quote_cannot_swallow_shipments(tmp_path):
    path = small().put(DETAIL, "Remark", "none").csv(tmp_path) / "detail.csv"
    path.write_text(path.read_text().replace("none", '"4 inch', 1))
    assert "never closed" in errors(tmp_path)[0].message


def test_unquoted_thousands_comma_is_an_error(tmp_path):
    (tmp_path / "detail.csv").write_text("Car,Lane,Litres\nX 1,A - B,90000\nX 2,A - B,95,400\n")
    (error,) = errors(tmp_path, days=9, cycle_days=3)
    assert (error.cell, error.topic) == ("C3", "Shifted row")
