"""Lists what each tracking event code was taken to mean, and warns of codes that seem misread.

A code is in doubt if the feed's own description of it says something else, or if its events come
where another kind of event would. The warning gives the `--event` option that would correct it.

A move is one run of a car, loaded or empty. A stop is a run of one car's events at one place and
in one load state.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.positions import last_so_far, next_from_here, run_starts
from fleet.ingest.assemble.events.timeline import (
    ARRIVING,
    LEAVING,
    PLACING,
    Timeline,
    places_differ,
)
from fleet.ingest.event_codes import Meaning, meaning_of
from fleet.ingest.log import Log
from fleet.ingest.values.sightings import Sightings
from fleet.model import EventCode
from fleet.phrases import count, listing, quoted

_ENDING_A_MOVE = (Meaning.ARRIVED_AT_DESTINATION, *PLACING)


class _Doubt(NamedTuple):
    """A reason to think that a code has another meaning than it was given."""

    code: int  # a position in `Sightings.codes`
    reason: str
    likely_meaning: Meaning


def read_codes(feed: Sightings, timeline: Timeline, log: Log) -> tuple[EventCode, ...]:
    """Return the feed's codes, the commonest first, and log those that are unknown or in doubt."""
    events: Counter[tuple[str, Meaning]] = Counter()
    for code, rows in zip(feed.codes, np.bincount(feed.rows["code"]).tolist(), strict=False):
        events[code.text, code.meaning] += rows
    codes = tuple(
        EventCode(text, meaning.word, rows)
        for (text, meaning), rows in events.most_common()
        if rows
    )
    _note_unknown_codes(feed, codes, log)
    for doubt in (*_doubts_from_descriptions(feed), *_CodeBehaviour(feed, timeline).doubts()):
        if not feed.codes[doubt.code].set_by_user:
            _warn_of_doubt(feed, doubt, log)
    return codes


def _note_unknown_codes(feed: Sightings, codes: tuple[EventCode, ...], log: Log) -> None:
    unknown = [code for code in codes if code.meaning == Meaning.UNKNOWN.word]
    if not unknown:
        return
    named = listing((f"{quoted(code.code)} ({code.events:,})" for code in unknown), most=12)
    message = (
        f"Passed over {count(sum(code.events for code in unknown), 'event')} whose code is "
        f"not known: {named}. To have one read, say what it means with --event CODE=MEANING."
    )
    is_unknown = np.array([code.meaning is Meaning.UNKNOWN for code in feed.codes])
    first_row = int(is_unknown[feed.rows["code"]].argmax())
    log.note(feed.rows.place("event", first_row), "Event codes", message)


def _warn_of_doubt(feed: Sightings, doubt: _Doubt, log: Log) -> None:
    code = feed.codes[doubt.code]
    if code.meaning is Meaning.UNKNOWN:
        taken = "passed over"
    else:
        taken = f"read as {_in_words(code.meaning)}"
    option = f"{code.text}={doubt.likely_meaning.word}"
    if not code.text.isalnum():
        option = f'"{option}"'
    message = (
        f"The code {quoted(code.text)} was {taken}, but {doubt.reason}. If it means "
        f"{_in_words(doubt.likely_meaning)}, add --event {option}."
    )
    alert = f"an event code seems to mean something else, and may need --event {option}"
    first_row = int((feed.rows["code"] == doubt.code).argmax())
    log.warn(feed.rows.place("event", first_row), "Doubtful event code", message, alert)


def _in_words(meaning: Meaning) -> str:
    return meaning.word.replace("-", " ")


def _doubts_from_descriptions(feed: Sightings) -> Iterator[_Doubt]:
    """Yield the codes that the feed describes as another kind of event than they were taken for."""
    for number, code in enumerate(feed.codes):
        described = meaning_of(code.description)
        same_kind = any({described, code.meaning} <= set(kind) for kind in (ARRIVING, PLACING))
        if described < Meaning.IGNORED and described is not code.meaning and not same_kind:
            yield _Doubt(number, f"the feed calls it {quoted(code.description)}", described)


