"""Chooses the columns that hold the cars' ids, where the headers' choice matches no other table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from fleet.ingest.files.grid import Sheet
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.headers import Header, Match
from fleet.ingest.layout.sample import Sample
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.schema import COST_PER_CAR, DETAIL, FLEET_LIST
from fleet.ingest.vocabulary import BY_WORDS
from fleet.phrases import listing, quoted

_WHOLE_ID = re.compile(r"[a-z]{2,4}[ -]?\d{1,6}", re.IGNORECASE)
_MARK = re.compile(r"[a-z]{2,4}", re.IGNORECASE)
_NUMBER = re.compile(r"\d{1,6}")
_MOSTLY = 0.8  # of a column's cells must have a shape; a title or a total may stand among them
_FEWEST_SHARED = 3  # ids; one or two may be a type or a product that looks like one


class Reading(NamedTuple):
    """One way to read a table's car ids: from one column, or from a mark and a number."""

    car: int
    mark: int | None
    ids: frozenset[str]


def settle_car_ids(tables: Sequence[tuple[Sheet, Header]], log: Log) -> list[Header]:
    """Return the tables' headers, each with the reading of its ids that matches the others'."""
    samples = {
        at: Sample.of(sheet, header)
        for at, (sheet, header) in enumerate(tables)
        if header.spec in (DETAIL, FLEET_LIST, COST_PER_CAR) and "car" in header
    }
    shipments = [at for at, sample in samples.items() if sample.header.spec is DETAIL]
    car_lists = [at for at in samples if at not in shipments]
    chosen = {at: _by_headers(sample) for at, sample in samples.items()}
    for at in samples:
        others = car_lists if at in shipments else shipments
        if any(chosen[at].ids & chosen[other].ids for other in others):
            continue
        # Detail comes first, so it is tried against every reading of the lists.
        known = {reading.ids for other in others[:1] for reading in _readings(samples[other])}
        if at in car_lists:
            known = {frozenset().union(*(chosen[other].ids for other in others))}
        chosen[at] = _best_reading(samples[at], chosen[at], known)
    headers = [header for _, header in tables]
    for at, reading in chosen.items():
        headers[at] = _read_so(tables[at][0], samples[at], reading, log)
    return headers


def _by_headers(sample: Sample) -> Reading:
    header = sample.header
    mark = header["car_mark"].index if "car_mark" in header else None
    return _reading(sample, header["car"].index, mark)


def _reading(sample: Sample, car: int, mark: int | None) -> Reading:
    names = sample.cells(car).apply(as_text)
    if mark is not None:
        pairs = Cells.zipped(sample.cells(mark).apply(as_text), names)
        names = pairs.apply(lambda pair: " ".join(pair) if pair[1][:1].isdigit() else pair[1])
    return Reading(car, mark, frozenset(car_key(name) for name in names.distinct if name))


def _readings(sample: Sample) -> list[Reading]:
    """List the headers' reading, then every other that has the shape of ids."""
    found = [_by_headers(sample)]
    if sample.header["car"].rank < 0:
        return found
    columns = [index for index, _ in sample.columns_apart_from("car", "car_mark")]

    def shaped(shape: re.Pattern[str]) -> list[int]:
        return [index for index in columns if _has_shape(sample.cells(index), shape)]

    found += [_reading(sample, index, None) for index in shaped(_WHOLE_ID)]
    found += [_reading(sample, *pair) for pair in product(shaped(_NUMBER), shaped(_MARK))]
    return [*found, _reading(sample, found[0].car, None)]


def _has_shape(cells: Cells, shape: re.Pattern[str]) -> bool:
    fitting = cells.where(lambda cell: shape.fullmatch(as_text(cell)))
    return bool(fitting.any() and fitting.sum() >= _MOSTLY * (~cells.holds("")).sum())


def _best_reading(sample: Sample, present: Reading, known: set[frozenset[str]]) -> Reading:
    """Return the reading that shares most ids with another table, if any shares enough.

    Failing that, ids that are only words yield to a column of whole ids.
    """
    if not any(known) and not _are_words(present):
        return present
    readings = _readings(sample)

    def shared(reading: Reading) -> int:
        return max((len(reading.ids & ids) for ids in known), default=0)

    best = max(readings, key=shared)
    if shared(best) >= _FEWEST_SHARED:
        return best
    whole = [reading for reading in readings[1:-1] if reading.mark is None]
    marked = [reading for reading in whole if all("x" in name for name in reading.ids)]
    return marked[0] if marked and _are_words(present) else present


def _are_words(reading: Reading) -> bool:
    return not any(character.isdigit() for name in reading.ids for character in name)


def _read_so(sheet: Sheet, sample: Sample, reading: Reading, log: Log) -> Header:
    """Return the header with this reading of its ids, and log any change or doubt."""
    header = sample.header
    was = header["car"]
    if reading == _by_headers(sample):
        rows = int(sample.is_filled(was.index).sum())
        if was.rank >= 0 and len(reading.ids) == 1 and rows > 2 and _are_words(reading):
            flag = f'--column "{header.spec.option}.car=HEADER"'
            alert = f"{quoted(was.header)} holds one word, and no car ids ({flag} names them)"
            log.warn((sheet.label, None), "Choice of column", f"{alert}.", alert)
        return header
    found = {key: own for key, own in header.candidates.items() if key not in ("car", "car_mark")}
    for key, index in (("car_mark", reading.mark), ("car", reading.car)):
        if index is not None:
            found[key] = [Match(BY_WORDS, index, header.texts[index], "")]
    headers = listing(quoted(found[key][0].header) for key in ("car_mark", "car") if key in found)
    message = (
        f"Car was read from {headers}, whose values fit the cars best. To change that: "
        f'--column "{header.spec.option}.car=HEADER".'
    )
    log.note((sheet.label, None), "Choice of column", message)
    return replace(header, candidates=found)
