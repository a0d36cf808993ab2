"""Cuts each car's events into moves, loaded or empty, and finds where each starts and ends."""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.spells import Spells
from fleet.ingest.assemble.events.timeline import (
    ARRIVING,
    LEAVING,
    PLACING,
    RUNNING,
    Timeline,
    differ,
    latest,
)
from fleet.ingest.event_codes import Meaning

_DETOURS = (Meaning.BAD_ORDER, Meaning.REPAIRED, Meaning.HELD, Meaning.STORED, Meaning.HOLD_ENDED)


@dataclass(frozen=True, eq=False)
class Moves:
    """Events are positions in the timeline, and -1 where there is none. Place 0 is unknown."""

    first: Ints
    last: Ints
    follows: Flags  # it is the same car's next move, in the other state, with nothing lost between
    start: Ints  # its release, or what stands in for it
    start_exact: Flags
    start_place: Ints
    end: Ints  # its first placement, or what stands in for it
    end_exact: Flags
    end_place: Ints
    end_in_yard: Flags  # the car was not seen on the siding, so the place may be the yard's


def previous(flags: Flags, at: Ints) -> Ints:
    """The last flagged position before each of these, or -1."""
    flagged = np.flatnonzero(flags)
    return np.append(flagged, -1)[np.searchsorted(flagged, at) - 1]


def first_between(flags: Flags, low: Ints, high: Ints) -> Ints:
    flagged = np.flatnonzero(flags)
    found = np.append(flagged, len(flags))[np.searchsorted(flagged, low)]
    return np.where(found <= high, found, -1)


def last_between(flags: Flags, low: Ints, high: Ints) -> Ints:
    found = previous(flags, high + 1)
    return np.where(found >= low, found, -1)


class _Events:
    """The timeline, with what the rules ask of each event."""

    def __init__(self, line: Timeline, spells: Spells, gaps: Floats) -> None:
        self.line = line
        self.leaving, self.placing = line.means(*LEAVING), line.means(*PLACING)
        self.running, self.released = line.means(*RUNNING), line.meaning == Meaning.RELEASED
        self.on_siding = line.meaning == Meaning.PLACED
        self.off_duty = spells.off_duty
        self.detour = line.means(*_DETOURS) | self.off_duty
        named = (
            line.place if line.place.all() else line.place[latest((line.place > 0) | line.new_car)]
        )
        self.new_place = ~line.new_car & differ(named, np.roll(named, 1))
        self.new_stop = self.new_place | line.new_load
        self.missed = np.zeros(len(line))  # the longest outage since the car's event before
        for start, end in sorted(gaps.tolist(), key=lambda gap: gap[1] - gap[0]):
            self.missed[(line.day >= end) & (line.day - line.silence < end - 1e-6)] = end - start

    def at_this_stop(self, flags: Flags, at: Ints) -> Flags:
        """Whether the car had such an event since it came to this place in this state."""
        return previous(flags, at) >= previous(self.new_stop, at + 1)


def find_moves(line: Timeline, spells: Spells, gaps: Floats) -> Moves:
    events = _Events(line, spells, gaps)
    opens, again = _releases(events)
    lost = _lost_track(events)
    new = line.new_load | again | lost | _unseen_turns(events)
    first = np.flatnonzero(new)
    last = np.append(first[1:], len(line)) - 1
    follows = (line.new_load & ~line.new_car & ~lost)[first]
    start, start_exact = _starts(events, opens, first, last, follows)
    start_place = np.where(start >= 0, line.place[start], 0)
    next_place = np.append(np.where(follows, start_place, 0)[1:], 0)
    move = np.cumsum(new, dtype=np.int64) - 1
    since = np.where(start >= 0, start + 1, first)
    end, end_exact, final = _placements(events, move, since, last, start_place, next_place)
    end = np.where(end >= 0, end, _arrivals(events, since, last, start, next_place))
    end_place = np.where(end >= 0, line.place[np.where(final >= 0, final, end)], 0)
    in_yard = (final < 0) | ~events.on_siding[final]
    return Moves(
        first, last, follows, start, start_exact, start_place, end, end_exact, end_place, in_yard
    )


def _releases(events: _Events) -> tuple[Flags, Flags]:
    """The releases and pulls that can open a move, and those that open a second in one state.

    One from the shop or a hold opens none. Nor does an empty's from a stop on its way home.
    """
    line = events.line
    at = np.flatnonzero(events.leaving)
    began, stop = previous(line.new_load, at + 1), previous(events.new_stop, at + 1)
    came, is_release = stop > began, events.released[at]
    called_in = (line.load[at] == 0) & events.at_this_stop(events.placing, at)
    called_in &= came | differ(line.place[at], line.place[began - 1])
    detoured = events.at_this_stop(events.detour, at)
    can_open = ~(called_in | (detoured & came))
    left = previous(events.leaving, at)
    long_ago = line.day[at] - line.day[np.maximum(left, began)] > tuning.QUICKEST_ROUND_TRIP
    delivered = previous(events.placing, at) > np.maximum(left, began - 1)
    travelled = previous(events.running, at) >= began
    elsewhere = came & (left < stop) & (delivered | (long_ago & (is_release | travelled)))
    repeated = is_release & long_ago & ~detoured & (previous(events.released, at) >= stop)
    opens, again = np.zeros((2, len(line)), bool)
    opens[at], again[at] = can_open, can_open & (elsewhere | repeated)
    return opens, again


