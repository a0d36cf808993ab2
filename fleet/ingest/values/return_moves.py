"""Adds the days on an empty move's row to the load that the car carried before it."""

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.names import car_key
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.car_names import car_ids
from fleet.ingest.values.dates import read_dates
from fleet.ingest.values.leg_days import DAY_FIELDS
from fleet.ingest.values.measures import read_measure
from fleet.model import LEGS
from fleet.phrases import count, quoted

_SLACK = 1.25  # times the days until the empty move; a round trip takes half as long again


def with_empty_moves(
    table: Table, days: dict[str, Floats], shipped: Floats, options: ReadOptions
) -> dict[str, Floats]:
    """Return the loads' days, completed from the skipped empty moves where each row is one way."""
    given = [key for key in DAY_FIELDS if key in table]
    moves = table.skipped_rows("Empty moves") if given else None
    if moves is None or not len(table):
        return days
    own = {key: read_measure(moves, key, options) for key in DAY_FIELDS}
    if not any((own[key] > 0).any() for key in given):
        return days
    moved = read_dates(moves, "ship_date", options.date_order)
    move = _moves_after(table, shipped, moves, moved)
    after = {key: np.where(move >= 0, own[key][move], np.nan) for key in DAY_FIELDS}
    days, changed = dict(days), np.zeros(len(table), bool)
    for key in LEGS:
        if not (days[key] > 0).any() and (after[key] > 0).any():
            days[key], changed = after[key], changed | (after[key] > 0)
    until_move = np.where(move >= 0, moved[move] - shipped, np.nan)
    if _is_one_way(days["cycle_time"], after["cycle_time"], until_move):
        days["cycle_time"] = days["cycle_time"] + after["cycle_time"]
        changed |= days["cycle_time"] > 0
    if changed.any():
        _tell(table, moves, given[-1], int(changed.sum()))
    return days


def _moves_after(table: Table, shipped: Floats, moves: Table, moved: Floats) -> Ints:
    """Return for each load the empty move that its car made next, or -1.

    With no dates, the rows are taken to be in order.
    """
    cars = Cells.of([*car_ids(table), *car_ids(moves)]).apply(car_key).codes
    dates = np.nan_to_num(np.concatenate([shipped, moved]))
    order = np.lexsort((np.concatenate([table.rows, moves.rows]), dates, cars))
    first, second = order[:-1], order[1:]
    pairs = (first < len(table)) & (second >= len(table)) & (cars[first] == cars[second])
    move = np.full(len(table), -1)
    move[first[pairs]] = second[pairs] - len(table)
    return move


def _is_one_way(loaded: Floats, empty: Floats, until_move: Floats) -> bool:
    """Tell whether a load's days end when its empty move begins, and so are no round trip."""
    both = (loaded > 0) & (empty > 0)
    if both.sum() <= (loaded > 0).sum() / 2:
        return False  # a few empty moves are repositionings, and no way of recording trips
    if (loaded[both] == empty[both]).all() and not (until_move[both] > 0).any():
        return False  # both rows only repeat the round trip
    timed = both & (until_move > 0)
    return not timed.any() or bool(np.median(loaded[timed] / until_move[timed]) <= _SLACK)


def _tell(table: Table, moves: Table, key: str, loads: int) -> None:
    match = table.header[key]
    done = (
        f"{quoted(match.header)} is for one way, so the empty moves' days were added to "
        f"{count(loads, 'load')}"
    )
    if match.rank < 0:
        table.log.note(table.place(key), "Missing days", f"{done}.")
        return
    mark = "load_status" if "load_status" in table else "volume"
    alert = f'{done} (--skip "{table.header[mark].header}={as_text(moves[mark][0])}" undoes that)'
    confirm = f'--column "detail.{table.spec[key].option}={match.header}"'
    table.log.warn(table.place(key), "Missing days", f"{alert}. To confirm it: {confirm}.", alert)
