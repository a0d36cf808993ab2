"""Finds shipment rows that repeat other rows: in overlapping files, or as credit memos.

Two exports of overlapping periods both hold some loads; `drop_overlaps` counts those once. A
billing export may list one load as an invoice, a credit and a new invoice; `examine_repeats` looks
for the unread column that marks such rows. An array of `pairs` has two columns of row numbers, the
earlier row first. `cars` and `lanes` have a number for each row, the same for all spellings.

A `Screening` holds the unread `columns`, and marks the rows that are still `kept` and those still
`unexplained` by any finding. A column's `codes` give each row's position in its `values`, and
`counts(rows)` counts the marked rows by value. A `Group` is the rows with some `chosen` values in
one column. A column is `confirmed` if the user named it in `--only`, so its rows must stay.
`CREDIT` has the headers and values that credits go by. `detail.table` has the number of each row's
file or sheet.
"""

from collections.abc import Callable

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.reversals import LATEST_CORRECTION_DAYS
from fleet.ingest.assemble.screening.groups import (
    NEARLY_ALL,
    NO_COLUMN,
    Evidence,
    Group,
    Screening,
    best_group,
)
from fleet.ingest.category_words import CREDIT, names_paperwork
from fleet.ingest.layout.categories import Category
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import car_key, place_key, product_key
from fleet.ingest.units import LARGEST_TANK_CAR
from fleet.ingest.values.records import Records
from fleet.phrases import count, listing

_TOO_SOON = 0.25  # no car is back within this share of the usual days between a car's loads
_USUAL_GAP_QUANTILE = 0.75  # not the median, since repeats may be half of the gaps
_LEAST_PAIRS = 3  # fewer repeats line up with some column by chance, unless its header fits
_DOUBT = "are no loads of their own"  # follows "If they" in the warning


def drop_overlaps(detail: Records, same_day_rule: str | None, log: Log) -> Records:
    """Return the shipments with one copy of each row that several files or sheets share.

    `same_day_rule` is that of `--same-day`: `separate` keeps every copy, and any other rule turns
    the warning into a note.
    """
    if len(detail.tables) < 2 or not len(detail) or same_day_rule == "separate":
        return detail
    shipment = _number_across_files(detail)
    surplus = _surplus_copies(detail, shipment)
    if not surplus.any():
        return detail
    overlapping = np.unique(detail.table[np.isin(shipment, shipment[surplus])])
    sheets = listing((detail.tables[number].sheet.label for number in overlapping), most=4)
    rows = f"{count(int(surplus.sum()), 'row')} with the same car, lane, day and volume"
    message = f"{sheets} share {rows}. Each was counted once."
    place = detail.place("car", int(surplus.argmax()))
    if same_day_rule:
        log.note(place, "Overlapping files", message)
    else:
        message += " To count them all, add --same-day separate. To confirm it, --same-day once."
        alert = f"it counts once {rows} in {sheets} (to count them all, add --same-day separate)"
        log.warn(place, "Overlapping files", message, alert)
    return detail.take(~surplus)


def _number_across_files(detail: Records) -> Ints:
    """Return a number for each row, which only its copies in other files share.

    Copies have one car, lane, product, day, volume and sign. Equal rows within one file are not
    copies: the second of them is matched with the second in another file.
    """
    content = _group_numbers(
        _name_numbers(detail, "car", car_key),
        _lane_numbers(detail),
        _name_numbers(detail, "product", product_key),
        detail["date"],
        detail["litres"].round(),
        detail["negative"] | detail["reversal"],
    )
    occurrence_in_file = _position_among_equals(_group_numbers(content, detail.table))
    return _group_numbers(content, occurrence_in_file)


def _surplus_copies(detail: Records, shipment: Ints) -> Flags:
    """Mark all but the best of the rows that share a number in `shipment`.

    The best is one that is marked as cancelled, then the one with the fewest blanks, then the one
    in the last file, since a later export may know how the trip ended.
    """
    figures = [column for column in detail.columns.values() if column.dtype == float]
    blank_counts = np.isnan(figures).sum(axis=0)
    best_first = np.lexsort((-detail.table, blank_counts, ~detail["cancelled"], shipment))
    surplus = np.zeros(len(detail), bool)
    surplus[best_first[1:]] = np.diff(shipment[best_first]) == 0
    return surplus


