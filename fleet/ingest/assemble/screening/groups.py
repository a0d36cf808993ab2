"""Finds the values of an unread column that single out odd rows, and tells the user of them.

An export often holds rows that do not belong, such as truck loads, with a column such as Mode that
the reader has no use for. A caller marks the rows that look odd, as `Evidence`. A `Screening` then
looks for a `Group`: values of one such column whose rows are nearly all odd. If the column's own
words say that those rows do not belong, they are left out. Otherwise they stay, with a warning. A
column is confirmed if the user names it in `--only`. That filter has run before the screening, so
the rows that are left are wanted, and stay with no warning. `--only "Mode=*"` keeps every row.

An unread column with few values is a `Category`: its `codes` give each row's position in its
`values`, and `counts(rows)` counts the marked rows by value. Its `header` is as on the sheet, and
its `name` as `--only` and `--skip` take it. `Words` is the vocabulary for one kind of row that does
not belong. For cars that have left the fleet, for example:

- `fit_header` is true of a header on the subject, such as Status.
- `says_outright` is true of a value that says that the row does not belong, such as Scrapped.
- `is_harmless` is true of a value that explains an odd row that does belong, such as In Shop.

The option `--skip "Mode=Truck"` leaves rows out, and `--only "Mode=Rail"` keeps only those. A
warning's `alert` is a short form of it, which is printed beside the program's answer.
`spec.bears_on` limits an alert to the answers that use the table.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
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
NEARLY_ALL = 0.8  # the share of a value's rows that must be odd, which leaves room for a few slips
_MOST_ODD_AMONG_OTHERS = 0.5  # above this share of odd rows outside it, a group explains nothing
_FALSE_ALARM_RISK = 0.03  # the accepted risk that some column lines up with the odd rows by chance


@dataclass(frozen=True)
class Group:
    """The rows that have one of some chosen values in one column."""

    column: Category
    chosen: Flags  # for each of the column's values
    rows: Flags  # for each of the table's rows
    stated_outright: bool = False  # the header and the values say that the rows do not belong

    @property
    def values(self) -> list[str]:
        return [self.column.values[code] for code in np.flatnonzero(self.chosen)]

    @property
    def label(self) -> str:
        """The group in words, such as `"Mode" is "Truck" or "Barge"`."""
        values = (quoted(value) if value else "blank" for value in self.values)
        return f"{quoted(self.column.header)} is {listing(values, most=4, last='or')}"

    @property
    def skip_flags(self) -> str:
        """The flags that drop the group: `--skip` for each value, or one `--only` instead."""
        name, values = self.column.name, self.values
        others = [value for value in self.column.values if value not in values]
        if len(values) > 1 and len(others) == 1 and others[0] != NO_COLUMN:
            return f'--only "{name}={others[0]}"'
        return " ".join(f'--skip "{name}={value}"' for value in values)

    @property
    def keep_flag(self) -> str:
        """The command-line option that confirms the column, and so keeps all its rows."""
        return f'--only "{self.column.name}={EVERY_VALUE}"'


@dataclass(frozen=True)
class Evidence:
    """One way in which rows can be odd, such as having no listed car."""

    odd: Flags  # for each of the table's rows
    reason: str  # follows "all" or "most", as in "all with a car that Cost Per Car lacks"
    doubt: str  # follows "If they", as in "If they took none of your cars"
    words: Words = NO_WORDS  # the headers and values that such rows are known to go by
    least_odd_share: float = NEARLY_ALL  # a value joins a group if this share of its rows is odd

    def reason_for(self, group: Group) -> str:
        """Return what is odd about the group's rows, such as "all with no Ship Date"."""
        if group.rows.sum() == 1:
            return self.reason
        extent = "all" if self.odd[group.rows].all() else "most"
        return f"{extent} {self.reason}"


