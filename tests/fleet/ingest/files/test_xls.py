"""The survey of an Excel 97-2003 sheet."""

import io
import struct
from contextlib import ExitStack
from datetime import date

import pytest
import xlwt

from fleet.ingest.files.formats import open_file
from fleet.ingest.files.grid import BrokenCell
from fleet.ingest.files.xls import XlsSurveyor
from tests.fleet.ingest.files.opening import in_memory

ODD_FIGURE = 1.2345


def two_sheets(date1904=False):
    """Return a workbook in which Data fills A1 to D3 with an error in B2, and Odd has five rows."""
    book = xlwt.Workbook()
    book.dates_1904 = date1904
    data = book.add_sheet("Data")
    data.write(0, 0, "Car")
    data.row(1).set_cell_error(1, "#REF!")
    data.write(2, 3, 1)
    odd = book.add_sheet("Odd")
    odd.write(0, 0, "Car")
    odd.write(4, 0, ODD_FIGURE)
    content = io.BytesIO()
    book.save(content)
    return bytearray(content.getvalue())


def test_a_survey_gives_the_used_range_and_the_errors():
    survey = XlsSurveyor(bytes(two_sheets())).survey("Data")
    assert (survey.top, survey.bottom, survey.right) == (0, 2, 3)
    assert survey.broken == {(1, 1): BrokenCell("#REF!")}


@pytest.mark.parametrize(
    ("date1904", "day_zero"), [(False, date(1899, 12, 30)), (True, date(1904, 1, 1))]
)
def test_days_count_from_1904_only_if_the_workbook_says_so(date1904, day_zero):
    assert XlsSurveyor(bytes(two_sheets(date1904))).calendar.day_zero == day_zero.toordinal()


def test_a_sheet_that_cannot_be_surveyed_is_still_read_and_spoils_no_other():
    content = two_sheets()
    column = content.index(struct.pack("<d", ODD_FIGURE)) - 4
    struct.pack_into("<H", content, column, 300)  # the format stops at 256
    with ExitStack() as stack:
        data, odd = open_file(in_memory(bytes(content), "a.xls"), stack)
        assert (odd.height(), odd.grid().errors_hidden) == (5, True)
        assert data.grid().rows[1][1] == BrokenCell("#REF!")


def test_errors_are_found_although_the_files_directory_claims_a_sector_twice():
    content = two_sheets()
    # Bytes 116 to 123 of an entry give its first sector and its size. The sheets start in sector 0.
    root_entry = content.index("Root Entry".encode("utf-16-le"))
    struct.pack_into("<ii", content, root_entry + 116, 0, 512)
    assert XlsSurveyor(bytes(content)).survey("Data").broken == {(1, 1): BrokenCell("#REF!")}
