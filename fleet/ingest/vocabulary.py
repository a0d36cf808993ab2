"""Which field, and which unit, the words of a header name."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice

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
_LONGEST_HEADER = 60
BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_ANOTHER_THING = re.compile(r"optimal|recommended|target|state|province", re.IGNORECASE)
_MEASURED = ("days", "weight", "density", "strength")
_WORD_BREAK = re.compile(r"[\s_,/-]+|(?<=[a-z])(?=[A-Z])")


def is_known_header(text: str) -> bool:
    return any(fields_named(tidy(text), spec.name) for spec in TABLES)


@cache
def _vocabulary(table: str) -> dict[str, tuple[Field, int]]:
    spec = next(spec for spec in TABLES if spec.name == table)
    names: dict[str, tuple[Field, int]] = {}
    for field in spec.fields:
        for rank, name in enumerate((field.name, *field.synonyms, *translations(field.key))):
            names.setdefault(squeeze(name), (field, rank))
    return names


@lru_cache(maxsize=1 << 14)
def fields_named(text: str, table: str) -> tuple[tuple[str, int, str], ...]:
    """The field that a header names, if any, with its rank and unit."""
    text = text.replace("#", " No")  # or `Car #` would pass for the field's own name
    names, bare = _vocabulary(table), BRACKETS.sub(" ", text)
    bracket = " ".join(BRACKETS.findall(text))
    for spelling in (text, f"{bracket} {bare}"):  # `Origin (City)`, `Cycle Time (Optimal)`
        if known := names.get(squeeze(spelling)):
            return ((known[0].key, known[1], unit_in(BRACKETS.sub(r" \1 ", text), known[0])),)
    if (known := names.get(squeeze(bare))) and not _ANOTHER_THING.search(bracket):
        unit = unit_in(text, known[0])
        doubt = 0 if names_a_unit(unit, known[0].kind) else len(names)
        return ((known[0].key, known[1] + doubt, unit),)
    for name, unit in _splits(bare):
        known = names.get(squeeze(name))
        if known and names_a_unit(unit.removeprefix("in "), known[0].kind):
            return ((known[0].key, known[1], unit_in(text, known[0])),)
        if known and known[0].kind in _MEASURED and sounds_like_a_unit(unit):
            return ((known[0].key, known[1] + len(names), unit),)
    if "volume" in names and len(bare.strip()) > 2 and find_unit(split_scale(bare)[1]):
        return (("volume", len(names), unit_in(text, names["volume"][0])),)
    if len(text) > _LONGEST_HEADER:
        return ()
    return _by_words(text, text if _ANOTHER_THING.search(bracket) else bare, table)


def _by_words(text: str, bare: str, table: str) -> tuple[tuple[str, int, str], ...]:
    """It has all the words of one of a field's names, and no others but the field's and a unit."""
    spaced = bare.replace("$", " cost ")
    words, fitting = [x for word in split_words(spaced) for x in _unjoined(word, table)], []
    meant = set(map(meaning, words))
    for field, names, own in _word_sets(table):
        ranks = [rank for rank, name in enumerate(names) if name <= meant]
        if not ranks:
            continue
        rest = " ".join(word for word in words if meaning(word) not in own)
        if not rest or names_a_unit(rest, field.kind):
            units = (x for x in words if field.numeric and names_a_unit(x, field.kind))
            unit = unit_in(text, field) or rest or next(units, "")
            fitting += [(len(names[rank]), (field.key, BY_WORDS + rank, unit)) for rank in ranks]
    return (max(fitting, key=lambda each: each[0])[1],) if fitting else ()


def _unjoined(word: str, table: str) -> list[str]:
    """`leaseexpdate` as its words, if each is known."""
    known = _known_words(table)
    for cut in range(len(word) - 2, 1, -1) if word not in known and len(word) < 30 else ():
        if word[:cut] in known and known.issuperset(rest := _unjoined(word[cut:], table)):
            return [word[:cut], *rest]
    return [word]


@cache
def _known_words(table: str) -> set[str]:
    return set(MEANINGS).union(*(own for _, _, own in _word_sets(table)))


@cache
def _word_sets(table: str) -> list[tuple[Field, list[set[str]], set[str]]]:
    """Each field, with the words of each of its names, and all that its header may have."""
    found = []
    for field in next(spec for spec in TABLES if spec.name == table).fields:
        names = [set(map(meaning, split_words(x))) for x in (field.name, *field.synonyms)]
        found.append((field, names, idle_words(field).union(*names)))
    return found


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to cut `Volume US gal` in two, the longest ending first."""
    for gap in islice(_WORD_BREAK.finditer(text), 6):
        yield text[: gap.start()], text[gap.end() :].strip()


def unit_in(text: str, field: Field) -> str:
    """What the header says of the unit. Words that may change a unit are never passed over."""
    if not field.numeric:
        return ""
    bare = BRACKETS.sub(" ", text).strip()
    bracketed = [each.strip() for each in BRACKETS.findall(text) if not is_remark(each)]
    endings = [unit for _, unit in _splits(bare)]
    # In `Gallons (imperial)` the bracket alone is no unit, and the word alone is the wrong one.
    joined = [f"{each} {word}" for each in bracketed for word in (bare, *endings)]
    for unit in (" ".join(bracketed), *(joined if len(bracketed) == 1 else ())):
        if names_a_unit(unit, field.kind):
            return unit
    # `Cycle Days` ends in a unit, but the `L` of `oz/L` is only part of one.
    named = (
        x
        for x in (bare, *endings)
        if names_a_unit(x, field.kind) or (x != bare and sounds_like_a_unit(x))
    )
    unit = next(named, "")
    if bracketed and (not unit or any(map(may_change_a_unit, bracketed))):
        return " ".join(bracketed)
    return unit


def passed_over(text: str, unit: str) -> list[str]:
    """The words in a header's brackets that are no part of its unit, and may yet bear on it."""
    return [x for x in BRACKETS.findall(text) if not is_remark(x) and x.strip() not in unit]
