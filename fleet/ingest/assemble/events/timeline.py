"""Sorts the tracking events by car and time, drops repeats, and finds outages of the whole feed.

The sorted events are the timeline. The later steps know an event by its position there.

An *event* is a railroad's sighting of a car, and the *feed* is all of them. A car is *released*
when it is ready to be fetched, *pulled* when a train fetches it, and *placed* when it is put on the
*siding*, the plant's or customer's own track. If the siding is full, the car first waits in a yard:
that is a *constructive placement*.
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.positions import last_so_far, next_from_here, run_starts
from fleet.ingest.event_codes import Meaning
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import MINUTES_PER_DAY

RELEASE_OR_PULL = (Meaning.RELEASED, Meaning.PULLED)
ANY_PLACEMENT = (Meaning.CONSTRUCTIVELY_PLACED, Meaning.PLACED)
ANY_ARRIVAL = (Meaning.ARRIVED, Meaning.ARRIVED_AT_DESTINATION)
ON_A_TRAIN = (Meaning.DEPARTED, Meaning.INTERCHANGED, *ANY_ARRIVAL)
_LOAD_STATES = 3  # loaded, empty and not given
_NO_STATE = 2  # equal to no event's load state, as is the opposite of "not given"


def places_differ(one: Ints, other: Ints) -> Flags:
    """Mark the pairs of places that are both known and are not the same. Place 0 is unknown."""
    return np.asarray((one != other) & (one > 0) & (other > 0))


@dataclass(frozen=True, eq=False)
class Timeline:
    """A feed's events in order of car, then of time. Every array is indexed by event."""

    row: Ints  # the event's row in `Sightings.rows`
    car: Ints  # a position in `Sightings.cars`
    minute: Ints  # in UTC, if the feed names any time zone
    meaning: Ints  # a `Meaning`
    load: Ints  # LOADED, EMPTY or NOT_GIVEN
    place: Ints  # a position in `Sightings.places`, or 0 if unknown

    def __len__(self) -> int:
        return len(self.row)

    def take(self, events: Flags | Ints) -> "Timeline":
        return Timeline(*(getattr(self, field.name)[events] for field in fields(self)))

    def means(self, *meanings: Meaning) -> Flags:
        """Mark the events that have any of the given meanings."""
        return np.isin(np.arange(len(Meaning)), meanings)[self.meaning]

    @cached_property
    def day(self) -> Floats:
        """Each event's date as an ordinal, with the time of day as its fraction."""
        return self.minute / MINUTES_PER_DAY

    @cached_property
    def first_of_car(self) -> Flags:
        return run_starts(self.car)

    @cached_property
    def last_of_car(self) -> Flags:
        return np.roll(self.first_of_car, -1)

    @cached_property
    def new_load_state(self) -> Flags:
        """True at a car's first event, and wherever it turns from loaded to empty or back."""
        return self.first_of_car | run_starts(self.load)

    @cached_property
    def silence(self) -> Floats:
        """The days since the car's previous event, or 0 at its first."""
        return np.where(self.first_of_car, 0, np.diff(self.day, prepend=0))


def build_timeline(feed: Sightings, minute: Ints) -> Timeline:
    """Return the feed's events in order, each once. `minute` is the time of each of its rows.

    Of two events that differ only in their place, one that has a place is kept.
    """
    rows = feed.rows
    meaning = np.array([code.meaning for code in feed.codes], np.int8)[rows["code"]]
    # Car, time, meaning and load are packed into one number, so that a single sort will do.
    car_and_time = rows["car"] * (np.ptp(minute) + 1) + minute - minute.min()
    # Within a minute, events sort in the order of `Meaning`, which is that of a trip: release,
    # pull, departure, arrival, placement. `1 - load` is 0 for loaded, 1 for empty and 2 for not
    # given.
    event_key = (car_and_time * len(Meaning) + meaning) * _LOAD_STATES + (1 - rows["load"])
    order = np.argsort(2 * event_key + (rows["place"] == 0))  # of repeats, one with a place first
    # Two unknown codes share a meaning, but are not the same event.
    has_no_meaning = meaning[order] >= Meaning.IGNORED  # IGNORED and UNKNOWN are the last two
    other_unknown_code = has_no_meaning & run_starts(rows["code"][order])
    order = order[run_starts(event_key[order]) | other_unknown_code]
    car, load = rows["car"][order], rows["load"][order]
    order = order[_order_within_minutes(car, car_and_time[order], load)]
    return Timeline(
        row=order,
        car=rows["car"][order],
        minute=minute[order],
        meaning=meaning[order],
        load=rows["load"][order],
        place=rows["place"][order],
    )


def _order_within_minutes(car: Ints, car_and_time: Ints, load: Ints) -> Ints:
    """Return an order in which a car's events of one minute begin with those in its old load state.

    So a car is placed with its load before it is released without it. The old state is that of
    the car's event before the minute. In its first minute, it is the opposite of the state after.
    """
    order = np.arange(len(car_and_time))
    new_minute = run_starts(car_and_time)
    ends_minute = np.append(new_minute[1:], True)
    alone_in_minute = new_minute & ends_minute
    tied = np.flatnonzero(~alone_in_minute)
    # For each tied event, the events just before and just after its minute, which may be another
    # car's. They wrap round at the ends of the feed.
    before = tied[last_so_far(new_minute[tied])] - 1
    after = (tied[next_from_here(ends_minute[tied])] + 1) % len(car)
    first_of_car = run_starts(car)
    opposite_of_next = np.where(first_of_car[after], _NO_STATE, 1 - load[after])
    old_state = np.where(first_of_car[before + 1], opposite_of_next, load[before])
    in_new_state = load[tied] != old_state
    order[tied] = tied[np.lexsort((in_new_state, car_and_time[tied]))]
    return order


def find_outages(timeline: Timeline) -> Floats:
    """Return a row for each stretch in which a busy feed has no event at all: its start and end.

    Such an outage is most often a missing file. Its ends are in the units of `Timeline.day`.
    """
    days = np.sort(timeline.minute) / MINUTES_PER_DAY
    reports_trains = timeline.means(*ON_A_TRAIN).mean() > tuning.TRAIN_EVENT_SHARE
    longest_normal = tuning.OUTAGE if reports_trains else tuning.OUTAGE_WITH_NO_TRAINS
    # Each silence is known by the event just before it.
    before = np.flatnonzero(np.diff(days) > longest_normal + 1 / MINUTES_PER_DAY)
    margin = tuning.OUTAGE_EVENTS
    before = before[(before >= margin) & (before + 1 + margin < len(days))]
    after = before + 1
    # The feed is busy if, on both sides, `margin` events took less time than the silence did.
    slower_side = np.maximum(
        days[before] - days[before - margin], days[after + margin] - days[after]
    )
    is_outage = days[after] - days[before] > slower_side
    return np.column_stack([days[before[is_outage]], days[after[is_outage]]])
