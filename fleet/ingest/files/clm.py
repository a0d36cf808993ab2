"""Reads a file of car location messages (CLM) as railroads send them: fixed widths, no header.

A message is one line that reports one sighting of a car: its id, where and when it was seen, L for
loaded or E for empty, a code for the event, and perhaps where it is bound. The file becomes an
Events table. The widths go by the public samples of the railroad CN, with or without a space
between the fields.
"""

import re
import sys
from functools import cache

from fleet.ingest.files.grid import HEAD_ROWS, MAX_ROWS, Grid, Sheet, too_many_rows
from fleet.ingest.files.text import Text

_HEADER = "Car,Place,State,Date,Time,Time Zone,Load Status,Event,Destination,Destination State"
# `gap` is the space, if any, that this file has between fields. Six characters after the event are
# skipped.
_MESSAGE = re.compile(
    r"(?P<mark>[A-Z]{2}[A-Z ]{2}) ?(?P<number>[ \d]{6}) ?(?P<city>[^,;|\t]{9})"
    r" ?(?P<state>[A-Z ]{2}) ?(?P<month>[01]\d) ?(?P<day>[0-3]\d)(?P<zone>[A-Z ]?)"
    r"(?P<hour>\d\d)(?P<minute>\d\d) ?(?P<load>[A-Z ])(?P<gap> ?)(?P<event>\w)"
    r"(?:(?P=gap).{6}(?P=gap)(?P<to>.{1,9})(?:(?P=gap)(?P<to_state>[A-Z]{2}))?)?"
)
_MOST_OTHER_LINES = 5  # headings and the like that a file of messages may have, for each message


def open_messages(text: Text) -> Sheet | None:
    """Return the messages as a sheet, or None if the text is not a file of messages.

    The file has no header, so one is put above its first line (`top=-1`). The row numbers in
    messages to the user are then still the file's line numbers.
    """
    path = text.file.path
    first_lines = [line for line in text.sample.splitlines()[:HEAD_ROWS] if line.strip()]
    matches = filter(None, map(_MESSAGE.match, first_lines))
    messages = sum(match["load"] in "LE" for match in matches)  # loaded or empty
    if not messages or len(first_lines) - messages > _MOST_OTHER_LINES * messages:
        return None

    @cache
    def height() -> int:
        line_ends = sum(chunk.count("\n") for chunk in text.chunks())
        rows = line_ends + 2  # the header, and a last line that may have no ending
        if rows > MAX_ROWS:
            raise too_many_rows(path.name)
        return rows

    def grid() -> Grid:
        with text.open(lenient=True, newline=None) as stream:
            return Grid([_HEADER.split(","), *map(_cells, stream)], top=-1)

    def head() -> Grid:
        return Grid([_HEADER.split(","), *map(_cells, first_lines)], top=-1)

    return Sheet(
        path, name=path.stem, label=path.name, separator=" ", height=height, head=head, grid=grid
    )


def _cells(line: str) -> list[str]:
    """Return a line's cells under `_HEADER`. A line that is no message goes whole in the first."""
    found = _MESSAGE.match(line)
    if not found:
        return [line.strip()] + [""] * _HEADER.count(",")
    mark, number, city, state, month, day, zone, hour, minute, load, _, *rest = found.groups("")
    # `rest` is the event, the destination and its state.
    # A message has no year. The year 0000 says so, in an order that cannot be mistaken.
    cells = [f"{mark} {number}", city, state, f"0000-{month}-{day}", f"{hour}:{minute}", zone, load]
    return list(map(sys.intern, cells + rest))  # repeated texts then share their memory
