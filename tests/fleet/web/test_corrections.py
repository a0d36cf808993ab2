"""What carries over when a corrected file is dropped on the page."""

from pathlib import Path

import pytest

from fleet.web.corrections import Correction, find_correction, with_unchanged_files


@pytest.mark.parametrize(
    ("dropped", "earlier", "read"),
    [
        ("new/b", "old/a old/b", "old/a new/b"),
        ("new/b new/c", "old/a old/b", "new/b new/c"),
        ("new/b", "old/a old/b other/b", "new/b"),
        ("new/b other/b", "old/a old/b", "new/b other/b"),
    ],
)
def test_other_files_stay_only_if_each_dropped_file_has_one_namesake(dropped, earlier, read):
    dropped, earlier, read = (list(map(Path, text.split())) for text in (dropped, earlier, read))
    assert with_unchanged_files(dropped, earlier) == read


def file_with(folder, name, headers):
    folder.mkdir()
    (folder / name).write_text(f"{headers}\n1,2,3,4,5\n")
    return [folder / name]


READING = {"unit": "L", "column": ["volume=Qty", "car=Tank", "product="], "sheet": ["detail=Gone"]}
STILL_APPLYING = {"unit": "L", "column": ["volume=Qty", "product="]}


@pytest.mark.parametrize(
    ("name", "headers", "correction"),
    [
        ("b.csv", "Car,From,To,Day,Qty", Correction([], STILL_APPLYING)),
        ("a.csv", "Car,From,To,Date,Litres", Correction([], {})),
        ("b.csv", "Car,From,To,Date,Litres", None),
    ],
)
def test_reading_options_carry_over_to_like_headers(tmp_path, name, headers, correction):
    earlier = file_with(tmp_path / "old", "a.csv", "Tank,From,To,Day,Qty")
    dropped = file_with(tmp_path / "new", name, headers)
    assert find_correction(dropped, dropped, earlier, READING) == correction
