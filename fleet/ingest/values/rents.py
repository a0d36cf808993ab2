"""Converts each rent to one month's, and gives a car that the user owns a rent of 0.

A rent may be for a day, a week, a quarter or a year. Such a period is held as the number of them
in a month, so a quarter is 1/3. A month is 1, and 0 means that no period is named.

An *unread* column is one that no field is read from. A field is *declined* if the user turned it
off, as with `--column "rent-period="`. A warning's *alert* is shown beside the answer.
"""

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
# A rent of this many times the usual one is not for one month. A quarter's is 3 times, and even a
# dear car's monthly rent stays below this.
NOT_MONTHLY_RATIO = 2.4
_MONTH_OR_NONE = (0, 1)  # the periods that need no conversion
# Headers are matched in lower case and without spaces. One such as Rate Basis says what the rent is
# for. One such as Billing Frequency says only how often it is paid.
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
_MOST_PERIOD_NAMES = 12  # a column with more distinct values than this holds something else


def monthly_rents(table: Table, amounts: Floats, suffixes: Cells) -> Floats:
    """Return each row's rent for one month. `suffixes` are the words typed after the amounts."""
    periods, guessed = _rent_periods(table, amounts, suffixes)
    converted = ~np.isin(periods, _MONTH_OR_NONE) & (amounts > 0)
    # A month has no exact number of days or weeks, so for those cents would be false precision.
    exact = amounts * periods
    monthly = np.where(periods > 1, np.floor(exact + 0.5), exact.round(2))
    stated = converted & ~guessed  # a guess has had a warning of its own
    if stated.any():
        row = int(stated.argmax())
        message = (
            f"{amounts[row]:,g} is for another period than a month, so it was read as "
            f"{monthly[row]:,g} a month, and the others likewise."
        )
        table.log.note(table.place("monthly_cost", row), "Assumed unit", message)
    return np.where(converted, monthly, amounts)


def _rent_periods(table: Table, amounts: Floats, suffixes: Cells) -> tuple[Floats, Flags]:
    """Return each rent's period, and whether it is a guess.

    The period comes from the cell, else from the header, else from a column of periods.
    """
    header = table.header["monthly_cost"].header
    in_header = periods_in_a_month(header)
    periods = suffixes.map(periods_in_a_month, float)
    if in_header not in _MONTH_OR_NONE:
        periods[periods == 0] = in_header
        if re.search(r"\d", split_scale(header)[1]):  # as in `5 year cost`, but not `(000)`
            message = f'{quoted(header)} may be no cost per month. Head it as in "Rent per month".'
            table.log.refuse(table.place("monthly_cost"), "Unknown unit", message)
    # Against a header that names a period, only the Rent Period field is taken at its word.
    column_may_decide = not in_header or "rent_period" in table
    guessed = np.zeros(len(table), bool)
    for index, cells in _period_columns(table):
        needs_period = (periods == 0) & (amounts > 0)
        in_column = np.where(needs_period, cells.map(periods_in_a_month, float), 0)
        if column_may_decide and _is_headed_as_rent_period(table, index):
            periods += in_column
        elif _judge_period_column(table, index, amounts, in_column):
            periods += in_column
            guessed |= in_column > 0
    return periods, guessed


def _period_columns(table: Table) -> list[tuple[int, Cells]]:
    """Return the index and cells of each column of words such as Monthly, whatever its header.

    Cells that name no period are blanked. If there is a Rent Period field, only that is returned.
    """
    if "rent_period" in table.header.declined:
        return []
    if "rent_period" in table:
        indexes = [table.header["rent_period"].index]
    else:
        indexes = [index for index in range(len(table.header.texts)) if not table.key_at(index)]
        table.load_unread(indexes)
        if "unit" in table:
            indexes.append(table.header["unit"].index)
    columns = []
    for index in indexes:
        cells = table.cells_at(index)
        if len(cells.distinct) <= _MOST_PERIOD_NAMES and any(map(_is_a_period, cells.distinct)):
            columns.append((index, cells.apply(lambda cell: cell if _is_a_period(cell) else "")))
    return columns


