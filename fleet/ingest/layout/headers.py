"""Finds a table's header row, and the column for each field."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from fleet.ingest.event_codes import load_in
from fleet.ingest.files.grid import HEAD_ROWS, Grid, column_name
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.fitting import filled, fits, is_usual
from fleet.ingest.layout.headings import heading_in
from fleet.ingest.month_names import Period
from fleet.ingest.names import squeeze, tidy
from fleet.ingest.schema import LEASE_OFFERS, TRIP_DATES, Field, TableSpec
from fleet.ingest.vocabulary import BRACKETS, BY_WORDS, fields_named, unit_in

_QUALIFIED = re.compile(r"[^\[\]]*\[(.+)\]")
_AGGREGATE = re.compile(
    r"^(?:sum of|average of|somme de|moyenne de|suma de|promedio de) ", re.IGNORECASE
)
_FIGURE = re.compile(r"(?<![mM])[1-9]|(?<!0)00?(?!0)")  # as in a record, not in `m3` or `000 gal`
_RELEASE = re.compile("re?l", re.IGNORECASE)
SEARCHED_ROWS = 20_000  # for values, since the cars that have a lease may come last
_ANY_NUMBER = ("number", "nbr", "numero")
_PLACES = ("origin", "destination", "lane", "origin_state", "destination_state")


@dataclass(frozen=True, order=True)
class Match:
    rank: int  # 0 for the field's own name, then its synonyms in order
    index: int
    header: str
    unit: str  # what the header says of the unit, known or not
    in_headings: bool = False  # no column has it: the groups' headings do


@dataclass(frozen=True)
class Header:
    spec: TableSpec
    first_row: int
    last_row: int
    texts: tuple[str, ...]
    candidates: Mapping[str, Sequence[Match]]  # by field, the best first
    period: Period | None = None  # that Volume is for, where each month has its own column
    declined: tuple[str, ...] = ()  # the fields that `--column FIELD=` leaves unread
    contested: tuple[str, ...] = ()  # those that another column, with other values, fits as well
    implied: tuple[str, ...] = ()  # those that need no column, since another's words give them

    @property
    def missing(self) -> list[Field]:
        has = {*self.candidates, *self.implied}
        has |= {"origin", "destination"} if "lane" in self else set()
        has |= {"time"} if "date" in self or ("month" in self and "day" in self) else set()
        has |= {"event"} if "event_description" in self else set()
        return [field for field in self.spec.fields if field.required and field.key not in has]

    @property
    def is_substantial(self) -> bool:
        return any(key not in _PLACES for key in self.candidates)

    @property
    def score(self) -> tuple[int, int]:
        return -len(self.missing), len(self.candidates)

    def __contains__(self, key: str) -> bool:
        return key in self.candidates

    def __getitem__(self, key: str) -> Match:
        return self.candidates[key][0]


def find_header(grid: Grid, spec: TableSpec, chosen: Mapping[str, str]) -> Header | None:
    """The best header among the first rows, or None if there are none. It may lack fields."""
    best: Header | None = None
    used = (at for at, row in enumerate(grid.rows) if row.count("") < len(row))
    for at in islice(used, HEAD_ROWS):
        if heading_in(grid.rows[at], spec) and best:
            continue
        for last, spellings in _readings(grid, at):
            if last > at and heading_in(grid.rows[last], spec):
                continue
            texts = tuple(each[0] if each else "" for each in spellings)
            found = _match(spellings, spec, chosen, grid.left)
            if len(found) == 1 and not chosen and any(map(_is_a_figure, grid.rows[at])):
                found = {key: found[key] for key in found if key in _PLACES}  # GAL in a record
            header = Header(spec, at, last, texts, found)
            if best is None or _merit(header, grid) > _merit(best, grid):
                best = header
        # Data has begun. A header further down must not win, or the rows above it would be lost.
        # Two fields alone may be a title's "From" and "To".
        if best and not best.missing and at > best.last_row and best.is_substantial:
            break
    if best is None:
        return None
    declined = tuple(key for key, header in chosen.items() if not header)
    return _with_headings(_by_values(replace(best, declined=declined), grid), grid)


def values_under(header: Header, grid: Grid, index: int) -> list[Any]:
    """The first of a column's values."""
    rows = islice(grid.rows, header.last_row + 1, SEARCHED_ROWS)
    return filled(islice((row[index] for row in rows if row[index] != ""), HEAD_ROWS))


