"""Works out which field of a table a column's header names, and in which unit.

A *field* is a column that the schema knows, such as Volume, and it has several names. A field's
*kind* is what it holds, such as "volume" or "days". Names are compared *squeezed*: in lower case
and with only their letters and digits.

A match has a *rank*, and of two headers for one field the lower rank wins. 0 is the field's own
name, and then come its synonyms and translations. Next are doubtful matches, such as a name with
unknown words in brackets. Last are those made word by word, as `Contract Expiry Dt` is Lease End.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from fleet.ingest.header_words import MEANINGS, idle_words, meaning
from fleet.ingest.names import split_words, squeeze, tidy
from fleet.ingest.schema import TABLES, Field
from fleet.ingest.translations import translations
from fleet.ingest.units import (
    find_unit,
    is_remark,
    may_change_a_unit,
    names_a_unit,
    sounds_like_a_unit,
    split_scale,
)

BY_WORDS = 10_000  # the first rank of headers that are known only by their words
BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_LONGEST_HEADER = 60  # characters; longer text is a sentence, and is not matched word by word
_LONGEST_JOINED_WORD = 29  # characters; trying every way to split a longer one would be slow
_MOST_WORDS_IN_A_NAME = 6  # a unit is looked for only after this many words or fewer
# In brackets these words make a header another field's, as in `Origin (State)`.
_ANOTHER_FIELD = re.compile(
    r"optimal|recommended|target|province|(?<!inter)(?<!intra)state(?!d\b|ment)", re.IGNORECASE
)
# A header of one of these kinds is matched even if it ends in an unknown unit, such as `oz/L`.
_MEASURED_KINDS = ("days", "weight", "density", "strength")
# `Number of Cars` has the words of `Car Number`, but counts cars and names none.
_HOW_MANY = re.compile(r"\b(?:no|nbr|num|number) of (?:\w+ )*\w+s\b")
_WORD_BREAK = re.compile(r"[\s_,/-]+|(?<=[a-z])(?=[A-Z])")
_FIELDS_BY_TABLE = {spec.name: spec.fields for spec in TABLES}


class FieldMatch(NamedTuple):
    """The field that a header names."""

    key: str
    rank: int
    unit: str  # as the header writes it, or empty


class _KnownName(NamedTuple):
    """The field that one name in the schema belongs to, and the rank of that name."""

    field: Field
    rank: int


class _FieldWords(NamedTuple):
    """The words by which a field is recognised, each as `header_words.meaning` gives it."""

    field: Field
    words_by_name: list[set[str]]  # in order of rank
    allowed: set[str]  # every word that a header of the field may have, apart from a unit


def is_known_header(text: str) -> bool:
    """Say whether the text names a field of any table."""
    return any(fields_named(tidy(text), spec.name) for spec in TABLES)


@lru_cache(maxsize=1 << 14)
def fields_named(text: str, table: str) -> tuple[FieldMatch, ...]:
    """Return the field of the table that a header names, as a tuple of one match or of none.

    `table` is the name of a kind of table, such as "Detail".
    """
    header = text.replace("#", " No")  # or `Car #` would pass for the field's own name
    match = _match_by_name(header, table) or _match_by_words(header, table)
    return (match,) if match else ()


def _match_by_name(header: str, table: str) -> FieldMatch | None:
    """Match a header that is one of a field's names, with or without a unit, or a unit alone."""
    names = _known_names(table)
    doubt_penalty = len(names)  # added to a rank, this puts a match behind every sure one
    outside = BRACKETS.sub(" ", header)
    inside = " ".join(BRACKETS.findall(header))

    # The brackets are part of the name: `Origin (City)`, `Cycle Time (Optimal)`.
    for spelling in (header, f"{inside} {outside}"):
        if known := names.get(squeeze(spelling)):
            unit = unit_in(BRACKETS.sub(r" \1 ", header), known.field)
            return FieldMatch(known.field.key, known.rank, unit)

    # The brackets hold a unit or a remark: `Volume (gal)`.
    known = names.get(squeeze(outside))
    if known and not _ANOTHER_FIELD.search(inside):
        unit = unit_in(header, known.field)
        rank = known.rank if names_a_unit(unit, known.field.kind) else known.rank + doubt_penalty
        return FieldMatch(known.field.key, rank, unit)

    # A unit follows the name: `Volume US gal`.
    for name, ending in _splits(outside):
        known = names.get(squeeze(name))
        if not known:
            continue
        if names_a_unit(ending.removeprefix("in "), known.field.kind):
            return FieldMatch(known.field.key, known.rank, unit_in(header, known.field))
        if known.field.kind in _MEASURED_KINDS and sounds_like_a_unit(ending):
            return FieldMatch(known.field.key, known.rank + doubt_penalty, ending)

    # The header is only a unit of volume: `US gal`. One or two letters could be anything.
    if "volume" in names and len(outside.strip()) > 2:
        _, unscaled = split_scale(outside)
        if find_unit(unscaled):
            return FieldMatch("volume", doubt_penalty, unit_in(header, names["volume"].field))
    return None


