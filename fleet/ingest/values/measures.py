"""Reads columns of times, weights, densities and alcohol strengths, each in one standard unit.

A figure's unit comes from its cell, else from a column of units, else from the header. With none of
those, a unit is assumed. A *bare* figure has no unit on its own row, and a *factor* turns a figure
into the standard unit. A field's *kind* is what it measures; "notice" is the days of notice that a
lease asks for.

`table.unreadable` logs a fault for each marked row. A warning's *alert* is shown beside the answer,
and with LEASING only beside the answers about leases.
"""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.findings import LEASING
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.fitting import figure_in
from fleet.ingest.layout.table import Table
from fleet.ingest.options import DENSITY_RANGE, LONGEST_CYCLE, ReadOptions
from fleet.ingest.units import FACTORS, factor_of, unit_key
from fleet.ingest.values.numbers import read_numbers
from fleet.phrases import quoted


class _Range(NamedTuple):
    """The values that a kind of measure can have, in its standard unit."""

    low: float
    high: float
    fault: str  # what the user is told of a value outside them


class _SuspectRange(NamedTuple):
    """A range that suggests another unit, if the highest of a field's bare figures lies in it."""

    key: str
    low: float
    high: float
    assumed_unit: str
    likely_unit: str


_TIME_KINDS = ("days", "months", "notice")
# Leases seldom all run for under a year, or for over 20. A new car seldom takes over 18 months to
# come, and notice is seldom as short as 12 days.
_SUSPECT_RANGES = (
    _SuspectRange("term", 1, 11, "months", "years"),
    _SuspectRange("term", 241, 600, "months", "days"),
    _SuspectRange("lead_time", 19, 600, "months", "days"),
    _SuspectRange("notice_days", 1, 12, "days", "months"),
)
_KNOWN_UNITS = {
    "days": "calendar days, hours, minutes or weeks",
    "months": "months, years, weeks or days",
    "notice": "days, weeks or months",
    "weight": "lb, kg, tonne or short ton",
    "density": "kg/L, kg/m3, lb/US gal or lb/imp gal",
    "strength": "% ABV, US proof or UK proof",
}
_RANGES = {
    "days": _Range(0, LONGEST_CYCLE, f"is more than {LONGEST_CYCLE:,} days"),
    "months": _Range(0, 600, "is more than 50 years"),
    "notice": _Range(0, 1100, "is more than three years"),
    "weight": _Range(1000, 1e6, "is not from 1 to 1,000 tonnes, so its unit may be wrong"),
    "density": _Range(
        *DENSITY_RANGE, "is no liquid's: it should come to {} to {} kg/L".format(*DENSITY_RANGE)
    ),
    "strength": _Range(0, 1, "is more than pure alcohol"),
}
# The headers of an export's own column for the unit of a figure. `{}` is the field's name.
_UNIT_HEADERS = {
    # WUn is SAP's.
    "weight": "wun|(?:net)?(?:weight|wt|{})(?:unit|uom|um)"
    "|unit(?:of)?weight|unitedepoids|unidaddepeso",
    "days": "(?:time|duration|cycle|{})(?:unit|uom|um)",
}
_OTHER_UNIT_HEADERS = "{}(?:unit|uom|um)"
_LEAST_KG_PER_M3 = 100  # parts the two units safely: water is 1,000 kg/m3, and about 8 lb/gal


def read_measure(table: Table, key: str, options: ReadOptions) -> Floats:
    """Return a field's values in days, months, kg, kg/L or share of alcohol, as its kind asks.

    A blank is NaN. So is a value that is unreadable or impossible, which is logged.
    """
    if key not in table:
        return np.full(len(table), np.nan)
    kind = table.spec[key].kind
    numbers, units = read_numbers(table, key)
    if kind not in _TIME_KINDS:  # exports put 0 where there is no weight or density
        numbers[numbers == 0] = np.nan
    units = with_unit_column(table, key, kind, units)
    values: Floats = numbers * _row_factors(table, key, numbers, units, options)
    possible = _RANGES[kind]
    outside = (values < possible.low) | (values > possible.high)
    table.unreadable(key, outside, f"{possible.fault}. Correct it, or put the unit in the header.")
    values[outside] = np.nan
    return values


def units_of(table: Table, key: str) -> Cells:
    """Return each row's unit as it is written: in the cell, a column of units or the header."""
    units = table[key].apply(lambda cell: figure_in(table.spec[key], cell)[1])
    units = with_unit_column(table, key, table.spec[key].kind, units)
    return units.apply(lambda unit: unit or table.header[key].unit)


