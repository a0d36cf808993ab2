"""Rewords messages for the web page, where the user has fields and no flags.

Messages are written for the command line, and advise flags: "Add --loading-days N". On the page
that becomes "Set “Loading days”", as plain text or with a link to the field.
Where a flag takes NAME=VALUE, as in `--column volume=Qty`, the page has a field for each NAME.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.web.fields import NONE, pair_field_name, pair_words

_OPTIONS_BY_FLAG = {option.flag: option for option in OPTIONS.values()}
_FLAG = re.compile(
    r"(?P<verb>\b[Aa]dd )?"
    # A known flag, which is not part of a longer word.
    rf"(?<![\w-])--(?P<flag>{'|'.join(_OPTIONS_BY_FLAG)})(?![\w-])"
    # Perhaps its value: NAME=VALUE, with or without quotes, or the placeholder N.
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
    value: str  # the VALUE; empty for a placeholder, and `NONE`, the page's "(none)", for a blank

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
    """Return the advice of each flag in the message."""
    return map(_parse_advice, _FLAG.finditer(message))


def as_text(message: str) -> str:
    """Return the message with each flag replaced by the label of its field."""
    return _FLAG.sub(lambda flag: _verb(flag) + _parse_advice(flag).words, message)


def with_links(message: str) -> Markup:
    """Return the message as HTML, in which each flag is a link to its field."""
    html, position = Markup(), 0
    for flag in _FLAG.finditer(message):
        advice = _parse_advice(flag)
        # On a click, page.js goes to the field that `data-settle` names.
        link = Markup('<a href="#" data-settle="{}">{}</a>').format(advice.field_name, advice.words)
        # Plain text is escaped as it is added to `Markup`.
        html += message[position : flag.start()] + _verb(flag) + link
        position = flag.end()
    return html + message[position:]


def _parse_advice(flag: re.Match[str]) -> Advice:
    key, _, value = (flag["quoted"] or flag["bare"] or "").partition("=")
    if key in _PLACEHOLDERS:
        key = ""
    if value in _PLACEHOLDERS:
        value = ""
    elif not value:
        value = NONE
    return Advice(_OPTIONS_BY_FLAG[flag["flag"]], key, value)


def _verb(flag: re.Match[str]) -> str:
    """Return "Set " for a flag that follows "Add ", in the same case, and otherwise nothing."""
    return _VERBS_FOR_FIELDS[flag["verb"]]
