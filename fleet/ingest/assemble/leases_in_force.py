"""Picks each car's lease in force from Cost Per Car, the user's table of cars and their leases.

The table often keeps its history, so a car may have rows for past, present and future leases. Any
lease that has a row is taken to be signed. A car's *chain* is its lease in force and the later ones
that follow on, each within a month of the one before. Days are dates' ordinals. "Today" is the day
of the last shipment, or the real day if none is dated.

A warning's `alert` is a short form of it, which is printed beside the program's answer. `LEASING`
limits an alert to the answers that depend on the leases.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.findings import LEASING
from fleet.ingest.assemble.lease_ends import CarUse, car_numbers, with_true_ends
from fleet.ingest.log import Log
from fleet.ingest.values.records import Records
from fleet.phrases import count

_TOPIC = "Several leases"
_LONGEST_GAP_DAYS = 31  # between two leases of one chain; a longer gap is a break
# The user next has to renew or return a car when its chain ends, so these columns come from the
# chain's last lease. `lease` is the name or number of the contract.
_LAST_LEASE_COLUMNS = ("lease_end", "lessor", "lease", "notice_days", "return_cost")


class _Chain(NamedTuple):
    """The two ends of one car's chain of leases, as rows. They are one row if no lease follows."""

    in_force: int
    last: int


def leases_in_force(costs: Records, detail: Records, log: Log) -> Records:
    """Return Cost Per Car without past and future leases, and without cars that went back.

    First, any Amended End or Returned On date overrides its row's Lease End. `detail` has the
    shipments.
    """
    if not len(costs):
        return costs
    use = CarUse(costs, detail)
    return _keep_leases_in_force(with_true_ends(costs, use, log), use.today, log)


def _keep_leases_in_force(costs: Records, today: float, log: Log) -> Records:
    """Return the table with each car's several leases cut down to the one in force.

    That row keeps its rent, but takes the end and the terms of the last lease in its chain. Rows
    that look like mistakes stay, for `cars.cost_rows` to report: a row with the very dates of the
    lease in force, and all the rows of a car whose capacities differ.
    """
    repeated_cars = _rows_of_repeated_cars(costs)
    if not repeated_cars:
        return costs
    # A lease with no start has always run, and one with no end runs for ever.
    starts = np.nan_to_num(costs["lease_start"], nan=-np.inf)
    ends = np.nan_to_num(costs["lease_end"], nan=np.inf)
    keep = np.ones(len(costs), bool)
    terms_from_row = np.arange(len(costs))  # by row: the row that gives it `_LAST_LEASE_COLUMNS`
    chains: list[_Chain] = []
    rows_after_break: list[int] = []
    rows_with_no_end: list[int] = []  # those that follow on from a chain
    for rows in repeated_cars:
        periods = {row: (starts[row], ends[row]) for row in rows}
        dates_all_equal = len(set(periods.values())) == 1
        capacities_differ = np.ptp(costs["capacity"][rows]) > 0
        if dates_all_equal or capacities_differ:
            continue
        in_force = _row_in_force(rows, starts, ends, today)
        last = _last_row_of_chain(in_force, rows, starts, ends)
        keep[[row for row in rows if periods[row] != periods[in_force]]] = False
        terms_from_row[in_force] = last
        chains.append(_Chain(in_force, last))
        for row in rows:
            outlasts_with_no_end = ends[row] == np.inf and ends[last] < np.inf
            if starts[row] > ends[last] + _LONGEST_GAP_DAYS:
                rows_after_break.append(row)
            elif outlasts_with_no_end and starts[row] > starts[last]:
                rows_with_no_end.append(row)
    _report_chains(costs, chains, log)
    _warn_of_leases_after_break(costs, rows_after_break, log)
    _warn_of_leases_with_no_end(costs, rows_with_no_end, log)
    last_terms = {key: costs[key][terms_from_row] for key in _LAST_LEASE_COLUMNS}
    return costs.changed(**last_terms).take(keep)


