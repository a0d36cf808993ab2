"""Costs, each with its currency."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet.arrays import Floats
from fleet.ingest.currencies import currency_code, currency_in, shown
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.names import plain
from fleet.ingest.numerals import is_placeholder, split_number
from fleet.ingest.rent_periods import PERIOD_WORDS, periods_in_a_month
from fleet.ingest.values.numbers import read_numbers
from fleet.ingest.values.rents import by_the_month
from fleet.phrases import quoted

_PER = re.compile(rf"\b(?:{PERIOD_WORDS}|per|par|por|al?|car)\b\.?|/")
_NOT_PER_CAR = re.compile(r"(?:/|\bper\b) ?(?!car|load|ship|trip|wagon)\w|cwt")
_CURRENCY_HEADERS = r"\w*(?:currency|crcy|ccy|curr|devise|moneda)(?:code|cd|key|id)?"
_LARGEST_AMOUNT = 1e9


class Money(NamedTuple):
    amount: Floats
    currency: NDArray[Any]  # from the cell, else the Currency column, else the header, else ""


def read_money(table: Table, key: str, signed: bool = False) -> Money:
    numbers, typed = read_numbers(table, key, signed)
    header = table.header[key].header if key in table else ""
    wrong = typed.where(lambda suffix: _is_odd(suffix, key)) | (numbers > _LARGEST_AMOUNT)
    if key == "monthly_cost" and key in table:
        numbers = by_the_month(table, numbers, typed)
    period = " for one month" if key == "monthly_cost" else ""
    table.unreadable(key, wrong, f"is not a plain cost{period}. Type the amount{period}.")
    numbers[wrong] = np.nan
    in_cell = table[key].map(lambda cell: currency_in(cell) if isinstance(cell, str) else "")
    named = _currency_column(table)
    named = np.where(named == "", currency_in(header), named)
    # A bare $ yields to a column or a header that says which dollar.
    currency = np.where((in_cell == "") | (in_cell == "$") & (named != ""), named, in_cell)
    return Money(numbers, np.where(numbers > 0, currency, ""))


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
    once = key != "monthly_cost" and periods_in_a_month(suffix) > 0
    return once or (bool(rest) and currency_code(rest) is None)
