"""Gives each place in a tracking feed one name, however its rows spell it.

The railroads' car location messages have room for only nine letters of a town. They cut a longer
name off, or drop letters from it: PRINCE GEORGE becomes PRIGEORGE. Such a short name is restored
if just one longer name, in the feed or in the user's other tables, fits it.

A town's *key*, which `squeeze` gives, is its name without case, accents, spacing or punctuation. A
column is a `Cells`, whose `distinct` values are each a pair: a place, and the cell for its state.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from fleet.arrays import Ints
from fleet.ingest.layout.cells import Cells
from fleet.ingest.names import squeeze
from fleet.ingest.states import split_state, state_code

_SHORT_LENGTH = 9  # letters that a car location message leaves of a town
_LETTERS_KEPT = 2  # a shortened name starts with at least this many letters of the full one
_LETTERS_SEARCHED = 30  # of a long name, so that a huge cell cannot make the search slow


def name_stations(
    columns: Sequence[Cells], known: Sequence[str], maybe_cut: set[str]
) -> tuple[list[str], list[Ints]]:
    """Return the places' names, blank first, and for each column the number of each row's name.

    A cell is a place and its state. `known` are the places of the other tables, and `maybe_cut`
    the towns that may be only the start of a longer name. A name includes its state only if there
    are towns of that name in several states.
    """
    sighted = {cell: _town_and_state(*cell) for column in columns for cell in column.distinct}
    known_places = [split_state(name) for name in known]

    # Spell each town as it is first met, the other tables first, and restore the short names.
    spelling_of_key: dict[str, str] = {}
    for town, _ in (*known_places, *sighted.values()):
        spelling_of_key.setdefault(squeeze(town), town)
    full_name = {town: spelling_of_key[squeeze(town)] for town, _ in sighted.values()}
    full_name |= _restore_short_names(
        set(sighted.values()), set(known_places), spelling_of_key, maybe_cut
    )

    # Add the state where it is needed, and number the names.
    renamed = [(full_name[town], state) for town, state in sighted.values()]
    states = _states_by_town([*renamed, *known_places])
    name_of_cell = {
        cell: f"{town}, {state}" if state and len(states[town]) > 1 else town
        for cell, (town, state) in zip(sighted, renamed, strict=True)
    }
    names = list(dict.fromkeys(("", *name_of_cell.values())))
    numbers = {name: number for number, name in enumerate(names)}
    return names, [
        column.map(lambda cell: numbers[name_of_cell[cell]], np.int64) for column in columns
    ]


def towns_maybe_cut(columns: Iterable[Cells]) -> set[str]:
    """Return the towns that may have been cut off: all those in a column with no longer name.

    One name of over nine letters shows that its column was not cut.
    """
    maybe_cut = set()
    for column in columns:
        towns = {_town_and_state(*cell)[0] for cell in column.distinct}
        if all(len(town) <= _SHORT_LENGTH for town in towns):
            maybe_cut |= towns
    return maybe_cut


def _town_and_state(place: str, state_cell: str) -> tuple[str, str]:
    """Return a place's town and its state, which is written after the town or in its own cell."""
    town, state = split_state(place)
    if town and not state:
        state = state_code(state_cell) or state_cell.upper()
    return town, state


def _states_by_town(places: Iterable[tuple[str, str]]) -> defaultdict[str, set[str]]:
    states: defaultdict[str, set[str]] = defaultdict(set)
    for town, state in places:
        if state:
            states[town].add(state)
    return states


def _restore_short_names(
    sighted: set[tuple[str, str]],
    known: set[tuple[str, str]],
    spelling_of_key: dict[str, str],
    maybe_cut: set[str],
) -> dict[str, str]:
    """Return the full name of each sighted town of nine letters that just one longer name fits.

    `sighted` and `known` are the towns and states of the feed and of the other tables.
    """
    states = _states_by_town((squeeze(town), state) for town, state in sighted | known)
    short_names = {town for town, _ in sighted if len(town) == _SHORT_LENGTH}
    short_keys = {key for key in map(squeeze, short_names) if not key.isdigit()}
    short_keys -= {squeeze(town) for town, _ in known}
    longer_names = _longer_names(short_keys, spelling_of_key)
    restored = {}
    for town in short_names:
        key = squeeze(town)
        fitting = [
            name
            for name in longer_names.get(key, [])
            if _may_share_a_state(states[key], states[squeeze(name)])
        ]
        if len(fitting) != 1:
            continue
        (name,) = fitting
        # PRIGEORGE has dropped letters, so it is surely short for something. But HENDERSON only
        # starts HENDERSONVILLE, and may be a town of its own. Such a name is taken as cut only in a
        # column with no longer names, and not if it is a whole word of the longer one, as in
        # HENDERSON CITY.
        starts_the_name = squeeze(name).startswith(key)
        seems_cut = town in maybe_cut and not name.lower().startswith(f"{town.lower()} ")
        if seems_cut or not starts_the_name:
            restored[town] = name
    return restored


def _longer_names(short_keys: set[str], spelling_of_key: dict[str, str]) -> dict[str, list[str]]:
    """Return for each short key the long names that start as it does and have its letters in order.

    Each long name is walked once, keeping the starts of short keys that its letters can spell. That
    is far quicker than trying every pair of names.
    """
    prefixes = {key[:end] for key in short_keys for end in range(_LETTERS_KEPT, len(key) + 1)}
    longer_names = defaultdict(list)
    for long_key, town in spelling_of_key.items():
        if len(town) > _SHORT_LENGTH and long_key[:_LETTERS_KEPT] in prefixes:
            spelt = {long_key[:_LETTERS_KEPT]}
            for letter in long_key[_LETTERS_KEPT:_LETTERS_SEARCHED]:
                spelt |= prefixes.intersection([prefix + letter for prefix in spelt])
            for key in spelt & short_keys:
                longer_names[key].append(town)
    return longer_names


def _may_share_a_state(states: set[str], others: set[str]) -> bool:
    return not states or not others or bool(states & others)
