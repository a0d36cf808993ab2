"""Reads the tables of a web page, which many systems export under the name .xls.

Each table becomes a sheet. So does the text outside them, since it may say that the export was cut
short. A table that only carries on an earlier one is joined to it. A *known header* names a column
of one of the input tables, such as Car.
"""

import email
import io
from dataclasses import dataclass
from html.parser import HTMLParser
from itertools import islice

from fleet.errors import refusal
from fleet.ingest.files.grid import LEAST_HEADERS, MAX_CELLS, File, Sheet, size_refusal
from fleet.ingest.files.markup import MOST_BYTES, TableBuilder, check_size, parse, whole_number
from fleet.ingest.files.text import Text
from fleet.ingest.vocabulary import is_known_header

_HIDDEN_TAGS = ("script", "style", "title", "xml")  # their text is not shown on the page
_BREAKING_TAGS = ("br", "p", "div", "h1", "h2", "h3")  # they part the words on either side
_LONGEST_PROSE = 500  # characters kept of each text outside the tables; enough for any notice
# A repeated header is near the top of its table. The first table may have titles above its own.
_REPEATED_HEADER_ROWS = 5
_FIRST_HEADER_ROWS = 50


@dataclass
class _OpenTable:
    """A table whose closing tag has not come, with the cell that is being read."""

    builder: TableBuilder
    cell_texts: list[str] | None = None  # None between cells
    cell_span: tuple[int, int] = (1, 1)  # rows and columns

    def close_cell(self) -> None:
        """Add the cell that is being read, if any, to the table, with its white space tidied."""
        if self.cell_texts is not None:
            text = "".join(self.cell_texts)
            self.builder.put(" ".join(text.split()), *self.cell_span)
        self.cell_texts = None


class _PageParser(HTMLParser):
    """A parser that gathers a page's tables and its other text as the file is fed to it."""

    def __init__(self, label: str) -> None:
        super().__init__()
        self.tables: list[TableBuilder] = []  # the finished ones
        self.open_tables: list[_OpenTable] = []  # one inside another, the innermost last
        self.prose: list[str] = []  # the text outside the tables
        self._label = label
        self._hidden_by = ""  # the tag that hides the text now being read, if any
        self._cell_count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Start a table, row or cell. A page need not close one cell before it starts the next."""
        if tag in ("td", "th", "tr") and self.open_tables:
            table = self.open_tables[-1]
            table.close_cell()
            if tag == "tr":
                table.builder.next_row()
            else:
                attributes = dict(attrs)
                down = whole_number(attributes.get("rowspan"), 1) or 1
                across = whole_number(attributes.get("colspan"), 1) or 1
                table.cell_texts = []
                table.cell_span = (down, across)
        elif tag == "table":
            self.open_tables.append(_OpenTable(TableBuilder(self._label)))
        elif tag in _HIDDEN_TAGS:
            self._hidden_by = tag
        elif tag in _BREAKING_TAGS:
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._hidden_by:
            self._hidden_by = ""
        elif tag in ("td", "th") and self.open_tables:
            self.open_tables[-1].close_cell()
        elif tag == "table" and self.open_tables:
            table = self.open_tables.pop()
            table.close_cell()
            self._finish(table.builder)

    def handle_data(self, data: str) -> None:
        if self._hidden_by:
            return
        cell_texts = self.open_tables[-1].cell_texts if self.open_tables else None
        if cell_texts is not None:
            cell_texts.append(data)
        elif data.strip():
            self.prose.append(data.strip()[:_LONGEST_PROSE])

    def _finish(self, table: TableBuilder) -> None:
        """Keep a table that has ended: as mere text, as more of an earlier one, or as a new one."""
        self._cell_count += len(table.rows) * table.width
        if self._cell_count > MAX_CELLS:
            raise size_refusal(self._label, self._cell_count // table.width, table.width)
        first_filled = list(islice((cell for row in table.rows for cell in row if cell), 2))
        if len(first_filled) < 2:  # a frame around a piece of text
            self.handle_data("".join(first_filled))
            return
        for earlier in reversed(self.tables):
            if _continues(table, earlier):
                earlier.extend(table)
                return
        self.tables.append(table)


def _continues(table: TableBuilder, earlier: TableBuilder) -> bool:
    """Say whether a table carries on an earlier one: it is as wide, and has no other header.

    Long lists come as a table for each printed page, with the header again or without it.
    """
    if table.width != earlier.width:
        return False
    for row in table.rows[:_REPEATED_HEADER_ROWS]:
        if sum(map(is_known_header, row)) >= LEAST_HEADERS:
            return row in earlier.rows[:_FIRST_HEADER_ROWS]
    return True


def open_web_page(text: Text) -> list[Sheet]:
    """Return a sheet for each table, the largest first, and a last one for the other text."""
    path = text.file.path
    page = _PageParser(path.name)
    parse(text, page, row_tag="tr", cell_tags=("td", "th"))
    unfinished = bool(page.open_tables)  # the file stops inside a table, so rows may be missing
    while page.open_tables:
        page.handle_endtag("table")
    if not page.tables:
        raise refusal(
            f"{path} is a web page with no table in it; open it in Excel and save it as .xlsx."
        )

    # The largest table stands for the file, and takes its name.
    largest, *others = sorted(page.tables, key=lambda table: -len(table.rows) * table.width)
    main_sheet = largest.sheet(path, path.stem, label=path.name)
    main_sheet.unfinished = unfinished
    main_sheet.encoding = text.assumed_encoding

    sheets = [main_sheet]
    prose = TableBuilder(path.name, rows=[[line] for line in page.prose])
    for number, table in enumerate([*others, prose], 2):
        sheets.append(table.sheet(path, f"Table {number}", label=f"Table {number}"))
    return sheets


def open_web_archive(text: Text) -> list[Sheet]:
    """Return the sheets of a page that was saved as one MIME file (.mht), as SAP and SSRS do."""
    check_size(text, MOST_BYTES // 5)  # it is held in memory several times over
    with text.file.open() as stream:
        # A byte order mark or a blank line would hide the MIME headers.
        message = email.message_from_bytes(stream.read().lstrip(b"\xef\xbb\xbf \r\n"))
    html_parts = (part for part in message.walk() if part.get_content_subtype() == "html")
    payloads = (part.get_payload(decode=True) for part in html_parts)
    page = b"".join(payload for payload in payloads if isinstance(payload, bytes))
    return open_web_page(Text(File(text.file.path, len(page), lambda: io.BytesIO(page))))
