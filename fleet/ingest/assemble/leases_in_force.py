"""Leaves each car with one row in Cost Per Car: the lease that is in force, with its true end.

A lease register often keeps its history. Beside Lease End, a row may have an amended end or the day
that the car went back to its lessor, and a car may have rows for past, present and future leases.
Days are dates' ordinals. "Today" is the day of the last shipment, or the real day if none is dated.
"""

from collections import defaultdict
from datetime import date
from functools import cached_property

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.findings import LEASING
from fleet.ingest.layout.cells import Cells
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.schema import COST_PER_CAR
from fleet.ingest.values.dates import dates_in
from fleet.ingest.values.records import LATER_ENDS, Records
from fleet.phrases import count, quoted

_LONGEST_BREAK = 31  # days between two leases of a car that still follow each other
_DAYS_IN_A_MONTH = 365.25 / 12
_WHOLE_MONTH_TOLERANCE = 3 / 30  # months; their unequal lengths move a date by 3 days at most
_NEARLY_ALL_CARS = 0.9  # of those with no return date must ship on; a few are always idle
# The car's next decision goes by these columns, so they come from the last lease that is signed.
_LAST_LEASE_COLUMNS = ("lease_end", "lessor", "lease", "notice_days", "return_cost")


class _CarUse:
    """What the shipments say of when the cars of Cost Per Car were last used."""

    def __init__(self, costs: Records, detail: Records) -> None:
        self._costs, self._detail = costs, detail
        last_shipment = np.fmax.reduce(detail["date"], initial=np.nan)
        self.today = date.today().toordinal() if np.isnan(last_shipment) else float(last_shipment)

    @cached_property
    def last_loads(self) -> Floats:
        """The day of each car's last load, or NaN, by row of Cost Per Car."""
        cars = Cells.of(self._detail["car"].tolist()).apply(car_key)
        last_days = np.full(len(cars.distinct), np.nan)
        np.fmax.at(last_days, cars.codes, self._detail["date"])
        last_day_by_car = dict(zip(cars.distinct, last_days.tolist(), strict=True))
        return np.array([last_day_by_car.get(car_key(name), np.nan) for name in self._costs["car"]])


def leases_in_force(costs: Records, detail: Records, log: Log) -> Records:
    """Return Cost Per Car with amended ends applied, returned cars left out and one lease a car."""
    if not len(costs):
        return costs
    use = _CarUse(costs, detail)
    _check_unread_columns(costs, use, log)
    returned = np.zeros(len(costs), bool)
    for key in LATER_ENDS:
        costs, returned_by_column = _apply_later_end(costs, key, use, log)
        returned |= returned_by_column
    return _one_lease_a_car(costs.take(~returned), use.today, log)


def _apply_later_end(costs: Records, key: str, use: _CarUse, log: Log) -> tuple[Records, Flags]:
    """Return the table with the dates of column `key` as its lease ends, and the returned cars.

    A date that has passed means that the car went back, unless it is an amendment that extends the
    lease. A car that has shipped since that date is still in the fleet, with its old end.
    """
    ends, later_ends = costs["lease_end"], costs[key]
    if np.isnan(later_ends).all():
        return costs, np.zeros(len(costs), bool)
    ended = later_ends <= use.today
    if key != "returned_on":
        ended &= ~(later_ends > ends)  # not `<=`, since Lease End may be blank
    shipped_since = use.last_loads > later_ends
    returned = ended & ~shipped_since
    moved = ~np.isnan(later_ends) & (later_ends != ends) & ~ended
    if moved.any():
        effect = f"gave {count(int(moved.sum()), 'car')} another Lease End"
        _report_later_end(costs, key, int(moved.argmax()), effect, LEASING, log)
    if returned.any():
        effect = f"says that {count(int(returned.sum()), 'car')} went back, so they were left out"
        _report_later_end(costs, key, int(returned.argmax()), effect, (), log)
    return costs.changed(lease_end=np.where(moved, later_ends, ends)), returned


