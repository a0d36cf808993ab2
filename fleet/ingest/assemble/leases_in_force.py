"""Leaves each car of Cost Per Car with one row: the lease that is in force, and its true end."""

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
_SAME_DAY_OF_MONTH = 3  # days; an extension by whole months moves a month's end by no more
# What the car's next decision goes by, so it comes from the last lease that is signed.
_OF_THE_LAST_LEASE = ("lease_end", "lessor", "lease", "notice_days", "return_cost")


class _History:
    """What Detail says of the cars' use. Days are ordinals."""

    def __init__(self, costs: Records, detail: Records) -> None:
        self._costs, self._detail = costs, detail
        last = np.fmax.reduce(detail["date"], initial=np.nan)
        self.today = date.today().toordinal() if np.isnan(last) else float(last)

    @cached_property
    def last_loads(self) -> Floats:
        """For each row of Cost Per Car, the day of its car's last load, or NaN."""
        cars = Cells.of(self._detail["car"].tolist()).apply(car_key)
        last = np.full(len(cars.distinct), np.nan)
        np.fmax.at(last, cars.codes, self._detail["date"])
        by_car = dict(zip(cars.distinct, last.tolist(), strict=True))
        return np.array([by_car.get(car_key(name), np.nan) for name in self._costs["car"]])


def leases_in_force(costs: Records, detail: Records, log: Log) -> Records:
    """Apply amended ends, leave out the cars that went back, and choose among a car's leases."""
    if not len(costs):
        return costs
    history = _History(costs, detail)
    _mention_unread_ends(costs, history, log)
    gone = np.zeros(len(costs), bool)
    for key in LATER_ENDS:
        costs, went_back = _with_later_end(costs, key, history, log)
        gone |= went_back
    return _one_lease_a_car(costs.take(~gone), history.today, log)


def _with_later_end(costs: Records, key: str, history: _History, log: Log) -> tuple[Records, Flags]:
    """Return the records with this column's dates as their ends, and the cars that are gone."""
    ends, later = costs["lease_end"], costs[key]
    if np.isnan(later).all():
        return costs, np.zeros(len(costs), bool)
    cut_short = (later <= history.today) & ~(later > ends)
    if key == "returned_on":
        cut_short = later <= history.today
    gone = cut_short & ~(history.last_loads > later)  # one that shipped since is still hers
    moved = ~np.isnan(later) & (later != ends) & ~cut_short
    for rows, effect, results in (
        (moved, "gave {} another Lease End", LEASING),
        (gone, "says that {} went back, so they were left out", ()),
    ):
        if not rows.any():
            continue
        first = int(rows.argmax())
        match, option = costs.source(first)[0].header[key], COST_PER_CAR[key].option
        said = f"{quoted(match.header)} {effect.format(count(int(rows.sum()), 'car'))}"
        if match.rank < 0:
            log.note(costs.place(key, first), "Later end", f"{said}.")
        else:
            alert = f'{said} (--column "{option}=" undoes that)'
            message = f'{alert}. To confirm it: --column "{option}={match.header}".'
            log.warn(costs.place(key, first), "Later end", message, alert, results)
    return costs.changed(lease_end=np.where(moved, later, ends)), gone


def _mention_unread_ends(costs: Records, history: _History, log: Log) -> None:
    """Name an unread column whose dates, on some of the rows, behave like another end."""
    for number, table in enumerate(costs.tables):
        own = np.flatnonzero(costs.table == number)
        ends = costs["lease_end"][own]
        unread = [at for at, text in enumerate(table.header.texts) if text and not table.key_at(at)]
        for index in unread if not np.isnan(ends).all() else ():
            cells = table.cells_at(index)
            if not cells.holds("").any():
                continue
            days = dates_in(cells, table.grid.calendar.day_zero)[costs.position[own]]
            dated = ~np.isnan(days)
            if not dated.any():
                continue
            if _extends(ends[dated], days[dated]):
                _ask_about(table, index, "amended_end", int(dated.sum()), log)
            elif _are_returns(days, history.last_loads[own], history.today):
                _ask_about(table, index, "returned_on", int(dated.sum()), log)


def _extends(ends: Floats, days: Floats) -> bool:
    """Tell whether each date is a whole number of months after its lease's end."""
    months = (days - ends) / (365.25 / 12)
    whole = np.abs(months - months.round()) <= _SAME_DAY_OF_MONTH / 30
    by_rider = len(set(days.tolist())) <= len(set(ends.tolist()))
    return bool(by_rider and (whole & (months > 1 / 2)).all())


