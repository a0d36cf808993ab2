"""The steps by which `loader.load` gets from opened sheets to a `Fleet`, in the order they run.

The user's files describe a fleet of railroad tank cars in up to six kinds of table. Detail lists
the shipments, Fleet List gives each car its lane, Cost Per Car has the leases, and Events has the
railroads' sightings of the cars. Forecast and Lease Offers look ahead.

A *table* is the cells under one header on one sheet. *Records* are the clean columns of all the
tables of one kind. A *lane* is an origin and a destination. Its *cycle time* is the days of a car's
round trip, which has four *legs*: origin dwell, loaded transit, destination dwell and empty
transit. To *settle* a thing is to decide it from evidence that may be partial or conflict.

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
from fleet.ingest.assemble.cycle_times import LaneCycle, settle_cycles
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
from fleet.ingest.values.blanks import without_placeholder_cars
from fleet.ingest.values.numbers import settle_decimal_marks
from fleet.ingest.values.outlook import forecast_columns, offer_columns
from fleet.ingest.values.places import ENDS
from fleet.ingest.values.records import (
    Records,
    cost_per_car_columns,
    fleet_list_columns,
    read_records,
    shipment_columns,
)
from fleet.ingest.values.sightings import read_sightings
from fleet.ingest.values.status import skip_empty_moves, skip_estimates
from fleet.model import Car, Fleet, Provenance, Tracking
from fleet.options.option import Choices
from fleet.phrases import listing


class Inputs(NamedTuple):
    """The files and the options of one call of `load`, which the fleet keeps a record of."""

    paths: list[Path]  # the files that were opened
    sheet_names: tuple[str, ...]  # every sheet in those files, read or not
    settings: Choices  # only what the Settings sheets say, before the caller's options overrule it
    choices: Choices  # each reading option's final value, and where the value came from
    options: ReadOptions  # those final values, without what `with_date_order` later infers


class AllRecords(NamedTuple):
    """The records of each kind of table, before their cars and lanes are matched up."""

    detail: Records
    fleet_list: Records
    costs: Records
    forecast: Records
    offers: Records
    tracked: TrackedFeed | None  # the cars' trips as the Events show them, if there are any
    # The length of the history: that of --days, or the Events' span if all their trips start on one
    # day. It is None if the ship dates are to give it.
    history_days: int | None


class History(NamedTuple):
    """The records with their cars and lanes matched up, and each shipment's legs filled in."""

    linked: LinkedTables
    cost_row_by_car: Ints  # each car's record in Cost Per Car, or -1
    tracking: Tracking | None  # the summary of the Events that reports show, if there are any
    records: AllRecords  # screened, but not yet linked


def find_tables(sheets: list[Sheet], options: ReadOptions, log: Log) -> list[Table]:
    """Return the tables on the sheets, without totals, empty moves or filtered-out rows."""
    recognised = recognise(sheets, options, log)
    log.stop_if_unusable()
    tables = [Table(found, log) for found in recognised]
    filters = RowFilters(tables, options, log)

    # Take out the rows that are no records, such as totals and repeated headers. Each table adds to
    # `known_places`, so that a place called TOTAL in one is not taken for a total in the next. The
    # filters are not applied yet. They are passed so that the blanks on rows that the user skips,
    # such as trucks with no car, are not taken for labels to fill down.
    known_places: set[str] = set()
    for table in tables:
        _note_file_limits(table, log)
        if table.spec is EVENTS:
            skip_repeated_headers(table)
            skip_estimates(table)
        else:
            remove_extra_rows(table, known_places, options.fill_down, filters)

    # The web page offers the values of unread columns, such as Mode, as filters to tick. So count
    # them before --only and --skip remove any rows.
    for table in tables:
        table.unread_values = count_values(table)
    filters.apply()

    for table in tables:
        if table.spec is DETAIL:
            skip_empty_moves(table)
        mention_choices(table)  # where several columns could have been one field
        mention_columns(table)  # unread ones that may hold a field that the table lacks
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
    """Return Detail's records, with each load once and with the volume of one car."""
    rows = read_records(tables, DETAIL, shipment_columns, options)
    # A row may give the total for several cars.
    per_car = volumes_per_car(rows, log)
    # Two exports may overlap. With `--same-day separate`, the user says that each copy is a load.
    listed_once = drop_overlaps(per_car, options.same_day, log)
    # A reversal is a row, mostly with a negative volume, that takes back an earlier load.
    not_reversed = net_reversals(listed_once, log)
    return drop_cancelled(not_reversed, log)


