"""Matches the texts of one possible header row to a table's fields, by their names alone.

The result is the *candidates*: for each field's key, such as `ship_date`, the columns that could
hold the field. `header_search` calls this for each row that it tries as the header.

Each candidate is a `Match` with a rank, and matches sort with the surest first:

    1. the user chose the column with `--column` (`is_chosen`)
    2. the header is the field's own name, such as `Car` (`has_own_name`)
    3. it is a listed synonym, such as `Railcar` (`has_known_name` is true of 1 to 3)
    4. it is in no list, but has words that fit the field (a rank of `BY_WORDS` or more)
"""

import re
from collections.abc import Mapping
from typing import TypeAlias

from fleet.ingest.files.grid import column_name
from fleet.ingest.layout.headers import CHOSEN, CHOSEN_EXACTLY, Match
from fleet.ingest.names import spaced, squeeze
from fleet.ingest.schema import TRIP_DATES, TableSpec
from fleet.ingest.vocabulary import BRACKETS, BY_WORDS, FieldMatch, fields_named, unit_in

# The ways to read one column's header. `Ship` above `Date` may be `Ship Date`, `Date Ship` or just
# `Date`. Messages show the first spelling. A blank header has none.
HeaderSpellings: TypeAlias = tuple[str, ...]
Candidates: TypeAlias = dict[str, list[Match]]

# `Release`, or a short form such as `Rel`, `Rlse` or `RELDATE`, among a header's words
_RELEASE = re.compile(r"releas|\b(?:date|dt)?(?:rel|re?lse?)d?(?:date|dt)?\b")
_ENDS_IN_NUMBER = re.compile("n(o|umber)$")
_BARE_NUMBER = ("number", "nbr", "numero")  # headers that do not say what they number


def match_fields(
    columns: list[HeaderSpellings], spec: TableSpec, chosen: Mapping[str, str], left: int
) -> Candidates:
    """Return the columns that could hold each field, the best first.

    `chosen` is what `--column` says, by field key, and beats any match by name. An empty text there
    leaves the field unread. `left` is the sheet's column at which `columns` starts.
    """
    by_name: Candidates = {}
    by_option: Candidates = {key: [] for key, text in chosen.items() if not text}
    for index, spellings in enumerate(columns):
        if not spellings:
            continue
        header = spellings[0]
        keys = [key for key, text in chosen.items() if _names_column(text, spellings, index + left)]
        for key in keys:
            rank = CHOSEN_EXACTLY if header.casefold() == chosen[key].casefold() else CHOSEN
            match = Match(rank, index, header, unit_in(header, spec[key]))
            by_option.setdefault(key, []).append(match)
        if not keys and (field := _field_for_spellings(spellings, spec)):
            by_name.setdefault(field.key, []).append(Match(field.rank, index, header, field.unit))
    _settle_release_date(by_name, by_option)
    candidates = {key: sorted(matches) for key, matches in (by_name | by_option).items() if matches}
    _settle_lane(candidates)
    _settle_car(candidates)
    return candidates


def _field_for_spellings(spellings: HeaderSpellings, spec: TableSpec) -> FieldMatch | None:
    """Return the field that a column's header names, or None.

    The first spelling that is a field's name or listed synonym decides. Failing that, the first
    that has fitting words does.
    """
    by_words = None
    for spelling in spellings:
        for field in fields_named(spelling, spec.name):
            if field.rank < BY_WORDS:
                return field
            by_words = by_words or field
    return by_words


def _names_column(given: str, spellings: HeaderSpellings, sheet_column: int) -> bool:
    """Tell whether a text from `--column` names a column: by its header, or as in `@F`."""
    if not given:
        return False
    if given.upper() == "@" + column_name(sheet_column) or given in spellings:
        return True
    return any(is_like_header(given, spelling) for spelling in spellings)


def is_like_header(given: str, header: str) -> bool:
    """Tell whether a typed name is a header, but for case and punctuation.

    The name may also leave out the header's part in brackets: `volume` is like `Volume (gal)`.
    """
    name = squeeze(given)
    return name != "" and name in (squeeze(header), squeeze(BRACKETS.sub("", header)))


def _settle_release_date(by_name: Candidates, by_option: Candidates) -> None:
    """Take a header such as `Release Date` from Ship Date in `by_name`, if it is the customer's.

    A car is released to the railroad twice on a trip: loaded by the plant, which is the Ship Date,
    and emptied by the customer, which is the Empty Release. It is taken for the customer's if
    another column gives the Ship Date, and a later stage of the trip, such as the arrival, has a
    column too. It then becomes the Empty Release, unless another header already names that.
    """
    starts = by_name.get("ship_date", [])
    releases = [match for match in starts if _RELEASE.search(spaced(match.header))]
    has_other_start = len(releases) < len(starts) or by_option.get("ship_date")
    has_later_date = any(key in by_name or key in by_option for key in TRIP_DATES)
    if releases and has_other_start and has_later_date:
        by_name["ship_date"] = [match for match in starts if match not in releases]
        by_name.setdefault("empty_release", releases)


def _settle_lane(candidates: Candidates) -> None:
    """Keep either the Lane column or the Origin and Destination columns, and remove the other.

    The two ends win if both have known names, unless `--column` chose the Lane.
    """
    if "lane" not in candidates:
        return
    ends = ("origin", "destination")
    ends_are_known = all(end in candidates and candidates[end][0].has_known_name for end in ends)
    if ends_are_known and not candidates["lane"][0].is_chosen:
        del candidates["lane"]
    else:
        for end in ends:
            candidates.pop(end, None)


def _settle_car(candidates: Candidates) -> None:
    """Leave under `car` either the whole id or its digits, and remove the key `car_digits`.

    An id such as `ABCX 123` may be in one column, or be split into a mark and digits. Any mark
    stays under `car_mark`, unless there is no car for it to go with.
    """
    digits = candidates.pop("car_digits", [])
    whole_ids = candidates.get("car", [])
    if digits and _id_is_split(digits[0], whole_ids, "car_mark" in candidates):
        # Beside a mark, a header such as `Car No` may hold the digits too. It is likelier than a
        # bare `Number`, but less likely than `Equipment Number` or the user's choice.
        numbered = [match for match in whole_ids if _ENDS_IN_NUMBER.search(squeeze(match.header))]
        if _is_bare_number(digits[0]) and not digits[0].is_chosen:
            candidates["car"] = numbered + digits
        else:
            candidates["car"] = digits + numbered
    elif not whole_ids:
        # `Equipment Number` alone is a car; `Number` alone could be anything.
        if car_numbers := [match for match in digits if not _is_bare_number(match)]:
            candidates["car"] = car_numbers
        else:
            candidates.pop("car_mark", None)


def _id_is_split(digits: Match, whole_ids: list[Match], has_mark: bool) -> bool:
    """Tell whether a column of digits beats the columns that may hold the whole id.

    The user's choice decides first, and then a column headed just `Car`. Otherwise the digits win
    if there is a column of marks to go with them.
    """
    if whole_ids and whole_ids[0].is_chosen:
        return False
    if digits.is_chosen:
        return True
    if whole_ids and whole_ids[0].has_own_name:
        return False
    return has_mark


def _is_bare_number(match: Match) -> bool:
    return squeeze(match.header) in _BARE_NUMBER
