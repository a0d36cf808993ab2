"""Reads the Events tables into clean columns, with a row for each sighting of a car.

All the tables together are one tracking feed. A feed always has some dirt, so a row that cannot be
read is counted in a warning and passed over, and is no error.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.event_codes import Meaning, load_status_in, meaning_of
from fleet.ingest.files.grid import BrokenCell
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.layout.unread import warn_if_notice
from fleet.ingest.log import Log, Place
from fleet.ingest.names import Spellings, car_key, squeeze
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.dates import read_event_dates
from fleet.ingest.values.records import Records, every_row
from fleet.ingest.values.stations import name_stations, towns_maybe_cut
from fleet.ingest.values.status import is_empty
from fleet.ingest.values.times import (
    MINUTES_PER_DAY,
    NOT_A_TIME,
    Clock,
    date_and_clock,
    read_clock,
    with_a_year,
)
from fleet.phrases import count, listing, quoted

LOADED, EMPTY, NOT_GIVEN = 1, 0, -1  # a car's load state
# More unread rows than both this number and this share are more than a feed's usual dirt.
_FEW_UNREAD, _USUAL_UNREAD_SHARE = 5, 0.02
_ROWS_NAMED = 8  # in one message
_LAST_LINES = 5  # of those that are no events; an export says there that it was cut short
_LONGEST_ABBREVIATION = 3  # letters; a longer code is a word, and speaks for itself


@dataclass(frozen=True)
class Code:
    """One event code of the feed, and what it is taken to mean."""

    text: str
    description: str  # what the feed itself calls it, if anything
    meaning: Meaning
    set_by_user: bool  # with `--event`


@dataclass(frozen=True)
class Sightings:
    """A tracking feed: the rows of all the Events tables, and the names that they refer to.

    The columns of `rows` are:

    car, zone, code   positions in the lists here. Car 0 and zone 0 are blank.
    place, bound_for  where the car was seen, and is billed to: positions in `places`. 0 is blank.
    minute            the time on the local clock, in minutes from the start of ordinal 0
    no_year           the date came with no year, and is in STAND_IN_YEAR
    rough             the time may be out, as where only a date is given
    load              LOADED, EMPTY or NOT_GIVEN
    """

    rows: Records
    cars: list[str]
    places: list[str]
    zones: list[str]
    codes: list[Code]

    @property
    def first_sheet(self) -> Place:
        """The place to log a finding that is about the whole feed, and no one cell."""
        return self.rows.tables[0].sheet.label, None

    def changed(self, **columns: Any) -> "Sightings":
        """Return a copy with the given columns of `rows` replaced."""
        return replace(self, rows=self.rows.changed(**columns))

    def without(self, unusable: Flags, key: str, why: str, log: Log) -> "Sightings":
        """Return the feed without the marked rows, and warn that rows with `why` were passed over.

        The warning points to the field `key` of the first such row.
        """
        dropped = np.flatnonzero(unusable)
        if not len(dropped):
            return self
        table, position = self.rows.source(dropped[0])
        key = _field_to_show(table, key)
        cell = table[key][position]
        example = f", such as {quoted(cell)}" if cell != "" else ""
        message = (
            f"Passed over {count(len(dropped), 'row')} of Events with {why}{example}: "
            f"{_name_rows(self.rows, dropped)}."
        )
        many = len(dropped) > max(_FEW_UNREAD, _USUAL_UNREAD_SHARE * len(unusable))
        alert = "many tracking events could not be read" if many else ""
        log.warn(table.place(key, position), "Events passed over", message, alert)
        return replace(self, rows=self.rows.take(~unusable))


def _field_to_show(table: Table, wanted: str) -> str:
    """Return `wanted` if the table has that field, or else the field of its dates or its cars."""
    for key in (wanted, "date", "day"):
        if key in table:
            return key
    return "car"


def _name_rows(rows: Records, records: Ints) -> str:
    """Return words such as `rows 4 and 9` for the first few records, all from one table."""
    table, _ = rows.source(records[0])
    named = records[rows.table[records] == rows.table[records[0]]][:_ROWS_NAMED]
    numbers = [table.row_number(position) for position in rows.position[named].tolist()]
    noun = "rows" if len(named) > 1 else "row"
    more = ", and more" if len(records) > len(named) else ""
    return f"{noun} {listing(numbers)}{more}"


def read_sightings(
    tables: Sequence[Table], known_places: Sequence[str], options: ReadOptions, log: Log
) -> Sightings:
    """Return the Events tables as one feed, without the rows that have no time or no car.

    `known_places` are those of the other tables. The feed's places take their spellings.
    """
    parts = [_common_columns(table) for table in tables]
    cells = {key: Cells.joined([part[key] for part in parts]) for key in parts[0]}
    rows = every_row(tables, {})
    cars = _numbered_in_order(cells["car"].apply(Spellings(car_key).__getitem__))
    clocks = cells["clock"].apply(read_clock)
    zones = _numbered_in_order(_zone_names(clocks, cells["zone"]))
    dates = cells["date"].apply(with_a_year)
    whole_dates = dates.apply(lambda date: date.value)
    day = read_event_dates(whole_dates, options.date_order, rows.place, log)
    minute: Floats = day * MINUTES_PER_DAY + clocks.map(_minute_of_day, float)
    codes = cells["event"].apply(lambda pair: _read_code(pair[0], pair[1], options))
    maybe_cut = towns_maybe_cut(part[key] for part in parts for key in ("place", "bound_for"))
    place_columns = [cells["place"], cells["bound_for"]]
    place_names, (place, bound_for) = name_stations(place_columns, known_places, maybe_cut)
    rows = rows.changed(
        car=cars.codes,
        minute=np.nan_to_num(minute).astype(np.int64),
        no_year=dates.map(lambda date: date.had_no_year, bool),
        rough=cells["rough"].map(bool, bool),
        zone=zones.codes,
        code=codes.codes,
        load=_load_states(cells["is_empty"], codes),
        place=place,
        bound_for=bound_for,
    )
    feed = Sightings(rows, cars.distinct, place_names, zones.distinct, codes.distinct)
    untimed = np.isnan(minute)
    for row in np.flatnonzero(untimed)[-_LAST_LINES:].tolist():
        warn_if_notice(cars[row], rows.place("car", row), log)
    feed = feed.without(untimed, "time", "no date and time that can be read", log)
    return feed.without(feed.rows["car"] == 0, "car", "no car", log)


def _common_columns(table: Table) -> dict[str, Cells]:
    """Return one table's cells in a form that is the same for every layout of Events."""
    text_keys = [field.key for field in table.spec.fields if field.kind == "text"]
    texts = {key: table[key].apply(_text_or_blank) for key in text_keys}
    dates, clocks = date_and_clock(table)
    status_header = table.header["load_status"].header if "load_status" in table else ""
    # Excel gives midnight as a bare date, so there only a column of bare dates lacks its times.
    blank_is_midnight = table.sheet.separator is None and len(set(clocks.distinct)) > 1
    return {
        "car": Cells.zipped(texts["car_mark"], texts["car"]).apply(_car_id),
        "date": dates,
        "clock": clocks,
        "rough": clocks.apply(lambda clock: not clock and not blank_is_midnight),
        "zone": texts["time_zone"],
        "event": Cells.zipped(texts["event"], texts["event_description"]),
        "is_empty": texts["load_status"].apply(lambda cell: is_empty(status_header, cell)),
        "place": Cells.zipped(texts["place"], texts["state"]),
        "bound_for": Cells.zipped(texts["destination"], texts["destination_state"]),
    }