def _report_later_end(
    costs: Records, key: str, row: int, effect: str, only_for: tuple[str, ...], log: Log
) -> None:
    """Say what column `key` did: in a note if the user named the column, else in a warning.

    The warning's alert stands beside the results in `only_for`, or beside all if that is empty.
    """
    table, _ = costs.source(row)
    column, option = table.header[key], COST_PER_CAR[key].option
    summary = f"{quoted(column.header)} {effect}"
    if column.is_chosen:
        log.note(costs.place(key, row), "Later end", f"{summary}.")
    else:
        alert = f'{summary} (--column "{option}=" undoes that)'
        message = f'{alert}. To confirm it: --column "{option}={column.header}".'
        log.warn(costs.place(key, row), "Later end", message, alert, only_for)


def _check_unread_columns(costs: Records, use: _CarUse, log: Log) -> None:
    """Warn of an unread column whose dates, on only some rows, look like extensions or returns."""
    for table_number, table in enumerate(costs.tables):
        rows = np.flatnonzero(costs.table == table_number)
        ends = costs["lease_end"][rows]
        if np.isnan(ends).all():
            continue
        for index, header in enumerate(table.header.texts):
            if not header or table.key_at(index):
                continue
            cells = table.cells_at(index)
            if not cells.holds("").any():
                continue
            days = dates_in(cells, table.grid.calendar.day_zero)[costs.position[rows]]
            dated = ~np.isnan(days)
            if not dated.any():
                continue
            if _look_like_extensions(days[dated], ends[dated]):
                _suggest_reading(table, index, "amended_end", int(dated.sum()), log)
            elif _look_like_returns(days, use.last_loads[rows], use.today):
                _suggest_reading(table, index, "returned_on", int(dated.sum()), log)


def _look_like_extensions(days: Floats, lease_ends: Floats) -> bool:
    """Tell whether each day is a whole number of months, one or more, after its lease's end.

    Cars that were leased together are extended together, so the days must vary no more than the
    lease ends do.
    """
    months = (days - lease_ends) / _DAYS_IN_A_MONTH
    whole_months = months.round()
    is_extension = (np.abs(months - whole_months) <= _WHOLE_MONTH_TOLERANCE) & (whole_months >= 1)
    extended_together = len(set(days.tolist())) <= len(set(lease_ends.tolist()))
    return bool(extended_together and is_extension.all())


def _look_like_returns(days: Floats, last_loads: Floats, today: float) -> bool:
    """Tell whether every car with a day stopped shipping by then, while the other cars went on."""
    dated = ~np.isnan(days)
    stopped = (days <= today) & ~(last_loads > days)  # a car that never shipped has stopped too
    others_ran_on = last_loads[~dated] > days[dated].max()
    return bool(
        stopped[dated].all() and others_ran_on.sum() > _NEARLY_ALL_CARS * len(others_ran_on)
    )


def _suggest_reading(table: Table, index: int, key: str, car_count: int, log: Log) -> None:
    """Suggest reading the column at `index` as the field `key`, unless that field is settled."""
    if key in table.header.declined or key in table:
        return
    header, option = table.header.texts[index], COST_PER_CAR[key].option
    alert = (
        f"{quoted(header)} may be another end for the leases of {count(car_count, 'car')}, and "
        f'was not read (--column "{option}={header}" reads it)'
    )
    message = f'{alert}. If it is not, --column "{option}=" ends this warning.'
    log.warn(table.place_of(index), "Column not read", message, alert, LEASING)


