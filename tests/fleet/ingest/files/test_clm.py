"""Files of car location messages, which have fixed widths and no header."""

import pytest

from fleet.ingest.files.clm import open_messages
from fleet.ingest.files.text import Text
from tests.fleet.ingest.files.opening import in_memory, text_sheet

MESSAGE = "ABCX001001ALTON    IL0302C1405LW\n"


@pytest.mark.parametrize(("headings", "is_messages"), [(10, True), (11, False)])
def test_a_file_may_have_five_other_lines_for_each_message(headings, is_messages):
    text = Text(in_memory("Daily trace\n" * headings + MESSAGE * 2))
    assert (open_messages(text) is not None) == is_messages


def test_the_added_header_stands_above_the_files_first_line():
    sheet = text_sheet(MESSAGE + MESSAGE.rstrip())
    assert sheet.height() == 3
    for grid in (sheet.head(), sheet.grid()):
        assert grid.top == -1
        assert [row[0] for row in grid.rows] == ["Car", "ABCX 001001", "ABCX 001001"]


def test_the_head_is_the_header_and_the_first_200_messages():
    sheet = text_sheet(MESSAGE * 250)
    assert (len(sheet.head().rows), len(sheet.grid().rows)) == (201, 251)


def test_half_a_character_at_the_end_spoils_no_message():
    sheet = text_sheet(MESSAGE.encode("utf-16") + b"A")
    assert sheet.grid().rows[1][:5] == ["ABCX 001001", "ALTON    ", "IL", "0000-03-02", "14:05"]
