"""The steps by which `loader.load` gets from opened sheets to a `Fleet`, in the order they run.

A *table* is the cells under one header on one sheet. *Records* are the clean columns of all the
tables of one kind, such as Detail (the shipments) or Cost Per Car (the leases). A *lane* is an
origin and a destination, and the *legs* are the four parts of a car's round trip on it.

Each step writes what it finds to the log, and the user reads the findings in that order.
"""

from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fleet.arrays import Ints
from fleet.findings import TableReading, by_level
from fleet.ingest.assemble.car_ranges import one_row_a_car
from fleet.ingest.assemble.carloads import one_row_a_load, volumes_per_car
from fleet.ingest.assemble.cars import (
    build_cars,
    cost_rows,
    find_currencies,
    find_freight_currencies,
)
from fleet.ingest.assemble.cycle_times import settle_cycles
from fleet.ingest.assemble.events.following import TrackedFeed, follow_cars
from fleet.ingest.assemble.events.joining import join_trips
from fleet.ingest.assemble.events.without_detail import (
    shipments_from_trips,
    with_full_cars,
    within_weight_limits,
)
from fleet.ingest.assemble.forecast import build_forecast
from fleet.ingest.assemble.forecast_rows import one_row_a_month
from fleet.ingest.assemble.lanes import build_lanes, build_products, build_shipments
from fleet.ingest.assemble.lease_checks import check_costs
from fleet.ingest.assemble.leases_in_force import leases_in_force
from fleet.ingest.assemble.linking import LinkedTables, link
from fleet.ingest.assemble.offers import build_offers
from fleet.ingest.assemble.order_dates import check_order_dates
from fleet.ingest.assemble.period import settle_period, within_dates
from fleet.ingest.assemble.physics import check_physics
from fleet.ingest.assemble.reversals import net_reversals
from fleet.ingest.assemble.same_day import settle_same_day
from fleet.ingest.assemble.screening.cars import screen_cars
from fleet.ingest.assemble.screening.marked import explain_errors, warn_of_struck_rows
from fleet.ingest.assemble.screening.repeats import drop_overlaps
from fleet.ingest.assemble.screening.shipments import drop_cancelled, screen_shipments
from fleet.ingest.assemble.shared_rents import rents_per_car
from fleet.ingest.assemble.shipment_checks import (
    check_example_rows,
    check_export_limits,
    check_shipments,
)
from fleet.ingest.assemble.trip_dates import legs_from_dates
from fleet.ingest.files.grid import Sheet
from fleet.ingest.layout.categories import count_values
from fleet.ingest.layout.choices import mention_choices
from fleet.ingest.layout.extra_rows import remove_extra_rows, skip_repeated_headers
from fleet.ingest.layout.filters import RowFilters
from fleet.ingest.layout.missed import mention_columns
from fleet.ingest.layout.recognition import recognise
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import COST_PER_CAR, DETAIL, EVENTS, FLEET_LIST, FORECAST, LEASE_OFFERS
from fleet.ingest.values.blanks import blank_unshipped_placeholders
from fleet.ingest.values.numbers import settle_decimal_marks
from fleet.ingest.values.outlook import forecast_columns, offer_columns
from fleet.ingest.values.places import ENDS
from fleet.ingest.values.records import (
    Records,
    assignment_columns,
    car_columns,
    read_records,
    shipment_columns,
)
from fleet.ingest.values.sightings import read_sightings
from fleet.ingest.values.status import skip_empty_moves, skip_estimates
from fleet.model import Fleet, Provenance, Tracking
from fleet.options.option import Choices
from fleet.phrases import listing


class Inputs(NamedTuple):
    """The files and the options of one call of `load`, which the fleet keeps a record of."""

    paths: list[Path]  # the files that were opened
    sheet_names: tuple[str, ...]  # every sheet in those files, read or not
    settings: Choices  # what the Settings sheets say
    choices: Choices  # each reading option's value, and where the value came from
    options: ReadOptions


class AllRecords(NamedTuple):
    """The records of each kind of table, before their cars and lanes are matched up."""

    detail: Records
    fleet_list: Records
    costs: Records
    forecast: Records
    offers: Records
    followed: TrackedFeed | None  # the cars' trips, if there are Events
    days: int | None  # the length of the history, where the shipments' dates do not settle it


class History(NamedTuple):
    """The records with their cars and lanes matched up, and each shipment's legs filled in."""

    linked: LinkedTables
    cost_row_by_car: Ints  # each car's record in Cost Per Car, or -1
    tracking: Tracking | None  # what the Events showed, if there are any
    records: AllRecords  # as they were before they were linked


