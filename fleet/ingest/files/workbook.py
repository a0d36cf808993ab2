"""Reads xlsx, xlsb, xls and ods workbooks with the python-calamine library.

That library allocates the whole rectangle around a sheet's filled cells, and reads error cells as
blanks. So each sheet is first *surveyed* by a quick scan of our own, one for each format. It shows
whether the sheet is safe to load, and where its *broken* cells are: errors such as #N/A, and
formulas that were saved without a result.
"""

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

# The first bytes of a zip file, such as xlsx, and of an OLE file, such as xls or encrypted xlsx
ZIP_MAGIC = b"PK\x03\x04"
OLE_MAGIC = b"\xd0\xcf\x11\xe0"
# The sign of an encrypted xls workbook: its first record, then perhaps WriteProtect, then FilePass
# ([MS-XLS] 2.4.117).
_FILE_PASS = re.compile(
    rb"\x09\x08(?:\x10\0..\x05\0.{12}|\x08\0..\x05\0.{4})(?:\x86\0\0\0)?\x2f\0", re.DOTALL
)
_WORTH_A_THREAD = 5000  # rows; a shorter sheet is not worth opening the workbook a second time
# The most bytes that are read in search of each of these
_SEARCHED_FOR_REPORT_TAG = 1 << 16
_SEARCHED_FOR_ENCRYPTION = 1 << 26


class Surveyor(Protocol):
    """The source of the surveys of one workbook's sheets. Each format has its own."""

    calendar: Calendar

    def survey(self, name: str) -> Survey | None:
        """Return the sheet's survey, or None if it has none but is safe to load all the same."""


class _SheetParser(ThreadPoolExecutor):
    """A parser of one workbook's sheets, which works ahead in a second thread.

    While one long sheet is parsed, that thread parses the shorter ones that are known to be safe.
    """

    def __init__(self, book: CalamineWorkbook, content: bytes) -> None:
        super().__init__(max_workers=1)
        self.book = book
        self.unparsed_heights: dict[str, int] = {}  # of the sheets that a survey has found safe
        # The second thread needs a workbook of its own, which is opened when first needed.
        self._second_book = cache(lambda: CalamineWorkbook.from_filelike(io.BytesIO(content)))
        self._started: dict[str, Future[CalamineSheet]] = {}

    def parse(self, name: str) -> CalamineSheet:
        """Return the named sheet, parsed, and meanwhile start on the shorter ones."""
        if name in self._started:
            return self._started.pop(name).result()
        height = self.unparsed_heights.pop(name, 0)
        for other, other_height in list(self.unparsed_heights.items()):
            if _WORTH_A_THREAD < other_height < height:
                del self.unparsed_heights[other]
                self._started[other] = self.submit(self._parse_in_second_book, other)
        return self.book.get_sheet_by_name(name)

    def _parse_in_second_book(self, name: str) -> CalamineSheet:
        return self._second_book().get_sheet_by_name(name)


def open_workbook(file: File, magic: bytes, stack: ExitStack) -> list[Sheet]:
    """Return a workbook's worksheets, which can be read until `stack` closes.

    `magic` is the file's first four bytes. A damaged or encrypted file raises `InputError`.
    """
    with _refusing_on_failure(file), file.open() as stream:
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
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if not names:
        raise damaged(file.path)
    parser = stack.enter_context(_SheetParser(book, content))
    return [_lazy_sheet(file, parser, surveyor, name) for name in names]


def is_report(file: File) -> bool:
    """Say whether the file is a report that this tool wrote, by a tag among its properties."""
    try:
        with file.open() as stream:
            if stream.read(4) != ZIP_MAGIC:
                return False
            with ZipFile(stream) as package, package.open("docProps/core.xml") as properties:
                return REPORT_TAG.encode() in properties.read(_SEARCHED_FOR_REPORT_TAG)
    except Exception:  # whatever is wrong with the file is told when it is read
        return False


