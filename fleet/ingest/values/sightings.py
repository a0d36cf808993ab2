"""Reads the Events tables into clean columns, with a row for each sighting of a car.

A sighting is a railroad's report that a car was at some station at some time. All the tables
together are one tracking *feed*. A feed always has some dirt, so a row that cannot be read is
counted in a warning and passed over, and is no error.

A column is a `Cells`: its `distinct` values, and `codes`, each row's index among them. `.apply`
converts each value and gives a `Cells`, and `.map` does so and gives an array by row.
`Cells.joined` stacks columns, and `Cells.zipped` pairs them row by row. A *clock* is a time of day.

A `Place`, as `rows.place` and `table.place` return, is the sheet and cell that a message points to.
It has nothing to do with the feed's `place` column, which is where the car was seen.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.event_codes import EMPTY, LOADED, NOT_GIVEN, Meaning, load_status_in, meaning_of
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
from fleet.ingest.values.status import says_car_is_empty
from fleet.ingest.values.times import (
    MINUTES_PER_DAY,
    NOT_A_TIME,
    Clock,
    date_and_clock,
    read_clock,
    with_a_year,
)
from fleet.phrases import count, listing, quoted

# More unread rows than both this number and this share are more than a feed's usual dirt.
_FEW_UNREAD, _USUAL_UNREAD_SHARE = 5, 0.02
_ROWS_NAMED = 8  # in one message
_LAST_LINES = 5  # how many of the last rows with no time are searched for a notice
_LONGEST_ABBREVIATION = 3  # letters; a longer code is a word, and speaks for itself


@dataclass(frozen=True)
class Code:
    """One event code of the feed, and what it is taken to mean."""

    text: str
    description: str  # what the feed itself calls it, if anything
    meaning: Meaning
    set_by_user: bool  # whether the meaning came from `--event`


@dataclass(frozen=True)
class Sightings:
    """A tracking feed: the rows of all the Events tables, and the names that they refer to.

    The columns of `rows` are:

    car, zone, code   positions in `cars`, `zones` (of time) and `codes`. Car and zone 0 are blank.
    place, bound_for  where the car was seen, and is going: positions in `places`. 0 is blank.
    minute            the local time: the date's ordinal times 1,440, plus the minute of the day
    no_year           the date came with no year, and is put in 2000 until one is worked out
    rough             the time may be hours wrong, as where only a date is given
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
    """Return `wanted` if the table has that field, or else the field of its dates or its cars.

    A feed may give its times under Time, under Date, or in separate columns such as Month and Day.
    """
    for key in (wanted, "date", "day"):
        if key in table:
            return key
    return "car"


def _name_rows(rows: Records, dropped: Ints) -> str:
    """Return words such as `rows 4 and 9, and more` for the `dropped` indexes into `rows`.

    Only the first few are named, by their numbers on the sheet, and only from the first's table.
    """
    table, _ = rows.source(dropped[0])
    in_that_table = rows.table[dropped] == rows.table[dropped[0]]
    named = dropped[in_that_table][:_ROWS_NAMED]
    numbers = [table.row_number(position) for position in rows.position[named].tolist()]
    noun = "rows" if len(named) > 1 else "row"
    more = ", and more" if len(dropped) > len(named) else ""
    return f"{noun} {listing(numbers)}{more}"


def read_sightings(
    tables: Sequence[Table], known_places: Sequence[str], options: ReadOptions, log: Log
) -> Sightings:
    """Return the Events tables as one feed, without the rows that have no time or no car.

    `known_places` are those of the other tables. The feed's places take their spellings.
    """
    parts = [_common_columns(table) for table in tables]
    cells = {key: Cells.joined([part[key] for part in parts]) for key in parts[0]}
    rows = every_row(tables, columns={})  # so far these only trace each row to its sheet

    # All the spellings of one car's id take the first that is met.
    first_spelling = Spellings(car_key)
    cars = _numbered_in_order(cells["car"].apply(first_spelling.__getitem__))

    # Read the times. A date such as `Mar 2` is given a stand-in year, so that it can be read.
    clocks = cells["clock_text"].apply(read_clock)
    zones = _numbered_in_order(_zone_names(clocks, cells["zone"]))
    dates = cells["date"].apply(with_a_year)
    dates_with_years = dates.apply(lambda date: date.value)
    day = read_event_dates(dates_with_years, options.date_order, rows.place, log)
    minute: Floats = day * MINUTES_PER_DAY + clocks.map(_minute_of_day, float)

    events = cells["event"].apply(lambda pair: _read_code(pair[0], pair[1], options))

    # Railroads cut a town's name to nine letters. Give each town one name, in full if it is known.
    maybe_cut = towns_maybe_cut(part[key] for part in parts for key in ("place", "bound_for"))
    place_columns = [cells["place"], cells["bound_for"]]
    place_names, (seen_at, bound_for) = name_stations(place_columns, known_places, maybe_cut)

    rows = rows.changed(
        car=cars.codes,
        minute=np.nan_to_num(minute).astype(np.int64),
        no_year=dates.map(lambda date: date.had_no_year, bool),
        rough=cells["rough"].map(bool, bool),
        zone=zones.codes,
        code=events.codes,
        load=_load_states(cells["load_by_status"], events),
        place=seen_at,
        bound_for=bound_for,
    )
    feed = Sightings(rows, cars.distinct, place_names, zones.distinct, events.distinct)

    # An export may end with a notice that it was cut short. Such a line has no time, and its text
    # is in the first column, which is mostly the car's.
    untimed = np.isnan(minute)
    for row in np.flatnonzero(untimed)[-_LAST_LINES:].tolist():
        warn_if_notice(cars[row], rows.place("car", row), log)
    feed = feed.without(untimed, "time", "no date and time that can be read", log)
    return feed.without(feed.rows["car"] == 0, "car", "no car", log)


