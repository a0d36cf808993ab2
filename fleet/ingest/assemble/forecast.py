"""Builds the `Forecast` from the rows of the Forecast table, which by now are one month each.

The result has a series of monthly litres and loads for each lane (origin and destination) and
product. A month is the number `12 * year + month - 1`. A row's figure is in one of three columns:
`litres`, `loads`, or `bare` for a volume with no unit; the others are NaN. The history is Detail,
the table of shipments. The tests of the figures against it are in `forecast_checks`.

A warning's `alert` is a short form of it, which is printed beside the program's answer. `SIZING`
limits an alert to the answers that depend on future orders. `log.refuse` only logs an error;
`log.stop_if_unusable` raises if there is one.
"""

from collections.abc import Sequence
from datetime import date

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.findings import SIZING
from fleet.ingest.assemble import forecast_checks
from fleet.ingest.assemble.forecast_rows import has_figure
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.assemble.screening.forecast import check_versions
from fleet.ingest.log import Log, Place
from fleet.ingest.names import product_key
from fleet.ingest.units import UNITS
from fleet.ingest.values.records import Records
from fleet.model import Forecast, Lane, LaneForecast
from fleet.months import month_name, month_of
from fleet.phrases import listing

_MOST_MONTHS = 240  # nobody plans so far ahead, so a later month has a mistyped year


def build_forecast(
    linked: LinkedTables,
    lanes: Sequence[Lane],
    last_shipment: date | None,
    period_days: int,
    log: Log,
) -> Forecast | None:
    """Return the forecast, or None if there is no such table, and report what looks wrong in it.

    `lanes` has one for each of `linked.routes`, with or without shipments. `period_days` is the
    length of the history.
    """
    records = linked.forecast
    if not len(records):
        return None
    months = records["month"].astype(np.int64)
    first_month, last_month = _month_span(records, months, last_shipment, log)
    month_count = last_month + 1 - first_month
    in_span = (months >= first_month) & (months <= last_month)
    litres, filled = _volumes_in_litres(linked, log), has_figure(records)
    typical_load = float(np.mean(linked.detail["litres"]))
    # A column such as Version may explain why months repeat. It then has a warning of its own.
    repeats_explained = check_versions(records.take(in_span), log)

    groups = _rows_by_lane_and_product(linked, np.flatnonzero(in_span))
    all_series = []
    for (lane_number, product), rows in groups:
        lane, month_offsets = lanes[lane_number], months[rows] - first_month
        series = LaneForecast(
            lane,
            product,
            product_name=records["product"][rows[0]],
            litres=_sum_by_month(litres[rows], month_offsets, month_count),
            loads=_sum_by_month(records["loads"][rows], month_offsets, month_count),
            place=records.place("origin", rows[0]),
        )
        all_series.append(series)
        forecast_checks.check_figures(records, rows, litres, typical_load, log)
        if not repeats_explained:
            forecast_checks.check_repeated_months(records, rows, lane, log)
        forecast_checks.check_early_stop(records, rows, filled, last_month, lane, log)
        if not lane.shipments and (series.litres.any() or series.loads.any()):
            forecast_checks.check_new_lane(
                lane, lanes[: linked.shipped_lane_count], series.place, log
            )
    forecast_checks.check_new_products(all_series, log)
    forecast_checks.check_trailing_zeros(all_series, first_month, log)
    forecast_checks.check_pace(all_series, typical_load, period_days, log)
    return Forecast(first_month, month_count, tuple(all_series))


def _rows_by_lane_and_product(
    linked: LinkedTables, rows: Ints
) -> list[tuple[tuple[int, str], Ints]]:
    """Group these rows of the forecast by lane number and product key, in the order met."""
    lanes = linked.forecast_lane[rows].tolist()
    products = map(product_key, linked.forecast["product"][rows])
    groups: dict[tuple[int, str], list[int]] = {}
    for row, lane, product in zip(rows.tolist(), lanes, products, strict=True):
        groups.setdefault((lane, product), []).append(row)
    return [(key, np.array(members)) for key, members in groups.items()]


def _sum_by_month(figures: Floats, month_offsets: Ints, month_count: int) -> Floats:
    return np.bincount(month_offsets, np.nan_to_num(figures), month_count).astype(float)


