"""A row for a rider's cars, such as `DEFX 2001-2025, 2030`, becomes a row for each."""

import re
from collections.abc import Iterable, Sequence
from itertools import filterfalse

import numpy as np

from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.values.records import Records
from fleet.phrases import count, quoted

_MOST_CARS = 200_000  # that one table's ranges may add
_MOST_IN_A_RANGE = 5000
_LIST = re.compile(r" ?(?:[,;&/]|\band\b) ?|(?<=\d) (?=[a-z]{3}x\b)", re.IGNORECASE)
_TO = re.compile(r"(?<=\d) ?(?:[-–—]|\.\.+|to|thru|through) ?", re.IGNORECASE)
_CAR = re.compile(r"([a-z]{2,4})?[ -]?(\d{1,6})", re.IGNORECASE)


def one_row_a_car(tables: Sequence[Records], detail: Records, log: Log) -> list[Records]:
    """Where most of Detail's ids look like ranges, they are only ids, and so are the others."""
    shipped = set(detail["car"].tolist())
    several = _ranges_among(shipped)
    if 2 * len(several) > len(shipped):
        return list(tables)
    if ranges := [text for text in sorted(several) if len(_cars_in(text)) > 1]:
        message = f"{quoted(ranges[0])} was counted as one load. Give each car a row of its own."
        place = detail.place("car", detail["car"].tolist().index(ranges[0]))
        log.warn(place, "Range of cars", message, "a row of Detail may be several cars")
    return [_expanded(rows, log) if len(rows) else rows for rows in tables]


def _ranges_among(texts: Iterable[str]) -> set[str]:
    odd = filterfalse(_CAR.fullmatch, texts)
    return {text for text in odd if _TO.search(text) or _LIST.search(text)}


def _expanded(rows: Records, log: Log) -> Records:
    texts = rows["car"].tolist()
    if "last_car" in rows.columns:
        texts = [
            f"{x} - {end}" if end else x for x, end in zip(texts, rows["last_car"], strict=True)
        ]
    several = _ranges_among(texts)
    if not several:
        _check_counts(rows, [1] * len(rows), log)
        return rows
    cars: list[list[str]] = []
    added = 0
    for at, text in enumerate(texts):
        named = _cars_in(text) if text in several else [text]
        added += len(named) - 1
        if not named or added > _MOST_CARS:
            message = (
                f"{quoted(text)} is no list or range of cars that can be read. Write it as in "
                f"ABCX 1001-1025, with at most {_MOST_IN_A_RANGE:,} cars ({_MOST_CARS:,} in all)."
            )
            log.refuse(rows.place("car", at), "Range of cars", message)
            log.stop_if_unusable()
        if len(named) > 1:
            message = f"{quoted(text)} was read as {len(named):,} cars with these figures."
            log.note(rows.place("car", at), "Range of cars", message)
        cars.append(named)
    sizes = np.array(list(map(len, cars)))
    _check_counts(rows, sizes.tolist(), log)
    names = np.array([name for named in cars for name in named], object)
    return rows.repeated(sizes)[0].changed(car=names)


def _cars_in(text: str) -> list[str]:
    """Empty if it starts as a list of cars and is none."""
    cars: list[str] = []
    mark = ""
    for part in filter(None, _LIST.split(re.sub(r" ?\(.*\)$", "", text))):
        ends = [found for end in _TO.split(part) if (found := _CAR.fullmatch(end))]
        if len(ends) != len(_TO.split(part)) or len(ends) > 2:
            return [] if cars or re.match(r"[A-Za-z]{3}[Xx]\b", text) else [text]
        mark, first, last = ends[0][1] or mark, ends[0][2], ends[-1][2]
        last = first[: max(len(first) - len(last), 0)] + last  # as in 2001-25
        other_mark = (ends[-1][1] or mark).lower() != mark.lower()
        if other_mark or not 0 <= int(last) - int(first) < _MOST_IN_A_RANGE:
            return [] if mark else [text]
        cars += [f"{mark} {n:0{len(first)}}".strip() for n in range(int(first), int(last) + 1)]
    return cars


def _check_counts(rows: Records, sizes: list[int], log: Log) -> None:
    """Warn of a count that is neither the row's cars nor those of all the rows of its rider."""
    if "cars_on_row" not in rows.columns or np.isnan(said := rows["cars_on_row"]).all():
        return
    riders = Cells.of(rows["lease"].tolist()).codes
    wrong = ~np.isnan(said) & (said != sizes) & (said != np.bincount(riders, sizes)[riders])
    if wrong.any():
        at = int(wrong.argmax())
        header = rows.source(at)[0].header["cars_on_row"].header
        message = (
            f"{quoted(header)} says {said[at]:g}, but the row names {count(sizes[at], 'car')}, "
            "which is what was counted. Name them all, as in ABCX 1001-1025, 1030."
        )
        alert = "a row's count of cars is not the number that it names"
        log.warn(rows.place("car", at), "Range of cars", message, alert)
