"""A server that runs for days keeps only its latest files."""

import pytest

from fleet.web.workspace import Workspace


@pytest.fixture
def workspace(tmp_path, jobs):
    return Workspace(tmp_path / "uploads")


def file_in(folder):
    folder.mkdir(parents=True)
    (folder / "a.csv").touch()
    return folder / "a.csv"


def open_more(workspace, count):
    for _ in range(count):
        workspace.open([])


def test_a_fifth_unfinished_drop_deletes_the_first(workspace):
    drops = [workspace.start_drop() for _ in range(4)]
    files = [file_in(drop.folder) for drop in drops]
    fifth = workspace.start_drop()
    assert list(workspace.drops.values()) == [*drops[1:], fifth]
    assert [file.exists() for file in files] == [False, True, True, True]


def test_a_seventh_source_closes_the_one_that_was_used_longest_ago(workspace):
    first, second = workspace.open([], {"unit": "L"}), workspace.open([])
    open_more(workspace, 4)
    assert workspace.source(first.name).reading == {"unit": "L"}
    open_more(workspace, 1)
    assert (workspace.source(first.name), workspace.source(second.name)) == (first, None)
    assert (first.job.cancelled, second.job.cancelled) == (False, True)


def test_closing_deletes_only_the_uploaded_copies_that_no_other_source_reads(workspace, tmp_path):
    users_own = file_in(tmp_path / "documents")
    shared, unshared = file_in(workspace.uploads / "1"), file_in(workspace.uploads / "2")
    already_gone = workspace.uploads / "3" / "a.csv"
    workspace.open([users_own, shared, unshared, already_gone])
    workspace.open([shared])
    open_more(workspace, 5)
    assert (users_own.exists(), shared.exists(), unshared.parent.exists()) == (True, True, False)
