"""The styles of an xlsx workbook that carry meaning."""

import pytest

from fleet.ingest.files.styles import XlsxStyles, shows_only_month
from tests.fleet.ingest.files.opening import links, package_of, xlsx_parts, zipped


def styles_of(parts):
    return XlsxStyles(package_of(zipped(parts)), "xl/workbook.xml")


def test_only_a_font_whose_strike_is_on_strikes_a_cell_through():
    pattern = styles_of(xlsx_parts("")).struck_through()
    assert pattern.findall(b'<c s="0"/><c s="1"/><c s="2"/><c s="3"/>') == [b' s="1"']


@pytest.mark.parametrize("link", [{}, {"styles": "gone.xml"}])
def test_a_workbook_may_lack_its_styles(link):
    styles = styles_of({"xl/_rels/workbook.xml.rels": links(**link)})
    assert (styles.struck_through(), styles.month_only()) == (None, None)


@pytest.mark.parametrize(
    ("number_format", "expected"),
    [("MMM-YY", True), ("DD-MMM-YY", False), ("yyyy", False), ("h:mm", False), ("0.00", False)],
)
def test_a_format_stands_for_a_month_if_it_has_month_and_year_but_no_day(number_format, expected):
    assert shows_only_month(number_format) == expected
