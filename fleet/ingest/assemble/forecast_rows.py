"""Leaves the forecast with rows of one month each, and none that adds up others."""

from collections import defaultdict

import numpy as np

from fleet.arrays import Flags
from fleet.findings import SIZING
from fleet.ingest.log import Log
from fleet.ingest.values.records import Records

_FIGURES = ("litres", "bare", "loads")
_LANE = ("origin", "origin_state", "destination", "destination_state")
_ROUNDING = 0.02  # a total may be so far from the sum of its rounded parts


def is_filled(rows: Records) -> Flags:
    return np.asarray(~np.isnan([rows[key] for key in _FIGURES]).all(axis=0))


def one_row_a_month(rows: Records, log: Log) -> Records:
    """A month that is blank on every row is no part of the forecast."""
    if not len(rows):
        return rows
    rows = _without_totals(rows, log)
    if (long := rows["months"] > 1).any():
        message = "The figure for a quarter or a year was spread evenly over its months."
        log.warn(rows.place("volume", int(long.argmax())), "Forecast months", message)
        rows, nth = rows.repeated(rows["months"])
        shares = {key: rows[key] / rows["months"] for key in _FIGURES}
        rows = rows.changed(month=rows["month"] + nth, **shares)
    if not is_filled(rows).any():
        message = "The Forecast has no figures, so it was not used."
        log.warn(rows.place("volume", 0), "Empty table", message, "the forecast is blank", SIZING)
    return rows.take(np.isin(rows["month"], rows["month"][is_filled(rows)]))


def _without_totals(rows: Records, log: Log) -> Records:
    """A quarter beside its months is their total, and so is a lane's `All` beside its products."""
    figure, filled = np.nansum([rows[key] for key in _FIGURES], axis=0), is_filled(rows)
    start, months, whole, product = (rows[x] for x in ("month", "months", "whole_lane", "product"))
    lanes = list(zip(*(rows[key] for key in _LANE), strict=True))
    kept: defaultdict[tuple[object, float], list[int]] = defaultdict(list)
    total = np.zeros(len(rows), bool)
    blank_sums = []
    for at in np.lexsort((whole, product == "", months)).tolist():  # the parts come first
        within = [x for n in range(months[at]) for x in kept[lanes[at], start[at] + n]]
        shorter = [x for x in within if months[x] < months[at] and product[x] == product[at]]
        parts = within if whole[at] else shorter
        total[at] = bool(parts)
        if parts and filled[at] and abs(figure[parts].sum() - figure[at]) > _ROUNDING * figure[at]:
            message = (
                "This was taken for a total and left out, but the rows or months that it covers "
                "add up to another figure. Give what they lack in a row or column of its own."
            )
            alert = "a total in the forecast is not the sum of its parts"
            log.warn(rows.place("volume", at), "Forecast figures", message, alert, SIZING)
        if not parts and not product[at] and any(product[within]):
            blank_sums.append((at, figure[within].sum() == figure[at]))
        if filled[at] and not total[at]:
            kept[lanes[at], start[at]].append(at)
    if blank_sums and all(equal for _, equal in blank_sums):
        message = 'This row was added to its lane\'s products. If it is their sum, call it "Total".'
        alert = "a forecast row with no product may be a total"
        log.warn(rows.place("volume", blank_sums[0][0]), "Forecast figures", message, alert, SIZING)
    if total.any():
        message = "Skipped this total of other rows or months, and any like it."
        log.note(rows.place("volume", int(total.argmax())), "Totals skipped", message)
    return rows.take(~total)
