"""Finds the columns of the cars' ids, if the headers point to words or to ids that match nothing.

A car's id is a *mark* and a number, as in `ABCX 123`, in one column or in two. A column headed
`Car` may hold something else, such as the type of car. The shipments (Detail) and the *car lists*
(Fleet List and Cost Per Car) name the same cars, so the right columns are those that share ids.

A `Sample` is a table's header with its first rows. A column `is_chosen` if the user named it with
`--column`, and such a choice always stands. In `Cells`, `where` and `holds` give a mask of rows.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from fleet.ingest.files.grid import Sheet
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.headers import Header, LocatedTable, Match
from fleet.ingest.layout.sample import Sample
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.schema import COST_PER_CAR, DETAIL, FLEET_LIST
from fleet.ingest.vocabulary import BY_WORDS
from fleet.phrases import listing, quoted

_WHOLE_ID = re.compile(r"[a-z]{2,4}[ -]?\d{1,6}", re.IGNORECASE)
_MARK = re.compile(r"[a-z]{2,4}", re.IGNORECASE)
_NUMBER = re.compile(r"\d{1,6}")
_LEAST_SHARE_IN_SHAPE = 0.8  # of a column's cells; a title or a total may stand among them
_FEWEST_SHARED_IDS = 3  # one or two may be a type or a product that looks like an id
_FEWEST_ROWS_OF_ONE_WORD = 3  # for a warning; a row or two say little about a column


class _IdColumns(NamedTuple):
    """One way to read a table's car ids, and the ids that it gives in the sampled rows."""

    car: int  # the column of the whole id, or of the number
    mark: int | None  # the column of the mark, if the id is split
    ids: frozenset[str]  # as `car_key` spells them, such as `abcx123`


def settle_car_ids(tables: Sequence[LocatedTable], log: Log) -> list[Header]:
    """Return the tables' headers, each set to read the ids that match those of the other tables.

    Detail must come first in `tables`, since the car lists are matched to the ids chosen for it.
    """
    samples = {
        position: Sample.of(table.sheet, table.header)
        for position, table in enumerate(tables)
        if table.spec in (DETAIL, FLEET_LIST, COST_PER_CAR) and "car" in table.header
    }
    headers = [table.header for table in tables]
    if _plainly_name_the_same_cars(list(samples.values())):
        return headers
    for position, columns in _choose_columns(samples).items():
        sheet, sample = tables[position].sheet, samples[position]
        if columns == _columns_by_header(sample):
            _warn_if_one_word(sheet, sample, columns, log)
        else:
            headers[position] = _switch_columns(sheet, sample.header, columns, log)
    return headers


def _plainly_name_the_same_cars(samples: list[Sample]) -> bool:
    """Tell whether each Detail shares several ids with each car list, spelt exactly alike.

    That is the usual case, and is far quicker to see than to compare thousands of cleaned ids.
    """
    details, car_lists = [], []
    for sample in samples:
        if "car_mark" in sample.header:
            return False
        cells = sample.raw_cells(sample.header["car"].index)
        ids = {cell for cell in cells if isinstance(cell, str) and cell[-1:].isdigit()}
        if sample.header.spec is DETAIL:
            details.append(ids)
        else:
            car_lists.append(ids)
    shared = [len(shipped & listed) for shipped in details for listed in car_lists]
    return min(shared, default=0) >= _FEWEST_SHARED_IDS


def _choose_columns(samples: dict[int, Sample]) -> dict[int, _IdColumns]:
    """Return the columns of ids for each table. Both dicts are keyed by the table's position.

    The headers' choice stays if Detail shares any id with a car list, or a car list with Detail.
    Otherwise the table is tried against `ids_elsewhere`, which holds one or more sets of ids.
    """
    details = [position for position, sample in samples.items() if sample.header.spec is DETAIL]
    car_lists = [position for position in samples if position not in details]
    chosen = {position: _columns_by_header(sample) for position, sample in samples.items()}
    for position, sample in samples.items():
        others = car_lists if position in details else details
        if any(chosen[position].ids & chosen[other].ids for other in others):
            continue
        if position in car_lists:
            shipped_ids = frozenset().union(*(chosen[other].ids for other in details))
            ids_elsewhere = {shipped_ids}
        elif car_lists:
            # The lists are not settled yet, so Detail is tried against every way to read the first.
            # One list will do, since they all name the same cars.
            ids_elsewhere = {columns.ids for columns in _possible_columns(samples[car_lists[0]])}
        else:
            ids_elsewhere = set()
        chosen[position] = _best_columns(sample, chosen[position], ids_elsewhere)
    return chosen


def _columns_by_header(sample: Sample) -> _IdColumns:
    header = sample.header
    mark = header["car_mark"].index if "car_mark" in header else None
    return _read_ids(sample, header["car"].index, mark)


def _read_ids(sample: Sample, car: int, mark: int | None) -> _IdColumns:
    names = sample.cells(car).apply(as_text)
    if mark is not None:
        names = Cells.zipped(sample.cells(mark).apply(as_text), names).apply(_join_mark)
    return _IdColumns(car, mark, frozenset(car_key(name) for name in names.distinct if name))


