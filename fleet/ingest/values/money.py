"""Costs, each with its currency."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet.arrays import Floats
from fleet.ingest.currencies import currency_code, currency_in, shown
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.names import plain, split_words
from fleet.ingest.numerals import is_placeholder, split_number
from fleet.ingest.units import split_scale
from fleet.ingest.values.numbers import read_numbers
from fleet.phrases import quoted

_IN_A_MONTH = {  # the first that is named counts
    r"month(?:ly)?|mo|mth|mois|mes|mensu[ea]l|pcm": 1,
    r"day|daily|diem|diari[oa]|dia|jour": 365 / 12,
    r"week(?:ly)?|wk": 52 / 12,
    r"quarter(?:ly)?|qtr|trimest\w+": 1 / 3,
    r"year(?:ly)?|yr|annu\w+|anual|an|ano|p a|pa": 1 / 12,
}
_PER = re.compile(rf"\b(?:{'|'.join(_IN_A_MONTH)}|per|par|por|al?|car)\b\.?|/")
_NOT_PER_CAR = re.compile(r"(?:/|\bper\b) ?(?!car|load|ship|trip|wagon)\w|cwt")
_CURRENCY_HEADERS = r"\w*(?:currency|crcy|ccy|curr|devise|moneda)(?:code|cd|key|id)?"
_PERIOD_HEADERS = r"(?:rate|rent|cost|price)?(?:basis|period|per|unit|uom)|(?:rate|rent|cost)type"
_BILLING_HEADERS = r"(?:billing|payment)(?:basis|period|per|unit|type)|\w*frequency"


class Money(NamedTuple):
    amount: Floats
    currency: NDArray[Any]  # from the cell, else the Currency column, else the header, else ""


def read_money(table: Table, key: str, signed: bool = False) -> Money:
    numbers, typed = read_numbers(table, key, signed)
    header = table.header[key].header if key in table else ""
    wrong = typed.where(lambda x: _is_odd(x, key)) | (numbers > 1e9)
    if key == "monthly_cost" and key in table:
        numbers = _by_the_month(table, numbers, typed)
        # A rent that is billed by the quarter may be a quarter's or a month's.
        for _, billed in table.other_columns(_BILLING_HEADERS) if not _periods(header) else ():
            wrong |= billed.where(lambda cell: _periods(cell) not in (0, 1)) & (numbers > 0)
    period = " for one month" * (key == "monthly_cost")
    table.unreadable(key, wrong, f"is not a plain cost{period}. Type the amount{period}.")
    numbers[wrong] = np.nan
    in_cell = table[key].map(lambda cell: currency_in(cell) if isinstance(cell, str) else "")
    named = _currency_column(table)
    named = np.where(named == "", currency_in(header), named)
    # A bare $ yields to a column or a header that says which dollar.
    currency = np.where((in_cell == "") | (in_cell == "$") & (named != ""), named, in_cell)
    return Money(numbers, np.where(numbers > 0, currency, ""))


def _periods(text: object) -> float:
    """How many of the period that the text names are in a month, or 0 if it names none."""
    words = " ".join(split_words(str(text)))
    return next((n for name, n in _IN_A_MONTH.items() if re.search(rf"\b(?:{name})\b", words)), 0)


def _by_the_month(table: Table, amounts: Floats, typed: Cells) -> Floats:
    """The period is in the cell, else the header, else a column such as Rate Basis or UOM."""
    place, header = table.place("monthly_cost"), table.header["monthly_cost"].header
    if _periods(header) not in (0, 1) and re.search(r"\d", split_scale(header)[1]):
        message = f'{quoted(header)} may be no cost per month. Head it as in "Rent per month".'
        table.log.refuse(place, "Unknown unit", message)
    times = typed.map(_periods, float)
    times[times == 0] = _periods(header)
    for cells in (*(cells for _, cells in table.other_columns(_PERIOD_HEADERS)), table["unit"]):
        times = np.where(times == 0, cells.map(_periods, float), times)
    converted = ~np.isin(times, (0, 1)) & (amounts > 0)
    # A month has no exact number of days or weeks, so cents would be false precision.
    monthly = np.where(times > 1, np.floor(amounts * times + 0.5), (amounts * times).round(2))
    if converted.any():
        at = int(converted.argmax())
        message = (
            f"{amounts[at]:,g} is for another period than a month, so it was read as "
            f"{monthly[at]:,g} a month, and the others likewise."
        )
        table.log.note(table.place("monthly_cost", at), "Assumed unit", message)
    return np.where(converted, monthly, amounts)


def read_freight(table: Table) -> Money:
    """For one carload. A column of terms such as Prepaid, or of rates by the ton, is not read."""
    none = Money(np.full(len(table), np.nan), np.full(len(table), "", object))
    if "freight" not in table or not any(
        split_number(as_text(x)) for x in table["freight"].distinct
    ):
        return none
    if _NOT_PER_CAR.search(plain(header := table.header["freight"].header)):
        message = f"{quoted(header)} is no amount for one carload, so it was not read."
        table.log.warn(table.place("freight"), "Unknown unit", message)
        return none
    amount, currency = read_money(table, "freight", signed=True)  # a reversal's is negative
    return Money(np.where(amount > 0, amount, np.nan), currency)


def _currency_column(table: Table) -> NDArray[Any]:
    cells = table["currency"]
    if "currency" not in table and "currency" not in table.header.declined:
        others = (cells for _, cells in table.other_columns(_CURRENCY_HEADERS))
        cells = next(
            (x for x in others if any(map(currency_code, map(as_text, x.distinct)))), cells
        )
    return cells.map(lambda cell: "" if is_placeholder(cell) else shown(as_text(cell)))


def _is_odd(suffix: str, key: str) -> bool:
    """Anything after an amount but its currency and, for a rent, its period."""
    rest = _PER.sub("", plain(suffix)).strip()
    once = key != "monthly_cost" and _periods(suffix) > 0
    return once or (bool(rest) and currency_code(rest) is None)