def _lost_track(events: _Events) -> Flags:
    """Where a silence is long enough to hide a whole move."""
    line = events.line
    was_moving = np.roll((events.running | events.leaving) & ~events.off_duty, 1) & events.new_place
    usual = np.quantile(line.silence[was_moving], 0.99) if was_moving.any() else 0
    too_long = line.silence > max(tuning.LOST_AFTER, tuning.LOST_TIMES * usual)
    return np.asarray((was_moving & too_long) | (events.missed >= tuning.LONG_OUTAGE))


def _unseen_turns(events: _Events) -> Flags:
    """Where a car is on its next move in the same state, though no release says so."""
    line, turns = events.line, np.zeros(len(events.line), bool)
    at = np.flatnonzero(np.roll(events.on_siding & ~events.off_duty, 1) & ~line.new_load)
    waits_again = line.meaning[at] == Meaning.CONSTRUCTIVELY_PLACED
    waits_again &= line.silence[at] > tuning.QUICKEST_ROUND_TRIP
    turns[at] = waits_again | (
        events.new_place[at] & (line.silence[at] > tuning.QUICKEST_ROUND_TRIP)
    )
    at = np.flatnonzero((line.meaning == Meaning.DEPARTED) & events.new_place & ~line.new_load)
    began = previous(line.new_load, at + 1)
    back_at_start = events.leaving[began] & (line.place[at] == line.place[began])
    turns[at] |= back_at_start & (line.day[at] - line.day[began] > tuning.QUICKEST_ROUND_TRIP)
    return turns


def _starts(
    events: _Events, opens: Flags, first: Ints, last: Ints, follows: Flags
) -> tuple[Ints, Flags]:
    """The release, else the pull, else a departure from where the car last stood."""
    line, releases = events.line, opens & events.released
    release = first_between(releases, first, last)
    departs = follows & (line.meaning[first] == Meaning.DEPARTED) & ~events.new_place[first]
    departs &= ~np.roll(line.meaning == Meaning.DEPARTED, 1)[first]
    pull = first_between(opens, first, last)
    start = np.where(release >= 0, release, np.where((pull < 0) & departs, first, pull))
    return start, (release >= 0) & (release == last_between(releases, first, last))


def _placements(
    events: _Events, move: Ints, since: Ints, last: Ints, start_place: Ints, next_place: Ints
) -> tuple[Ints, Flags, Ints]:
    """The first placement at the move's end, whether it is surely that, and the last one."""
    line = events.line
    final = last_between(events.placing, since, last)
    place = line.place[final]
    away = differ(line.place, place[move])
    last_away = last_between(events.running & away, since, last)
    went_on = (last_away > final) | (last_between(events.leaving, since, last) > final)
    on_the_way = went_on | events.off_duty[final] | ((place == start_place) & (place > 0))
    final = np.where(on_the_way & ((place != next_place) | (place == 0)), -1, final)
    # A car may wait for its siding in a yard that has another name.
    at = np.flatnonzero(events.placing & away)
    at = at[line.place[at] != start_place[move[at]]]
    in_yard = ~events.on_siding[at] & (at > last_away[move[at]])
    counts, passed = events.placing & ~away, np.zeros(len(line), bool)
    counts[at[in_yard]] = True
    at = at[~in_yard]
    stop_ends = first_between(events.new_stop, at + 1, last[move[at]])
    passed[at] = ~events.at_this_stop(events.detour, np.where(stop_ends > 0, stop_ends - 1, at))
    end = np.where(final >= 0, first_between(counts, since, last), -1)
    # Where cars do wait, this one's wait may have begun before the feed, or on a missing day.
    stop, waits = 2 * line.place + line.load, events.placing & ~events.on_siding
    may_have_waited = events.on_siding[end] & np.isin(stop[end], stop[waits])
    may_have_waited &= line.new_car[end] | (events.missed[end] > 0)
    exact = (end >= 0) & (first_between(passed, since, end) < 0) & ~may_have_waited
    return end, exact, final


def _arrivals(events: _Events, since: Ints, last: Ints, start: Ints, next_place: Ints) -> Ints:
    """What stands in for a placement: the last arrival at the move's last stop."""
    line = events.line
    stop = previous(events.new_stop, last + 1)
    arrival = last_between(line.means(*ARRIVING), np.maximum(since, stop), last)
    turns_there = (line.place[last] == next_place) & (next_place > 0)
    is_last = line.last_of_car[last]
    may_be_waiting = is_last & (line.day.max() - line.day[arrival] < tuning.PLACED_WITHIN)
    reached = (line.meaning[arrival] == Meaning.ARRIVED_AT_DESTINATION) & ~may_be_waiting
    arrival = np.where(turns_there | reached, arrival, -1)
    loaded_on_the_spot = turns_there & (line.load[last] == 0) & (start >= stop)
    return np.where((arrival < 0) & loaded_on_the_spot, start, arrival)
