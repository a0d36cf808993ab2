"""Reads columns of costs, such as rents and freight, with each amount's currency.

A *suffix* is the text after an amount in its cell, as in `900 CAD/month`. `table[key]` is a field's
column: `.where` marks the rows whose value passes a test, and `.map` gives each row's converted
value. `table.unreadable` logs a fault for each marked row.
"""

import re
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Names
from fleet.ingest.currencies import currency_code, currency_in, currency_label
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.names import plain
from fleet.ingest.numerals import is_placeholder, split_number
from fleet.ingest.rent_periods import PERIOD_WORDS, periods_in_a_month
from fleet.ingest.values.numbers import read_numbers
from fleet.ingest.values.rents import monthly_rents
from fleet.phrases import quoted

# The harmless words of a suffix, as in `per car per month` or `al mes`
_PER_PERIOD_OR_CAR = re.compile(rf"\b(?:{PERIOD_WORDS}|per|par|por|al?|car)\b\.?|/")
# A header's rate by anything but the carload, as in `per ton`, `$/gal` or `cwt` (hundredweight)
_NOT_PER_CAR = re.compile(r"(?:/|\bper\b) ?(?!car|load|ship|trip|wagon)\w|cwt")
_CURRENCY_HEADERS = r"\w*(?:currency|crcy|ccy|curr|devise|moneda)(?:code|cd|key|id)?"
_LARGEST_AMOUNT = 1e9  # a larger figure is no cost of one car, in any currency


class Money(NamedTuple):
    """One column of costs. Both arrays are indexed by row."""

    amount: Floats  # NaN where blank or bad
    currency: Names  # "" where none is named, or the amount is not above 0


def read_money(table: Table, key: str, signed: bool = False) -> Money:
    """Return a field's amounts and currencies. A rent is converted to one month's.

    An amount is logged and becomes NaN if it is absurdly large, has a suffix such as `per mile`, or
    is negative and `signed` is false.
    """
    amounts, suffixes = read_numbers(table, key, signed)
    is_rent = key == "monthly_cost"
    wrong = suffixes.where(lambda suffix: _is_odd_suffix(suffix, is_rent))
    wrong |= amounts > _LARGEST_AMOUNT
    if is_rent and key in table:
        amounts = monthly_rents(table, amounts, suffixes)
    period = " for one month" if is_rent else ""
    table.unreadable(key, wrong, f"is not a plain cost{period}. Type the amount{period}.")
    amounts[wrong] = np.nan
    return Money(amounts, np.where(amounts > 0, _currencies(table, key), ""))


def read_freight(table: Table) -> Money:
    """Return each row's freight for one carload, which is NaN unless it is above 0.

    A column of terms such as Prepaid, or of rates by the ton, is not read.
    """
    blank = Money(np.full(len(table), np.nan), np.full(len(table), "", object))
    if "freight" not in table:
        return blank
    if not any(split_number(as_text(cell)) for cell in table["freight"].distinct):
        return blank
    header = table.header["freight"].header
    if _NOT_PER_CAR.search(plain(header)):
        message = f"{quoted(header)} is no amount for one carload, so it was not read."
        table.log.warn(table.place("freight"), "Unknown unit", message)
        return blank
    amount, currency = read_money(table, "freight", signed=True)  # negative where a load is undone
    return Money(np.where(amount > 0, amount, np.nan), currency)


def _currencies(table: Table, key: str) -> Names:
    """Return each row's currency: from the cell, else a currency column, else the header."""
    header = table.header[key].header if key in table else ""
    in_cell = table[key].map(lambda cell: currency_in(cell) if isinstance(cell, str) else "")
    in_column = _currency_column(table).map(
        lambda cell: "" if is_placeholder(cell) else currency_label(as_text(cell))
    )
    elsewhere = np.where(in_column == "", currency_in(header), in_column)
    # A bare $ yields to a column or a header that says which dollar.
    cell_yields = (in_cell == "") | ((in_cell == "$") & (elsewhere != ""))
    return np.where(cell_yields, elsewhere, in_cell)


def _currency_column(table: Table) -> Cells:
    """Return the Currency field's cells, or else those of an unread column of currencies.

    With `--column "currency="` the user has *declined* the field, and no column is looked for.
    """
    if "currency" not in table and "currency" not in table.header.declined:
        for _, cells in table.other_columns(_CURRENCY_HEADERS):
            if any(currency_code(as_text(cell)) for cell in cells.distinct):
                return cells
    return table["currency"]


def _is_odd_suffix(suffix: str, is_rent: bool) -> bool:
    """Tell whether the text after an amount is more than its currency and, for a rent, a period."""
    if not is_rent and periods_in_a_month(suffix) > 0:
        return True
    rest = _PER_PERIOD_OR_CAR.sub("", plain(suffix)).strip()
    return bool(rest) and currency_code(rest) is None
