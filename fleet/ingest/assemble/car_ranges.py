"""Expands a row that names several cars, such as `DEFX 2001-2025, 2030`, to a row for each car.

The user's tables of cars, Fleet List and Cost Per Car, often have one such row for each rider,
which is a batch of cars leased together. A car's id is its owner's reporting mark (`DEFX`) and a
number.

Detail is the table of shipments. A warning's `alert` is a short form of it, which is printed beside
the program's answer.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import filterfalse

import numpy as np

from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.values.records import Records
from fleet.phrases import count, quoted

_TOPIC = "Range of cars"
_MOST_ADDED_CARS = 200_000  # the most rows that ranges may add to a table, to spare the memory
_MOST_IN_A_RANGE = 5000  # a longer range is taken for a typo
# Splits `2001, 2005 and 2009`, and also `ABCX 1 DEFX 2` at the space before the second mark.
_LIST_SEPARATOR = re.compile(r" ?(?:[,;&/]|\band\b) ?|(?<=\d) (?=[a-z]{3}x\b)", re.IGNORECASE)
# Splits `2001-2025`, `2001..2025` or `2001 thru 2025`, but only after a digit: not `DEFX-2001`.
_RANGE_SEPARATOR = re.compile(r"(?<=\d) ?(?:[-–—]|\.\.+|to|thru|through) ?", re.IGNORECASE)
_CAR_ID = re.compile(r"(?P<mark>[a-z]{2,4})?[ -]?(?P<number>\d{1,6})", re.IGNORECASE)
_PRIVATE_MARK = re.compile(r"[A-Za-z]{3}[Xx]\b")  # a non-railroad owner's mark ends in X
_CLOSING_REMARK = re.compile(r" ?\(.*\)$")  # as in `DEFX 2001-2025 (25 cars)`


def one_row_a_car(tables: Sequence[Records], detail: Records, log: Log) -> list[Records]:
    """Return the tables with each list or range of cars expanded to a row for each car.

    The shipments in `detail` are never expanded: a range there draws a warning. If most of the
    shipments' ids look like ranges, that is only how this fleet writes an id, and no table changes.
    """
    shipped_ids = set(detail["car"].tolist())
    range_like_ids = _range_like(shipped_ids)
    if len(range_like_ids) > len(shipped_ids) / 2:
        return list(tables)
    ranges = [text for text in sorted(range_like_ids) if len(_parse_car_list(text)) > 1]
    if ranges:
        message = f"{quoted(ranges[0])} was counted as one load. Give each car a row of its own."
        place = detail.place("car", detail["car"].tolist().index(ranges[0]))
        log.warn(place, _TOPIC, message, "a row of Detail may be several cars")
    return [_expand_ranges(records, log) if len(records) else records for records in tables]


def _range_like(texts: Iterable[str]) -> set[str]:
    """Return the texts that are not one car's id, and have the separator of a list or a range."""
    others = filterfalse(_CAR_ID.fullmatch, texts)
    return {
        text for text in others if _RANGE_SEPARATOR.search(text) or _LIST_SEPARATOR.search(text)
    }


def _expand_ranges(records: Records, log: Log) -> Records:
    """Return one table with a row for each car named. A range that cannot be read stops reading."""
    texts = records["car"].tolist()
    if "last_car" in records.columns:  # a range may have its two ends in two columns
        ends = zip(texts, records["last_car"], strict=True)
        texts = [f"{first} - {last}" if last else first for first, last in ends]
    range_like = _range_like(texts)
    if not range_like:
        _check_stated_counts(records, [1] * len(records), log)
        return records
    cars_by_row: list[list[str]] = []
    added_cars = 0
    for row, text in enumerate(texts):
        cars = _parse_car_list(text) if text in range_like else [text]
        added_cars += len(cars) - 1
        if not cars or added_cars > _MOST_ADDED_CARS:
            message = (
                f"{quoted(text)} is no list or range of cars that can be read. Write it as in "
                f"ABCX 1001-1025, with at most {_MOST_IN_A_RANGE:,} cars "
                f"({_MOST_ADDED_CARS:,} in all)."
            )
            log.refuse(records.place("car", row), _TOPIC, message)
            log.stop_if_unusable()
        if len(cars) > 1:
            message = f"{quoted(text)} was read as {len(cars):,} cars with these figures."
            log.note(records.place("car", row), _TOPIC, message)
        cars_by_row.append(cars)
    named_counts = [len(cars) for cars in cars_by_row]
    _check_stated_counts(records, named_counts, log)
    expanded, _ = records.repeated(np.array(named_counts))
    return expanded.changed(car=np.array([car for cars in cars_by_row for car in cars], object))


def _parse_car_list(text: str) -> list[str]:
    """Return the id of each car in a text such as `DEFX 2001-25, 2030`.

    A text that is no list at all, such as `Spare/Shop`, is returned as the only id. A text that
    starts as a list of cars but cannot be read to its end, such as `DEFX 2025-2001`, gives an empty
    list.
    """
    cars: list[str] = []
    mark = ""  # a number with no mark has the mark before it
    for item in filter(None, _LIST_SEPARATOR.split(_CLOSING_REMARK.sub("", text))):
        end_texts = _RANGE_SEPARATOR.split(item)  # one for a single car, two for a range
        ends = list(filter(None, map(_CAR_ID.fullmatch, end_texts)))
        if len(ends) != len(end_texts) or len(ends) > 2:
            starts_as_list = bool(cars or _PRIVATE_MARK.match(text))
            return [] if starts_as_list else [text]
        mark = ends[0]["mark"] or mark
        last_mark = ends[-1]["mark"] or mark
        first, last = ends[0]["number"], ends[-1]["number"]
        if len(last) < len(first):  # 2001-25 ends at 2025
            last = first[: -len(last)] + last
        has_one_mark = last_mark.lower() == mark.lower()
        has_sensible_length = 0 <= int(last) - int(first) < _MOST_IN_A_RANGE
        if not (has_one_mark and has_sensible_length):
            return [] if mark else [text]
        numbers = range(int(first), int(last) + 1)
        cars += [f"{mark} {number:0{len(first)}}".strip() for number in numbers]  # keeps 007
    return cars


def _check_stated_counts(records: Records, named_counts: list[int], log: Log) -> None:
    """Warn of the first row whose stated count of cars is not the number of cars named.

    The stated count is the column `cars_on_row`, such as "Number of Cars". It may be that of the
    row, or of its whole rider, which is all the rows with one `lease`. `named_counts` has the
    number of cars that each row names.
    """
    if "cars_on_row" not in records.columns:
        return
    stated = records["cars_on_row"]
    if np.isnan(stated).all():
        return
    rider = Cells.of(records["lease"].tolist()).codes  # by row: a number for its rider
    named_in_rider = np.bincount(rider, named_counts)[rider]
    wrong = ~np.isnan(stated) & (stated != named_counts) & (stated != named_in_rider)
    if wrong.any():
        row = int(wrong.argmax())
        table, _ = records.source(row)
        message = (
            f"{quoted(table.header['cars_on_row'].header)} says {stated[row]:g}, but the row names "
            f"{count(named_counts[row], 'car')}, which is what was counted. Name them all, as in "
            "ABCX 1001-1025, 1030."
        )
        alert = "a row's count of cars is not the number that it names"
        log.warn(records.place("car", row), _TOPIC, message, alert)
