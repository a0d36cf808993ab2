"""Describes a table's header: the rows that it fills, and the column that each field is read from.

A *field* is a column as `fleet.ingest.schema` declares it, and is known by its *key*, such as
`ship_date`. `header_search` finds a `Header`, and the rest of the reader consults it.

A header may fill two rows. Rows and columns are counted from 0 in the sheet's `Grid` of cells. With
`--column FIELD=HEADER` the user can choose a field's column.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

from fleet.ingest.files.grid import HEAD_ROWS, Grid, Sheet
from fleet.ingest.layout.fitting import real_values
from fleet.ingest.month_names import Period
from fleet.ingest.schema import Field, TableSpec
from fleet.ingest.vocabulary import BY_WORDS
from fleet.phrases import listing, quoted

SEARCHED_ROWS = 20_000  # for a column's first values, which may follow a long run of blanks
ROWS_TO_SEE_REPEATS = 5 * HEAD_ROWS  # enough for a car or a load to come up a second time
_MOST_LISTED_TEXTS = 60  # in a message; the user picks from them, so even a wide export is shown
LANE_KEYS = ("origin", "destination", "lane")  # a lane is given by its two ends, or in one column
PLACE_KEYS = (*LANE_KEYS, "origin_state", "destination_state")

# The ranks of a `Match`; lower is surer. After these three come the field's listed synonyms, from 1
# up, and last, from `BY_WORDS` up, headers that are in no list but have fitting words.
CHOSEN_EXACTLY = -2  # `--column` spells the header out
CHOSEN = -1  # `--column` names the column by its letter, or by a header like this one
OWN_NAME = 0  # the header is the field's own name


@dataclass(frozen=True, order=True)
class Match:
    """A column that could hold a field. Matches sort with the likeliest first."""

    rank: int  # how the column was matched; lower is surer
    index: int  # of the column in the grid
    header: str
    unit: str = ""  # what the header says of the unit, such as `gal`, even if it is no known unit
    in_headings: bool = False  # no column has the field: headings such as `Origin: X` give it

    @property
    def is_chosen(self) -> bool:
        """Tell whether the user named this column with `--column`."""
        return self.rank < OWN_NAME

    @property
    def has_own_name(self) -> bool:
        """Tell whether the header is the field's very name, such as `Car`, and no synonym."""
        return self.rank == OWN_NAME

    @property
    def is_inferred(self) -> bool:
        """Tell whether the match rests on a synonym or less: not `--column` or the field's name."""
        return self.rank > OWN_NAME

    @property
    def has_known_name(self) -> bool:
        """Tell whether the column was chosen, or has the field's name or a listed synonym."""
        return self.rank < BY_WORDS


class Completeness(NamedTuple):
    """A score for how much of a table a header has. Higher is better, compared in this order."""

    minus_missing_fields: int  # -2 if two required fields are missing
    matched_fields: int


@dataclass(frozen=True)
class Header:
    """A sheet's header, read as that of one table.

    `key in header` tells whether a field has a column, and `header[key]` is its best `Match`.
    """

    spec: TableSpec
    first_row: int  # in the grid
    last_row: int  # differs from `first_row` in a header of two lines
    texts: tuple[str, ...]  # by column
    candidates: Mapping[str, Sequence[Match]]  # by field key, the best first
    period: Period | None = None  # the month that Volume is for, where each has its own column
    declined: tuple[str, ...] = ()  # the fields that `--column FIELD=` leaves unread
    contested: tuple[str, ...] = ()  # fields that another column, with other values, fits as well
    implied: tuple[str, ...] = ()  # fields with no column that words give, as in `Placed Empty`

    @property
    def missing(self) -> list[Field]:
        """List the required fields that have no column, and that no other column stands in for."""
        given = {*self.candidates, *self.implied}
        if "lane" in self:
            given |= {"origin", "destination"}
        if "date" in self or ("month" in self and "day" in self):
            given.add("time")
        if "event_description" in self:
            given.add("event")
        return [field for field in self.spec.fields if field.required and field.key not in given]

    @property
    def has_more_than_places(self) -> bool:
        """Tell whether any field but a place is matched.

        Places alone prove little: a title such as `From | 1 Jan | To | 31 Dec` matches both ends.
        """
        return any(key not in PLACE_KEYS for key in self.candidates)

    @property
    def completeness(self) -> Completeness:
        return Completeness(-len(self.missing), len(self.candidates))

    def is_open(self, key: str) -> bool:
        """Tell whether `--column` has neither named a column for the field nor declined it."""
        return key not in self.declined and not (key in self and self[key].is_chosen)

    def indexes_of(self, *keys: str) -> list[int]:
        """List the columns of those of the given fields that have one."""
        return [self[key].index for key in keys if key in self]

    def candidates_without(self, *keys: str) -> dict[str, Sequence[Match]]:
        return {key: matches for key, matches in self.candidates.items() if key not in keys}

    def with_best_match(self, key: str, best: Match) -> "Header":
        """Return a copy in which a field is read from `best`, ahead of its other candidates."""
        others = [match for match in self.candidates.get(key, ()) if match.index != best.index]
        return replace(self, candidates={**self.candidates, key: [best, *others]})

    def listed_texts(self) -> str:
        """Return the columns' headers for a message, as in `"Car", "From" and "To"`."""
        return listing(map(quoted, filter(None, self.texts)), most=_MOST_LISTED_TEXTS)

    def __contains__(self, key: str) -> bool:
        return key in self.candidates

    def __getitem__(self, key: str) -> Match:
        return self.candidates[key][0]


@dataclass(frozen=True)
class LocatedTable:
    """A table whose sheet and header are known, and whose rows are yet to be read."""

    sheet: Sheet
    header: Header

    @property
    def spec(self) -> TableSpec:
        return self.header.spec


def rows_under(header: Header, grid: Grid, most: int) -> list[list[Any]]:
    """Return the first rows below a header, up to `most` of them."""
    start = header.last_row + 1
    return grid.rows[start : start + most]


def values_under(header: Header, grid: Grid, index: int) -> list[Any]:
    """Return a column's first values, cleaned, and without blanks, errors and placeholders."""
    rows = islice(grid.rows, header.last_row + 1, SEARCHED_ROWS)
    filled_cells = (row[index] for row in rows if row[index] != "")
    return real_values(islice(filled_cells, HEAD_ROWS))
