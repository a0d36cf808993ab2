"""Surveys the sheets of an xlsx workbook: their size, and their broken and struck-through cells.

A *survey* is a quick scan before python-calamine reads the values. That library allocates a sheet's
whole extent at once, and reads an error such as #N/A as a blank, so the size and the errors must be
found first. `survey.reach` stretches the extent to a cell, and `survey.too_large` says that it has
too many rows or cells to load. A *broken* cell is an error, or a formula that was saved without its
result.

The workbook is a zip file, or *package*, with an XML file, or *part*, for each sheet. That XML is
searched with byte patterns, in a fraction of the time that parsing it would take. A cell there
looks like `<c r="B7" s="3" t="n"><f>A7*2</f><v>12</v></c>`: `r` is its *address*, `s` its style,
`t` its type, `f` a formula and `v` its saved value. Some programs leave out addresses, and some put
a *prefix* on each tag, as in `<x:c>`.
"""

import math
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO, TypeAlias
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np

from fleet.ingest.files.grid import BrokenCell, Survey, column_index, column_name, excel_calendar
from fleet.ingest.files.package import related_parts
from fleet.ingest.files.styles import XlsxStyles

_CHUNK = 1 << 22  # bytes that are read at a time
_LONGEST_ROW = 16 * _CHUNK  # no real sheet has a longer one
_PREFIX = re.compile(rb"<(\w+:)?worksheet\b")
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)""")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)<")
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s/>])([^>]*)>")
_ROW_NUMBER = re.compile(rb"""\sr=["'](\d+)""")
_ERROR_TYPE = re.compile(rb""" t=["']e["']""")
# A broken cell's row and column (or None if it has no address), and the cell
_FoundCell: TypeAlias = tuple[tuple[int, int] | None, BrokenCell]


class XlsxSurveyor:
    """The source of the surveys of one xlsx workbook's sheets."""

    def __init__(self, package: ZipFile, workbook_part: str) -> None:
        self._package = package
        book = ElementTree.fromstring(package.read(workbook_part))
        part_by_id = related_parts(package, workbook_part)
        self._part_by_sheet = {
            sheet.attrib["name"]: part_by_id.get(value, "")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for attribute, value in sheet.attrib.items()
            if attribute.endswith("}id")  # r:id, in whichever namespace
        }
        self.calendar = excel_calendar(_is_set(book, "workbookPr", "date1904"))
        # Programs that cannot calculate save 0 for each formula and ask Excel to calculate.
        self._zero_is_unsaved = _is_set(book, "calcPr", "fullCalcOnLoad")
        self._styles = XlsxStyles(package, workbook_part)
        self._struck_style = self._styles.struck_through()

    def survey(self, name: str) -> Survey:
        """Return the survey of the named sheet, which stops early if the sheet is too large."""
        part = self._part_by_sheet[name]
        with self._package.open(part) as stream:
            survey, all_located = self._scan(_whole_rows(stream))
        if not all_located and not survey.too_large:
            with self._package.open(part) as stream:
                survey, _ = self._scan(_with_addresses(_whole_rows(stream)))
        survey.month_cells = lambda: self._month_cells(name)
        return survey

    def _month_cells(self, name: str) -> set[tuple[int, int]]:
        """Return the row and column of each cell whose style shows a date as a month alone."""
        style = self._styles.month_only()
        if style is None:
            return set()
        with self._package.open(self._part_by_sheet[name]) as stream:
            return {cell for xml in _whole_rows(stream) for cell in _cells_with(style, xml)}

    def _scan(self, pieces: Iterator[bytes]) -> tuple[Survey, bool]:
        """Return the survey of a sheet's XML, and whether every broken cell had an address."""
        survey = Survey()
        prefix = None
        rows = cells = 0  # counted only where cells have no addresses
        all_located = True
        for xml in pieces:
            if prefix is None:
                prefix = _tag_prefix(xml)
            if not _stretch_by_addresses(survey, xml, prefix):
                # Cells without addresses follow each other, so their number gives the size.
                rows += xml.count(b"</%brow>" % prefix)
                cells += xml.count(b"</%bc>" % prefix)
                if cells:
                    mean_width = math.ceil(cells / max(rows, 1))
                    survey.reach(0, 0)
                    survey.reach(rows - 1, mean_width - 1)
            if survey.too_large:
                break
            unsaved = _unsaved_formulas(xml, prefix, self._zero_is_unsaved)
            for address, cell in chain(unsaved, _error_cells(xml, prefix)):
                if address:
                    survey.broken[address] = cell
                else:
                    all_located = False
            if self._struck_style:
                survey.struck.update(_cells_with(self._struck_style, xml))
        return survey, all_located


def _tag_prefix(xml: bytes) -> bytes:
    """Return the prefix of a sheet's tags, such as `x:`, given the start of its XML."""
    root = _PREFIX.search(xml)
    return root[1] if root and root[1] else b""


def _unsaved_formulas(xml: bytes, prefix: bytes, zero_is_unsaved: bool) -> Iterator[_FoundCell]:
    """Yield each formula that was saved without its result, or with a 0 that stands for none."""
    if b"f" not in xml:  # looking for one rare byte is many times faster than the search
        return
    formula = rb"<%bf\b[^>]*(?:/>|>[^<]*</%bf>)" % (prefix, prefix)
    # What must not follow the formula: a `<v>` with something in it, other than a stand-in 0.
    no_value = rb"(?!\s*<%bv>(?!0<)[^<])" if zero_is_unsaved else rb"(?!\s*<%bv>[^<])"
    for match in re.finditer(formula + no_value % prefix, xml):
        start = xml.rfind(b"<", 0, match.start())
        cell = xml[start : xml.find(b"</%bc>" % prefix, start)]
        opening_tag = cell[: cell.find(b">")]
        # A formula such as `=""` has the type "str" and an empty value, which is its true result.
        gave_empty_text = b'"str"' in opening_tag and b"<%bv" % prefix in cell
        if not gave_empty_text and _ROW_OR_CELL.match(cell):
            yield _address(cell), BrokenCell()


