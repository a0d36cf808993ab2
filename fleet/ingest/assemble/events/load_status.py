"""Mends the Load Status of tracking events, where it is blank or at odds with the car's others.

Trips are cut where a car turns from loaded to empty or back, so one wrong row would invent a trip.
A load state is 1 for loaded, 0 for empty and -1 for not given, so `^= 1` turns a known one over.

A car is *released* when it is ready to be fetched, *pulled* when a train fetches it, and *placed*
when it is put on the *siding*, the plant's or customer's own track. The *timeline* is the events in
order of car and time.
"""

from dataclasses import replace

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.positions import last_so_far, next_from_here
from fleet.ingest.assemble.events.timeline import ANY_PLACEMENT, RELEASE_OR_PULL, Timeline
from fleet.ingest.event_codes import NOT_GIVEN, Meaning


def mend_load_status(timeline: Timeline) -> tuple[Timeline, Ints]:
    """Return the timeline with its load states mended, and the feed's rows that were changed.

    The events of a car that never has a Load Status are dropped.
    """
    leaving = timeline.means(*RELEASE_OR_PULL)
    load = _with_blanks_filled(timeline, leaving)
    load[_stale_releases(timeline, load)] ^= 1
    load[_slips(timeline, load, leaving)] ^= 1
    mended = replace(timeline, load=load)
    if (load == NOT_GIVEN).any():
        mended = mended.take(load != NOT_GIVEN)
    return mended, timeline.row[load != timeline.load]


def _with_blanks_filled(timeline: Timeline, leaving: Flags) -> Ints:
    """Return a copy of the load states, with each blank filled from the same car's other events.

    A release or a pull takes the state that follows it, and any other event the state before it.
    `leaving` marks the releases and pulls.
    """
    given = timeline.load != NOT_GIVEN
    if given.all():
        return timeline.load.copy()
    car, released = timeline.car, timeline.means(Meaning.RELEASED)
    # For each event, the nearest events that have a state. They may be another car's.
    before = last_so_far(given)
    after = next_from_here(given).clip(max=len(timeline) - 1)
    none_before = (before < 0) | (car[before] != car)
    # A pull from where the car was just released is in the state of that release.
    follows_release = released[before] & (timeline.place[before] == timeline.place) & ~released
    source = np.where(none_before | (leaving & ~follows_release), after, before)
    load = np.where(car[source] == car, timeline.load[source], NOT_GIVEN)
    # If a car's first known state is a release's, it came to that place in the other state.
    load[none_before & released[after] & ~leaving & (load != NOT_GIVEN)] ^= 1
    # A car that is placed and then released has been loaded or emptied in between.
    turned = ~given & released & ~none_before & timeline.means(*ANY_PLACEMENT)[before]
    load[turned] = 1 - timeline.load[before[turned]]
    return load


def _stale_releases(timeline: Timeline, load: Ints) -> Ints:
    """Return the releases that show the state in which the car came, not that in which it left.

    An example is a car that is placed loaded, released "loaded", and then pulled empty from the
    same place. Its release was really of the empty car.
    """
    releases = 1 + np.flatnonzero(timeline.meaning[1:-1] == Meaning.RELEASED)
    within_one_car = timeline.car[releases - 1] == timeline.car[releases + 1]
    releases = releases[within_one_car & (load[releases] != NOT_GIVEN)]
    before, after = releases - 1, releases + 1
    changes_late = (load[before] == load[releases]) & (load[after] != load[releases])
    leaves_next = np.isin(timeline.meaning[after], (Meaning.PULLED, Meaning.DEPARTED))
    from_same_place = timeline.place[after] == timeline.place[releases]
    return np.compress(changes_late & leaves_next & from_same_place, releases)


def _slips(timeline: Timeline, load: Ints, leaving: Flags) -> Ints:
    """Return the events whose load state is a slip, such as one empty arrival in a loaded move.

    Releases and pulls, which `leaving` marks, and placements are trusted. They are the anchors, and
    a stretch is the events from one anchor up to the next. A slip differs from both anchors of its
    stretch, and the stretch has only a row or two like it.
    """
    is_anchor = leaving | timeline.means(*ANY_PLACEMENT)
    anchors = np.flatnonzero(is_anchor)
    if len(anchors) < 2:
        return anchors[:0]
    # These are indexed by stretch. A stretch from a placement to a release or pull is left alone,
    # since its odd rows may be all that the feed has of a real move.
    start, end = anchors[:-1], anchors[1:]
    within_one_move = (timeline.car[start] == timeline.car[end]) & (load[start] == load[end])
    within_one_move &= leaving[start] | ~leaving[end]

    anchored = slice(anchors[0], anchors[-1])
    stretch_of_event = (np.cumsum(is_anchor, dtype=np.int32) - 1)[anchored]
    odd_events = np.flatnonzero(load[anchored] != load[start][stretch_of_event])
    odd_stretches = stretch_of_event[odd_events]
    has_few_odd = np.bincount(odd_stretches, minlength=len(start)) <= tuning.MOST_SLIPS
    return np.compress((within_one_move & has_few_odd)[odd_stretches], anchors[0] + odd_events)
