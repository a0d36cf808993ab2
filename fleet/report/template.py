"""Writes the workbooks that the user fills in or gives back as input.

`template` writes one with a sheet for each input table. Its columns come from the reader's own
schema, so the two cannot drift apart. `save_settings` writes one with a Settings sheet alone, which
holds command-line options.

A `TableSpec` describes one input table, and a `Field` one of its columns. The main tables are
Detail (a row for each shipment), Fleet List (each railcar's lane, or route) and Cost Per Car.
"""

import os
from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import IO

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from fleet.errors import ReportError
from fleet.ingest.schema import (
    COST_PER_CAR,
    DETAIL,
    EXAMPLE_MARK,
    FLEET_LIST,
    TABLES,
    TEMPLATE_TITLE,
    Field,
    TableSpec,
)
from fleet.ingest.units import UNITS
from fleet.options import OPTIONS, SOLE_SETTINGS
from fleet.options.option import Choices, Option
from fleet.report.excel.page import Page
from fleet.report.excel.style import DATE, GENERAL, MOMENT, TEXT, Column, Row, Value, put
from fleet.report.output import check_target, write_whole

_Example = dict[str, Value]  # an invented row, by the key of each field

_HEADER_UNITS = {"weight": "lb", "density": "kg/L", "strength": "% ABV"}  # by kind of field
_FORMATS = {"text": TEXT, "date": DATE}  # by kind of field
_CAPACITY_MEASURES = ("volume", "gallon", "barrel")  # the kinds of unit that are volumes
_LAST_EXCEL_ROW = 1_048_576
_GUIDE = (
    "Fill in Detail, Fleet List and Cost Per Car, then run fleet check on this file.",
    "The rows in them now are invented examples. Delete them, and paste your own in their place.",
    "Events takes the railroads' car location messages, and gives Detail its leg times.",
    "Only Detail or Events is required. Any other sheet or optional column may be left blank.",
    "Settings holds options, so that they need not be typed for each command.",
    "To use another unit for a weight, density or strength, change it in the header's brackets.",
)


def template(path: str | os.PathLike[str] = "fleet-template.xlsx") -> Path:
    """Write a workbook to fill in, with example rows, and return its path.

    An existing file is never replaced, since it may have been filled in.
    """
    target = Path(path)
    check_target(target, ())
    if os.path.lexists(target):
        raise ReportError(f"{target} already exists and was left as it is. Choose another name.")
    workbook = Workbook()
    workbook.worksheets[0].title = "Notes"
    _write_notes(Page(workbook.worksheets[0]))
    examples = _examples()
    for spec in TABLES:
        _write_table(Page(workbook.create_sheet(spec.name)), spec, examples[spec])
    settings = [_setting_row(option) for option in OPTIONS.values()]
    _write_settings(Page(workbook.create_sheet("Settings")), settings)
    write_whole(target, workbook.save)
    return target


def _fields(spec: TableSpec) -> list[Field]:
    """Return the fields of a table that get a column in the template.

    A field that `stands_for` another is only a second way to give it, and is left out.
    """
    return [field for field in spec.fields if not field.stands_for and field.in_template]


def _write_notes(page: Page) -> None:
    """Write the first sheet: how to fill the workbook in, and what each column means."""
    columns = [Column(title, TEXT) for title in ("Sheet", "Column", "Required", "Meaning")]
    rows = [
        Row((spec.name, field.name, "Yes" if field.required else None, field.description))
        for spec in TABLES
        for field in _fields(spec)
    ]
    page.fit(columns, rows)
    page.text(TEMPLATE_TITLE, "title")
    for line in _GUIDE:
        page.text(line, "plain")
    page.text(" ".join(f"{spec.name}: one row per {spec.row}." for spec in TABLES), "plain")
    page.row += 1
    page.table(columns, rows)


def _write_table(page: Page, spec: TableSpec, examples: list[_Example]) -> None:
    """Write an input table's sheet: its headers, a comment on each, and the example rows."""
    fields, sheet = _fields(spec), page.sheet
    columns = [_column(field) for field in fields]
    page.fit(columns, [])
    page.header(columns, pinned=True)
    sheet.sheet_view.showGridLines = True
    for column, field in enumerate(fields, 1):
        letter = get_column_letter(column)
        need = "Required. " if field.required else "Optional. "
        comment = Comment(need + field.description, "fleet", height=90, width=260)
        page.cell(1, column).comment = comment
        if field.kind == "date":
            sheet.column_dimensions[letter].number_format = MOMENT if field.key == "time" else DATE
        if field.key == "unit":
            sheet.add_data_validation(_drop_down(letter, _unit_names(fields)))
        for row, example in enumerate(examples, 2):
            if field.key in example:
                put(page.cell(row, column), example[field.key])


