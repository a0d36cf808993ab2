"""A path that holds no table is refused with the reason that fits it."""

import pytest

import fleet


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("loads.csv", "loads.csv does not exist; check the name and the folder."),
        ("blank.csv", "blank.csv is empty; save the table in it and run again."),
        ("page.html", "page.html is a web page with no table in it; open it in Excel"),
        ("bare", "bare holds no workbook and no table saved as text, other than reports."),
        ("bare*", "bare* matches no workbook and no table saved as text"),
    ],
)
def test_a_path_with_no_table_is_refused_with_its_reason(tmp_path, name, words):
    (tmp_path / "blank.csv").touch()
    (tmp_path / "page.html").write_text("<html><body><p>Please sign in</p></body></html>")
    (tmp_path / "bare").mkdir()
    with pytest.raises(fleet.InputError) as refusal:
        fleet.load(tmp_path / name)
    assert words in refusal.value.findings[0].message
