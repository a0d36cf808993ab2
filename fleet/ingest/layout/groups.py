"""Gives each row its labels in a grouped report, which prints a label only once for a group.

A *label* is a value such as the origin or the car. It may stand in a *heading* above its group, as
in `Origin: PLANT`, or on the group's first row, or be repeated by ditto marks. A blank can also be
a slip, so blanks are filled from above only if the user gives `--fill-down`.

Detail is the table of shipments, and the Fleet List that of cars with their lanes. `table[key]`
gives a field's cells, all blank if it has no column, and a *position* counts the rows still in the
table. `table.rows` is each position's row in the sheet's grid. An *alert* is a warning's short
form, which is printed beside the answer.
"""

from typing import Any

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.findings import LEASING
from fleet.ingest.layout.cells import Cells, clean_cell
from fleet.ingest.layout.headers import LANE_KEYS
from fleet.ingest.layout.headings import heading_in
from fleet.ingest.layout.table import Table
from fleet.ingest.schema import DETAIL, FLEET_LIST
from fleet.ingest.units import names_a_unit
from fleet.phrases import count, listing

_TOPIC = "Grouped report"
# Fields that are filled down along with the lane and the car, if they too are printed once.
_MAY_BE_GROUPED = ("ship_date", "month", "product", "unit", "type", "currency", "lessor", "lease")
# Fields that may be given once for all the cars of a lease, but may also truly be blank.
_LEASE_KEYS = ("lease_end", "monthly_cost", "lessor", "lease")
_DITTO = frozenset(['"', "''", "〃", "ditto", "Ditto"])
# A column counts as grouped only if at least this many records, and this share of them, are blank.
# Without the share, two slips in a long table would be enough.
_FEWEST_BLANKS, _LEAST_SHARE_BLANK = 2, 0.25


def apply_headings(table: Table, candidates: Flags) -> None:
    """Give each row what its headings say, where it has no value itself, and drop the headings.

    Headings are looked for in the candidate rows, and in the grid's rows that are not the table's.
    """
    grid = table.grid
    searched = np.setdiff1d(np.arange(len(grid.rows)), table.rows[~candidates], assume_unique=True)
    headings = {}  # by row of the grid: the values that the heading gives, by field key
    for row in searched.tolist():
        if values := heading_in(grid.rows[row], table.spec):
            headings[row] = values
    for key in table.columns:
        value_by_row = {row: values[key] for row, values in headings.items() if key in values}
        if _is_grouped_by(table, key, value_by_row):
            _fill_from_headings(table, key, value_by_row)
    table.skip(np.isin(table.rows, list(headings)), "car", "Text skipped", "heading")


def _is_grouped_by(table: Table, key: str, value_by_row: dict[int, Any]) -> bool:
    """Tell whether the headings that give a field are those of groups, and not mere titles.

    They are if one of them stands below the header, or if the field has no column of its own.
    """
    if not value_by_row:
        return False
    if table.spec[key].kind == "date" and len(set(value_by_row.values())) == 1:
        return False  # one date throughout is the day of printing, repeated on each page
    return table.header[key].in_headings or max(value_by_row) > table.header.last_row


def _fill_from_headings(table: Table, key: str, value_by_row: dict[int, Any]) -> None:
    """Fill a field's blanks from the nearest heading above each. Rows are those of the grid."""
    cells = table[key]
    values = [clean_cell(value) for value in value_by_row.values()]
    heading_above = np.searchsorted(list(value_by_row), table.rows) - 1
    filled = cells.holds("") & (heading_above >= 0)
    codes = np.where(filled, len(cells.distinct) + heading_above, cells.codes)
    table.columns[key] = Cells(codes, cells.distinct + values)
    if filled.any():
        message = f"{table.spec[key].name} was taken from the headings above the rows."
        table.log.note(table.place(key), _TOPIC, message)


def fill_down(table: Table, records: Flags, asked: bool) -> None:
    """Fill blank labels from the rows above if `asked`. If not, report a table that needs it.

    `asked` is the option `--fill-down`. `records` marks the rows that are no heading or total. A
    Fleet List that does not look grouped is never filled.
    """
    lane_keys = [key for key in LANE_KEYS if key in table]
    car_keys = ["car"] if table.spec is DETAIL else []
    grouped = []
    for keys in (lane_keys, car_keys):
        if _is_printed_once(table, keys, records):
            grouped += keys
    if table.spec is FLEET_LIST and not grouped:
        return  # there, a blank lane is an unassigned car
    if not asked:
        # After a refusal the labels are filled too, so that the other errors are those that the
        # option would leave.
        was_refused = bool(grouped) and _object_to_blanks(table, grouped, records)
        if not was_refused:
            return
    other_keys = [key for key in _MAY_BE_GROUPED if _is_printed_once(table, [key], records)]
    for key in (*lane_keys, "car_mark", *car_keys, *other_keys):
        if key not in table:
            continue
        blank = table[key].holds("")
        _fill_column_down(table, key, blank)
        filled = int((blank & records & ~table[key].holds("")).sum())
        if asked and filled:
            message = f"{table.spec[key].name} was filled down into {count(filled, 'row')}."
            table.log.note(table.place(key, int(blank.argmax())), _TOPIC, message)


