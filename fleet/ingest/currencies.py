"""Recognises a currency in a header or a cell, however it is spelt. Nothing here converts one."""

import re

from fleet.ingest.names import plain

# The other spellings of each ISO code. The numbers are ISO's numeric codes.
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
    **dict.fromkeys("ARS CHF CLP CNY COP CZK DKK INR JPY NOK NZD PLN SEK ZAR".split(), ""),
}
_SYMBOL = re.compile(r"[A-Za-z]{0,3}[$€£¥]")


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
    """Return the ISO code that the text spells, `$` or `¥` if it names no country, or None.

    Text in several parts, such as `USD - US Dollar` or `Dollar (CAD)`, counts if the parts agree.
    """
    if code := _CODES.get(_key(text)):
        return code
    codes = {_CODES.get(_key(part)) for part in re.split(r" - |[()]", text) if part.strip()}
    if len(codes) > 1:
        codes.discard("$")  # another part says which dollar
    return codes.pop() if len(codes) == 1 else None


def is_like_dollars(currency: str) -> bool:
    """Tell whether a currency is worth about a dollar. One that is not named is taken to be."""
    return currency_code(currency) in (None, "$", "USD", "CAD", "AUD", "EUR", "GBP", "CHF")


def currency_in(text: str) -> str:
    """Return the currency that an amount or a header names, as `shown` gives it, or ""."""
    words = re.findall(r"[^\W\d_]*[$€£¥][^\W\d_]*|[^\W\d_]+", text.replace(".", ""))
    for length in (3, 2, 1):  # the longest first, so that `US dollar` beats `dollar`
        for start in range(len(words) - length + 1):
            phrase = " ".join(words[start : start + length])
            if currency_code(phrase):
                return shown(phrase)
    return ""


def shown(text: str) -> str:
    """Return a currency as it should stand before an amount: a symbol as typed, else its code."""
    if _SYMBOL.fullmatch(text):
        return text
    return currency_code(text) or text.upper()
