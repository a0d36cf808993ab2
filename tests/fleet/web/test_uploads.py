"""How the files of a drop are named, limited and given up."""

import asyncio

import pytest
from starlette.exceptions import HTTPException
from starlette.requests import Request

from fleet.web.uploads import Drop, _safe_file_name


def upload(drop, body=b"Car", event="http.request"):
    async def receive():
        return {"type": event, "body": body}

    scope = {"type": "http", "query_string": b"name=a.csv", "headers": []}
    asyncio.run(drop.receive(Request(scope, receive)))


def failure_of(drop, **request):
    with pytest.raises(HTTPException) as caught:
        upload(drop, **request)
    return caught.value.status_code, caught.value.detail


def test_two_files_of_one_name_are_both_kept_under_it(tmp_path):
    drop = Drop(tmp_path)
    upload(drop, b"first")
    upload(drop, b"second")
    kept = [(path.name, path.read_bytes()) for path in drop.paths]
    assert kept == [("a.csv", b"first"), ("a.csv", b"second")]


def test_a_drop_may_fill_the_limit_on_bytes_but_not_pass_it(tmp_path, monkeypatch):
    monkeypatch.setattr("fleet.ingest.files.grid.MAX_BYTES", 5)
    drop = Drop(tmp_path)
    upload(drop, b"12345")
    upload(drop, b"")
    assert failure_of(drop, body=b"6")[0] == 413


def test_a_drop_may_have_2000_files(tmp_path):
    drop = Drop(tmp_path)
    drop.paths = [tmp_path / "earlier.csv"] * 1999
    upload(drop)
    assert failure_of(drop) == (
        413,
        "The limit is 2 GB in 2,000 files. Leave out the older shipments, or split the files by "
        "origin.",
    )


def test_a_file_that_is_cut_off_takes_the_whole_drop_with_it(tmp_path):
    drop = Drop(tmp_path)
    upload(drop)
    failure = failure_of(drop, event="http.disconnect")
    assert failure == (400, "a.csv was cut off. Drop the files again.")
    assert (drop.paths, list(tmp_path.iterdir())) == ([], [])


def test_an_upload_does_not_bring_back_the_folder_of_a_server_that_is_stopping(tmp_path):
    status, message = failure_of(Drop(tmp_path / "deleted"))
    assert (status, list(tmp_path.iterdir())) == (507, [])
    assert message.startswith("a.csv could not be kept: ")


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        pytest.param(" loads.csv. ", "loads.csv", id="loose ends"),
        pytest.param("..", "file", id="only dots"),
        pytest.param("x" * 196 + ".csv", "x" * 196 + ".csv", id="200 bytes"),
        pytest.param("y" + "x" * 196 + ".csv", "x" * 196 + ".csv", id="201 bytes"),
    ],
)
def test_a_name_is_made_fit_for_a_file_and_keeps_its_suffix(sent, kept):
    assert _safe_file_name(sent) == kept
