"""How `fleet serve` starts and stops, on a make-believe machine with no socket and no browser."""

import errno
import io
import os
import re
import sys
from contextlib import redirect_stdout
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest

from fleet.errors import InputError
from fleet.web import server
from tests.fleet.web.in_process import call

FREE_PORT = 50_123
SIGNALS = {"SIGHUP": 1, "SIGINT": 2, "SIGTERM": 15}


class Machine:
    """Stands in for all that the server asks of the system.

    The signal `stop` comes during the server's first pause. If nothing stops it, the server's
    thread dies after it has been looked at three times.
    """

    def __init__(self, monkeypatch):
        self.busy_ports, self.stop = set(), "SIGINT"
        self.handlers, self.pauses, self.threads, self.opened = {}, [], [], []
        self.app, self.looks = None, 0
        stand_ins = {
            "socket": SimpleNamespace(create_server=self._listen),
            "signal": SimpleNamespace(
                signal=self.handlers.__setitem__,
                getsignal=self.handlers.get,
                SIG_IGN="ignored",
                **SIGNALS,
            ),
            "time": SimpleNamespace(sleep=self._pause),
            "os": SimpleNamespace(_exit=sys.exit, strerror=os.strerror),
            "webbrowser": SimpleNamespace(open=self.opened.append),
            "uvicorn": SimpleNamespace(Config=lambda app, **options: app, Server=self._server),
            "Thread": self._thread,
        }
        for name, stand_in in stand_ins.items():
            monkeypatch.setattr(server, name, stand_in)

    def serve(self, sources=(), port=None, open_browser=False):
        """Return the exit code, and the address as a program that reads the output gets it."""
        pipe = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
        with redirect_stdout(pipe), pytest.raises(SystemExit) as ended:
            server.serve(sources, port, open_browser)
        return ended.value.code, pipe.buffer.getvalue().decode().strip()

    def _listen(self, address):
        host, port = address
        if port in self.busy_ports:
            raise OSError(errno.EADDRINUSE, "busy")
        return SimpleNamespace(getsockname=lambda: (host, port or FREE_PORT))

    def _server(self, app):
        return SimpleNamespace(run=lambda listeners: setattr(self, "app", app))

    def _thread(self, target, args, daemon):
        thread = SimpleNamespace(start=lambda: target(*args), is_alive=self._lives, daemon=daemon)
        self.threads.append(thread)
        return thread

    def _lives(self):
        self.looks += 1
        assert self.looks < 10, "The server's thread is long dead."
        return self.looks <= 3

    def _pause(self, seconds):
        self.pauses.append(seconds)
        handler = self.handlers.get(SIGNALS.get(self.stop))
        if callable(handler):
            handler(SIGNALS[self.stop], None)


@pytest.fixture
def machine(tmp_path, monkeypatch, jobs):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    return Machine(monkeypatch)


@pytest.mark.parametrize(
    ("asked", "busy", "port"),
    [(None, set(), 8750), (None, {8750}, FREE_PORT), (9000, set(), 9000), (0, set(), FREE_PORT)],
)
def test_the_port_is_the_one_asked_for_or_8750_or_a_free_one(machine, asked, busy, port):
    machine.busy_ports = busy
    _, address = machine.serve(port=asked)
    assert re.fullmatch(rf"http://127\.0\.0\.1:{port}/\?token=[\w-]{{32}}", address)


def test_a_busy_port_that_was_asked_for_is_refused_with_the_reason(machine):
    machine.busy_ports = {9000}
    with pytest.raises(InputError) as refused:
        machine.serve(port=9000)
    reason = os.strerror(errno.EADDRINUSE)
    assert str(refused.value) == (
        f"Port 9000 cannot be used ({reason}). Leave out --port to get a free one."
    )


def test_the_printed_address_leads_to_the_files_that_were_named(machine, tmp_path):
    _, address = machine.serve([tmp_path / "data.xlsx"])
    parts = urlsplit(address)
    (token,), (source,) = parse_qs(parts.query)["token"], parse_qs(parts.fragment)["source"]
    path = f"/sources/{source}"
    assert call(machine.app, "POST", path, {"token": token}, {"host": parts.netloc}).status == 200


@pytest.mark.parametrize("open_browser", [True, False])
def test_the_browser_gets_the_printed_address_only_if_it_is_wanted(machine, open_browser):
    _, address = machine.serve(open_browser=open_browser)
    assert machine.opened == ([address] if open_browser else [])
    assert all(thread.daemon for thread in machine.threads)


@pytest.mark.parametrize("stop", SIGNALS)
def test_a_signal_stops_it_within_a_fifth_of_a_second_and_leaves_no_folder(machine, tmp_path, stop):
    machine.stop = stop
    code, _ = machine.serve()
    assert (code, machine.pauses, list(tmp_path.iterdir())) == (130, [0.2], [])


def test_a_server_that_dies_by_itself_gives_exit_1(machine):
    machine.stop = None
    assert machine.serve()[0] == 1


@pytest.mark.parametrize(("stop", "is_heard"), [("SIGHUP", False), ("SIGINT", True)])
def test_of_the_signals_that_were_being_ignored_only_a_hang_up_stays_so(machine, stop, is_heard):
    machine.stop = stop
    machine.handlers[SIGNALS[stop]] = "ignored"
    code, _ = machine.serve()
    assert (code == 130) == is_heard