def find_tables(sheets: list[Sheet], options: ReadOptions, log: Log) -> list[Table]:
    """Return the tables on the sheets, without totals, empty moves or filtered-out rows."""
    recognised = recognise(sheets, options, log)
    log.stop_if_unusable()
    tables = [Table(found, log) for found in recognised]
    filters = RowFilters(tables, options, log)

    # Take out the rows that are no records, such as totals and repeated headers.
    known_names: set[str] = set()
    for table in tables:
        _note_file_limits(table, log)
        if table.spec is EVENTS:
            skip_repeated_headers(table)
            skip_estimates(table)
        else:
            remove_extra_rows(table, known_names, options.fill_down, filters)

    # List the values that rows could be filtered by, before --only and --skip remove any.
    for table in tables:
        table.unread_values = count_values(table)
    filters.apply()

    for table in tables:
        if table.spec is DETAIL:
            skip_empty_moves(table)
        mention_choices(table)
        mention_columns(table)
    settle_decimal_marks([table for table in tables if table.spec is not EVENTS], options.decimal)
    return tables


def _note_file_limits(table: Table, log: Log) -> None:
    """Tell the user if the table's file left its encoding to be guessed, or hides error cells."""
    if encoding := table.sheet.encoding():
        message = f"Not UTF-8, so read as {encoding}. Check names with accents."
        log.note((table.sheet.label, None), "Encoding", message)
    if table.grid.errors_hidden:
        message = "In this file an error cell reads as a blank. Save it as .xlsx to find any."
        log.note((table.sheet.label, None), "Error cell", message)


def read_detail(tables: list[Table], options: ReadOptions, log: Log) -> Records:
    """Return Detail's records, without loads that were cancelled or that two files both list."""
    per_car = volumes_per_car(read_records(tables, DETAIL, shipment_columns, options), log)
    listed_once = drop_overlaps(per_car, options.same_day, log)
    return drop_cancelled(net_reversals(listed_once, log), log)


def with_date_order(options: ReadOptions, tables: list[Table]) -> ReadOptions:
    """Return the options, set to read dates year first if Detail's dates turned out to be.

    The dates of the other tables, such as lease ends, are too scattered to show their own order.
    """
    if not options.date_order and any(table.year_first for table in tables):
        return replace(options, date_order="ymd")
    return options


def read_all_records(
    tables: list[Table], detail: Records, options: ReadOptions, log: Log
) -> AllRecords:
    """Read the tables other than Detail, and return their records together with the shipments.

    If Detail has no rows, the shipments are the loaded trips that the Events show.
    """
    raw_fleet_list = read_records(tables, FLEET_LIST, assignment_columns, options)
    if len(raw_fleet_list):
        shipped = detail.columns.get("car", np.array([]))
        cars = blank_unshipped_placeholders(raw_fleet_list["car"], shipped)
        raw_fleet_list = raw_fleet_list.changed(car=cars)
    raw_costs = read_records(tables, COST_PER_CAR, car_columns, options)
    raw_forecast = read_records(tables, FORECAST, forecast_columns, options)
    offers = read_records(tables, LEASE_OFFERS, offer_columns, options)
    log.tables[:0] = _table_readings(tables)
    for table in tables:
        warn_of_struck_rows(table)
        explain_errors(table, options)
    fleet_list, costs = one_row_a_car([raw_fleet_list, raw_costs], detail, log)
    forecast = one_row_a_month(raw_forecast, log)
    followed = _follow_events(tables, detail, [fleet_list, forecast], options, log)

    days = options.days
    if followed and not any(len(table) for table in detail.tables):
        detail = shipments_from_trips(followed, log)
        if days is None and len(set(detail["date"].tolist())) == 1:
            days = max(1, round(followed.days.span))  # one ship date gives no period
    if not len(detail):
        # If bad rows are what stops the run, their own errors are the explanation.
        if not log.bad_rows or options.skip_bad_rows:
            _refuse_no_shipments(tables, followed, log)
        log.stop_if_unusable()
    return AllRecords(detail, fleet_list, costs, forecast, offers, followed, days)


def _table_readings(tables: list[Table]) -> list[TableReading]:
    """Return an account of how each kind of table on each sheet was read.

    A forecast with a column for each month is read as several tables. Their accounts are merged:
    a column counts as unread only if none of those tables read it.
    """
    readings: dict[tuple[str, str], TableReading] = {}
    for table in tables:
        reading = table.reading()
        first = readings.get((reading.table, reading.sheet), reading)
        readings[reading.table, reading.sheet] = replace(
            first,
            columns=tuple(dict.fromkeys(first.columns + reading.columns)),
            unread=tuple(header for header in first.unread if header in reading.unread),
            unread_values=tuple(
                column for column in first.unread_values if column in reading.unread_values
            ),
        )
    return list(readings.values())


def _event_tables(tables: list[Table]) -> list[Table]:
    return [table for table in tables if table.spec is EVENTS and len(table)]


def _follow_events(
    tables: list[Table], detail: Records, others: list[Records], options: ReadOptions, log: Log
) -> TrackedFeed | None:
    """Return the cars' trips as the Events show them, or None if there is no usable event.

    The events' places are spelt as the origins and destinations of `detail` and `others` are.
    """
    event_tables = _event_tables(tables)
    if not event_tables:
        return None
    check_export_limits(event_tables, log)
    place_columns = (records[end].tolist() for records in (detail, *others) for end in ENDS)
    known_places = list(dict.fromkeys(chain.from_iterable(place_columns)))
    sightings = read_sightings(event_tables, known_places, options, log)
    return follow_cars(sightings, detail, options, log)


