"""Makes a trip of each loaded move, with the empty moves before and after it."""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.moves import Moves, last_between
from fleet.ingest.assemble.events.spells import Spells
from fleet.ingest.assemble.events.timeline import Timeline, differ
from fleet.ingest.event_codes import Meaning
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import DAY


@dataclass(frozen=True, eq=False)
class Rebuilt:
    """The trips as the events alone show them. Legs are in days, in the order of LEGS."""

    row: Ints  # in the sightings: its release, else its first event
    car: Ints
    origin: Ints
    destination: Ints
    released: Floats  # on the local clock, as an ordinal with its fraction
    earliest: Floats  # that it can have been released
    release_exact: Flags
    bounds: Floats  # the five moments that part the legs, or NaN
    legs: Floats
    estimated: Flags
    so_far: Floats  # of the leg that is under way when the feed ends; NaN for the others
    shop: Floats
    storage: Floats
    opens_feed: Flags  # the car has no earlier move

    def __len__(self) -> int:
        return len(self.row)


def rebuild_trips(feed: Sightings, line: Timeline, spells: Spells, moves: Moves) -> Rebuilt:
    loaded = np.flatnonzero(line.load[moves.first] == 1)
    before, after = loaded - 1, (loaded + 1) % len(moves.first)
    has_before, has_after = moves.follows[loaded], moves.follows[after]
    events = np.column_stack(
        [
            np.where(has_before, moves.end[before], -1),
            moves.start[loaded],
            moves.end[loaded],
            np.where(has_after, moves.start[after], -1),
            np.where(has_after, moves.end[after], -1),
        ]
    )
    starts, ends = moves.start_exact, moves.end_exact
    exact = np.column_stack(
        [ends[before], starts[loaded], ends[loaded], starts[after], ends[after]]
    )
    exact &= ~feed.rows["rough"][line.row[events]]
    begin, finish = events[:, :-1], events[:, 1:]
    known = (begin >= 0) & (finish >= 0)
    one_stop = _stood_at_one_stop(moves)
    known[:, 0] &= one_stop[loaded]
    known[:, 2] &= one_stop[after]

    until_next = np.where(line.last_of_car, 0, np.roll(line.minute, -1) - line.minute)

    def total(values: Ints | Flags) -> Ints:
        """Over each leg."""
        sums = np.append(0, np.cumsum(values))
        return np.where(known, sums[finish] - sums[begin], 0)

    working = until_next * ~spells.off_duty
    doubtful = ~(exact[:, :-1] & exact[:, 1:]) | (total(spells.unsure | _late_respots(line)) > 0)
    last = np.where(has_after, moves.last[after], moves.last[loaded])
    at_end = (line.last_of_car & ~spells.off_duty)[last]
    first, seen = moves.first[loaded], events[:, 1] >= 0
    row = line.row[np.where(seen, events[:, 1], first)]
    released = feed.rows["minute"][row] / DAY
    unseen = np.where(line.new_car[first], np.inf, line.silence[first])
    return Rebuilt(
        row,
        line.car[first],
        _first_known(moves.start_place[loaded], moves.end_place[before] * has_before),
        _destinations(feed, line, moves, loaded, moves.start_place[after] * has_after),
        released,
        released - ~seen * unseen.clip(1 / DAY, tuning.LONGEST_UNSEEN),
        exact[:, 1],
        np.where(events >= 0, line.day[events], np.nan),
        np.where(known, total(working) / DAY, np.nan),
        known & doubtful,
        _under_way(line, events, last, at_end, has_after, working),
        total(until_next * spells.shop).sum(axis=1) / DAY,
        total(until_next * spells.storage).sum(axis=1) / DAY,
        line.new_car[first],
    )


def _first_known(places: Ints, others: Ints) -> Ints:
    return np.where(places > 0, places, others)


def _stood_at_one_stop(moves: Moves) -> Flags:
    """For each move, whether it starts where the one before ended. If not, a move was lost."""
    came, left = np.roll(moves.end_place, 1), moves.start_place
    pairs = came * (left.max() + 1) + left
    _, pair, times = np.unique(pairs, return_inverse=True, return_counts=True)
    usual = times[pair] >= np.maximum(tuning.USUAL_PAIR, np.bincount(came)[came] / 2)
    waited_in_yard = np.roll(moves.end_in_yard & moves.end_exact, 1)
    return np.asarray(~differ(came, left) | usual | waited_in_yard)


def _late_respots(line: Timeline) -> Flags:
    placed = line.meaning == Meaning.PLACED
    return np.asarray(placed & np.roll(placed & (line.silence > tuning.LONGEST_RESPOT), -1))


def _destinations(
    feed: Sightings, line: Timeline, moves: Moves, loaded: Ints, emptied_at: Ints
) -> Ints:
    """Where it was placed, else emptied, else last arrived, else billed to."""
    ended = moves.end_place[loaded]
    seen = _first_known(_first_known(ended * ~moves.end_in_yard[loaded], emptied_at), ended)
    bound_for = feed.rows["bound_for"][line.row]
    billed = last_between(bound_for > 0, moves.first[loaded], moves.last[loaded])
    return _first_known(seen, bound_for[billed] * (billed >= 0))


def _under_way(
    line: Timeline, events: Ints, last: Ints, at_end: Flags, emptied: Flags, working: Ints
) -> Floats:
    """The days so far of the leg on which the feed's end finds each trip."""
    so_far = np.full((len(events), 4), np.nan)
    leg = np.where(emptied, 3, np.where(events[:, 2] >= 0, 2, 1))
    trips = np.arange(len(events))
    began, silence = events[trips, leg], line.day.max() - line.day[last]
    patience = np.where(leg == 2, tuning.STILL_STANDING, tuning.STILL_MOVING)
    going = at_end & (began >= 0) & (events[trips, leg + 1] < 0) & (silence <= patience)
    worked = np.append(0, np.cumsum(working))
    so_far[trips[going], leg[going]] = ((worked[last] - worked[began]) / DAY + silence)[going]
    return so_far
