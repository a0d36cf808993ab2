"""Starts the page on this machine alone, and stops it."""

import os
import secrets
import signal
import socket
import time
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from threading import Thread
from typing import NoReturn

import uvicorn

from fleet.errors import refusal
from fleet.web.app import make_app
from fleet.web.desk import Desk
from fleet.web.upload_folder import upload_folder

HOST, USUAL_PORT = "127.0.0.1", 8750
_INTERRUPTED, _FAILED = 130, 1  # exit codes
_POLL_SECONDS = 0.2  # a wait on the server's thread would not hear Ctrl-C on Windows


def serve(sources: Sequence[Path], port: int | None, open_browser: bool) -> NoReturn:
    """Serve the page until a signal comes, then delete the uploads and end the process."""
    listener, token = _listen(port), secrets.token_urlsafe(24)
    port = listener.getsockname()[1]
    signals = _collect_stop_signals()
    with upload_folder() as uploads:
        desk, address = Desk(uploads), f"http://{HOST}:{port}/?token={token}"
        if sources:
            address += f"#source={desk.open(sources).name}"
        config = uvicorn.Config(make_app(desk, token, port), log_level="error", lifespan="off")
        server = Thread(target=uvicorn.Server(config).run, args=([listener],), daemon=True)
        server.start()
        print(address, flush=True)
        if open_browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while server.is_alive() and not signals:
            time.sleep(_POLL_SECONDS)
    # A solver in another thread can be neither waited for nor unloaded.
    os._exit(_INTERRUPTED if signals else _FAILED)


def _collect_stop_signals() -> list[int]:
    """Return a list that each stop signal is added to as it comes.

    The handlers raise nothing, so a second signal cannot cut the clean-up short.
    """
    received: list[int] = []
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if not hasattr(signal, name):
            continue
        number = getattr(signal, name)
        under_nohup = name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN
        if not under_nohup:
            signal.signal(number, lambda caught, frame: received.append(caught))
    return received


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as failure:
        if port is None:
            return socket.create_server((HOST, 0))
        reason = os.strerror(failure.errno or 0)
        message = f"Port {port} cannot be used ({reason}). Leave out --port to get a free one."
        raise refusal(message, "Port") from None
