"""The Settings table: options that stay with the workbook. It is read before all others."""

import difflib
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from fleet.errors import InputError, OptionError, require
from fleet.findings import ColumnReading, TableReading
from fleet.ingest.date_forms import readings
from fleet.ingest.files.grid import HEAD_ROWS, Calendar, Sheet, cell_name
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.log import Log, Place
from fleet.ingest.names import squeeze
from fleet.options import OPTIONS, SOLE_SETTINGS
from fleet.options.option import Choice, Option
from fleet.phrases import quoted

_BY_NAME = {squeeze(name): option for name, option in OPTIONS.items()}
_SWITCHES = dict.fromkeys(("yes", "y", "true", "on", "1", "x"), True)
_SWITCHES |= dict.fromkeys(("no", "n", "false", "off", "0"), False)
_NAME_HEADERS = ("option", "setting", "parameter")
_COMMA = re.compile(r"[-+]?\d*,\d+ ?%?")
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def read_settings(sheets: list[Sheet], log: Log) -> dict[str, Choice]:
    """The sheets that hold settings are taken out of `sheets`."""
    settings: dict[str, Choice] = {}
    headers = [(sheet, _header(sheet)) for sheet in sheets]
    sole = [sheet for sheet, header in headers if header and _stands_alone(sheet, header)][-1:]
    for sheet, header in headers:
        if header:
            sheets.remove(sheet)
            if sole and sheet is not sole[0]:
                message = f"These settings are replaced by those of {sole[0].path.name}."
                log.note((sheet.label, None), "Settings replaced", message)
            else:
                _read_sheet(sheet, header, settings, log)
        elif squeeze(sheet.name) == "settings" and sheet.height():
            message = "No option was found. Give each a row, with its name and then its value."
            log.warn((sheet.label, None), "Sheet not read", message, "Settings was not read")
    log.stop_if_unusable()
    return settings


def _stands_alone(sheet: Sheet, header: tuple[int, int, int]) -> bool:
    rows = _rows(sheet, *header)
    return any(_is_sole(name) and _SWITCHES.get(as_text(x).lower()) for name, x, *_ in rows)


def _is_sole(name: str) -> bool:
    return squeeze(name) == squeeze(SOLE_SETTINGS)


def _read_sheet(
    sheet: Sheet, header: tuple[int, int, int], settings: dict[str, Choice], log: Log
) -> None:
    rows = [row for row in _rows(sheet, *header) if not _is_sole(row[0])]
    commas = sheet.separator == ";" or any(_COMMA.fullmatch(str(x[1])) for x in rows)
    for name, value, name_place, value_place in rows:
        if commas and isinstance(value, str) and _POINT_OR_THOUSANDS.fullmatch(value):
            message = (
                f"{quoted(value)} could be {float(value):g} or {value.replace('.', '')}, in a file "
                "with decimal commas. Type it with no point."
            )
            log.refuse(value_place, "Decimal mark", message)
        if option := _option(name, name_place, log):
            _store(settings, option, value, value_place, log)
    log.tables.append(_reading(sheet, header, len(rows)))


def _header(sheet: Sheet) -> tuple[int, int, int] | None:
    """The row, and the columns of Option and Value. With no header, the row above the first option.

    Under another name than Settings, the sheet must hold an option, or with no header mostly such.
    """
    named = squeeze(sheet.name) == "settings"
    with suppress(InputError):  # a sheet past the limits is for the other tables to explain
        rows = sheet.head().rows if named or sheet.height() < HEAD_ROWS else []
        lines = [[squeeze(str(cell)) for cell in row] for row in rows]
        for at, texts in enumerate(lines):
            names = [texts.index(name) for name in _NAME_HEADERS if name in texts]
            if names and "value" in texts:
                header = at, names[0], texts.index("value")
                known = any(squeeze(row[0]) in _BY_NAME for row in _rows(sheet, *header))
                return header if named or known else None
        for at, texts in enumerate(lines):
            column = next((n for n, text in enumerate(texts[:-1]) if text), -1)
            if column >= 0 and texts[column] in _BY_NAME:
                below = [each[column] in _BY_NAME for each in lines[at:] if each[column]]
                if named or below.count(True) > max(below.count(False), 1):
                    # A misspelt option above it must be refused, not taken for a title.
                    while at and re.match(r"\d", lines[at - 1][column + 1]):
                        at -= 1
                    beside_default = at > 0 and lines[at - 1][column + 1 : -1][:1] == ["default"]
                    return at - 1, column, column + 1 + beside_default
    return None


