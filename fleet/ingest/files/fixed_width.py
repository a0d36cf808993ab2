"""Finds the columns of a printed report, which has only spaces between them.

A *phrase* is words with single spaces between them. A *ruler* is a line of dashes under the header,
with a run for each column. A *span* is the start and end of one header in its line, and a *cut* is
the position in a line at which one column ends and the next starts.

A *record* is a line of data, and a *title* is any line such as a page heading. A *known header*
names a column of one of the input tables, such as Car or Volume.
"""

import re
from dataclasses import dataclass
from itertools import pairwise

from fleet.ingest.files.grid import HEAD_LINES, HEADER_LINES, LEAST_HEADERS
from fleet.ingest.vocabulary import is_known_header

_PHRASE = re.compile(r"\S+(?: \S+)*")
_RULER = re.compile(r" *[-=_]+(?: +[-=_]+)+ *")
_DIGITS = re.compile(r"\d+")
# Lines such as `END OF REPORT`, `12 rows selected` and `Run by: ...`
_NO_RECORD = re.compile(
    r"[ *]*(?:E ?N ?D +O ?F |\d+ rows selected|[^\W\d](?:[^\s:\d]| \S)*[ .]*: )", re.IGNORECASE
)
_WIDEST = 2000  # characters; no printed report is wider
_WORD_CUT_PENALTY = 10  # cutting through a word is this much worse than cutting between two
_LEAST_PHRASES_IN_A_ROW = 3  # a line above the header with fewer is a title
_TRIAL_ROWS = 3  # the lines under a possible header that are used to split it
_ROWS_PER_STRAY = 10  # a gap between columns is clear if at most one row in this many fills it


@dataclass(frozen=True)
class Columns:
    """The positions of the columns of one printed report."""

    cuts: tuple[int, ...]
    # The cuts that have a space beside them in at least half of the records. A word that runs
    # across one of these shows that its row is out of line.
    gutters: tuple[int, ...]
    titles: frozenset[str]  # the lines above the header, which each page repeats, without digits

    def split(self, line: str) -> list[str]:
        """Return a line's cells. A title, or a line that fits no columns, is a single cell."""
        line = _as_printed(line)
        if _is_title(line, self.titles):
            return [line.strip()]
        if any(_cuts_a_word(line, cut) for cut in self.gutters):
            # The row is out of line, and half a number must not pass for a number.
            phrases = _PHRASE.findall(line)
            return phrases if len(phrases) == len(self.cuts) + 1 else [line.strip()]
        return [line[start:end].strip() for start, end in pairwise((0, *self.cuts, None))]


def find_columns(sample: str) -> Columns | None:
    """Return the columns of the report that starts with this text, or None if it shows none."""
    lines = [_as_printed(line)[:_WIDEST] for line in sample.split("\n")[:HEAD_LINES]]
    header_row = _find_header_row(lines)
    if header_row is None:
        return None

    # A line of many phrases above the header is no title. It may be the top half of a header of two
    # lines, or a record that a sort put there.
    titles = frozenset(
        _without_digits(line)
        for line in lines[:header_row]
        if "page" in line.lower() or len(_PHRASE.findall(line)) < _LEAST_PHRASES_IN_A_ROW
    )
    records = [
        line
        for line in lines[header_row + 1 :]
        if _DIGITS.search(line) and len(line.split()) > 1 and not _is_title(line, titles)
    ]

    spans = _header_spans(lines, header_row, records)
    cuts = [_best_cut(end, start, records) for (_, end), (start, _) in pairwise(spans)]
    if not cuts:
        return None
    gutters = [cut for cut in cuts if _is_gutter(cut, records)]
    return Columns(tuple(cuts), tuple(gutters), titles)


def _find_header_row(lines: list[str]) -> int | None:
    """Return the index of the line with the most known headers, or else of one above a ruler."""
    scores = [_count_known_headers(lines, row) for row in range(min(len(lines), HEADER_LINES))]
    if max(scores) >= LEAST_HEADERS:
        return scores.index(max(scores))
    for row, line_below in enumerate(lines[1:HEADER_LINES]):
        if _RULER.fullmatch(line_below):
            return row
    return None


def _count_known_headers(lines: list[str], row: int) -> int:
    spans = _header_spans(lines, row, lines[row + 1 : row + 1 + _TRIAL_ROWS])
    return sum(is_known_header(lines[row][start:end]) for start, end in spans)


def _header_spans(lines: list[str], row: int, records: list[str]) -> list[tuple[int, int]]:
    """Return the span of each header in `lines[row]`: by a ruler under it, or else by its gaps."""
    if row + 1 < len(lines) and _RULER.fullmatch(lines[row + 1]):
        return [dashes.span() for dashes in re.finditer(r"\S+", lines[row + 1])]
    header = lines[row]
    spans = []
    for phrase in _PHRASE.finditer(header):
        spans += _split_phrase(header, phrase.start(), phrase.end(), records)
    return spans


def _split_phrase(header: str, start: int, end: int, records: list[str]) -> list[tuple[int, int]]:
    """Return the spans of the headers in one phrase, which may be several only one space apart.

    A space parts two headers if it runs down through the records, and has a known header on one
    side. A bracket, such as a unit, stays with the words before it.
    """
    spans = []
    gaps = [position for position in range(start, end) if header[position] == " "]
    for gap in gaps:
        if is_known_header(header[start:end]):
            break
        strays = sum(bool(line[gap : gap + 1].strip()) for line in records)
        is_clear = _ROWS_PER_STRAY * strays <= len(records)
        beside_a_header = is_known_header(header[start:gap]) or is_known_header(header[gap:end])
        if is_clear and beside_a_header and header[gap + 1] not in "([":
            spans.append((start, gap))
            start = gap + 1
    spans.append((start, end))
    return spans


def _best_cut(first: int, last: int, records: list[str]) -> int:
    """Return the cut from `first` to `last` that harms the records least; the last in a tie."""
    cuts = range(last, first - 1, -1)
    return min(cuts, key=lambda cut: sum(_cut_penalty(line, cut) for line in records))


def _cut_penalty(line: str, cut: int) -> int:
    """Return how bad a cut is: 0 at a wide gap or past the end, 1 at one space, more in a word."""
    if _cuts_a_word(line, cut):
        return _WORD_CUT_PENALTY
    if cut >= len(line) or "  " in line[max(cut - 2, 0) : cut + 2]:
        return 0
    return 1


def _is_gutter(cut: int, records: list[str]) -> bool:
    """Say whether the cut has a space beside it in at least half of the records."""
    return 2 * sum(_cuts_a_word(line, cut) for line in records) <= len(records)


def _cuts_a_word(line: str, cut: int) -> bool:
    return 0 < cut < len(line) and line[cut - 1] != " " and line[cut] != " "


def _is_title(line: str, titles: frozenset[str]) -> bool:
    return _without_digits(line) in titles or _NO_RECORD.match(line) is not None


def _without_digits(line: str) -> str:
    """Return a title in a form that is the same on every page, whatever its page number or date."""
    return " ".join(_DIGITS.sub("", line).split())


def _as_printed(line: str) -> str:
    """Return the line with spaces for its tabs, and with no page break or trailing space."""
    return line.replace("\f", "").rstrip().expandtabs()
