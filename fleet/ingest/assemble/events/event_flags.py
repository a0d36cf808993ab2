"""Works out once what the rules that find cars' moves need to know about each tracking event.

The *timeline* is the events in order of car and time, and an event is a position in it. A *stop* is
a run of one car's events at one place and in one load state. Place 0 is unknown.

A car is *released* when it is ready to be fetched, *pulled* when a train fetches it, and *placed*
when it is put on the *siding*, the plant's or customer's own track. A *bad order* sends it to the
repair shop.
"""

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events.positions import last_at_or_before, last_before, last_so_far
from fleet.ingest.assemble.events.spells import Spells
from fleet.ingest.assemble.events.timeline import (
    ANY_PLACEMENT,
    ON_A_TRAIN,
    RELEASE_OR_PULL,
    Timeline,
    places_differ,
)
from fleet.ingest.event_codes import Meaning

_INTERRUPTIONS = (
    Meaning.BAD_ORDER,
    Meaning.REPAIRED,
    Meaning.HELD,
    Meaning.STORED,
    Meaning.HOLD_ENDED,
)
_ROUNDING_ERROR = 1e-6  # days; far less than a minute


class EventFlags:
    """A timeline with facts about its events. Every array is indexed by event."""

    def __init__(self, timeline: Timeline, spells: Spells, outages: Floats) -> None:
        self.timeline = timeline
        self.release_or_pull = timeline.means(*RELEASE_OR_PULL)
        self.released = timeline.meaning == Meaning.RELEASED
        self.on_a_train = timeline.means(*ON_A_TRAIN)  # departures, interchanges and arrivals
        self.any_placement = timeline.means(*ANY_PLACEMENT)  # on the siding, or waiting for it
        self.on_siding = timeline.meaning == Meaning.PLACED
        self.in_shop_or_storage = spells.in_shop_or_storage
        # The event is about a repair, a hold or storage, or comes in the shop or in storage.
        self.interruption = timeline.means(*_INTERRUPTIONS) | self.in_shop_or_storage
        self.new_place = _new_places(timeline)
        self.new_stop = self.new_place | timeline.new_load_state
        self.outage_days = _outage_days(timeline, outages)

    def earlier_at_stop(self, flags: Flags, events: Ints) -> Flags:
        """Return for each of `events` whether a flagged event came before it at the same stop."""
        return last_before(flags, events) >= last_at_or_before(self.new_stop, events)


def _new_places(timeline: Timeline) -> Flags:
    """Mark the events that are at another place than the car was last known to be."""
    place = timeline.place
    if not place.all():  # an event with no place takes the car's last known one
        place = place[last_so_far((place > 0) | timeline.first_of_car)]
    return ~timeline.first_of_car & places_differ(place, np.roll(place, 1))


def _outage_days(timeline: Timeline, outages: Floats) -> Floats:
    """Return for each event the length of the feed's longest outage since the car's last event.

    An outage is a stretch in which the whole feed is silent, as when a file is missing. `outages`
    has a row for each: its start and end, in days.
    """
    days = np.zeros(len(timeline))
    shortest_first = sorted(outages.tolist(), key=lambda outage: outage[1] - outage[0])
    for start, end in shortest_first:  # so that a longer one overwrites a shorter
        last_seen_earlier = timeline.day - timeline.silence < end - _ROUNDING_ERROR
        days[(timeline.day >= end) & last_seen_earlier] = end - start
    return days
