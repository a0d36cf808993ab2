"""`load`: the steps from files to a `Fleet`."""

import gc
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeAlias

from fleet.errors import OptionError
from fleet.findings import TableReading, by_level
from fleet.ingest.assemble.car_ranges import one_row_a_car
from fleet.ingest.assemble.carloads import one_row_a_load, volumes_per_car
from fleet.ingest.assemble.cars import (
    build_cars,
    cost_rows,
    find_currencies,
    find_freight_currencies,
)
from fleet.ingest.assemble.checks import check_example_rows, check_round_counts, check_shipments
from fleet.ingest.assemble.cycle_times import settle_cycles
from fleet.ingest.assemble.events.alone import shipments_from, with_full_cars, within_limits
from fleet.ingest.assemble.events.following import Followed, follow_cars
from fleet.ingest.assemble.events.joining import join_trips
from fleet.ingest.assemble.forecast_rows import one_row_a_month
from fleet.ingest.assemble.lanes import build_lanes, build_products, build_shipments
from fleet.ingest.assemble.lease_checks import check_costs
from fleet.ingest.assemble.leases_in_force import leases_in_force
from fleet.ingest.assemble.linking import link
from fleet.ingest.assemble.offers import build_offers
from fleet.ingest.assemble.order_dates import check_order_dates
from fleet.ingest.assemble.outlook import build_forecast
from fleet.ingest.assemble.period import settle_period, within_dates
from fleet.ingest.assemble.physics import check_physics
from fleet.ingest.assemble.reversals import net_reversals
from fleet.ingest.assemble.same_day import settle_same_day
from fleet.ingest.assemble.screening.cars import screen_cars
from fleet.ingest.assemble.screening.marked import explain_errors, warn_of_struck_rows
from fleet.ingest.assemble.screening.repeats import drop_overlaps
from fleet.ingest.assemble.screening.shipments import drop_cancelled, screen_shipments
from fleet.ingest.assemble.shared_rents import rents_per_car
from fleet.ingest.assemble.trip_dates import legs_from_dates
from fleet.ingest.files.grid import Sheet
from fleet.ingest.files.sources import open_sources
from fleet.ingest.layout.categories import count_values
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.choices import mention_choices
from fleet.ingest.layout.extra_rows import remove_extra_rows, skip_repeated_headers
from fleet.ingest.layout.filters import RowFilters, without_overruled
from fleet.ingest.layout.missed import mention_columns
from fleet.ingest.layout.recognition import recognise
from fleet.ingest.layout.settings import read_settings
from fleet.ingest.layout.table import Table
from fleet.ingest.layout.unread import mention_files
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import COST_PER_CAR, DETAIL, EVENTS, FLEET_LIST, FORECAST, LEASE_OFFERS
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
from fleet.model import Fleet, Progress, Provenance, no_progress
from fleet.options.option import choose
from fleet.options.reading import READING
from fleet.phrases import listing

PathLike: TypeAlias = str | os.PathLike[str]
_READERS = {
    FLEET_LIST: assignment_columns,
    COST_PER_CAR: car_columns,
    FORECAST: forecast_columns,
    LEASE_OFFERS: offer_columns,
}


