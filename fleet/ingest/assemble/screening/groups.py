"""Finds the values of an unread column that single out odd rows, and tells the user of them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fleet.arrays import Flags
from fleet.ingest.category_words import NO_WORDS, Words
from fleet.ingest.layout.categories import Category, categories
from fleet.ingest.layout.cells import Cells
from fleet.ingest.layout.filters import EVERY_VALUE
from fleet.ingest.log import Log
from fleet.ingest.names import Spellings, plain, squeeze
from fleet.ingest.schema import TableSpec
from fleet.ingest.values.records import Records
from fleet.phrases import count, listing, quoted

NO_COLUMN = "\0"  # the value of a row on a sheet that lacks the column
MOST = 0.8  # of a value's rows must be odd, which leaves room for a few slips
_ODD_AMONG_OTHERS = 0.5  # if more of the other rows are odd too, the column explains nothing
_BY_CHANCE = 0.03  # the accepted risk that some column of a table lines up with odd rows by chance


@dataclass(frozen=True)
class Evidence:
    """One way in which rows can be odd, such as having no listed car."""

    odd: Flags
    reason: str  # follows "all" or "most", as in "all with a car that Cost Per Car lacks"
    doubt: str  # follows "If they", as in "If they took none of your cars"
    words: Words = NO_WORDS
    share: float = MOST


@dataclass(frozen=True)
class Group:
    """The rows that have some of a column's values."""

    column: Category
    chosen: Flags  # for each of the column's values
    rows: Flags
    plain: bool = False  # the header and the values say outright that the rows do not belong

    @property
    def values(self) -> list[str]:
        return [self.column.values[at] for at in np.flatnonzero(self.chosen)]

    @property
    def label(self) -> str:
        """The group in words, such as `"Mode" is "Truck" or "Barge"`."""
        values = (quoted(value) if value else "blank" for value in self.values)
        return f"{quoted(self.column.header)} is {listing(values, most=4, last='or')}"

    @property
    def skip_flags(self) -> str:
        """The shortest options that leave these rows out."""
        name = self.column.name
        others = [value for value in self.column.values if value not in self.values]
        if len(others) == 1 < len(self.values) and others != [NO_COLUMN]:
            return f'--only "{name}={others[0]}"'
        return " ".join(f'--skip "{name}={value}"' for value in self.values)

    @property
    def keep_flag(self) -> str:
        return f'--only "{self.column.name}={EVERY_VALUE}"'


