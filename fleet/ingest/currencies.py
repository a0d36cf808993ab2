"""Recognises a currency in a header or a cell, however it is spelt. Nothing here converts one.

A currency's *code* is its ISO code, such as CAD. Two more codes, `$` and `¥`, stand for a dollar
and a yen or yuan whose country is not given.
"""

import re

from fleet.ingest.names import plain

# The other spellings of each code. The numbers are ISO's numeric codes. A bare peso is Mexico's,
# the only peso on North America's railroads, and MN is its *moneda nacional*.
_SPELLINGS = {
    "USD": "US$, $US, US, US dollar, dollar US, American dollar, United States dollar, "
    "dollar américain, dólar americano, dólar estadounidense, dólares americanos, 840",
    "CAD": "C$, CA$, CAN$, CDN$, $CA, $CAN, CDN, CAN, Canadian dollar, dollar canadien, "
    "dólar canadiense, 124",
    "MXN": "MX$, Mex$, MXP, MN, peso, Mexican peso, peso mexicano, 484",
    "EUR": "€, euro, 978",
    "GBP": "£, pound sterling, sterling, British pound, 826",
    "AUD": "A$, AU$, Australian dollar",
    "BRL": "R$",
    "$": "dollar, dólar, dólares, dlls",
    "¥": "",
    **dict.fromkeys("ARS CHF CLP CNY COP CZK DKK INR JPY KRW NOK NZD PLN SEK ZAR".split(), ""),
}
_WORTH_ABOUT_A_DOLLAR = ("$", "USD", "CAD", "AUD", "NZD", "EUR", "GBP", "CHF")
_SYMBOL = re.compile(r"[A-Za-z]{0,3}[$€£¥]")  # such as `€` or `C$`
_LETTER = r"[^\W\d_]"
# A symbol with any letters that touch it, as in `US$` or `$CA`, or else a plain word
_SYMBOL_OR_WORD = re.compile(rf"{_LETTER}*[$€£¥]{_LETTER}*|{_LETTER}+")


def _key(text: str) -> str:
    """Return a spelling without its case, accents, spacing, punctuation or plurals."""
    words = re.findall(r"[a-z\d]+|[$€£¥]", plain(text).replace(".", ""))
    return "".join(word.removesuffix("s") if len(word) > 3 else word for word in words)


_CODES = {
    _key(spelling): code
    for code, spellings in _SPELLINGS.items()
    for spelling in (code, f"{code}$", f"${code}", *spellings.split(", "))
    if spelling
}


def currency_code(text: str) -> str | None:
    """Return the code of the currency that the whole text spells, or None if it spells none.

    Text in several parts, such as `USD - US Dollar`, counts only if every part spells the same
    currency. A bare dollar or ¥ yields to a part that says which, so that `Dollar (CAD)` is CAD.
    """
    if code := _CODES.get(_key(text)):
        return code
    # A part that is no currency puts None in the set, so that `Rent (CAD)` has no single code.
    codes = {_CODES.get(_key(part)) for part in re.split(r" - |[()]", text) if part.strip()}
    if codes & {"JPY", "CNY"}:
        codes.discard("¥")
    if len(codes) > 1:
        codes.discard("$")
    return codes.pop() if len(codes) == 1 else None


def is_like_dollars(currency: str) -> bool:
    """Tell whether rents in a currency may be checked against a usual rent in US dollars.

    That is so for those known to be worth roughly a dollar, and is assumed of a blank. A currency
    that `currency_code` does not know may be worth anything.
    """
    return not currency or currency_code(currency) in _WORTH_ABOUT_A_DOLLAR


def currency_in(text: str) -> str:
    """Return the currency named anywhere in the text, as `currency_label` gives it, or "".

    `Rent (C$)` gives `C$`. Pass only an amount of money or its header: words such as US and CAN are
    spellings too, so `Volume (US gal)` would give USD.
    """
    words = _SYMBOL_OR_WORD.findall(text.replace(".", ""))
    for length in (3, 2, 1):  # the longest first, so that `US dollar` beats `dollar`
        for start in range(len(words) - length + 1):
            phrase = " ".join(words[start : start + length])
            if currency_code(phrase):
                return currency_label(phrase)
    return ""


def currency_label(text: str) -> str:
    """Return a currency as it should stand before an amount in a report.

    A symbol such as `C$` stays as typed, `euros` becomes its code, and unknown text is put in
    capitals.
    """
    if _SYMBOL.fullmatch(text):
        return text
    return currency_code(text) or text.upper()
