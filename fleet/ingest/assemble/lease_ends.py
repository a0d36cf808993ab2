"""Corrects the lease ends in Cost Per Car, the user's table of cars and their leases.

Two optional columns override a row's Lease End, with an earlier or a later day: Amended End, and
Returned On, the day that the car went back to its lessor. This module applies them, and looks for
such dates among the columns that were not read. Days are dates' ordinals, and a blank is NaN.

`costs` holds the rows of the table, which may come from several sheets; each sheet is a `Table`. A
warning's `alert` is a short form of it, which is printed beside the program's answer. `LEASING`
limits an alert to the answers that depend on the leases.
"""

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
from fleet.ingest.values.records import Records
from fleet.phrases import count, quoted

_EVERY_ANSWER = ()  # an alert that is limited to no answers in particular is printed beside all
_DAYS_IN_A_MONTH = 365.25 / 12
_WHOLE_MONTH_TOLERANCE = 3 / 30  # months; their unequal lengths move a date by 3 days at most
# Dates look like returns only if more than this share of the cars with no date went on shipping.
# It is under 1, since a few cars are always idle.
_LEAST_SHARE_STILL_SHIPPING = 0.9


class CarUse:
    """When the cars of Cost Per Car were last used, going by Detail, the table of shipments.

    `today` is the day of the last shipment, so that an old export is judged as of its own time. If
    no shipment is dated, it is the real day.
    """

    def __init__(self, costs: Records, detail: Records) -> None:
        self._costs, self._detail = costs, detail
        last_shipment = np.fmax.reduce(detail["date"], initial=np.nan)
        self.today = date.today().toordinal() if np.isnan(last_shipment) else float(last_shipment)

    @cached_property
    def last_loads(self) -> Floats:
        """The day of each car's last load, or NaN, by row of Cost Per Car."""
        cars = Cells.of(self._detail["car"].tolist()).apply(car_key)  # one code for each car
        last_days = np.full(len(cars.distinct), np.nan)
        np.fmax.at(last_days, cars.codes, self._detail["date"])
        last_day_by_car = dict(zip(cars.distinct, last_days.tolist(), strict=True))
        return np.array([last_day_by_car.get(car_key(name), np.nan) for name in self._costs["car"]])


def with_true_ends(costs: Records, use: CarUse, log: Log) -> Records:
    """Return Cost Per Car with the true lease ends, and without the leases that were given up.

    A car's earlier leases go with such a lease. So the car stays only if another one ends later.
    """
    _check_unread_columns(costs, use, log)
    # Returned On goes second, so that it overrides Amended End too.
    amended, ended_early = _override_lease_ends(costs, "amended_end", use, log)
    settled, returned = _override_lease_ends(amended, "returned_on", use, log)
    given_up = ended_early | returned
    if not given_up.any():
        return settled

    car_by_row = car_numbers(costs)
    day_given_up = np.where(returned, costs["returned_on"], costs["amended_end"])
    last_return_by_car = np.full(len(costs), np.nan)
    np.fmax.at(last_return_by_car, car_by_row[given_up], day_given_up[given_up])
    over_by_then = settled["lease_end"] <= last_return_by_car[car_by_row]
    kept = ~given_up & ~over_by_then
    car_stays = np.isin(car_by_row, car_by_row[kept])  # by row
    _report_returns(costs, "amended_end", ended_early, car_stays, log)
    _report_returns(costs, "returned_on", returned, car_stays, log)
    return settled.take(kept)


def car_numbers(costs: Records) -> Ints:
    """Return a number for each row's car, which is the same however its id is spelt."""
    return Cells.of([car_key(name) for name in costs["car"].tolist()]).codes


def _count_cars(costs: Records, rows: Flags) -> int:
    return len({car_key(name) for name in costs["car"][rows].tolist()})


def _override_lease_ends(costs: Records, key: str, use: CarUse, log: Log) -> tuple[Records, Flags]:
    """Apply the dates of column `key` to the lease ends, and mark the rows of cars that went back.

    `key` is "amended_end" or "returned_on". Return the changed table and the marks. For each date:

    - One that is still to come replaces Lease End.
    - An Amended End after Lease End is an extension, and replaces Lease End even if it has passed.
    - Any other date that has passed says that the car went back. But if the car has shipped since,
      the date is ignored.
    """
    old_ends, new_ends = costs["lease_end"], costs[key]
    if np.isnan(new_ends).all():
        return costs, np.zeros(len(costs), bool)
    says_returned = new_ends <= use.today
    if key == "amended_end":
        is_extension = new_ends > old_ends  # False where Lease End is blank
        says_returned &= ~is_extension
    shipped_since = use.last_loads > new_ends
    returned = says_returned & ~shipped_since
    moved = ~np.isnan(new_ends) & (new_ends != old_ends) & ~says_returned
    if moved.any():
        effect = f"gave {count(_count_cars(costs, moved), 'car')} another Lease End"
        _report_override(costs, key, int(moved.argmax()), effect, LEASING, log)
    return costs.changed(lease_end=np.where(moved, new_ends, old_ends)), returned


