"""Cuts each car's tracking events into moves, and finds where each move starts.

A *move* is one run of a car, loaded or empty. A new one begins where the load state changes. The
*feed* of events loses some, so one also begins where the car has plainly set out again in the same
state, or was out of sight for too long. `move_ends` finds where moves end.

A car is *released* when it is ready to be fetched, *pulled* when a train fetches it, and *placed*
when it is put on the *siding*, the plant's or customer's own track. If the siding is full, the car
first waits in a yard: that is a *constructive placement*. A departure, arrival or interchange is
only a train's report on the way. A *stop* is a run of one car's events at one place and in one load
state. The *timeline* is all the events, in order of car and time.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.event_flags import EventFlags
from fleet.ingest.assemble.events.move_ends import MoveSpans, find_ends
from fleet.ingest.assemble.events.positions import (
    first_between,
    last_at_or_before,
    last_before,
    last_between,
)
from fleet.ingest.assemble.events.spells import Spells
from fleet.ingest.assemble.events.timeline import Timeline, places_differ
from fleet.ingest.event_codes import EMPTY, Meaning


@dataclass(frozen=True, eq=False)
class Moves:
    """All the cars' moves, in the order of the timeline. Every array is indexed by move.

    An event is a position in the timeline, or -1 where there is none. Place 0 is unknown.

    Every event belongs to one move, from its `first` to its `last`. The transit is timed from
    `start` to `end`, which lie within those: a car may, for example, be placed again after `end`.
    """

    first: Ints  # the move's first event
    last: Ints  # the move's last event
    follows: Flags  # the move before is the same car's, in the other state, with none lost between
    start: Ints  # the release, or the event that stands in for it
    start_exact: Flags  # `start` is surely the release; if not, the legs beside it are estimates
    start_place: Ints
    end: Ints  # the first placement, or the event that stands in for it
    end_exact: Flags  # `end` is surely the first placement at the destination
    end_place: Ints
    end_in_yard: Flags  # the car was not seen on the siding, so the place may be the yard's


class _Leavings(NamedTuple):
    """The releases and pulls, with what went before each. Every array is indexed alike."""

    event: Ints
    state_began: Ints  # the car's first event in its present load state
    stop_began: Ints  # the first event of the stop that the car is leaving
    came_in_this_state: Flags  # the car was neither loaded nor emptied at this stop
    was_interrupted: Flags  # the car was repaired, held or stored at this stop


def find_moves(timeline: Timeline, spells: Spells, outages: Floats) -> Moves:
    """Cut the timeline into moves, and return them with their starts and ends.

    `spells` marks the cars' time in the repair shop and in storage. `outages` has a row for each
    stretch in which the whole feed is silent: its start and end, in days.
    """
    flags = EventFlags(timeline, spells, outages)
    can_start, starts_another = _starting_events(flags)
    lost = _after_losing_track(flags)
    new_move = timeline.new_load_state | starts_another | lost | _after_unseen_release(flags)
    first = np.flatnonzero(new_move)
    last = np.append(first[1:], len(timeline)) - 1
    follows = (timeline.new_load_state & ~timeline.first_of_car & ~lost)[first]

    start, start_exact = _starts(flags, can_start, first, last, follows)
    start_place = np.where(start >= 0, timeline.place[start], 0)
    start_place_if_follows = np.where(follows, start_place, 0)
    spans = MoveSpans(
        start=start,
        after_start=np.where(start >= 0, start + 1, first),
        last=last,
        start_place=start_place,
        next_start_place=np.append(start_place_if_follows[1:], 0),
        move_of_event=np.cumsum(new_move, dtype=np.int64) - 1,
    )
    ends = find_ends(flags, spans)
    return Moves(
        first=first,
        last=last,
        follows=follows,
        start=start,
        start_exact=start_exact,
        start_place=start_place,
        end=ends.event,
        end_exact=ends.exact,
        end_place=ends.place,
        end_in_yard=ends.in_yard,
    )


def _starting_events(flags: EventFlags) -> tuple[Flags, Flags]:
    """Return two masks by event, of releases and pulls.

    The first marks those that can start a move. The second marks those of them that start a new
    move though the load state has not changed.
    """
    timeline = flags.timeline
    events = np.flatnonzero(flags.release_or_pull)
    state_began = last_at_or_before(timeline.new_load_state, events)
    stop_began = last_at_or_before(flags.new_stop, events)
    leavings = _Leavings(
        event=events,
        state_began=state_began,
        stop_began=stop_began,
        came_in_this_state=stop_began > state_began,
        was_interrupted=flags.earlier_at_stop(flags.interruption, events),
    )
    can_start, starts_another = np.zeros((2, len(timeline)), bool)
    can_start[events] = ~_only_resumes_move(flags, leavings)
    starts_another[events] = can_start[events] & _sets_out_again(flags, leavings)
    return can_start, starts_another


def _only_resumes_move(flags: EventFlags, leavings: _Leavings) -> Flags:
    """Return for each release or pull whether the car only goes on after a halt on its way.

    A halt is a repair, hold or storage between the move's ends. It is also any placement of an
    empty car that leaves empty again, as from a cleaning track, except where it was unloaded.
    """
    timeline, events = flags.timeline, leavings.event
    leaves_empty = timeline.load[events] == EMPTY
    was_placed_here = flags.earlier_at_stop(flags.any_placement, events)
    # Before a car's first event stands another car's, so the place is then unknown.
    in_first_state = timeline.first_of_car[leavings.state_began]
    last_seen_loaded_at = np.where(in_first_state, 0, timeline.place[leavings.state_began - 1])
    is_elsewhere = places_differ(timeline.place[events], last_seen_loaded_at)
    empty_halt = leaves_empty & was_placed_here & (leavings.came_in_this_state | is_elsewhere)
    return np.asarray(empty_halt | (leavings.was_interrupted & leavings.came_in_this_state))


def _sets_out_again(flags: EventFlags, leavings: _Leavings) -> Flags:
    """Return for each release or pull whether the car has already made a move in this load state.

    The feed then lost the move between the two, such as the empty return between two loads.
    """
    day, events, state_began = flags.timeline.day, leavings.event, leavings.state_began
    is_release = flags.released[events]
    last_left = last_before(flags.release_or_pull, events)
    set_out = np.maximum(last_left, state_began)
    time_for_a_trip = day[events] - day[set_out] > tuning.QUICKEST_ROUND_TRIP

    # The car leaves a later stop for the first time, and its earlier move is over: it was placed,
    # or has had time for a round trip. A late pull, unlike a release, may be only the first
    # pick-up under another place name, so it counts only once a train has reported the car.
    first_from_later_stop = leavings.came_in_this_state & (last_left < leavings.stop_began)
    last_placed = last_before(flags.any_placement, events)
    delivered = (last_placed > last_left) & (last_placed >= state_began)
    travelled = last_before(flags.on_a_train, events) >= state_began
    earlier_move_is_over = delivered | (time_for_a_trip & (is_release | travelled))
    from_another_place = first_from_later_stop & earlier_move_is_over

    # Or it is released twice at one stop, a round trip apart, and no repair or hold explains that.
    released_again = is_release & (last_before(flags.released, events) >= leavings.stop_began)
    from_same_place = released_again & time_for_a_trip & ~leavings.was_interrupted
    return np.asarray(from_another_place | from_same_place)


def _after_losing_track(flags: EventFlags) -> Flags:
    """Mark the events that follow a silence or an outage long enough to hide a whole move.

    A silence is the days since the car's previous event, and is 0 at its first. It counts only if
    the car was moving and turns up somewhere else, since a standing car gives no events. An outage
    is a silence of the whole feed, and counts for every car.
    """
    silence = flags.timeline.silence
    moving = (flags.on_a_train | flags.release_or_pull) & ~flags.in_shop_or_storage
    moved_on = np.roll(moving, 1) & flags.new_place
    long_silence = 0.0
    if moved_on.any():
        long_silence = float(np.quantile(silence[moved_on], tuning.LONG_SILENCE_QUANTILE))
    too_long = silence > max(tuning.LOST_AFTER_DAYS, tuning.LOST_SILENCE_FACTOR * long_silence)
    return np.asarray((moved_on & too_long) | (flags.outage_days >= tuning.LONG_OUTAGE))


def _after_unseen_release(flags: EventFlags) -> Flags:
    """Mark the events that show a car on a later move in the same state, with no release seen."""
    timeline = flags.timeline
    same_state = ~timeline.new_load_state
    on_later_move = np.zeros(len(timeline), bool)

    # The car was on a siding. Much later it is somewhere else, or is waiting to be placed again.
    on_working_siding = flags.on_siding & ~flags.in_shop_or_storage
    after_siding = np.flatnonzero(np.roll(on_working_siding, 1) & same_state)
    waits_again = timeline.meaning[after_siding] == Meaning.CONSTRUCTIVELY_PLACED
    much_later = timeline.silence[after_siding] > tuning.QUICKEST_ROUND_TRIP
    on_later_move[after_siding] = much_later & (waits_again | flags.new_place[after_siding])

    # The car has been elsewhere, and much later departs again from the place where it set out.
    departed = timeline.meaning == Meaning.DEPARTED
    departures = np.flatnonzero(departed & flags.new_place & same_state)
    set_out = last_at_or_before(timeline.new_load_state, departures)
    same_place = timeline.place[departures] == timeline.place[set_out]
    back_at_start = flags.release_or_pull[set_out] & same_place
    much_later = timeline.day[departures] - timeline.day[set_out] > tuning.QUICKEST_ROUND_TRIP
    on_later_move[departures] |= back_at_start & much_later
    return on_later_move


def _starts(
    flags: EventFlags, can_start: Flags, first: Ints, last: Ints, follows: Flags
) -> tuple[Ints, Flags]:
    """Return the event that starts each move, or -1, and whether that start is exact.

    The start is the release, else the pull, else a departure from where the car last stood. It is
    exact only if the move has just one release.
    """
    is_release = can_start & flags.released
    release = first_between(is_release, first, last)
    pull = first_between(can_start, first, last)
    departed = flags.timeline.meaning == Meaning.DEPARTED
    # If the event before was a departure too, the car was already under way, and not standing.
    had_departed = np.roll(departed, 1)[first]
    departs_from_last_stop = follows & departed[first] & ~flags.new_place[first] & ~had_departed
    stand_in = np.where((pull < 0) & departs_from_last_stop, first, pull)
    start = np.where(release >= 0, release, stand_in)
    return start, (release >= 0) & (release == last_between(is_release, first, last))
