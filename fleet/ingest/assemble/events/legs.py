"""Makes a trip of each loaded move in the tracking events, and measures the trip's four legs.

A move is one run of a car, loaded or empty. Five events, the trip's milestones, part its legs:

    0  the empty car is placed at the plant
          origin dwell
    1  the load is released
          loaded transit
    2  the load is placed at the customer
          destination dwell
    3  the empty car is released
          empty transit
    4  the empty car is placed at a plant

So leg n runs from milestone n to milestone n + 1.

A *release* hands a car to the railroad, and a *placement* delivers it. The *timeline* is the events
in order of car and time, and the *feed* is their rows as they were read. `spells` marks the time in
the repair shop or in storage, which counts in no leg. Place 0 is unknown.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.moves import Moves
from fleet.ingest.assemble.events.positions import last_between
from fleet.ingest.assemble.events.spells import Spells
from fleet.ingest.assemble.events.timeline import Timeline, places_differ
from fleet.ingest.event_codes import LOADED, Meaning
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import MINUTES_PER_DAY
from fleet.model import LEGS

ORIGIN_DWELL, LOADED_TRANSIT, DESTINATION_DWELL, EMPTY_TRANSIT = range(4)  # positions in LEGS
LOADED_RELEASE, LOADED_PLACEMENT = 1, 2  # positions among the milestones


@dataclass(frozen=True, eq=False)
class EventTrips:
    """The trips as the events alone show them. Every array is indexed first by trip.

    Cars and places are positions in the lists of `Sightings`, and place 0 is unknown. A moment is
    a date's ordinal, with the time of day as its fraction.
    """

    row: Ints  # in `Sightings.rows`: the loaded release, or else the load's first event
    car: Ints
    origin: Ints
    destination: Ints
    released: Floats  # the moment of `row`, on the local clock
    earliest_release: Floats  # equal to `released` where the release was seen
    release_exact: Flags  # the release itself was seen, once and with a sure time
    milestones: Floats  # by milestone: its moment, or NaN
    legs: Floats  # by leg: the days outside the shop and storage, or NaN
    estimated: Flags  # by leg: it has a length, but an end or a stretch of it is in doubt
    so_far: Floats  # by leg: the days of one that is under way when the feed ends, or NaN
    shop_days: Floats
    storage_days: Floats
    first_of_car: Flags  # the feed has no earlier move of this car

    def __len__(self) -> int:
        return len(self.row)

    @property
    def release_unseen(self) -> Flags:
        """True where the feed has no loaded release, and no event to stand in for one."""
        return np.isnan(self.milestones[:, LOADED_RELEASE])


class _TripMoves(NamedTuple):
    """Each trip's loaded move and the empty ones around it, as positions in `Moves`."""

    loaded: Ints
    before: Ints  # of no use where `has_before` is false
    after: Ints  # of no use where `has_after` is false
    has_before: Flags
    has_after: Flags


