"""Reads workbooks with python-calamine, after a survey has shown that it is safe to."""

import io
import re
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any, Protocol
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

from fleet.errors import InputError
from fleet.ingest.files.grid import Calendar, File, Grid, Merge, Sheet, Survey, damaged, encrypted
from fleet.ingest.files.package import stored_names, workbook_part
from fleet.model import REPORT_TAG

ZIP_MAGIC, OLE_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# An xls workbook's first record, then FilePass ([MS-XLS] 2.4.117), perhaps after WriteProtect.
_FILE_PASS = re.compile(
    rb"\x09\x08(?:\x10\0..\x05\0.{12}|\x08\0..\x05\0.{4})(?:\x86\0\0\0)?\x2f\0", re.DOTALL
)
_WORTH_A_THREAD = 5000  # rows


class Surveyor(Protocol):
    calendar: Calendar

    def survey(self, name: str) -> Survey | None:
        """None if the sheet cannot be surveyed, and is safe to load all the same."""


class _Parser(ThreadPoolExecutor):
    """While one long sheet is parsed, a second thread parses the shorter ones that are safe."""

    def __init__(self, book: CalamineWorkbook, content: bytes) -> None:
        super().__init__(max_workers=1)
        self.book, self.waiting = book, dict[str, int]()  # surveyed sheets, and their heights
        self._second = cache(lambda: CalamineWorkbook.from_filelike(io.BytesIO(content)))
        self._ahead: dict[str, Future[CalamineSheet]] = {}

    def parse(self, name: str) -> CalamineSheet:
        if name in self._ahead:
            return self._ahead.pop(name).result()
        height = self.waiting.pop(name, 0)
        for other in [
            each for each, rows in self.waiting.items() if _WORTH_A_THREAD < rows < height
        ]:
            del self.waiting[other]
            self._ahead[other] = self.submit(self._parse_aside, other)
        return self.book.get_sheet_by_name(name)

    def _parse_aside(self, name: str) -> CalamineSheet:
        return self._second().get_sheet_by_name(name)


def open_workbook(file: File, magic: bytes, stack: ExitStack) -> list[Sheet]:
    with _plain_failure(file), file.open() as stream:
        content = stream.read()
        if magic == ZIP_MAGIC:
            surveyor = _zip_surveyor(file, ZipFile(io.BytesIO(content)))
        elif _FILE_PASS.search(content):
            raise encrypted(file.path)
        else:
            from fleet.ingest.files.xls import XlsSurveyor

            surveyor = XlsSurveyor(content)
        # Given a stream, calamine goes by the content, which the extension may not match.
        book = stack.enter_context(CalamineWorkbook.from_filelike(io.BytesIO(content)))
    names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if not names:
        raise damaged(file.path)
    parser = stack.enter_context(_Parser(book, content))
    return [_sheet(file, parser, surveyor, name) for name in names]


def is_report(file: File) -> bool:
    try:
        with file.open() as stream:
            if stream.read(4) != ZIP_MAGIC:
                return False
            with ZipFile(stream) as package, package.open("docProps/core.xml") as properties:
                return REPORT_TAG.encode() in properties.read(1 << 16)
    except Exception:  # whatever is wrong with the file is told when it is read
        return False


@contextmanager
def _plain_failure(file: File) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise encrypted(file.path) from None
    except BaseException as failure:  # a panic in calamine is no Exception
        with file.open() as stream:
            locked = "EncryptedPackage".encode("utf-16-le") in stream.read(1 << 26)
        raise (encrypted(file.path) if locked else damaged(file.path)) from failure


def _zip_surveyor(file: File, package: ZipFile) -> Surveyor:
    parts = stored_names(package)
    if "content.xml" in parts:
        from fleet.ingest.files.ods import OdsSurveyor

        manifest = parts.get("meta-inf/manifest.xml")
        if manifest and b"encryption-data" in package.read(manifest):
            raise encrypted(file.path)
        return OdsSurveyor(package)
    part = workbook_part(package)
    if part.lower().endswith(".bin"):
        from fleet.ingest.files.xlsb import XlsbSurveyor

        return XlsbSurveyor(package, part)
    from fleet.ingest.files.xlsx import XlsxSurveyor

    return XlsxSurveyor(package, part)


def _sheet(file: File, parser: _Parser, surveyor: Surveyor, name: str) -> Sheet:
    @cache
    def survey() -> Survey:
        with _plain_failure(file):
            found = surveyor.survey(name)
            if found is None:
                found = Survey(
                    0, parser.book.get_sheet_by_name(name).height - 1, 0, errors_hidden=True
                )
        if found.too_large:
            raise found.refusal(f"sheet {name} in {file.path.name}")
        parser.waiting[name] = found.height
        return found

    @cache
    def grid() -> Grid:
        found = survey()
        with _plain_failure(file):
            sheet = parser.parse(name)
            rows: list[list[Any]] = sheet.to_python()
            merged = [Merge(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
        top, left = sheet.start or (0, 0)
        merges = [
            Merge(each.top - top, each.left - left, each.bottom - top, each.right - left)
            for each in merged or found.merges
        ]
        _mark_broken_cells(rows, top, left, found)

        def within_grid(cells: set[tuple[int, int]]) -> set[tuple[int, int]]:
            return {(row - top, column - left) for row, column in cells}

        @cache
        def month_cells() -> set[tuple[int, int]]:
            with _plain_failure(file):
                return within_grid(found.month_cells())

        return Grid(
            rows,
            top,
            left,
            merges,
            surveyor.calendar,
            errors_hidden=found.errors_hidden,
            struck=within_grid(found.struck),
            month_cells=month_cells,
        )

    return Sheet(file.path, name, name, None, lambda: survey().height, grid, grid)


def _mark_broken_cells(rows: list[list[Any]], top: int, left: int, survey: Survey) -> None:
    width = len(rows[0]) if rows else 0
    for (row, column), cell in survey.broken.items():
        # One outside the columns that calamine found has no header, so it is never read.
        if row >= top and 0 <= column - left < width:
            rows.extend([""] * width for _ in range(row - top + 1 - len(rows)))
            rows[row - top][column - left] = cell
