"""Finds the unit of each volume in a column, and tells the user where it is missing or in doubt.

A unit is held as its position in UNITS. A volume may also be given as a weight, or as an amount of
pure alcohol, so those are among the units.

The *Unit column* is the table's optional field that gives each row's unit. `table.reject` logs an
error for each marked row, and `log.refuse` one for the whole table. An alert, such as
DOUBTFUL_UNIT, is shown beside the answer.
"""

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.layout.cells import Cells, as_text, is_broken
from fleet.ingest.layout.table import Table
from fleet.ingest.log import DOUBTFUL_UNIT
from fleet.ingest.names import squeeze
from fleet.ingest.options import ReadOptions
from fleet.ingest.units import UNITS, find_unit, sounds_like_a_unit, split_scale
from fleet.phrases import count, listing, quoted

NO_UNIT, _UNKNOWN_UNIT = -1, -2  # in place of a position: none is written, or none that is known
_USE_KNOWN = f"Use one of {listing((unit.name for unit in UNITS), most=len(UNITS), last='or')}."


def find_units(
    table: Table, key: str, suffixes: Cells, has_number: Flags, options: ReadOptions
) -> Ints:
    """Return each row's unit, or a negative number for none. Log the numbers that lack one.

    The unit is the one typed after the number (its suffix), else the Unit column's, else the
    header's, else that of `--unit`.
    """
    units = _units_on_rows(table, key, suffixes, has_number)
    in_header = _unit_number(table.header[key].unit)
    if in_header >= 0:
        if UNITS[in_header].name.endswith(" gal"):  # under `imp gal`, a row's `gal` is imperial
            units[units == _unit_number("gal")] = in_header
        _warn_of_conflicts(table, key, units, in_header)

    lacking = has_number & (units == NO_UNIT)
    default = in_header if in_header >= 0 else _unit_number(options.unit or "")
    if in_header == _UNKNOWN_UNIT and has_number.any():
        _log_unknown_header_unit(table, key, lacking, default)
    if default >= 0:
        units[lacking] = default
    elif lacking.any():
        _log_missing_units(table, key, lacking, has_number, options)
    _warn_if_weight_read_as_volume(table, key, units)
    return units


def _unit_number(text: object) -> int:
    """Return the position in UNITS of the unit that a text names, or NO_UNIT or _UNKNOWN_UNIT."""
    _, name = split_scale(as_text(text))
    if not name:
        return NO_UNIT
    unit = find_unit(name)
    return _UNKNOWN_UNIT if unit is None else UNITS.index(unit)


def _units_on_rows(table: Table, key: str, suffixes: Cells, has_number: Flags) -> Ints:
    """Return the unit in each row's own cell, or else in its Unit column. Reject unknown ones."""
    in_cell: Ints = suffixes.map(_unit_number, np.int64)
    name = table.spec[key].name
    table.reject(
        key,
        has_number & (in_cell == _UNKNOWN_UNIT),
        "Unknown unit",
        lambda value: f"{name} {quoted(value)} has a unit that is not known. {_USE_KNOWN}",
    )
    column = table["unit"]
    in_column = column.map(_unit_number, np.int64)
    uses_column = has_number & (in_cell == NO_UNIT)
    unknown = uses_column & (in_column == _UNKNOWN_UNIT) & ~column.where(is_broken)
    hint = ""
    if unknown.all() and not column.where(lambda cell: sounds_like_a_unit(str(cell))).any():
        hint = ' If this column holds no units, add --column "unit=".'
    table.reject(
        "unit",
        unknown,
        "Unknown unit",
        lambda value: f"The unit {quoted(value)} is not known. {_USE_KNOWN}{hint}",
    )
    return np.where(uses_column, in_column, in_cell)


def _warn_of_conflicts(table: Table, key: str, units: Ints, in_header: int) -> None:
    """Warn of the rows whose own unit is another than the header's."""
    differing = (units >= 0) & (units != in_header)
    if differing.any():
        row = int(differing.argmax())
        table.log.warn(
            table.place(key, row),
            "Doubtful unit",
            f"The header says {UNITS[in_header].name} but the row says {UNITS[units[row]].name}, "
            f"and the row's unit was used ({count(int(differing.sum()), 'row')}). To go by the "
            'header, add --column "unit=".',
            alert=DOUBTFUL_UNIT,
        )


def _log_unknown_header_unit(table: Table, key: str, lacking: Flags, default: int) -> None:
    """Log a header whose unit is not known, where that would otherwise pass unnoticed.

    There are two such cases. If some rows are `lacking` a unit and `--unit` gave a `default`, that
    was used in place of the header's, which draws a warning. If every row has a unit and the header
    says `(M)`, that may mean thousands or millions, which is an error.
    """
    column = table.header[key]
    if lacking.any() and default >= 0:
        message = (
            f"{quoted(column.unit)} in the header is no unit that is known, so the figures were "
            f"read in {UNITS[default].name}, from --unit. If that is right, put it in the header."
        )
        table.log.warn(table.place(key), "Doubtful unit", message, DOUBTFUL_UNIT)
    elif not lacking.any() and column.unit.lower() == "m":
        message = f"{quoted(column.header)} seems to be scaled. Give the figures in full."
        table.log.refuse(table.place(key), "Unknown unit", message)


def _log_missing_units(
    table: Table, key: str, lacking: Flags, has_number: Flags, options: ReadOptions
) -> None:
    """Log an error for each row that lacks a unit, or one with advice if the whole column does."""
    if not np.array_equal(lacking, has_number):
        table.reject(
            key,
            lacking,
            "No unit",
            lambda value: f"{quoted(value)} has no unit. Fill in the unit, or add --unit.",
        )
        return
    column = table.header[key]
    fault = "has a unit that is not known" if column.unit else "has no unit"
    if column.unit:
        advice = (
            "If it is exactly one of L, m3, gal, bbl, lb, kg, tonne or short ton, name that in "
            "the header or with --unit. If not, convert the figures"
        )
    elif "weight" in squeeze(column.header):
        advice = "Add --unit lb (or kg, tonne, short ton)"
        if options.density is None and "density" not in table:
            advice += " and --density with the product's kg/L, such as --density 0.8"
    else:
        advice = "Add --unit L (or gal, bbl and so on), or put the unit in the header"
    table.log.refuse(table.place(key), "No unit", f"{quoted(column.header)} {fault}. {advice}.")


def _warn_if_weight_read_as_volume(table: Table, key: str, units: Ints) -> None:
    header = table.header[key].header
    is_volume = np.array([unit.measures != "mass" for unit in UNITS])[units] & (units >= 0)
    if "weight" in squeeze(header) and is_volume.any():
        message = (
            f"{quoted(header)} sounds like a weight, but was read in "
            f"{UNITS[units[is_volume][0]].name}. If that is wrong, put the unit in the header."
        )
        table.log.warn(table.place(key), "Doubtful unit", message, alert=DOUBTFUL_UNIT)
