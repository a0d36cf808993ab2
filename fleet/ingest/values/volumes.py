"""Volumes and capacities, in whatever unit, to whole litres."""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.layout.cells import Cells, as_text, is_broken
from fleet.ingest.layout.table import Table
from fleet.ingest.log import DOUBTFUL_UNIT
from fleet.ingest.names import squeeze
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import FORECAST
from fleet.ingest.units import BARRELS, UNITS, Unit, find_unit, sounds_like_a_unit, split_scale
from fleet.phrases import count, listing, quoted

_MOST_LITRES = 1e9
_NONE, _UNKNOWN = -1, -2
_KNOWN = f"Use one of {listing((unit.name for unit in UNITS), most=len(UNITS), last='or')}."


class Volumes(NamedTuple):
    litres: Floats  # NaN where it could not be worked out, which the log then has an error for
    unit: Ints  # position in UNITS


def to_litres(
    table: Table,
    key: str,
    figures: tuple[Floats, Cells],
    options: ReadOptions,
    density: Floats,
    strength: Floats,
) -> Volumes:
    numbers, typed = figures
    units = _units(table, key, typed, ~np.isnan(numbers), options)
    litres = np.full(len(table), np.nan)
    for position in np.unique(units[units >= 0]).tolist():
        unit, rows = UNITS[position], (units == position) & ~np.isnan(numbers)
        factor = {"gallon": options.gallon_litres, "barrel": options.barrel_litres}.get(
            unit.measures, unit.factor
        )
        litres[rows] = numbers[rows] * factor
        if unit.measures in ("mass", "alcohol"):
            divisor = density if unit.measures == "mass" else strength
            _require_divisor(table, key, unit, rows, np.isnan(divisor))
            litres[rows] /= divisor[rows]
        else:
            table.log.volume_units[unit.name, factor] += int(rows.sum())
        if rows.any():
            _record(table, key, unit, factor, rows, options)
    huge = litres > _MOST_LITRES * (1000 if table.spec is FORECAST else 1)
    table.unreadable(key, huge, "is more than any car holds. Correct it.")
    litres[huge] = np.nan
    # Rounding twice keeps float noise from turning an exact half down.
    return Volumes(np.floor(np.round(litres, 6) + 0.5), units)


def _position(text: object) -> int:
    name = split_scale(as_text(text))[1]
    if not name:
        return _NONE
    unit = find_unit(name)
    return _UNKNOWN if unit is None else UNITS.index(unit)


def _units(table: Table, key: str, typed: Cells, needed: Flags, options: ReadOptions) -> Ints:
    """From the cell, else the Unit column, else the header, else the option."""
    name, match = table.spec[key].name, table.header[key]
    units: Ints = typed.map(_position, np.int64)
    table.reject(
        key,
        needed & (units == _UNKNOWN),
        "Unknown unit",
        lambda value: f"{name} {quoted(value)} has a unit that is not known. {_KNOWN}",
    )
    in_column, in_header = table["unit"].map(_position, np.int64), _position(match.unit)
    open_rows = needed & (units == _NONE)
    unknown = open_rows & (in_column == _UNKNOWN)
    unknown &= ~table["unit"].where(is_broken)
    no_units = unknown.all() and not table["unit"].where(lambda x: sounds_like_a_unit(str(x))).any()
    hint = ' If this column holds no units, add --column "unit=".' if no_units else ""
    table.reject(
        "unit",
        unknown,
        "Unknown unit",
        lambda value: f"The unit {quoted(value)} is not known. {_KNOWN}{hint}",
    )
    units = np.where(open_rows, in_column, units)
    if in_header >= 0 and UNITS[in_header].name.endswith(" gal"):  # the header says which gallon
        units[units == _position("gal")] = in_header
    _warn_of_conflicts(table, key, units, in_header)
    open_rows = needed & (units == _NONE)
    fallback = in_header if in_header >= 0 else _position(options.unit or "")
    if in_header == _UNKNOWN and open_rows.any() and fallback >= 0:
        message = (
            f"{quoted(match.unit)} in the header is no unit that is known, so the figures were "
            f"read in {UNITS[fallback].name}, from --unit. If that is right, put it in the header."
        )
        table.log.warn(table.place(key), "Doubtful unit", message, DOUBTFUL_UNIT)
    elif in_header == _UNKNOWN and match.unit.lower() == "m" and needed.any() > open_rows.any():
        message = f"{quoted(match.header)} seems to be scaled. Give the figures in full."
        table.log.refuse(table.place(key), "Unknown unit", message)
    if fallback >= 0:
        units[open_rows] = fallback
    elif open_rows.any():
        _explain_no_unit(table, key, open_rows, (open_rows == needed).all().item(), options)
    by_volume = np.array([unit.measures != "mass" for unit in UNITS])[units] & (units >= 0)
    if "weight" in squeeze(match.header) and by_volume.any():
        message = (
            f"{quoted(match.header)} sounds like a weight, but was read in "
            f"{UNITS[units[by_volume][0]].name}. If that is wrong, put the unit in the header."
        )
        table.log.warn(table.place(key), "Doubtful unit", message, alert=DOUBTFUL_UNIT)
    return units


