"""The survey of a binary Excel sheet, whose records are written here as [MS-XLSB] lays them out."""

import struct
from datetime import date

import pytest

from fleet.ingest.files.grid import BrokenCell, Merge
from fleet.ingest.files.xlsb import XlsbSurveyor, _read_text
from tests.fleet.ingest.files.opening import links, package_of, zipped


def seven_bits_a_byte(number):
    if number < 128:
        return bytes([number])
    return bytes([128 + number % 128]) + seven_bits_a_byte(number // 128)


def record(kind, body):
    return seven_bits_a_byte(kind) + seven_bits_a_byte(len(body)) + body


def text(words):
    return struct.pack("<I", len(words)) + words.encode("utf-16-le")


def row(index):
    style = 7
    return record(0, struct.pack("<II9x", index, style))


def number(column):
    return record(5, struct.pack("<IId", column, 0, 1.5))


def surveyor_of(*records, properties=b""):
    sheet = record(156, bytes(8) + text("worksheet") + text("Data"))
    parts = {
        "xl/workbook.bin": properties + sheet,
        "xl/_rels/workbook.bin.rels": links(worksheet="sheet1.bin"),
        "xl/sheet1.bin": b"".join(records),
    }
    return XlsbSurveyor(package_of(zipped(parts)), "xl/workbook.bin")


def test_the_used_range_grows_with_a_later_row_or_a_later_column():
    records = (row(2), number(1), number(6), row(4), number(0))
    survey = surveyor_of(*records).survey("Data")
    assert (survey.top, survey.bottom, survey.right) == (2, 4, 6)


def test_a_cell_before_any_row_is_in_the_first():
    not_available = record(3, struct.pack("<IIB", 2, 0, 42))
    assert surveyor_of(not_available).survey("Data").broken == {(0, 2): BrokenCell("#N/A")}


@pytest.mark.parametrize("padding", [b"", bytes(4)])
def test_a_merge_gives_its_rows_and_then_its_columns(padding):
    merge = record(176, struct.pack("<4I", 1, 2, 3, 5) + padding)
    assert surveyor_of(merge).survey("Data").merges == [Merge(top=1, left=3, bottom=2, right=5)]


@pytest.mark.parametrize("length", [2**7, 2**14, 2**21])
def test_a_record_of_another_kind_is_stepped_over_whatever_its_length(length):
    survey = surveyor_of(record(500, bytes(length)), row(3), number(2)).survey("Data")
    assert (survey.bottom, survey.right) == (3, 2)


@pytest.mark.parametrize(
    ("properties", "day_zero"),
    [
        (b"", date(1899, 12, 30)),
        (record(153, b"\x02\x01"), date(1899, 12, 30)),
        (record(153, b"\x01\x00"), date(1904, 1, 1)),
    ],
)
def test_the_lowest_bit_of_the_properties_makes_days_count_from_1904(properties, day_zero):
    assert surveyor_of(properties=properties).calendar.day_zero == day_zero.toordinal()


def test_a_missing_text_is_empty_and_takes_nothing_from_the_next():
    assert _read_text(struct.pack("<i", -1) + text("Data"), start=0) == ("", 4)