def _drop_down(letter: str, names: Sequence[str]) -> DataValidation:
    """Return a list of names to choose from, for every cell of a column below its header."""
    choices = ",".join(names)
    drop_down = DataValidation(type="list", formula1=f'"{choices}"', allow_blank=True)
    drop_down.add(f"{letter}2:{letter}{_LAST_EXCEL_ROW}")
    return drop_down


def _column(field: Field) -> Column:
    """Return a field's column, with any unit in its title, and wider for names and timestamps."""
    title = field.name
    if unit := _HEADER_UNITS.get(field.kind):
        title += f" ({unit})"
    holds_names = field.kind == "text" and field.key != "unit"
    width = 18 if holds_names or field.key == "time" else 15
    return Column(title, _FORMATS.get(field.kind, GENERAL), width=width)


def _unit_names(fields: Sequence[Field]) -> list[str]:
    """Return the units that the Unit column of a table with these fields may hold.

    A shipped volume may be in any unit, a weight included. A car's capacity must be a volume. A
    table that counts loads may also say "loads".
    """
    keys = {field.key for field in fields}
    if "volume" in keys:
        names = [unit.name for unit in UNITS]
    else:
        names = [unit.name for unit in UNITS if unit.measures in _CAPACITY_MEASURES]
    if "loads" in keys:
        names.append("loads")
    return names


def save_settings(choices: Choices, stream: IO[bytes]) -> None:
    """Write a workbook with only a Settings sheet, of the options that are not at their default.

    When it is read beside other files, its sheet takes the place of any Settings in those.
    """
    # This first row is what makes the reader pass over the other Settings sheets.
    rows = [Row((SOLE_SETTINGS, "yes", None, "Any other Settings sheet is passed over."))]
    for name, choice in choices.items():
        if choice.origin == "default":
            continue
        option = OPTIONS[name]
        if option.kind in ("number", "whole"):  # stored as a number, not as text
            rows.append(_setting_row(option, choice.value))
        else:  # an option that was repeated gets a row for each entry
            rows += [_setting_row(option, entry) for entry in option.entries(choice.value)]
    workbook = Workbook()
    workbook.worksheets[0].title = "Settings"
    _write_settings(Page(workbook.worksheets[0]), rows)
    workbook.save(stream)


def _setting_row(option: Option, value: Value = None) -> Row:
    return Row((option.flag, value, option.shown(option.default) or None, option.help))


def _write_settings(page: Page, rows: Sequence[Row]) -> None:
    columns = [Column("Option", TEXT), Column("Value", GENERAL, width=24)]
    columns += [Column("Default", TEXT), Column("Meaning", TEXT, width=80)]
    page.fit(columns, rows)
    page.text("Settings", "title")
    page.text(
        "Type a value to use it with every command. Blank takes the default, and a flag on the "
        "command line beats both. For an option that may be repeated, add a row.",
        "plain",
    )
    page.table(columns, rows)


def _examples() -> dict[TableSpec, list[_Example]]:
    """Return each table's invented rows: two lanes of three cars each, over half a year.

    The figures mean nothing, and only vary enough to look real. One dictionary serves several
    tables, since each sheet takes only the fields that it has.
    """
    rows: dict[TableSpec, list[_Example]] = {spec: [] for spec in TABLES}
    lanes = (("NORTH PLANT", "HARBOUR", 9), ("SOUTH PLANT", "BOTTLER", 12))
    for number in range(6):
        lane, size = divmod(number, 3)
        origin, destination, transit_days = lanes[lane]
        gallons = (23_500, 26_000, 30_000)[size]
        car: _Example = {
            "car": f"{EXAMPLE_MARK} {101 + number}",
            "origin": origin,
            "destination": destination,
            "unit": "US gal",
            "capacity": gallons,
            "type": f"{gallons // 1000}K",
            "monthly_cost": gallons // 40 + 15 * number,
            "tare": 66_000 + 500 * number,
            "lease_end": date(2027, number + 1, 28),
            "lease_start": date(2024, number + 2, 1),
            "notice_days": 90,
            "average_cycle_time": 2 * transit_days + 18,
            "optimal_cycle_time": 2 * transit_days + 6,
            "recommended_cycle_time": 2 * transit_days + 12,
            "weight_limit": 286_000,
        }
        rows[COST_PER_CAR].append(car)
        rows[FLEET_LIST].append(car)
        for trip in range(3):
            day = 66 * trip + 22 * size + lane  # a lane's three cars take turns, 22 days apart
            load: _Example = {
                "volume": gallons * (80 + 5 * trip) // 100,
                "ship_date": date(2026, 1, 5) + timedelta(day),
                "product": "ETHANOL",
                "density": 0.79,
                "origin_dwell": 6 + trip,
                "loaded_transit": transit_days - 1 + trip,
                "destination_dwell": 12 - trip,
                "empty_transit": transit_days,
            }
            rows[DETAIL].append(car | load)
    return rows
