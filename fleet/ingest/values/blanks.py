"""Blanks the cells that only say that there is no value, such as `n/a` or a look-up's `#N/A`.

This runs on each table before its values are read, and only on the columns that may be blank.
"""

import numpy as np

from fleet.arrays import Names
from fleet.ingest.files.grid import BrokenCell
from fleet.ingest.layout.table import Table
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.schema import DETAIL, FORECAST, Field
from fleet.phrases import count, quoted

_NOT_FOUND = BrokenCell("#N/A")
# These say what a row or its figure is, so a blank would change its meaning.
_NEVER_BLANKED = ("lane", "car_mark", "last_car", "unit", "load_status", "ship_date")
# With failed look-ups on more than this share of Detail's rows, the rest may not speak for them.
_MANY_FAILED = 0.1


def blank_placeholders(table: Table) -> None:
    """Replace `n/a`, `-` and a look-up's `#N/A` with blanks, in the table's optional columns."""
    for key in list(table.columns):
        field = table.spec[key]
        if field.required or key in _NEVER_BLANKED:
            continue
        if table.spec is not FORECAST:  # there a blank would mean that nothing ships
            _blank_failed_lookups(table, field)
        if key == "car":
            continue  # see `blank_unshipped_placeholders`
        if field.kind == "text" and any(map(_means_blank, table[key].distinct)):
            table.columns[key] = table[key].apply(lambda cell: "" if _means_blank(cell) else cell)


def blank_unshipped_placeholders(cars: Names, shipped: Names) -> Names:
    """Blank the Fleet List's cars such as `NA`, unless a car of that very name has shipped."""
    placeholders = set(filter(_means_blank, cars.tolist()))
    if not placeholders:
        return cars
    return np.where(np.isin(cars, list(placeholders - set(shipped.tolist()))), "", cars)


def _means_blank(cell: object) -> bool:
    return cell not in ("", "Na") and is_placeholder(cell)  # Na is sodium


def _blank_failed_lookups(table: Table, field: Field) -> None:
    """Blank a column's `#N/A`, or any error in a column that only an export has, and warn of it."""
    cells = table[field.key]
    errors = {cell for cell in cells.distinct if type(cell) is BrokenCell}
    if field.strict or field.in_template:
        errors &= {_NOT_FOUND}
    if not errors or field.key == "freight":  # its errors are passed over when it is read
        return
    failed = cells.where(errors.__contains__)
    table.columns[field.key] = cells.apply(lambda cell: "" if cell in errors else cell)
    first = int(failed.argmax())
    fault = (
        f"{quoted(table.header[field.key].header)} is {cells[first]} on "
        f"{count(int(failed.sum()), 'row')}, read as blank"
    )
    may_change_answer = table.spec is not DETAIL or failed.mean() > _MANY_FAILED
    message = f"{fault}. Mend the look-up, or type the values."
    alert = fault if may_change_answer else ""
    table.log.warn(table.place(field.key, first), "Error cell", message, alert, table.spec.bears_on)