def _by_values(header: Header, grid: Grid) -> Header:
    """A header that is known only by its words needs values that fit. They also settle rivals."""
    found = {}
    for key, matches in header.candidates.items():
        field, first = header.spec[key], matches[0]
        if key == "unit" and first.rank > 0 and header.spec is LEASE_OFFERS:
            counts = [as_text(x).isdigit() for x in values_under(header, grid, first.index)]
            if counts and all(counts):
                continue  # `Units` may count the cars
        if first.rank <= 0 or (len(matches) == 1 and first.rank < BY_WORDS):
            found[key] = matches
            continue
        values = {each: values_under(header, grid, each.index) for each in matches}
        kept = [x for x in matches if x.rank < BY_WORDS or fits(field, values[x])]
        usual = [each for each in kept if values[each] and is_usual(field, values[each])]
        if kept:
            found[key] = usual + [each for each in kept if each not in usual]
    implied = ("load_status",) if _events_say_load(header, grid) else ()
    return replace(header, candidates=found, implied=implied)


def _events_say_load(header: Header, grid: Grid) -> bool:
    columns = (header[key].index for key in ("event", "event_description") if key in header)
    events = {str(each) for index in columns for each in values_under(header, grid, index)}
    return {0, 1} <= set(map(load_in, events))


def _is_a_figure(cell: Any) -> bool:
    return isinstance(cell, float | int) or (isinstance(cell, str) and cell.isdigit())


def _with_headings(header: Header, grid: Grid) -> Header:
    """A report that is grouped by a field often has no column for it."""
    wanted = {field.key for field in header.missing}
    if not wanted or len(header.candidates) < 2:
        return header
    if wanted >= {"origin", "destination"}:
        wanted.add("lane")
    found = dict(header.candidates)
    for row in grid.rows[: header.last_row + HEAD_ROWS]:
        for key in heading_in(row, header.spec).keys() & wanted - set(header.declined):
            column = next(at for at, cell in enumerate(row) if cell != "")
            found.setdefault(key, [Match(0, column, f"{header.spec[key].name}: ...", "", True)])
    return replace(header, candidates=found)


def _merit(header: Header, grid: Grid) -> tuple[int, ...]:
    units = sum(bool(header[key].unit) for key in header.candidates)
    # Other things equal, one line is likelier than two, unless the second has no labels at all.
    second = grid.rows[header.last_row]
    labels = [
        second[header[key].index] for key in ("car", "origin", "lane", "type") if key in header
    ]
    lines = (
        0
        if header.last_row == header.first_row
        else -1
        if squeeze("".join(map(str, labels)))
        else 1
    )
    return *header.score, units, lines if header.candidates else sum(map(bool, header.texts))


def _text(cell: Any) -> str:
    return tidy(cell) if isinstance(cell, str) else ""


def _readings(grid: Grid, at: int) -> Iterator[tuple[int, list[tuple[str, ...]]]]:
    """The row as a header, then with the row below if that could be its second line."""
    upper = [_text(cell) for cell in grid.rows[at]]
    yield at, _one_line(upper)
    below = grid.rows[at + 1] if at + 1 < len(grid.rows) else [0]
    if any(below) and all(isinstance(cell, str) and not _FIGURE.search(cell) for cell in below):
        for merge in grid.merges:
            if merge.top == at and 0 <= merge.left <= merge.right < len(upper):
                upper[merge.left : merge.right + 1] = [upper[merge.left]] * (
                    merge.right + 1 - merge.left
                )
        both = zip(upper, map(_text, below), strict=True)
        yield at + 1, [_two_lines(top, bottom) for top, bottom in both]


def _one_line(texts: list[str]) -> list[tuple[str, ...]]:
    """Power BI writes `Table[Field]`, and `Sum of Field` even where each row is one shipment."""
    inner = [found[1] if (found := _QUALIFIED.fullmatch(text)) else text for text in texts]
    if 2 * sum(a != b for a, b in zip(inner, texts, strict=True)) <= sum(map(bool, texts)):
        inner = texts
    summed = any(map(_AGGREGATE.match, inner))
    # With no date, the rows are a pivot's sums.
    if summed and any(x[0] == "ship_date" for text in inner for x in fields_named(text, "Detail")):
        inner = [_AGGREGATE.sub("", text) for text in inner]
    return [
        tuple(dict.fromkeys(pair)) if pair[0] else () for pair in zip(texts, inner, strict=True)
    ]