def _month_span(
    records: Records, months: Ints, last_shipment: date | None, log: Log
) -> tuple[int, int]:
    """Return the first and last months to use. Those before the last shipment's month are left out.

    A forecast that is all in the past, or that reaches too far ahead, stops the reading.

    A month within the span that has no row at all draws a warning.
    """
    earliest, latest = int(months.min()), int(months.max())
    current = month_of(last_shipment) if last_shipment else earliest
    first_used = int(months[months >= current].min(initial=latest))
    topic, latest_cell = "Forecast months", _month_cell(records, int(months.argmax()))
    if latest < current:
        message = (
            f"The forecast ends in {month_name(latest)}, before the history does "
            f"({last_shipment}). Bring it up to date, cut the history with --until, or leave it "
            'out with --sheet "forecast=".'
        )
        log.refuse(latest_cell, topic, message)
    elif latest - min(current, earliest) >= _MOST_MONTHS:
        message = f"{month_name(latest)} is over {_MOST_MONTHS // 12} years off. Check the years."
        log.refuse(latest_cell, topic, message)
    else:
        skipped = sorted(set(range(first_used, latest)) - set(months.tolist()))
        if skipped:
            message = (
                f"No lane has a row for {listing(map(month_name, skipped), most=4)}, so nothing is "
                "taken to ship then. Check the months and their years."
            )
            log.warn(latest_cell, topic, message, "the forecast skips some months", SIZING)
    log.stop_if_unusable()
    if earliest < current:
        message = (
            f"The history covers the months before {month_name(current)}, so they were left out."
        )
        log.note(_month_cell(records, int(months.argmin())), topic, message)
    return first_used, latest


def _month_cell(records: Records, row: int) -> Place:
    """Return the cell that names a row's month: a header, if each month has a column of its own."""
    table, position = records.source(row)
    return table.place("volume") if table.header.period else table.place("month", position)


def _volumes_in_litres(linked: LinkedTables, log: Log) -> Floats:
    """Return each forecast row's volume in litres, or NaN if the row gives none.

    A volume with no unit is read in the unit of its lane's shipments, or of all shipments if the
    lane is new. It is an error if those have several units, or none.
    """
    records, detail = linked.forecast, linked.detail
    litres: Floats = records["litres"].copy()
    unitless = ~np.isnan(records["bare"])
    if not unitless.any():
        return litres
    first_unitless = int(unitless.argmax())
    if not linked.has_volumes:
        message = (
            "The volume has no unit, and no Detail was read to give it one. Add a Unit column."
        )
        log.refuse(records.place("volume", first_unitless), "No unit", message)
        return litres
    first_place_by_unit: dict[str, Place] = {}
    for lane in np.unique(linked.forecast_lane[unitless]).tolist():
        on_lane = unitless & (linked.forecast_lane == lane)
        place = records.place("volume", int(on_lane.argmax()))
        shipments = linked.lane_shipments[lane]
        if not len(shipments):
            shipments = np.arange(len(detail))
        units = np.unique(detail["unit"][shipments])
        if len(units) > 1:
            message = "The volume has no unit, and Detail uses several. Add a Unit column."
            log.refuse(place, "No unit", message)
            continue
        # `figure` is a shipment's volume as the user typed it, in that unit.
        litres_per_unit = detail["litres"][shipments].sum() / detail["figure"][shipments].sum()
        litres[on_lane] = records["bare"][on_lane] * litres_per_unit
        first_place_by_unit.setdefault(UNITS[units[0]].name, place)
    _report_assumed_units(first_place_by_unit, records["unit"][:first_unitless], log)
    return litres


def _report_assumed_units(place_by_unit: dict[str, Place], units_above: Ints, log: Log) -> None:
    """Say which units were assumed, with a warning if the nearest unit typed above is another.

    A user may type a unit once and mean it for the rows below. `units_above` covers the rows above
    the first volume with no unit. It has each one's position in `UNITS`, or -1 for none.
    """
    typed_above = units_above[units_above >= 0]
    unit_above = UNITS[typed_above[-1]].name if len(typed_above) else None
    for unit, place in place_by_unit.items():
        message = f"The forecast has no unit here, so it was read in {unit}, as in Detail."
        if unit_above is None or unit_above == unit:
            log.note(place, "Assumed unit", message)
        else:
            message += f" If it is {unit_above}, as on a row above, fill in the Unit."
            log.warn(place, "Doubtful unit", message, "some forecast rows have no unit", SIZING)
