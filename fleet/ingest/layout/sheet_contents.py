"""Tells which tables a sheet could hold, going by its headers and first rows and not by its name.

`recognition` uses this for sheets with names such as `Sheet1`. The hard case is to tell shipments
(Detail) from a list of cars (Fleet List or Cost Per Car), since both have cars and lanes.

A header is read once as that of each table. `key in header` then tells whether a field has a
column, and `header.missing` lists the required fields that have none.
"""

from fleet.ingest.files.grid import Sheet
from fleet.ingest.layout.fitting import are_dates
from fleet.ingest.layout.header_search import sheet_header
from fleet.ingest.layout.headers import (
    LANE_KEYS,
    ROWS_TO_SEE_REPEATS,
    Header,
    rows_under,
    values_under,
)
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import COST_PER_CAR, DETAIL, FLEET_LIST, LEASE_OFFERS

# A label is a row's car or, with no cars, its lane. In a list of cars each label comes with one
# date in any column. Among shipments it comes with several, on average.
_LEAST_DATES_PER_LABEL = 1.5


def fitting_headers(sheet: Sheet, options: ReadOptions) -> list[Header]:
    """Return a complete header for each table that the sheet could hold.

    There is at most one, except that a list of cars can be both Fleet List and Cost Per Car.
    """
    specs = (DETAIL, FLEET_LIST, COST_PER_CAR, LEASE_OFFERS)
    detail, fleet_list, costs, offers = (sheet_header(sheet, spec, options) for spec in specs)
    if not (detail and fleet_list and costs and offers):
        return []  # the sheet is empty
    if not detail.missing:
        return [detail]
    if ("ship_date" in detail and len(detail.missing) == 1) or lists_trips(sheet, detail):
        return []  # shipments with a column missing are no list of cars
    if not offers.missing and "car" not in costs:  # an offer is for a type, and names no car
        return [offers]
    return [
        header
        for header in (fleet_list, costs)
        if not header.missing and header.has_more_than_places
    ]


def lists_trips(sheet: Sheet, detail: Header | None) -> bool:
    """Tell whether a sheet's cars, or with no cars its lanes, come again and again on other dates.

    `detail` is the sheet's header, read as that of Detail. It need not be complete.
    """
    if not detail or ("origin" not in detail and "lane" not in detail):
        return False
    grid = sheet.head()
    label_columns = detail.indexes_of("car") or detail.indexes_of(*LANE_KEYS)
    labelled_rows = [
        (tuple(row[index] for index in label_columns), row)
        for row in rows_under(detail, grid, ROWS_TO_SEE_REPEATS)
        if row[label_columns[0]] != ""
    ]
    labels = {label for label, _ in labelled_rows}
    if not labels:
        return False
    for index in range(len(detail.texts)):
        if index in detail.indexes_of("ship_date") or are_dates(values_under(detail, grid, index)):
            trips = {(label, row[index]) for label, row in labelled_rows}
            if len(trips) >= _LEAST_DATES_PER_LABEL * len(labels):
                return True
    return False
