"""Lists what each tracking event code was taken to mean, and warns of codes that seem misread.

The *feed* is the railroads' sightings of cars, each with a code such as `W` or `Z`. A code is in
doubt if the feed's own description of it says something else, or if its events come where another
kind of event would. The warning gives the `--event` option that would correct it.

A car is *released* when it is ready to be fetched, *pulled* when a train fetches it, and *placed*
when it is put on the *siding*, the plant's or customer's own track. If the siding is full, the car
first waits in a yard: that is a *constructive placement*.

A *run* is one car's consecutive events in one load state, loaded or empty. It should start with a
release and end with a placement. (The messages call it a move, but true moves are found later, from
the codes.) A *stop* is the part of a run that is at one place.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.positions import last_so_far, next_from_here, run_starts
from fleet.ingest.assemble.events.timeline import (
    ANY_ARRIVAL,
    ANY_PLACEMENT,
    RELEASE_OR_PULL,
    Timeline,
    places_differ,
)
from fleet.ingest.event_codes import Meaning, meaning_of
from fleet.ingest.log import Log
from fleet.ingest.values.sightings import Sightings
from fleet.model import EventCode
from fleet.phrases import count, listing, quoted

_ENDING_A_RUN = (Meaning.ARRIVED_AT_DESTINATION, *ANY_PLACEMENT)


class _Doubt(NamedTuple):
    """A reason to think that a code has another meaning than it was given."""

    code_number: int  # a position in `Sightings.codes`
    reason: str
    likely_meaning: Meaning


def read_codes(feed: Sightings, timeline: Timeline, log: Log) -> tuple[EventCode, ...]:
    """Return the feed's codes, the commonest first, and log those that are unknown or in doubt."""
    events_by_code = np.bincount(feed.rows["code"], minlength=len(feed.codes)).tolist()
    # One text may stand in `feed.codes` several times, with different descriptions.
    totals: Counter[tuple[str, Meaning]] = Counter()
    for code, events in zip(feed.codes, events_by_code, strict=True):
        totals[code.text, code.meaning] += events
    codes = tuple(
        EventCode(text, meaning.word, events)
        for (text, meaning), events in totals.most_common()
        if events
    )
    _note_unknown_codes(feed, codes, log)
    for doubt in (*_doubts_from_descriptions(feed), *_CodeBehaviour(feed, timeline).doubts()):
        if not feed.codes[doubt.code_number].set_by_user:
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
    cell = feed.rows.place("event", first_row)
    log.note(cell, "Event codes", message)


def _warn_of_doubt(feed: Sightings, doubt: _Doubt, log: Log) -> None:
    """Log a warning at the code's first cell. Its short form, the alert, goes beside the answer."""
    code = feed.codes[doubt.code_number]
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
    first_row = int((feed.rows["code"] == doubt.code_number).argmax())
    cell = feed.rows.place("event", first_row)
    log.warn(cell, "Doubtful event code", message, alert)


def _in_words(meaning: Meaning) -> str:
    return meaning.word.replace("-", " ")


def _doubts_from_descriptions(feed: Sightings) -> Iterator[_Doubt]:
    """Yield the codes that the feed describes as another kind of event than they were taken for."""
    for number, code in enumerate(feed.codes):
        described = meaning_of(code.description)
        if described in (Meaning.IGNORED, Meaning.UNKNOWN, code.meaning):
            continue
        # Descriptions often do not tell the two arrivals apart, or the two placements.
        both_arrivals = described in ANY_ARRIVAL and code.meaning in ANY_ARRIVAL
        both_placements = described in ANY_PLACEMENT and code.meaning in ANY_PLACEMENT
        if not (both_arrivals or both_placements):
            yield _Doubt(number, f"the feed calls it {quoted(code.description)}", described)


