"""Warns of rows that stand out on their sheet: those struck through, and groups that have errors.

Such rows may not belong in the table. Nothing is left out here: each warning names the `--skip`
option that would leave them out.

A `Table` is the rows under one header on one sheet, and its `spec` says which kind it is; `DETAIL`
is that of the shipments. `--only "HEADER=*"` confirms a column: it keeps every row and ends the
warning. A warning's `alert` is a short form of it, which is printed beside the program's answer.
`spec.bears_on` limits an alert to the answers that use the table.
"""

import numpy as np

from fleet.ingest.assemble.screening.groups import Evidence, Screening
from fleet.ingest.category_words import ANY_KIND
from fleet.ingest.layout.categories import categories, option_name
from fleet.ingest.layout.filters import EVERY_VALUE
from fleet.ingest.layout.table import STRUCK, Table
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import DETAIL
from fleet.phrases import count, listing


def warn_of_struck_rows(table: Table) -> None:
    """Say beside the answer that rows which are struck through were read like any others."""
    if not table.grid.struck or STRUCK in table.confirmed:
        return
    # STRUCK is the index of a made-up column, which says "yes" on a row that is struck through.
    struck_rows = np.flatnonzero(table.cells_at(STRUCK).holds("yes")).tolist()
    if not struck_rows:
        return
    name = option_name(table, STRUCK)
    rows = f"{count(len(struck_rows), 'struck-through row')} of {table.spec.name}"
    message = (
        f"Counted {rows}: {listing(map(table.row_number, struck_rows))}. To leave them out, add "
        f'--skip "{name}=yes". If they belong, --only "{name}={EVERY_VALUE}" ends this warning.'
    )
    alert = f'it counts {rows} (to leave them out, add --skip "{name}=yes")'
    place = table.place(table.spec.label, struck_rows[0])  # the cell that names the row
    table.log.warn(place, "Doubtful rows", message, alert, table.spec.bears_on)


def explain_errors(table: Table, options: ReadOptions) -> None:
    """Name any value that the rows with errors share, such as Truck on the rows with no car.

    This is done only if errors are about to stop the reading. `find_group` looks among the unread
    columns for values whose rows are nearly all faulty. It needs less proof under a header of
    `ANY_KIND`, such as Mode, Type or Status.
    """
    log = table.log
    reading_will_stop = log.fatal or (table.has_error.any() and not options.skip_bad_rows)
    if not reading_will_stop:
        return
    faulty = table.has_error.copy()
    if table.spec is DETAIL and not options.fill_down:
        # A blank car is a fault too. It may have been filled in since, so look at the sheet itself.
        car_index = table.header["car"].index
        faulty |= np.array([table.raw_row(row)[car_index] == "" for row in range(len(table))], bool)
    screening = Screening(table.spec, categories(table), len(table), log)
    evidence = Evidence(faulty, reason="", doubt="", words=ANY_KIND)
    while group := screening.find_group(evidence):
        screening.unexplained &= ~group.rows  # so that the next search is among the other rows
        message = (
            f"Rows where {group.label} have errors. If they do not belong, add {group.skip_flags}."
        )
        alert = f"rows where {group.label} have errors"
        log.warn(group.column.place, "Doubtful rows", message, alert)