def _is_a_period(cell: object) -> bool:
    """Tell whether a cell names a period, as `Quarterly` does. `5 yr` is a lease's length."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_PERIOD_NAME or re.search(r"\d", cell):
        return False
    return periods_in_a_month(cell) > 0


def _is_headed_as_rent_period(table: Table, index: int) -> bool:
    """Tell whether a column was read as a field, or has a header such as Rate Basis."""
    name = squeeze(table.header.texts[index])
    return table.key_at(index) is not None or _BASIS_HEADERS.fullmatch(name) is not None


def _judge_period_column(table: Table, index: int, amounts: Floats, periods: Floats) -> bool:
    """Tell whether the rents should be converted by a column of periods, and warn of the guess.

    A rent that is billed by the quarter may be a quarter's or a month's, and `Annual` may be about
    an inspection. So the rents must be far from a month's as given, and near it once converted:
    beside rents of 900, a `Quarterly` 2,700 is converted and a `Quarterly` 950 is not. A billing
    column that is not followed draws a warning too, unless the rent's header names its period.
    """
    to_convert = ~np.isin(periods, _MONTH_OR_NONE)
    if not to_convert.any():
        return False
    already_monthly = (amounts > 0) & ~to_convert
    usual_rent = np.median(amounts[already_monthly]) if already_monthly.any() else TYPICAL_RENT
    distance_as_given = _typical_log_ratio(amounts[to_convert], usual_rent)
    distance_converted = _typical_log_ratio((amounts * periods)[to_convert], usual_rent)
    header = table.header.texts[index]
    is_billing = _BILLING_HEADERS.search(squeeze(header)) is not None
    # With no monthly rent to go by, large figures may only be in another currency.
    has_evidence = is_billing or already_monthly.any()
    too_far = np.log(NOT_MONTHLY_RATIO)
    fits = bool(has_evidence and distance_converted < too_far < distance_as_given)

    rents = count(int(to_convert.sum()), "rent")
    use, ignore = f'--column "rent-period={header}"', '--column "rent-period="'
    if fits:
        alert = f"{quoted(header)} brought {rents} to a month ({ignore} undoes that)"
        advice = f"To confirm it: {use}."
    elif is_billing and not periods_in_a_month(table.header["monthly_cost"].header):
        alert = f"it takes {rents} as a month's, despite {quoted(header)} ({use} goes by it)"
        advice = f"To confirm it: {ignore}."
    else:
        return False
    place = table.place("monthly_cost", int(to_convert.argmax()))
    table.log.warn(place, "Assumed unit", f"{alert}. {advice}", alert, table.spec.bears_on)
    return fits


def _typical_log_ratio(rents: Floats, usual_rent: float) -> float:
    """Return how far the rents typically are from the usual one, up or down, as a log ratio."""
    return float(np.median(np.abs(np.log(rents / usual_rent))))


def with_owned_cars_free(table: Table, rents: Floats) -> Floats:
    """Return the rents, with 0 for a blank on a row that says that the user owns the car.

    If no row has a rent, all stay blank: the table then says nothing of costs.
    """
    blank = np.isnan(rents)
    if not blank.any() or blank.all():
        return rents
    indexes = range(len(table.header.texts))
    owned = blank & np.logical_or.reduce([_marked_as_owned(table, index) for index in indexes])
    if owned.any():
        message = f"{count(int(owned.sum()), 'owned car')} with no rent, from this one, cost 0."
        table.log.note(table.place("monthly_cost", int(owned.argmax())), "Owned cars", message)
    return np.where(owned, 0, rents)


def _marked_as_owned(table: Table, index: int) -> Flags:
    """Mark the rows whose cell in column `index` says that the car is owned, given its header."""
    header = squeeze(table.header.texts[index])
    if _OWNED_HEADERS.fullmatch(header):
        words = re.compile("y|yes|true|x|1|owned")
    elif _LEASED_HEADERS.fullmatch(header):
        words = re.compile("n|no|false|0|owned")
    elif "own" in header and "leas" in header:  # as in Own/Lease, where O is owned
        words = re.compile(f"o|{_OWNED.pattern}")
    else:
        words = _OWNED
    return table.cells_at(index).where(lambda cell: words.fullmatch(squeeze(as_text(cell))))
