"""Cuts each car's tracking events into moves, and finds where each move starts.

A move is one run of a car, loaded or empty, from its release to its placement. A new one begins
where the load state changes. Feeds lose events, so one also begins where the car has plainly set
out again in the same state, or was out of sight for too long. `move_ends` finds where moves end.

A stop is a run of one car's events at one place and in one load state.
"""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.event_flags import EventFlags
from fleet.ingest.assemble.events.move_ends import MoveSpans, find_ends
from fleet.ingest.assemble.events.positions import first_between, last_before, last_between
from fleet.ingest.assemble.events.spells import Spells
from fleet.ingest.assemble.events.timeline import Timeline, places_differ
from fleet.ingest.event_codes import Meaning
from fleet.ingest.values.sightings import EMPTY


@dataclass(frozen=True, eq=False)
class Moves:
    """All the cars' moves, in the order of the timeline. Every array is indexed by move.

    An event is a position in the timeline, or -1 where there is none. Place 0 is unknown.
    """

    first: Ints  # the move's first event
    last: Ints  # the move's last event
    follows: Flags  # the move before is the same car's, in the other state, with none lost between
    start: Ints  # the release, or the event that stands in for it
    start_exact: Flags
    start_place: Ints
    end: Ints  # the first placement, or the event that stands in for it
    end_exact: Flags
    end_place: Ints
    end_in_yard: Flags  # the car was not seen on the siding, so the place may be the yard's


def find_moves(timeline: Timeline, spells: Spells, outages: Floats) -> Moves:
    """Cut the timeline into moves, and return them with their starts and ends."""
    flags = EventFlags(timeline, spells, outages)
    can_start, starts_another = _starting_events(flags)
    lost = _after_losing_track(flags)
    new_move = timeline.new_load_state | starts_another | lost | _after_unseen_release(flags)
    first = np.flatnonzero(new_move)
    last = np.append(first[1:], len(timeline)) - 1
    follows = (timeline.new_load_state & ~timeline.first_of_car & ~lost)[first]

    start, start_exact = _starts(flags, can_start, first, last, follows)
    start_place = np.where(start >= 0, timeline.place[start], 0)
    spans = MoveSpans(
        start=start,
        after_start=np.where(start >= 0, start + 1, first),
        last=last,
        start_place=start_place,
        next_start_place=np.append(np.where(follows, start_place, 0)[1:], 0),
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
    """Mark the releases and pulls that can start a move, and those that start a second in a state.

    One from the shop or a hold on the way starts no move. Nor does an empty car's from a stop on
    its way home. Two moves in one load state mean that the feed lost the move between them.
    """
    timeline = flags.timeline
    # The arrays below are indexed like `leavings`.
    leavings = np.flatnonzero(flags.leaving)
    is_release = flags.released[leavings]
    state_began = last_before(timeline.new_load_state, leavings + 1)
    stop_began = last_before(flags.new_stop, leavings + 1)
    came_in_this_state = stop_began > state_began

    was_placed_empty = timeline.load[leavings] == EMPTY
    was_placed_empty &= flags.earlier_at_stop(flags.placing, leavings)
    away_from_unloading = places_differ(timeline.place[leavings], timeline.place[state_began - 1])
    on_way_home = was_placed_empty & (came_in_this_state | away_from_unloading)
    detoured = flags.earlier_at_stop(flags.detour, leavings)
    eligible = ~(on_way_home | (detoured & came_in_this_state))

    last_left = last_before(flags.leaving, leavings)
    days_out = timeline.day[leavings] - timeline.day[np.maximum(last_left, state_began)]
    time_for_a_trip = days_out > tuning.QUICKEST_ROUND_TRIP
    delivered = last_before(flags.placing, leavings) > np.maximum(last_left, state_began - 1)
    travelled = last_before(flags.running, leavings) >= state_began
    last_move_is_over = delivered | (time_for_a_trip & (is_release | travelled))
    from_another_place = came_in_this_state & (last_left < stop_began) & last_move_is_over
    released_here_before = last_before(flags.released, leavings) >= stop_began
    from_same_place = is_release & time_for_a_trip & ~detoured & released_here_before

    can_start, starts_another = np.zeros((2, len(timeline)), bool)
    can_start[leavings] = eligible
    starts_another[leavings] = eligible & (from_another_place | from_same_place)
    return can_start, starts_another


def _after_losing_track(flags: EventFlags) -> Flags:
    """Mark the events that follow a silence or an outage long enough to hide a whole move."""
    silence = flags.timeline.silence
    moving = (flags.running | flags.leaving) & ~flags.off_duty
    was_moving = np.roll(moving, 1) & flags.new_place
    long_silence = 0.0
    if was_moving.any():
        long_silence = float(np.quantile(silence[was_moving], tuning.LONG_SILENCE_QUANTILE))
    too_long = silence > max(tuning.LOST_AFTER, tuning.LOST_TIMES * long_silence)
    return np.asarray((was_moving & too_long) | (flags.outage_days >= tuning.LONG_OUTAGE))


def _after_unseen_release(flags: EventFlags) -> Flags:
    """Mark the events that show a car on a later move in the same state, with no release seen."""
    timeline = flags.timeline
    same_state = ~timeline.new_load_state
    on_later_move = np.zeros(len(timeline), bool)

    # The car was on a siding. Much later it is somewhere else, or is waiting to be placed again.
    after_siding = np.flatnonzero(np.roll(flags.on_siding & ~flags.off_duty, 1) & same_state)
    waits_again = timeline.meaning[after_siding] == Meaning.CONSTRUCTIVELY_PLACED
    much_later = timeline.silence[after_siding] > tuning.QUICKEST_ROUND_TRIP
    on_later_move[after_siding] = much_later & (waits_again | flags.new_place[after_siding])

    # The car has been elsewhere, and much later departs again from the place where it set out.
    departed = timeline.meaning == Meaning.DEPARTED
    departures = np.flatnonzero(departed & flags.new_place & same_state)
    set_out = last_before(timeline.new_load_state, departures + 1)
    back_at_start = flags.leaving[set_out] & (timeline.place[departures] == timeline.place[set_out])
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
    had_departed = np.roll(departed, 1)[first]
    departs_from_last_stop = follows & departed[first] & ~flags.new_place[first] & ~had_departed
    stand_in = np.where((pull < 0) & departs_from_last_stop, first, pull)
    start = np.where(release >= 0, release, stand_in)
    return start, (release >= 0) & (release == last_between(is_release, first, last))