def _error_cells(xml: bytes, prefix: bytes) -> Iterator[_FoundCell]:
    """Yield each cell that holds an error value, such as #N/A."""
    if b"#" not in xml:  # looking for one rare byte is many times faster than the search
        return
    for match in _ERROR_TYPE.finditer(xml):
        start = xml.rfind(b"<", 0, match.start())
        if start == _cell_start(xml, prefix, match.end()):  # the type is in a cell's own tag
            cell = xml[start : xml.find(b"</%bc>" % prefix, start)]
            value = _VALUE.search(cell)
            yield _address(cell), BrokenCell(value[1].decode() if value else "#ERROR")


def _with_addresses(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Return a sheet's XML with each cell given the address that its position implies.

    This is slow, so it is done only when a broken cell has no address.
    """
    row = column = -1

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        if tag[1] == b"row":
            number = _ROW_NUMBER.search(tag[2])
            row = int(number[1]) - 1 if number else row + 1
            column = -1
        elif address := _address(tag[0]):
            column = address[1]
        else:
            column += 1
            opening = tag[0][: tag.end(1) - tag.start()]  # `<c`, with any prefix
            return b'%b r="%b%d"%b>' % (opening, column_name(column).encode(), row + 1, tag[2])
        return tag[0]

    return (_ROW_OR_CELL.sub(addressed, xml) for xml in pieces)


def _cells_with(style: re.Pattern[bytes], xml: bytes) -> Iterator[tuple[int, int]]:
    """Yield the row and column of each cell in this piece of a sheet that has the style."""
    for match in style.finditer(xml):
        tag = xml[xml.rfind(b"<", 0, match.start()) : xml.find(b">", match.end()) + 1]
        if address := _address(tag):
            yield address


def _is_set(book: ElementTree.Element, tag: str, attribute: str) -> bool:
    """Say whether an attribute of one of the workbook's tags is switched on."""
    return any(element.get(attribute) in ("1", "true") for element in book.iterfind("{*}" + tag))


def _whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield a sheet's XML in pieces that end where a row does, so that no cell is cut in two."""
    rest = b""
    while chunk := stream.read(_CHUNK):
        rows, ending, rest = (rest + chunk).rpartition(b"row>")
        if ending:
            yield rows + ending
        elif len(rest) > _LONGEST_ROW:  # drop it, to keep the memory bounded
            rest = b""
    yield rest


def _cell_start(xml: bytes, prefix: bytes, before: int) -> int:
    """Return where the last cell with attributes starts before the position `before`, or -1."""
    return xml.rfind(b"<" + prefix + b"c ", 0, before)


def _address(cell: bytes) -> tuple[int, int] | None:
    """Return the row and column, from 0, that a cell's XML gives, or None if it gives none."""
    match = _ADDRESS.search(cell, 0, cell.find(b">"))
    return (int(match[2]) - 1, column_index(match[1].decode())) if match else None


def _stretch_by_addresses(survey: Survey, xml: bytes, prefix: bytes) -> bool:
    """Stretch the survey over the filled cells, or return False if they have no addresses.

    The sheet's declared dimension is no use: it may be absent, or cover cells that are only
    formatted. The last filled cell gives the bottom row, and a search finds the widest.
    """
    last_end = xml.rfind(b"</%bc>" % prefix)
    if last_end < 0:  # this piece has no filled cell
        return True
    last_start = _cell_start(xml, prefix, last_end)
    last_address = _address(xml[last_start:last_end]) if last_start >= 0 else None
    if last_address is None:
        return False
    if _may_have_cell_right_of(xml, survey.right):
        position = 0
        while not survey.too_large:
            match = _cell_right_of(survey.right).search(xml, position)
            if not match:
                break
            survey.reach(int(match[2]) - 1, column_index(match[1].decode()))
            position = match.end()
    survey.reach(*last_address)
    return True


def _may_have_cell_right_of(xml: bytes, column: int) -> bool:
    """Say whether the XML could have a cell right of this column. False is certain; True is not.

    This spares the search in the usual table, of under 26 columns. An address further right needs
    a later capital letter, or two capitals together.
    """
    if not 0 <= column < column_index("Z"):
        return True
    if any(letter in xml for letter in range(ord("A") + column + 1, ord("Z") + 1)):
        return True
    # A byte below `A` wraps round to a large number.
    is_capital = np.frombuffer(xml, np.uint8) - np.uint8(ord("A")) < 26
    return bool((is_capital[1:] & is_capital[:-1]).any())


def _cell_right_of(column: int) -> re.Pattern[bytes]:
    """Return a pattern for the opening tag of a filled cell to the right of this column.

    The pattern's two groups are the letters and the number of the cell's address.
    """
    name = column_name(column) if column >= 0 else ""
    # A later column has a longer name, or else starts the same and then has a later letter.
    later_names = [f"[A-Z]{{{len(name) + 1},}}"]
    for index, letter in enumerate(name):
        if letter != "Z":
            next_letter = chr(ord(letter) + 1)
            letters_left = len(name) - index - 1
            later_names.append(f"{name[:index]}[{next_letter}-Z][A-Z]{{{letters_left}}}")
    letters = "|".join(later_names)
    # A cell that is only formatted closes at once, as `<c ... />` or `<c ...></c>`, and is left
    # out.
    return re.compile(rf""" r=["']({letters})(\d+)["'][^>]*(?<!/)>(?!</)""".encode())
