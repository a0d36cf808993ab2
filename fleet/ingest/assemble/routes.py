"""Finds each row's route, which is its origin and destination, however the tables spell them.

Spellings of one town are one place, with or without a state. A state is kept only where it must
tell two towns of one name apart, such as Portland, OR and Portland, ME. A bare "Portland" is then
ambiguous, and is matched to the lanes that it could mean.

A *lane* here is a pair of such places, and a *full* lane has no ambiguous end. A `Route` is a lane
with the names that the user will see. A `Cells` is a column in which the value of a row is
`distinct[codes[row]]`. `place_key` gives a name in a form that ignores case, accents and full
stops.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import place_key
from fleet.ingest.states import split_state, state_code
from fleet.ingest.values.records import Records
from fleet.model import Route
from fleet.phrases import listing

LANE_COLUMNS = ("origin", "origin_state", "destination", "destination_state")


class RoutedTable(NamedTuple):
    """A table, and the `Route` of each of its rows."""

    records: Records
    routes: Cells


class _Spelling(NamedTuple):
    """A place as a row gives it."""

    text: str
    state_column: str  # the row's separate cell for the state, or ""


class _Place(NamedTuple):
    """A place, the same for all of its spellings."""

    town_key: str
    state: str  # "" if none is given, or if none is needed to tell towns apart


_Lane: TypeAlias = tuple[_Place, _Place]  # the origin and the destination


class _Gazetteer:
    """An index of every place that the tables name."""

    def __init__(self, spellings: Sequence[_Spelling], in_detail: Sequence[_Spelling]) -> None:
        """Index the `spellings` of all the tables. `in_detail` has those of the shipments alone."""
        parsed, self._states_by_town = _parse_places(spellings)
        spelt_both_ways = _towns_spelt_both_ways(in_detail, parsed)
        self.places: dict[_Spelling, _Place] = {}
        self._names: dict[_Place, str] = {}  # to show the user
        for spelling, (town, state) in parsed.items():
            key = place_key(town)
            needs_state = len(self._states_by_town[key]) > 1 or key in spelt_both_ways
            place = _Place(key, state if needs_state else "")
            self.places[spelling] = place
            name = spelling.text
            if place.state and name == town:  # the state is in a column of its own
                name = f"{town}, {state}"
            self._names.setdefault(place, name)

    def is_ambiguous(self, place: _Place) -> bool:
        """Tell whether the place has no state, though towns in several states have its name."""
        return not place.state and len(self._states_by_town[place.town_key]) > 1

    def has_ambiguous_end(self, lane: _Lane) -> bool:
        return any(map(self.is_ambiguous, lane))

    def could_mean(self, lane: _Lane, other: _Lane) -> bool:
        """Tell whether `lane` would be `other` if its ambiguous ends were given a state."""
        return all(
            end == other_end or (self.is_ambiguous(end) and end.town_key == other_end.town_key)
            for end, other_end in zip(lane, other, strict=True)
        )

    def route(self, lane: _Lane) -> Route:
        """Return the lane with each end named by its first spelling."""
        origin, destination = lane
        return Route(self._names[origin], self._names[destination])


def _parse_places(
    spellings: Sequence[_Spelling],
) -> tuple[dict[_Spelling, tuple[str, str]], defaultdict[str, set[str]]]:
    """Return each spelling's town and state (or ""), and the states met with each town's key."""
    parsed: dict[_Spelling, tuple[str, str]] = {}
    states_by_town: defaultdict[str, set[str]] = defaultdict(set)
    for spelling in dict.fromkeys(spellings):
        town, state = split_state(spelling.text)
        if spelling.text and not state:
            state = spelling.state_column
        parsed[spelling] = town, state
        if state:
            states_by_town[place_key(town)].add(state)
    # With only a space before it, the CO of `ACME CO` may be a company. It counts as a state if
    # the row gives that state too, or if another row gives the shorter name some state.
    for spelling, (town, state) in list(parsed.items()):
        shorter_name, _, last_word = town.rpartition(" ")
        code = state_code(last_word)
        if not code:
            continue
        if state == code or (not state and states_by_town.get(place_key(shorter_name))):
            parsed[spelling] = shorter_name, code
            states_by_town[place_key(shorter_name)].add(code)
    return parsed, states_by_town


def _towns_spelt_both_ways(
    spellings: Sequence[_Spelling], parsed: dict[_Spelling, tuple[str, str]]
) -> set[str]:
    """Return the keys of the towns that are spelt both bare and with a state in the same cell.

    Shipments to both `SALEM` and `SALEM, OR` may go to two places. A spelling with a separate cell
    for the state does not count. `parsed` has each spelling's town and state.
    """
    whole_texts = set()
    towns_before_a_state = set()
    for spelling in spellings:
        if spelling.state_column:
            continue
        town, _ = parsed[spelling]
        whole_texts.add(place_key(spelling.text))
        if town != spelling.text:
            towns_before_a_state.add(place_key(town))
    return towns_before_a_state & whole_texts


def find_routes(tables: Sequence[Records], log: Log) -> list[RoutedTable]:
    """Return each table with the route of each row. The first table is Detail, the shipments.

    A lane with an ambiguous end is taken for the one full lane that it could mean. If there are
    several, that is reported. The lane then stays a lane of its own in Detail, since a load must
    not count twice. In another table its rows are repeated for each meaning, and once more for
    Detail's ambiguous lane if there is one.
    """
    spelt_lanes = [_spelt_lanes(records) for records in tables]
    spellings = [[end for lane in cells.distinct for end in lane] for cells in spelt_lanes]
    gazetteer = _Gazetteer([end for ends in spellings for end in ends], in_detail=spellings[0])
    places = gazetteer.places
    lanes_by_table = [
        [(places[origin], places[destination]) for origin, destination in cells.distinct]
        for cells in spelt_lanes
    ]
    full_lanes_by_table = [
        [lane for lane in dict.fromkeys(lanes) if not gazetteer.has_ambiguous_end(lane)]
        for lanes in lanes_by_table
    ]
    routed = []
    ambiguous_in_detail: set[_Lane] = set()
    for records, cells, lanes in zip(tables, spelt_lanes, lanes_by_table, strict=True):
        routes_by_code = []  # for each of the table's different spellings of a lane
        for code, lane in enumerate(lanes):
            meanings = _possible_meanings(lane, full_lanes_by_table, gazetteer)
            if len(meanings) > 1:
                first_row = int((cells.codes == code).argmax())
                _report_missing_state(records, first_row, list(map(gazetteer.route, meanings)), log)
                if records is tables[0]:
                    ambiguous_in_detail.add(lane)
                    meanings = [lane]
                elif lane in ambiguous_in_detail:
                    meanings.append(lane)
            routes_by_code.append(list(map(gazetteer.route, meanings)))
        routed.append(_one_row_a_route(records, cells, routes_by_code))
    return routed


def _spelt_lanes(records: Records) -> Cells:
    """Return each row's origin and destination, as a pair of `_Spelling`."""
    cells = Cells.of(list(zip(*(records[key].tolist() for key in LANE_COLUMNS), strict=True)))
    pairs = [
        (_Spelling(origin, origin_state), _Spelling(destination, destination_state))
        for origin, origin_state, destination, destination_state in cells.distinct
    ]
    return Cells(cells.codes, pairs)


