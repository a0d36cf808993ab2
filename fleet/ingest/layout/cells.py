"""Holds a column as its distinct values, so that each is cleaned once however often it occurs.

This is dictionary encoding, as in a pandas categorical. The helpers for single cells are here too.
A blank cell is the empty string, and a *broken* cell is a spreadsheet error such as `#N/A`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import time, timedelta
from itertools import count
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.files.grid import BrokenCell
from fleet.ingest.names import tidy

# What a CSV file, or a cell pasted as a value, keeps of an error.
_ERROR_TEXTS = frozenset(
    ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"]
)
_BLOCK_ROWS = 512  # few enough to stay in the processor's cache from one column to the next
_NO_CODE_YET = -1


@dataclass(frozen=True)
class Cells:
    """One column of a table. The value in a row is `distinct[codes[row]]`."""

    codes: Ints  # by row: the position of the row's value in `distinct`
    distinct: list[Any]  # by code. Cleaning can make two of these equal.

    @classmethod
    def of(cls, values: list[Any]) -> Cells:
        """Encode values as they are, numbering them in the order met."""
        code_of: defaultdict[Any, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(code_of.__getitem__, values), np.int64, len(values))
        return cls(codes, list(code_of))

    @classmethod
    def repeated(cls, value: Any, rows: int) -> Cells:
        """Return a column that has one value in every row."""
        return cls(np.zeros(rows, np.int64), [value])

    @classmethod
    def from_sheet(cls, values: list[Any]) -> Cells:
        """Encode one column of a sheet's raw cells, and clean each with `clean_cell`."""
        return cls.from_rows(list(zip(values)), [0])[0]

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[Any]], columns: Sequence[int]) -> list[Cells]:
        """Encode and clean the columns at the given indexes, in one pass over a sheet's rows."""
        encoders = [_Encoder(len(rows)) for _ in columns]
        for start in range(0, len(rows), _BLOCK_ROWS):
            block = list(zip(*rows[start : start + _BLOCK_ROWS], strict=True))
            for encoder, column in zip(encoders, columns, strict=True):
                encoder.add(start, block[column])
        return [encoder.cells() for encoder in encoders]

    @classmethod
    def joined(cls, parts: Sequence[Cells]) -> Cells:
        """Return one column made of the parts, stacked one under another."""
        if len(parts) == 1:
            return parts[0]
        # Number all the parts' values afresh. Each part's new codes then begin at its `start`.
        all_values = cls.of([value for part in parts for value in part.distinct])
        starts = np.cumsum([0, *(len(part.distinct) for part in parts)])
        codes = [
            all_values.codes[start:][part.codes] for start, part in zip(starts, parts, strict=False)
        ]
        return cls(np.concatenate(codes), all_values.distinct)

    @classmethod
    def zipped(cls, first: Cells, *others: Cells) -> Cells:
        """Return a column of tuples, each with one row's values from all the given columns."""
        codes = first.codes
        values = [(value,) for value in first.distinct]
        for other in others:
            # A pair is numbered `code so far * size + other code`. Where either side has only one
            # value, the pairs are known without a sort.
            size = len(other.distinct)
            if size == 1:
                pairs = np.arange(len(values))
            elif len(values) == 1:
                pairs, codes = np.arange(size), other.codes
            else:
                pairs, codes = np.unique(codes * size + other.codes, return_inverse=True)
            values = [
                (*values[pair // size], other.distinct[pair % size]) for pair in pairs.tolist()
            ]
        return cls(codes, values)

    def recoded(self, values: list[Any]) -> Cells:
        """Return the column with `values` in place of `distinct`. Equal values share a code."""
        new = Cells.of(values)
        none_merged = len(new.distinct) == len(values)
        return Cells(self.codes if none_merged else new.codes[self.codes], new.distinct)

    def apply(self, convert: Callable[[Any], Any]) -> Cells:
        """Return the column with every value converted."""
        return self.recoded(list(map(convert, self.distinct)))

    def __getitem__(self, row: int) -> Any:
        return self.distinct[self.codes[row]]

    def map(self, convert: Callable[[Any], Any], dtype: DTypeLike = object) -> NDArray[Any]:
        """Return an array with each row's converted value."""
        converted = np.fromiter(map(convert, self.distinct), dtype, len(self.distinct))
        return converted[self.codes]

    def where(self, test: Callable[[Any], object]) -> Flags:
        """Mark the rows whose value passes the test."""
        passed = np.fromiter(map(bool, map(test, self.distinct)), bool, len(self.distinct))
        return passed[self.codes]

    def holds(self, value: object) -> Flags:
        """Mark the rows that have this value. `holds("")` marks the blanks."""
        if value not in self.distinct:
            return np.zeros(len(self.codes), bool)
        return self.where(lambda cell: cell == value)

    def take(self, rows: Flags | Ints) -> Cells:
        """Return the given rows as a column, without the values that only other rows had."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.distinct)) > 0
        distinct = [value for value, keep in zip(self.distinct, used.tolist(), strict=True) if keep]
        return Cells((np.cumsum(used) - 1)[codes], distinct)


class _Encoder:
    """A builder of one `Cells`, which is fed a block of rows at a time.

    Blocks that hold only numbers are set aside and encoded by NumPy, which is far quicker.
    """

    def __init__(self, rows: int) -> None:
        self._code_of: defaultdict[Any, int] = defaultdict(count().__next__)
        self._codes = np.full(rows, _NO_CODE_YET, np.int64)  # by row
        self._number_blocks: list[Floats] = []

    def add(self, start: int, values: Sequence[Any]) -> None:
        """Take the values of the rows from `start` on. Blocks must come in order."""
        types = set(map(type, values))
        if types == {float}:
            self._number_blocks.append(np.array(values, np.float64))
            return
        if bool in types:  # True and 1 are one key to a dict, but only one of them is a number
            values = [str(cell).upper() if type(cell) is bool else cell for cell in values]
        self._codes[start : start + len(values)] = itemgetter(*values)(self._code_of)

    def cells(self) -> Cells:
        """Return the finished column, with its values cleaned."""
        distinct = [cell if type(cell) is float else clean_cell(cell) for cell in self._code_of]
        if self._number_blocks:
            numbers, codes = np.unique(np.concatenate(self._number_blocks), return_inverse=True)
            self._codes[self._codes == _NO_CODE_YET] = len(distinct) + codes
            distinct += numbers.tolist()
        return Cells(self._codes, distinct)


def is_broken(value: Any) -> bool:
    return isinstance(value, BrokenCell)


def has_no_value(value: Any) -> bool:
    """Tell whether a cell is blank or broken.

    Blank and broken cells get their own messages, so callers do not also report them as unreadable.
    """
    return value == "" or is_broken(value)


def as_text(value: Any) -> str:
    """Return a cell as a label, without the `.0` that Excel gives to the car number 57738."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)


def clean_cell(value: Any) -> Any:
    """Return a raw cell in the form that the rest of the reader expects.

    Text is trimmed, the text of an error becomes a `BrokenCell`, a time of day becomes a duration,
    and an integer becomes a float.
    """
    if isinstance(value, str):
        text = tidy(value).strip("\x00\x1a")  # padding, and the end-of-file mark of DOS
        if text[:2] == '="' and text.endswith('"'):  # how exports protect leading zeros
            text = text[2:-1].strip()
        return BrokenCell(text) if text in _ERROR_TEXTS else text
    if isinstance(value, time):  # a duration under a day
        return timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour)
    return float(value) if isinstance(value, int) else value
