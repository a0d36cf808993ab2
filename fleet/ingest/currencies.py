"""The spellings of each currency."""

import re

from fleet.ingest.names import plain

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
    words = re.findall(r"[a-z\d]+|[$€£¥]", plain(text).replace(".", ""))
    return "".join(word.removesuffix("s") if len(word) > 3 else word for word in words)


_CODES = {
    _key(spelling): code
    for code, spellings in _SPELLINGS.items()
    for spelling in (code, f"{code}$", f"${code}", *spellings.split(", "))
    if spelling
}


def currency_code(text: str) -> str | None:
    """The ISO code, or `$` for a dollar that is not named. `USD - US Dollar` is one spelling."""
    parts = {_CODES.get(_key(part)) for part in re.split(r" - |[()]", text) if part.strip()}
    named = parts - {"$"} or parts
    return _CODES.get(_key(text)) or (named.pop() if len(named) == 1 else None)


def is_like_dollars(currency: str) -> bool:
    """Tell whether a currency is worth about a dollar. One that is not named is taken to be."""
    return currency_code(currency) in (None, "$", "USD", "CAD", "AUD", "EUR", "GBP", "CHF")


def currency_in(text: str) -> str:
    """The one that an amount or a header names, fit to stand before an amount; else empty."""
    words = re.findall(r"[^\W\d_]*[$€£¥][^\W\d_]*|[^\W\d_]+", text.replace(".", ""))
    runs = (" ".join(words[at : at + n]) for n in (3, 2, 1) for at in range(len(words) - n + 1))
    return next((shown(run) for run in runs if currency_code(run)), "")


def shown(text: str) -> str:
    return text if _SYMBOL.fullmatch(text) else currency_code(text) or text.upper()
