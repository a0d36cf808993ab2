"""Finds the tracking event that ends each move, which is one run of a car, loaded or empty.

A move starts when the car is *released* to the railroad, and ends with its first *placement* at its
destination. That puts it on the *siding*, the plant's or customer's own track, or else is
*constructive*: the car waits in a yard for room on the siding. If the feed of events lost the
placement, a train's arrival stands in for it.

An event is a position in the timeline, or -1 where there is none. Place 0 is unknown. A stop is a
run of one car's events at one place and in one load state.
"""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.event_flags import EventFlags
from fleet.ingest.assemble.events.positions import first_between, last_at_or_before, last_between
from fleet.ingest.assemble.events.timeline import ANY_ARRIVAL, places_differ
from fleet.ingest.event_codes import EMPTY, Meaning


class MoveSpans(NamedTuple):
    """What is known of the moves before their ends are. Arrays are by move, unless noted."""

    start: Ints  # the release, or the event that stands in for it
    after_start: Ints  # the first event that could end the move
    last: Ints  # the move's last event
    start_place: Ints
    next_start_place: Ints  # where the car's next move starts, if that follows directly
    move_of_event: Ints  # indexed by event


class MoveEnds(NamedTuple):
    """The event and the place at which each move ends. Every array is indexed by move."""

    event: Ints
    exact: Flags  # the event is surely the first placement at the destination
    place: Ints
    in_yard: Flags  # the car was not seen on the siding, so the place may be the yard's


class _Placements(NamedTuple):
    """The placements at each move's destination. Every array is indexed by move."""

    first: Ints
    first_is_sure: Flags  # nothing hints that the car reached its destination earlier
    final: Ints  # the last, which gives the place: the first may be in a yard of another name


def find_ends(flags: EventFlags, spans: MoveSpans) -> MoveEnds:
    """Return each move's end: its first placement at the destination, or else an arrival there."""
    placements = _placements(flags, spans)
    end = np.where(placements.first >= 0, placements.first, _stand_in_arrivals(flags, spans))
    final = placements.final
    place = flags.timeline.place[np.where(final >= 0, final, end)]
    return MoveEnds(
        event=end,
        exact=placements.first_is_sure,
        place=np.where(end >= 0, place, 0),
        in_yard=(final < 0) | ~flags.on_siding[final],
    )


def _placements(flags: EventFlags, spans: MoveSpans) -> _Placements:
    """Return each move's first and final placement at its destination.

    The destination is the place of the move's final placement, unless that was only on the way.
    """
    after_start, last = spans.after_start, spans.last
    final = last_between(flags.any_placement, after_start, last)
    place = flags.timeline.place[final]
    elsewhere = places_differ(flags.timeline.place, place[spans.move_of_event])  # by event
    last_ran_elsewhere = last_between(flags.on_a_train & elsewhere, after_start, last)

    # The final placement was only on the way if the car went on from it, was in the shop or in
    # storage, or had not yet left. It stands all the same if the car's next move starts there.
    last_left = last_between(flags.release_or_pull, after_start, last)
    went_on = (last_ran_elsewhere > final) | (last_left > final)
    still_at_start = (place == spans.start_place) & (place > 0)
    on_the_way = went_on | flags.in_shop_or_storage[final] | still_at_start
    next_move_starts_there = (place == spans.next_start_place) & (place != 0)
    final = np.where(on_the_way & ~next_move_starts_there, -1, final)

    at_destination, unexplained = _classify_placements(flags, spans, elsewhere, last_ran_elsewhere)
    first = np.where(final >= 0, first_between(at_destination, after_start, last), -1)
    none_unexplained = first_between(unexplained, after_start, first) < 0
    is_sure = (first >= 0) & none_unexplained & ~_may_have_waited_unseen(flags, first)
    return _Placements(first, is_sure, final)


def _classify_placements(
    flags: EventFlags, spans: MoveSpans, elsewhere: Flags, last_ran_elsewhere: Ints
) -> tuple[Flags, Flags]:
    """Return two masks by event: the placements at the destination, and the unexplained ones.

    A placement is unexplained if it is on the way, and its stop shows no repair, hold or storage.
    It may then be the true end of the move. Placements at the move's start place are never
    unexplained.

    `elsewhere` marks the events that are not at the place of their move's final placement, and
    `last_ran_elsewhere` is each move's last such event on a train.
    """
    timeline, move = flags.timeline, spans.move_of_event
    others = np.flatnonzero(flags.any_placement & elsewhere)
    others = others[timeline.place[others] != spans.start_place[move[others]]]
    # A constructive placement under another place name is at the destination's own yard, if no
    # train reports the car anywhere but at the destination afterwards.
    waits_in_yard = ~flags.on_siding[others] & (others > last_ran_elsewhere[move[others]])
    at_destination = flags.any_placement & ~elsewhere
    at_destination[others[waits_in_yard]] = True

    on_the_way = others[~waits_in_yard]
    next_stop = first_between(flags.new_stop, on_the_way + 1, spans.last[move[on_the_way]])
    end_of_stop = np.where(next_stop > 0, next_stop - 1, on_the_way)
    unexplained = np.zeros(len(timeline), bool)
    unexplained[on_the_way] = ~flags.earlier_at_stop(flags.interruption, end_of_stop)
    return at_destination, unexplained


def _may_have_waited_unseen(flags: EventFlags, placements: Ints) -> Flags:
    """Return for each placement whether the feed may have missed a constructive one before it.

    At a place where cars do wait, a wait may have begun before the feed did, or during an outage.
    """
    timeline = flags.timeline
    place_and_state = 2 * timeline.place + timeline.load  # one number for the pair
    waiting = flags.any_placement & ~flags.on_siding
    cars_wait_there = np.isin(place_and_state[placements], place_and_state[waiting])
    was_out_of_sight = timeline.first_of_car[placements] | (flags.outage_days[placements] > 0)
    return np.asarray(flags.on_siding[placements] & cars_wait_there & was_out_of_sight)


def _stand_in_arrivals(flags: EventFlags, spans: MoveSpans) -> Ints:
    """Return for each move the event that can stand in for a lost placement, or -1.

    That is the last arrival at the move's last stop, if the stop is known to be the destination:
    the next move starts there, or the event says so and no placement is still to be expected.
    An empty car that is loaded again where it was released ends its move with that release.
    """
    timeline, last = flags.timeline, spans.last
    last_stop = last_at_or_before(flags.new_stop, last)
    earliest = np.maximum(spans.after_start, last_stop)
    arrival = last_between(timeline.means(*ANY_ARRIVAL), earliest, last)

    next_place = spans.next_start_place
    next_move_starts_there = (timeline.place[last] == next_place) & (next_place > 0)
    days_to_feed_end = timeline.day.max() - timeline.day[arrival]
    may_yet_be_placed = timeline.last_of_car[last] & (days_to_feed_end < tuning.PLACED_WITHIN)
    reached = (timeline.meaning[arrival] == Meaning.ARRIVED_AT_DESTINATION) & ~may_yet_be_placed
    arrival = np.where(next_move_starts_there | reached, arrival, -1)

    never_left = spans.start >= last_stop
    loaded_on_the_spot = next_move_starts_there & (timeline.load[last] == EMPTY) & never_left
    return np.where((arrival < 0) & loaded_on_the_spot, spans.start, arrival)