def _report_returns(costs: Records, key: str, returned: Flags, car_stays: Flags, log: Log) -> None:
    """Tell the user of the leases that column `key` ended, and whether their cars were left out.

    `returned` marks those leases' rows, and `car_stays` the rows of cars that have a lease left.
    """
    gone, leased_again = returned & ~car_stays, returned & car_stays
    if gone.any():
        cars = _count_cars(costs, gone)
        subject = "it was" if cars == 1 else "they were"
        effect = f"says that {count(cars, 'car')} went back, so {subject} left out"
        _report_override(costs, key, int(gone.argmax()), effect, _EVERY_ANSWER, log)
    if leased_again.any():
        cars = _count_cars(costs, leased_again)
        verb = "stays" if cars == 1 else "stay"
        effect = f"ended a lease of {count(cars, 'car')} that {verb} on another"
        _report_override(costs, key, int(leased_again.argmax()), effect, LEASING, log)


def _report_override(
    costs: Records, key: str, row: int, effect: str, answers: tuple[str, ...], log: Log
) -> None:
    """Tell the user the `effect` of column `key`, pointing at `row` as the first example.

    That is a note if the user named the column with `--column`. If it was recognised by its header,
    that may be a mistake, so it is a warning, whose alert is printed beside `answers`.
    """
    table, _ = costs.source(row)
    column, option = table.header[key], COST_PER_CAR[key].option
    summary = f"{quoted(column.header)} {effect}"
    if column.is_chosen:
        log.note(costs.place(key, row), "Later end", f"{summary}.")
    else:
        alert = f'{summary} (--column "{option}=" undoes that)'
        message = f'{alert}. To confirm it: --column "{option}={column.header}".'
        log.warn(costs.place(key, row), "Later end", message, alert, answers)


def _check_unread_columns(costs: Records, use: CarUse, log: Log) -> None:
    """Warn of each unread column whose dates look like extensions or like returns."""
    for sheet_number, table in enumerate(costs.tables):
        rows = np.flatnonzero(costs.table == sheet_number)  # those that came from this sheet
        ends = costs["lease_end"][rows]
        if np.isnan(ends).all():
            continue
        positions_on_sheet = costs.position[rows]
        for index in _unread_columns_with_blanks(table):
            # `day_zero` is the day from which the workbook counts dates that it keeps as numbers.
            days_on_sheet = dates_in(table.cells_at(index), table.grid.calendar.day_zero)
            days = days_on_sheet[positions_on_sheet]
            dated = ~np.isnan(days)
            if not dated.any():
                continue
            if _look_like_extensions(days[dated], ends[dated]):
                _suggest_reading(table, index, "amended_end", int(dated.sum()), log)
            elif _look_like_returns(days, use.last_loads[rows], use.today):
                _suggest_reading(table, index, "returned_on", int(dated.sum()), log)


def _unread_columns_with_blanks(table: Table) -> list[int]:
    """Return the indexes of the columns that have a header and a blank cell, and were not read.

    Only some leases are extended or returned, so a column with no blank is about something else.
    """
    indexes = []
    for index, header in enumerate(table.header.texts):
        is_unread = header and not table.key_at(index)
        if is_unread and table.cells_at(index).holds("").any():
            indexes.append(index)
    return indexes


def _look_like_extensions(days: Floats, lease_ends: Floats) -> bool:
    """Tell whether each day is a whole number of months, one or more, after its lease's end.

    Cars that were leased together are extended together, so there must also be no more different
    days than there are different lease ends.
    """
    months = (days - lease_ends) / _DAYS_IN_A_MONTH
    whole_months = months.round()
    is_extension = (np.abs(months - whole_months) <= _WHOLE_MONTH_TOLERANCE) & (whole_months >= 1)
    extended_together = len(set(days.tolist())) <= len(set(lease_ends.tolist()))
    return bool(extended_together and is_extension.all())


def _look_like_returns(days: Floats, last_loads: Floats, today: float) -> bool:
    """Tell whether the cars with one of these `days` stopped shipping, while the others went on.

    Every day must have passed, with no later load of its car. Nearly all the cars with no day (NaN)
    must have shipped after the latest of the days. Both arrays are by row.
    """
    dated = ~np.isnan(days)
    stopped = (days <= today) & ~(last_loads > days)  # a car that never shipped has stopped too
    others_ran_on = last_loads[~dated] > days[dated].max()
    return bool(
        stopped[dated].all()
        and others_ran_on.sum() > _LEAST_SHARE_STILL_SHIPPING * len(others_ran_on)
    )


def _suggest_reading(table: Table, index: int, key: str, car_count: int, log: Log) -> None:
    """Suggest reading the column at `index` as the field `key`.

    Nothing is said if the field has a column already, or if the user has turned the field off.
    """
    if key in table.header.declined or key in table:
        return
    header, option = table.header.texts[index], COST_PER_CAR[key].option
    alert = (
        f"{quoted(header)} may be another end for the leases of {count(car_count, 'car')}, and "
        f'was not read (--column "{option}={header}" reads it)'
    )
    message = f'{alert}. If it is not, --column "{option}=" ends this warning.'
    log.warn(table.place_of(index), "Column not read", message, alert, LEASING)
