"""When two spellings are the same header, place, product or car."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Container, Iterable
from functools import lru_cache

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_CAR_SEPARATORS = re.compile(r"[\s\-\u2010-\u2015]+")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_FLOAT_TAIL = re.compile(r"(?<=\d)\.0$")
_CAR_SHAPE = re.compile(r"(?!page)[^\W\d_]{0,8}[\s-]*\d+", re.IGNORECASE)
_SUMS = (
    r"(?:(?:grand?|sub|sous|final|overall)[ -]?)?"
    r"(?:totals?|totaux|totales|sum|somme|suma|average|avg|count|result|r[ée]sultat|resultado)"
)
# SAP marks a subtotal with a star for each level.
_TOTAL = re.compile(
    rf"^\W*{_SUMS}\b|\b{_SUMS}\W*$|^\*[* ]*$|^\*+ \w|^(?:min|max|\d+ cars)$", re.IGNORECASE
)
_ALL = re.compile(r"\W*(?:all(?: \w+s)?|combined|tous|todos)\W*", re.IGNORECASE)
_LEGAL_FORMS = "the inc incorporated corp corporation co company llc lp ltd limited sa".split()


def tidy(text: str) -> str:
    """Trimmed, with each run of white space as one space."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def name_key(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def plain(text: str) -> str:
    """Without case or accents."""
    if text.isascii():
        return text.lower()
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()


def squeeze(text: str) -> str:
    """Without case, accents, spacing or punctuation."""
    return "".join(filter(str.isalnum, plain(text)))


def split_words(text: str) -> list[str]:
    """Without case or accents. `leaseEnd_date` is three."""
    return re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)))


def place_key(text: str) -> str:
    """`St. Jérôme` is `ST JEROME`."""
    return " ".join(re.sub(r"\.(?!\d)", " ", plain(text)).split()) or text


def car_key(text: str) -> str:
    mark, _, number = text.partition(" ")
    if mark.isalpha() and number.isdigit() and text.isascii():  # the usual form, done quickly
        return mark.lower() + (number.lstrip("0") or "0")
    bare = _CAR_SEPARATORS.sub("", _FLOAT_TAIL.sub("", name_key(text)))
    return _LEADING_ZEROS.sub("", bare)


def looks_like_car(text: str) -> bool:
    return _CAR_SHAPE.fullmatch(text) is not None


@lru_cache(maxsize=1 << 15)  # the same cars come in three tables
def is_total(value: object) -> bool:
    if not isinstance(value, str):
        return False
    # Most labels are car ids, and a search through each would be slow.
    return (_TOTAL.match if value[-1:].isdigit() else _TOTAL.search)(value) is not None


def adds_up(text: str, parts: Container[str]) -> bool:
    """`All` and `Plant total` do. `Total ALTON` does if that is a part, since it may be a name."""
    found = _TOTAL.search(text)
    if not found:
        return _ALL.fullmatch(text) is not None
    rest = text[found.end() :].strip(" :-()")
    return not rest or name_key(rest) in parts or _ALL.fullmatch(rest) is not None


def company_key(name: str) -> str:
    """`Lake Railcar Corp.` is `LAKE RAILCAR`."""
    words = split_words(name.lower().replace(".", ""))
    return "".join(word for word in words if word not in _LEGAL_FORMS) or name


def nearest(name: str, names: Iterable[str]) -> str | None:
    """One that may be the same, misspelt or cut short. Names with other figures are not."""
    key, digits = squeeze(name), re.findall(r"\d+", name)
    keys = {squeeze(x): x for x in names if re.findall(r"\d+", x) == digits or x.isalpha()}
    parts = [x for x in keys if min(len(x), len(key)) > 2 and (x in key or key in x)]
    parts += [x for x, full in keys.items() if split_words(full)[:1] == split_words(name)[:1]]
    found = difflib.get_close_matches(key, keys, 1, cutoff=0.8) or parts
    return keys[found[0]] if found else None


def product_key(name: str) -> str:
    return ",".join(filter(None, (part.strip() for part in re.split("[,/]", name_key(name)))))


def product_keys(names: str) -> frozenset[str]:
    """Those on a list. With only commas to go by, `OIL, CORN` may be two products or one."""
    if re.search("[;|]", names):
        return frozenset(map(product_key, re.split("[;|]", names))) - {""}
    parts = product_key(names).split(",")
    runs = (parts[at : at + length] for at in range(len(parts)) for length in (1, 2, 3, 4))
    return frozenset(map(",".join, runs)) - {""}


class Spellings(dict[str, str]):
    """Maps each spelling of a name to the one that was met first."""

    def __init__(self, key: Callable[[str], str] = name_key) -> None:
        super().__init__()
        self._key = key
        self.by_key: dict[str, str] = {}

    def __missing__(self, text: str) -> str:
        self[text] = first = self.by_key.setdefault(self._key(text), text) if text else ""
        return first
