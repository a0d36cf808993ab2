"""Which requests the guard lets through to the page."""

import pytest
from starlette.responses import PlainTextResponse

from fleet.web.guard import Guard
from tests.fleet.web.in_process import PORT, TOKEN, call


def guarded(port=PORT):
    return Guard(PlainTextResponse("The page"), TOKEN, port)


@pytest.mark.parametrize(
    ("port", "host", "status"),
    [(80, "localhost", 200), (80, "localhost:80", 200), (8750, "localhost", 403)],
)
def test_only_port_80_may_be_left_out_of_the_address(port, host, status):
    assert call(guarded(port), "GET", "/", headers={"host": host}).status == status


@pytest.mark.parametrize("headers", [{"origin": "null"}, {"sec-fetch-site": "cross-site"}])
def test_one_sign_of_another_site_is_enough_to_refuse(headers):
    reply = call(guarded(), "GET", "/", headers=headers)
    assert reply.status == 403
    assert reply.body == b"Another site may not use this page. Paste its address into the browser."


@pytest.mark.parametrize(("token", "status"), [(TOKEN, 200), ("", 403)])
def test_no_reply_may_be_cached_or_load_anything_from_outside(token, status):
    reply = call(guarded(), "GET", "/", {"token": token})
    assert (reply.status, reply.headers["cache-control"]) == (status, "no-store")
    assert reply.headers["content-security-policy"].startswith("default-src 'none';")