def examine_repeats(
    screening: Screening, detail: Records, cars: Ints, same_day_rule: str | None
) -> None:
    """Look for a value, such as Credit, whose rows repeat the rows that have another value."""
    lanes = _lane_numbers(detail)
    _examine_impossible_pairs(screening, detail, cars, lanes, same_day_rule)
    _examine_equal_volumes(screening, detail, lanes)
    screening.examine_words(CREDIT, _DOUBT)


def _examine_impossible_pairs(
    screening: Screening, detail: Records, cars: Ints, lanes: Ints, same_day_rule: str | None
) -> None:
    """Warn of groups whose rows come too close to another load of their car to be trips.

    If a group's rows are credits that each stand between two invoices, they are left out instead,
    and so is one of the two invoices. The load then counts once.
    """
    pairs = _impossible_pairs(detail, cars, lanes, same_day_rule)
    reason = "with a car that cannot have been back from another row's load"
    evidence = Evidence(_rows_in_pairs(pairs, len(detail)), reason, _DOUBT)
    while group := _group_in_pairs(screening, _unexplained_pairs(screening, pairs)):
        invoices = _surplus_invoices(group, detail, cars, lanes, pairs)
        if len(invoices) and not group.column.confirmed:
            finding = f"taken for credits, and {count(len(invoices), 'more row')} issued again"
            # `--skip` would not confirm this, since it would keep the surplus invoices.
            screening.leave_out(group, finding, offer_skip_flags=False)
            screening.kept[invoices] = False
            screening.unexplained[invoices] = False
        else:
            screening.keep_with_warning(group, evidence.reason_for(group), _DOUBT)


def _examine_equal_volumes(screening: Screening, detail: Records, lanes: Ints) -> None:
    """Warn of a group whose rows have the lane and exact volume of a nearby row outside it.

    Nearby is within `LATEST_CORRECTION_DAYS`, two months. This finds a credit even if it names
    another car.
    """
    pairs = _successive_pairs(
        detail["date"], lanes, detail["litres"], within_days=LATEST_CORRECTION_DAYS
    )
    pairs = _unexplained_pairs(screening, pairs)
    reason = "with the lane and exact volume of another row"
    evidence = Evidence(_rows_in_pairs(pairs, len(detail)), reason, _DOUBT)
    group = screening.find_group(evidence)
    if group is None:
        return
    # A product or customer with a fixed volume has such pairs too, but among its own rows.
    mixed_pairs = _pairs_across_values(group.column, pairs)
    paired_counts = group.column.counts(_rows_in_pairs(mixed_pairs, len(detail)))
    if paired_counts[group.chosen].sum() >= NEARLY_ALL * group.rows.sum():
        screening.keep_with_warning(group, evidence.reason_for(group), _DOUBT)


def _impossible_pairs(detail: Records, cars: Ints, lanes: Ints, same_day_rule: str | None) -> Ints:
    """Return the pairs of a car's successive loads that cannot both be trips.

    Those are loads on one lane that are too few days apart, and loads on one day that no car could
    hold together.
    """
    dates = detail["date"]
    pairs = _successive_pairs(dates, cars)
    earlier, later = pairs.T
    gaps = dates[later] - dates[earlier]
    usual_gap = np.quantile(gaps, _USUAL_GAP_QUANTILE) if len(gaps) else 0
    impossible = (lanes[earlier] == lanes[later]) & (gaps > 0) & (gaps <= _TOO_SOON * usual_gap)
    # Rows of one day that fit in a car may be parts of a load. With `--same-day`, the user has
    # already said what all rows of one day are.
    if not same_day_rule:
        impossible |= (gaps == 0) & (detail["litres"][pairs].sum(axis=1) > LARGEST_TANK_CAR)
    return np.asarray(pairs[impossible])


