"""Each record's route. Two places of one name are told apart by their states, and only then."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import place_key
from fleet.ingest.states import split_state, state_code
from fleet.ingest.values.records import Records
from fleet.model import Route
from fleet.phrases import listing

_Spelling: TypeAlias = tuple[str, str]  # the cell, and the state column
_Place: TypeAlias = tuple[str, str]  # the town's key, and its state or nothing
_COLUMNS = ("origin", "origin_state", "destination", "destination_state")


class _Gazetteer:
    """Every place that the tables name."""

    def __init__(self, spellings: Sequence[_Spelling], in_detail: Iterable[_Spelling]) -> None:
        parts = {each: _town_and_state(*each) for each in dict.fromkeys(spellings)}
        self.states: defaultdict[str, set[str]] = defaultdict(set)
        for town, state in parts.values():
            self.states[place_key(town)] |= {state} - {""}
        for each, (town, state) in parts.items():
            # With only a space before it, CO may be a company. Another row must vouch for it.
            rest, _, last = town.rpartition(" ")
            code = state_code(last) or ""
            if code and state in ("", code) and (state or self.states.get(place_key(rest))):
                parts[each] = rest, code
                self.states[place_key(rest)].add(code)
        # Where Detail has both `SALEM` and `SALEM, OR`, it may mean two places.
        typed = {place_key(parts[x][0]) for x in in_detail if parts[x][0] != x[0] and not x[1]}
        apart = {place_key(text) for text, state in in_detail if not state} & typed
        self.places: dict[_Spelling, _Place] = {}
        self.names: dict[_Place, str] = {}
        for (text, column), (town, state) in parts.items():
            key = place_key(town)
            several = len(self.states[key]) > 1 or key in apart
            place = self.places[text, column] = key, state if several else ""
            self.names.setdefault(place, f"{text}, {state}" if place[1] and text == town else text)

    def is_vague(self, place: _Place) -> bool:
        return not place[1] and len(self.states[place[0]]) > 1

    def route(self, ends: tuple[_Place, _Place]) -> Route:
        return Route(self.names[ends[0]], self.names[ends[1]])


def _town_and_state(text: str, column: str) -> tuple[str, str]:
    town, state = split_state(text)
    return town, state or (column if text else "")


def find_routes(tables: Sequence[Records], log: Log) -> list[tuple[Records, Cells]]:
    """Detail comes first. A row of another table that fits several of its lanes is repeated."""
    rows = [
        Cells.of(list(zip(*(each[key].tolist() for key in _COLUMNS), strict=True)))
        for each in tables
    ]
    spellings = [[end for row in each.distinct for end in (row[:2], row[2:])] for each in rows]
    known = _Gazetteer([end for table in spellings for end in table], spellings[0])
    lanes = [[(known.places[x[:2]], known.places[x[2:]]) for x in each.distinct] for each in rows]
    exact = [[x for x in dict.fromkeys(own) if not any(map(known.is_vague, x))] for own in lanes]
    found, unsettled = [], set()
    for records, cells, own in zip(tables, rows, lanes, strict=True):
        meant = [[lane] for lane in own]
        for number, lane in enumerate(own):
            if any(map(known.is_vague, lane)):
                fitting = ([x for x in table if _fits(lane, x, known)] for table in exact)
                meant[number] = next(filter(None, fitting), [lane])
                if len(meant[number]) > 1:
                    at = int((cells.codes == number).argmax())
                    _warn(records, at, [known.route(each) for each in meant[number]], log)
                    if records is tables[0]:
                        unsettled.add(lane)
                        meant[number] = []
                    meant[number] += [lane] * (lane in unsettled)
        routes = [known.route(lane) for group in meant for lane in group]
        sizes = np.array(list(map(len, meant)), np.int64)
        codes = (np.cumsum(sizes) - sizes)[cells.codes]
        if len(routes) > len(own):
            records, nth = records.repeated(sizes[cells.codes])
            codes = np.repeat(codes, sizes[cells.codes]) + nth
        found.append((records, Cells(codes, routes)))
    return found


def _fits(vague: tuple[_Place, _Place], lane: tuple[_Place, _Place], known: _Gazetteer) -> bool:
    pairs = zip(vague, lane, strict=True)
    return all(end == other or (known.is_vague(end) and end[0] == other[0]) for end, other in pairs)


def _warn(records: Records, at: int, routes: list[Route], log: Log) -> None:
    place, table = records.place("origin", at), records.source(at)[0].spec.name
    message = f"With no state, this lane could be {listing(routes, last='or')}. Add the state."
    if table == "Forecast":
        log.refuse(place, "No state", message)
    else:
        effect = "a lane of its own" if table == "Detail" else "each of them"
        alert = "a place has no state, and two places have its name"
        log.warn(place, "No state", f"{message} For now it stands for {effect}.", alert)
