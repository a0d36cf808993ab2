"""Reads some columns of a long text file quickly, with pandas's parser, never holding its rows.

Each column comes back *coded*: as a list of its distinct values, and each row's index in the list.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fleet.ingest.files.grid import Coded
from fleet.ingest.files.text import Text


def read_columns(
    text: Text, separator: str, start: int, width: int, varied: Mapping[int, bool]
) -> list[Coded] | None:
    """Return some columns from row `start` on, or None if the parser cannot read them.

    `width` is the number of columns in the file. The keys of `varied` are the indexes of the
    columns wanted. Its values say whether each has many distinct values, as a column of times has.
    Such a column is coded after it is read, since pandas's categories would be slow.
    """
    import pandas as pd

    types: dict[Any, Any] = {
        column: object if is_varied else "category" for column, is_varied in varied.items()
    }
    try:
        with text.open() as stream:
            frame = pd.read_csv(
                stream,
                sep=separator,
                header=None,
                names=range(width),
                index_col=False,
                usecols=list(varied),
                dtype=types,
                skiprows=start,
                skipinitialspace=True,
                skip_blank_lines=False,
                na_filter=False,
            )
    except ValueError:
        return None
    columns: list[Coded] = []
    for column, is_varied in varied.items():
        cells = frame[column]
        codes, distinct = (
            pd.factorize(cells) if is_varied else (cells.cat.codes, cells.cat.categories)
        )
        columns.append((np.asarray(codes, np.int64), distinct.tolist()))
    return columns
