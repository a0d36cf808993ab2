"""Rewords a message for the page: each flag that it advises becomes the name of a field."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.web.fields import NONE, pair_label, value_label

_BY_FLAG = {option.flag: option for option in OPTIONS.values()}
_FLAG = re.compile(
    r"(?P<verb>\b[Aa]dd )?(?<![\w-])"
    rf"--(?P<flag>{'|'.join(_BY_FLAG)})(?![\w-])"
    r'(?: "(?P<quoted>[^"=]+=[^"]*)"| (?P<bare>[^\s"=]+=[\w-]*)| N\b)?'
)
_PLACEHOLDERS = ("CODE", "MEANING", "FIELD", "HEADER", "TABLE", "NAME", "VALUE", "PLACE", "N")


class Advice(NamedTuple):
    """One flag in a message, with the NAME=VALUE that follows it, if there is one."""

    option: Option
    key: str
    value: str

    @property
    def field_name(self) -> str:
        return f"{self.option.name}:{self.key}" if self.key else self.option.name

    @property
    def words(self) -> str:
        if not self.key:
            return f"“{self.option.label}”"
        label = f"“{pair_label(self.option, self.key)}”"
        if not self.value:
            return label
        return f"{label} = {value_label(self.option, self.value)}"


def advice_in(message: str) -> Iterator[Advice]:
    return map(_advice, _FLAG.finditer(message))


def as_text(message: str) -> str:
    return _FLAG.sub(lambda found: _verb(found) + _advice(found).words, message)


def with_links(message: str) -> Markup:
    """Return the message as HTML, in which each flag is a link to its field."""
    html, position = Markup(), 0
    for found in _FLAG.finditer(message):
        advice = _advice(found)
        link = Markup('<a href="#" data-settle="{}">{}</a>').format(advice.field_name, advice.words)
        html += message[position : found.start()] + _verb(found) + link
        position = found.end()
    return html + message[position:]


def _advice(found: re.Match[str]) -> Advice:
    key, _, value = (found["quoted"] or found["bare"] or "").partition("=")
    if key in _PLACEHOLDERS:
        key = ""
    return Advice(_BY_FLAG[found["flag"]], key, "" if value in _PLACEHOLDERS else value or NONE)


def _verb(found: re.Match[str]) -> str:
    """A flag is added, but a field is set."""
    return {"Add ": "Set ", "add ": "set ", None: ""}[found["verb"]]
