"""Lets in only this run's own page."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    """Middleware that refuses other hosts, other sites and requests without the token.

    The token goes in the address, since a cookie would be sent to every port of this machine.
    """

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self.app, self.token = app, token.encode()
        ports = (f":{port}", "") if port == 80 else (f":{port}",)
        self.hosts = {name + suffix for name in ("127.0.0.1", "localhost") for suffix in ports}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            fault = self._fault(Request(scope))
            responder = PlainTextResponse(fault, 403) if fault else self.app
            await responder(scope, receive, with_headers)

    def _fault(self, request: Request) -> str:
        """Return why the request is refused, or nothing if it may pass."""
        host = request.headers.get("host")
        if host not in self.hosts:
            return "This page answers only at the address that fleet serve printed."
        own = request.headers.get("origin", f"http://{host}") == f"http://{host}"
        if not own or request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
            return "Another site may not use this page. Paste its address into the browser."
        token = request.query_params.get("token", "").encode()
        is_static = request.scope["path"].startswith("/static/")
        if is_static or secrets.compare_digest(token, self.token):
            return ""
        return "Open the whole address that fleet serve printed, with its token."
