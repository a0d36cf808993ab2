"""Keeps the user's data from other web sites and from other users of the machine.

The server listens only on this machine, but any page in the browser can send it requests. So a
request must be for the server's own address, come from its own page, and carry the secret token
that `fleet serve` printed.
"""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Sent with every response: the page loads nothing from elsewhere, and cannot be framed or cached.
_SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_DEFAULT_HTTP_PORT = 80  # which browsers leave out of the Host header


class Guard:
    """Middleware that refuses other hosts, other sites and requests without the token.

    The token goes in the address, since a cookie would be sent to every port of this machine.
    """

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self.app = app
        self.token = token.encode()
        names = ("127.0.0.1", "localhost")
        self.hosts = {f"{name}:{port}" for name in names}
        if port == _DEFAULT_HTTP_PORT:
            self.hosts.update(names)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_SECURITY_HEADERS)
            await send(message)

        if scope["type"] == "http":
            reason = self._reason_to_refuse(Request(scope))
            responder = PlainTextResponse(reason, 403) if reason else self.app
            await responder(scope, receive, send_with_headers)

    def _reason_to_refuse(self, request: Request) -> str:
        """Return why the request is refused, or "" if it may pass."""
        host = request.headers.get("host")
        if host not in self.hosts:
            return "This page answers only at the address that fleet serve printed."
        # A browser leaves these headers out, or sends "none", when the user opens the address.
        own_origin = f"http://{host}"
        origin = request.headers.get("origin", own_origin)
        fetch_site = request.headers.get("sec-fetch-site", "none")
        if origin != own_origin or fetch_site not in ("none", "same-origin"):
            return "Another site may not use this page. Paste its address into the browser."
        token = request.query_params.get("token", "").encode()
        is_static = request.scope["path"].startswith("/static/")  # holds none of the user's data
        if is_static or secrets.compare_digest(token, self.token):
            return ""
        return "Open the whole address that fleet serve printed, with its token."