class Screening:
    """One table's rows under examination, with the unread columns that could mark some of them.

    A row is explained once, by the first group that has it. `unexplained` marks the rows that no
    group has had yet, and `kept` marks those that have not been left out.
    """

    def __init__(self, spec: TableSpec, columns: Sequence[Category], size: int, log: Log) -> None:
        self.spec, self.columns, self.log = spec, columns, log
        self.unexplained = np.ones(size, bool)
        self.kept = np.ones(size, bool)

    @classmethod
    def of(cls, records: Records, log: Log) -> "Screening":
        """Start a screening of a table that may come from several sheets."""
        return cls(records.tables[0].spec, _categories_of(records), len(records), log)

    def examine(self, evidence: Evidence) -> None:
        """Leave out, or else warn of, every group that the evidence singles out."""
        while group := self.find_group(evidence):
            reason = evidence.reason_for(group)
            if group.stated_outright:
                self.leave_out(group, reason)
            else:
                self.keep_with_warning(group, reason, evidence.doubt)

    def examine_words(self, words: Words, doubt: str, plausible: Flags | bool = True) -> None:
        """Warn of the rows that a column's words mark, such as Truck under Mode, odd or not.

        `plausible` marks the rows that could be of that kind, by default all. Nearly all of a
        group's rows must be among them. `doubt` is as in `Evidence`.
        """
        for column in self.columns:
            if not words.fit_header(column.header):
                continue
            group = self.group_with_words(column, words)
            size = group.rows.sum()
            if size and (group.rows & plausible).sum() >= NEARLY_ALL * size:
                self.keep_with_warning(group, "", doubt)

    def group_with_words(self, column: Category, words: Words) -> Group:
        """Return the unexplained rows whose value in the column says that they do not belong."""
        chosen = np.array([words.says_outright(value) for value in column.values], bool)
        return self.group_with_values(column, chosen)

    def group_with_values(self, column: Category, chosen: Flags) -> Group:
        """Return the unexplained rows whose value in the column is one of the chosen ones."""
        rows = chosen[column.codes] & self.unexplained
        return Group(column, chosen & (column.counts(rows) > 0), rows)

    def find_group(self, evidence: Evidence) -> Group | None:
        """Return the group that best explains the odd rows still unexplained, or None."""
        odd = evidence.odd & self.unexplained
        if not odd.any():
            return None
        groups = [self._odd_group(column, odd, evidence) for column in self.columns]
        return best_group([group for group in groups if group], evidence.words)

    def _odd_group(self, column: Category, odd: Flags, evidence: Evidence) -> Group | None:
        """Return the group of the column's values whose rows are odd enough, or None.

        Each value needs the evidence's `least_odd_share`, and must not be harmless. There must be
        other rows, at most half of them odd. If the header is about the evidence's subject, the
        values decide `stated_outright`. If not, the match must also be too good for chance.
        """
        words, least_share = evidence.words, evidence.least_odd_share
        row_counts, odd_counts = column.counts(self.unexplained), column.counts(odd)  # by value
        chosen = (odd_counts > 0) & (odd_counts >= least_share * row_counts)
        chosen &= [value != NO_COLUMN and not words.is_harmless(value) for value in column.values]
        other_rows, other_odd_rows = row_counts[~chosen].sum(), odd_counts[~chosen].sum()
        if not chosen.any() or not other_rows:
            return None
        if other_odd_rows > _MOST_ODD_AMONG_OTHERS * other_rows:
            return None
        group = self.group_with_values(column, chosen)
        if words.fit_header(column.header):
            return replace(group, stated_outright=all(map(words.says_outright, group.values)))
        # Many tries make a chance match likelier, so the chance is multiplied by their number (a
        # Bonferroni correction). If k values were chosen, any k values of any column might have
        # been, among those that are rare enough for the odd rows to nearly fill them.
        is_rare_enough = (row_counts > 0) & (least_share * row_counts <= odd_counts.sum())
        tries = len(self.columns) * math.comb(int(is_rare_enough.sum()), int(chosen.sum()))
        chance = _chance_of_match(row_counts, odd_counts, chosen)
        return group if tries * chance <= _FALSE_ALARM_RISK else None

    def keep_with_warning(self, group: Group, reason: str, doubt: str) -> None:
        """Keep the group's rows, and say beside the answer how to leave them out.

        There is no warning if the column is confirmed. `reason` and `doubt` are as in `Evidence`.
        """
        self.unexplained &= ~group.rows
        if group.column.confirmed:
            return
        rows = self._describe_rows(group, reason)
        message = (
            f"Counted {rows}. If they {doubt}, add {group.skip_flags}. If they belong, "
            f"{group.keep_flag} ends this warning."
        )
        alert = f"it counts {rows} (if they {doubt}, add {group.skip_flags})"
        self.log.warn(group.column.place, "Doubtful rows", message, alert, self.spec.bears_on)

    def leave_out(self, group: Group, reason: str, offer_skip_flags: bool = True) -> None:
        """Leave out the group's rows, and say beside the answer how to count them.

        If the column is confirmed, the rows stay and nothing is said. The message also gives the
        `--skip` flags by which the user can agree to the loss. A caller that drops further rows,
        which those flags would keep, turns that off with `offer_skip_flags`.
        """
        self.unexplained &= ~group.rows
        if group.column.confirmed:
            return
        self.kept &= ~group.rows
        rows = self._describe_rows(group, reason)
        message = f"Left out {rows}. To count them, add {group.keep_flag}."
        if offer_skip_flags:
            message += f" To confirm it, add {group.skip_flags}."
        alert = f"it leaves out {rows} (to count them, add {group.keep_flag})"
        self.log.warn(group.column.place, "Rows left out", message, alert, self.spec.bears_on)

    def _describe_rows(self, group: Group, reason: str) -> str:
        rows = f"{count(int(group.rows.sum()), 'row')} of {self.spec.name} where {group.label}"
        return f"{rows}, {reason}" if reason else rows