@cache
def _known_names(table: str) -> dict[str, _KnownName]:
    """Return every name of every field of the table, keyed by its squeezed spelling."""
    names: dict[str, _KnownName] = {}
    for field in _FIELDS_BY_TABLE[table]:
        for rank, name in enumerate((field.name, *field.synonyms, *translations(field.key))):
            names.setdefault(squeeze(name), _KnownName(field, rank))
    return names


def _match_by_words(header: str, table: str) -> FieldMatch | None:
    """Match a header that has all the words of one of a field's names, in any order.

    Its other words must be a unit, or words that the field allows. If several names fit, the one
    with the most words wins.
    """
    if len(header) > _LONGEST_HEADER:
        return None
    words = _header_words(header, table)
    meanings = set(map(meaning, words))
    is_a_count = _HOW_MANY.search(" ".join(words)) is not None
    best, most_words = None, -1
    for field, words_by_name, allowed in _field_words(table):
        if is_a_count and not field.numeric:
            continue
        ranks = [rank for rank, name in enumerate(words_by_name) if name <= meanings]
        if not ranks:
            continue
        other_words = " ".join(word for word in words if meaning(word) not in allowed)
        if other_words and not names_a_unit(other_words, field.kind):
            continue
        unit = unit_in(header, field) or other_words or _first_unit(words, field)
        for rank in ranks:
            if len(words_by_name[rank]) > most_words:
                best = FieldMatch(field.key, BY_WORDS + rank, unit)
                most_words = len(words_by_name[rank])
    return best


def _header_words(header: str, table: str) -> list[str]:
    """Return a header's words. Those in brackets count only if they make it another field's."""
    if not _ANOTHER_FIELD.search(" ".join(BRACKETS.findall(header))):
        header = BRACKETS.sub(" ", header)
    words = split_words(header.replace("$", " cost "))
    return [part for word in words for part in _split_joined(word, table)]


def _first_unit(words: list[str], field: Field) -> str:
    """Return the first of the words that is a unit for the field, or "" if none is."""
    if field.numeric:
        for word in words:
            if names_a_unit(word, field.kind):
                return word
    return ""


def _split_joined(word: str, table: str) -> list[str]:
    """Split a word such as `leaseexpdate` into known words, or else return the word alone."""
    known = _known_words(table)
    if word in known or len(word) > _LONGEST_JOINED_WORD:
        return [word]
    for cut in range(len(word) - 2, 1, -1):  # the longest start first; two letters at least
        if word[:cut] in known:
            rest = _split_joined(word[cut:], table)
            if known.issuperset(rest):
                return [word[:cut], *rest]
    return [word]


@cache
def _known_words(table: str) -> set[str]:
    return set(MEANINGS).union(*(words.allowed for words in _field_words(table)))


@cache
def _field_words(table: str) -> list[_FieldWords]:
    """Return the words by which each field of the table is recognised."""
    field_words = []
    for field in _FIELDS_BY_TABLE[table]:
        names = (field.name, *field.synonyms)
        words_by_name = [set(map(meaning, split_words(name))) for name in names]
        allowed = idle_words(field).union(*words_by_name)
        field_words.append(_FieldWords(field, words_by_name, allowed))
    return field_words


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Yield each way to cut `Volume US gal` into a start and an ending, longest ending first."""
    for gap in islice(_WORD_BREAK.finditer(text), _MOST_WORDS_IN_A_NAME):
        yield text[: gap.start()], text[gap.end() :].strip()


def unit_in(text: str, field: Field) -> str:
    """Return the words of a header that give the field's unit, or "" if it has none.

    Words in brackets that may change a unit are returned even if they are no known unit, so that
    the figures are never read as if those words were not there.
    """
    if not field.numeric:
        return ""
    outside = BRACKETS.sub(" ", text).strip()
    endings = [ending for _, ending in _splits(outside)]
    brackets = [words.strip() for words in BRACKETS.findall(text) if not is_remark(words)]
    inside = " ".join(brackets)

    candidates = [inside]
    if len(brackets) == 1:
        # In `Gallons (imperial)` the bracket alone is no unit, and the word alone is the wrong one.
        candidates += [f"{inside} {words}" for words in (outside, *endings)]
    for candidate in candidates:
        if names_a_unit(candidate, field.kind):
            return candidate

    unit = _unit_at_end(outside, endings, field)
    if brackets and (not unit or any(map(may_change_a_unit, brackets))):
        return inside
    return unit


def _unit_at_end(header: str, endings: list[str], field: Field) -> str:
    """Return the header if it is a unit, or else the longest of its endings that is one, or "".

    `Cycle Days` ends in a unit. The `L` of `oz/L` is only part of one, so an ending that merely
    looks like a unit counts too.
    """
    if names_a_unit(header, field.kind):
        return header
    for ending in endings:
        if names_a_unit(ending, field.kind) or sounds_like_a_unit(ending):
            return ending
    return ""


def passed_over(text: str, unit: str) -> list[str]:
    """Return the words in a header's brackets that are no part of its unit, but may bear on it.

    For `Volume gal (blended)` and the unit `gal`, that is `blended`. A known remark such as `net`
    does not count.
    """
    brackets = BRACKETS.findall(text)
    return [words for words in brackets if not is_remark(words) and words.strip() not in unit]
