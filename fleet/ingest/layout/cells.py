"""A column held as its distinct values, so that each is cleaned once however often it occurs."""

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
_BLOCK = 512  # rows; so few stay in the processor's cache from one column to the next


@dataclass(frozen=True)
class Cells:
    codes: Ints
    distinct: list[Any]

    @classmethod
    def of(cls, values: list[Any]) -> Cells:
        """Encode values as they are, numbering them in the order met."""
        index: defaultdict[Any, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(index.__getitem__, values), np.int64, len(values))
        return cls(codes, list(index))

    @classmethod
    def from_sheet(cls, values: list[Any]) -> Cells:
        return cls.from_rows(list(zip(values)), [0])[0]

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[Any]], columns: Sequence[int]) -> list[Cells]:
        """These columns, cleaned."""
        encoders = [_Encoder(len(rows)) for _ in columns]
        for start in range(0, len(rows), _BLOCK):
            block = list(zip(*rows[start : start + _BLOCK], strict=True))
            for encoder, column in zip(encoders, columns, strict=True):
                encoder.add(start, block[column])
        return [encoder.cells() for encoder in encoders]

    @classmethod
    def joined(cls, parts: Sequence[Cells]) -> Cells:
        """One under another."""
        if len(parts) == 1:
            return parts[0]
        every = cls.of([value for part in parts for value in part.distinct])
        starts = np.cumsum([0, *(len(part.distinct) for part in parts)])
        codes = [
            every.codes[start:][part.codes] for start, part in zip(starts, parts, strict=False)
        ]
        return cls(np.concatenate(codes), every.distinct)

    @classmethod
    def zipped(cls, first: Cells, *others: Cells) -> Cells:
        """Side by side: each value is a tuple."""
        codes, values = first.codes, [(value,) for value in first.distinct]
        for other in others:
            size = len(other.distinct)
            if size == 1:
                pairs = np.arange(len(values))
            elif len(values) == 1:
                pairs, codes = np.arange(size), other.codes
            else:
                pairs, codes = np.unique(codes * size + other.codes, return_inverse=True)
            values = [(*values[x // size], other.distinct[x % size]) for x in pairs.tolist()]
        return cls(codes, values)

    def recoded(self, values: list[Any]) -> Cells:
        """With these in place of the distinct values. Equal ones become one."""
        new = Cells.of(values)
        same = len(new.distinct) == len(values)
        return Cells(self.codes if same else new.codes[self.codes], new.distinct)

    def apply(self, convert: Callable[[Any], Any]) -> Cells:
        return self.recoded(list(map(convert, self.distinct)))

    def __getitem__(self, row: int) -> Any:
        return self.distinct[self.codes[row]]

    def map(self, convert: Callable[[Any], Any], dtype: DTypeLike = object) -> NDArray[Any]:
        converted = np.fromiter(map(convert, self.distinct), dtype, len(self.distinct))
        return converted[self.codes]

    def where(self, test: Callable[[Any], object]) -> Flags:
        passed = np.fromiter(map(bool, map(test, self.distinct)), bool, len(self.distinct))
        return passed[self.codes]

    def holds(self, value: object) -> Flags:
        if value not in self.distinct:
            return np.zeros(len(self.codes), bool)
        return self.where(lambda each: each == value)

    def take(self, rows: Flags | Ints) -> Cells:
        """These rows, without the values that only the others had."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.distinct)) > 0
        distinct = [value for value, keep in zip(self.distinct, used.tolist(), strict=True) if keep]
        return Cells((np.cumsum(used) - 1)[codes], distinct)


class _Encoder:
    """Numbers a column's values. Runs of plain numbers are left to NumPy, which is far quicker."""

    def __init__(self, rows: int) -> None:
        self._index: defaultdict[Any, int] = defaultdict(count().__next__)
        self._codes = np.full(rows, -1, np.int64)
        self._figures: list[Floats] = []

    def add(self, start: int, values: Sequence[Any]) -> None:
        types = set(map(type, values))
        if types == {float}:
            self._figures.append(np.array(values, np.float64))
            return
        if bool in types:  # True and 1 are one key to a dict, but only one of them is a number
            values = [str(each).upper() if type(each) is bool else each for each in values]
        self._codes[start : start + len(values)] = itemgetter(*values)(self._index)

    def cells(self) -> Cells:
        distinct = [each if type(each) is float else clean_cell(each) for each in self._index]
        if self._figures:
            figures, codes = np.unique(np.concatenate(self._figures), return_inverse=True)
            self._codes[self._codes < 0] = len(distinct) + codes
            distinct += figures.tolist()
        return Cells(self._codes, distinct)


def is_broken(value: Any) -> bool:
    return isinstance(value, BrokenCell)


def has_no_value(value: Any) -> bool:
    """A blank or an error cell. Each has its own message, so neither is called unreadable."""
    return value == "" or is_broken(value)


def as_text(value: Any) -> str:
    """A label. Excel keeps the car number 57738 as 57738.0."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)


def clean_cell(value: Any) -> Any:
    if isinstance(value, str):
        text = tidy(value).strip("\x00\x1a")
        if text[:2] == '="' and text.endswith('"'):  # how exports protect leading zeros
            text = text[2:-1].strip()
        return BrokenCell(text) if text in _ERROR_TEXTS else text
    if isinstance(value, time):  # a duration under a day
        return timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour)
    return float(value) if isinstance(value, int) else value