class _GroupRank(NamedTuple):
    """How well a group explains some odd rows. The highest is the best."""

    is_confirmed: bool
    header_fits_words: bool
    row_count: int
    has_value_not_blank: bool
    minus_value_count: int  # so that fewer values are better


def best_group(groups: Sequence[Group], words: Words) -> Group | None:
    """Return the best of several columns' groups for the same odd rows, or None if there is none.

    A column that the user has confirmed beats all others, which ends the matter without a warning.
    """

    def rank(group: Group) -> _GroupRank:
        return _GroupRank(
            is_confirmed=group.column.confirmed,
            header_fits_words=words.fit_header(group.column.header),
            row_count=int(group.rows.sum()),
            has_value_not_blank=any(group.values),
            minus_value_count=-len(group.values),
        )

    return max(groups, key=rank, default=None)


def _chance_of_match(row_counts: Ints, odd_counts: Ints, chosen: Flags) -> float:
    """Return the chance that the chosen values would have this many odd rows by luck alone.

    That is the hypergeometric probability of exactly so many. It stands in for "so many or more",
    since the further terms are far smaller. The arrays are by value.
    """
    rows, odd = row_counts.sum(), odd_counts.sum()
    drawn, drawn_odd = row_counts[chosen].sum(), odd_counts[chosen].sum()
    log_ways = _log_binomial(odd, drawn_odd) + _log_binomial(rows - odd, drawn - drawn_odd)
    return math.exp(log_ways - _log_binomial(rows, drawn))


def _log_binomial(total: int, picked: int) -> float:
    return math.lgamma(total + 1) - math.lgamma(picked + 1) - math.lgamma(total - picked + 1)


def _categories_of(records: Records) -> list[Category]:
    """Return the table's unread columns of few values, each joined across sheets by its name.

    `records.tables` has one table for each sheet, and `records.table` is each record's sheet. A
    joined column has the header, place and `confirmed` of the first sheet that has it.
    """
    sheets_by_name: defaultdict[str, dict[int, Category]] = defaultdict(dict)
    for sheet, table in enumerate(records.tables):
        for category in categories(table):
            sheets_by_name[squeeze(category.name)][sheet] = category
    sizes = [len(table) for table in records.tables]
    # Where each record lies when the sheets are put one under another.
    stacked_rows = np.cumsum([0, *sizes])[records.table] + records.position
    joined = []
    for category_by_sheet in sheets_by_name.values():
        parts = []
        for sheet, size in enumerate(sizes):
            if sheet in category_by_sheet:
                parts.append(Cells(category_by_sheet[sheet].codes, category_by_sheet[sheet].values))
            else:
                parts.append(Cells(np.zeros(size, np.int64), [NO_COLUMN]))
        first_spelling = Spellings(plain)  # values that differ only in case or accents are one
        # `Cells` is a column as codes into its `distinct` values, and `apply` converts each value.
        cells = Cells.joined(parts).apply(first_spelling.__getitem__)
        on_first_sheet = category_by_sheet[min(category_by_sheet)]
        joined.append(
            replace(on_first_sheet, values=cells.distinct, codes=cells.codes[stacked_rows])
        )
    return joined
