"""Each car's events in order of time, each once, and with a Load Status that can be believed."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.event_codes import Meaning
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import DAY

LEAVING = (Meaning.RELEASED, Meaning.PULLED)
PLACING = (Meaning.CONSTRUCTIVELY_PLACED, Meaning.PLACED)
ARRIVING = (Meaning.ARRIVED, Meaning.ARRIVED_AT_DESTINATION)
RUNNING = (Meaning.DEPARTED, Meaning.INTERCHANGED, *ARRIVING)


def latest(flags: Flags) -> Ints:
    """For each position, the last flagged one up to it, or -1."""
    return np.append(-1, np.flatnonzero(flags))[np.cumsum(flags, dtype=np.int32)]


def soonest(flags: Flags) -> Ints:
    """For each position, the first flagged one from it on, or the length."""
    return np.append(np.flatnonzero(flags), len(flags))[np.cumsum(flags, dtype=np.int32) - flags]


def changes(values: Ints) -> Flags:
    return np.append(True, values[1:] != values[:-1])[: len(values)]


def differ(one: Ints, other: Ints) -> Flags:
    """Whether two places are both known, and not the same."""
    return np.asarray((one != other) & (one > 0) & (other > 0))


@dataclass(frozen=True, eq=False)
class Timeline:
    row: Ints  # in the sightings
    car: Ints
    minute: Ints
    meaning: Ints
    load: Ints
    place: Ints

    def __len__(self) -> int:
        return len(self.row)

    def take(self, rows: Flags | Ints) -> "Timeline":
        return Timeline(*(getattr(self, field.name)[rows] for field in fields(self)))

    def means(self, *meanings: Meaning) -> Flags:
        return np.isin(np.arange(len(Meaning)), meanings)[self.meaning]

    @cached_property
    def day(self) -> Floats:
        return self.minute / DAY

    @cached_property
    def new_car(self) -> Flags:
        return changes(self.car)

    @cached_property
    def last_of_car(self) -> Flags:
        return np.roll(self.new_car, -1)

    @cached_property
    def new_load(self) -> Flags:
        return self.new_car | changes(self.load)

    @cached_property
    def silence(self) -> Floats:
        """The days since the car's event before."""
        return np.where(self.new_car, 0, np.diff(self.day, prepend=0))


def in_order(feed: Sightings, minute: Ints) -> Timeline:
    """Without the repeats. Of two that differ only in place, the one that has a place stays."""
    rows = feed.rows
    meaning = np.array([code.meaning for code in feed.codes], np.int8)[rows["code"]]
    moment = rows["car"] * (np.ptp(minute) + 1) + minute - minute.min()
    what = (moment * len(Meaning) + meaning) * 3 + (1 - rows["load"])
    order = np.argsort(2 * what + (rows["place"] == 0))
    # Unknown codes are not all one event.
    order = order[
        changes(what[order]) | (meaning[order] >= Meaning.IGNORED) & changes(rows["code"][order])
    ]
    order = order[_old_load_first(moment[order], rows["load"][order])]
    columns = rows["car"], minute, meaning, rows["load"], rows["place"]
    return Timeline(order, *(column[order] for column in columns))


def _old_load_first(moment: Ints, load: Ints) -> Ints:
    """Within one minute, a car is placed with its load before it is released without it."""
    order, new = np.arange(len(moment)), changes(moment)
    tied = np.flatnonzero(~(new & np.append(new[1:], True)))
    before = tied[latest(new[tied])] - 1
    order[tied] = tied[np.lexsort((load[tied] != load[before], moment[tied]))]
    return order


def with_sound_loads(line: Timeline) -> tuple[Timeline, Ints]:
    """Also gives the rows whose Load Status was blank or was a slip."""
    load, leaving = line.load.copy(), line.means(*LEAVING)
    if (load < 0).any():
        # A release has the state that follows it, and any other event the one before.
        before, after = latest(load >= 0), soonest(load >= 0).clip(max=len(line) - 1)
        unseen = (before < 0) | (line.car[before] != line.car)
        released = line.means(Meaning.RELEASED)
        follows_release = released[before] & (line.place[before] == line.place) & ~released
        known = np.where(unseen | (leaving & ~follows_release), after, before)
        load = np.where(line.car[known] == line.car, load[known], -1)
        load[unseen & released[after] & ~leaving & (load >= 0)] ^= 1
        turned = (line.load < 0) & line.means(Meaning.RELEASED) & (before >= 0)
        turned &= line.means(*PLACING)[before] & (line.car[before] == line.car)
        load[turned] = 1 - line.load[before[turned]]
    load[_stale_releases(line, load)] ^= 1
    load[_slips(line, load, leaving)] ^= 1
    mended = replace(line, load=load)
    return mended.take(load >= 0) if (load < 0).any() else mended, line.row[load != line.load]


def _stale_releases(line: Timeline, load: Ints) -> Ints:
    """Those that still show the state in which the car came, though it then leaves in the other."""
    at = 1 + np.flatnonzero(line.meaning[1:-1] == Meaning.RELEASED)
    at = at[(line.car[at - 1] == line.car[at + 1]) & (load[at] >= 0)]
    stale = (load[at - 1] == load[at]) & (load[at + 1] != load[at])
    leaves = np.isin(line.meaning[at + 1], (Meaning.PULLED, Meaning.DEPARTED))
    return np.compress(stale & leaves & (line.place[at + 1] == line.place[at]), at)


def _slips(line: Timeline, load: Ints, leaving: Flags) -> Ints:
    """A row or two in the other state, between a car's leaving and its being placed."""
    fixed = leaving | line.means(*PLACING)
    anchors = np.flatnonzero(fixed)
    if len(anchors) < 2:
        return anchors[:0]
    first, last = anchors[:-1], anchors[1:]
    one_move = (line.car[first] == line.car[last]) & (load[first] == load[last])
    one_move &= leaving[first] | ~leaving[last]
    stretch = (np.cumsum(fixed, dtype=np.int32) - 1)[anchors[0] : anchors[-1]]
    odd = np.flatnonzero(load[anchors[0] : anchors[-1]] != load[first][stretch])
    few = np.bincount(stretch[odd], minlength=len(first)) <= tuning.MOST_SLIPS
    return np.compress((one_move & few)[stretch[odd]], anchors[0] + odd)


def outages(line: Timeline) -> Floats:
    """The first and last moment of each stretch in which a busy feed has no event at all."""
    days, events = np.sort(line.minute) / DAY, tuning.OUTAGE_EVENTS
    least = tuning.OUTAGE if line.means(*RUNNING).mean() > 0.2 else tuning.OUTAGE_WITH_NO_TRAINS
    at = np.flatnonzero(np.diff(days) > least + 1 / DAY)
    at = at[(at >= events) & (at + 1 + events < len(days))]
    around = np.maximum(days[at] - days[at - events], days[at + 1 + events] - days[at + 1])
    at = at[days[at + 1] - days[at] > around]
    return np.column_stack([days[at], days[at + 1]])
