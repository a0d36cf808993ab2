"""Names rows that stand out before their values are read: struck through, or all in error."""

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
    struck = np.flatnonzero(table.cells_at(STRUCK).holds("yes")).tolist()
    if struck:
        name = option_name(table, STRUCK)
        rows = f"{count(len(struck), 'struck-through row')} of {table.spec.name}"
        message = (
            f"Counted {rows}: {listing(map(table.row_number, struck))}. To leave them out, add "
            f'--skip "{name}=yes". If they belong, --only "{name}={EVERY_VALUE}" ends this warning.'
        )
        alert = f'it counts {rows} (to leave them out, add --skip "{name}=yes")'
        place = table.place(table.spec.label, struck[0])
        table.log.warn(place, "Doubtful rows", message, alert, table.spec.bears_on)


def explain_errors(table: Table, options: ReadOptions) -> None:
    """Name the value that the rows with errors share, such as Truck on rows with no car."""
    log = table.log
    if not log.fatal and (options.skip_bad_rows or not table.bad.any()):
        return
    faulty = table.bad.copy()
    if table.spec is DETAIL and not options.fill_down:  # blank cars may have been filled in since
        index = table.header["car"].index
        faulty |= np.array([table.raw_row(at)[index] == "" for at in range(len(table))], bool)
    screening = Screening(table.spec, categories(table), len(table), log)
    while group := screening.find(Evidence(faulty, "", "", ANY_KIND)):
        screening.unexplained &= ~group.rows
        message = (
            f"Rows where {group.label} have errors. If they do not belong, add {group.skip_flags}."
        )
        log.warn(
            group.column.place, "Doubtful rows", message, f"rows where {group.label} have errors"
        )
