"""`template`: a workbook to fill in, made from the fields that the reader knows."""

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
from fleet.report.excel.style import DATE, MOMENT, TEXT, Column, Row, Value, put
from fleet.report.output import check_target, write_whole

_HEADER_UNITS = {"weight": "lb", "density": "kg/L", "strength": "% ABV"}
_ROOM = ("volume", "gallon", "barrel")  # what a capacity can be in with no option
_GUIDE = (
    "Fill in Detail, Fleet List and Cost Per Car, then run fleet check on this file.",
    "The rows in them now are invented examples. Delete them, and paste your own in their place.",
    "Events takes the railroads' car location messages, and gives Detail its leg times.",
    "Only Detail or Events is required. Any other sheet or optional column may be left blank.",
    "Settings holds options, so that they need not be typed for each command.",
    "To use another unit for a weight, density or strength, change it in the header's brackets.",
)


def template(path: str | os.PathLike[str] = "fleet-template.xlsx") -> Path:
    """Write the workbook. An existing file is never replaced: it may have been filled in."""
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
    _write_settings(Page(workbook.create_sheet("Settings")), list(map(_setting, OPTIONS.values())))
    write_whole(target, workbook.save)
    return target


def _fields(spec: TableSpec) -> list[Field]:
    return [field for field in spec.fields if not field.stands_for and field.in_template]


def _write_notes(page: Page) -> None:
    columns = [Column(title, TEXT) for title in ("Sheet", "Column", "Required", "Meaning")]
    rows = [
        Row((spec.name, field.name, "Yes" if field.required else None, field.description))
        for spec in TABLES
        for field in _fields(spec)
    ]
    page.fit(columns, rows)
    page.text(TEMPLATE_TITLE, "title")
    for line in (*_GUIDE, " ".join(f"{spec.name}: one row per {spec.row}." for spec in TABLES)):
        page.text(line, "plain")
    page.row += 1
    page.table(columns, rows)


def _write_table(page: Page, spec: TableSpec, examples: list[dict[str, Value]]) -> None:
    fields, sheet = _fields(spec), page.sheet
    keys = [field.key for field in fields]
    columns = [
        Column(
            f"{field.name} ({unit})" if (unit := _HEADER_UNITS.get(field.kind)) else field.name,
            {"text": TEXT, "date": DATE}.get(field.kind, "General"),
            width=18
            if (field.kind == "text" and field.key != "unit") or field.key == "time"
            else 15,
        )
        for field in fields
    ]
    page.fit(columns, [])
    page.header(columns, pinned=True)
    sheet.sheet_view.showGridLines = True
    for at, field in enumerate(fields, 1):
        letter = get_column_letter(at)
        need = "Required. " if field.required else "Optional. "
        page.cell(1, at).comment = Comment(need + field.description, "fleet", height=90, width=260)
        if field.kind == "date":
            sheet.column_dimensions[letter].number_format = MOMENT if field.key == "time" else DATE
        if field.key == "unit":
            names = ",".join(
                [unit.name for unit in UNITS if "volume" in keys or unit.measures in _ROOM]
                + ["loads"] * ("loads" in keys)
            )
            choices = DataValidation(type="list", formula1=f'"{names}"', allow_blank=True)
            choices.add(f"{letter}2:{letter}1048576")
            sheet.add_data_validation(choices)
        for row, example in enumerate(examples, 2):
            if field.key in example:
                put(page.cell(row, at), example[field.key])


def save_settings(choices: Choices, stream: IO[bytes]) -> None:
    """A workbook of these options alone, which replaces the Settings of the files beside it."""
    rows = [Row((SOLE_SETTINGS, "yes", None, "Any other Settings sheet is passed over."))]
    for name, choice in choices.items():
        if choice.origin != "default":
            option = OPTIONS[name]
            typed = option.kind in ("number", "whole")
            values = [choice.value] if typed else option.entries(choice.value)
            rows += [_setting(option, value) for value in values]
    workbook = Workbook()
    workbook.worksheets[0].title = "Settings"
    _write_settings(Page(workbook.worksheets[0]), rows)
    workbook.save(stream)


def _setting(option: Option, value: Value = None) -> Row:
    return Row((option.flag, value, option.shown(option.default) or None, option.help))


def _write_settings(page: Page, rows: Sequence[Row]) -> None:
    columns = [Column("Option", TEXT), Column("Value", "General", width=24)]
    columns += [Column("Default", TEXT), Column("Meaning", TEXT, width=80)]
    page.fit(columns, rows)
    page.text("Settings", "title")
    page.text(
        "Type a value to use it with every command. Blank takes the default, and a flag on the "
        "command line beats both. For an option that may be repeated, add a row.",
        "plain",
    )
    page.table(columns, rows)


def _examples() -> dict[TableSpec, list[dict[str, Value]]]:
    """Two lanes of three cars each, over half a year."""
    rows: dict[TableSpec, list[dict[str, Value]]] = {spec: [] for spec in TABLES}
    lanes = (("NORTH PLANT", "HARBOUR", 9), ("SOUTH PLANT", "BOTTLER", 12))
    for number in range(6):
        origin, destination, transit = lanes[number // 3]
        gallons = (23_500, 26_000, 30_000)[number % 3]
        car: dict[str, Value] = {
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
            "average_cycle_time": 2 * transit + 18,
            "optimal_cycle_time": 2 * transit + 6,
            "recommended_cycle_time": 2 * transit + 12,
            "weight_limit": 286_000,
        }
        rows[COST_PER_CAR].append(car)
        rows[FLEET_LIST].append(car)
        for trip in range(3):
            day = 66 * trip + 22 * (number % 3) + number // 3
            load: dict[str, Value] = {
                "volume": gallons * (80 + 5 * trip) // 100,
                "ship_date": date(2026, 1, 5) + timedelta(day),
                "product": "ETHANOL",
                "density": 0.79,
                "origin_dwell": 6 + trip,
                "loaded_transit": transit - 1 + trip,
                "destination_dwell": 12 - trip,
                "empty_transit": transit,
            }
            rows[DETAIL].append(car | load)
    return rows
