"""Reads the Settings table: command-line options that stay with the workbook, one to a row.

It is read before all other tables, since its options may say how to read them. A sheet whose
row `only-these-settings` says yes replaces the settings of every other sheet.

`squeeze` leaves only a text's letters and digits, in lower case. `lines` are a sheet's first rows,
with every cell squeezed. A `Choice` is an option's value with the cell that it came from.
`log.refuse` logs an error and goes on.
"""

import difflib
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from typing import Any, NamedTuple

from fleet.errors import InputError, OptionError, require
from fleet.findings import ColumnReading, TableReading
from fleet.ingest.date_forms import readings
from fleet.ingest.files.grid import HEAD_ROWS, Calendar, Sheet, cell_name, column_name
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.log import Log, Place
from fleet.ingest.names import squeeze
from fleet.options import OPTIONS, SOLE_SETTINGS
from fleet.options.option import Choice, Option
from fleet.phrases import quoted

_OPTION_BY_NAME = {squeeze(name): option for name, option in OPTIONS.items()}
_SWITCHES = dict.fromkeys(("yes", "y", "true", "on", "1", "x"), True)
_SWITCHES |= dict.fromkeys(("no", "n", "false", "off", "0"), False)
_NAME_HEADERS = ("option", "setting", "parameter")
_REPEATABLE_KINDS = ("names", "pairs", "by place")  # options whose rows add up to one list
_FEWEST_OPTIONS = 2  # on a sheet with no header and another name; one may be chance
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+ ?%?")
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")  # `1.500`
_COMMA_OR_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")  # `1,500`
_NUMBER_AND_PERCENT = re.compile(r"([-+]?\d*[.,]?\d+) ?(%?)")
_PERCENT_DIGITS = 12  # so that `1.1%` is 0.011, and not 0.011000000000000001


class _Layout(NamedTuple):
    """The row and columns of a sheet's grid at which the settings stand."""

    header_row: int  # with no header, the row above the first option, which may be -1
    name_column: int
    value_column: int


class _SettingRow(NamedTuple):
    """One row of the Settings table, as it was typed."""

    name: str
    value: Any
    name_place: Place
    value_place: Place


def read_settings(sheets: list[Sheet], log: Log) -> dict[str, Choice]:
    """Return the options that the sheets set, by name, and remove those sheets from `sheets`.

    Raises `InputError` if a setting cannot be used.
    """
    settings: dict[str, Choice] = {}
    layouts = [(sheet, _find_layout(sheet)) for sheet in sheets]
    sole_sheet = None
    for sheet, layout in layouts:
        if layout and _replaces_other_settings(sheet, layout):
            sole_sheet = sheet  # the last one wins
    for sheet, layout in layouts:
        if layout:
            sheets.remove(sheet)
            if sole_sheet and sheet is not sole_sheet:
                message = f"These settings are replaced by those of {sole_sheet.path.name}."
                log.note((sheet.label, None), "Settings replaced", message)
            else:
                _read_sheet(sheet, layout, settings, log)
        elif _is_called_settings(sheet) and sheet.height():
            message = "No option was found. Give each a row, with its name and then its value."
            log.warn((sheet.label, None), "Sheet not read", message, "Settings was not read")
    log.stop_if_unusable()
    return settings


def _is_called_settings(sheet: Sheet) -> bool:
    return squeeze(sheet.name) == "settings"


def _replaces_other_settings(sheet: Sheet, layout: _Layout) -> bool:
    return any(
        _is_sole_switch(row) and _SWITCHES.get(as_text(row.value).lower())
        for row in _setting_rows(sheet, layout)
    )


def _is_sole_switch(row: _SettingRow) -> bool:
    return squeeze(row.name) == squeeze(SOLE_SETTINGS)


