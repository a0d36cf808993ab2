"""Who is let in, what is taken in, and how it starts and stops. These need no browser."""

import asyncio
import gc
import http.client
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
import weakref

import numpy as np
import pytest

import fleet
from fleet.web.app import make_app
from fleet.web.jobs import Job
from fleet.web.source import Source
from fleet.web.upload_folder import upload_folder
from fleet.web.workspace import MOST_SOURCES, Workspace
from tests.fleet.support import ROOT, steady
from tests.fleet.web.served import serving, start


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("served"), "--port", 0) as running:
        yield running


def request(served, method, path, headers=None, body=None):
    connection = http.client.HTTPConnection("127.0.0.1", served.port, timeout=30)
    connection.request(method, path.format(served.token), body, headers or {})
    response = connection.getresponse()
    return response.status, response.read().decode(), response.headers


def test_the_page_comes_with_a_policy_that_loads_nothing_from_outside(served):
    status, text, headers = request(served, "GET", "/?token={}")
    assert (status, served.address.startswith("http://127.0.0.1:")) == (200, True)
    assert "Try the sample" in text
    assert "default-src 'none'; script-src 'self';" in headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("method", "path", "headers", "words"),
    [
        ("GET", "/", {}, "with its token"),
        ("POST", "/sample", {}, "with its token"),
        ("POST", "/sample?token=%C3%A9", {}, "with its token"),
        ("GET", "/sources/any/review?token={}x", {}, "with its token"),
        ("GET", "/?token={}", {"Host": "other.example"}, "only at the address"),
        ("GET", "/static/page.js", {"Host": "other.example"}, "only at the address"),
        ("POST", "/sample?token={}", {"Origin": "http://other.example"}, "Another site"),
        ("POST", "/sample?token={}", {"Origin": "null"}, "Another site"),
        ("POST", "/sample?token={}", {"Sec-Fetch-Site": "cross-site"}, "Another site"),
        ("GET", "/?token={}", {"Sec-Fetch-Site": "same-site"}, "Another site"),
    ],
)
def test_a_request_that_is_not_the_pages_own_is_refused(served, method, path, headers, words):
    status, text, _ = request(served, method, path, headers)
    assert (status, words in text) == (403, True)


@pytest.mark.parametrize("declared", [False, True])
def test_an_upload_past_the_limit_is_refused_as_it_arrives(tmp_path, monkeypatch, declared):
    monkeypatch.setattr("fleet.ingest.files.grid.MAX_BYTES", 2500)
    app, taken = make_app(Workspace(tmp_path), "t", 1), []

    async def call(method, path, headers=()):
        async def receive():
            taken.append(1000)
            return {"type": "http.request", "body": b"x" * 1000, "more_body": len(taken) < 100}

        async def send(message):
            sent.append(message)

        sent, scope = [], {"type": "http", "method": method, "path": path}
        scope |= {
            "query_string": b"token=t&name=a.csv",
            "headers": [(b"host", b"localhost:1"), *headers],
        }
        await app(scope, receive, send)
        return sent[0]["status"], json.loads(sent[1]["body"])

    path = f"/drops/{asyncio.run(call('POST', '/drops'))[1]['drop']}"
    length = [(b"content-length", b"100000")] if declared else []
    status, reply = asyncio.run(call("PUT", path, length))
    assert (status, sum(taken)) == (413, 0 if declared else 3000)
    assert "The limit is" in reply["error"]
    assert not list(tmp_path.iterdir())
    assert asyncio.run(call("POST", path))[0] == 404


@pytest.mark.skipif(os.name == "nt", reason="Ctrl-C cannot be sent to one process on Windows")
def test_an_upload_keeps_to_its_folder_and_ctrl_c_leaves_no_file_behind(tmp_path):
    with serving(tmp_path, "--port", 0) as running:
        drop = json.loads(request(running, "POST", "/drops?token={}")[1])["drop"]
        request(running, "PUT", f"/drops/{drop}?token={{}}&name=../../a.csv", body=b"Car")
        (kept,) = tmp_path.rglob("*.csv")
        assert (kept.name, kept.parents[1].name) == ("_.._a.csv", drop)
        request(running, "POST", "/sample?token={}")
        running.process.send_signal(signal.SIGINT)
        assert (running.process.wait(20), running.process.stderr.read()) == (130, "")
    assert not list(tmp_path.iterdir())