def _refuse_no_shipments(tables: list[Table], followed: TrackedFeed | None, log: Log) -> None:
    """Log the error that there are no shipments, with advice for Detail or for Events alone."""
    event_tables = _event_tables(tables)
    detail_has_rows = any(len(table) for table in tables if table.spec is DETAIL)
    if event_tables and not detail_has_rows:
        message = (
            "The events hold no loaded trip from one place to another. Check the Load Status "
            "column, and that releases and placements are among the codes; --event CODE=MEANING "
            "says what one means."
        )
        if followed and followed.codes:
            meanings = [f"{code.code} as {code.meaning}" for code in followed.codes]
            message += f" They were read as: {listing(meanings, most=20)}."
    else:
        message = "There are no loaded shipments to size a fleet for. Add them to this table."
    table_at_fault = event_tables[0] if event_tables else tables[0]
    log.refuse(table_at_fault.place("car"), "No shipments", message)


def screen_records(records: AllRecords, options: ReadOptions, log: Log) -> AllRecords:
    """Return the records without the shipments, cars and leases that do not belong."""
    in_period = within_dates(records.detail, options.since, options.until, log)
    detail = screen_shipments(in_period, [records.fleet_list, records.costs], options, log)
    # Whether a car is gone is judged by all its shipments, in the period or not.
    fleet_list = screen_cars(records.fleet_list, records.detail, log)
    all_leases = screen_cars(records.costs, records.detail, log)
    costs = leases_in_force(rents_per_car(all_leases, records.offers, log), detail, log)
    return records._replace(detail=detail, fleet_list=fleet_list, costs=costs)


def link_history(records: AllRecords, options: ReadOptions, log: Log) -> History:
    """Match up the tables' cars and lanes, settle each shipment's volume, and fill in its legs."""
    linked = link([records.detail, records.fleet_list, records.forecast], records.costs, log)
    cost_row_by_car = cost_rows(linked, log)

    if linked.has_volumes:
        with_volumes = settle_same_day(linked, cost_row_by_car, options.same_day, log)
    else:
        with_volumes = with_full_cars(linked, cost_row_by_car, log)

    # Events give the legs more exactly than the dates in Detail do.
    if records.followed:
        with_legs, tracking = join_trips(with_volumes, records.followed, options, log)
    else:
        with_legs, tracking = legs_from_dates(with_volumes, log), None
    return History(with_legs, cost_row_by_car, tracking, records)


def build_fleet(history: History, inputs: Inputs, options: ReadOptions, log: Log) -> Fleet:
    """Build the cars, lanes, shipments, forecast and offers, check them, and return the fleet."""
    records = history.records
    period = settle_period(history.linked.detail, records.days, log)
    cycles = settle_cycles(history.linked, options, log)
    log.stop_if_unusable()
    cars = build_cars(history.linked, history.cost_row_by_car, log)

    # Check the shipments, and bring them to their final form.
    if history.linked.has_volumes:
        check_shipments(history.linked, cars, history.cost_row_by_car, options, log)
        linked = one_row_a_load(check_order_dates(history.linked, cycles, log))
    else:
        check_example_rows(history.linked, log)
        # These lanes only supply weight limits. A spare log keeps their findings from doubling.
        draft_lanes = build_lanes(history.linked, cycles, cars, period.days, Log())
        linked = within_weight_limits(history.linked, draft_lanes, cars)

    lanes = build_lanes(linked, cycles, cars, period.days, log)
    check_physics(linked, lanes, period.days, log)
    check_costs(linked, period.last, log)
    products, product_by_shipment = build_products(linked)
    forecast = build_forecast(linked, lanes, period.last, period.days, log)
    offers = build_offers(records.offers, cars, log)
    log.stop_if_unusable()

    first_day = period.first.toordinal() if period.first else 0
    shipments = build_shipments(linked, product_by_shipment, first_day)
    currencies = find_currencies([records.costs, records.offers], log)
    freight_currencies = find_freight_currencies([linked.detail, records.fleet_list], log)
    return Fleet(
        lanes=lanes[: linked.shipped_lane_count],  # those with shipments come first
        cars=cars,
        shipments=shipments,
        days=period.days,
        first_date=period.first,
        last_date=period.last,
        findings=by_level(log.findings),
        source=_provenance(inputs, log),
        products=products,
        currencies=currencies,
        forecast=forecast,
        offers=offers,
        tracking=history.tracking,
        has_volumes=linked.has_volumes,
        freight_currencies=freight_currencies,
    )


def _provenance(inputs: Inputs, log: Log) -> Provenance:
    """Return the record of where the fleet came from and how it was read."""
    commonest_unit = max(log.volume_units, key=log.volume_units.__getitem__, default=("L", 1.0))
    return Provenance(
        paths=tuple(path.absolute() for path in inputs.paths),
        tables=tuple(log.tables),
        units=tuple(log.units),
        assumed_units=tuple(log.assumed_units),
        options=inputs.options.as_flags(),
        skipped_rows=len(log.bad_rows),
        choices=inputs.choices,
        settings=inputs.settings,
        sheets=inputs.sheet_names,
        volume_unit=commonest_unit,
    )
