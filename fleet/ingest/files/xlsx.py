"""Surveys xlsx sheets with byte patterns, in a fraction of the time that parsing takes."""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np

from fleet.ingest.files.grid import BrokenCell, Survey, column_index, column_name, excel_calendar
from fleet.ingest.files.package import related_parts
from fleet.ingest.files.styles import XlsxStyles

_CHUNK = 1 << 22
_PREFIX = re.compile(rb"<(\w+:)?worksheet\b")
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)""")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)<")
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s/>])([^>]*)>")
_ROW_NUMBER = re.compile(rb"""\sr=["'](\d+)""")
_ERROR_TYPE = re.compile(rb""" t=["']e["']""")


class XlsxSurveyor:
    def __init__(self, package: ZipFile, part: str) -> None:
        self._package = package
        book = ElementTree.fromstring(package.read(part))
        parts = related_parts(package, part)
        self._parts = {
            sheet.attrib["name"]: parts.get(link, "")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for attribute, link in sheet.attrib.items()
            if attribute.endswith("}id")
        }
        self.calendar = excel_calendar(_is_set(book, "workbookPr", "date1904"))
        # Programs that cannot calculate save 0 for each formula and ask Excel to calculate.
        self._zero_is_unsaved = _is_set(book, "calcPr", "fullCalcOnLoad")
        self._styles = XlsxStyles(package, part)
        self._struck_style = self._styles.struck_through()

    def survey(self, name: str) -> Survey:
        with self._package.open(self._parts[name]) as stream:
            survey, placed = self._survey(_whole_rows(stream))
        if not placed and not survey.too_large:
            with self._package.open(self._parts[name]) as stream:
                survey, _ = self._survey(_with_addresses(_whole_rows(stream)))
        survey.month_cells = lambda: self._month_cells(name)
        return survey

    def _month_cells(self, name: str) -> set[tuple[int, int]]:
        style = self._styles.month_only()
        if style is None:
            return set()
        with self._package.open(self._parts[name]) as stream:
            return {cell for xml in _whole_rows(stream) for cell in _cells_with(style, xml)}

    def _survey(self, pieces: Iterator[bytes]) -> tuple[Survey, bool]:
        """Also whether every broken cell had an address."""
        survey, prefix, rows, cells, placed = Survey(), None, 0, 0, True
        for xml in pieces:
            if prefix is None:
                root = _PREFIX.search(xml)
                prefix = (root[1] or b"") if root else b""
            closing = b"</" + prefix + b"c>"
            if not _measure(xml, closing, survey):  # cells without addresses follow each other
                rows += xml.count(b"</" + prefix + b"row>")
                cells += xml.count(closing)
                if cells:
                    survey.reach(0, 0)
                    survey.reach(rows - 1, -(-cells // max(rows, 1)) - 1)
            if survey.too_large:
                break
            for address, cell in self._broken(xml, prefix):
                if address:
                    survey.broken[address] = cell
                else:
                    placed = False
            if self._struck_style:
                survey.struck.update(_cells_with(self._struck_style, xml))
        return survey, placed

    def _broken(
        self, xml: bytes, prefix: bytes
    ) -> Iterator[tuple[tuple[int, int] | None, BrokenCell]]:
        no_value = rb"(?!\s*<%bv>(?!0<)[^<])" if self._zero_is_unsaved else rb"(?!\s*<%bv>[^<])"
        unsaved = re.compile(
            rb"<%bf\b[^>]*(?:/>|>[^<]*</%bf>)" % (prefix, prefix) + no_value % prefix
        )
        # Looking for one rare byte is many times faster than either search.
        for match in unsaved.finditer(xml) if b"f" in xml else ():
            start = xml.rfind(b"<", 0, match.start())
            cell = xml[start : xml.find(b"</%bc>" % prefix, start)]
            empty_text = b'"str"' in cell[: cell.find(b">")] and b"<%bv" % prefix in cell
            if not empty_text and _ROW_OR_CELL.match(cell):
                yield _address(cell), BrokenCell()
        for match in _ERROR_TYPE.finditer(xml) if b"#" in xml else ():
            start = xml.rfind(b"<", 0, match.start())
            if start == _cell_start(xml, prefix, match.end()):
                cell = xml[start : xml.find(b"</%bc>" % prefix, start)]
                value = _VALUE.search(cell)
                yield _address(cell), BrokenCell(value[1].decode() if value else "#ERROR")


def _with_addresses(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Gives each cell the address that its position implies. Slow, so only done on need."""
    row = column = -1

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        if tag[1] == b"row":
            number = _ROW_NUMBER.search(tag[2])
            row, column = int(number[1]) - 1 if number else row + 1, -1
        elif address := _address(tag[0]):
            column = address[1]
        else:
            column += 1
            name = tag[0][: tag.end(1) - tag.start()]
            return b'%b r="%b%d"%b>' % (name, column_name(column).encode(), row + 1, tag[2])
        return tag[0]

    return (_ROW_OR_CELL.sub(addressed, xml) for xml in pieces)


def _cells_with(style: re.Pattern[bytes], xml: bytes) -> Iterator[tuple[int, int]]:
    """Yield the row and column of each cell in this piece of a sheet that has the style."""
    for match in style.finditer(xml):
        tag = xml[xml.rfind(b"<", 0, match.start()) : xml.find(b">", match.end()) + 1]
        if address := _address(tag):
            yield address


def _is_set(book: ElementTree.Element, tag: str, attribute: str) -> bool:
    return any(each.get(attribute) in ("1", "true") for each in book.iterfind("{*}" + tag))


def _whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := stream.read(_CHUNK):
        xml = rest + chunk
        rows, ending, rest = xml.rpartition(b"row>")
        if ending:
            yield rows + ending
        elif len(rest) > 16 * _CHUNK:  # no sheet has such a row; keep the memory bounded
            rest = b""
    yield rest


def _cell_start(xml: bytes, prefix: bytes, before: int) -> int:
    return xml.rfind(b"<" + prefix + b"c ", 0, before)


def _address(cell: bytes) -> tuple[int, int] | None:
    match = _ADDRESS.search(cell, 0, cell.find(b">"))
    return (int(match[2]) - 1, column_index(match[1].decode())) if match else None


def _measure(xml: bytes, closing: bytes, survey: Survey) -> bool:
    """Stretch the survey over the cells that hold something. False if they have no addresses.

    The declared dimension is no use: it may be absent, or cover cells that are only formatted.
    """
    last = xml.rfind(closing)
    if last < 0:
        return True
    start = _cell_start(xml, closing[2:-2], last)
    address = _address(xml[start:last]) if start >= 0 else None
    if address is None:
        return False
    position = 0 if _may_reach_beyond(xml, survey.right) else len(xml)
    while not survey.too_large and (match := _beyond(survey.right).search(xml, position)):
        survey.reach(int(match[2]) - 1, column_index(match[1].decode()))
        position = match.end()
    survey.reach(*address)
    return True


def _may_reach_beyond(xml: bytes, column: int) -> bool:
    """A quick no for the usual table, of under 26 columns."""
    if not 0 <= column < 25:
        return True
    if any(letter in xml for letter in range(ord("A") + column + 1, ord("Z") + 1)):
        return True
    capital = np.frombuffer(xml, np.uint8) - np.uint8(ord("A")) < 26
    return bool((capital[1:] & capital[:-1]).any())


def _beyond(column: int) -> re.Pattern[bytes]:
    """Matches the opening tag of a filled cell to the right of this column."""
    name = column_name(column) if column >= 0 else ""
    later = [f"[A-Z]{{{len(name) + 1},}}"] + [
        f"{name[:at]}[{chr(ord(letter) + 1)}-Z][A-Z]{{{len(name) - at - 1}}}"
        for at, letter in enumerate(name)
        if letter != "Z"
    ]
    return re.compile(rf""" r=["']({"|".join(later)})(\d+)["'][^>]*(?<!/)>(?!</)""".encode())