def _fill_column_down(table: Table, key: str, blank: Flags) -> None:
    """Fill a field's blank rows from above. A place's state, such as TX, is filled with it."""
    source = _last_row_without(blank)
    for filled_key in (key, f"{key}_state"):
        if filled_key in table:
            cells = table[filled_key]
            codes = np.where(blank & cells.holds(""), cells.codes[source], cells.codes)
            table.columns[filled_key] = Cells(codes, cells.distinct)


def _last_row_without(marked: Flags) -> Ints:
    """Return, for each row, the nearest unmarked row at or above it, or else the first row."""
    return np.maximum.accumulate(np.where(marked, 0, np.arange(len(marked))))


def _is_printed_once(table: Table, keys: list[str], records: Flags) -> bool:
    """Tell whether the fields look as if printed only on the first row of each group.

    That is so if the first row has one, many records lack one, and no record repeats them all
    from the record above.
    """
    if not keys or keys[0] not in table or len(table) < _FEWEST_BLANKS:
        return False
    blanks = [table[key].holds("") for key in keys]
    lacking = np.logical_or.reduce(blanks)
    if (lacking & records).sum() < max(_FEWEST_BLANKS, _LEAST_SHARE_BLANK * records.sum()):
        return False
    if all(blank[0] for blank in blanks):
        return False
    same_as_above = np.logical_and.reduce([np.diff(table[key].codes) == 0 for key in keys])
    return not (same_as_above & ~lacking[1:] & records[1:] & records[:-1]).any()


def _object_to_blanks(table: Table, keys: list[str], records: Flags) -> bool:
    """Log that blank labels may need `--fill-down`, and return whether that is an error.

    It is one error for the whole table, since errors on single rows would invite the user to leave
    those rows out. In the Fleet List it is only a warning or a note if the blank rows have no part
    of a lane, since those cars may be unassigned.
    """
    blanks = {key: table[key].holds("") & records for key in keys}
    blank_keys = [key for key in keys if blanks[key].any()]
    blank = np.logical_or.reduce(list(blanks.values()))
    names = listing(table.spec[key].name for key in blank_keys)
    verb = "are" if len(blank_keys) > 1 else "is"
    message = (
        f"{names} {verb} blank on {count(int(blank.sum()), 'row')}, "
        "from this one on. If a blank repeats the label above it, as in a grouped report, add "
        "--fill-down."
    )
    place = table.place(blank_keys[0], int(blank.argmax()))
    no_lane = np.logical_and.reduce([table[key].holds("") for key in keys])
    if table.spec is not FLEET_LIST or (blank & ~no_lane).any():
        table.log.refuse(place, _TOPIC, f"{message} If not, fill them in.")
        return True
    message += " Without it those cars have no lane."
    lane_follows_blank = (blank[:-1] & ~blank[1:]).any()
    if lane_follows_blank:  # cars that are truly unassigned would likelier all come last
        alert = "the Fleet List may be grouped, leaving cars with no lane"
        table.log.warn(place, _TOPIC, message, alert)
    else:
        table.log.note(place, _TOPIC, message)
    return False


def spread_labels(table: Table) -> None:
    """Fill in the repeats that need no `--fill-down`, and warn of lease columns that may repeat."""
    _replace_ditto_marks(table)
    _warn_of_lease_blanks(table)
    _spread_first_unit(table)


def _replace_ditto_marks(table: Table) -> None:
    """Replace each ditto mark, and each blank Year, by the label above it."""
    for key, cells in table.columns.items():
        marks = {"", *_DITTO} if key == "year" else _DITTO
        if not table.spec[key].numeric and marks.intersection(cells.distinct):
            source = _last_row_without(cells.where(marks.__contains__))
            table.columns[key] = Cells(cells.codes[source], cells.distinct)


def _warn_of_lease_blanks(table: Table) -> None:
    """Warn of a lease column that seems filled only on the first car of each lease.

    Such a column starts with a value, and never has values on two consecutive rows.
    """
    for key in _LEASE_KEYS:
        blank = table[key].holds("")
        if blank.any() and not blank[0] and (blank[:-1] | blank[1:]).all():
            name = table.spec[key].name
            message = f"A blank {name} is read as none. If it repeats the one above, fill it in."
            alert = f"{name} may be given once for several rows"
            table.log.warn(table.place(key, int(blank.argmax())), _TOPIC, message, alert, LEASING)


def _spread_first_unit(table: Table) -> None:
    """Give every row the first row's Unit, if no other row has one."""
    units = table["unit"]
    if len(table) > 1 and units.holds("")[1:].all() and names_a_unit(str(units[0]), "volume"):
        table.columns["unit"] = Cells.repeated(units[0], len(table))
        message = f"Only this row has a unit, so {units[0]} was taken for the others too."
        table.log.note(table.place("unit", 0), "Assumed unit", message)
