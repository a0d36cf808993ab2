"""Turns sources and answers into HTML."""

import os
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fleet.errors import OptionError, refusal
from fleet.report.sentences import common, first_page, leases, review, scenario, simulation, what_if
from fleet.report.sentences.question import first_question
from fleet.report.text import visible
from fleet.web import advice, charts, mending, questions
from fleet.web.contents import contents_of, look_into
from fleet.web.desk import MOST_SOURCES, Source


class Renderer:
    """The templates, with the sentences and filters that they may use."""

    def __init__(self, uploads: Path) -> None:
        self.controls = lru_cache(maxsize=MOST_SOURCES)(questions.Controls)
        self._look_into = lru_cache(maxsize=MOST_SOURCES)(look_into)
        # The folders of a drop and of a file in it, which are no part of the file's name.
        self._upload_folders = re.compile(re.escape(f"{uploads}{os.sep}") + r"\w+.\w+.")
        self._templates = Environment(
            loader=PackageLoader("fleet.web"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._templates.globals |= {"charts": charts, "settled_by": questions.SETTLED_BY}
        self._templates.globals |= {"common": common, "review": review}
        self._templates.globals |= {"leases": leases, "scenario": scenario, "set": set}
        self._templates.globals |= {"first_page": first_page, "first_question": first_question}
        self._templates.globals |= {"simulation": simulation, "comparison": what_if}
        self._templates.filters["for_page"] = self._for_page

    def _for_page(self, message: str) -> str:
        return advice.with_links(self._upload_folders.sub("", message))

    def render(self, template: str, **values: Any) -> str:
        lines = self._templates.get_template(template).render(values).split("\n")
        return "\n".join(map(visible, lines))

    def source(self, source: Source) -> str:
        """Render files that have been read: the what-if form, or why they were refused."""
        history, error, controls = source.fleet, source.job.error, None
        if history:
            try:
                controls = self.controls(history)
            except OptionError as contradiction:  # between two rows of Settings
                error = refusal(str(contradiction), "Option")
            tables, findings = history.source.tables, (error or history).findings
            contents = contents_of(history)
        else:
            assert error
            tables, findings = error.tables, error.findings
            contents = self._look_into(tuple(source.paths))
        curable = bool(error and error.curable)
        return self.render(
            "source.html",
            names=[path.name for path in (history.source.paths if history else source.paths)],
            history=history,
            error=error,
            findings=findings,
            tables=common.together(tables),
            controls=controls,
            form=mending.mending_form(findings, tables, contents, source.reading, curable),
            kept_files=source.correction.files if source.correction else [],
            kept_choices=mending.describe(source.reading) if source.correction else [],
        )
