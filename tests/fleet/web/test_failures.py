"""What the page says when its work fails or its files are gone. No server is started."""

import asyncio
import json
import time
from types import SimpleNamespace

import pytest
from starlette.exceptions import HTTPException

from fleet.errors import OptionError, refusal
from fleet.web.app import _final_result, make_app
from fleet.web.jobs import Job
from fleet.web.workspace import Workspace


@pytest.mark.parametrize(
    ("error", "words", "has_traceback"),
    [
        (refusal("No cars."), "No cars.", False),
        (OptionError("Too few days."), "Too few days.", False),
        (MemoryError(), "There is not enough memory. Split the files by origin.", False),
        (KeyError(1), "fleet failed (KeyError(1)). The terminal has the details", True),
    ],
)
def test_only_a_bug_sends_the_user_to_the_terminal(capsys, error, words, has_traceback):
    def work(progress):
        raise error

    job = Job(work)
    while not job.done:
        time.sleep(0.001)
    assert job.error.findings[0].message.startswith(words)
    assert ("Traceback" in capsys.readouterr().err) == has_traceback


def test_only_a_finished_review_is_downloaded():
    job = SimpleNamespace(done=False, error=None, results=["first", "last"])
    with pytest.raises(HTTPException, match="The review is not finished yet"):
        _final_result(job)
    job.done = True
    assert _final_result(job) == "last"


@pytest.mark.parametrize(("method", "path"), [("GET", "/sources/old"), ("POST", "/drops/old")])
def test_files_that_were_closed_must_be_opened_again(tmp_path, method, path):
    sent = []

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": method, "path": path, "query_string": b"token=t"}
    scope["headers"] = [(b"host", b"127.0.0.1:1")]
    asyncio.run(make_app(Workspace(tmp_path), "t", 1)(scope, None, send))
    start, reply = sent
    assert start["status"] == 404
    assert json.loads(reply["body"])["error"] == "These files are no longer open. Open them again."
