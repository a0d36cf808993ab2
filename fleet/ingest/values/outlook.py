"""Clean columns for the two tables that look ahead: Forecast and Lease Offers."""

import re

import numpy as np

from fleet.findings import SIZING
from fleet.ingest.layout.cells import Cells, as_text, has_no_value
from fleet.ingest.layout.table import Table
from fleet.ingest.month_names import MONTH_AS_DAY, Period, parse_periods, years_became_days
from fleet.ingest.names import adds_up, name_key, squeeze
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.options import ReadOptions
from fleet.ingest.units import means_loads, split_scale
from fleet.ingest.values.measures import read_measure
from fleet.ingest.values.money import read_money
from fleet.ingest.values.numbers import read_numbers
from fleet.ingest.values.places import read_places
from fleet.ingest.values.records import Columns, product_list, read_capacity
from fleet.ingest.values.terms import offer_terms, offers_in_doubt
from fleet.ingest.values.volumes import to_litres
from fleet.phrases import quoted

_NO_YEAR = "The months have no year here. Type the Year as in 2027."
_FEW = 1000  # a month's figure below it is no volume, if other rows are in loads
_NO_LIMIT = re.compile(r"any|unlimited|no limit|open|as needed|yes", re.IGNORECASE)


def forecast_columns(table: Table, options: ReadOptions) -> Columns:
    """`bare` is a volume with no unit of its own, which takes that of its lane in Detail."""
    places = read_places(table, required=True)
    loads, words = read_numbers(table, "loads")
    table.unreadable("loads", ~words.holds("") & ~words.where(means_loads), "is not a count.")
    if "loads" in table and re.search("week|wk|day|daily", table.header["loads"].header, re.I):
        message = "These seem to be no loads for a whole month. Give each month's total."
        table.log.refuse(table.place("loads"), "Unknown unit", message)
    litres, bare = np.full((2, len(table)), np.nan)
    unit = np.full(len(table), -1)
    density = read_measure(table, "density", options)
    density[np.isnan(density)] = options.density or np.nan
    if "volume" in table:
        numbers, typed = read_numbers(table, "volume")
        header_unit = split_scale(table.header["volume"].unit)[1]
        unitless = typed.holds("") & table["unit"].holds("")
        counted = typed.where(means_loads) | table["unit"].where(means_loads)
        counted |= unitless & (means_loads(header_unit) | (counted.any() & (numbers < _FEW)))
        loads = np.where(counted & np.isnan(loads), numbers, loads)
        loads[np.isnan(loads) & (numbers == 0)] = 0
        numbers[~np.isnan(loads)] = np.nan
        if not header_unit and not options.unit:
            bare, numbers = np.where(unitless, numbers, np.nan), np.where(unitless, np.nan, numbers)
        strength = read_measure(table, "strength", options)
        litres, unit = to_litres(table, "volume", (numbers, typed), options, density, strength)
    for key in ("volume", "loads"):
        _warn_of_unknown_figures(table, key)
        loads[np.isnan(loads) & table[key].where(lambda x: x != "" and is_placeholder(x))] = 0
    names = {name_key(as_text(name)) for name in table["product"].distinct}
    whole = table["product"].where(lambda name: adds_up(as_text(name), names))
    return {
        **places,
        **_periods(table),
        "product": np.where(whole, "", table["product"].map(_product)),
        "whole_lane": whole,
        "litres": litres,
        "unit": unit,
        "bare": bare,
        "density": density,
        "loads": loads,
    }


def _product(cell: object) -> str:
    text = product_list(cell)
    return "" if squeeze(text) in ("other", "others", "allother", "various", "mixed") else text


def _periods(table: Table) -> Columns:
    """Each row's first month, and how many it is for."""
    years = table["year"].apply(as_text)
    if period := table.header.period:
        found = years.apply(lambda year: _in_year(period, year))
        table.reject("year", found.holds(None), "Unreadable value", lambda _: _NO_YEAR)
    else:
        table.require("month")
        months = table["month"]
        if squeeze(table.header["month"].header) == "quarter":
            months = months.apply(lambda cell: re.sub(r"^(?=\d$)", "Q", as_text(cell)))
        pairs = Cells.zipped(months, years)
        alone = parse_periods([month for month, _ in pairs.distinct])
        joined = parse_periods([f"{year} {as_text(month)}" for month, year in pairs.distinct])
        dated = [x if x and x.has_year else y for x, y in zip(alone, joined, strict=True)]
        found = pairs.recoded([each if each and each.has_year else None for each in dated])
        unread = found.holds(None) & ~table["month"].where(has_no_value)
        table.unreadable("month", unread, "is not a month with its year. Type it as in 2027-01.")
        if len(set(found.distinct)) > 1 and years_became_days(table["month"].distinct):
            table.log.refuse(table.place("month"), "Forecast months", MONTH_AS_DAY)
    return {
        "month": found.map(lambda each: each.start if each else np.nan, float),
        "months": found.map(lambda each: each.months if each else 1, np.int64),
    }


def _in_year(period: Period, year: str) -> Period | None:
    if period.has_year:
        return period
    return period.in_year(int(year)) if re.fullmatch(r"20\d\d", year) else None


def _warn_of_unknown_figures(table: Table, key: str) -> None:
    """A dash is an accountant's zero, but `n/a` may be a figure that is yet to come."""
    unknown = table[key].where(lambda cell: is_placeholder(cell) and squeeze(cell))
    if unknown.any():
        at = int(unknown.argmax())
        message = f"{quoted(table[key][at])} was read as nothing to ship. Type the figure, or 0."
        alert = "the forecast has cells with no figure, which were read as 0"
        table.log.warn(table.place(key, at), "Forecast figures", message, alert, SIZING)


def _limit(cell: object) -> object:
    return "" if _NO_LIMIT.fullmatch(str(cell)) else cell


def offer_columns(table: Table, options: ReadOptions) -> Columns:
    for key in ("type", "term", "monthly_cost"):
        table.require(key)
    if "available" in table:
        table.columns["available"] = table["available"].apply(_limit)
    term, lead_time = (
        offer_terms(table, options),
        read_measure(table, "lead_time", options).round(6),
    )
    available, words = read_numbers(table, "available")
    odd = (available % 1 > 0) | ~words.holds("") & ~words.where(means_loads)
    table.unreadable("available", odd, "is not a whole number of cars. Blank means any number.")
    cost, delivery = read_money(table, "monthly_cost"), read_money(table, "delivery_cost")
    free = (cost.amount == 0) | table["monthly_cost"].where(is_placeholder) & ~table.bad
    table.unreadable("monthly_cost", free, "is no lease rate. Type the amount for one month.")
    return {
        "type": table["type"].map(as_text),
        "term": offers_in_doubt(table, term, cost.amount),
        "monthly_cost": cost.amount,
        "currency": cost.currency,
        "lead_time": np.ceil(lead_time),
        "available": available,
        "delivery_cost": delivery.amount,
        "one_off_currency": delivery.currency,
        "capacity": read_capacity(table, options).litres,
        "products": table["products"].map(product_list),
        "lessor": table["lessor"].map(as_text),
    }
