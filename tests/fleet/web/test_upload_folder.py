"""A server's folder of uploads is safe while it runs, and is deleted once it has gone."""

import sys
from types import SimpleNamespace

import pytest

from fleet.web.upload_folder import upload_folder


@pytest.fixture(autouse=True)
def temporary_files_go_to_tmp_path(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


def other_servers_folder(tmp_path, lock_text):
    folder = tmp_path / "fleet-serve-other"
    folder.mkdir()
    (folder / "in-use").write_bytes(lock_text)
    return folder


def in_use(*arguments, **options):
    raise PermissionError


def test_a_running_servers_folder_is_marked_and_outlasts_another_servers_start(tmp_path):
    with upload_folder() as first, upload_folder():
        assert (first / "in-use").stat().st_size > 0
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("lock_text", "stays"), [(b"locked", False), (b"", True)])
def test_a_free_lock_shows_a_killed_server_only_if_it_was_once_taken(tmp_path, lock_text, stays):
    other = other_servers_folder(tmp_path, lock_text)
    with upload_folder():
        assert other.exists() == stays


def test_on_windows_too_a_folder_whose_lock_is_held_stays(tmp_path, monkeypatch):
    monkeypatch.setattr("fleet.web.upload_folder.sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=in_use, LK_NBLCK=2))
    other = other_servers_folder(tmp_path, b"locked")
    with upload_folder():
        assert other.exists()


def test_a_folder_that_cannot_be_removed_is_emptied_with_no_error(monkeypatch):
    with monkeypatch.context() as patch, upload_folder() as folder:
        (folder / "a.csv").touch()
        patch.setattr("os.rmdir", in_use)
    assert not list(folder.iterdir())
