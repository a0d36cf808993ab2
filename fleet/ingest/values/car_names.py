"""Reads each row's car id, from one column or from a mark and a number."""

import numpy as np

from fleet.arrays import Names
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table


def car_ids(table: Table) -> Names:
    numbers = table["car"].map(as_text)
    if "car_mark" not in table:
        return numbers
    bare = table["car"].where(lambda value: as_text(value)[:1].isdigit())
    if table.spec["car"].required:
        table.require("car_mark", bare)
    pairs = Cells.of(list(zip(table["car_mark"].map(as_text), numbers, strict=True)))
    return np.where(bare, pairs.map(lambda pair: " ".join(pair).strip()), numbers)
