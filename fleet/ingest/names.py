"""Decides when two spellings are the same header, place, product, company or car.

A *key* is a name with the differences that do not matter taken out, so that two spellings of one
thing have equal keys. This module also knows the labels, such as `Total`, that mark a sum of rows.
"""

import difflib
import re
import unicodedata
from collections.abc import Callable, Container, Iterable
from functools import lru_cache

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_CAR_SEPARATORS = re.compile(r"[\s\-\u2010-\u2015]+")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_FLOAT_TAIL = re.compile(r"(?<=\d)\.0$")  # as in 57738.0, a car number that Excel kept as a number
# As in `ABCX 1001`. `[^\W\d_]` is a letter of any script.
_CAR_SHAPE = re.compile(r"(?!page)[^\W\d_]{0,8}[\s-]*\d+", re.IGNORECASE)
_SUMS = (
    r"(?:(?:grand?|sub|sous|final|overall)[ -]?)?"
    r"(?:totals?|totaux|totales|sum|somme|suma|average|avg|count|result|r[ée]sultat|resultado)"
)
# A word for a sum at the start or the end of a label; stars, with which SAP marks each level of
# subtotal; or a label such as `Max` or `12 cars`
_TOTAL = re.compile(
    rf"^\W*{_SUMS}\b|\b{_SUMS}\W*$|^\*[* ]*$|^\*+ \w|^(?:min|max|\d+ cars)$", re.IGNORECASE
)
_ALL = re.compile(r"\W*(?:all(?: \w+s)?|combined|tous|todos)\W*", re.IGNORECASE)
_LEGAL_FORMS = "the inc incorporated corp corporation co company llc lp ltd limited sa".split()
_MISSPELLING_SIMILARITY = 0.8  # difflib's ratio; about one wrong letter in five
_SHORTEST_ABBREVIATION = 3  # characters; fewer would be found inside many names by chance
_MOST_PARTS_IN_A_PRODUCT = 4  # `OIL, CORN, CRUDE` is one product's name, in three parts


def tidy(text: str) -> str:
    """Return the text trimmed, without invisible characters, and with single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def name_key(text: str) -> str:
    """Return a key that ignores case and variant forms of a character, but keeps accents."""
    return unicodedata.normalize("NFKC", text).casefold()


def plain(text: str) -> str:
    """Return the text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()


def squeeze(text: str) -> str:
    """Return only the letters and digits of the text, in lower case and without accents."""
    return "".join(filter(str.isalnum, plain(text)))


def split_words(text: str) -> list[str]:
    """Return the words, in lower case and without accents. `leaseEnd_date` is three words."""
    return re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)))


def spaced(text: str) -> str:
    """Return the text's words with one space between, so that a pattern can ask for whole words."""
    return " ".join(split_words(text))


def squeeze_without(look_alikes: tuple[str, ...], text: str) -> str:
    """Return the text as `squeeze` does, but without the words that begin with a look-alike.

    A pattern that is searched for in squeezed text also matches inside unrelated words, as `end`
    does in `vendor`. Such a word is a *look-alike*.
    """
    return "".join(word for word in split_words(text) if not word.startswith(look_alikes))


def place_key(text: str) -> str:
    """Return a key that ignores case, accents and full stops: `St. Jérôme` is `ST JEROME`."""
    return " ".join(re.sub(r"\.(?!\d)", " ", plain(text)).split()) or text


def car_key(text: str) -> str:
    """Return a key that ignores case, separators and leading zeros: `ABCX-012` is `abcx12`.

    A car's id is its owner's *mark*, which is a few letters, and then a number.
    """
    mark, _, number = text.partition(" ")
    if mark.isalpha() and number.isdigit() and text.isascii():  # the usual form, done quickly
        return mark.lower() + (number.lstrip("0") or "0")
    bare = _CAR_SEPARATORS.sub("", _FLOAT_TAIL.sub("", name_key(text)))
    return _LEADING_ZEROS.sub("", bare)


