"""The sheets of the `analyze` report that go lane by lane: one for each mode, Lanes and Loads.

- A lane is a route from a plant to a customer, and its cycle time is the days of a round trip.
- "Old" is the shipments as they ran, and "new" is the fewest that carry the same volume.
- A mode says which railcars may carry a lane: any number of the best "type", the lane's own as
  often as their "cycle" allows, or only on their "original" trips.
- A basis is the dwell (days standing at each end) that the cycle time assumes: "actual",
  "recommended" (6 days) or "optimal" (3 days).
- A lane is short if its cars cannot carry its whole volume.
- A `Comparison` holds shipments and cars by mode, or "old", and then by basis.
- Turns are a car's round trips in the period.
- The cars picked are those chosen to carry a lane. `Loads` holds them, with their trips.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from fleet.arrays import Ints
from fleet.model import Lane
from fleet.report.excel.book import Book
from fleet.report.excel.style import DAYS, PERCENT, TEXT, WHOLE, Column, Row, Value, in_currency
from fleet.report.sentences.analysis import MODE_MEANINGS
from fleet.report.sentences.common import BASIS_LABELS, SHOWN_BASES
from fleet.sizing.analysis.analyze import Analysis, Comparison, LaneAnalysis
from fleet.sizing.analysis.modes import Loads


class _ModeColumn(NamedTuple):
    """One column of figures on a mode's sheet."""

    title: str
    basis: str = "actual"
    grouped: bool = False  # whether each basis has such a column, under the name of the basis


def add_mode(book: Book, result: Analysis, mode: str) -> None:
    """Add a mode's sheet: old against new for each lane, with totals by origin and for all."""
    any_short = any(figures.short_litres for figures in result.totals[mode].values())
    layout = _mode_layout(mode, any_short)
    rows = []
    for origin, lanes in groupby(result.lanes, key=lambda analysed: analysed.lane.origin):
        for analysed in lanes:
            lane = analysed.lane
            rows.append(_mode_row(layout, mode, lane.name, analysed.figures, "plain", lane))
        rows.append(_mode_row(layout, mode, f"{origin} total", result.origins[origin], "subtotal"))
    rows.append(_mode_row(layout, mode, "Total", result.totals, "total"))
    notes = [MODE_MEANINGS[mode]]
    if distinct_cars := result.cars_used_once.get(mode):  # by basis; type mode picks no cars
        counts = [
            distinct_cars[column.basis] if column.title == "Cars picked" else None
            for column in layout
        ]
        rows.append(Row(["Each car counted once", *counts]))
        notes[0] += (
            " Cars are shipments over turns. Cars picked are the distinct cars on the Loads sheet,"
            " and one car can be picked on several lanes."
        )
    if any_short:
        notes.append(
            "A short lane's cars cannot carry its volume, so its new figures are no saving."
        )
    columns = [Column("Lane", TEXT), *map(_sheet_column, layout)]
    book.table_sheet(mode.capitalize(), f"{mode.capitalize()} mode", notes, columns, rows)


def _sheet_column(column: _ModeColumn) -> Column:
    number_format = DAYS if column.title == "Cycle days" else WHOLE
    group = BASIS_LABELS[column.basis] if column.grouped else ""
    return Column(column.title, number_format, group)


def _mode_layout(mode: str, any_short: bool) -> list[_ModeColumn]:
    """Return the columns of a mode's sheet: those that all bases share, then each basis's own."""
    shipments, cars = ["Old shipments", "New shipments"], ["Old cars", "New cars"]
    extras = []
    if mode != "type":
        extras.append("Cars picked")
    if any_short:
        extras.append("Litres short")
    # Only in cycle mode do the shipments and the cars picked depend on the cycle time.
    if mode == "cycle":
        shared, by_basis = [], ["Cycle days", *shipments, *cars, *extras]
    else:
        shared, by_basis = [*shipments, *extras], ["Cycle days", *cars]
    layout = [_ModeColumn(title) for title in shared]
    layout += [
        _ModeColumn(title, basis, grouped=True) for basis in SHOWN_BASES for title in by_basis
    ]
    return layout


def _mode_row(
    layout: list[_ModeColumn],
    mode: str,
    name: str,
    figures: Comparison,
    look: str,
    lane: Lane | None = None,
) -> Row:
    """Return the row of a lane, or of a total if no lane is given. A short row is marked red."""
    by_basis: dict[str, dict[str, Value]] = {}
    for basis in SHOWN_BASES:
        old, new = figures["old"][basis], figures[mode][basis]
        by_basis[basis] = {
            "Cycle days": lane.cycle_days[basis] if lane else None,
            "Old shipments": old.shipments,
            "New shipments": new.shipments,
            "Old cars": old.cars,
            "New cars": new.cars,
            "Cars picked": new.cars_used,
            "Litres short": new.short_litres or None,
        }
    if any(cells["Litres short"] for cells in by_basis.values()):
        name += " (short)"
        look = "short" if lane else "short total"
    return Row([name, *(by_basis[column.basis][column.title] for column in layout)], look)


