"""Finding the list of sheets inside a workbook's zip file."""

import pytest

from fleet.ingest.files.package import workbook_part
from tests.fleet.ingest.files.opening import links, package_of, zipped


@pytest.mark.parametrize(
    ("target", "names", "found"),
    [
        ("book/main.xml", ["book/main.xml", "xl/workbook.xml"], "book/main.xml"),
        ("book/gone.xml", ["xl/workbook.xml"], "xl/workbook.xml"),
        (None, ["XL/Workbook.xml"], "XL/Workbook.xml"),
        (None, ["xl/workbook.bin"], "xl/workbook.bin"),
    ],
)
def test_the_list_of_sheets_is_where_the_link_points_or_else_in_its_usual_place(
    target, names, found
):
    parts = dict.fromkeys(names, "")
    if target:
        parts["_rels/.rels"] = links(officeDocument=target)
    assert workbook_part(package_of(zipped(parts))) == found
