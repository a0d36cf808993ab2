"""Users' text, made safe to show."""

# Control characters would drive a terminal and are illegal in a workbook: show their pictures.
_VISIBLE = (
    {code: 0x2400 + code for code in range(0x20)}
    | dict.fromkeys((*range(0x7F, 0xA0), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF), 0xFFFD)
    | dict.fromkeys((*range(0x202A, 0x202F), *range(0x2066, 0x206A)), 0xFFFD)  # direction overrides
)


def visible(text: str) -> str:
    return text if text.isprintable() else text.translate(_VISIBLE)