def test_a_busy_port_is_an_error_only_if_it_was_asked_for(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        process = start(tmp_path, "--port", busy.getsockname()[1])
        assert "Leave out --port" in " ".join(process.communicate(timeout=60)[1].split())
        assert process.returncode == 1
    with serving(tmp_path) as first, serving(tmp_path) as second:
        assert first.port != second.port
        assert request(second, "GET", "/?token={}")[0] == 200


def test_files_are_read_once_and_a_newer_question_stops_an_older(tmp_path, monkeypatch):
    reads, load, go_on = [], fleet.load, threading.Event()
    monkeypatch.setattr(
        fleet, "load", lambda *a, **k: reads.append(1) or load(*a, **k), raising=False
    )

    def waiting(history, options, report, known_counts):
        go_on.wait(30)
        report("Sizing", 0, 0)
        yield options

    def finished(job):
        while not job.done:
            go_on.wait(0.01)
        return job.results

    monkeypatch.setattr("fleet.web.source.review_in_stages", waiting)
    source, jobs = Source([steady(30).csv(tmp_path)], {}), []
    finished(source.job)
    for tab, sequence, growth in (("a", 1, 0.1), ("b", 1, 0.2), ("a", 2, 0.3)):
        assert source.accept_question(tab, sequence, {"growth": growth})
        jobs.append(source.answer({"growth": growth}))
    assert not source.accept_question("a", 1, {"growth": 0.1})
    go_on.set()
    assert list(map(finished, jobs)) == [[], [{"growth": 0.2}], [{"growth": 0.3}]]
    assert reads == [1]


def test_no_other_command_imports_the_server():
    code = (
        "import sys, fleet.cli.commands, fleet.cli.running, fleet.report.excel.review;"
        "print({'starlette', 'uvicorn', 'jinja2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


def start_upload(running):
    drop = json.loads(request(running, "POST", "/drops?token={}")[1])["drop"]
    return f"/drops/{drop}?token={running.token}&name=a.csv"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no hang-up signal")
def test_a_storm_of_hang_ups_leaves_no_file_behind(tmp_path):
    with serving(tmp_path, "--port", 0) as running:
        (folder,) = tmp_path.iterdir()
        for number in range(2000):  # so that the clean-up takes a while
            (folder / f"{number}.csv").touch()
        while running.process.poll() is None:
            running.process.send_signal(signal.SIGHUP)
            time.sleep(0.001)
        assert running.process.stderr.read() == ""
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="Windows has no hang-up signal")
def test_under_nohup_a_hang_up_does_not_stop_it(tmp_path):
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN)  # which is all that nohup does
    try:
        with serving(tmp_path, "--port", 0) as running:
            running.process.send_signal(signal.SIGHUP)
            with pytest.raises(subprocess.TimeoutExpired):
                running.process.wait(0.7)
            assert request(running, "GET", "/?token={}")[0] == 200
    finally:
        signal.signal(signal.SIGHUP, before)


def test_the_next_start_removes_a_killed_servers_uploads_and_no_others(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    (tmp_path / "fleet-serve-notes").mkdir()
    with serving(tmp_path, "--port", 0) as running:
        request(running, "PUT", start_upload(running), body=b"Car")
        with upload_folder():
            assert len(list(tmp_path.rglob("a.csv"))) == 1
    assert len(list(tmp_path.rglob("a.csv"))) == 1
    with upload_folder():
        assert not list(tmp_path.rglob("a.csv"))
    assert [path.name for path in tmp_path.iterdir()] == ["fleet-serve-notes"]


def wait_until(holds):
    while not holds():
        time.sleep(0.01)


def wait_for(job):
    wait_until(lambda: job.done)


def test_a_cut_off_upload_is_deleted_without_a_traceback(tmp_path):
    with serving(tmp_path, "--port", 0) as running:
        connection = http.client.HTTPConnection("127.0.0.1", running.port)
        connection.request("PUT", start_upload(running), b"Car", {"Content-Length": "1000"})
        wait_until(lambda: any("a.csv" in files for *_, files in os.walk(tmp_path)))
        connection.close()
        wait_until(lambda: not any("a.csv" in files for *_, files in os.walk(tmp_path)))
        assert request(running, "GET", "/?token={}")[0] == 200
        running.process.kill()
        assert running.process.stderr.read() == ""


def test_only_the_copies_of_open_files_stay_on_disk(tmp_path):
    users_own, workspace = steady(5).xlsx(tmp_path), Workspace(tmp_path / "uploads")
    wait_for(workspace.open([users_own]).job)
    for number in range(MOST_SOURCES + 2):
        (folder := workspace.uploads / str(number)).mkdir(parents=True)
        wait_for(workspace.open([steady(5).xlsx(folder)]).job)
    assert len(list(workspace.uploads.rglob("*.xlsx"))) == MOST_SOURCES
    assert users_own.exists()


def test_what_a_job_leaves_in_reference_cycles_is_freed_when_it_ends():
    def work(progress):
        draws = np.zeros(10)
        cycle = [draws]
        cycle.append(cycle)
        yield weakref.ref(draws)

    gc.disable()  # as the command line all but does
    try:
        before = set(threading.enumerate())
        job = Job(work)
        for thread in set(threading.enumerate()) - before:
            thread.join()
        assert job.results[0]() is None
    finally:
        gc.enable()