class _CodeBehaviour:
    """Tests of each code by where its events come in the cars' runs.

    The arrays are indexed by event. The tests return code numbers: positions in `feed.codes`.
    """

    def __init__(self, feed: Sightings, timeline: Timeline) -> None:
        self.timeline = timeline
        self.codes = feed.codes
        self.meanings_in_feed = {code.meaning for code in feed.codes}
        self.code_of_event = feed.rows["code"][timeline.row]
        # `new_load_state` is also true at each car's first event, where the run's start was not
        # seen. Likewise a car's last run is unfinished: the feed may end before the run does.
        self.starts_run = timeline.new_load_state & ~timeline.first_of_car
        self.finishes_run = np.roll(self.starts_run, -1)
        is_last_of_run = np.roll(timeline.new_load_state, -1)  # finished or not
        self.last_event_of_run = next_from_here(is_last_of_run)  # a position in the timeline
        self.in_finished_run = self.finishes_run[self.last_event_of_run]
        self.new_stop = timeline.new_load_state | run_starts(timeline.place)

    def doubts(self) -> Iterator[_Doubt]:
        """Yield a doubt for each code that behaves like another kind of event."""
        for number in self._like_departures():
            yield _Doubt(number, "cars nearly always travel on after it", Meaning.DEPARTED)
        releases = self._like_releases()
        for number in releases:
            reason = "it nearly always starts a loaded or an empty move"
            yield _Doubt(number, reason, Meaning.RELEASED)
        placements = self._like_placements()
        for number in placements:
            yield _Doubt(number, "it nearly always ends a loaded or an empty move", Meaning.PLACED)
        for number in self._like_constructive_placements(releases, placements):
            reason = "it nearly always comes before a placement at the same place, as a wait does"
            yield _Doubt(number, reason, Meaning.CONSTRUCTIVELY_PLACED)

    def _like_departures(self) -> list[int]:
        """Return the codes that should end a run, but after which the cars go somewhere else."""
        timeline = self.timeline
        travels_on = places_differ(timeline.place, timeline.place[self.last_event_of_run])
        suspects = self.in_finished_run & timeline.means(*_ENDING_A_RUN)
        # A constructive placement is excused: the yard may have another place name than the siding.
        return [
            number
            for number in self._nearly_always(travels_on, among=suspects)
            if self.codes[number].meaning is not Meaning.CONSTRUCTIVELY_PLACED
        ]

    def _like_releases(self) -> list[int]:
        """Return the codes that nearly always start a run, but were not read as a release or pull.

        If the feed has a code for a release already, only unknown codes are suspected. Ignored
        codes never are.
        """
        timeline = self.timeline
        if Meaning.RELEASED in self.meanings_in_feed:
            suspects = timeline.means(Meaning.UNKNOWN)
        else:
            suspects = ~timeline.means(Meaning.IGNORED, *RELEASE_OR_PULL)
        return self._nearly_always(self.starts_run, among=suspects & ~timeline.first_of_car)

    def _like_placements(self) -> list[int]:
        """Return the codes that nearly always finish a run, but were not read as a placement.

        If the feed has a code for a placement already, only unknown events are suspected, and only
        at a stop with no placement yet. Ignored codes, arrivals and releases never are.
        """
        timeline = self.timeline
        if Meaning.PLACED in self.meanings_in_feed:
            not_yet_placed = self._none_yet_at_stop(timeline.means(Meaning.PLACED))
            suspects = timeline.means(Meaning.UNKNOWN) & not_yet_placed
        else:
            suspects = ~timeline.means(
                Meaning.IGNORED, *ANY_PLACEMENT, *ANY_ARRIVAL, Meaning.RELEASED
            )
        return self._nearly_always(self.finishes_run, among=suspects & self.in_finished_run)

    def _like_constructive_placements(
        self, releases: list[int], placements: list[int]
    ) -> list[int]:
        """Return the unknown codes and holds that come before the first placement at their stop.

        `releases` and `placements` are the codes that already seem to be those.
        """
        timeline = self.timeline
        placed = timeline.means(Meaning.PLACED) | np.isin(self.code_of_event, placements)
        last_of_stop = next_from_here(np.roll(self.new_stop, -1))
        placed_later = next_from_here(placed) <= last_of_stop
        not_yet_placed = self._none_yet_at_stop(placed | timeline.means(*ANY_PLACEMENT))
        suspects = timeline.means(Meaning.UNKNOWN, Meaning.HELD) & self.in_finished_run
        suspects &= ~placed & ~np.isin(self.code_of_event, releases)
        return self._nearly_always(placed_later & not_yet_placed, among=suspects)

    def _none_yet_at_stop(self, flags: Flags) -> Flags:
        """Mark each event that is not flagged, and has no flagged event before it at its stop."""
        return last_so_far(flags) < last_so_far(self.new_stop)

    def _nearly_always(self, behaves_so: Flags, among: Flags) -> list[int]:
        """Return the codes whose events nearly always behave so. Only those in `among` count.

        A code with too few such events is left out, since it may fit by chance.
        """
        tested, fitting = self._count_by_code(among), self._count_by_code(behaves_so & among)
        nearly_all_fit = fitting >= tuning.SUSPECT_CODE_SHARE * tested
        has_enough_events = tested >= tuning.FEWEST_EVENTS
        return [int(number) for number in np.flatnonzero(nearly_all_fit & has_enough_events)]

    def _count_by_code(self, is_counted: Flags) -> Ints:
        return np.bincount(self.code_of_event[is_counted], minlength=len(self.codes))