def _two_lines(top: str, bottom: str) -> tuple[str, ...]:
    bottom = bottom.strip("-=_ ")
    if top and bottom:
        return f"{top} {bottom}", f"{bottom} {top}", bottom, f"{top} ({bottom})"
    return (top or bottom,) if top or bottom else ()


def _match(
    spellings: list[tuple[str, ...]], spec: TableSpec, chosen: Mapping[str, str], left: int
) -> dict[str, list[Match]]:
    found: dict[str, list[Match]] = {}
    settled: dict[str, list[Match]] = {key: [] for key, header in chosen.items() if not header}
    for index, texts in enumerate(spellings):
        if not texts:
            continue
        wanted = [key for key, header in chosen.items() if _means(header, texts, index + left)]
        for key in wanted:
            exact = texts[0].casefold() == chosen[key].casefold()
            match = Match(-1 - exact, index, texts[0], unit_in(texts[0], spec[key]))
            settled.setdefault(key, []).append(match)
        readings = [each for text in texts if (each := fields_named(text, spec.name))]
        named = min(readings, key=lambda each: each[0][1] >= BY_WORDS, default=())
        for key, rank, unit in () if wanted else named:
            found.setdefault(key, []).append(Match(rank, index, texts[0], unit))
    _settle_release(found, settled)
    found = {key: sorted(matches) for key, matches in (found | settled).items() if matches}
    _settle_lane(found)
    _settle_car(found)
    return found


def _means(given: str, texts: tuple[str, ...], column: int) -> bool:
    """Whether `--column` names this column: by its header, or as `@F`."""
    if given.upper() == "@" + column_name(column):
        return True
    spelt = {squeeze(each) for text in texts for each in (text, BRACKETS.sub("", text))}
    return bool(given) and (squeeze(given) in spelt - {""} or given in texts)


def _settle_lane(found: dict[str, list[Match]]) -> None:
    lane_chosen = "lane" in found and found["lane"][0].rank < 0
    ends = [found[end][0].rank for end in ("origin", "destination") if end in found]
    if len(ends) == 2 and not lane_chosen and (max(ends) < BY_WORDS or "lane" not in found):
        found.pop("lane", None)
    elif "lane" in found:
        found.pop("origin", None)
        found.pop("destination", None)


def _settle_release(found: dict[str, list[Match]], chosen: dict[str, list[Match]]) -> None:
    """Take a Release Date for the customer's where the trip has other dates, its start among them.

    Otherwise it is the plant's release of the load, and so the Ship Date.
    """
    starts = found.get("ship_date", [])
    releases = [match for match in starts if _RELEASE.search(match.header)]
    has_start = len(releases) < len(starts) or chosen.get("ship_date")
    if releases and has_start and (found | chosen).keys() & TRIP_DATES:
        found["ship_date"] = [match for match in starts if match not in releases]
        found.setdefault("empty_release", releases)


def _settle_car(found: dict[str, list[Match]]) -> None:
    """Leave the number, or the whole id, under `car`, with a mark beside it if there is one."""
    digits, whole = found.pop("car_digits", []), found.get("car", [])
    by_name = whole and whole[0].rank == 0
    whole_wins = whole and (whole[0].rank < 0 or (by_name and not (digits and digits[0].rank < 0)))
    if digits and not whole_wins and ("car_mark" in found or digits[0].rank < 0):
        numbered = [match for match in whole if re.search("n(o|umber)$", squeeze(match.header))]
        generic = squeeze(digits[0].header) in _ANY_NUMBER and digits[0].rank >= 0
        found["car"] = numbered + digits if generic else digits + numbered
    elif not whole:
        # `Equipment Number` alone is a car; `Number` alone could be anything.
        if alone := [match for match in digits if squeeze(match.header) not in _ANY_NUMBER]:
            found["car"] = alone
        else:
            found.pop("car_mark", None)
