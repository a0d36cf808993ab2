"""The quick reading of a few columns of a text file."""

from fleet.ingest.files.bulk import read_columns
from fleet.ingest.files.text import Text
from tests.fleet.ingest.files.opening import in_memory


def test_the_wanted_columns_keep_their_blank_lines_and_lose_their_leading_spaces():
    text = Text(in_memory('Car,Lane,Litres\nX 1,A, "90,000"\n\nNA,B, 80000\nX 1,C,80000\n'))
    columns = read_columns(text, ",", start=1, width=3, varied={0: False, 2: True})
    cars, litres = ([distinct[code] for code in codes] for codes, distinct in columns)
    assert cars == ["X 1", "", "NA", "X 1"]
    assert litres == ["90,000", "", "80000", "80000"]


def test_a_cell_keeps_its_text_although_its_whole_column_looks_like_numbers():
    text = Text(in_memory("0905,1.50,TRUE\n0010,1.5,FALSE\n"))
    columns = read_columns(text, ",", start=0, width=3, varied=dict.fromkeys(range(3), False))
    assert [distinct for _, distinct in columns] == [
        ["0010", "0905"],
        ["1.5", "1.50"],
        ["FALSE", "TRUE"],
    ]
