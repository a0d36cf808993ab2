"""A report is saved whole or not at all, and never over a file that must stay."""

import os

import pytest

import fleet
from fleet.report.excel.book import Book
from fleet.report.output import check_target, write_whole
from tests.fleet.support import small


@pytest.fixture
def result(tmp_path):
    return fleet.analyze(fleet.load(small().xlsx(tmp_path)))


def test_never_over_a_source_under_any_name(tmp_path, result):
    before = (tmp_path / "fleet.xlsx").read_bytes()
    os.link(tmp_path / "fleet.xlsx", tmp_path / "twin.xlsx")
    for name in ("fleet.xlsx", "twin.xlsx"):
        with pytest.raises(fleet.ReportError, match="is a source"):
            fleet.write_report(result, tmp_path / name)
    assert (tmp_path / "fleet.xlsx").read_bytes() == before


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "full"), fleet.ReportError)],
)
def test_whole_or_not_at_all(tmp_path, result, monkeypatch, failure, raised):
    def half(self, stream):
        stream.write(b"half")
        raise failure

    (tmp_path / "r.xlsx").write_bytes(b"old")
    monkeypatch.setattr(Book, "save", half)
    with pytest.raises(raised):
        fleet.write_report(result, tmp_path / "r.xlsx")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["fleet.xlsx", "r.xlsx"]
    assert (tmp_path / "r.xlsx").read_bytes() == b"old"


@pytest.mark.parametrize("sign", ["lock file", "refusal"])
def test_a_report_that_is_open_in_excel_is_refused(tmp_path, result, monkeypatch, sign):
    def refuse(*paths):
        raise PermissionError(13, "Access is denied")

    (tmp_path / "r.xlsx").write_bytes(b"old")
    if sign == "lock file":
        (tmp_path / "~$r.xlsx").write_bytes(b"")
    else:
        monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(fleet.ReportError, match="Close it"):
        fleet.write_report(result, tmp_path / "r.xlsx")


@pytest.mark.parametrize(
    ("name", "fault"),
    [(".", "is a folder"), ("r.csv", "must end in .xlsx"), ("none/r.xlsx", "does not exist")],
)
def test_a_path_that_cannot_take_a_workbook_says_why(tmp_path, name, fault):
    with pytest.raises(fleet.ReportError, match=fault):
        check_target(tmp_path / name, ())


def test_a_disk_that_fails_only_when_the_whole_file_is_synced_keeps_the_old_one(
    tmp_path, monkeypatch
):
    def fail(descriptor):
        raise OSError(5, f"could not sync {os.fstat(descriptor).st_size} bytes")

    (tmp_path / "r.xlsx").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(fleet.ReportError, match=r"cannot be written \(could not sync 5 bytes\)"):
        write_whole(tmp_path / "r.xlsx", lambda stream: stream.write(b"whole"))
    assert (tmp_path / "r.xlsx").read_bytes() == b"old"