class Screening:
    """One table's rows under examination. A row is explained once, by the first group with it."""

    def __init__(self, spec: TableSpec, columns: Sequence[Category], size: int, log: Log) -> None:
        self.spec, self.columns, self.log = spec, columns, log
        self.unexplained = np.ones(size, bool)
        self.kept = np.ones(size, bool)

    @classmethod
    def of(cls, records: Records, log: Log) -> "Screening":
        return cls(records.tables[0].spec, _categories_of(records), len(records), log)

    def examine(self, evidence: Evidence) -> None:
        """Tell of every group that this evidence singles out, and drop those that are plain."""
        while group := self.find(evidence):
            reason = self.reason(group, evidence)
            if group.plain:
                self.drop(group, reason)
            else:
                self.question(group, reason, evidence.doubt)

    def examine_words(self, words: Words, doubt: str, possible: Flags | bool = True) -> None:
        """Ask about rows that only words mark, if most of them are among the `possible` ones."""
        for column in self.columns:
            if words.fit_header(column.header):
                group = self.named_by(column, words)
                if group.rows.any() and (group.rows & possible).sum() >= MOST * group.rows.sum():
                    self.question(group, "", doubt)

    def named_by(self, column: Category, words: Words) -> Group:
        """Return the unexplained rows whose value in this column is one of the plain words."""
        return self.group(
            column, np.array([words.is_plain(value) for value in column.values], bool)
        )

    def group(self, column: Category, chosen: Flags) -> Group:
        """Return the unexplained rows that have these values."""
        rows = chosen[column.codes] & self.unexplained
        return Group(column, chosen & (column.counts(rows) > 0), rows)

    def find(self, evidence: Evidence) -> Group | None:
        """Return the group that best explains the odd rows, if any column has one."""
        odd = evidence.odd & self.unexplained
        if not odd.any():
            return None
        groups = [self._odd_group(column, odd, evidence) for column in self.columns]
        return best_of([group for group in groups if group], evidence.words)

    def _odd_group(self, column: Category, odd: Flags, evidence: Evidence) -> Group | None:
        """Return the values whose rows are mostly odd, if the other rows mostly are not."""
        rows, odd_rows, words = column.counts(self.unexplained), column.counts(odd), evidence.words
        chosen = (odd_rows > 0) & (odd_rows >= evidence.share * rows)
        chosen &= [value != NO_COLUMN and not words.is_harmless(value) for value in column.values]
        others = rows[~chosen].sum()
        if not chosen.any() or not others or odd_rows[~chosen].sum() > _ODD_AMONG_OTHERS * others:
            return None
        group = self.group(column, chosen)
        if words.fit_header(column.header):
            return replace(group, plain=all(map(words.is_plain, group.values)))
        # Any of the table's columns, and any choice of its small values, could have been the one.
        small_values = int(((rows > 0) & (evidence.share * rows <= odd_rows.sum())).sum())
        tries = len(self.columns) * math.comb(small_values, int(chosen.sum()))
        chance = _chance(rows.sum(), odd_rows.sum(), rows[chosen].sum(), odd_rows[chosen].sum())
        return group if tries * chance <= _BY_CHANCE else None

    @staticmethod
    def reason(group: Group, evidence: Evidence) -> str:
        """Say what is odd about the group, such as "all with no ship date"."""
        if group.rows.sum() == 1:
            return evidence.reason
        return f"{'all' if evidence.odd[group.rows].all() else 'most'} {evidence.reason}"

    def question(self, group: Group, reason: str, doubt: str) -> None:
        """Keep the group's rows, and say beside the answer how to leave them out."""
        self.unexplained &= ~group.rows
        if group.column.confirmed:
            return
        rows = self._described(group, reason)
        message = (
            f"Counted {rows}. If they {doubt}, add {group.skip_flags}. If they belong, "
            f"{group.keep_flag} ends this warning."
        )
        alert = f"it counts {rows} (if they {doubt}, add {group.skip_flags})"
        self.log.warn(group.column.place, "Doubtful rows", message, alert, self.spec.bears_on)

    def drop(self, group: Group, reason: str, confirm: bool = True) -> None:
        """Leave out the group's rows, and say beside the answer how to count them."""
        self.unexplained &= ~group.rows
        if group.column.confirmed:
            return
        self.kept &= ~group.rows
        rows = self._described(group, reason)
        message = f"Left out {rows}. To count them, add {group.keep_flag}."
        if confirm:
            message += f" To confirm it, add {group.skip_flags}."
        alert = f"it leaves out {rows} (to count them, add {group.keep_flag})"
        self.log.warn(group.column.place, "Rows left out", message, alert, self.spec.bears_on)

    def _described(self, group: Group, reason: str) -> str:
        rows = f"{count(int(group.rows.sum()), 'row')} of {self.spec.name} where {group.label}"
        return f"{rows}, {reason}" if reason else rows


def best_of(groups: Sequence[Group], words: Words) -> Group | None:
    """Pick among columns that mark the same rows. One that she has confirmed ends the matter."""

    def rank(group: Group) -> tuple[int, ...]:
        has_subject = words.fit_header(group.column.header)
        size, has_name = int(group.rows.sum()), any(group.values)
        return group.column.confirmed, has_subject, size, has_name, -len(group.values)

    return max(groups, key=rank, default=None)


def _chance(rows: int, odd: int, drawn: int, drawn_odd: int) -> float:
    """Return the chance that so many rows, drawn at random, hold so many odd ones.

    This is the hypergeometric law. Its first term stands for the tail, which falls fast here.
    """

    def log_choices(total: int, picked: int) -> float:
        return math.lgamma(total + 1) - math.lgamma(picked + 1) - math.lgamma(total - picked + 1)

    ways = log_choices(odd, drawn_odd) + log_choices(rows - odd, drawn - drawn_odd)
    return math.exp(ways - log_choices(rows, drawn))


def _categories_of(records: Records) -> list[Category]:
    """Join the categories of the records' sheets by header, with a code for each record."""
    by_header: defaultdict[str, dict[int, Category]] = defaultdict(dict)
    for number, table in enumerate(records.tables):
        for category in categories(table):
            by_header[squeeze(category.name)][number] = category
    sizes = [len(table) for table in records.tables]
    rows = np.cumsum([0, *sizes])[records.table] + records.position
    joined = []
    for on_sheets in by_header.values():
        parts = [
            Cells(on_sheets[number].codes, on_sheets[number].values)
            if number in on_sheets
            else Cells(np.zeros(size, np.int64), [NO_COLUMN])
            for number, size in enumerate(sizes)
        ]
        cells = Cells.joined(parts).apply(Spellings(plain).__getitem__)
        first = next(iter(on_sheets.values()))
        joined.append(replace(first, values=cells.distinct, codes=cells.codes[rows]))
    return joined
