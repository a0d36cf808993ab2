"""Works out once what the rules that find cars' moves need to know about each tracking event.

A stop is a run of one car's events at one place and in one load state.
"""

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events.positions import last_before, last_so_far
from fleet.ingest.assemble.events.spells import Spells
from fleet.ingest.assemble.events.timeline import (
    LEAVING,
    PLACING,
    RUNNING,
    Timeline,
    places_differ,
)
from fleet.ingest.event_codes import Meaning

_DETOURS = (Meaning.BAD_ORDER, Meaning.REPAIRED, Meaning.HELD, Meaning.STORED, Meaning.HOLD_ENDED)
_ROUNDING_ERROR = 1e-6  # days; far less than a minute


class EventFlags:
    """A timeline with facts about its events. Every array is indexed by event."""

    def __init__(self, timeline: Timeline, spells: Spells, outages: Floats) -> None:
        self.timeline = timeline
        self.leaving = timeline.means(*LEAVING)  # released or pulled
        self.released = timeline.meaning == Meaning.RELEASED
        self.running = timeline.means(*RUNNING)  # reported from a train
        self.placing = timeline.means(*PLACING)  # on the siding, or waiting for room on it
        self.on_siding = timeline.meaning == Meaning.PLACED
        self.off_duty = spells.off_duty  # in the shop or in storage
        self.detour = timeline.means(*_DETOURS) | self.off_duty  # about a repair, hold or storage
        self.new_place = _new_places(timeline)
        self.new_stop = self.new_place | timeline.new_load_state
        self.outage_days = _outage_days(timeline, outages)

    def earlier_at_stop(self, flags: Flags, events: Ints) -> Flags:
        """Return for each of `events` whether a flagged event came before it at the same stop."""
        return last_before(flags, events) >= last_before(self.new_stop, events + 1)


def _new_places(timeline: Timeline) -> Flags:
    """Mark the events that are at another place than the car was last known to be."""
    place = timeline.place
    if not place.all():
        place = place[last_so_far((place > 0) | timeline.first_of_car)]
    return ~timeline.first_of_car & places_differ(place, np.roll(place, 1))


def _outage_days(timeline: Timeline, outages: Floats) -> Floats:
    """Return for each event the length of the feed's longest outage since the car's last event."""
    days = np.zeros(len(timeline))
    shortest_first = sorted(outages.tolist(), key=lambda outage: outage[1] - outage[0])
    for start, end in shortest_first:
        last_seen_earlier = timeline.day - timeline.silence < end - _ROUNDING_ERROR
        days[(timeline.day >= end) & last_seen_earlier] = end - start
    return days
