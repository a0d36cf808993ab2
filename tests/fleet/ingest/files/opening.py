"""Files that are made in memory, and ways to open them as sheets."""

import io
from contextlib import ExitStack
from pathlib import Path
from zipfile import ZipFile

import pytest

from fleet.errors import InputError
from fleet.ingest.files import clm, delimited, grid, markup, web_page
from fleet.ingest.files.formats import open_file
from fleet.ingest.files.grid import File

_SPREADSHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"


def in_memory(content, name="a.csv"):
    """Return a file that holds these bytes, or this text as UTF-8."""
    if isinstance(content, str):
        content = content.encode("utf-8")
    return File(Path(name), len(content), lambda: io.BytesIO(content))


def text_sheets(content, name="a.csv"):
    """Return the sheets of a text file, which unlike a workbook need not be kept open."""
    return open_file(in_memory(content, name), ExitStack())


def text_sheet(content, name="a.csv"):
    return text_sheets(content, name)[0]


def workbook_grid(content):
    """Return the cells of a workbook's first sheet."""
    with ExitStack() as stack:
        return open_file(in_memory(content, "book"), stack)[0].grid()


def refusal_of(function, *arguments):
    """Return the sentence with which a call is refused."""
    with pytest.raises(InputError) as refused:
        function(*arguments)
    (finding,) = refused.value.findings
    return finding.message


def lower_limits(monkeypatch, rows=1000, cells=1000):
    """Lower the limits on a table's size, so that a few lines can pass them."""
    for module in (grid, clm, delimited, markup):
        monkeypatch.setattr(module, "MAX_ROWS", rows)
    for module in (grid, delimited, markup, web_page):
        monkeypatch.setattr(module, "MAX_CELLS", cells)


def zipped(contents_by_name):
    content = io.BytesIO()
    with ZipFile(content, "w") as package:
        for name, member in contents_by_name.items():
            package.writestr(name, member)
    return content.getvalue()


def package_of(content):
    return ZipFile(io.BytesIO(content))


def links(**target_by_kind):
    """Return a .rels part. Each relationship has its kind, such as `styles`, for its id too."""
    tags = "".join(
        f'<Relationship Id="{kind}" Type="{_RELATIONSHIPS}/{kind}" Target="{target}"/>'
        for kind, target in target_by_kind.items()
    )
    return f"<Relationships>{tags}</Relationships>"


def worksheet(rows, merged=""):
    """Return the XML of an xlsx sheet, given that of its rows, and a range such as `A1:B2`."""
    merges = f'<mergeCells><mergeCell ref="{merged}"/></mergeCells>' if merged else ""
    return f'<worksheet xmlns="{_SPREADSHEET}"><sheetData>{rows}</sheetData>{merges}</worksheet>'


def xlsx_parts(sheet, properties=""):
    """Return the parts of a workbook whose one sheet is Data.

    Style 1 is struck through, style 2 shows a month alone, and style 3 has its strike turned off.
    """
    fonts = '<font/><font><strike/></font><font><strike val="0"/></font>'
    styles = '<xf fontId="0"/><xf fontId="1"/><xf fontId="0" numFmtId="17"/><xf fontId="2"/>'
    return {
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/workbook.xml": (
            f'<workbook xmlns="{_SPREADSHEET}" xmlns:r="{_RELATIONSHIPS}">{properties}'
            '<sheets><sheet name="Data" sheetId="1" r:id="worksheet"/></sheets></workbook>'
        ),
        "xl/_rels/workbook.xml.rels": links(worksheet="worksheets/sheet1.xml", styles="styles.xml"),
        "xl/worksheets/sheet1.xml": sheet,
        "xl/styles.xml": (
            f'<styleSheet xmlns="{_SPREADSHEET}"><fonts>{fonts}</fonts>'
            f"<cellXfs>{styles}</cellXfs></styleSheet>"
        ),
    }


def ods_book(rows, settings=""):
    """Return an ods workbook whose one sheet is Data, given the XML of its rows."""
    table = f'<table:table table:name="Data">{rows}</table:table>'
    content = f"<office:document-content>{settings}{table}</office:document-content>"
    manifest = "<manifest:manifest></manifest:manifest>"
    return zipped(
        {"mimetype": _ODS_TYPE, "META-INF/manifest.xml": manifest, "content.xml": content}
    )
