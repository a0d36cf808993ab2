"""Turns the Events tables into clean columns. A row that cannot be read is counted, not fatal."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.event_codes import Meaning, load_in, meaning_of
from fleet.ingest.files.grid import BrokenCell
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.layout.unread import warn_if_notice
from fleet.ingest.log import Log
from fleet.ingest.names import Spellings, car_key, squeeze
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.dates import read_event_dates
from fleet.ingest.values.records import Records
from fleet.ingest.values.stations import name_stations, towns_maybe_cut
from fleet.ingest.values.status import is_empty
from fleet.ingest.values.times import DAY, date_and_clock, read_clock, with_a_year
from fleet.phrases import count, listing, quoted

_MANY_UNREAD = 0.02  # of the rows; more than a feed's usual dirt
_LAST_LINES = 5  # that are no events; an export says there that it was cut short


@dataclass(frozen=True)
class Code:
    text: str
    words: str  # what the feed itself calls it, if anything
    meaning: Meaning
    given: bool  # by `--event`


@dataclass(frozen=True)
class Sightings:
    """`rows` has numbers that stand for the names here. Place 0 and zone 0 are blank.

    Its columns are car, minute (on the local clock, from day 0), no_year, rough (the time may be
    out), zone, code, load (1 loaded, 0 empty, -1 not given), place and bound_for.
    """

    rows: Records
    cars: list[str]
    places: list[str]
    zones: list[str]
    codes: list[Code]

    def changed(self, **columns: Any) -> "Sightings":
        return replace(self, rows=self.rows.changed(**columns))

    def without(self, unread: Flags, key: str, why: str, log: Log) -> "Sightings":
        """Pass over these rows, and say so."""
        at = np.flatnonzero(unread)
        if not len(at):
            return self
        first, position = self.rows.source(at[0])
        key = key if key in first else next((x for x in ("date", "day") if x in first), "car")
        own = at[self.rows.table[at] == self.rows.table[at[0]]]
        numbers = [first.row_number(each) for each in self.rows.position[own[:8]].tolist()]
        shown = f", such as {quoted(first[key][position])}" * (first[key][position] != "")
        named = listing(numbers) + ", and more" * (len(at) > len(numbers))
        message = (
            f"Passed over {count(len(at), 'row')} of Events with {why}{shown}: "
            f"row{'s' * (len(numbers) > 1)} {named}."
        )
        many = len(at) > max(5, _MANY_UNREAD * len(unread))
        alert = "many tracking events could not be read" * many
        log.warn(first.place(key, position), "Events passed over", message, alert)
        return replace(self, rows=self.rows.take(~unread))


def read_sightings(
    tables: Sequence[Table], known_places: Sequence[str], options: ReadOptions, log: Log
) -> Sightings:
    """`known_places` are those of the other tables, whose spelling a squeezed name takes."""
    parts = [_columns(table) for table in tables]
    cells = {key: Cells.joined([part[key] for part in parts]) for key in parts[0]}
    sizes = [len(table) for table in tables]
    where = np.repeat(np.arange(len(tables)), sizes), np.concatenate(list(map(np.arange, sizes)))
    rows = Records(tables, *where, {})
    cars = _numbered(cells["car"].apply(Spellings(car_key).__getitem__))
    clocks = cells["clock"].apply(read_clock)
    zones = _numbered(Cells.zipped(clocks.apply(lambda x: x.zone), cells["zone"]).apply(_either))
    dates = cells["date"].apply(with_a_year)
    day = read_event_dates(dates.apply(lambda x: x[0]), options.date_order, rows.place, log)
    clock: Floats = clocks.map(lambda x: np.nan if x.minute == -1 else x.minute or 0, float)
    minute = day * DAY + clock
    codes = cells["event"].apply(lambda pair: _code(pair[0], pair[1], options))
    maybe_cut = towns_maybe_cut(part[key] for part in parts for key in ("place", "bound_for"))
    places = [cells["place"], cells["bound_for"]]
    names, (place, bound_for) = name_stations(places, known_places, maybe_cut)
    rows = rows.changed(
        car=cars.codes,
        minute=np.nan_to_num(minute).astype(np.int64),
        no_year=dates.map(lambda x: x[1], bool),
        rough=cells["rough"].map(bool, bool),
        zone=zones.codes,
        code=codes.codes,
        load=_loads(cells["load"], codes),
        place=place,
        bound_for=bound_for,
    )
    found = Sightings(rows, cars.distinct, names, zones.distinct, codes.distinct)
    untimed = np.isnan(minute)
    for at in np.flatnonzero(untimed)[-_LAST_LINES:].tolist():
        warn_if_notice(found.cars[cars.codes[at]], rows.place("car", at), log)
    found = found.without(untimed, "time", "no date and time that can be read", log)
    return found.without(found.rows["car"] == 0, "car", "no car", log)


def _columns(table: Table) -> dict[str, Cells]:
    """One table's cells in the form that all layouts share."""
    labels = {
        key: table[key].apply(_label)
        for key in (field.key for field in table.spec.fields if field.kind == "text")
    }
    dates, clocks = date_and_clock(table)
    status = table.header["load_status"].header if "load_status" in table else ""
    # Excel gives midnight as a bare date, so there only a column of bare dates lacks its times.
    blank_is_midnight = table.sheet.separator is None and len(set(clocks.distinct)) > 1
    return {
        "car": Cells.zipped(labels["car_mark"], labels["car"]).apply(_car),
        "date": dates,
        "clock": clocks,
        "rough": clocks.apply(lambda clock: not clock and not blank_is_midnight),
        "zone": labels["time_zone"],
        "event": Cells.zipped(labels["event"], labels["event_description"]),
        "load": labels["load_status"].apply(lambda cell: is_empty(status, cell)),
        "place": Cells.zipped(labels["place"], labels["state"]),
        "bound_for": Cells.zipped(labels["destination"], labels["destination_state"]),
    }


