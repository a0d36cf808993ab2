"""Tidies the Forecast table, so that each row is for one month and none is a total of others.

As read, a row has a lane, perhaps a product, a first `month` and a length in `months`. Its figure
is in one of three columns: `litres`, `bare` (a volume with no unit) or `loads`. `whole_lane` marks
a row whose product is a word such as "All" or "Total".

A lane is an origin and a destination, and months are consecutive numbers. A warning's `alert` is a
short form of it, which is printed beside the program's answer. `SIZING` limits an alert to the
answers that depend on future orders.
"""

from collections import defaultdict

import numpy as np

from fleet.arrays import Flags
from fleet.findings import SIZING
from fleet.ingest.assemble.routes import LANE_COLUMNS
from fleet.ingest.log import Log
from fleet.ingest.values.records import Records

_FIGURE_COLUMNS = ("litres", "bare", "loads")
_ROUNDING_SHARE = 0.02  # a total may be this far from the sum of its rounded parts


def has_figure(forecast: Records) -> Flags:
    """Mark the rows that give a volume or a number of loads, even if it is 0."""
    return np.asarray(~np.isnan([forecast[key] for key in _FIGURE_COLUMNS]).all(axis=0))


def one_row_a_month(forecast: Records, log: Log) -> Records:
    """Return the forecast without its totals, and with quarters and years spread over their months.

    A month that is blank on every row is no part of the forecast, and is left out.
    """
    if not len(forecast):
        return forecast
    forecast = _without_totals(forecast, log)
    spans_months = forecast["months"] > 1
    if spans_months.any():
        message = "The figure for a quarter or a year was spread evenly over its months."
        log.warn(forecast.place("volume", int(spans_months.argmax())), "Forecast months", message)
        forecast, month_offset = forecast.repeated(forecast["months"])
        monthly_figures = {key: forecast[key] / forecast["months"] for key in _FIGURE_COLUMNS}
        forecast = forecast.changed(month=forecast["month"] + month_offset, **monthly_figures)
    filled = has_figure(forecast)
    if not filled.any():
        message = "The Forecast has no figures, so it was not used."
        place = forecast.place("volume", 0)
        log.warn(place, "Empty table", message, "the forecast is blank", SIZING)
    return forecast.take(np.isin(forecast["month"], forecast["month"][filled]))


def _without_totals(forecast: Records, log: Log) -> Records:
    """Return the forecast without the rows that add up other rows.

    A quarter beside its own months is a total, and so is a lane's "All" beside its products. A
    total is left out even if its parts add up to another figure, though with a warning. A row with
    a blank product beside rows with products stays, since it may be other business. If every such
    row equals the sum of the rows beside it, that draws a warning too.
    """
    figure = np.nansum([forecast[key] for key in _FIGURE_COLUMNS], axis=0)
    filled = has_figure(forecast)
    start, months = forecast["month"], forecast["months"]
    product, is_whole_lane = forecast["product"], forecast["whole_lane"]
    lane = list(zip(*(forecast[key] for key in LANE_COLUMNS), strict=True))
    kept_by_lane_and_start: defaultdict[tuple[object, float], list[int]] = defaultdict(list)
    is_total = np.zeros(len(forecast), bool)
    equals_sum_by_row: dict[int, bool] = {}  # for rows with no product, beside rows with one
    # Months come before quarters and years. Among rows of one length, those with a named product
    # come first. So a row is met only after any that could be its parts.
    parts_before_totals = np.lexsort((is_whole_lane, product == "", months))
    for row in parts_before_totals.tolist():
        # The rows kept so far that are on this row's lane and start within its months.
        covered = [
            other
            for offset in range(months[row])
            for other in kept_by_lane_and_start[lane[row], start[row] + offset]
        ]
        if is_whole_lane[row]:
            parts = covered
        else:
            shorter = [other for other in covered if months[other] < months[row]]
            parts = [other for other in shorter if product[other] == product[row]]
        if parts:
            is_total[row] = True
            mismatch = abs(figure[parts].sum() - figure[row])
            if filled[row] and mismatch > _ROUNDING_SHARE * figure[row]:
                _warn_of_wrong_total(forecast, row, log)
            continue
        if not product[row] and any(product[covered]):
            equals_sum_by_row[row] = figure[covered].sum() == figure[row]
        if filled[row]:
            kept_by_lane_and_start[lane[row], start[row]].append(row)
    if equals_sum_by_row and all(equals_sum_by_row.values()):
        _warn_of_possible_total(forecast, next(iter(equals_sum_by_row)), log)
    if is_total.any():
        message = "Skipped this total of other rows or months, and any like it."
        log.note(forecast.place("volume", int(is_total.argmax())), "Totals skipped", message)
    return forecast.take(~is_total)


def _warn_of_wrong_total(forecast: Records, row: int, log: Log) -> None:
    message = (
        "This was taken for a total and left out, but the rows or months that it covers "
        "add up to another figure. Give what they lack in a row or column of its own."
    )
    alert = "a total in the forecast is not the sum of its parts"
    log.warn(forecast.place("volume", row), "Forecast figures", message, alert, SIZING)


def _warn_of_possible_total(forecast: Records, row: int, log: Log) -> None:
    message = 'This row was added to its lane\'s products. If it is their sum, call it "Total".'
    alert = "a forecast row with no product may be a total"
    log.warn(forecast.place("volume", row), "Forecast figures", message, alert, SIZING)
