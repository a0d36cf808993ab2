"""Brings rents to one month each, and gives a car that she owns a rent of 0."""

import re

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.names import squeeze
from fleet.ingest.rent_periods import periods_in_a_month
from fleet.ingest.units import split_scale
from fleet.phrases import count, quoted

TYPICAL_RENT = 900  # dollars a month; it only has to tell a month's rent from a quarter's
FAR_OFF = 2.4  # times a like car's rent; a quarter's is 3 times, and no month's is so dear
_BASIS_HEADERS = re.compile(
    r"(?:rate|rent|cost|price)?(?:basis|period|per|unit|uom)|(?:rate|rent|cost)type"
)
_BILLING_HEADERS = re.compile(r"bill|pay|invoic|^(?:rent|rate|lease)?(?:freq|interval)")
_OWNED = re.compile(
    r"(?:company|co|self|shipper|fully)?own(?:ed)?(?:cars?|fleet|outright|byus|asset)?"
    r"|purchased|self|ours|propio|propre"
)
_OWNED_HEADERS = re.compile(r"(?:is)?owned(?:flag|ind|yn)?")
_LEASED_HEADERS = re.compile(r"(?:is)?leased(?:flag|ind|yn)?")
_LONGEST_PERIOD_NAME = 24  # characters, as in `quarterly in advance`; a remark is longer
_MOST_PERIOD_NAMES = 12  # spellings in one column


def by_the_month(table: Table, amounts: Floats, typed: Cells) -> Floats:
    """Return each rent for one month. Its period is in the cell, else the header, else a column."""
    header = table.header["monthly_cost"].header
    in_header = periods_in_a_month(header)
    if in_header not in (0, 1) and re.search(r"\d", split_scale(header)[1]):
        message = f'{quoted(header)} may be no cost per month. Head it as in "Rent per month".'
        table.log.refuse(table.place("monthly_cost"), "Unknown unit", message)
    periods = typed.map(periods_in_a_month, float)
    if in_header not in (0, 1):
        periods[periods == 0] = in_header
    guessed = np.zeros(len(table), bool)
    for index, cells in _period_columns(table):
        in_column = np.where((periods == 0) & (amounts > 0), cells.map(periods_in_a_month), 0)
        in_column = in_column.astype(float)
        if _says_the_rents_period(table, index) and (not in_header or "rent_period" in table):
            periods += in_column
        elif _fits_the_rents(table, index, amounts, in_column):
            periods += in_column
            guessed |= in_column > 0
    converted = ~np.isin(periods, (0, 1)) & (amounts > 0)
    # A month has no exact number of days or weeks, so cents would be false precision.
    monthly = np.where(periods > 1, np.floor(amounts * periods + 0.5), (amounts * periods).round(2))
    if (stated := converted & ~guessed).any():
        at = int(stated.argmax())
        message = (
            f"{amounts[at]:,g} is for another period than a month, so it was read as "
            f"{monthly[at]:,g} a month, and the others likewise."
        )
        table.log.note(table.place("monthly_cost", at), "Assumed unit", message)
    return np.where(converted, monthly, amounts)


def _period_columns(table: Table) -> list[tuple[int, Cells]]:
    """List the columns of words such as Monthly and Quarterly, whatever their headers."""
    if "rent_period" in table.header.declined:
        return []
    if "rent_period" in table:
        indexes = [table.header["rent_period"].index]
    else:
        indexes = [at for at in range(len(table.header.texts)) if not table.key_at(at)]
        table.load_unread(indexes)
        if "unit" in table:
            indexes.append(table.header["unit"].index)
    columns = ((index, table.cells_at(index)) for index in indexes)
    return [
        (index, cells.apply(lambda cell: cell if _is_a_period(cell) else ""))
        for index, cells in columns
        if len(cells.distinct) <= _MOST_PERIOD_NAMES and any(map(_is_a_period, cells.distinct))
    ]


def _is_a_period(cell: object) -> bool:
    """`Quarterly` is one. `5 yr` is a lease's length."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_PERIOD_NAME or re.search(r"\d", cell):
        return False
    return periods_in_a_month(cell) > 0


def _says_the_rents_period(table: Table, index: int) -> bool:
    name = squeeze(table.header.texts[index])
    return table.key_at(index) is not None or _BASIS_HEADERS.fullmatch(name) is not None


def _fits_the_rents(table: Table, index: int, amounts: Floats, periods: Floats) -> bool:
    """Tell whether the rents bear out a column of periods, and say so where it is a guess.

    A rent that is billed by the quarter may be a quarter's or a month's, and `Annual` may be about
    an inspection. So the rents must be far from a month's as given, and near it once converted.
    """
    others = ~np.isin(periods, (0, 1))
    if not others.any():
        return False
    by_month = (amounts > 0) & ~others
    usual = np.median(amounts[by_month]) if by_month.any() else TYPICAL_RENT
    before, after = (
        np.median(np.abs(np.log(rents[others] / usual))) for rents in (amounts, amounts * periods)
    )
    header, rows = table.header.texts[index], count(int(others.sum()), "rent")
    is_billing = _BILLING_HEADERS.search(squeeze(header)) is not None
    # With no monthly rent to go by, large figures may only be in another currency.
    fits = bool(after < np.log(FAR_OFF) < before and (is_billing or by_month.any()))
    confirm, undo = f'--column "rent-period={header}"', '--column "rent-period="'
    if fits:
        alert = f"{rows} were brought to a month by {quoted(header)} ({undo} undoes that)"
        advice = f"To confirm it: {confirm}."
    elif is_billing and not periods_in_a_month(table.header["monthly_cost"].header):
        alert = f"{rows} were taken as a month's, despite {quoted(header)} ({confirm} goes by it)"
        advice = f"To confirm it: {undo}."
    else:
        return False
    place = table.place("monthly_cost", int(others.argmax()))
    table.log.warn(place, "Assumed unit", f"{alert}. {advice}", alert, table.spec.bears_on)
    return fits


def with_owned_cars_free(table: Table, rents: Floats) -> Floats:
    """Return the rents, with 0 for a blank on a row that says that she owns the car."""
    blank = np.isnan(rents)
    if not blank.any() or blank.all():
        return rents
    indexes = range(len(table.header.texts))
    owned = blank & np.logical_or.reduce([_says_owned(table, index) for index in indexes])
    if owned.any():
        message = f"{count(int(owned.sum()), 'owned car')} with no rent, from this one, cost 0."
        table.log.note(table.place("monthly_cost", int(owned.argmax())), "Owned cars", message)
    return np.where(owned, 0, rents)


def _says_owned(table: Table, index: int) -> Flags:
    header, words = squeeze(table.header.texts[index]), _OWNED
    if _OWNED_HEADERS.fullmatch(header):
        words = re.compile("y|yes|true|x|1|owned")
    elif _LEASED_HEADERS.fullmatch(header):
        words = re.compile("n|no|false|0|owned")
    elif "own" in header and "leas" in header:
        words = re.compile(f"o|{_OWNED.pattern}")
    return table.cells_at(index).where(lambda cell: words.fullmatch(squeeze(as_text(cell))))
