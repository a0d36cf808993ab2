"""Runs the web server of `fleet serve`, for this machine alone, until the user stops it."""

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
from fleet.web.upload_folder import upload_folder
from fleet.web.workspace import Workspace

HOST = "127.0.0.1"
USUAL_PORT = 8750
_ANY_FREE_PORT = 0
_EXIT_INTERRUPTED, _EXIT_FAILED = 130, 1
_POLL_SECONDS = 0.2  # a wait on the server's thread would not hear Ctrl-C on Windows


def serve(sources: Sequence[Path], port: int | None, open_browser: bool) -> NoReturn:
    """Serve the page until a signal comes, then delete the uploads and end the process.

    The page's address is printed. If `sources` names any files, the page opens with them.
    """
    listener = _listen(port)
    token = secrets.token_urlsafe(24)  # the server refuses a request for data that lacks it
    port = listener.getsockname()[1]
    signals = _collect_stop_signals()
    with upload_folder() as uploads:
        workspace = Workspace(uploads)
        address = f"http://{HOST}:{port}/?token={token}"
        if sources:
            address += f"#source={workspace.open(sources).name}"
        app = make_app(workspace, token, port)
        config = uvicorn.Config(app, log_level="error", lifespan="off")
        server = Thread(target=uvicorn.Server(config).run, args=([listener],), daemon=True)
        server.start()
        print(address, flush=True)
        if open_browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while server.is_alive() and not signals:
            time.sleep(_POLL_SECONDS)
    # Exit at once: a solver that still runs in another thread can be neither awaited nor unloaded.
    os._exit(_EXIT_INTERRUPTED if signals else _EXIT_FAILED)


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
    """Return a socket on the given port. With None, take the usual port, or else a free one."""
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as failure:
        if port is None:
            return socket.create_server((HOST, _ANY_FREE_PORT))
        reason = os.strerror(failure.errno or 0)
        message = f"Port {port} cannot be used ({reason}). Leave out --port to get a free one."
        raise refusal(message, "Port") from None
