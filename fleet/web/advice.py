"""Rewords messages for the web page, where the user has fields and no flags.

Messages are written for the command line, and advise flags: "Add --loading-days N". On the page
that becomes "Set “Loading days”", as plain text or with a link to the field.
Where a flag takes NAME=VALUE, as in `--column volume=Qty`, the page has a field for each NAME.
Advice whose NAME is only a placeholder names the option as a whole, and leaves out the VALUE.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.web.fields import NONE, pair_field_name, pair_words

_OPTIONS_BY_FLAG = {option.flag: option for option in OPTIONS.values()}  # with no leading dashes
_FLAG = re.compile(
    r"(?P<verb>\b[Aa]dd )?"
    # A known flag, which is not part of a longer word.
    rf"(?<![\w-])--(?P<flag>{'|'.join(_OPTIONS_BY_FLAG)})(?![\w-])"
    # Perhaps a space and its value: "NAME=VALUE", NAME=VALUE or the placeholder N. Any other value,
    # as in `--loading-days 3`, stays in the message.
    r'(?: "(?P<quoted>[^"=]+=[^"]*)"| (?P<bare>[^\s"=]+=[\w-]*)| N\b)?'
)
# A flag is added, but a field is set.
_VERBS_FOR_FIELDS = {"Add ": "Set ", "add ": "set ", None: ""}
# The words that stand for what the user is to fill in, as in `--event CODE=MEANING`.
_PLACEHOLDERS = {
    word
    for option in OPTIONS.values()
    if "=" in option.metavar
    for word in re.findall("[A-Z]+", option.metavar)
}


class Advice(NamedTuple):
    """An option that a message advises, with the NAME=VALUE that follows its flag, if any."""

    option: Option
    key: str  # the NAME; empty if the flag has none, or only a placeholder such as CODE
    # The VALUE. It is empty for a placeholder such as MEANING, and `NONE`, the page's "(none)", if
    # it is blank or the flag has no NAME=VALUE.
    value: str

    @property
    def field_name(self) -> str:
        """Return the name of the field in which the user can follow this advice."""
        return pair_field_name(self.option, self.key) if self.key else self.option.name

    @property
    def words(self) -> str:
        """Return the advice as the page puts it, such as `“Column for Volume” = Qty`."""
        if not self.key:
            return f"“{self.option.label}”"
        return pair_words(self.option, self.key, self.value)


def advice_in(message: str) -> Iterator[Advice]:
    """Return the advice of each flag in the message, so that a form can show those fields."""
    return map(_parse_advice, _FLAG.finditer(message))


def as_text(message: str) -> str:
    """Return the message with each flag replaced by its advice's `words`, and "Add" by "Set"."""
    return _FLAG.sub(lambda match: _verb(match) + _parse_advice(match).words, message)


def with_links(message: str) -> Markup:
    """Return the message as HTML, in which each flag is a link to its field."""
    html, position = Markup(), 0
    for match in _FLAG.finditer(message):
        advice = _parse_advice(match)
        # On a click, page.js goes to the field that `data-settle` names, which settles the matter.
        link = Markup('<a href="#" data-settle="{}">{}</a>').format(advice.field_name, advice.words)
        # Plain text is escaped as it is added to `Markup`.
        html += message[position : match.start()] + _verb(match) + link
        position = match.end()
    return html + message[position:]


def _parse_advice(match: re.Match[str]) -> Advice:
    key, _, value = (match["quoted"] or match["bare"] or "").partition("=")
    if key in _PLACEHOLDERS:
        key = ""
    if value in _PLACEHOLDERS:
        value = ""
    elif not value:
        value = NONE
    return Advice(_OPTIONS_BY_FLAG[match["flag"]], key, value)


def _verb(match: re.Match[str]) -> str:
    """Return "Set " for a flag that follows "Add ", in the same case, and otherwise nothing."""
    return _VERBS_FOR_FIELDS[match["verb"]]
