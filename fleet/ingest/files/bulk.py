"""Reads some columns of a long text file quickly, with pandas's parser, never holding its rows.

Each column comes back *coded*: as a list of its distinct values, and each row's index in the list.
"""

from collections.abc import Mapping

import numpy as np

from fleet.ingest.files.grid import Coded
from fleet.ingest.files.text import Text


def read_columns(
    text: Text, separator: str, start: int, width: int, varied: Mapping[int, bool]
) -> list[Coded] | None:
    """Return some columns from row `start` on, or None if the parser cannot read them.

    `width` is the number of columns in the file. The keys of `varied` are the indexes of the
    columns wanted. Its values say whether each has many distinct values, as a column of times has.
    The values of such a column are left unsorted, to save time. Every value is the cell's own text.
    """
    import pandas as pd

    try:
        with text.open() as stream:
            frame = pd.read_csv(
                stream,
                sep=separator,
                header=None,
                names=range(width),
                index_col=False,
                usecols=list(varied),
                dtype=object,  # as categories, pandas 3.1 would turn `0905` into 905
                skiprows=start,
                skipinitialspace=True,
                skip_blank_lines=False,
                na_filter=False,
            )
    except ValueError:
        return None
    columns: list[Coded] = []
    for column, is_varied in varied.items():
        codes, distinct = pd.factorize(frame[column], sort=not is_varied)
        del frame[column]  # its codes take as much memory again
        columns.append((np.asarray(codes, np.int64), distinct.tolist()))
    return columns