def _are_returns(days: Floats, last_loads: Floats, today: float) -> bool:
    """Tell whether each dated car stopped by its date, long enough ago for others to have run."""
    dated = ~np.isnan(days)
    stopped = (days <= today) & ~(last_loads > days)
    others_ran = (last_loads[~dated] > days[dated].max()).sum() > (~dated).sum() * 0.9
    return bool(stopped[dated].all() and others_ran)


def _ask_about(table: Table, index: int, key: str, cars: int, log: Log) -> None:
    if key in table.header.declined or key in table:
        return
    header, option = table.header.texts[index], COST_PER_CAR[key].option
    alert = (
        f"{quoted(header)} may be another end for the leases of {count(cars, 'car')}, and was not "
        f'read (--column "{option}={header}" reads it)'
    )
    message = f'{alert}. If it is not, --column "{option}=" ends this warning.'
    log.warn(table.place_of(index), "Column not read", message, alert, LEASING)


def _one_lease_a_car(costs: Records, today: float, log: Log) -> Records:
    """Keep the row in force. Rows that no dates tell apart are left to be reported as repeats."""
    cars = Cells.of([car_key(name) for name in costs["car"].tolist()])
    if len(cars.distinct) == len(costs):
        return costs
    rows_of: defaultdict[int, list[int]] = defaultdict(list)
    for at in np.flatnonzero(np.bincount(cars.codes)[cars.codes] > 1).tolist():
        rows_of[int(cars.codes[at])].append(at)
    starts = np.nan_to_num(costs["lease_start"], nan=-np.inf)
    ends = np.nan_to_num(costs["lease_end"], nan=np.inf)
    keep, last_signed = np.ones(len(costs), bool), np.arange(len(costs))
    in_force, unjoined = [], []
    for rows in rows_of.values():
        periods = {(starts[at], ends[at]) for at in rows}
        if len(periods) == 1 or np.ptp(costs["capacity"][rows]) > 0:
            continue
        row = _row_in_force(rows, starts, ends, today)
        last_signed[row] = _last_signed(row, rows, starts, ends)
        keep[[at for at in rows if (starts[at], ends[at]) != (starts[row], ends[row])]] = False
        in_force.append(row)
        unjoined += [at for at in rows if starts[at] > ends[last_signed[row]]]
    _tell_of_leases(costs, in_force, last_signed, unjoined, log)
    return costs.changed(**{key: costs[key][last_signed] for key in _OF_THE_LAST_LEASE}).take(keep)


def _row_in_force(rows: list[int], starts: Floats, ends: Floats, today: float) -> int:
    """Return the running lease that began last, else the one that ended last, else the next."""
    if running := [at for at in rows if starts[at] <= today <= ends[at]]:
        return max(running, key=lambda at: (starts[at], -ends[at]))
    if coming := [at for at in rows if starts[at] > today]:
        following = min(coming, key=lambda at: starts[at])
        ended = [at for at in rows if starts[following] - _LONGEST_BREAK <= ends[at] < today]
        return ended[0] if ended else following
    return max(rows, key=lambda at: ends[at])


def _last_signed(row: int, rows: list[int], starts: Floats, ends: Floats) -> int:
    """Follow a lease through the later ones that take over from it without a break."""
    for at in sorted(rows, key=lambda at: ends[at]):
        is_later = starts[at] >= starts[row] and ends[row] < ends[at] < np.inf
        if is_later and starts[at] <= ends[row] + _LONGEST_BREAK:
            row = at
    return row


def _tell_of_leases(
    costs: Records, in_force: list[int], last_signed: Ints, unjoined: list[int], log: Log
) -> None:
    topic, rents = "Several leases", costs["monthly_cost"]
    if in_force:
        message = f"The lease in force was used for {count(len(in_force), 'car')} with several."
        log.note(costs.place("car", in_force[0]), topic, message)
    if repriced := [at for at in in_force if abs(rents[last_signed[at]] - rents[at]) > 0]:
        first, last = repriced[0], int(last_signed[repriced[0]])
        alert = (
            f"the signed next lease of {count(len(repriced), 'car')} is costed at today's rent, "
            f"such as {rents[first]:,g} for {rents[last]:,g}"
        )
        message = f"No decision is due until it ends, but {alert}. That changes no decision."
        log.warn(costs.place("monthly_cost", last), topic, message, alert, LEASING)
    if unjoined:
        alert = f"the later lease of {count(len(unjoined), 'car')} starts after a break"
        message = f"It was not counted, since {alert}. Check its Lease Start."
        log.warn(costs.place("lease_start", unjoined[0]), topic, message, alert, LEASING)