def looks_like_car(text: str) -> bool:
    """Say whether the text is a number after at most a few letters, and is no page number."""
    return _CAR_SHAPE.fullmatch(text) is not None


@lru_cache(maxsize=1 << 15)  # the same cars come in three tables
def is_total(value: object) -> bool:
    """Say whether a cell is a label such as `Total`, `ALTON Average` or `12 cars`."""
    if not isinstance(value, str):
        return False
    if value[-1:].isdigit():
        # Most labels are car ids, and a search through each would be slow, so try only the start.
        return _TOTAL.match(value) is not None
    return _TOTAL.search(value) is not None


def labels_a_sum(text: str, parts: Container[str]) -> bool:
    """Say whether a label stands for the sum of other rows, as `All` and `Plant total` do.

    `Total ALTON` may be a company's name, so it counts only if ALTON is one of the `parts`, which
    are the name keys of the other rows.
    """
    total_word = _TOTAL.search(text)
    if not total_word:
        return _ALL.fullmatch(text) is not None
    rest = text[total_word.end() :].strip(" :-()")
    return not rest or name_key(rest) in parts or _ALL.fullmatch(rest) is not None


def company_key(name: str) -> str:
    """Return a key that ignores the legal form: `Lake Railcar Corp.` is `LAKE RAILCAR`."""
    words = split_words(name.lower().replace(".", ""))
    return "".join(word for word in words if word not in _LEGAL_FORMS) or name


def nearest(name: str, names: Iterable[str]) -> str | None:
    """Return the one of `names` that `name` may be a misspelt or shortened form of, or None.

    A close spelling is tried first, then a name that contains or is contained in `name`, and last
    one with the same first word. A name with other numbers in it never counts: `Plant 2` is no
    misspelling of `Plant 1`.
    """
    key = squeeze(name)
    numbers = re.findall(r"\d+", name)
    candidates = {
        squeeze(other): other
        for other in names
        if re.findall(r"\d+", other) == numbers or other.isalpha()
    }
    close_keys = difflib.get_close_matches(key, candidates, 1, cutoff=_MISSPELLING_SIMILARITY)
    if close_keys:
        return candidates[close_keys[0]]
    for other_key, other in candidates.items():
        long_enough = min(len(other_key), len(key)) >= _SHORTEST_ABBREVIATION
        if long_enough and (other_key in key or key in other_key):
            return other
    first_word = split_words(name)[:1]
    for other in candidates.values():
        if split_words(other)[:1] == first_word:
            return other
    return None


def product_key(name: str) -> str:
    """Return a key that ignores case and how the parts are set off: `Oil / Corn` is `OIL,CORN`."""
    parts = (part.strip() for part in re.split("[,/]", name_key(name)))
    return ",".join(filter(None, parts))


def product_keys(names: str) -> frozenset[str]:
    """Return the key of every product that a list in one cell may name.

    Semicolons or bars settle where each name ends. With only commas to go by, `OIL, CORN` may be
    two products or one, so each run of neighbouring parts counts.
    """
    if re.search("[;|]", names):
        return frozenset(map(product_key, re.split("[;|]", names))) - {""}
    parts = product_key(names).split(",")
    runs = (
        parts[start : start + length]
        for start in range(len(parts))
        for length in range(1, _MOST_PARTS_IN_A_PRODUCT + 1)
    )
    return frozenset(map(",".join, runs)) - {""}


class Spellings(dict[str, str]):
    """A dict that gives all the spellings of one name the first spelling that was looked up.

    After `spellings["Alton"]`, `spellings["ALTON"]` is "Alton" too. `key` says which spellings are
    of one name.
    """

    def __init__(self, key: Callable[[str], str] = name_key) -> None:
        super().__init__()
        self._key = key
        self.by_key: dict[str, str] = {}  # the first spelling of each key

    def __missing__(self, text: str) -> str:
        first = self.by_key.setdefault(self._key(text), text) if text else ""
        self[text] = first
        return first
