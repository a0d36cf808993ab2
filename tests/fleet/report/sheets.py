"""Reads a result's Excel report back, without touching the disk."""

import io

from python_calamine import CalamineWorkbook

from fleet.report import views


def cells(result):
    """Return the rows of each sheet by its name, with the blank cells left out."""
    stream = io.BytesIO()
    views.make_book(result).save(stream)
    stream.seek(0)
    book = CalamineWorkbook.from_filelike(stream)
    return {
        name: [
            [cell for cell in row if cell != ""] for row in book.get_sheet_by_name(name).to_python()
        ]
        for name in book.sheet_names
    }
