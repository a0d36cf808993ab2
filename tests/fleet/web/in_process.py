"""The page's server with no socket and no threads, so that a test decides what happens when."""

import asyncio
import json
from types import SimpleNamespace
from typing import NamedTuple
from urllib.parse import urlencode

TOKEN, PORT = "secret", 8123


class Reply(NamedTuple):
    """What the server answered."""

    status: int
    headers: dict
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


def call(app, method, path, query=None, headers=None, body=b""):
    """Hand the app one request, which has the right host and token unless they are given."""
    headers = {"host": f"127.0.0.1:{PORT}"} | (headers or {})
    scope = {
        "type": "http",
        "method": method,
        "path": path,
        "query_string": urlencode({"token": TOKEN} | (query or {})).encode(),
        "headers": [(name.encode(), value.encode()) for name, value in headers.items()],
    }
    sent = []

    async def receive():
        return {"type": "http.request", "body": body}

    async def send(message):
        sent.append(message)

    asyncio.run(app(scope, receive, send))
    start, content = sent
    reply_headers = {name.decode(): value.decode() for name, value in start["headers"]}
    return Reply(start["status"], reply_headers, content["body"])


class HeldJobs:
    """Keeps every new job from starting until `run` is called."""

    def __init__(self, monkeypatch):
        self.waiting = []
        monkeypatch.setattr("fleet.web.jobs.Thread", self._thread)
        monkeypatch.setattr("fleet.web.jobs.gc", SimpleNamespace(collect=lambda: None))

    def _thread(self, target, args, daemon):
        return SimpleNamespace(start=lambda: self.waiting.append((target, args)))

    def run(self):
        while self.waiting:
            target, args = self.waiting.pop(0)
            target(*args)