class _CodeBehaviour:
    """Tests of each code by where its events come in the moves. The arrays are indexed by event."""

    def __init__(self, feed: Sightings, timeline: Timeline) -> None:
        self.timeline = timeline
        self.codes = feed.codes
        self.meanings_in_feed = {code.meaning for code in feed.codes}
        self.code = feed.rows["code"][timeline.row]
        self.starts_move = timeline.new_load_state & ~timeline.first_of_car
        self.ends_move = np.roll(self.starts_move, -1)
        self.last_of_move = next_from_here(np.roll(timeline.new_load_state, -1))
        self.in_finished_move = self.ends_move[self.last_of_move]
        self.new_stop = timeline.new_load_state | run_starts(timeline.place)

    def doubts(self) -> Iterator[_Doubt]:
        """Yield the codes that behave like a departure, a release, a placement or a wait."""
        for number in self._like_departures():
            yield _Doubt(number, "cars nearly always travel on after it", Meaning.DEPARTED)
        releases = self._like_releases()
        for number in releases:
            reason = "it nearly always starts a loaded or an empty move"
            yield _Doubt(number, reason, Meaning.RELEASED)
        placements = self._like_placements()
        for number in placements:
            yield _Doubt(number, "it nearly always ends a loaded or an empty move", Meaning.PLACED)
        for number in self._like_waits(releases, placements):
            reason = "it nearly always comes before a placement at the same place, as a wait does"
            yield _Doubt(number, reason, Meaning.CONSTRUCTIVELY_PLACED)

    def _like_departures(self) -> list[int]:
        """Return the codes that should end a move, but after which the cars go somewhere else."""
        timeline = self.timeline
        travels_on = places_differ(timeline.place, timeline.place[self.last_of_move])
        suspects = self.in_finished_move & timeline.means(*_ENDING_A_MOVE)
        # A car may well wait for its siding in a yard of another name.
        return [
            number
            for number in self._nearly_always(travels_on, among=suspects)
            if self.codes[number].meaning is not Meaning.CONSTRUCTIVELY_PLACED
        ]

    def _like_releases(self) -> list[int]:
        """Return the codes that start moves. Known ones count only if none means released."""
        timeline = self.timeline
        if Meaning.RELEASED in self.meanings_in_feed:
            suspects = timeline.means(Meaning.UNKNOWN)
        else:
            suspects = ~timeline.means(Meaning.IGNORED, *LEAVING)
        return self._nearly_always(self.starts_move, among=suspects & ~timeline.first_of_car)

    def _like_placements(self) -> list[int]:
        """Return the codes that end moves. Known ones count only if none means placed."""
        timeline = self.timeline
        if Meaning.PLACED in self.meanings_in_feed:
            not_yet_placed = self._none_yet_at_stop(timeline.means(Meaning.PLACED))
            suspects = timeline.means(Meaning.UNKNOWN) & not_yet_placed
        else:
            suspects = ~timeline.means(Meaning.IGNORED, *PLACING, *ARRIVING, Meaning.RELEASED)
        return self._nearly_always(self.ends_move, among=suspects & self.in_finished_move)

    def _like_waits(self, releases: list[int], placements: list[int]) -> list[int]:
        """Return the unknown codes and holds that come before the first placement at their stop.

        `releases` and `placements` are the codes that already seem to be those.
        """
        timeline = self.timeline
        placed = timeline.means(Meaning.PLACED) | np.isin(self.code, placements)
        last_of_stop = next_from_here(np.roll(self.new_stop, -1))
        placed_later = next_from_here(placed) <= last_of_stop
        not_yet_placed = self._none_yet_at_stop(placed | timeline.means(*PLACING))
        suspects = timeline.means(Meaning.UNKNOWN, Meaning.HELD) & self.in_finished_move
        suspects &= ~placed & ~np.isin(self.code, releases)
        return self._nearly_always(placed_later & not_yet_placed, among=suspects)

    def _none_yet_at_stop(self, flags: Flags) -> Flags:
        """Mark the events up to which their stop has had no flagged event."""
        return last_so_far(flags) < last_so_far(self.new_stop)

    def _nearly_always(self, flags: Flags, among: Flags) -> list[int]:
        """Return the codes that have enough events `among` those marked, most of them flagged."""
        events, flagged = self._events_by_code(among), self._events_by_code(flags & among)
        mostly = flagged >= tuning.SUSPECT_CODE_SHARE * events
        return [int(number) for number in np.flatnonzero(mostly & (events >= tuning.FEWEST_EVENTS))]

    def _events_by_code(self, events: Flags) -> Ints:
        return np.bincount(self.code[events], minlength=len(self.codes))