@contextmanager
def _refusing_on_failure(file: File) -> Iterator[None]:
    """Turn a library's failure in a `with` block into "is encrypted" or "is damaged"."""
    try:
        yield
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise encrypted(file.path) from None
    except BaseException as failure:  # a panic in calamine is no Exception
        with file.open() as stream:
            start = stream.read(_SEARCHED_FOR_ENCRYPTION)
        if "EncryptedPackage".encode("utf-16-le") in start:
            raise encrypted(file.path) from failure
        raise damaged(file.path) from failure


def _zip_surveyor(file: File, package: ZipFile) -> Surveyor:
    """Return the surveyor for an ods, xlsb or xlsx workbook, as the zip file's contents show."""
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


def _lazy_sheet(file: File, parser: _SheetParser, surveyor: Surveyor, name: str) -> Sheet:
    """Return the named sheet. It is surveyed, and then parsed, only when first needed."""

    @cache
    def survey() -> Survey:
        return _checked_survey(file, parser, surveyor, name)

    @cache
    def grid() -> Grid:
        return _read_grid(file, parser, name, survey(), surveyor.calendar)

    return Sheet(
        file.path,
        name,
        label=name,
        separator=None,
        height=lambda: survey().height,
        head=grid,
        grid=grid,
    )


def _checked_survey(file: File, parser: _SheetParser, surveyor: Surveyor, name: str) -> Survey:
    """Return a sheet's survey, and tell `parser` that the sheet is safe to parse ahead of need.

    Raises `InputError` if the sheet has too many rows or cells.
    """
    with _refusing_on_failure(file):
        survey = surveyor.survey(name)
        # Only an xls sheet can lack a survey, and that format is too small to be unsafe.
        if survey is None:
            height = parser.book.get_sheet_by_name(name).height
            survey = Survey(top=0, bottom=height - 1, right=0, errors_hidden=True)
    if survey.too_large:
        raise survey.refusal(f"sheet {name} in {file.path.name}")
    parser.unparsed_heights[name] = survey.height
    return survey


def _read_grid(
    file: File, parser: _SheetParser, name: str, survey: Survey, calendar: Calendar
) -> Grid:
    """Parse a sheet, and return its cells together with what its survey found."""
    with _refusing_on_failure(file):
        sheet = parser.parse(name)
        rows: list[list[Any]] = sheet.to_python()
        sheet_merges = [Merge(*start, *end) for start, end in sheet.merged_cell_ranges or ()]

    # The rows start at the first filled cell, so positions on the sheet are shifted to match.
    top, left = sheet.start or (0, 0)
    merges = [
        Merge(merge.top - top, merge.left - left, merge.bottom - top, merge.right - left)
        for merge in sheet_merges or survey.merges  # calamine gives none for xlsb and ods
    ]
    _mark_broken_cells(rows, top, left, survey)

    def shifted(cells: set[tuple[int, int]]) -> set[tuple[int, int]]:
        return {(row - top, column - left) for row, column in cells}

    @cache
    def month_cells() -> set[tuple[int, int]]:
        with _refusing_on_failure(file):
            return shifted(survey.month_cells())

    return Grid(
        rows,
        top,
        left,
        merges,
        calendar,
        errors_hidden=survey.errors_hidden,
        struck=shifted(survey.struck),
        month_cells=month_cells,
    )


def _mark_broken_cells(rows: list[list[Any]], top: int, left: int, survey: Survey) -> None:
    """Put the survey's broken cells into the rows, which start at `top` and `left` on the sheet.

    Rows are added for broken cells below the last value, so that such a row is not lost unseen.
    """
    width = len(rows[0]) if rows else 0
    for (row, column), cell in survey.broken.items():
        # One outside the columns that calamine found has no header, so it is never read.
        if row >= top and 0 <= column - left < width:
            rows.extend([""] * width for _ in range(row - top + 1 - len(rows)))
            rows[row - top][column - left] = cell