def load(
    *sources: PathLike | Iterable[PathLike],
    since: date | str | None = None,
    until: date | str | None = None,
    days: int | None = None,
    cycle_days: float | None = None,
    unit: str | None = None,
    density: float | None = None,
    gallon: str | None = None,
    barrel: str | float | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    column: Mapping[str, str] | None = None,
    sheet: Mapping[str, str | Iterable[str]] | None = None,
    skip_bad_rows: bool | None = None,
    same_day: str | None = None,
    fill_down: bool | None = None,
    as_of: date | str | None = None,
    event: Mapping[str, str] | None = None,
    only: Mapping[str, str | Iterable[str]] | None = None,
    skip: Mapping[str, str | Iterable[str]] | None = None,
    progress: Progress = no_progress,
) -> Fleet:
    """Read workbooks, text files, zip files, or folders or patterns of them.

    The options are those of the command line, and one that is None may come from Settings.
    `column` maps a field to its header, `sheet` a table to its sheet or sheets, and `event` an
    event code to its meaning. `only` and `skip` map a header to the value or values whose rows
    are read or left out. Raises `InputError` with every error found.
    """
    given = dict(locals())
    given["column"] = list(column.items()) if column else None
    given["event"] = [(str(code), meaning) for code, meaning in (event or {}).items()] or None
    given |= {"sheet": _pairs(sheet), "only": _pairs(only), "skip": _pairs(skip)}
    paths = [
        Path(path)
        for source in sources
        for path in ([source] if isinstance(source, str | os.PathLike) else source)
    ]
    if not paths:
        raise OptionError("Name at least one workbook, CSV file or folder.")
    ReadOptions.chosen(choose(READING, given, {}))  # a wrong call need not wait for the files
    log = Log()
    with _collector_paused():
        progress("Reading", 0, 3)
        with ExitStack() as stack:
            opened = open_sources(paths, stack)
            mention_files(opened.passed_over, log)
            sheets = opened.sheets
            names = tuple(dict.fromkeys(each.name for each in sheets))
            settings = read_settings(sheets, log)
            choices = choose(READING, given, without_overruled(settings, given["only"] or []))
            options = ReadOptions.chosen(choices)
            log.skip_bad_rows = options.skip_bad_rows
            progress("Reading", 1, 3)
            tables = _read_tables(sheets, options, log)
        progress("Reading", 2, 3)
        fleet = _build(tables, options, log)
        paths = opened.paths
        del tables, sheets, opened, stack  # or the collector would walk them as it restarts
    source = Provenance(
        tuple(path.absolute() for path in paths),
        tuple(log.tables),
        tuple(log.units),
        tuple(log.assumed_units),
        options.as_flags(),
        len(log.bad_rows),
        choices,
        settings,
        names,
        max(log.volume_units, key=log.volume_units.__getitem__, default=("L", 1.0)),
    )
    return fleet(findings=by_level(log.findings), source=source)


def _pairs(values_by_name: Mapping[str, object] | None) -> list[tuple[str, str]] | None:
    """Pair each name with its value, or with each of its values. Return None for no pairs."""
    pairs = []
    for name, values in (values_by_name or {}).items():
        if isinstance(values, Iterable) and not isinstance(values, str):
            pairs += [(name, as_text(value)) for value in values]
        else:
            pairs.append((name, as_text(values)))
    return pairs or None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A million rows are a million lists, which the collector would walk again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read_tables(sheets: list[Sheet], options: ReadOptions, log: Log) -> list[Table]:
    found = recognise(sheets, options, log)
    log.stop_if_unusable()
    tables = [Table(each, log) for each in found]
    filters = RowFilters(tables, options, log)
    known_names: set[str] = set()
    for table in tables:
        if encoding := table.sheet.encoding():
            message = f"Not UTF-8, so read as {encoding}. Check names with accents."
            log.note((table.sheet.label, None), "Encoding", message)
        if table.grid.errors_hidden:
            message = "In this file an error cell reads as a blank. Save it as .xlsx to find any."
            log.note((table.sheet.label, None), "Error cell", message)
        if table.spec is EVENTS:
            skip_repeated_headers(table)
            skip_estimates(table)
        else:
            remove_extra_rows(table, known_names, options.fill_down, filters)
    for table in tables:
        table.unread_values = count_values(table)
    filters.apply()
    for table in tables:
        if table.spec is DETAIL:
            skip_empty_moves(table)
        mention_choices(table)
        mention_columns(table)
    settle_decimal_marks([x for x in tables if x.spec is not EVENTS], options.decimal)
    return tables