def _text_or_blank(cell: Any) -> str:
    text = as_text(cell)
    return "" if isinstance(cell, BrokenCell) or is_placeholder(text) else text


def _car_id(mark_and_number: tuple[str, str]) -> str:
    """Return an id such as `ABCX 1001`, with no zeros before its number."""
    mark, number = mark_and_number
    name = f"{mark} {number}".strip() if number[:1].isdigit() else number
    return re.sub(r"^([A-Za-z]+) 0+(?=\d)", r"\1 ", name)


def _zone_names(clocks: Cells, zone_column: Cells) -> Cells:
    """Return each row's time zone: the one written after its time, or else its Time Zone."""
    after_time = clocks.apply(lambda clock: clock.zone)
    return Cells.zipped(after_time, zone_column).apply(lambda pair: pair[0] or pair[1])


def _minute_of_day(clock: Clock) -> float:
    """Return the minute of the day, with 0 for a blank time and NaN for an unreadable one."""
    if clock.minute == NOT_A_TIME:
        return np.nan
    return clock.minute or 0


def _numbered_in_order(cells: Cells) -> Cells:
    """Return the cells with their values numbered alphabetically, and blank always as number 0.

    The order of the rows then changes nothing.
    """
    names = Cells(np.zeros(0, np.int64), sorted({"", *cells.distinct}))
    return Cells.joined([names, cells])


def _read_code(text: str, description: str, options: ReadOptions) -> Code:
    """Return an event code with its meaning: the user's, else the code's or its description's."""
    from_user = {squeeze(code): meaning for code, meaning in options.event.items()}
    if chosen := from_user.get(squeeze(text)) or from_user.get(squeeze(description)):
        return Code(text or description, description, meaning_of(chosen), set_by_user=True)
    by_code, by_description = meaning_of(text), meaning_of(description)
    # A company's own PL may not be a railroad's, so an abbreviation yields to its description. The
    # single letters and the numbers of the standard car location messages do not.
    is_standard = len(text) == 1 or text.isdigit()
    may_be_private = not is_standard and len(text) <= _LONGEST_ABBREVIATION
    description_wins = (
        by_code is Meaning.UNKNOWN
        or by_description is Meaning.IGNORED
        or (by_description is not Meaning.UNKNOWN and may_be_private)
    )
    meaning = by_description if description_wins else by_code
    return Code(text or description, description, meaning, set_by_user=False)


def _load_states(emptiness: Cells, codes: Cells) -> Ints:
    """Return each row's load state: from Load Status, else from an event such as `Released empty`.

    `emptiness` is what `is_empty` made of each row's Load Status.
    """
    states = {True: EMPTY, False: LOADED, None: NOT_GIVEN}
    by_status = emptiness.map(states.__getitem__, np.int8)
    by_event = codes.map(lambda code: load_status_in(f"{code.text} {code.description}"), np.int8)
    return np.where(by_status == NOT_GIVEN, by_event, by_status)