def _find_layout(sheet: Sheet) -> _Layout | None:
    """Return where a sheet's settings stand, or None if the sheet holds no settings.

    Under another name than Settings, the sheet must be short, and hold a known option.
    """
    is_named = _is_called_settings(sheet)
    with suppress(InputError):  # a sheet past the limits is for the other tables to explain
        if not is_named and sheet.height() >= HEAD_ROWS:
            return None
        lines = [[squeeze(str(cell)) for cell in row] for row in sheet.head().rows]
        layout = _layout_by_header(lines)
        if layout is None:
            return _layout_by_option_names(lines, is_named)
        has_option = any(
            squeeze(row.name) in _OPTION_BY_NAME for row in _setting_rows(sheet, layout)
        )
        if is_named or has_option:
            return layout
    return None


def _layout_by_header(lines: list[list[str]]) -> _Layout | None:
    """Return the layout that the first header such as `Option, Value` gives, if there is one."""
    for row, texts in enumerate(lines):
        name_columns = [texts.index(name) for name in _NAME_HEADERS if name in texts]
        if name_columns and "value" in texts:
            return _Layout(row, name_columns[0], texts.index("value"))
    return None


def _layout_by_option_names(lines: list[list[str]], is_named: bool) -> _Layout | None:
    """Return the layout of a sheet with no header, from the first row that starts with an option.

    Unless the sheet `is_named` Settings, most names from that row down must be options.
    """
    for row, texts in enumerate(lines):
        # The last column cannot hold the names, since the values stand to their right.
        column = next((column for column, text in enumerate(texts[:-1]) if text), None)
        if column is None or texts[column] not in _OPTION_BY_NAME:
            continue
        names = [line[column] for line in lines[row:] if line[column]]
        options = sum(name in _OPTION_BY_NAME for name in names)
        if is_named or (options >= _FEWEST_OPTIONS and options > len(names) / 2):
            return _layout_around(lines, row, column)
    return None


def _layout_around(lines: list[list[str]], row: int, column: int) -> _Layout:
    """Return the layout of a sheet with no header, given the cell of its first known option."""
    value_column = column + 1
    # Take in the rows above that have a figure as their value. Each is likely a misspelt option,
    # which should be refused, and not passed over as a title.
    while row > 0 and re.match(r"\d", lines[row - 1][value_column]):
        row -= 1
    is_under_default = row > 0 and lines[row - 1][value_column] == "default"
    if is_under_default and value_column + 1 < len(lines[row - 1]):
        value_column += 1  # the user's values stand beside the defaults
    return _Layout(row - 1, column, value_column)


def _setting_rows(sheet: Sheet, layout: _Layout) -> Iterator[_SettingRow]:
    """Yield each row below the header that has a name or a value."""
    grid = sheet.grid()
    start = layout.header_row + 1
    for sheet_row, cells in enumerate(grid.rows[start:], grid.top + start):
        cleaned = Cells.from_sheet([cells[layout.name_column], cells[layout.value_column]])
        name, value = cleaned[0], cleaned[1]
        if name != "" or value != "":
            name_place = sheet.label, cell_name(sheet_row, grid.left + layout.name_column)
            value_place = sheet.label, cell_name(sheet_row, grid.left + layout.value_column)
            yield _SettingRow(as_text(name), value, name_place, value_place)


def _read_sheet(sheet: Sheet, layout: _Layout, settings: dict[str, Choice], log: Log) -> None:
    """Add one sheet's options to `settings`, and log an error for each that cannot be used."""
    rows = [row for row in _setting_rows(sheet, layout) if not _is_sole_switch(row)]
    has_decimal_commas = sheet.separator == ";" or any(
        _DECIMAL_COMMA.fullmatch(str(row.value)) for row in rows
    )
    for name, value, name_place, value_place in rows:
        if has_decimal_commas and isinstance(value, str) and _POINT_OR_THOUSANDS.fullmatch(value):
            message = (
                f"{quoted(value)} could be {float(value):g} or {value.replace('.', '')}, in a file "
                "with decimal commas. Type it with no point."
            )
            log.refuse(value_place, "Decimal mark", message)
        if option := _OPTION_BY_NAME.get(squeeze(name)):
            _store(settings, option, value, value_place, log)
        else:
            _refuse_unknown_option(name, name_place, log)
    log.tables.append(_describe_table(sheet, layout, len(rows)))


