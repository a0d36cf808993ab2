"""Finds a customer or a lane by the name that was typed."""

import difflib
from collections.abc import Iterable

from fleet.errors import OptionError
from fleet.phrases import quoted


def place_key(name: str) -> str:
    return " ".join(name.casefold().split())


def find_customer(flag: str, typed: str, customers: Iterable[str]) -> str:
    return find_name(flag, typed, customers, "lane's Destination")


def find_name(flag: str, typed: str, names: Iterable[str], noun: str) -> str:
    """Return the name that was typed, in any case. Raises `OptionError` with the nearest one."""
    known = {place_key(name): name for name in names}
    if place_key(typed) not in known:
        (nearest,) = difflib.get_close_matches(place_key(typed), known, 1, cutoff=0)
        raise OptionError(
            f"--{flag} names {quoted(typed)}, which is no {noun}. The nearest is "
            f"{quoted(known[nearest])}."
        )
    return known[place_key(typed)]
