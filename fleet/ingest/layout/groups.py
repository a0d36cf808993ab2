"""Grouped reports, which print a label once: in a heading, or on the first row of its group."""

import numpy as np

from fleet.arrays import Flags
from fleet.findings import LEASING
from fleet.ingest.layout.cells import Cells, clean_cell
from fleet.ingest.layout.headings import heading_in
from fleet.ingest.layout.table import Table
from fleet.ingest.schema import DETAIL, FLEET_LIST
from fleet.ingest.units import names_a_unit
from fleet.phrases import count, listing

_PLACES = ("origin", "destination", "lane")
_MAY_REPEAT = ("ship_date", "month", "product", "unit", "type", "currency", "lessor", "lease")
_ONCE_FOR_SEVERAL = ("lease_end", "monthly_cost", "lessor", "lease")
_DITTO = frozenset(['"', "''", "〃", "ditto", "Ditto"])
# A column is taken for grouped only from this share of blanks, or two slips would be enough.
_LEAST_BLANK = 0.25


def apply_headings(table: Table, candidates: Flags) -> None:
    """Give each row what its headings say, where it has no value itself, and skip the headings."""
    grid, header = table.grid, table.header
    skipped = np.setdiff1d(np.arange(len(grid.rows)), table.rows[~candidates], assume_unique=True)
    headings = {at: x for at in skipped.tolist() if (x := heading_in(grid.rows[at], table.spec))}
    for key in table.columns:
        named = {at: each[key] for at, each in headings.items() if key in each}
        grouped = header[key].in_headings or max(named, default=0) > header.last_row
        if table.spec[key].kind == "date" and len(set(named.values())) < 2:
            continue  # the day of printing, on each page
        if named and grouped:
            cells, values = table[key], [clean_cell(value) for value in named.values()]
            above = np.searchsorted(list(named), table.rows) - 1
            taken = cells.holds("") & (above >= 0)
            codes = np.where(taken, len(cells.distinct) + above, cells.codes)
            table.columns[key] = Cells(codes, cells.distinct + values)
            if taken.any():
                message = f"{table.spec[key].name} was taken from the headings above the rows."
                table.log.note(table.place(key), "Grouped report", message)
    table.skip(np.isin(table.rows, list(headings)), "car", "Text skipped", "heading")


def fill_down(table: Table, records: Flags, asked: bool) -> None:
    """`records` leaves out headings and totals. Unless `asked`, a grouped table is refused."""
    places = [key for key in _PLACES if key in table]
    cars = ["car"] if table.spec is DETAIL else []
    grouped = [x for keys in (places, cars) if _printed_once(table, keys, records) for x in keys]
    if table.spec is FLEET_LIST and not grouped:
        return  # there, a blank lane is an unassigned car
    if not asked and not (grouped and _refuse(table, grouped, records)):
        return
    # After a refusal too, so that the other errors are those that the option would leave.
    optional = [key for key in _MAY_REPEAT if _printed_once(table, [key], records)]
    for key in (key for key in (*places, "car_mark", *cars, *optional) if key in table):
        blank = table[key].holds("")
        source = np.maximum.accumulate(np.where(blank, 0, np.arange(len(table))))
        for each in (key, f"{key}_state"):
            if each in table:
                cells = table[each]
                codes = np.where(blank & cells.holds(""), cells.codes[source], cells.codes)
                table.columns[each] = Cells(codes, cells.distinct)
        if asked and (filled := int((blank & records & ~table[key].holds("")).sum())):
            message = f"{table.spec[key].name} was filled down into {count(filled, 'row')}."
            table.log.note(table.place(key, int(blank.argmax())), "Grouped report", message)


def spread_labels(table: Table) -> None:
    """A ditto mark repeats the label above, a blank Year too, and a first row's unit is all's."""
    for key, cells in table.columns.items():
        marks = {"", *_DITTO} if key == "year" else _DITTO
        if not table.spec[key].numeric and marks.intersection(cells.distinct):
            above = np.where(cells.where(marks.__contains__), 0, np.arange(len(table)))
            table.columns[key] = Cells(cells.codes[np.maximum.accumulate(above)], cells.distinct)
    for key in _ONCE_FOR_SEVERAL:
        blank = table[key].holds("")
        if blank.any() and not blank[0] and (blank[:-1] | blank[1:]).all():
            name = table.spec[key].name
            message = f"A blank {name} is read as none. If it repeats the one above, fill it in."
            alert = f"{name} may be given once for several rows"
            place = table.place(key, int(blank.argmax()))
            table.log.warn(place, "Grouped report", message, alert, LEASING)
    units = table["unit"]
    blank = units.holds("")
    if len(table) > 1 and blank[1:].all() and names_a_unit(str(units[0]), "volume"):
        table.columns["unit"] = Cells(np.zeros(len(table), np.int64), [units[0]])
        message = f"Only this row has a unit, so {units[0]} was taken for the others too."
        table.log.note(table.place("unit", 0), "Assumed unit", message)


def _refuse(table: Table, keys: list[str], records: Flags) -> bool:
    """Once, where an error on each row would offer to leave them all out. False if it may stand."""
    blanks = {key: blank for key in keys if (blank := table[key].holds("") & records).any()}
    blank = np.logical_or.reduce(list(blanks.values()))
    names = listing(table.spec[key].name for key in blanks)
    message = (
        f"{names} {'are' if len(blanks) > 1 else 'is'} blank on {count(int(blank.sum()), 'row')}, "
        "from this one on. If a blank repeats the label above it, as in a grouped report, add "
        "--fill-down."
    )
    place = table.place(next(iter(blanks)), int(blank.argmax()))
    no_lane = np.logical_and.reduce([table[key].holds("") for key in keys])
    if table.spec is not FLEET_LIST or (blank & ~no_lane).any():
        table.log.refuse(place, "Grouped report", f"{message} If not, fill them in.")
        return True
    message += " Without it those cars have no lane."
    if (np.diff(blank.astype(int)) < 0).any():  # unassigned cars stand together at the end
        alert = "the Fleet List may be grouped, leaving cars with no lane"
        table.log.warn(place, "Grouped report", message, alert)
    else:
        table.log.note(place, "Grouped report", message)
    return False


def _printed_once(table: Table, keys: list[str], records: Flags) -> bool:
    """Whether many records lack these labels, and none repeats those of the row above."""
    if not keys or keys[0] not in table or len(table) < 2:
        return False
    blanks = [table[key].holds("") for key in keys]
    lacking = np.logical_or.reduce(blanks)
    few = (lacking & records).sum() < max(2, _LEAST_BLANK * records.sum())
    if few or all(each[0] for each in blanks):
        return False
    same = np.logical_and.reduce([np.diff(table[key].codes) == 0 for key in keys])
    return not (same & ~lacking[1:] & records[1:] & records[:-1]).any()
