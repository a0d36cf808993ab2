"""Blanks the cells that only say that there is no value, such as `n/a` or a look-up's `#N/A`.

This runs on each table before its values are read, and only on the columns that may be blank. Such
a cell's text is a *placeholder*. A `BrokenCell` is a spreadsheet error, and one that is left in
place here later makes its row an error.

`table[key]` is a field's column, `.distinct` its different values, and `.apply` a copy with each
value converted.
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
# If look-ups failed on more than this share of the shipments, the rest may not be typical.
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
            continue  # `NA` may be a car's name, which `without_placeholder_cars` decides later
        if field.kind == "text" and any(map(_means_blank, table[key].distinct)):
            table.columns[key] = table[key].apply(lambda cell: "" if _means_blank(cell) else cell)


def without_placeholder_cars(cars: Names, shipped: Names) -> Names:
    """Return the Fleet List's cars with "" for each such as `NA`, unless it is among `shipped`."""
    placeholders = set(filter(_means_blank, cars.tolist()))
    if not placeholders:
        return cars
    return np.where(np.isin(cars, list(placeholders - set(shipped.tolist()))), "", cars)


def _means_blank(cell: object) -> bool:
    return cell not in ("", "Na") and is_placeholder(cell)  # Na is sodium


def _blank_failed_lookups(table: Table, field: Field) -> None:
    """Blank a column's `#N/A` cells, and warn of them.

    Other errors, such as `#REF!`, are blanked too in a column that the template lacks and whose bad
    values are only warnings. The warning also stands beside the answer, as an alert, unless it is
    about a few shipments.
    """
    cells = table[field.key]
    errors = {cell for cell in cells.distinct if type(cell) is BrokenCell}
    if field.strict or field.in_template:
        errors &= {_NOT_FOUND}
    if not errors or field.key == "freight":  # an error there is read as blank without a warning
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