def _warn_of_conflicts(table: Table, key: str, units: Ints, in_header: int) -> None:
    differing = (units >= 0) & (units != in_header)
    if in_header >= 0 and differing.any():
        at = int(differing.argmax())
        table.log.warn(
            table.place(key, at),
            "Doubtful unit",
            f"The header says {UNITS[in_header].name} but the row says {UNITS[units[at]].name}, "
            f"and the row's unit was used ({count(int(differing.sum()), 'row')}). To go by the "
            'header, add --column "unit=".',
            alert=DOUBTFUL_UNIT,
        )


def _explain_no_unit(
    table: Table, key: str, rows: Flags, whole_column: bool, options: ReadOptions
) -> None:
    match = table.header[key]
    if not whole_column:
        table.reject(
            key,
            rows,
            "No unit",
            lambda value: f"{quoted(value)} has no unit. Fill in the unit, or add --unit.",
        )
        return
    fault = "has a unit that is not known" if match.unit else "has no unit"
    if match.unit:
        advice = (
            "If it is exactly one of L, m3, gal, bbl, lb, kg, tonne or short ton, name that in "
            "the header or with --unit. If not, convert the figures"
        )
    elif "weight" in squeeze(match.header):
        advice = "Add --unit lb (or kg, tonne, short ton)"
        if options.density is None and "density" not in table:
            advice += " and --density with the product's kg/L, such as --density 0.8"
    else:
        advice = "Add --unit L (or gal, bbl and so on), or put the unit in the header"
    table.log.refuse(table.place(key), "No unit", f"{quoted(match.header)} {fault}. {advice}.")


def _require_divisor(table: Table, key: str, unit: Unit, rows: Flags, unknown: Flags) -> None:
    if unit.measures == "mass":
        column, advice = "density", "Give a Density, or add --density in kg/L, such as 0.8."
    else:
        column, advice = "strength", "Give a Strength in Detail, in % ABV or proof."
    message = f"{table.spec[key].name} in {unit.name} needs a {column} to become litres. {advice}"
    if column in table and not table[column].holds("").all():
        table.reject(column, rows & unknown & ~table.bad, f"No {column}", lambda _: message)
    elif (rows & unknown).any():
        table.log.refuse(table.place(key, int(rows.argmax())), f"No {column}", message)


def _record(
    table: Table, key: str, unit: Unit, factor: float, rows: Flags, options: ReadOptions
) -> None:
    log, worth = table.log, f"{factor:,.6g} L"
    if unit.measures == "gallon":
        name = "US gallon" if (options.gallon or "us") == "us" else "imperial gallon"
        given, others = options.gallon, "--gallon imperial"
    elif unit.measures == "barrel":
        kind = str(options.barrel or "oil").lower()
        name = f"{kind} barrel of {BARRELS[kind]:g} US gal" if kind in BARRELS else "barrel"
        given, others = kind if options.barrel else None, "--barrel beer, liquid, whisky or litres"
    else:
        by = {
            "mass": f"{factor:,.6g} kg, over the density",
            "alcohol": f"{worth}, over the strength",
        }
        log.units[f"{unit.name} = {by.get(unit.measures, worth)}" if unit.name != "L" else "L"] = (
            None
        )
        return
    meaning = f"{unit.name} = {name} ({worth})"
    if not given and meaning not in log.assumed_units:
        message = f"Taken to mean: {meaning}. To change that, add {others}."
        log.note(table.place(key, int(rows.argmax())), "Assumed unit", message)
    log.units[meaning] = log.assumed_units[meaning] = None