def _describe_table(sheet: Sheet, layout: _Layout, rows: int) -> TableReading:
    """Return the record of which cells were read as Settings, for showing to the user."""
    grid, header_row = sheet.grid(), layout.header_row
    columns = []
    for name, column in (("Option", layout.name_column), ("Value", layout.value_column)):
        header = str(grid.rows[header_row][column]) if header_row >= 0 else ""
        columns.append(ColumnReading(name, header, column_name(grid.left + column)))
    return TableReading("Settings", sheet.label, grid.top + header_row + 1, rows, tuple(columns))


def _refuse_unknown_option(name: str, place: Place, log: Log) -> None:
    if name:
        (nearest,) = difflib.get_close_matches(squeeze(name), _OPTION_BY_NAME, 1, cutoff=0)
        flag = _OPTION_BY_NAME[nearest].flag
        message = f'{quoted(name)} is no option that Settings can hold. The nearest is "{flag}".'
    else:
        message = "The value has no option's name."
    log.refuse(place, "Unknown option", message)


def _store(settings: dict[str, Choice], option: Option, cell: Any, place: Place, log: Log) -> None:
    """Put a cell's value in `settings`, or log an error if it is unreadable or conflicts.

    A blank cell sets nothing. An option that takes a list gains the value, if it is set already.
    """
    if cell == "":
        return
    earlier = settings.get(option.name)
    try:
        value = option.checked(_parse_value(option, cell))
    except OptionError as error:
        log.refuse(place, "Unreadable value", str(error).removeprefix("--"))
        return
    if earlier and option.kind in _REPEATABLE_KINDS:
        settings[option.name] = earlier._replace(value=earlier.value + value)
    elif earlier and earlier.value != value:
        where = " ".join(map(str, earlier.place))
        log.refuse(place, "Repeated option", f"{option.flag} is also set in {where}. Keep one.")
    else:
        settings[option.name] = Choice(value, "settings", place)


def _parse_value(option: Option, cell: Any) -> Any:
    """Return a cell as the type that the option takes. Raises `OptionError` if it cannot be."""
    if isinstance(cell, timedelta):  # a number in a cell that is formatted as a time
        cell = cell / timedelta(days=1)
    text = as_text(cell)
    if option.kind in ("whole", "number"):
        return cell if isinstance(cell, float) else _parse_number(option, text)
    if option.kind == "switch":
        require(text.lower() in _SWITCHES, option.flag, text, "yes or no")
        return _SWITCHES[text.lower()]
    if option.kind == "pairs":
        return [option.pair(text)]
    if option.kind == "names":
        return re.split(r"[\s,;]+", text.lower()) if option.choices else [text]
    if option.kind == "date":
        # A date that could be two days stays text, for the option's own check to refuse.
        days = {day for day in readings(cell, Calendar().day_zero, packed=False) if day > 0}
        return date.fromordinal(int(days.pop())) if len(days) == 1 else text
    if isinstance(cell, date) and option.kind != "text":
        return cell
    return text.lower() if option.choices else text


def _parse_number(option: Option, text: str) -> float:
    """Return a number or a percentage, written with a decimal point or a decimal comma.

    Both are allowed, since the option that names the decimal mark may be in this very table. Raises
    `OptionError` for any other text, and for `1,500`, which could be two numbers.
    """
    match = _NUMBER_AND_PERCENT.fullmatch(text)
    is_plain = match is not None and not _COMMA_OR_THOUSANDS.fullmatch(match[1])
    require(is_plain, option.flag, text, "a plain number, with no unit or thousands separator")
    assert match
    digits, percent_sign = match.groups()
    number = float(digits.replace(",", "."))
    return round(number / 100, _PERCENT_DIGITS) if percent_sign else number
