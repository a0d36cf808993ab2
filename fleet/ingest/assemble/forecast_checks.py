"""Tests the forecast against itself and against the history of shipments. No figure is changed.

`forecast.build_forecast` calls these. A series is the monthly forecast for one lane and product.
Where a check takes `records` and `rows`, those are the Forecast table and one series' rows in it.
`typical_load` is the mean litres of a shipment in the history.

A lane is an origin and a destination, and `lane.shipments` counts its loads in the history
(Detail). A row gives either litres or a number of loads, so a series has an array by month for
each. Months are consecutive numbers. A warning's `alert` is a short form of it, which is printed
beside the program's answer. `SIZING` limits an alert to the answers that depend on future orders.
`log.refuse` logs an error that will stop the reading later; it does not raise.
"""

import difflib
import math
from collections.abc import Sequence

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.findings import SIZING
from fleet.ingest.log import Log, Place
from fleet.ingest.names import name_key, nearest
from fleet.ingest.values.records import Records
from fleet.model import Lane, LaneForecast
from fleet.months import month_name
from fleet.phrases import quoted

# If every month has less than this share of one load, the figures are probably numbers of loads.
_LEAST_VOLUME = 0.02
_MOST_LOADS = 100_000  # on one lane in one month; no railroad moves so many
_MISSPELLING_SIMILARITY = 0.9  # difflib's ratio; high, since lanes from one origin share much text
# How many months of zeros at the forecast's end are doubted, with several series and with one:
_ZERO_MONTHS_ON_ALL_LANES = 3  # several lanes do not all stop for a quarter by plan
_ZERO_MONTHS_ON_ONE_LANE = 12  # a single lane may rest for a season
# Pace is loads a day. No business grows to 5 times its pace, or shrinks to a fifth, so quickly.
_DOUBTFUL_PACE_FACTOR = 5
_BUSY_LANE_SHIPMENTS = 24  # a lane with fewer has no pace to speak of


def check_figures(
    records: Records, rows: Ints, litres_by_row: Floats, typical_load: float, log: Log
) -> None:
    """Refuse a series whose volumes are all next to nothing, or that has an impossible month."""
    litres, counts = np.nan_to_num(litres_by_row[rows]), np.nan_to_num(records["loads"][rows])
    if 0 < litres.max() < _LEAST_VOLUME * typical_load:
        message = (
            f"{litres.max():,.0f} L in a month is next to nothing beside a load of "
            f'{typical_load:,.0f} L. If these are loads, put "loads" in a Unit column.'
        )
        log.refuse(records.place("volume", rows[litres.argmax()]), "Forecast figures", message)
    loads = counts + litres / typical_load
    if loads.max() > _MOST_LOADS:
        row = rows[loads.argmax()]
        table, _ = records.source(row)
        key = "loads" if "loads" in table and counts.any() else "volume"
        message = f"That is {loads.max():,.0f} loads in a month. Check the figure and its unit."
        log.refuse(records.place(key, row), "Forecast figures", message)


def check_repeated_months(records: Records, rows: Ints, lane: Lane, log: Log) -> None:
    """Warn if a series has one month on several rows, which were added up."""
    _, first_of_each_month = np.unique(records["month"][rows], return_index=True)
    if len(first_of_each_month) < len(rows):
        row = np.delete(rows, first_of_each_month)[0]
        message = (
            f"{lane.name} has {month_name(int(records['month'][row]))} on more than one row. They "
            "were added up; delete one if it is a repeat."
        )
        alert = "forecast rows for the same lane and month were added up"
        log.warn(records.place("origin", row), "Repeated forecast", message, alert)


def check_early_stop(
    records: Records, rows: Ints, has_figure: Flags, last_month: int, lane: Lane, log: Log
) -> None:
    """Warn if a series has no figure in the forecast's `last_month`, and so is taken to stop.

    Nothing is said of a wholly blank series on a lane that has never shipped. `has_figure` marks
    the rows of the whole table that are not blank.
    """
    months = records["month"][rows]
    filled_months = months[has_figure[rows]]
    if len(filled_months):
        last_filled = int(filled_months.max())
        if last_filled >= last_month:
            return
        what_is_missing = f"no figure after {month_name(last_filled)}"
    elif lane.shipments:
        what_is_missing = "no figure"
    else:
        return
    message = (
        f"{lane.name} has {what_is_missing}, so it was taken to stop. "
        "Fill in its months, with 0 if it does stop."
    )
    alert = "a lane's forecast stops before the others', and was taken for its end"
    place = records.place("origin", rows[months.argmax()])
    log.warn(place, "Forecast months", message, alert, SIZING)