def add_lanes(book: Book, result: Analysis) -> None:
    """Add the sheet of each lane's loads and times, and the cars that each could free."""
    legs = ("Origin dwell", "Loaded transit", "Destination dwell", "Empty transit")
    columns = [
        Column("Lane", TEXT),
        Column("Litres", group="Loads"),
        Column("Shipments", group="Loads"),
        Column("How full", PERCENT, "Loads"),
        *(Column(leg, "0.0", "Mean days in each leg") for leg in legs),
        *(Column(BASIS_LABELS[basis], DAYS, "Cycle days") for basis in SHOWN_BASES),
        *(Column(BASIS_LABELS[basis], group="Turns") for basis in SHOWN_BASES),
        Column("Light loads", "0.0", "Slack, in cars"),
        Column("Long dwell", "0.0", "Slack, in cars"),
        Column("Cycle time from", TEXT),
    ]
    rows = [_lane_values(analysed) for analysed in result.lanes]
    total = _lanes_total(result)
    if freight := result.freight:
        columns.append(Column("Freight per carload", in_currency(freight.currency)))
        for values, rate in zip(rows, freight.rates, strict=True):
            values.append(rate)
        total.append(None)
    note = (
        "How full is litres shipped over the usable capacity of the cars that ran. Slack is the "
        "cars that full loads alone, or 6 days of dwell at each end alone, would free, before "
        "rounding."
    )
    table = [*map(Row, rows), Row(total, "total")]
    book.table_sheet("Lanes", "Where the slack is", [note], columns, table)


def _lane_values(analysed: LaneAnalysis) -> list[Value]:
    """Return a lane's row of the Lanes sheet, in the order of the columns in `add_lanes`."""
    lane = analysed.lane
    return [
        lane.name,
        lane.litres,
        lane.shipments,
        analysed.fill,
        *analysed.leg_days,
        *(lane.cycle_days[basis] for basis in SHOWN_BASES),
        *(analysed.turns[basis] for basis in SHOWN_BASES),
        *analysed.slack,
        lane.cycle_source,
    ]


def _lanes_total(result: Analysis) -> list[Value]:
    """Return the last row of the Lanes sheet, where only litres, shipments and slack add up."""
    litres = sum(analysed.lane.litres for analysed in result.lanes)
    light_loads = sum(analysed.slack.full_loads for analysed in result.lanes)
    long_dwell = sum(analysed.slack.recommended_dwell for analysed in result.lanes)
    blanks = [None] * 11  # how full, four legs, three cycle times and three counts of turns
    return ["Total", litres, len(result.fleet.shipments), *blanks, light_loads, long_dwell, None]


def add_loads(book: Book, result: Analysis) -> None:
    """Add the sheet of the cars picked for each lane, with their trips in each mode."""
    columns = [Column(title, TEXT) for title in ("Lane", "Car", "Type")] + [Column("Usable litres")]
    cases = []  # the mode and the basis of each column of trips
    for mode in result.modes:
        if mode == "cycle":  # the only mode whose cars picked depend on the basis
            for basis in SHOWN_BASES:
                cases.append((mode, basis))
                columns.append(Column(f"Cycle, {BASIS_LABELS[basis].lower()}", group="Trips"))
        else:
            cases.append((mode, "actual"))
            columns.append(Column(mode.capitalize(), group="Trips"))
    rows = [row for analysed in result.lanes for row in _load_rows(result, analysed, cases)]
    note = "The cars picked for each lane in each mode, largest first. Type mode picks a type."
    book.table_sheet("Loads", "Cars and their trips", [note], columns, rows, filters=True)


def _load_rows(
    result: Analysis, analysed: LaneAnalysis, cases: list[tuple[str, str]]
) -> Iterator[Row]:
    """Yield a lane's rows of the Loads sheet: the types that type mode picked, then the cars.

    `cases` gives the mode and basis of each column of trips. A type's row is blank in the columns
    of the modes that pick cars, and a car's row is blank in that of type mode.
    """
    name, look = analysed.lane.name, "plain"
    if any(analysed.loads[mode][basis].short_litres for mode, basis in cases):
        name, look = f"{name} (short)", "short"

    of_types = [analysed.loads[mode][basis] if mode == "type" else None for mode, basis in cases]
    for type_index, *figures in _litres_and_trips(of_types):
        yield Row((name, "Any", result.type_names[type_index] or None, *figures), look)

    of_cars = [None if mode == "type" else analysed.loads[mode][basis] for mode, basis in cases]
    for car_index, *figures in _litres_and_trips(of_cars):
        car = result.fleet.cars[car_index]
        yield Row((name, car.name, car.type or None, *figures), look)


def _litres_and_trips(columns: list[Loads | None]) -> Iterable[tuple[Any, ...]]:
    """Return a tuple for each car or type that any of the columns picks, the largest first.

    The tuple holds its position among the fleet's cars or types, its usable litres, and its trips
    in each column. The trips are None where a column does not pick it, or is itself None.
    """
    picked = [loads for loads in columns if loads]
    if not picked:
        return []
    # Each car or type once, with its litres from the first column that has it.
    items, first = np.unique(np.concatenate([loads.items for loads in picked]), return_index=True)
    litres: Ints = np.concatenate([loads.litres for loads in picked])[first]
    order = np.argsort(-litres, kind="stable")
    indexes = items[order].tolist()
    trips = [map(_trips_by_index(loads).get, indexes) for loads in columns]
    return zip(indexes, litres[order].tolist(), *trips, strict=True)


def _trips_by_index(loads: Loads | None) -> dict[int, int]:
    if loads is None:
        return {}
    return dict(zip(loads.items.tolist(), loads.trips.tolist(), strict=True))