def _rows_of_repeated_cars(costs: Records) -> list[list[int]]:
    """Return the rows of each car that has more than one, however its id is spelt."""
    car_by_row = car_numbers(costs)
    is_repeated = np.bincount(car_by_row)[car_by_row] > 1
    rows_by_car: defaultdict[int, list[int]] = defaultdict(list)
    for row in np.flatnonzero(is_repeated).tolist():
        rows_by_car[int(car_by_row[row])].append(row)
    return list(rows_by_car.values())


def _row_in_force(rows: list[int], starts: Floats, ends: Floats, today: float) -> int:
    """Return which of one car's rows is its lease in force.

    - If any are running, it is the one that began last, and of those the one that ends first.
    - Between leases, it is the one that ended last, if that was within a month of the next lease's
      start, so that the chain carries on from it. Otherwise it is the next lease.
    - If all are over, it is the one that ended last.

    Of two that begin together the shorter counts, and of two that ended together the newer.
    """
    running = [row for row in rows if starts[row] <= today <= ends[row]]
    if running:
        return max(running, key=lambda row: (starts[row], -ends[row]))
    ended = [row for row in rows if ends[row] < today]
    coming = [row for row in rows if starts[row] > today]
    if coming:
        next_row = min(coming, key=lambda row: (starts[row], ends[row]))
        ended = [row for row in ended if ends[row] >= starts[next_row] - _LONGEST_GAP_DAYS]
        if not ended:
            return next_row
    return max(ended, key=lambda row: (ends[row], starts[row]))


def _last_row_of_chain(in_force: int, rows: list[int], starts: Floats, ends: Floats) -> int:
    """Return the last of a car's leases that follow on from the one in force without a break.

    A lease with no end date is never added to the chain. It runs from month to month, so to take
    its blank end would let the car go back today, while an earlier lease still binds it.
    """
    last = in_force
    for row in sorted(rows, key=lambda row: (ends[row], -starts[row])):
        has_end = ends[row] < np.inf
        is_later = starts[row] >= starts[last] and ends[row] > ends[last]
        if has_end and is_later and starts[row] <= ends[last] + _LONGEST_GAP_DAYS:
            last = row
    return last


def _report_chains(costs: Records, chains: list[_Chain], log: Log) -> None:
    """Say that leases were chosen, and warn if some chain's last lease has another rent.

    A car has only one rent, that of its lease in force, so the later rent is not used.
    """
    if not chains:
        return
    message = f"The lease in force was used for {count(len(chains), 'car')} with several."
    log.note(costs.place("car", chains[0].in_force), _TOPIC, message)
    rents = costs["monthly_cost"]
    # Not `!=`, which would take a blank rent (NaN) for a change.
    repriced = [chain for chain in chains if abs(rents[chain.last] - rents[chain.in_force]) > 0]
    if repriced:
        example = repriced[0]
        rent_used, rent_ignored = rents[example.in_force], rents[example.last]
        alert = (
            f"the signed next lease of {count(len(repriced), 'car')} is costed at today's rent, "
            f"such as {rent_used:,g} for {rent_ignored:,g}"
        )
        message = f"No decision is due until it ends, but {alert}. That changes no decision."
        log.warn(costs.place("monthly_cost", example.last), _TOPIC, message, alert, LEASING)


def _warn_of_leases_after_break(costs: Records, rows: list[int], log: Log) -> None:
    """Warn that these leases were left out, since each starts after its car's chain has ended."""
    if rows:
        alert = f"the later lease of {count(len(rows), 'car')} starts after a break"
        message = f"It was not counted, since {alert}. Check its Lease Start."
        log.warn(costs.place("lease_start", rows[0]), _TOPIC, message, alert, LEASING)


def _warn_of_leases_with_no_end(costs: Records, rows: list[int], log: Log) -> None:
    """Warn that these leases follow on without a break, but put off no decision."""
    if rows:
        alert = f"the next lease of {count(len(rows), 'car')} has no Lease End"
        message = (
            f"A decision is due when the lease before it ends, since {alert}. If it does not run "
            "from month to month, fill that in."
        )
        log.warn(costs.place("lease_end", rows[0]), _TOPIC, message, alert, LEASING)