def check_new_lane(lane: Lane, shipped_lanes: Sequence[Lane], place: Place, log: Log) -> None:
    """Report a forecast lane that has no shipments. With no cycle time either, it is an error."""
    similar = _similar_lane_name(lane, shipped_lanes)
    hint = f" If it is {similar}, spell it as Detail does." if similar else ""
    if math.isnan(lane.cycle_days["actual"]):
        message = (
            f"{lane.name} has no shipments, so its cycle time is not known. Give it in the Fleet "
            f"List, or add --cycle-days.{hint}"
        )
        log.refuse(place, "No cycle time", message)
        return
    message = f"{lane.name} has no shipments, so it was taken for a new lane.{hint}"
    if similar:
        log.warn(place, "New lane", message, "a forecast lane may be misspelt", SIZING)
    else:
        log.note(place, "New lane", message)


def _similar_lane_name(lane: Lane, others: Sequence[Lane]) -> str | None:
    """Return the name of another lane that is spelt nearly alike, or has the ends swapped."""
    name_by_key = {name_key(other.name): other.name for other in others}
    close_keys = difflib.get_close_matches(
        name_key(lane.name), name_by_key, n=1, cutoff=_MISSPELLING_SIMILARITY
    )
    if close_keys:
        return name_by_key[close_keys[0]]
    return name_by_key.get(name_key(f"{lane.destination} - {lane.origin}"))


def check_new_products(all_series: Sequence[LaneForecast], log: Log) -> None:
    """Warn of a product that is new to its lane, while one that the lane ships has no forecast.

    If the two are one product under two names, it would be counted twice.
    """
    in_forecast = {(series.lane.name, series.product) for series in all_series}
    for series in all_series:
        lane = series.lane
        if not series.product or series.product in lane.products:
            continue
        omitted = sorted(key for key in lane.products if (lane.name, key) not in in_forecast)
        if omitted:
            guess = nearest(series.product, omitted) or omitted[0]
            message = (
                f"{lane.name} has not carried {quoted(series.product_name)}, so it was added to "
                f"what the lane ships. If it is {quoted(guess.upper())}, spell it as Detail does."
            )
            alert = "a forecast product is new to its lane, and was added to the others"
            log.warn(series.place, "Near match", message, alert, SIZING)


def check_trailing_zeros(all_series: Sequence[LaneForecast], first_month: int, log: Log) -> None:
    """Warn if every series ends in zeros, as formulas give for months that nobody has planned."""
    monthly = np.sum([series.loads + series.litres for series in all_series], axis=0)
    planned_months = len(np.trim_zeros(monthly, "b"))  # "b" trims only the back
    suspect_length = _ZERO_MONTHS_ON_ALL_LANES if len(all_series) > 1 else _ZERO_MONTHS_ON_ONE_LANE
    if len(monthly) - planned_months >= suspect_length:
        message = (
            f"Every lane is 0 from {month_name(first_month + planned_months)} on, so all shipping "
            "was taken to stop. If those months are only not planned yet, delete them."
        )
        alert = "the forecast ends in zeros"
        log.warn(all_series[0].place, "Forecast months", message, alert, SIZING)


def check_pace(
    all_series: Sequence[LaneForecast], typical_load: float, period_days: int, log: Log
) -> None:
    """Warn once if the forecast ships far faster or slower than the history did.

    The whole forecast is tested first, and then each busy lane, since one row may have its own
    unit.
    """
    comparable = [
        series
        for series in all_series
        if series.lane.shipments and (series.loads + series.litres).any()
    ]
    if not comparable:
        return
    groups = {"The forecast": comparable}
    for series in comparable:
        if series.lane.shipments >= _BUSY_LANE_SHIPMENTS:
            groups.setdefault(f"The forecast for {series.lane.name}", []).append(series)
    for subject, group in groups.items():
        pace = _relative_pace(group, typical_load, period_days)
        if not 1 / _DOUBTFUL_PACE_FACTOR < pace < _DOUBTFUL_PACE_FACTOR:
            cause = "for a year, or add up from month to month" if pace > 1 else "in thousands"
            times = float(f"{pace:.2g}")  # two digits, but as 120 and not 1.2e+02
            message = (
                f"{subject} is {times:,g} times the history's pace. Check its unit, and that the "
                f"figures are not {cause}."
            )
            alert = "the forecast's unit looks wrong"
            log.warn(group[0].place, "Doubtful unit", message, alert, SIZING)
            return


def _relative_pace(group: Sequence[LaneForecast], typical_load: float, period_days: int) -> float:
    """Return the forecast's loads a day for these series, divided by the history's on their lanes.

    Months with no loads do not count, so a lane that starts late or stops does not seem slow.
    """
    shipments_by_lane = {series.lane.name: series.lane.shipments for series in group}
    monthly_loads = np.zeros(len(group[0].loads))
    for series in group:
        monthly_loads += series.loads + series.litres / typical_load
    daily_loads = monthly_loads[monthly_loads > 0].mean() * 12 / 365
    return float(daily_loads * period_days / sum(shipments_by_lane.values()))