def rebuild_trips(feed: Sightings, timeline: Timeline, spells: Spells, moves: Moves) -> EventTrips:
    """Return a trip for each loaded move, with its places, its release and the days of its legs."""
    trips = _trip_moves(timeline, moves)
    milestones = _milestone_events(moves, trips)
    # A `rough` time may be out, as where the feed gives only a date.
    exact = _exact_milestones(moves, trips) & ~feed.rows["rough"][timeline.row[milestones]]
    known = _known_legs(timeline, moves, trips, milestones)

    def sum_by_leg(by_event: Ints | Flags) -> Ints:
        """Add up a figure over the events of each leg, by trip and leg. Unknown legs get 0."""
        running_total = np.append(0, np.cumsum(by_event))
        sums = running_total[milestones[:, 1:]] - running_total[milestones[:, :-1]]
        return np.where(known, sums, 0)

    # Each event stands for the minutes until its car's next one.
    minutes = np.where(timeline.last_of_car, 0, np.roll(timeline.minute, -1) - timeline.minute)
    working_minutes = minutes * ~spells.in_shop_or_storage
    both_ends_exact = exact[:, :-1] & exact[:, 1:]
    has_doubtful_stretch = sum_by_leg(spells.unsure | _placed_again_much_later(timeline)) > 0

    first_event, release = moves.first[trips.loaded], milestones[:, LOADED_RELEASE]
    row = timeline.row[np.where(release >= 0, release, first_event)]
    released = feed.rows["minute"][row] / MINUTES_PER_DAY
    earliest_release = released - _longest_head_start(timeline, first_event)
    return EventTrips(
        row=row,
        car=timeline.car[first_event],
        origin=_origins(moves, trips),
        destination=_destinations(feed, timeline, moves, trips),
        released=released,
        earliest_release=np.where(release >= 0, released, earliest_release),
        release_exact=exact[:, LOADED_RELEASE],
        milestones=np.where(milestones >= 0, timeline.day[milestones], np.nan),
        legs=np.where(known, sum_by_leg(working_minutes) / MINUTES_PER_DAY, np.nan),
        estimated=known & (~both_ends_exact | has_doubtful_stretch),
        so_far=_days_under_way(timeline, spells, moves, trips, milestones, working_minutes),
        shop_days=sum_by_leg(minutes * spells.shop).sum(axis=1) / MINUTES_PER_DAY,
        storage_days=sum_by_leg(minutes * spells.storage).sum(axis=1) / MINUTES_PER_DAY,
        first_of_car=timeline.first_of_car[first_event],
    )


def _trip_moves(timeline: Timeline, moves: Moves) -> _TripMoves:
    loaded = np.flatnonzero(timeline.load[moves.first] == LOADED)
    after = (loaded + 1) % len(moves.first)  # the last wraps to the first, which follows none
    return _TripMoves(loaded, loaded - 1, after, moves.follows[loaded], moves.follows[after])


def _milestone_events(moves: Moves, trips: _TripMoves) -> Ints:
    """Return, by trip and milestone, the event's position in the timeline, or -1."""
    return np.column_stack(
        [
            np.where(trips.has_before, moves.end[trips.before], -1),
            moves.start[trips.loaded],
            moves.end[trips.loaded],
            np.where(trips.has_after, moves.start[trips.after], -1),
            np.where(trips.has_after, moves.end[trips.after], -1),
        ]
    )


def _exact_milestones(moves: Moves, trips: _TripMoves) -> Flags:
    """Mark, by trip and milestone, the events that are surely the release or placement itself."""
    return np.column_stack(
        [
            moves.end_exact[trips.before],
            moves.start_exact[trips.loaded],
            moves.end_exact[trips.loaded],
            moves.start_exact[trips.after],
            moves.end_exact[trips.after],
        ]
    )


def _known_legs(timeline: Timeline, moves: Moves, trips: _TripMoves, milestones: Ints) -> Flags:
    """Mark, by trip and leg, those with both milestones. A dwell must also be at one place."""
    known = (milestones[:, :-1] >= 0) & (milestones[:, 1:] >= 0)
    continues = _starts_where_last_ended(timeline, moves)
    known[:, ORIGIN_DWELL] &= continues[trips.loaded]
    known[:, DESTINATION_DWELL] &= continues[trips.after]
    return known


def _starts_where_last_ended(timeline: Timeline, moves: Moves) -> Flags:
    """Mark the moves that start where the one before ended. Elsewhere, the feed lost a move.

    A yard and the track that it serves may have different names. So two names count as one place if
    the car was last seen waiting in a yard, or if they are a usual pair: several moves, and at
    least half of those that end at the first name, are followed by a start at the second.
    """
    # The move before a car's first is another car's, and makes no pair with it.
    ended_at = np.where(timeline.first_of_car[moves.first], 0, np.roll(moves.end_place, 1))
    starts_at = moves.start_place
    pair_keys = ended_at * (starts_at.max() + 1) + starts_at
    _, pair, times_seen = np.unique(pair_keys, return_inverse=True, return_counts=True)
    half_of_the_moves = np.bincount(moves.end_place)[ended_at] / 2
    usual_pair = times_seen[pair] >= np.maximum(tuning.FEWEST_MOVES_FOR_PAIR, half_of_the_moves)
    waited_in_yard = np.roll(moves.end_in_yard & moves.end_exact, 1)
    return np.asarray(~places_differ(ended_at, starts_at) | usual_pair | waited_in_yard)


