"""Finds rows of Detail that repeat other rows: credit memos, deleted rows and overlapping files."""

from collections.abc import Callable

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.screening.groups import (
    MOST,
    NO_COLUMN,
    Evidence,
    Group,
    Screening,
    best_of,
)
from fleet.ingest.category_words import CREDIT, has_other_subject
from fleet.ingest.layout.categories import Category
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import car_key, place_key, product_key
from fleet.ingest.units import LARGEST_TANK_CAR
from fleet.ingest.values.records import Records
from fleet.phrases import count, listing

LATEST_CORRECTION = 62  # days; a load is corrected by the close of the next month, or not at all
_TOO_SOON = 0.25  # of the usual days between a car's loads: no car is back so soon
_LEAST_PAIRS = 3  # fewer repeats line up with some column by chance, unless its header fits
_DOUBT = "are no loads of their own"


def drop_overlaps(detail: Records, same_day: str | None, log: Log) -> Records:
    """Count once a row with the same car, lane, day, product and volume in several files.

    The fullest copy stays, since a later export may know how the trip ended.
    """
    if len(detail.tables) < 2 or not len(detail) or same_day == "separate":
        return detail
    load = _numbered(
        _codes(detail, "car", car_key),
        _lanes(detail),
        _codes(detail, "product", product_key),
        detail["date"],
        detail["litres"].round(),
        detail["negative"] | detail["reversal"],
    )
    # Equal rows within one file are another matter: the second pairs with the other's second.
    copy = _numbered(load, _position_among_equals(_numbered(load, detail.table)))
    figures = [column for column in detail.columns.values() if column.dtype == float]
    blanks = np.isnan(figures).sum(axis=0)
    order = np.lexsort((-detail.table, blanks, ~detail["cancelled"], copy))
    repeated = np.zeros(len(detail), bool)
    repeated[order[1:]] = np.diff(copy[order]) == 0
    if not repeated.any():
        return detail
    shared = np.unique(detail.table[np.isin(copy, copy[repeated])])
    sheets = listing((detail.tables[number].sheet.label for number in shared), most=4)
    rows = f"{count(int(repeated.sum()), 'row')} with the same car, lane, day and volume"
    message = f"{sheets} share {rows}. Each was counted once."
    place = detail.place("car", int(repeated.argmax()))
    if same_day:
        log.note(place, "Overlapping files", message)
    else:
        message += " To count them all, add --same-day separate. To confirm it, --same-day once."
        alert = f"it counts once {rows} in {sheets} (to count them all, add --same-day separate)"
        log.warn(place, "Overlapping files", message, alert)
    return detail.take(~repeated)


def examine_repeats(
    screening: Screening, detail: Records, cars: Ints, same_day: str | None
) -> None:
    """Look for a value whose rows repeat rows that have another value."""
    lanes = _lanes(detail)
    pairs = _impossible_pairs(detail, cars, lanes, same_day)
    reason = "with a car that cannot have been back from another row's load"
    while group := _group_in_pairs(screening, pairs[screening.unexplained[pairs].all(axis=1)]):
        evidence = Evidence(_in_pairs(pairs, len(detail)), reason, _DOUBT)
        replaced = _replaced_invoices(group, detail, cars, lanes, pairs)
        if len(replaced) and not group.column.confirmed:
            invoices = count(len(replaced), "more row")
            screening.drop(group, f"taken for credits, and {invoices} issued again", confirm=False)
            screening.kept[replaced] = screening.unexplained[replaced] = False
        else:
            screening.question(group, screening.reason(group, evidence), _DOUBT)
    twins = _neighbours(detail["date"], lanes, detail["litres"], within=LATEST_CORRECTION)
    twins = twins[screening.unexplained[twins].all(axis=1)]
    reason = "with the lane and exact volume of another row"
    evidence = Evidence(_in_pairs(twins, len(detail)), reason, _DOUBT)
    group = screening.find(evidence)
    # A product or customer with a fixed volume has twins too, but among its own rows.
    if (
        group
        and _pairs_across(group.column, twins)[1][group.chosen].sum() >= MOST * group.rows.sum()
    ):
        screening.question(group, screening.reason(group, evidence), _DOUBT)
    screening.examine_words(CREDIT, _DOUBT)


