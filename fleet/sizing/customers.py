"""Finds the customer or lane that the user named in an option, ignoring case and extra spaces."""

import difflib
from collections.abc import Iterable

from fleet.errors import OptionError
from fleet.phrases import quoted


def place_key(name: str) -> str:
    """Return a name in the form in which names are compared: lower case, with single spaces."""
    return " ".join(name.casefold().split())


def find_customer(flag: str, typed: str, customers: Iterable[str]) -> str:
    """Return the one of `customers` that was typed for the option `flag`, as `find_name` does."""
    return find_name(flag, typed, customers, "lane's Destination")


def find_name(flag: str, typed: str, names: Iterable[str], noun: str) -> str:
    """Return the one of `names` that was typed for the option `flag`, as `names` spells it.

    If there is none, raises an `OptionError` which says that what was typed is no `noun`, and
    suggests the nearest name.
    """
    names_by_key = {place_key(name): name for name in names}
    key = place_key(typed)
    if key not in names_by_key:
        (nearest,) = difflib.get_close_matches(key, names_by_key, n=1, cutoff=0)
        raise OptionError(
            f"--{flag} names {quoted(typed)}, which is no {noun}. The nearest is "
            f"{quoted(names_by_key[nearest])}."
        )
    return names_by_key[key]
