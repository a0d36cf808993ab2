"""Messages name the page's own fields, never a flag."""

import pytest

from fleet.web.advice import as_text, with_links


@pytest.mark.parametrize(
    ("message", "on_the_page"),
    [
        ("Add --loading-days N, or more.", "Set “Loading days”, or more."),
        ("If not, add --decimal comma.", "If not, set “Decimal mark” comma."),
        ('Use --column "ship-date=HEADER".', "Use “Column for Ship Date”."),
        ('add --column "detail.unit=UoM"', "set “Column for Detail: Unit” = UoM"),
        ('--column "detail.unit=" ends it', "“Column for Detail: Unit” = (none) ends it"),
        ("with --event CODE=MEANING.", "with “Event code”."),
        ("add --event Z=departed.", "set “Event Z means” = departed."),
        ("A--since and --sincerely stay.", "A--since and --sincerely stay."),
    ],
)
def test_a_flag_becomes_its_fields_label(message, on_the_page):
    assert as_text(message) == on_the_page


def test_markup_around_and_inside_a_link_stays_text():
    html = with_links('<i> --column "unit=<b>" <u>')
    link = '<a href="#" data-settle="column:unit">“Column for Unit” = &lt;b&gt;</a>'
    assert html == f"&lt;i&gt; {link} &lt;u&gt;"