def with_date_order(options: ReadOptions, tables: list[Table]) -> ReadOptions:
    """Return the options, with the date order set to year first if Detail's dates are written so.

    Call this when only Detail has been read, so that no other table has `year_first` set. The dates
    of the others, such as lease ends, are too scattered to show their own order.
    """
    if not options.date_order and any(table.year_first for table in tables):
        return replace(options, date_order="ymd")
    return options


def read_all_records(
    tables: list[Table], detail: Records, options: ReadOptions, log: Log
) -> AllRecords:
    """Read the tables other than Detail, and return their records together with the shipments.

    If Detail has no rows, the shipments are the loaded trips that the Events show.

    Raises `InputError` if that still leaves no shipment.
    """
    raw_fleet_list = _read_fleet_list(tables, detail, options)
    raw_costs = read_records(tables, COST_PER_CAR, cost_per_car_columns, options)
    raw_forecast = read_records(tables, FORECAST, forecast_columns, options)
    offers = read_records(tables, LEASE_OFFERS, offer_columns, options)
    _log_what_was_read(tables, options, log)

    # Expand ranges such as `ABCX 1001-1010` into cars, and a forecast's quarters into months.
    fleet_list, costs = one_row_a_car([raw_fleet_list, raw_costs], detail, log)
    forecast = one_row_a_month(raw_forecast, log)

    tracked = _follow_events(tables, detail, [fleet_list, forecast], options, log)
    history_days = options.days
    if tracked and not _detail_has_rows(tables):
        detail = shipments_from_trips(tracked, log)
        if history_days is None and len(set(detail["date"].tolist())) == 1:
            history_days = max(1, round(tracked.days.span))  # one ship date gives no period

    if not len(detail):
        bad_rows_explain_it = bool(log.bad_rows) and not options.skip_bad_rows
        if not bad_rows_explain_it:
            _refuse_no_shipments(tables, tracked, log)
        log.stop_if_unusable()
    return AllRecords(detail, fleet_list, costs, forecast, offers, tracked, history_days)


def _read_fleet_list(tables: list[Table], detail: Records, options: ReadOptions) -> Records:
    """Return the Fleet List's records, with a blank for a car such as `NA` that never shipped."""
    fleet_list = read_records(tables, FLEET_LIST, fleet_list_columns, options)
    if not len(fleet_list):
        return fleet_list
    shipped_cars = detail.columns.get("car", np.array([]))  # there may be only Events
    return fleet_list.changed(car=without_placeholder_cars(fleet_list["car"], shipped_cars))


def _log_what_was_read(tables: list[Table], options: ReadOptions, log: Log) -> None:
    """Log each table's columns, its struck-through rows, and what its rows with errors share."""
    # The log has only the Settings sheets so far, and the user is shown the data before those.
    log.tables[:0] = _table_readings(tables)
    for table in tables:
        warn_of_struck_rows(table)
        explain_errors(table, options)


def _detail_has_rows(tables: list[Table]) -> bool:
    """Tell whether Detail has any row, even one with an error, which gives no record."""
    return any(len(table) for table in tables if table.spec is DETAIL)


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


def _refuse_no_shipments(tables: list[Table], tracked: TrackedFeed | None, log: Log) -> None:
    """Log the error that there are no shipments, with advice for Detail or for Events alone."""
    event_tables = _event_tables(tables)
    if event_tables and not _detail_has_rows(tables):
        table_at_fault = event_tables[0]
        message = (
            "The events hold no loaded trip from one place to another. Check the Load Status "
            "column, and that releases and placements are among the codes; --event CODE=MEANING "
            "says what one means."
        )
        if tracked and tracked.codes:
            meanings = [f"{code.code} as {code.meaning}" for code in tracked.codes]
            message += f" They were read as: {listing(meanings, most=20)}."
    else:
        table_at_fault = tables[0]  # Detail is listed first
        message = "There are no loaded shipments to size a fleet for. Add them to this table."
    log.refuse(table_at_fault.place("car"), "No shipments", message)