def _common_columns(table: Table) -> dict[str, Cells]:
    """Return one table's cells in a form that is the same for every layout of Events.

    A field that the table lacks is all blanks.
    """
    text_keys = [field.key for field in table.spec.fields if field.kind == "text"]
    texts = {key: table[key].apply(_text_or_blank) for key in text_keys}
    dates, clocks = date_and_clock(table)
    status_header = table.header["load_status"].header if "load_status" in table else ""
    # A workbook gives midnight as a date with no time. So there a blank clock means midnight,
    # unless the whole column is blank, which means that the feed has no times.
    is_workbook = table.sheet.separator is None
    blank_is_midnight = is_workbook and len(set(clocks.distinct)) > 1
    return {
        "car": Cells.zipped(texts["car_mark"], texts["car"]).apply(_car_id),
        "date": dates,
        "clock_text": clocks,
        "rough": clocks.apply(lambda clock: not clock and not blank_is_midnight),
        "zone": texts["time_zone"],
        "event": Cells.zipped(texts["event"], texts["event_description"]),
        "load_by_status": texts["load_status"].apply(lambda cell: _load_state(status_header, cell)),
        "place": Cells.zipped(texts["place"], texts["state"]),
        "bound_for": Cells.zipped(texts["destination"], texts["destination_state"]),
    }


def _text_or_blank(cell: Any) -> str:
    text = as_text(cell)
    return "" if isinstance(cell, BrokenCell) or is_placeholder(text) else text


def _car_id(mark_and_number: tuple[str, str]) -> str:
    """Return an id such as `ABCX 1001`, given the Car Mark (the owner's letters) and Car cells.

    Zeros between a space and the number are dropped. `ABCX001001` is left as it is: `car_key` later
    matches it to the other spellings.
    """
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
    # `joined` numbers values as it meets them, so a sorted column of no rows sets the numbers.
    names = Cells(np.zeros(0, np.int64), sorted({"", *cells.distinct}))
    return Cells.joined([names, cells])


def _read_code(text: str, description: str, options: ReadOptions) -> Code:
    """Return an event code with its meaning: the user's, else the code's or its description's."""
    from_user = {squeeze(code): meaning for code, meaning in options.event.items()}
    if chosen := from_user.get(squeeze(text)) or from_user.get(squeeze(description)):
        return Code(text or description, description, meaning_of(chosen), set_by_user=True)
    by_code, by_description = meaning_of(text), meaning_of(description)
    # A short code may be the company's own: its PL may mean placed, where a railroad's means
    # pulled. So it yields to its description. Single letters and numbers are the railroads'
    # standard codes, and do not. But any code yields to a description that marks no real sighting,
    # such as `Estimated arrival`.
    is_standard = len(text) == 1 or text.isdigit()
    may_be_private = not is_standard and len(text) <= _LONGEST_ABBREVIATION
    description_wins = (
        by_code is Meaning.UNKNOWN
        or by_description is Meaning.IGNORED
        or (by_description is not Meaning.UNKNOWN and may_be_private)
    )
    meaning = by_description if description_wins else by_code
    return Code(text or description, description, meaning, set_by_user=False)


def _load_state(header: str, cell: str) -> int:
    """Return LOADED, EMPTY or NOT_GIVEN for a Load Status. Its header says what a Yes means."""
    empty = says_car_is_empty(header, cell)
    if empty is None:
        return NOT_GIVEN
    return EMPTY if empty else LOADED


def _load_states(load_by_status: Cells, events: Cells) -> Ints:
    """Return each row's load state: from Load Status, else from words such as `Released empty`."""
    by_status = load_by_status.map(int, np.int8)
    by_event = events.map(lambda code: load_status_in(f"{code.text} {code.description}"), np.int8)
    return np.where(by_status == NOT_GIVEN, by_event, by_status)