def _group_in_pairs(screening: Screening, pairs: Ints) -> Group | None:
    """Return the best group whose rows are paired with rows of another value, or None.

    Nearly all of the rows of each of its values must be so paired. The group must also be in half
    of the pairs, and in at least `_LEAST_PAIRS` unless the column is about billing.
    """
    if not len(pairs):
        return None
    groups = []
    for column in screening.columns:
        mixed_pairs = _pairs_across_values(column, pairs)
        paired_counts = column.counts(_rows_in_pairs(mixed_pairs, len(column.codes)))  # by value
        row_counts = column.counts(screening.unexplained)
        chosen = (paired_counts > 0) & (paired_counts >= NEARLY_ALL * row_counts)
        # If every value is chosen, every load comes twice. The first pair's earlier row is then
        # taken to have the value of the real loads.
        if not row_counts[~chosen].any():
            chosen[column.codes[pairs[0, 0]]] = False
        chosen &= [value != NO_COLUMN for value in column.values]  # sheets without the column
        covered_pairs = int(chosen[column.codes[mixed_pairs]].any(axis=1).sum())
        # Such a header is Billing Type or Invoice Status.
        is_about_paperwork = CREDIT.fit_header(column.header) or names_paperwork(column.header)
        least_pairs = 1 if is_about_paperwork else _LEAST_PAIRS
        if covered_pairs >= max(least_pairs, len(pairs) / 2):
            groups.append(screening.group_with_values(column, chosen))
    return best_group(groups, CREDIT)


def _surplus_invoices(group: Group, detail: Records, cars: Ints, lanes: Ints, pairs: Ints) -> Ints:
    """Return the rows that become repeats if the group's rows are credits between two invoices.

    A credit follows an invoice of its own volume, and the new invoice follows the credit. The
    first invoice has the true date, so it stays unless the new one corrects the volume. No rows are
    returned unless half of the group fits this pattern.
    """
    litres, is_credit = detail["litres"], group.rows
    earlier, later = _successive_pairs(detail["date"], cars, lanes).T
    ends_in_credit = is_credit[later]
    row_before_credit = dict(
        zip(later[ends_in_credit].tolist(), earlier[ends_in_credit].tolist(), strict=True)
    )
    credit_then_invoice = is_credit[pairs[:, 0]] & ~is_credit[pairs[:, 1]]
    surplus = []
    for credit, new_invoice in pairs[credit_then_invoice].tolist():
        invoice = row_before_credit.get(credit)
        if invoice is not None and not is_credit[invoice] and litres[invoice] == litres[credit]:
            surplus.append(new_invoice if litres[new_invoice] == litres[invoice] else invoice)
    if len(surplus) < is_credit.sum() / 2:
        surplus = []
    return np.array(surplus, np.int64)


def _successive_pairs(dates: Floats, *keys: Floats | Ints, within_days: float = np.inf) -> Ints:
    """Pair each dated row with the next one that has the same keys, if that is soon enough."""
    order = np.lexsort((dates, *keys))
    is_pair = np.diff(dates[order]) <= within_days
    for key in keys:
        is_pair &= np.diff(key[order]) == 0
    return np.column_stack([order[:-1][is_pair], order[1:][is_pair]])


def _unexplained_pairs(screening: Screening, pairs: Ints) -> Ints:
    return np.asarray(pairs[screening.unexplained[pairs].all(axis=1)])


def _pairs_across_values(column: Category, pairs: Ints) -> Ints:
    """Return the pairs whose two rows have different values in the column."""
    return np.asarray(pairs[column.codes[pairs[:, 0]] != column.codes[pairs[:, 1]]])


def _rows_in_pairs(pairs: Ints, row_count: int) -> Flags:
    """Mark the rows that are in any of the pairs."""
    return np.bincount(pairs.ravel(), minlength=row_count) > 0


def _name_numbers(detail: Records, column: str, to_key: Callable[[str], str]) -> Ints:
    """Return a number for each row's name in the column. Names with one key share a number."""
    return Cells.of(detail[column].tolist()).apply(to_key).codes


def _lane_numbers(detail: Records) -> Ints:
    origins = _name_numbers(detail, "origin", place_key)
    destinations = _name_numbers(detail, "destination", place_key)
    return np.asarray(origins * (destinations.max() + 1) + destinations)


def _group_numbers(*keys: Floats | Ints | Flags) -> Ints:
    """Return a number for each row, shared by rows equal in every key. NaN equals nothing."""
    order = np.lexsort(keys)
    starts_group = np.logical_or.reduce([key[order][1:] != key[order][:-1] for key in keys])
    numbers = np.zeros(len(order), np.int64)
    numbers[order[1:]] = np.cumsum(starts_group)
    return numbers


def _position_among_equals(numbers: Ints) -> Ints:
    """Return 0 for the first row with each number, 1 for the second, and so on."""
    order = np.argsort(numbers, kind="stable")
    positions = np.zeros(len(order), np.int64)
    positions[order] = np.arange(len(order)) - np.searchsorted(numbers[order], numbers[order])
    return positions
