"""Reads the two tables that look ahead, Forecast and Lease Offers, into clean columns.

Forecast says how much is to ship on each lane in each month. Lease Offers lists the types of car
that can be leased, with the rent and the *term*, or length, of each lease.

`table[key]` is a field's column: `.where` marks the rows whose value passes a test, `.holds("")`
marks the blanks, and `.map` gives each row's converted value. A *suffix* is the text after a number
in its cell, and a *placeholder* is a blank or text such as `n/a` or `-`.
"""

import re
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.findings import SIZING
from fleet.ingest.layout.cells import Cells, as_text, has_no_value
from fleet.ingest.layout.table import Table
from fleet.ingest.month_names import MONTH_AS_DAY, Period, parse_periods, years_became_days
from fleet.ingest.names import labels_a_sum, name_key, squeeze
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.options import ReadOptions
from fleet.ingest.units import means_loads, split_scale
from fleet.ingest.values.measures import read_measure
from fleet.ingest.values.money import read_money
from fleet.ingest.values.numbers import Figures, read_numbers
from fleet.ingest.values.places import read_places
from fleet.ingest.values.records import Columns, product_list, read_capacity
from fleet.ingest.values.terms import offer_terms, without_doubtful_terms
from fleet.ingest.values.volumes import no_volumes, to_litres
from fleet.phrases import quoted

_NO_YEAR = "The months have no year here. Type the Year as in 2027."
# Where some rows are in loads, a figure with no unit is too if it is below this. One car alone
# holds far more than 1,000 litres or gallons.
_LEAST_VOLUME = 1000
_NO_LIMIT = re.compile(r"any|unlimited|no limit|open|as needed|yes", re.IGNORECASE)
# These name no product, and are read as a blank Product.
_NO_ONE_PRODUCT = ("other", "others", "allother", "various", "mixed")


class _Quantities(NamedTuple):
    """How much each row of a forecast ships. A row has at most one of loads, litres and bare."""

    loads: Floats
    litres: Floats
    unit: Ints  # that the litres were given in, as a position in UNITS
    bare: Floats  # a volume with no unit


def forecast_columns(table: Table, options: ReadOptions) -> Columns:
    """Return the columns of one Forecast table.

    A row's quantity is in `loads`, `litres` or `bare`. The last is a volume with no unit, which
    later takes that of its lane in Detail. `whole_lane` marks a row that totals all the products.
    """
    places = read_places(table, required=True)
    loads = _read_loads(table)
    density = read_measure(table, "density", options)
    density[np.isnan(density)] = options.density or np.nan
    quantities = _read_quantities(table, loads, density, options)
    no_figure = np.isnan(quantities.loads) & np.isnan(quantities.litres) & np.isnan(quantities.bare)
    for key in ("volume", "loads"):
        _warn_of_unknown_figures(table, key, no_figure)
        # A placeholder means that nothing ships, unless the other column has the row's figure.
        is_zero = table[key].where(lambda cell: cell != "" and is_placeholder(cell))
        quantities.loads[no_figure & is_zero] = 0
    products = {name_key(as_text(name)) for name in table["product"].distinct}
    is_total = table["product"].where(lambda name: labels_a_sum(as_text(name), products))
    return {
        **places,
        **_period_columns(table),
        "product": np.where(is_total, "", table["product"].map(_product_name)),
        "whole_lane": is_total,
        "litres": quantities.litres,
        "unit": quantities.unit,
        "bare": quantities.bare,
        "density": density,
        "loads": quantities.loads,
    }


def _read_loads(table: Table) -> Floats:
    """Return the Loads column. Refuse one whose header says that it is by the week or the day."""
    loads, suffixes = read_numbers(table, "loads")
    table.unreadable("loads", ~suffixes.holds("") & ~suffixes.where(means_loads), "is not a count.")
    if "loads" in table and re.search("week|wk|day|daily", table.header["loads"].header, re.I):
        message = "These seem to be no loads for a whole month. Give each month's total."
        table.log.refuse(table.place("loads"), "Unknown unit", message)
    return loads


def _read_quantities(
    table: Table, loads: Floats, density: Floats, options: ReadOptions
) -> _Quantities:
    """Return `loads` with what the Volume column adds, whose figures may be counts of loads too.

    Where a row has both loads and a volume, the loads win.
    """
    bare = np.full(len(table), np.nan)
    if "volume" not in table:
        return _Quantities(loads, *no_volumes(len(table)), bare)
    numbers, suffixes = read_numbers(table, "volume")
    _, header_unit = split_scale(table.header["volume"].unit)

    # Move to `loads` the figures that count carloads.
    has_no_unit = suffixes.holds("") & table["unit"].holds("")
    counts_loads = suffixes.where(means_loads) | table["unit"].where(means_loads)
    if means_loads(header_unit):
        counts_loads |= has_no_unit
    elif counts_loads.any():
        counts_loads |= has_no_unit & (numbers < _LEAST_VOLUME)
    loads = np.where(counts_loads & np.isnan(loads), numbers, loads)
    loads[np.isnan(loads) & (numbers == 0)] = 0  # nothing is nothing in any unit
    numbers[~np.isnan(loads)] = np.nan

    # Set aside the figures whose unit is given nowhere, and convert the rest to litres.
    if not header_unit and not options.unit:
        bare[has_no_unit] = numbers[has_no_unit]
        numbers[has_no_unit] = np.nan
    strength = read_measure(table, "strength", options)
    volumes = to_litres(table, "volume", Figures(numbers, suffixes), options, density, strength)
    return _Quantities(loads, volumes.litres, volumes.unit, bare)


