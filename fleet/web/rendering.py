"""Fills in the HTML templates in `templates/`, which take their sentences from `fleet.report`.

A source is a set of the user's files that is open on the page. Its HTML has two forms: the reading
form, which corrects how the files are read, and the what-if form, which changes the answer.
"""

import os
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fleet.errors import OptionError, refusal
from fleet.report.sentences import common, first_page, leases, review, simulation, what_if
from fleet.report.sentences.question import first_question
from fleet.report.text import visible
from fleet.web import advice, charts
from fleet.web.contents import contents_of_files, contents_of_fleet
from fleet.web.reading_form import describe_reading, make_reading_form
from fleet.web.source import Source
from fleet.web.what_if_form import AIMS, DOUBT_LINKS, WhatIfForm
from fleet.web.workspace import MOST_SOURCES

# The names that every template can use.
_TEMPLATE_GLOBALS: dict[str, Any] = {
    "aims": AIMS,
    "charts": charts,
    "common": common,
    "comparison": what_if,
    "doubt_links": DOUBT_LINKS,
    "first_page": first_page,
    "first_question": first_question,
    "leases": leases,
    "review": review,
    "set": set,
    "simulation": simulation,
}


class Renderer:
    """The templates of one server, whose uploaded files are in the folder `uploads`.

    `what_if_form(fleet)` returns a fleet's form, which is built once and then remembered.
    """

    def __init__(self, uploads: Path) -> None:
        self.what_if_form = lru_cache(maxsize=MOST_SOURCES)(WhatIfForm)
        self._contents_of_files = lru_cache(maxsize=MOST_SOURCES)(contents_of_files)
        # An upload is kept at UPLOADS/drop/file/name, and the user knows it only by its name. This
        # matches all that comes before the name; each "." is a separator of either kind.
        self._upload_folders = re.compile(re.escape(f"{uploads}{os.sep}") + r"\w+.\w+.")
        self._templates = Environment(
            loader=PackageLoader("fleet.web"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._templates.globals |= _TEMPLATE_GLOBALS
        self._templates.filters["for_page"] = self._for_page

    def _for_page(self, message: str) -> str:
        """Return a message as HTML, without the uploads' folders, and with links for its flags."""
        return advice.with_links(self._upload_folders.sub("", message))

    def render(self, template: str, **values: Any) -> str:
        """Return a template's HTML, with any control characters from the files made visible."""
        lines = self._templates.get_template(template).render(values).split("\n")
        return "\n".join(map(visible, lines))  # line by line, so that the line breaks stay

    def render_source(self, source: Source) -> str:
        """Return the HTML for files that have been read: the forms, or why they were refused.

        The reading form is there in either case, since it is how the user cures a refusal.
        """
        history, error = source.fleet, source.job.error  # `history` is None if they were refused
        what_if_form = None
        if history:
            try:
                what_if_form = self.what_if_form(history)
            except OptionError as contradiction:  # between two rows of Settings
                error = refusal(str(contradiction), "Option")
            paths, tables = history.source.paths, history.source.tables
            findings = error.findings if error else history.findings
            contents = contents_of_fleet(history)
        else:
            assert error
            paths, tables, findings = tuple(source.paths), error.tables, error.findings
            contents = self._contents_of_files(paths)
        curable = bool(error and error.curable)  # skipping the bad rows would let the files in
        return self.render(
            "source.html",
            names=[path.name for path in paths],
            history=history,
            error=error,
            findings=findings,
            tables=common.merge_event_tables(tables),
            what_if_form=what_if_form,
            reading_form=make_reading_form(findings, tables, contents, source.reading, curable),
            kept_files=source.correction.files if source.correction else [],
            kept_choices=describe_reading(source.reading) if source.correction else [],
        )
