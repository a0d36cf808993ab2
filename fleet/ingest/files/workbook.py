"""Reads workbooks with python-calamine, after a survey has shown that it is safe to."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any, Protocol
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from fleet.errors import InputError, refusal
from fleet.ingest.files.grid import MAX_BYTES, Grid, Merge, Sheet, Survey, damaged, encrypted
from fleet.model import REPORT_TAG

ZIP_MAGIC, OLE_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Surveyor(Protocol):
    date1904: bool

    def survey(self, name: str) -> Survey: ...


def open_workbook(path: Path, magic: bytes, stack: ExitStack) -> list[Sheet]:
    with _plain_failure(path):
        surveyor = _zip_surveyor(path, stack) if magic == ZIP_MAGIC else None
        # Given a stream, calamine goes by the content, which the extension may not match.
        with path.open("rb") as stream:
            book = stack.enter_context(CalamineWorkbook.from_filelike(stream))
        if surveyor is None:
            from fleet.ingest.files.xls import XlsSurveyor

            surveyor = XlsSurveyor(path)
    return [
        _sheet(path, book, surveyor, sheet.name)
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def is_report(path: Path) -> bool:
    try:
        with ZipFile(path) as package, package.open("docProps/core.xml") as properties:
            return REPORT_TAG.encode() in properties.read(1 << 16)
    except Exception:  # whatever is wrong with the file is told when it is read
        return False


@contextmanager
def _plain_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise encrypted(path) from None
    except BaseException as failure:  # a panic in calamine is no Exception
        with path.open("rb") as stream:
            locked = "EncryptedPackage".encode("utf-16-le") in stream.read(1 << 26)
        raise (encrypted(path) if locked else damaged(path)) from failure


def _zip_surveyor(path: Path, stack: ExitStack) -> Surveyor:
    package = stack.enter_context(ZipFile(path))
    if sum(part.file_size for part in package.infolist()) > MAX_BYTES:
        raise refusal(
            f"{path} is past the limit of 2 GB unpacked; delete the sheets that are not needed.",
            "Limit",
        )
    parts = package.namelist()
    manifest = "META-INF/manifest.xml"
    if any(part.flag_bits & 1 for part in package.infolist()) or (
        manifest in parts and b"encryption-data" in package.read(manifest)
    ):
        raise encrypted(path)
    if "xl/workbook.bin" in parts:
        from fleet.ingest.files.xlsb import XlsbSurveyor

        return XlsbSurveyor(package)
    if "content.xml" in parts:
        from fleet.ingest.files.ods import OdsSurveyor

        return OdsSurveyor(package)
    from fleet.ingest.files.xlsx import XlsxSurveyor

    return XlsxSurveyor(package)


def _sheet(path: Path, book: CalamineWorkbook, surveyor: Surveyor, name: str) -> Sheet:
    @cache
    def survey() -> Survey:
        with _plain_failure(path):
            found = surveyor.survey(name)
        if found.too_large:
            raise found.refusal(f"sheet {name} in {path.name}")
        return found

    @cache
    def grid() -> Grid:
        found = survey()
        with _plain_failure(path):
            sheet = book.get_sheet_by_name(name)
            rows: list[list[Any]] = sheet.to_python()
            merged = [Merge(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
        top, left = sheet.start or (0, 0)
        merges = [
            Merge(each.top - top, each.left - left, each.bottom - top, each.right - left)
            for each in merged or found.merges
        ]
        _mark_broken_cells(rows, top, left, found)
        return Grid(rows, top, left, merges, surveyor.date1904)

    return Sheet(path, name, name, None, lambda: survey().height, grid, grid)


def _mark_broken_cells(rows: list[list[Any]], top: int, left: int, survey: Survey) -> None:
    width = len(rows[0]) if rows else 0
    for (row, column), cell in survey.broken.items():
        # One outside the columns that calamine found has no header, so it is never read.
        if row >= top and 0 <= column - left < width:
            rows.extend([""] * width for _ in range(row - top + 1 - len(rows)))
            rows[row - top][column - left] = cell