def _possible_meanings(
    lane: _Lane, full_lanes_by_table: list[list[_Lane]], gazetteer: _Gazetteer
) -> list[_Lane]:
    """Return the full lanes that an ambiguous `lane` could mean, from the first table that has any.

    Return `[lane]` if it is not ambiguous, or if no table has such a lane.
    """
    if gazetteer.has_ambiguous_end(lane):
        for full_lanes in full_lanes_by_table:
            meanings = [other for other in full_lanes if gazetteer.could_mean(lane, other)]
            if meanings:
                return meanings
    return [lane]


def _one_row_a_route(
    records: Records, spelt_lanes: Cells, routes_by_code: list[list[Route]]
) -> RoutedTable:
    """Repeat each row once for each route that its code in `spelt_lanes` stands for."""
    routes = [route for group in routes_by_code for route in group]
    route_counts = np.array(list(map(len, routes_by_code)), np.int64)
    first_routes = np.cumsum(route_counts) - route_counts
    route_by_row = first_routes[spelt_lanes.codes]
    if len(routes) > len(routes_by_code):
        copies = route_counts[spelt_lanes.codes]
        records, copy_number = records.repeated(copies)
        route_by_row = np.repeat(route_by_row, copies) + copy_number
    return RoutedTable(records, Cells(route_by_row, routes))


def _report_missing_state(records: Records, row: int, routes: list[Route], log: Log) -> None:
    """Say that a row's lane could be any of these routes. In the Forecast, that is an error.

    In the other tables it is a warning, with an `alert` that is printed beside the program's
    answer.
    """
    table, _ = records.source(row)
    place = records.place("origin", row)
    message = f"With no state, this lane could be {listing(routes, last='or')}. Add the state."
    if table.spec.name == "Forecast":
        log.refuse(place, "No state", message)
    else:
        effect = "a lane of its own" if table.spec.name == "Detail" else "each of them"
        alert = "a place has no state, and two places have its name"
        log.warn(place, "No state", f"{message} For now it stands for {effect}.", alert)
