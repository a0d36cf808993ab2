"""Converts a column of volumes or capacities, in whatever units, to whole litres.

A weight is divided by the product's density, and an amount of pure alcohol by its strength. A bare
`gal` or `bbl` has the size that `--gallon` or `--barrel` gives it, by default the US gallon and the
oil barrel. What each unit was taken to mean is kept in the log, for the reports to show.
"""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.layout.table import Table
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import FORECAST
from fleet.ingest.units import BARRELS, UNITS, Unit
from fleet.ingest.values.numbers import Figures
from fleet.ingest.values.volume_units import NO_UNIT, find_units

# Far more than any car holds, so that only what is no volume at all is refused here.
_MOST_LITRES = 1e9
_MOST_FORECAST_LITRES = 1000 * _MOST_LITRES  # a forecast's row is for many cars


class Volumes(NamedTuple):
    """One column of volumes. Both arrays are indexed by row."""

    litres: Floats  # NaN where blank, or where the log has an error
    unit: Ints  # that the volume was given in: a position in UNITS, or negative for none


def no_volumes(rows: int) -> Volumes:
    return Volumes(np.full(rows, np.nan), np.full(rows, NO_UNIT))


def to_litres(
    table: Table,
    key: str,
    figures: Figures,
    options: ReadOptions,
    density: Floats,
    strength: Floats,
) -> Volumes:
    """Return the figures of the field `key` in whole litres, and log those that cannot be.

    `density` is each row's kg/L and `strength` its share of alcohol, or NaN where not known.
    """
    has_number = ~np.isnan(figures.numbers)
    units = find_units(table, key, figures.suffixes, has_number, options)
    litres = np.full(len(table), np.nan)
    for position in np.unique(units[units >= 0]).tolist():
        unit, rows = UNITS[position], (units == position) & has_number
        factor = _factor(unit, options)
        litres[rows] = figures.numbers[rows] * factor
        if unit.measures in ("mass", "alcohol"):
            divisor = density if unit.measures == "mass" else strength
            _require_divisor(table, key, unit, rows, np.isnan(divisor))
            litres[rows] /= divisor[rows]
        else:
            # Count the rows in each unit, so that the reports can use the user's commonest.
            table.log.volume_units[unit.name, factor] += int(rows.sum())
        if rows.any():
            _log_meaning(table, key, unit, int(rows.argmax()), options)
    huge = litres > (_MOST_FORECAST_LITRES if table.spec is FORECAST else _MOST_LITRES)
    table.unreadable(key, huge, "is more than any car holds. Correct it.")
    litres[huge] = np.nan
    # Halves round up. The first rounding keeps float noise, as in 2.4999999999, from hiding one.
    return Volumes(np.floor(np.round(litres, 6) + 0.5), units)


def _factor(unit: Unit, options: ReadOptions) -> float:
    """Return the litres, kilograms or litres of pure alcohol in one of the unit."""
    if unit.measures == "gallon":
        return options.gallon_litres
    if unit.measures == "barrel":
        return options.barrel_litres
    return unit.factor


def _require_divisor(table: Table, key: str, unit: Unit, rows: Flags, unknown: Flags) -> None:
    """Log an error if a weight lacks its density, or an amount of alcohol its strength.

    `rows` marks the rows in `unit`, and `unknown` those with no such figure. Each row has its own
    error if the table gives the figure on other rows. Otherwise there is one error for all.
    """
    if unit.measures == "mass":
        column, advice = "density", "Give a Density, or add --density in kg/L, such as 0.8."
    else:
        column, advice = "strength", "Give a Strength in Detail, in % ABV or proof."
    message = f"{table.spec[key].name} in {unit.name} needs a {column} to become litres. {advice}"
    if column in table and not table[column].holds("").all():
        table.reject(column, rows & unknown & ~table.has_error, f"No {column}", lambda _: message)
    elif (rows & unknown).any():
        table.log.refuse(table.place(key, int(rows.argmax())), f"No {column}", message)


def _log_meaning(table: Table, key: str, unit: Unit, first_row: int, options: ReadOptions) -> None:
    """Record what a unit was taken to mean. Note once that a gallon or a barrel is a guess."""
    log, meaning = table.log, _meaning(unit, options)
    log.units[meaning] = None  # this dict and `assumed_units` are ordered sets
    if unit.measures == "gallon":
        chosen_by_user, alternatives = bool(options.gallon), "--gallon imperial"
    elif unit.measures == "barrel":
        chosen_by_user = bool(options.barrel)
        alternatives = "--barrel beer, liquid, whisky or litres"
    else:
        return
    if not chosen_by_user and meaning not in log.assumed_units:
        message = f"Taken to mean: {meaning}. To change that, add {alternatives}."
        log.note(table.place(key, first_row), "Assumed unit", message)
    log.assumed_units[meaning] = None


def _meaning(unit: Unit, options: ReadOptions) -> str:
    """Return words such as `gal = US gallon (3.78541 L)` that say how a unit was converted."""
    size = f"{_factor(unit, options):,.6g}"
    if unit.measures == "gallon":
        name = "US gallon" if (options.gallon or "us") == "us" else "imperial gallon"
        return f"{unit.name} = {name} ({size} L)"
    if unit.measures == "barrel":
        kind = str(options.barrel or "oil").lower()
        name = f"{kind} barrel of {BARRELS[kind]:g} US gal" if kind in BARRELS else "barrel"
        return f"{unit.name} = {name} ({size} L)"
    if unit.measures == "mass":
        return f"{unit.name} = {size} kg, over the density"
    if unit.measures == "alcohol":
        return f"{unit.name} = {size} L, over the strength"
    return "L" if unit.name == "L" else f"{unit.name} = {size} L"
