"""What each event code was taken for, and which of them plainly mean something else."""

from collections.abc import Iterator

import numpy as np

from fleet.arrays import Flags
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.timeline import (
    ARRIVING,
    LEAVING,
    PLACING,
    Timeline,
    changes,
    differ,
    latest,
    soonest,
)
from fleet.ingest.event_codes import Meaning, meaning_of
from fleet.ingest.log import Log
from fleet.ingest.values.sightings import Sightings
from fleet.model import EventCode
from fleet.phrases import count, listing, quoted

_STOPS = (Meaning.ARRIVED_AT_DESTINATION, *PLACING)
_ALERT = "an event code seems to mean something else"


def read_codes(feed: Sightings, line: Timeline, log: Log) -> tuple[EventCode, ...]:
    """The commonest first."""
    rows = feed.rows["code"]
    times: dict[tuple[str, Meaning], int] = {}
    for code, events in zip(feed.codes, np.bincount(rows).tolist(), strict=False):
        key = code.text, code.meaning
        times[key] = times.get(key, 0) + events
    seen = [key for key in sorted(times, key=lambda key: -times[key]) if times[key]]
    if unknown := [key for key in seen if key[1] is Meaning.UNKNOWN]:
        named = listing((f"{quoted(key[0])} ({times[key]:,})" for key in unknown), most=12)
        message = (
            f"Passed over {count(sum(map(times.__getitem__, unknown)), 'event')} whose code is "
            f"not known: {named}. To have one read, say what it means with --event CODE=MEANING."
        )
        strange = np.array([code.meaning is Meaning.UNKNOWN for code in feed.codes])[rows]
        log.note(feed.rows.place("event", int(strange.argmax())), "Event codes", message)
    for number, why, meaning in (*_by_description(feed), *_by_behaviour(feed, line)):
        code = feed.codes[number]
        if not code.given:
            known = code.meaning is not Meaning.UNKNOWN
            taken = f"read as {code.meaning.word.replace('-', ' ')}" if known else "passed over"
            flag = f"{code.text}={meaning.word}"
            flag = flag if code.text.isalnum() else f'"{flag}"'
            message = (
                f"The code {quoted(code.text)} was {taken}, but {why}. If it means "
                f"{meaning.word.replace('-', ' ')}, add --event {flag}."
            )
            alert = f"{_ALERT}, and may need --event {flag}"
            place = feed.rows.place("event", int((rows == number).argmax()))
            log.warn(place, "Doubtful event code", message, alert)
    return tuple(EventCode(text, meaning.word, times[text, meaning]) for text, meaning in seen)


def _by_description(feed: Sightings) -> Iterator[tuple[int, str, Meaning]]:
    for number, code in enumerate(feed.codes):
        said = meaning_of(code.words)
        alike = any({said, code.meaning} <= set(group) for group in (ARRIVING, PLACING))
        if said < Meaning.IGNORED and said is not code.meaning and not alike:
            yield number, f"the feed calls it {quoted(code.words)}", said


def _by_behaviour(feed: Sightings, line: Timeline) -> Iterator[tuple[int, str, Meaning]]:
    code, size = feed.rows["code"][line.row], len(feed.codes)
    opens = line.new_load & ~line.new_car
    closes = np.roll(opens, -1)
    last = soonest(np.roll(line.new_load, -1))
    finished = closes[last]

    def plainly(flags: Flags, among: Flags) -> list[int]:
        events = np.bincount(code[among], minlength=size)
        often = np.bincount(code[flags & among], minlength=size) >= tuning.PLAINLY * events
        return [int(x) for x in np.flatnonzero(often & (events >= tuning.FEWEST_EVENTS))]

    meanings, unknown = {each.meaning for each in feed.codes}, line.means(Meaning.UNKNOWN)
    for number in plainly(differ(line.place, line.place[last]), finished & line.means(*_STOPS)):
        # A car may well wait for its siding in a yard of another name.
        if feed.codes[number].meaning is not Meaning.CONSTRUCTIVELY_PLACED:
            yield number, "cars nearly always travel on after it", Meaning.DEPARTED
    real = ~line.means(Meaning.IGNORED)
    suspect = unknown if Meaning.RELEASED in meanings else real & ~line.means(*LEAVING)
    releases = plainly(opens, ~line.new_car & suspect)
    for number in releases:
        yield number, "it nearly always starts a loaded or an empty move", Meaning.RELEASED
    stop = line.new_load | changes(line.place)
    placed = line.means(Meaning.PLACED)
    suspect = unknown & (latest(placed) < latest(stop))
    if Meaning.PLACED not in meanings:
        suspect = real & ~line.means(*PLACING, *ARRIVING, Meaning.RELEASED)
    placements = plainly(closes, finished & suspect)
    for number in placements:
        yield number, "it nearly always ends a loaded or an empty move", Meaning.PLACED
    placed |= np.isin(code, placements)
    awaits = soonest(placed) < soonest(np.roll(stop, -1)) + 1
    unplaced = latest(placed | line.means(*PLACING)) < latest(stop)
    suspect = line.means(Meaning.UNKNOWN, Meaning.HELD) & ~placed & ~np.isin(code, releases)
    for number in plainly(awaits & unplaced, suspect & finished):
        why = "it nearly always comes before a placement at the same place, as a wait does"
        yield number, why, Meaning.CONSTRUCTIVELY_PLACED
