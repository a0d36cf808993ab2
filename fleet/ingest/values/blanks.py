"""Empties the optional cells that only say that there is no value."""

from fleet.ingest.files.grid import BrokenCell
from fleet.ingest.layout.table import Table
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.schema import DETAIL, FORECAST, Field
from fleet.phrases import count, quoted

_NOT_FOUND = BrokenCell("#N/A")
# These say what a row or its figure is, so a blank would change its meaning.
_NEVER_GUESSED = ("lane", "car_mark", "last_car", "unit", "load_status", "ship_date")
_MANY = 0.1  # of Detail's rows: with more failed look-ups, the rest may not speak for them


def blank_placeholders(table: Table) -> None:
    """Read `n/a`, `-` and a look-up's `#N/A` as blanks, in the columns that may be blank."""
    for key in list(table.columns):
        field = table.spec[key]
        if field.required or key in _NEVER_GUESSED:
            continue
        if table.spec is not FORECAST:  # where a blank means that nothing ships
            _blank_failed_lookups(table, field)
        if field.kind == "text" and any(map(_names_nothing, table[key].distinct)):
            table.columns[key] = table[key].apply(lambda cell: "" if _names_nothing(cell) else cell)


def _names_nothing(cell: object) -> bool:
    return cell not in ("", "Na") and is_placeholder(cell)  # Na is sodium


def _blank_failed_lookups(table: Table, field: Field) -> None:
    """Blank a column's `#N/A`, or any error in a column that only an export has."""
    cells = table[field.key]
    errors = {cell for cell in cells.distinct if type(cell) is BrokenCell}
    if field.strict or field.in_template:
        errors &= {_NOT_FOUND}
    if not errors or field.key == "freight":  # which is read without its errors
        return
    failed = cells.where(errors.__contains__)
    table.columns[field.key] = cells.apply(lambda cell: "" if cell in errors else cell)
    first = int(failed.argmax())
    fault = (
        f"{quoted(table.header[field.key].header)} is {cells[first]} on "
        f"{count(int(failed.sum()), 'row')}, read as blank"
    )
    matters = table.spec is not DETAIL or failed.mean() > _MANY
    message = f"{fault}. Mend the look-up, or type the values."
    alert = fault if matters else ""
    table.log.warn(table.place(field.key, first), "Error cell", message, alert, table.spec.bears_on)
