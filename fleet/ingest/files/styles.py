"""Finds the cell styles that carry meaning: struck through, or a date that shows only its month.

The user may have struck a row through to cancel it, and a date shown as Mar-27 stands for a month
and not for its first day. `xlsx.py` searches a sheet's XML with the patterns that are made here.

An xlsx file is a zip file, the *package*, and a *part* is the path of a file inside it.
"""

import re
from xml.etree import ElementTree
from zipfile import ZipFile

from fleet.ingest.files.package import related_parts

_BUILT_IN_MONTH_FORMAT = {"17": "mmm-yy"}  # by id; what Excel gives a cell typed as Mar 2027
# The parts of a number format whose letters are no codes: quoted text, an escape, or `[$-en-US]`
_LITERAL_OR_LOCALE = re.compile(r'"[^"]*"|\\.|\[[^]]*\]')


def shows_only_month(number_format: str) -> bool:
    """Say whether a number format, such as `mmm-yy`, shows a month and a year but no day."""
    codes = _LITERAL_OR_LOCALE.sub("", number_format).lower()
    return "m" in codes and "y" in codes and "d" not in codes


class XlsxStyles:
    """The styles of an xlsx workbook. A cell names its style by number, as in `s="3"`."""

    def __init__(self, package: ZipFile, workbook_part: str) -> None:
        # The workbook links to its other parts, and the type of this link ends in `/styles`.
        parts = list(related_parts(package, workbook_part, "/styles").values())
        self._xml = b"<styleSheet/>"
        if parts and parts[0] in package.namelist():
            self._xml = package.read(parts[0])

    def struck_through(self) -> re.Pattern[bytes] | None:
        """Return a pattern for the styles that strike a cell through, or None if no style does."""
        if b"strike" not in self._xml:
            return None
        styles = ElementTree.fromstring(self._xml)
        # A bare `<strike/>`, with no `val`, means that it is on.
        font_ids = {
            str(font_id)
            for font_id, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
            if any(mark.get("val", "1") in ("1", "true") for mark in font.iterfind("{*}strike"))
        }
        return _pattern_for(styles, "fontId", font_ids)

    def month_only(self) -> re.Pattern[bytes] | None:
        """Return a pattern for the styles that show a date as a month, or None if no style does."""
        styles = ElementTree.fromstring(self._xml)
        formats = dict(_BUILT_IN_MONTH_FORMAT)
        for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
            formats[custom.get("numFmtId", "")] = custom.get("formatCode", "")
        format_ids = {format_id for format_id, code in formats.items() if shows_only_month(code)}
        return _pattern_for(styles, "numFmtId", format_ids)


def _pattern_for(
    styles: ElementTree.Element, attribute: str, values: set[str]
) -> re.Pattern[bytes] | None:
    """Return a pattern for the `s="3"` of each style whose `attribute` is one of `values`.

    Return None if no style has such a value. The styles are the `xf` tags, numbered from 0.
    """
    style_ids = [
        str(style_id)
        for style_id, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get(attribute) in values
    ]
    if not style_ids:
        return None
    any_id = "|".join(style_ids)
    # The leading space keeps out other attributes that end in `s`, such as `spans`.
    return re.compile(f""" s=["'](?:{any_id})["']""".encode())
