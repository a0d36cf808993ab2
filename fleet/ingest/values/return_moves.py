"""Completes each load's days from the row for its car's empty move back.

Some exports of shipments have a row for each direction: the load out, and then the empty car
home. The empty moves are no shipments and were skipped earlier, but their days belong to the cycle.

`days` holds an array for each of DAY_FIELDS: the four LEGS of a round trip (origin dwell, loaded
transit, destination dwell and empty transit) and last their total, Cycle Time. Dates are ordinals,
and NaN is not known.
"""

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

# If a load's empty move starts 20 days after it, a Cycle Time for one way is about 20 days, and one
# for the round trip about 30. Divided by those 20 days they are 1.0 and 1.5, and this lies between.
_MOST_ONE_WAY_RATIO = 1.25


def with_empty_moves(
    table: Table, days: dict[str, Floats], shipped: Floats, options: ReadOptions
) -> dict[str, Floats]:
    """Return the loads' `days` by field, with what the rows of their empty moves add.

    A leg that no load has is taken from the empty moves. A Cycle Time that is for one way has the
    empty move's added to it, and becomes NaN for a load with no empty move, as half a trip is no
    cycle. `shipped` is each load's date.
    """
    given = [key for key in DAY_FIELDS if key in table]
    # `status.skip_empty_moves` dropped the rows under this topic.
    moves = table.skipped_rows("Empty moves") if given else None
    if moves is None or not len(table):
        return days
    move_days = {key: read_measure(moves, key, options) for key in DAY_FIELDS}
    if not any((move_days[key] > 0).any() for key in given):
        return days
    move_dates = read_dates(moves, "ship_date", options.date_order)
    next_move = _next_empty_moves(table, shipped, moves, move_dates)

    def by_load(by_move: Floats) -> Floats:
        """Return for each load the value of its next empty move, or NaN if it has none."""
        return np.where(next_move >= 0, by_move[next_move], np.nan)

    days, changed = dict(days), np.zeros(len(table), bool)
    changed_field = None  # the last field that gained days, which the message names
    for key in LEGS:
        from_move = by_load(move_days[key])
        if not (days[key] > 0).any() and (from_move > 0).any():
            days[key] = from_move
            changed |= from_move > 0
            changed_field = key
    empty_days = by_load(move_days["cycle_time"])
    if _is_one_way(days["cycle_time"], empty_days, by_load(move_dates) - shipped):
        days["cycle_time"] = days["cycle_time"] + empty_days
        changed |= days["cycle_time"] > 0
        changed_field = "cycle_time"
    if changed_field:
        _log_added_days(table, moves, changed_field, int(changed.sum()))
    return days


def _next_empty_moves(loads: Table, shipped: Floats, moves: Table, move_dates: Floats) -> Ints:
    """Return for each load the row in `moves` of the empty move that its car made next, or -1.

    With no dates, the rows are taken to be in order. If only some have none, those count as their
    car's earliest.
    """
    # Sort loads and moves together by car, date and row. Numbers below len(loads) are loads. A pair
    # is then a load that is followed at once by a move of the same car.
    # The `codes` number the cars, with one number for all the spellings of an id.
    cars = Cells.of([*car_ids(loads), *car_ids(moves)]).apply(car_key).codes
    dates = np.nan_to_num(np.concatenate([shipped, move_dates]))
    order = np.lexsort((np.concatenate([loads.rows, moves.rows]), dates, cars))
    earlier, later = order[:-1], order[1:]
    is_pair = (earlier < len(loads)) & (later >= len(loads)) & (cars[earlier] == cars[later])
    next_move = np.full(len(loads), -1)
    next_move[earlier[is_pair]] = later[is_pair] - len(loads)
    return next_move


def _is_one_way(loaded_days: Floats, empty_days: Floats, days_until_move: Floats) -> bool:
    """Tell whether the loads' days end when their empty moves begin, and so are no round trips.

    The arrays are by load: its own Cycle Time, its empty move's, and the days between the two.
    """
    has_both = (loaded_days > 0) & (empty_days > 0)
    if has_both.sum() <= (loaded_days > 0).sum() / 2:
        return False  # the export does not record each trip as two rows
    dated = has_both & (days_until_move > 0)
    if dated.any():
        return bool(np.median(loaded_days[dated] / days_until_move[dated]) <= _MOST_ONE_WAY_RATIO)
    # With no dates, equal figures on every pair suggest that both rows give the whole round trip.
    both_repeat_round_trip = (loaded_days[has_both] == empty_days[has_both]).all()
    return not both_repeat_round_trip


def _log_added_days(table: Table, moves: Table, key: str, load_count: int) -> None:
    """Tell the user how many loads gained days, and how to undo or confirm that.

    The message names the column of the field `key`, which is one that gained days.
    """
    column = table.header[key]
    summary = (
        f"{quoted(column.header)} is for one way, so the empty moves' days were added to "
        f"{count(load_count, 'load')}"
    )
    if column.is_chosen:  # the user chose this column with --column
        table.log.note(table.place(key), "Missing days", f"{summary}.")
        return
    # An empty move is known by its Load Status, or else by a volume of 0. `--skip` drops such rows
    # before they are seen as empty moves. The flag shows the value of the first.
    marker = "load_status" if "load_status" in table else "volume"
    undo = f'--skip "{table.header[marker].header}={as_text(moves[marker][0])}"'
    confirm = f'--column "detail.{table.spec[key].option}={column.header}"'
    alert = f"{summary} ({undo} undoes that)"  # the short form, shown beside the answer
    table.log.warn(table.place(key), "Missing days", f"{alert}. To confirm it: {confirm}.", alert)
