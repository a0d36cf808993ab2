"""Starts the page on this machine alone, and stops it."""

import os
import secrets
import shutil
import signal
import socket
import tempfile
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

HOST, USUAL_PORT = "127.0.0.1", 8750


def serve(sources: Sequence[Path], port: int | None, open_browser: bool) -> NoReturn:
    listener, token = _listen(port), secrets.token_urlsafe(24)
    port = listener.getsockname()[1]
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    uploads, code = Path(tempfile.mkdtemp(prefix="fleet-")), 1
    try:
        desk, address = Desk(uploads), f"http://{HOST}:{port}/?token={token}"
        if sources:
            address += f"#source={desk.open(sources).name}"
        config = uvicorn.Config(make_app(desk, token, port), log_level="error", lifespan="off")
        server = Thread(target=uvicorn.Server(config).run, args=([listener],), daemon=True)
        server.start()
        print(address, flush=True)
        if open_browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while server.is_alive():
            time.sleep(0.2)  # a wait on the thread would not hear Ctrl-C on Windows
    except KeyboardInterrupt:
        code = 130
    finally:
        shutil.rmtree(uploads, ignore_errors=True)
    os._exit(code)  # a solver in another thread can be neither waited for nor unloaded


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as failure:
        if port is None:
            return socket.create_server((HOST, 0))
        reason = os.strerror(failure.errno or 0)
        message = f"Port {port} cannot be used ({reason}). Leave out --port to get a free one."
        raise refusal(message, "Port") from None