def with_unit_column(table: Table, key: str, kind: str, units: Cells) -> Cells:
    """Return `units` with its blanks filled from a column such as Weight Unit or Density UOM."""
    headers = _UNIT_HEADERS.get(kind, _OTHER_UNIT_HEADERS).format(key.replace("_", ""))
    column = next(table.other_columns(headers), None)
    if column is None:
        return units
    _, cells = column
    return Cells.of(np.where(units.holds(""), cells.map(as_text), units.map(str)).tolist())


def _row_factors(
    table: Table, key: str, numbers: Floats, units: Cells, options: ReadOptions
) -> Floats:
    """Return each row's factor: that of its own unit, or else the column's. Log unknown units."""
    kind = table.spec[key].kind
    factors = units.map(lambda unit: factor_of(unit, kind, options.gallon_litres) or np.nan, float)
    has_number = ~np.isnan(numbers)
    bare = has_number & units.holds("")
    fault = f"has a unit that is not known. Use {_KNOWN_UNITS[kind]}."
    table.unreadable(key, has_number & ~bare & np.isnan(factors), fault)
    if not bare.any():
        return factors
    # A bare 5 beside `3 years` is read as five months, which may not be what was meant.
    has_mixed_units = (numbers[bare] > 0).any() and (factors[~np.isnan(factors)] != 1).any()
    if kind == "months" and has_mixed_units and not table.header[key].unit:
        message = "This was read in months, though other rows have another unit. Type its own."
        alert = f"a {table.spec[key].name} has no unit, where others do"
        table.log.warn(table.place(key, int(bare.argmax())), "No unit", message, alert, LEASING)
    factors[bare] = _column_factor(table, key, numbers[bare], options)
    return factors


def _column_factor(table: Table, key: str, bare_numbers: Floats, options: ReadOptions) -> float:
    """Return the factor for the figures with no unit of their own: the header's, or a guess."""
    kind, column = table.spec[key].kind, table.header[key]
    factor = factor_of(column.unit, kind, options.gallon_litres)
    if column.unit and factor is None:
        message = (
            f"The unit {quoted(column.unit)} in {quoted(column.header)} is not known. Convert the "
            f"figures to {_KNOWN_UNITS[kind]}, and put that unit in the header."
        )
        table.log.refuse(table.place(key), "Unknown unit", message)
        return float("nan")
    may_be_percent = kind == "strength" and factor in (None, 0.01)  # no unit, or a percentage
    if may_be_percent and bare_numbers.max() <= 1:
        return 1.0  # a cell formatted as 40% holds 0.4
    if factor is not None:
        return factor
    if kind in _TIME_KINDS:
        _warn_if_in_another_unit(table, key, bare_numbers.max())
        return 1.0
    unit = _likely_unit(kind, bare_numbers, options)
    message = (
        f"{quoted(column.header)} was read in {unit}. For another unit, put it in brackets "
        f"in the header: {_KNOWN_UNITS[kind]}."
    )
    table.log.note(table.place(key), "Assumed unit", message)
    return FACTORS[kind][unit_key(unit)]


def _likely_unit(kind: str, numbers: Floats, options: ReadOptions) -> str:
    """Return the unit of a weight, strength or density that names none, going by its size."""
    if kind == "weight":
        return "lb"
    if kind == "strength":
        return "proof" if numbers.max() > 100 else "% ABV"
    typical = np.median(numbers)
    if typical <= DENSITY_RANGE[1]:
        return "kg/L"
    if typical >= _LEAST_KG_PER_M3:
        return "kg/m3"
    return "lb/imp gal" if options.gallon == "imperial" else "lb/gal"


def _warn_if_in_another_unit(table: Table, key: str, highest: float) -> None:
    """Warn if the highest bare figure suggests another unit, as a longest Term of 5 does years."""
    header = table.header[key].header
    for suspect in _SUSPECT_RANGES:
        if suspect.key == key and suspect.low <= highest <= suspect.high:
            assumed, likely = suspect.assumed_unit, suspect.likely_unit
            message = (
                f"{quoted(header)} was read in {assumed}, but its highest figure is "
                f'{highest:g}. If they are {likely}, head it "{header} ({likely})"; if not, '
                f'"{header} ({assumed})".'
            )
            alert = f"{table.spec[key].name} may be in {likely}, and was read in {assumed}"
            table.log.warn(table.place(key), "Doubtful unit", message, alert, LEASING)
