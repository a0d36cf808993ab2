"""Reads each row's car id, such as `ABCX 1001`: the owner's mark and the car's number."""

import numpy as np

from fleet.arrays import Names
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table


def car_ids(table: Table) -> Names:
    """Return each row's car id. If the mark has its own column, it is put before a bare number.

    So `ABCX` and `1001` give `ABCX 1001`, and an id that starts with a letter stays as it is. A
    bare number with a blank mark is logged as an error, in a table whose rows must have a car.
    """
    ids = table["car"].map(as_text)
    if "car_mark" not in table:
        return ids
    lacks_mark = table["car"].where(lambda cell: as_text(cell)[:1].isdigit())
    if table.spec["car"].required:
        table.require("car_mark", lacks_mark)
    pairs = Cells.of(list(zip(table["car_mark"].map(as_text), ids, strict=True)))
    return np.where(lacks_mark, pairs.map(lambda pair: " ".join(pair).strip()), ids)
