"""Makes the page's two downloads: the Excel review, and a Settings workbook that reproduces it.

Both take the review that is on the page as `result`. If the user has changed options there, it is a
what-if, and `base` is the review with nothing changed. Otherwise `base` is None. Settings is a
table of options, which takes effect when it is read along with the user's other files.
"""

import io
import re
import textwrap
from urllib.parse import quote

from starlette.responses import Response

from fleet.report.sentences import what_if
from fleet.sizing.review.review import Review

_EXCEL_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LONGEST_CHANGES = 70  # letters in a file's name; Windows allows few for the whole path


def review_download(result: Review, base: Review | None) -> Response:
    """Return the Excel review as an attachment."""
    from fleet.report.excel.review import make_book

    stream = io.BytesIO()
    make_book(result, base).save(stream)
    return _attachment(stream, _file_name(result, base, "review"))


def settings_download(result: Review, base: Review | None) -> Response:
    """Return, as an attachment, a Settings workbook with every option that the review used."""
    from fleet.report.template import save_settings

    stream = io.BytesIO()
    # Settings may not have both a service level and a shortage cost, so only the one in force goes.
    review_choices = result.scenario.in_force(result.choices)
    reading_choices = result.fleet.source.choices  # how the files were read: units, columns, dates
    save_settings({**review_choices, **reading_choices}, stream)
    return _attachment(stream, _file_name(result, base, "settings"))


def _file_name(result: Review, base: Review | None, kind: str) -> str:
    """Name a download after the first input file, its `kind` and any changes.

    With 10% growth, the review of data.xlsx is data-review-if-growth-10.xlsx.
    """
    name = f"{result.fleet.source.paths[0].stem}-{kind}"
    if base:
        # A change reads like "Growth: -10% (was 0%)". The name keeps its words and its new value.
        changes = [change.partition(" (was")[0] for change in what_if.changes(result, base)]
        text = " ".join(changes).replace(": -", " minus ").lower()
        words = re.findall(r"\w+(?:\.\d+)?", text)
        shortened = textwrap.shorten(" ".join(words), _LONGEST_CHANGES, placeholder=" etc")
        name += "-if-" + shortened.replace(" ", "-")
    return f"{name}.xlsx"


def _attachment(stream: io.BytesIO, name: str) -> Response:
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(stream.getvalue(), headers=headers, media_type=_EXCEL_TYPE)
