"""Surveys xlsx sheets with byte patterns, in a fraction of the time that parsing takes."""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree
from zipfile import ZipFile

from fleet.ingest.files.grid import BrokenCell, Survey, column_index, column_name
from fleet.ingest.files.package import related_parts

_CHUNK = 1 << 22
_PREFIX = re.compile(rb"<(\w+:)?worksheet\b")
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)""")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)<")
_ERROR_TYPE = re.compile(rb""" t=["']e["']""")


class XlsxSurveyor:
    def __init__(self, package: ZipFile) -> None:
        self._package = package
        book = ElementTree.fromstring(package.read("xl/workbook.xml"))
        parts = related_parts(package, "xl/workbook.xml")
        self._parts = {
            sheet.attrib["name"]: parts.get(link, "")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for attribute, link in sheet.attrib.items()
            if attribute.endswith("}id")
        }
        self.date1904 = _is_set(book, "workbookPr", "date1904")
        # Programs that cannot calculate save 0 for each formula and ask Excel to calculate.
        self._zero_is_unsaved = _is_set(book, "calcPr", "fullCalcOnLoad")

    def survey(self, name: str) -> Survey:
        survey, prefix, rows, cells = Survey(), None, 0, 0
        with self._package.open(self._parts[name]) as stream:
            for xml in _whole_rows(stream):
                if prefix is None:
                    root = _PREFIX.search(xml)
                    prefix = (root[1] or b"") if root else b""
                closing = b"</" + prefix + b"c>"
                if _measure(xml, closing, survey):
                    self._find_broken(xml, prefix, survey)
                else:  # cells without addresses follow each other
                    rows += xml.count(b"</" + prefix + b"row>")
                    cells += xml.count(closing)
                    if cells:
                        survey.reach(0, 0)
                        survey.reach(rows - 1, -(-cells // max(rows, 1)) - 1)
                if survey.too_large:
                    break
        return survey

    def _find_broken(self, xml: bytes, prefix: bytes, survey: Survey) -> None:
        no_value = rb"(?!\s*<%bv>(?!0<)[^<])" if self._zero_is_unsaved else rb"(?!\s*<%bv>[^<])"
        unsaved = re.compile(
            rb"<%bf\b[^>]*(?:/>|>[^<]*</%bf>)" % (prefix, prefix) + no_value % prefix
        )
        for match in unsaved.finditer(xml):
            start = _cell_start(xml, prefix, match.start())
            cell = xml[start : xml.find(b"</%bc>" % prefix, start)]
            empty_text = b'"str"' in cell[: cell.find(b">")] and b"<%bv" % prefix in cell
            if not empty_text and (address := _address(cell)):
                survey.broken[address] = BrokenCell()
        for match in _ERROR_TYPE.finditer(xml):
            start = xml.rfind(b"<", 0, match.start())
            if start == _cell_start(xml, prefix, match.end()):
                cell = xml[start : xml.find(b"</%bc>" % prefix, start)]
                if address := _address(cell):
                    value = _VALUE.search(cell)
                    survey.broken[address] = BrokenCell(value[1].decode() if value else "#ERROR")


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
    position = 0
    while not survey.too_large and (match := _beyond(survey.right).search(xml, position)):
        survey.reach(int(match[2]) - 1, column_index(match[1].decode()))
        position = match.end()
    survey.reach(*address)
    return True


def _beyond(column: int) -> re.Pattern[bytes]:
    """Matches the opening tag of a filled cell to the right of this column."""
    name = column_name(column) if column >= 0 else ""
    later = [f"[A-Z]{{{len(name) + 1},}}"] + [
        f"{name[:at]}[{chr(ord(letter) + 1)}-Z][A-Z]{{{len(name) - at - 1}}}"
        for at, letter in enumerate(name)
        if letter != "Z"
    ]
    return re.compile(rf""" r=["']({"|".join(later)})(\d+)["'][^>]*(?<!/)>(?!</)""".encode())