def _one_lease_a_car(costs: Records, today: float, log: Log) -> Records:
    """Return the table with only the lease in force for each car that has several.

    That row takes the end and the terms of the last signed lease that follows on from it. Rows
    with equal dates, or with different capacities, all stay, to be reported later as repeats.
    """
    cars = Cells.of([car_key(name) for name in costs["car"].tolist()])
    if len(cars.distinct) == len(costs):
        return costs
    rows_by_repeated_car: defaultdict[int, list[int]] = defaultdict(list)
    for row in np.flatnonzero(np.bincount(cars.codes)[cars.codes] > 1).tolist():
        rows_by_repeated_car[int(cars.codes[row])].append(row)
    starts = np.nan_to_num(costs["lease_start"], nan=-np.inf)
    ends = np.nan_to_num(costs["lease_end"], nan=np.inf)
    keep = np.ones(len(costs), bool)
    last_signed_by_row = np.arange(len(costs))
    rows_in_force: list[int] = []
    rows_after_break: list[int] = []
    for rows in rows_by_repeated_car.values():
        periods = {row: (starts[row], ends[row]) for row in rows}
        if len(set(periods.values())) == 1 or np.ptp(costs["capacity"][rows]) > 0:
            continue
        in_force = _row_in_force(rows, starts, ends, today)
        last_signed = _last_signed_row(in_force, rows, starts, ends)
        keep[[row for row in rows if periods[row] != periods[in_force]]] = False
        last_signed_by_row[in_force] = last_signed
        rows_in_force.append(in_force)
        rows_after_break += [row for row in rows if starts[row] > ends[last_signed]]
    _report_several_leases(costs, rows_in_force, last_signed_by_row, rows_after_break, log)
    last_terms = {key: costs[key][last_signed_by_row] for key in _LAST_LEASE_COLUMNS}
    return costs.changed(**last_terms).take(keep)


def _row_in_force(rows: list[int], starts: Floats, ends: Floats, today: float) -> int:
    """Return which of one car's rows is its lease in force.

    That is the running lease that began last. Between leases, it is the one that just ended if the
    next follows without a break, else the next. If all are over, it is the one that ended last.
    """
    running = [row for row in rows if starts[row] <= today <= ends[row]]
    if running:
        return max(running, key=lambda row: (starts[row], -ends[row]))
    coming = [row for row in rows if starts[row] > today]
    if coming:
        next_row = min(coming, key=lambda row: starts[row])
        just_ended = [row for row in rows if starts[next_row] - _LONGEST_BREAK <= ends[row] < today]
        return just_ended[0] if just_ended else next_row
    return max(rows, key=lambda row: ends[row])


def _last_signed_row(in_force: int, rows: list[int], starts: Floats, ends: Floats) -> int:
    """Return the last of a car's leases that follow on from the one in force without a break."""
    last = in_force
    for row in sorted(rows, key=lambda row: ends[row]):
        is_later = starts[row] >= starts[last] and ends[last] < ends[row] < np.inf
        if is_later and starts[row] <= ends[last] + _LONGEST_BREAK:
            last = row
    return last


def _report_several_leases(
    costs: Records,
    rows_in_force: list[int],
    last_signed_by_row: Ints,
    rows_after_break: list[int],
    log: Log,
) -> None:
    """Say that leases were chosen, and warn of a next lease's rent or a lease that is not used."""
    topic, rents = "Several leases", costs["monthly_cost"]
    if rows_in_force:
        cars = count(len(rows_in_force), "car")
        message = f"The lease in force was used for {cars} with several."
        log.note(costs.place("car", rows_in_force[0]), topic, message)
    # Not `!=`, which would take a blank rent for a change.
    repriced = [
        row for row in rows_in_force if abs(rents[last_signed_by_row[row]] - rents[row]) > 0
    ]
    if repriced:
        in_force = repriced[0]
        last_signed = int(last_signed_by_row[in_force])
        alert = (
            f"the signed next lease of {count(len(repriced), 'car')} is costed at today's rent, "
            f"such as {rents[in_force]:,g} for {rents[last_signed]:,g}"
        )
        message = f"No decision is due until it ends, but {alert}. That changes no decision."
        log.warn(costs.place("monthly_cost", last_signed), topic, message, alert, LEASING)
    if rows_after_break:
        alert = f"the later lease of {count(len(rows_after_break), 'car')} starts after a break"
        message = f"It was not counted, since {alert}. Check its Lease Start."
        log.warn(costs.place("lease_start", rows_after_break[0]), topic, message, alert, LEASING)