def screen_records(records: AllRecords, options: ReadOptions, log: Log) -> AllRecords:
    """Return the records without the rows that say nothing of the fleet as it runs today.

    Those are shipments outside --since and --until, rows that are no rail shipment of the user's
    (such as truck loads), cars that were returned or scrapped, and leases that were replaced.
    """
    in_period = within_dates(records.detail, options.since, options.until, log)
    detail = screen_shipments(in_period, [records.fleet_list, records.costs], options, log)
    # Whether a car has left the fleet is judged by all its shipments, in the period or not.
    fleet_list = screen_cars(records.fleet_list, records.detail, log)
    all_leases = screen_cars(records.costs, records.detail, log)
    # One rent may cover several cars. The offers help to tell, by showing what one car costs.
    per_car = rents_per_car(all_leases, records.offers, log)
    costs = leases_in_force(per_car, detail, log)
    return records._replace(detail=detail, fleet_list=fleet_list, costs=costs)


def link_history(records: AllRecords, options: ReadOptions, log: Log) -> History:
    """Match up the tables' cars and lanes, settle each shipment's volume, and fill in its legs."""
    linked = link([records.detail, records.fleet_list, records.forecast], records.costs, log)
    cost_row_by_car = cost_rows(linked, log)

    if linked.has_volumes:
        # Rows for one car on one day may be the parts of one load.
        with_volumes = settle_same_day(linked, cost_row_by_car, options.same_day, log)
    else:
        # Shipments that were made from Events have no volumes, so each car is taken as full.
        with_volumes = with_full_cars(linked, cost_row_by_car, log)

    # Events give the legs more exactly than the dates in Detail do.
    if records.tracked:
        with_legs, tracking = join_trips(with_volumes, records.tracked, options, log)
    else:
        with_legs, tracking = legs_from_dates(with_volumes, log), None
    return History(with_legs, cost_row_by_car, tracking, records)


def build_fleet(history: History, inputs: Inputs, options: ReadOptions, log: Log) -> Fleet:
    """Build the cars, lanes, shipments, forecast and offers, check them, and return the fleet."""
    records = history.records
    period = settle_period(history.linked.detail, records.history_days, log)
    cycle_times = settle_cycles(history.linked, options, log)
    log.stop_if_unusable()
    cars = build_cars(history.linked, history.cost_row_by_car, log)
    linked = _final_shipments(history, cycle_times, cars, period.days, options, log)

    lanes = build_lanes(linked, cycle_times, cars, period.days, log)
    check_physics(linked, lanes, period.days, log)  # whether the cars could have made these trips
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
        # The lanes after these have no shipments. They were built for the forecast and the checks.
        lanes=lanes[: linked.shipped_lane_count],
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


def _final_shipments(
    history: History,
    cycle_times: list[LaneCycle],
    cars: tuple[Car, ...],
    days: int,
    options: ReadOptions,
    log: Log,
) -> LinkedTables:
    """Check the shipments, and return the tables with one shipment for each carload."""
    linked = history.linked
    if linked.has_volumes:
        check_shipments(linked, cars, history.cost_row_by_car, options, log)
        # A row that stands for three cars becomes three shipments.
        return one_row_a_load(check_order_dates(linked, cycle_times, log))

    # The volumes were assumed, so the one check that applies is for the template's made-up cars.
    check_example_rows(linked, log)
    # A full car may be too heavy for its lane, and its volume is then cut to the lane's limit. The
    # lanes are built again afterwards, so a spare log keeps their findings from being told twice.
    draft_lanes = build_lanes(linked, cycle_times, cars, days, Log())
    return within_weight_limits(linked, draft_lanes, cars)


def _provenance(inputs: Inputs, log: Log) -> Provenance:
    """Return the record of where the fleet came from and how it was read."""
    rows_by_unit = log.volume_units  # a unit is its name and its size in litres
    commonest_unit = max(rows_by_unit, key=rows_by_unit.__getitem__, default=("L", 1.0))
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