def _product_name(cell: object) -> str:
    name = product_list(cell)
    return "" if squeeze(name) in _NO_ONE_PRODUCT else name


def _period_columns(table: Table) -> Columns:
    """Return each row's first `month`, and the number of `months` that its figure is for."""
    years = table["year"].apply(as_text)
    if period := table.header.period:  # each month's column is read as a table of its own
        periods = years.apply(lambda year: _with_year(period, year))
        table.reject("year", periods.holds(None), "Unreadable value", lambda _: _NO_YEAR)
    else:
        periods = _periods_in_month_column(table, years)
    return {
        "month": periods.map(lambda period: period.start if period else np.nan, float),
        "months": periods.map(lambda period: period.months if period else 1, np.int64),
    }


def _with_year(period: Period, year: str) -> Period | None:
    """Return the period, put in `year` if it has none of its own, or None if that is no year."""
    if period.has_year:
        return period
    return period.in_year(int(year)) if re.fullmatch(r"20\d\d", year) else None


def _periods_in_month_column(table: Table, years: Cells) -> Cells:
    """Return each row's `Period` from its Month, with its Year if need be. None is unreadable."""
    table.require("month")
    months = table["month"]
    if squeeze(table.header["month"].header) == "quarter":  # there a bare 2 is Q2
        months = months.apply(lambda cell: re.sub(r"^(?=\d$)", "Q", as_text(cell)))
    pairs = Cells.zipped(months, years)
    by_month = parse_periods([month for month, _ in pairs.distinct])
    by_both = parse_periods([f"{year} {as_text(month)}" for month, year in pairs.distinct])
    periods = pairs.recoded(list(map(_first_with_year, by_month, by_both)))
    unread = periods.holds(None) & ~table["month"].where(has_no_value)
    table.unreadable("month", unread, "is not a month with its year. Type it as in 2027-01.")
    # Excel takes a typed Jan-27 for the 27th of January, which would put the month in the wrong
    # year.
    if len(set(periods.distinct)) > 1 and years_became_days(table["month"].distinct):
        table.log.refuse(table.place("month"), "Forecast months", MONTH_AS_DAY)
    return periods


def _first_with_year(*periods: Period | None) -> Period | None:
    for period in periods:
        if period and period.has_year:
            return period
    return None


def _warn_of_unknown_figures(table: Table, key: str, no_figure: Flags) -> None:
    """Warn of cells such as `n/a`, which are read as 0 but may be a figure that is yet to come.

    Only the rows marked in `no_figure` are read so. A dash is an accountant's zero, and needs no
    warning.
    """
    unknown = table[key].where(lambda cell: is_placeholder(cell) and squeeze(cell))  # has letters
    unknown &= no_figure
    if unknown.any():
        row = int(unknown.argmax())
        message = f"{quoted(table[key][row])} was read as nothing to ship. Type the figure, or 0."
        alert = "the forecast has cells with no figure, which were read as 0"
        table.log.warn(table.place(key, row), "Forecast figures", message, alert, SIZING)


def offer_columns(table: Table, options: ReadOptions) -> Columns:
    """Return the columns of one Lease Offers table. `term` and `lead_time` are whole months."""
    for key in ("type", "term", "monthly_cost"):
        table.require(key)
    term = offer_terms(table, options)
    # Rounding first keeps float noise from raising a whole number to the next.
    lead_time = np.ceil(read_measure(table, "lead_time", options).round(6))
    available = _read_available(table)
    rent, delivery = read_money(table, "monthly_cost"), read_money(table, "delivery_cost")
    no_rent = rent.amount == 0
    table.unreadable("monthly_cost", no_rent, "is no lease rate. Type the amount for one month.")
    return {
        "type": table["type"].map(as_text),
        "term": without_doubtful_terms(table, term, rent.amount),
        "monthly_cost": rent.amount,
        "currency": rent.currency,
        "lead_time": lead_time,
        "available": available,
        "delivery_cost": delivery.amount,
        "one_off_currency": delivery.currency,  # of the cost that is paid once
        "capacity": read_capacity(table, options).litres,
        "products": table["products"].map(product_list),
        "lessor": table["lessor"].map(as_text),
    }


def _read_available(table: Table) -> Floats:
    """Return the number of cars in each offer, or NaN for no limit, as with `any` or a blank."""
    if "available" in table:
        table.columns["available"] = table["available"].apply(
            lambda cell: "" if _NO_LIMIT.fullmatch(str(cell)) else cell
        )
    available, suffixes = read_numbers(table, "available")
    odd = (available % 1 > 0) | (~suffixes.holds("") & ~suffixes.where(means_loads))
    table.unreadable("available", odd, "is not a whole number of cars. Blank means any number.")
    return available