def _label(value: Any) -> str:
    text = as_text(value)
    return "" if isinstance(value, BrokenCell) or is_placeholder(text) else text


def _either(pair: tuple[str, str]) -> str:
    return pair[0] or pair[1]


def _car(parts: tuple[str, str]) -> str:
    mark, number = parts
    name = f"{mark} {number}".strip() if number[:1].isdigit() else number
    return re.sub(r"^([A-Za-z]+) 0+(?=\d)", r"\1 ", name)


def _numbered(cells: Cells) -> Cells:
    """In order, so that the order of the rows changes nothing. Blank is always number 0."""
    return Cells.joined([Cells(np.zeros(0, np.int64), sorted({"", *cells.distinct})), cells])


def _code(text: str, words: str, options: ReadOptions) -> Code:
    given = {squeeze(code): meaning for code, meaning in options.event.items()}
    if chosen := given.get(squeeze(text)) or given.get(squeeze(words)):
        return Code(text or words, words, meaning_of(chosen), True)
    meaning, said = meaning_of(text), meaning_of(words)
    # A company's own PL may not be a railroad's, so only CLM's codes hold against the words.
    is_clm = len(text) == 1 or text.isdigit()
    if (
        meaning is Meaning.UNKNOWN
        or said is Meaning.IGNORED
        or (said is not Meaning.UNKNOWN and not is_clm and len(text) <= 3)
    ):
        meaning = said
    return Code(text or words, words, meaning, False)


def _loads(empty: Cells, codes: Cells) -> Ints:
    """From Load Status, else from an event such as `Released empty`."""
    given = empty.map(lambda each: -1 if each is None else not each, np.int8)
    in_words = codes.map(lambda code: load_in(f"{code.text} {code.words}"), np.int8)
    return np.where(given < 0, in_words, given)