def _rows(
    sheet: Sheet, row: int, names: int, values: int
) -> Iterator[tuple[str, Any, Place, Place]]:
    grid = sheet.grid()
    for at, cells in enumerate(grid.rows[row + 1 :], grid.top + row + 1):
        pair = Cells.from_sheet([cells[names], cells[values]])
        if pair[0] != "" or pair[1] != "":
            name_cell, value_cell = (cell_name(at, grid.left + each) for each in (names, values))
            yield as_text(pair[0]), pair[1], (sheet.label, name_cell), (sheet.label, value_cell)


def _reading(sheet: Sheet, header: Sequence[int], rows: int) -> TableReading:
    grid, (row, *columns) = sheet.grid(), header
    read = (
        ColumnReading(
            name, str(grid.rows[row][at]) if row >= 0 else "", cell_name(0, grid.left + at)[:-1]
        )
        for name, at in zip(("Option", "Value"), columns, strict=True)
    )
    return TableReading("Settings", sheet.label, grid.top + row + 1, rows, tuple(read))


def _option(name: str, place: Place, log: Log) -> Option | None:
    if squeeze(name) not in _BY_NAME:
        (nearest,) = difflib.get_close_matches(squeeze(name), _BY_NAME, 1, cutoff=0)
        flag = _BY_NAME[nearest].flag
        message = f'{quoted(name)} is no option that Settings can hold. The nearest is "{flag}".'
        log.refuse(place, "Unknown option", message if name else "The value has no option's name.")
    return _BY_NAME.get(squeeze(name))


def _store(settings: dict[str, Choice], option: Option, cell: Any, place: Place, log: Log) -> None:
    if cell == "":
        return
    earlier = settings.get(option.name)
    try:
        value = option.checked(_typed(option, cell))
    except OptionError as error:
        log.refuse(place, "Unreadable value", str(error).removeprefix("--"))
        return
    if earlier and option.kind in ("names", "pairs", "by place"):
        settings[option.name] = earlier._replace(value=earlier.value + value)
    elif earlier and earlier.value != value:
        where = " ".join(map(str, earlier.place))
        log.refuse(place, "Repeated option", f"{option.flag} is also set in {where}. Keep one.")
    else:
        settings[option.name] = Choice(value, "settings", place)


def _typed(option: Option, cell: Any) -> Any:
    cell = cell / timedelta(days=1) if isinstance(cell, timedelta) else cell
    text = as_text(cell)
    if option.kind in ("whole", "number"):
        return cell if isinstance(cell, float) else _number(option, text)
    if option.kind == "switch":
        require(text.lower() in _SWITCHES, option.flag, text, "yes or no")
        return _SWITCHES[text.lower()]
    if option.kind == "pairs":
        return [option.pair(text)]
    if option.kind == "names":
        return re.split(r"[\s,;]+", text.lower()) if option.choices else [text]
    if option.kind == "date":
        days = {day for day in readings(cell, Calendar().day_zero, False) if day > 0}
        return date.fromordinal(int(days.pop())) if len(days) == 1 else text
    if isinstance(cell, date) and option.kind != "text":
        return cell
    return text.lower() if option.choices else text


def _number(option: Option, text: str) -> float:
    """With either decimal mark, since Settings may be what names the mark."""
    found = re.fullmatch(r"([-+]?\d*[.,]?\d+) ?(%?)", text)
    plain = found is not None and not re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", found[1])
    require(plain, option.flag, text, "a plain number, with no unit or thousands separator")
    assert found
    number = float(found[1].replace(",", "."))
    return round(number / 100, 12) if found[2] else number
