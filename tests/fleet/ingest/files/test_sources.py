"""Which of the files in folders, patterns and zip files are read, and which are passed over."""

import io
from contextlib import ExitStack
from zipfile import ZipFile

import pytest

from fleet.ingest.files.sources import open_sources
from tests.fleet.ingest.files.opening import lower_limits, refusal_of, zipped

TABLE = b"Car,Lane,Litres\nX 1,A - B,90000\n"
OTHER_TABLE = b"Car,Lane,Litres\nX 2,A - B,80000\n"
ONLY_WHEN_NAMED = "Files of its kind are read only when they are named."


@pytest.fixture
def opened(tmp_path):
    """Return a function that saves files by name, and opens the named paths or else the folder."""

    def save_and_open(contents_by_name, *named):
        for name, content in contents_by_name.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content)
        with ExitStack() as stack:
            return open_sources([tmp_path / name for name in named] or [tmp_path], stack)

    return save_and_open


def files_read(sources):
    return [sheet.path.name for sheet in sources.sheets]


def reasons(sources):
    return {entry.label: entry.reason for entry in sources.passed_over}


def test_hidden_files_are_left_out_without_a_word(opened):
    sources = opened({"a.csv": TABLE, ".b.csv": TABLE, "~$a.csv": TABLE, "Thumbs.db": b"x"})
    assert (files_read(sources), reasons(sources)) == (["a.csv"], {})


def test_a_file_with_no_extension_is_tried_only_inside_a_zip_file(opened):
    packed = zipped({"loads": OTHER_TABLE, "notes.pdf": b"%PDF"})
    sources = opened({"a.zip": packed, "more": TABLE})
    assert files_read(sources) == ["loads"]
    assert reasons(sources) == {"notes.pdf": ONLY_WHEN_NAMED, "more": ONLY_WHEN_NAMED}


def test_a_locked_file_is_told_apart_from_one_with_no_table(opened):
    locked = io.BytesIO()
    with ZipFile(locked, "w") as package:
        package.writestr("loads.csv", "scrambled")
        package.getinfo("loads.csv").flag_bits |= 1
    sources = opened({"a.csv": TABLE, "b.zip": locked.getvalue(), "c.dat": b"\0\1"})
    assert reasons(sources) == {
        "b.zip": "It is encrypted.",
        "c.dat": "It holds no table that can be read.",
    }


def test_the_paths_are_those_of_the_files_on_disk_that_gave_sheets(opened, tmp_path):
    sources = opened({"a.zip": zipped({"loads.csv": TABLE}), "b.dat": b"\0\1"})
    assert sources.paths == [tmp_path / "a.zip"]


def test_a_zipped_copy_is_passed_over_and_its_original_is_named(opened, tmp_path):
    sources = opened({"a.csv": TABLE, "b.zip": zipped({"same.csv": TABLE, "new.csv": OTHER_TABLE})})
    assert files_read(sources) == ["a.csv", "new.csv"]
    assert reasons(sources) == {"same.csv": f"It is a copy of {tmp_path / 'a.csv'}."}


def test_a_named_zip_file_with_nothing_in_it_is_refused_even_after_other_files(opened):
    files = {"a.csv": TABLE, "b.pdf": b"\0\1", "c.zip": zipped({".hidden": b"x"})}
    assert "c.zip holds no workbook and no table" in refusal_of(opened, files, *files)


def test_a_zipped_file_past_a_limit_is_refused_as_it_is_opened(opened, monkeypatch):
    lower_limits(monkeypatch, cells=5)
    message = refusal_of(opened, {"a.zip": zipped({"loads.csv": TABLE})})
    assert "loads.csv reaches C2, past the limit of 5 cells" in message


def test_damage_at_the_far_end_of_a_zipped_file_is_found_as_it_is_opened(opened):
    packed = zipped({"loads.csv": TABLE + b"X 1,A - B,90000\n" * 20_000 + b"X 2,A - B,12345\n"})
    assert "is damaged" in refusal_of(
        opened, {"a.zip": packed.replace(b"12345", b"12346")}, "a.zip"
    )


@pytest.mark.parametrize(
    ("pattern", "read"),
    [
        ("**/*.csv", ["a.csv", "deep.csv"]),
        ("*.cs*", ["a.csv"]),
        ("*.bak", ["a.csv.bak"]),
    ],
)
def test_a_pattern_reads_an_unusual_extension_only_if_it_spells_it_out(opened, pattern, read):
    files = dict.fromkeys(("a.csv", "a.csv.bak", "x/y/deep.csv"), TABLE)
    assert files_read(opened(files, pattern)) == read


def test_a_subfolder_with_no_possible_table_is_not_mentioned(opened):
    files = dict.fromkeys(("a.csv", "old/b.pdf", "old/.c.csv", "old/d.csv/e.pdf"), TABLE)
    assert reasons(opened(files)) == {}


def test_twenty_files_are_kept_as_a_sample_of_a_subfolder(opened):
    files = {f"old/{number}.csv": TABLE for number in range(21)}
    (subfolder,) = opened({"a.csv": TABLE, **files}).passed_over
    assert len(subfolder.files) == 20


def test_a_file_that_is_named_twice_is_read_once(opened):
    assert files_read(opened({"a.csv": TABLE}, "a.csv", "*.csv")) == ["a.csv"]


def test_an_extension_in_capitals_is_known_in_a_folder_and_below_it(opened):
    sources = opened({"A.CSV": TABLE, "old/B.CSV": TABLE})
    assert (files_read(sources), list(reasons(sources))) == (["A.CSV"], ["old"])


def test_brackets_in_a_pattern_are_a_choice_if_no_name_has_them(opened):
    files = dict.fromkeys(("a2.csv", "a1.csv", "a3.csv"), TABLE)
    assert files_read(opened(files, "a[12].csv")) == ["a1.csv", "a2.csv"]


def test_a_folder_with_no_table_is_refused_only_if_no_other_name_gives_one(opened):
    files = {"old/.hidden": b"x", "new/.hidden": b"x", "a.csv": TABLE}
    assert files_read(opened(files, "old", "a.csv")) == ["a.csv"]
    assert refusal_of(opened, files, "old").startswith("The folder ")
    assert "holds no workbook and no table" in refusal_of(opened, files, "old", "new")