def _placed_again_much_later(timeline: Timeline) -> Flags:
    """Mark each placement whose next event is another, so much later that a trip may be lost."""
    placed = timeline.meaning == Meaning.PLACED
    return np.asarray(
        placed & np.roll(placed & (timeline.silence > tuning.LONGEST_BETWEEN_PLACEMENTS), -1)
    )


def _longest_head_start(timeline: Timeline, first_event: Ints) -> Floats:
    """Return the most days by which each load's release can have come before its first event.

    It is at least a minute, so that a release that was not seen can be told from one that was.
    """
    days_unseen = np.where(
        timeline.first_of_car[first_event], np.inf, timeline.silence[first_event]
    )
    return days_unseen.clip(1 / MINUTES_PER_DAY, tuning.LONGEST_UNSEEN)


def _origins(moves: Moves, trips: _TripMoves) -> Ints:
    """Return where each load was released, or else where its empty car was placed."""
    empty_placed_at = np.where(trips.has_before, moves.end_place[trips.before], 0)
    return _first_known(moves.start_place[trips.loaded], empty_placed_at)


def _destinations(feed: Sightings, timeline: Timeline, moves: Moves, trips: _TripMoves) -> Ints:
    """Return each load's destination: the first of these places that is known.

    They are the customer's track on which it was placed, the place from which the empty car left,
    the place where its move ended, such as a yard, and the last destination that its events name.
    """
    loaded = trips.loaded
    ended_at = moves.end_place[loaded]
    siding = np.where(moves.end_in_yard[loaded], 0, ended_at)
    emptied_at = np.where(trips.has_after, moves.start_place[trips.after], 0)
    bound_for = feed.rows["bound_for"][timeline.row]
    last_billed = last_between(bound_for > 0, moves.first[loaded], moves.last[loaded])
    billed_to = np.where(last_billed >= 0, bound_for[last_billed], 0)
    return _first_known(siding, emptied_at, ended_at, billed_to)


def _first_known(places: Ints, *fallbacks: Ints) -> Ints:
    """Return `places`, with each unknown one taken from the first fallback that knows it."""
    for fallback in fallbacks:
        places = np.where(places > 0, places, fallback)
    return places


def _days_under_way(
    timeline: Timeline,
    spells: Spells,
    moves: Moves,
    trips: _TripMoves,
    milestones: Ints,
    working_minutes: Ints,
) -> Floats:
    """Return, by trip and leg, the days so far of a leg that is under way when the feed ends.

    The other legs are NaN. So are all those of a car that is in the shop or in storage, or has
    long been silent.
    """
    trip = np.arange(len(milestones))
    # The leg that each trip had reached when it was last seen.
    leg = np.where(milestones[:, LOADED_PLACEMENT] >= 0, DESTINATION_DWELL, LOADED_TRANSIT)
    leg[trips.has_after] = EMPTY_TRANSIT
    began, ended = milestones[trip, leg], milestones[trip, leg + 1]
    last_event = np.where(trips.has_after, moves.last[trips.after], moves.last[trips.loaded])
    silence = timeline.day.max() - timeline.day[last_event]
    longest_silence = np.where(
        leg == DESTINATION_DWELL, tuning.LONGEST_SILENCE_STANDING, tuning.LONGEST_SILENCE_MOVING
    )
    last_seen_at_work = (timeline.last_of_car & ~spells.in_shop_or_storage)[last_event]
    under_way = last_seen_at_work & (began >= 0) & (ended < 0) & (silence <= longest_silence)

    running_total = np.append(0, np.cumsum(working_minutes))
    days = (running_total[last_event] - running_total[began]) / MINUTES_PER_DAY + silence
    so_far = np.full((len(trip), len(LEGS)), np.nan)
    so_far[trip[under_way], leg[under_way]] = days[under_way]
    return so_far
