"""Days, weights, densities and strengths, each brought to one unit."""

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

_TIMES = ("days", "months", "notice")
# Figures with no unit that are all in such a range, with the unit taken and the likely one.
_ANOTHER_UNIT = (
    ("term", 1, 11, "months", "years"),
    ("term", 241, 600, "months", "days"),
    ("lead_time", 19, 600, "months", "days"),
    ("notice_days", 1, 12, "days", "months"),
)
_EXPECTED = {
    "days": "calendar days, hours, minutes or weeks",
    "months": "months, years, weeks or days",
    "notice": "days, weeks or months",
    "weight": "lb, kg, tonne or short ton",
    "density": "kg/L, kg/m3, lb/US gal or lb/imp gal",
    "strength": "% ABV, US proof or UK proof",
}
_RANGES = {
    "days": (0, LONGEST_CYCLE, f"is more than {LONGEST_CYCLE:,} days"),
    "months": (0, 600, "is more than 50 years"),
    "notice": (0, 1100, "is more than three years"),
    "weight": (1000, 1e6, "is not from 1 to 1,000 tonnes, so its unit may be wrong"),
    "density": (
        *DENSITY_RANGE,
        "is no liquid's: it should come to {} to {} kg/L".format(*DENSITY_RANGE),
    ),
    "strength": (0, 1, "is more than pure alcohol"),
}
# An export's own column for the unit of a figure.
_UNIT_COLUMNS = {
    "weight": "wun|(?:net)?(?:weight|wt|{})(?:unit|uom|um)"
    "|unit(?:of)?weight|unitedepoids|unidaddepeso",
    "days": "(?:time|duration|cycle|{})(?:unit|uom|um)",
}


def read_measure(table: Table, key: str, options: ReadOptions) -> Floats:
    """In days, months, kg, kg/L or share of alcohol. NaN where blank or bad."""
    if key not in table:
        return np.full(len(table), np.nan)
    kind = table.spec[key].kind
    numbers, typed = read_numbers(table, key)
    if kind not in _TIMES:  # exports put 0 where there is no weight or density
        numbers[numbers == 0] = np.nan
    typed = with_unit_column(table, key, kind, typed)
    factors = typed.map(lambda unit: factor_of(unit, kind, options.gallon_litres) or np.nan, float)
    bare = typed.holds("") & ~np.isnan(numbers)
    fault = f"has a unit that is not known. Use {_EXPECTED[kind]}."
    table.unreadable(key, ~bare & ~np.isnan(numbers) & np.isnan(factors), fault)
    if bare.any():
        mixed = (numbers[bare] > 0).any() and (factors[~np.isnan(factors)] != 1).any()
        if kind == "months" and mixed and not table.header[key].unit:
            message = "This was read in months, though other rows have another unit. Type its own."
            alert = f"a {table.spec[key].name} has no unit, where others do"
            table.log.warn(table.place(key, int(bare.argmax())), "No unit", message, alert, LEASING)
        factors[bare] = _column_factor(table, key, numbers[bare], options)
    values: Floats = numbers * factors
    low, high, fault = _RANGES[kind]
    outside = (values < low) | (values > high)
    table.unreadable(key, outside, f"{fault}. Correct it, or put the unit in the header.")
    values[outside] = np.nan
    return values


def units_of(table: Table, key: str) -> Cells:
    """Return each row's unit as it is written: in the cell, a column of units or the header."""
    typed = table[key].apply(lambda cell: figure_in(table.spec[key], cell)[1])
    typed = with_unit_column(table, key, table.spec[key].kind, typed)
    return typed.apply(lambda unit: unit or table.header[key].unit)


def with_unit_column(table: Table, key: str, kind: str, typed: Cells) -> Cells:
    """Where a cell has no unit, that in a column such as Weight Unit or Density UOM."""
    headers = _UNIT_COLUMNS.get(kind, "{}(?:unit|uom|um)").format(key.replace("_", ""))
    for _, cells in table.other_columns(headers):
        return Cells.of(np.where(typed.holds(""), cells.map(as_text), typed.map(str)).tolist())
    return typed


def _column_factor(table: Table, key: str, numbers: Floats, options: ReadOptions) -> float:
    """For the values that have no unit of their own."""
    field, match = table.spec[key], table.header[key]
    factor = factor_of(match.unit, field.kind, options.gallon_litres)
    if match.unit and factor is None:
        message = (
            f"The unit {quoted(match.unit)} in {quoted(match.header)} is not known. Convert the "
            f"figures to {_EXPECTED[field.kind]}, and put that unit in the header."
        )
        table.log.refuse(table.place(key), "Unknown unit", message)
        return float("nan")
    if field.kind == "strength" and factor in (None, 0.01) and numbers.max() <= 1:
        return 1.0  # a cell formatted as 40% holds 0.4
    if factor is not None:
        return factor
    if field.kind in _TIMES:
        _warn_if_in_another_unit(table, key, numbers)
        return 1.0
    if field.kind == "density":
        typical = np.median(numbers)
        unit = "kg/L" if typical <= DENSITY_RANGE[1] else "lb/gal" if typical < 100 else "kg/m3"
        unit = "lb/imp gal" if unit == "lb/gal" and options.gallon == "imperial" else unit
    elif field.kind == "strength":
        unit = "proof" if numbers.max() > 100 else "% ABV"
    else:
        unit = "lb"
    message = (
        f"{quoted(match.header)} was read in {unit}. For another unit, put it in brackets "
        f"in the header: {_EXPECTED[field.kind]}."
    )
    table.log.note(table.place(key), "Assumed unit", message)
    return FACTORS[field.kind][unit_key(unit)]


def _warn_if_in_another_unit(table: Table, key: str, numbers: Floats) -> None:
    header = table.header[key].header
    for field, low, high, taken, likely in _ANOTHER_UNIT:
        if field == key and low <= numbers.max() <= high:
            message = (
                f"{quoted(header)} was read in {taken}, but its highest figure is "
                f'{numbers.max():g}. If they are {likely}, head it "{header} ({likely})"; if not, '
                f'"{header} ({taken})".'
            )
            alert = f"{table.spec[key].name} may be in {likely}, and was read in {taken}"
            table.log.warn(table.place(key), "Doubtful unit", message, alert, LEASING)