def _join_mark(mark_and_car: tuple[str, str]) -> str:
    """Put the mark before a car's number. An id that starts with a letter is whole already."""
    mark, car = mark_and_car
    return f"{mark} {car}" if car[:1].isdigit() else car


def _possible_columns(sample: Sample) -> list[_IdColumns]:
    """List the ways to read a table's ids that `--column` allows, with the header's way first.

    Then come the columns that have the shape of ids, and last the header's car without its mark.
    """
    by_header = _columns_by_header(sample)
    if sample.header["car"].is_chosen:
        return [by_header]
    possible = [by_header, *_columns_by_shape(sample)]
    if sample.header.is_open("car_mark"):
        possible.append(_read_ids(sample, by_header.car, None))
    return possible


def _columns_by_shape(sample: Sample) -> list[_IdColumns]:
    """List each column, or pair of columns, whose values look like ids and that `--column` allows.

    A column that another field is read from is not tried.
    """
    header = sample.header
    if header["car"].is_chosen:
        return []
    available = [index for index, _ in sample.available_columns("car", "car_mark")]

    def shaped(shape: re.Pattern[str]) -> list[int]:
        return [index for index in available if _has_shape(sample.cells(index), shape)]

    if "car_mark" in header and header["car_mark"].is_chosen:
        return [_read_ids(sample, car, header["car_mark"].index) for car in shaped(_NUMBER)]
    whole = [_read_ids(sample, car, None) for car in shaped(_WHOLE_ID)]
    if "car_mark" in header.declined:  # by --column "car-mark="
        return whole
    split = [_read_ids(sample, car, mark) for car, mark in product(shaped(_NUMBER), shaped(_MARK))]
    return whole + split


def _has_shape(cells: Cells, shape: re.Pattern[str]) -> bool:
    in_shape = cells.where(lambda cell: shape.fullmatch(as_text(cell)))
    filled = ~cells.holds("")
    return bool(in_shape.any() and in_shape.sum() >= _LEAST_SHARE_IN_SHAPE * filled.sum())


def _best_columns(
    sample: Sample, present: _IdColumns, ids_elsewhere: set[frozenset[str]]
) -> _IdColumns:
    """Return the columns that share most ids with one set in `ids_elsewhere`, if they are enough.

    Failing that, `present` stays, unless its ids are only words and another column has whole ids
    that all have an X. That needs no other table.
    """
    if not any(ids_elsewhere) and not _are_only_words(present):
        return present  # it looks like ids, and there is nothing to compare it with

    def shared_ids(columns: _IdColumns) -> int:
        return max((len(columns.ids & ids) for ids in ids_elsewhere), default=0)

    best = max(_possible_columns(sample), key=shared_ids)
    if shared_ids(best) >= _FEWEST_SHARED_IDS:
        return best
    if _are_only_words(present):
        for columns in _columns_by_shape(sample):
            # The fleet is leased, and the marks of cars that belong to no railroad end in X. An X
            # anywhere is taken as enough to tell an id from a type such as `DOT 111`.
            if columns.mark is None and all("x" in car for car in columns.ids):
                return columns
    return present


def _are_only_words(columns: _IdColumns) -> bool:
    """Tell whether no id has a digit, which is also so if there are no ids."""
    return not any(character.isdigit() for car in columns.ids for character in car)


def _warn_if_one_word(sheet: Sheet, sample: Sample, columns: _IdColumns, log: Log) -> None:
    """Warn if the car column has one word, such as `Tank`, in every row."""
    match = sample.header["car"]
    if match.is_chosen or len(columns.ids) != 1 or not _are_only_words(columns):
        return
    if sample.is_filled(match.index).sum() >= _FEWEST_ROWS_OF_ONE_WORD:
        flag = _car_flag(sample.header)
        alert = f"{quoted(match.header)} holds one word, and no car ids ({flag} names them)"
        # The place is the sheet, with no cell. The alert is repeated beside the program's answer.
        log.warn((sheet.label, None), "Choice of column", f"{alert}.", alert)


def _switch_columns(sheet: Sheet, header: Header, columns: _IdColumns, log: Log) -> Header:
    """Return the header set to read its ids from `columns`, and tell the user of the change."""
    candidates = header.candidates_without("car", "car_mark")
    texts = []
    for key, index in (("car_mark", columns.mark), ("car", columns.car)):
        if index is None:
            continue
        if header.is_open(key):
            # `BY_WORDS` is the rank of the least sure matches, whose header is no known name.
            candidates[key] = [Match(BY_WORDS, index, header.texts[index])]
        else:  # the mark that the user chose
            candidates[key] = header.candidates[key]
        texts.append(quoted(header.texts[index]))
    message = (
        f"Car was read from {listing(texts)}, whose values fit the cars best. To change that: "
        f"{_car_flag(header)}."
    )
    log.note((sheet.label, None), "Choice of column", message)
    return replace(header, candidates=candidates)


def _car_flag(header: Header) -> str:
    return f'--column "{header.spec.option}.car=HEADER"'