def _build(tables: list[Table], options: ReadOptions, log: Log) -> partial[Fleet]:
    """All but the findings and the provenance."""
    detail = volumes_per_car(read_records(tables, DETAIL, shipment_columns, options), log)
    detail = drop_overlaps(detail, options.same_day, log)
    detail = drop_cancelled(net_reversals(detail, log), log)
    if not options.date_order and any(table.year_first for table in tables):
        options = replace(options, date_order="ymd")  # lease ends are too scattered to show it
    fleet_list, costs, planned, offered = (
        read_records(tables, spec, read, options) for spec, read in _READERS.items()
    )
    log.tables[:0] = _readings(tables)
    for table in tables:
        warn_of_struck_rows(table)
        explain_errors(table, options)
    fleet_list, costs = one_row_a_car([fleet_list, costs], detail, log)
    planned = one_row_a_month(planned, log)
    followed = _follow(tables, detail, [fleet_list, planned], options, log)
    days = options.days
    if followed and not any(len(table) for table in detail.tables):
        detail = shipments_from(followed, log)
        if days is None and len(set(detail["date"].tolist())) == 1:
            days = max(1, round(followed.days.span))
    if not len(detail):
        if not log.bad_rows or options.skip_bad_rows:
            _refuse_no_shipments(tables, followed, log)
        log.stop_if_unusable()
    in_period = within_dates(detail, options.since, options.until, log)
    in_period = screen_shipments(in_period, [fleet_list, costs], options, log)
    fleet_list, costs = (screen_cars(cars, detail, log) for cars in (fleet_list, costs))
    detail = in_period
    costs = leases_in_force(rents_per_car(costs, offered, log), detail, log)
    linked = link([detail, fleet_list, planned], costs, log)
    rows = cost_rows(linked, log)
    if linked.has_volumes:
        linked = settle_same_day(linked, rows, options.same_day, log)
    else:
        linked = with_full_cars(linked, rows, log)
    if not followed:  # events give the legs more exactly
        linked = legs_from_dates(linked, log)
    linked, tracking = join_trips(linked, followed, options, log) if followed else (linked, None)
    period = settle_period(linked.detail, days, log)
    cycles = settle_cycles(linked, options, log)
    log.stop_if_unusable()
    cars = build_cars(linked, rows, log)
    if linked.has_volumes:
        check_shipments(linked, cars, rows, options, log)
        linked = one_row_a_load(check_order_dates(linked, cycles, log))
    else:
        check_example_rows(linked, log)
        linked = within_limits(linked, build_lanes(linked, cycles, cars, period.days, Log()), cars)
    lanes = build_lanes(linked, cycles, cars, period.days, log)
    check_physics(linked, lanes, period.days, log)
    check_costs(linked, period.last, log)
    products, product = build_products(linked)
    forecast = build_forecast(linked, lanes, period.last, period.days, log)
    offers = build_offers(offered, cars, log)
    log.stop_if_unusable()
    return partial(
        Fleet,
        lanes[: linked.lanes],
        cars,
        build_shipments(linked, product, period.first.toordinal() if period.first else 0),
        *period,
        products=products,
        currencies=find_currencies([costs, offered], log),
        forecast=forecast,
        offers=offers,
        tracking=tracking,
        has_volumes=linked.has_volumes,
        freight_currencies=find_freight_currencies([linked.detail, fleet_list], log),
    )


def _follow(
    tables: list[Table], detail: Records, others: list[Records], options: ReadOptions, log: Log
) -> Followed | None:
    feeds = [table for table in tables if table.spec is EVENTS and len(table)]
    if not feeds:
        return None
    check_round_counts(feeds, log)
    ends = (each[end].tolist() for each in (detail, *others) for end in ENDS)
    places = list(dict.fromkeys(chain.from_iterable(ends)))
    return follow_cars(read_sightings(feeds, places, options, log), detail, options, log)


def _refuse_no_shipments(tables: list[Table], followed: Followed | None, log: Log) -> None:
    message = "There are no loaded shipments to size a fleet for. Add them to this table."
    table = next((each for each in tables if each.spec is EVENTS and len(each)), None)
    if table and not any(len(each) for each in tables if each.spec is DETAIL):
        codes = [f"{each.code} as {each.meaning}" for each in followed.codes] if followed else []
        message = (
            "The events hold no loaded trip from one place to another. Check the Load Status "
            "column, and that releases and placements are among the codes; --event CODE=MEANING "
            "says what one means." + f" They were read as: {listing(codes, most=20)}." * bool(codes)
        )
    log.refuse((table or tables[0]).place("car"), "No shipments", message)


def _readings(tables: list[Table]) -> list[TableReading]:
    """One for each table on each sheet, so a forecast's months are together again."""
    readings: dict[tuple[str, str], TableReading] = {}
    for reading in (table.reading() for table in tables):
        first = readings.get((reading.table, reading.sheet), reading)
        columns = tuple(dict.fromkeys(first.columns + reading.columns))
        unread = tuple(header for header in first.unread if header in reading.unread)
        readings[reading.table, reading.sheet] = replace(
            first,
            columns=columns,
            unread=unread,
            unread_values=tuple(
                column for column in first.unread_values if column in reading.unread_values
            ),
        )
    return list(readings.values())