def _impossible_pairs(detail: Records, cars: Ints, lanes: Ints, same_day: str | None) -> Ints:
    """Pair a car's successive loads that cannot both be trips. Each pair is a row of two."""
    dates = detail["date"]
    pairs = _neighbours(dates, cars)
    gaps = dates[pairs[:, 1]] - dates[pairs[:, 0]]
    usual_gap = np.quantile(gaps, 0.75) if len(gaps) else 0  # repeats may be half of the gaps
    same_lane = lanes[pairs[:, 0]] == lanes[pairs[:, 1]]
    too_soon = same_lane & (gaps > 0) & (gaps <= _TOO_SOON * usual_gap)
    # Rows of one day that fit in a car may be parts of a load, and `--same-day` settles any.
    overfull = (gaps == 0) & (detail["litres"][pairs].sum(axis=1) > LARGEST_TANK_CAR)
    return np.asarray(pairs[too_soon if same_day else too_soon | overfull])


def _group_in_pairs(screening: Screening, pairs: Ints) -> Group | None:
    """Find values whose rows each stand in a pair with another value, and cover most pairs."""
    if not len(pairs):
        return None
    groups = []
    for column in screening.columns:
        across, paired_rows = _pairs_across(column, pairs)
        rows = column.counts(screening.unexplained)
        chosen = (paired_rows > 0) & (paired_rows >= MOST * rows)
        if not rows[~chosen].any():  # every load comes twice, so the value met first stays
            chosen[column.codes[pairs[0, 0]]] = False
        chosen &= [value != NO_COLUMN for value in column.values]
        covered = int(chosen[column.codes[across]].any(axis=1).sum())
        least = _LEAST_PAIRS
        if CREDIT.fit_header(column.header) or has_other_subject(column.header):
            least = 1
        if covered >= max(least, len(pairs) / 2):
            groups.append(screening.group(column, chosen))
    return best_of(groups, CREDIT)


def _pairs_across(column: Category, pairs: Ints) -> tuple[Ints, Ints]:
    """Return the pairs whose two values differ, and how many rows of each value are in them."""
    across = pairs[column.codes[pairs[:, 0]] != column.codes[pairs[:, 1]]]
    return across, column.counts(_in_pairs(across, len(column.codes)))


def _replaced_invoices(group: Group, detail: Records, cars: Ints, lanes: Ints, pairs: Ints) -> Ints:
    """Return the rows that become repeats if the group's rows are credits between two invoices.

    A credit follows an invoice of its own volume, and the new invoice follows the credit. The
    first invoice has the true date, so it stays unless the new one corrects the volume.
    """
    litres, trips = detail["litres"], _neighbours(detail["date"], cars, lanes)
    before = dict(trips[group.rows[trips[:, 1]], ::-1].tolist())
    replaced = []
    for credit, again in pairs[group.rows[pairs[:, 0]] & ~group.rows[pairs[:, 1]]].tolist():
        first = before.get(credit)
        if first is not None and not group.rows[first] and litres[first] == litres[credit]:
            replaced.append(again if litres[again] == litres[first] else first)
    if len(replaced) < group.rows.sum() / 2:
        replaced = []
    return np.array(replaced, np.int64)


def _neighbours(dates: Floats, *keys: Floats | Ints, within: float = np.inf) -> Ints:
    """Pair each dated row with the next one that has the same keys, if it is within these days."""
    order = np.lexsort((dates, *keys))
    near = np.diff(dates[order]) <= within
    for key in keys:
        near &= np.diff(key[order]) == 0
    return np.column_stack([order[:-1][near], order[1:][near]])


def _in_pairs(pairs: Ints, size: int) -> Flags:
    return np.bincount(pairs.ravel(), minlength=size) > 0


def _codes(detail: Records, key: str, spelling: Callable[[str], str]) -> Ints:
    """Number the names in a column, with one number for all spellings of a name."""
    return Cells.of(detail[key].tolist()).apply(spelling).codes


def _lanes(detail: Records) -> Ints:
    origins, destinations = (_codes(detail, end, place_key) for end in ("origin", "destination"))
    return np.asarray(origins * (destinations.max() + 1) + destinations)


def _numbered(*keys: Floats | Ints | Flags) -> Ints:
    """Give one number to the rows that agree in every key. NaN agrees with nothing."""
    order = np.lexsort(keys)
    differs = np.logical_or.reduce([key[order][1:] != key[order][:-1] for key in keys])
    numbers = np.zeros(len(order), np.int64)
    numbers[order[1:]] = np.cumsum(differs)
    return numbers


def _position_among_equals(numbers: Ints) -> Ints:
    """Return 0 for the first row with each number, 1 for the second, and so on."""
    order = np.argsort(numbers, kind="stable")
    positions = np.zeros(len(order), np.int64)
    positions[order] = np.arange(len(order)) - np.searchsorted(numbers[order], numbers[order])
    return positions
