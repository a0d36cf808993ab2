"""The places of a tracking feed, each under one name however it is spelt."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from fleet.arrays import Ints
from fleet.ingest.layout.cells import Cells
from fleet.ingest.names import squeeze
from fleet.ingest.states import split_state, state_code

_SQUEEZED = 9  # letters that a car location message leaves of a city
_LONGEST = 30  # letters of a long name that are searched for them


def name_stations(columns: Sequence[Cells], known: Sequence[str]) -> tuple[list[str], list[Ints]]:
    """The names, blank first, and the number of each row's. A cell is a place and its state."""
    parts = {cell: _town_and_state(*cell) for column in columns for cell in column.distinct}
    towns: dict[str, str] = {}
    for town in (*(split_state(name)[0] for name in known), *(x for x, _ in parts.values())):
        towns.setdefault(squeeze(town), town)
    cut = {squeeze(town) for town, _ in parts.values() if len(town) == _SQUEEZED}
    longer = _longer_names({key for key in cut if not key.isdigit()}, towns)
    full = {town: _unsqueezed(town, towns, longer) for town, _ in parts.values()}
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


def _unsqueezed(town: str, towns: dict[str, str], longer: dict[str, list[str]]) -> str:
    """`PRIGEORGE` is `PRINCE GEORGE`, if no other name has those letters in that order."""
    fitting = longer.get(squeeze(town), []) if len(town) == _SQUEEZED else []
    # CHICAGO HEIGHTS begins with a town of its own, but a cut seldom ends with a word.
    if len(fitting) == 1 and not fitting[0].lower().startswith(f"{town.lower()} "):
        return fitting[0]
    return towns[squeeze(town)]
