"""Makes text from the user's files safe to show in a terminal, a workbook or a web page."""

# Control characters would drive a terminal and are illegal in a workbook.
_ASCII_CONTROLS = range(0x20)
_FIRST_CONTROL_PICTURE = 0x2400  # Unicode has a picture of each of them, in order, from here on
_OTHER_CONTROLS = range(0x7F, 0xA0)
_NOT_CHARACTERS = (*range(0xD800, 0xE000), 0xFFFE, 0xFFFF)  # surrogates, and two that XML forbids
# These can reverse the text after them, and so could disguise a name or a figure.
_DIRECTION_OVERRIDES = (*range(0x202A, 0x202F), *range(0x2066, 0x206A))

_REPLACEMENTS = {code: _FIRST_CONTROL_PICTURE + code for code in _ASCII_CONTROLS}
_REPLACEMENTS |= dict.fromkeys(
    (*_OTHER_CONTROLS, *_NOT_CHARACTERS, *_DIRECTION_OVERRIDES), ord("\N{REPLACEMENT CHARACTER}")
)


def visible(text: str) -> str:
    """Return the text with a printable stand-in for each control or illegal character."""
    return text if text.isprintable() else text.translate(_REPLACEMENTS)
