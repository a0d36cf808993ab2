"""The places of a tracking feed, each under one name however it is spelt."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from fleet.arrays import Ints
from fleet.ingest.layout.cells import Cells
from fleet.ingest.names import squeeze
from fleet.ingest.states import split_state, state_code

_SQUEEZED = 9  # letters that a car location message leaves of a city
_LONGEST = 30  # letters of a long name that are searched for them


def name_stations(
    columns: Sequence[Cells], known: Sequence[str], maybe_cut: set[str]
) -> tuple[list[str], list[Ints]]:
    """Return the places' names, blank first, and for each column the number of each row's name.

    A cell is a place and its state. `known` are the places of the other tables, and `maybe_cut`
    the towns that may be only the start of a longer name.
    """
    parts = {cell: _town_and_state(*cell) for column in columns for cell in column.distinct}
    towns: dict[str, str] = {}
    for town in (*(split_state(name)[0] for name in known), *(x for x, _ in parts.values())):
        towns.setdefault(squeeze(town), town)
    full = {town: towns[squeeze(town)] for town, _ in parts.values()}
    full |= _full_names(set(parts.values()), known, towns, maybe_cut)
    states: defaultdict[str, set[str]] = defaultdict(set)
    for town, state in parts.values():
        states[full[town]] |= {state} - {""}
    for town, state in map(split_state, known):
        states[town] |= {state} - {""}
    names = {
        cell: f"{full[town]}, {state}" if state and len(states[full[town]]) > 1 else full[town]
        for cell, (town, state) in parts.items()
    }
    numbers = {name: at for at, name in enumerate(dict.fromkeys(("", *names.values())))}
    return list(numbers), [each.map(lambda x: numbers[names[x]], np.int64) for each in columns]


def towns_maybe_cut(columns: Iterable[Cells]) -> set[str]:
    """Return the towns of those columns that have no room for a name of over nine letters."""
    found = set()
    for column in columns:
        towns = {_town_and_state(*cell)[0] for cell in column.distinct}
        if all(len(town) <= _SQUEEZED for town in towns):
            found |= towns
    return found


def _town_and_state(text: str, column: str) -> tuple[str, str]:
    town, state = split_state(text)
    return town, state or (state_code(column) or column.upper() if town else "")


def _longer_names(keys: set[str], towns: dict[str, str]) -> dict[str, list[str]]:
    """For each key, the long names that start as it does and have its letters in order."""
    starts = {key[:length] for key in keys for length in range(2, len(key) + 1)}
    found = defaultdict(list)
    for letters, town in towns.items():
        if len(town) > _SQUEEZED and letters[:2] in starts:
            spelt = {letters[:2]}
            for letter in letters[2:_LONGEST]:
                spelt |= starts.intersection([start + letter for start in spelt])
            for key in spelt & keys:
                found[key].append(town)
    return found


def _full_names(
    sighted: set[tuple[str, str]], known: Sequence[str], towns: dict[str, str], maybe_cut: set[str]
) -> dict[str, str]:
    """Map names that were squeezed to nine letters to their full ones: PRIGEORGE, PRINCE GEORGE."""
    known_places = set(map(split_state, known))
    known_keys = {squeeze(town) for town, _ in known_places}
    states: defaultdict[str, set[str]] = defaultdict(set)
    for town, state in sighted | known_places:
        states[squeeze(town)] |= {state} - {""}
    short_names = {town for town, _ in sighted if len(town) == _SQUEEZED}
    keys = {key for key in map(squeeze, short_names) if not key.isdigit()} - known_keys
    longer = _longer_names(keys, towns)
    full = {}
    for town in short_names:
        own_states = states[squeeze(town)]
        fitting = [
            name
            for name in longer.get(squeeze(town), [])
            if _may_be_one_state(own_states, states[squeeze(name)])
        ]
        if len(fitting) != 1:
            continue
        name = fitting[0]
        if squeeze(name).startswith(squeeze(town)):
            # HENDERSON may be a town of its own, and a cut seldom ends with a whole word.
            if town in maybe_cut and not name.lower().startswith(f"{town.lower()} "):
                full[town] = name
        else:
            full[town] = name
    return full


def _may_be_one_state(states: set[str], others: set[str]) -> bool:
    return not states or not others or bool(states & others)
