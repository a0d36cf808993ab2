"""What the page can ask for. The browser asks again and again until an answer is whole."""

import asyncio
import io
import re
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from fleet.errors import OptionError
from fleet.ingest.files import grid
from fleet.report.sentences import what_if
from fleet.sizing.review.review import Review
from fleet.web import advice, mending, uploads
from fleet.web.desk import Desk, Source
from fleet.web.guard import Guard
from fleet.web.jobs import Job
from fleet.web.rendering import Renderer

T = TypeVar("T")
_HERE = Path(__file__).parent
# The wheel has the sample beside this file, and a checkout has it among the others.
_SAMPLES = (_HERE / "chemicals.xlsx", _HERE.parents[1] / "sample_data" / "chemicals.xlsx")
_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LONGEST_CHANGES = 70  # letters in a file's name; Windows allows few for the whole path
_POLLS, _POLL_SECONDS = 15, 0.02  # how long a request waits for news before it gets the progress


def make_app(desk: Desk, token: str, port: int) -> ASGIApp:
    """Build the routes, behind the guard that lets in only this run's own page."""
    site = _Site(desk)
    routes = [
        Route("/", site.page),
        Route("/sample", site.sample, methods=["POST"]),
        Route("/drops", site.start_drop, methods=["POST"]),
        Route("/drops/{drop}", site.upload, methods=["PUT"]),
        Route("/drops/{drop}", site.end_drop, methods=["POST"]),
        Route("/sources/{source}", site.reading),
        Route("/sources/{source}", site.read_again, methods=["POST"]),
        Route("/sources/{source}/answer", site.answer),
        Route("/sources/{source}/review", site.download_review),
        Route("/sources/{source}/settings", site.download_settings),
        Mount("/static", _Static(directory=_HERE / "static")),
    ]
    app = Starlette(
        routes=routes, exception_handlers={OptionError: _mendable, HTTPException: _refused}
    )
    return Guard(app, token, port)


class _Static(StaticFiles):
    """Static files with fixed types. Windows' registry can give one that a browser refuses."""

    def file_response(self, full_path: Any, *others: Any, **named: Any) -> Response:
        response = super().file_response(full_path, *others, **named)
        kinds = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
        response.headers["content-type"] = kinds[Path(full_path).suffix]
        return response


def _mendable(request: Request, error: Exception) -> Response:
    """Reply to a value that can be retyped. That is no failure of the request."""
    return JSONResponse({"error": advice.as_text(str(error))})


def _refused(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    return JSONResponse({"error": error.detail}, error.status_code)


class _Site:
    """The handlers of the routes."""

    def __init__(self, desk: Desk) -> None:
        self.desk, self.renderer = desk, Renderer(desk.uploads)

    async def page(self, request: Request) -> Response:
        html = self.renderer.render(
            "page.html",
            most_bytes=grid.MAX_BYTES,
            most_files=uploads.MOST_FILES,
            too_much=uploads.limit_message(),
        )
        return HTMLResponse(html)

    async def sample(self, request: Request) -> Response:
        sample = next(path for path in _SAMPLES if path.exists())
        return JSONResponse({"source": self.desk.open([sample]).name})

    async def start_drop(self, request: Request) -> Response:
        return JSONResponse({"drop": self.desk.start_drop().name})

    async def upload(self, request: Request) -> Response:
        name = request.path_params["drop"]
        drop = _still_open(self.desk.drops.pop(name, None))  # one that fails is not put back
        await drop.receive(request)
        self.desk.drops[name] = drop
        return JSONResponse({})

    async def end_drop(self, request: Request) -> Response:
        drop = _still_open(self.desk.drops.pop(request.path_params["drop"], None))
        earlier = self.desk.source(request.query_params.get("earlier", ""))
        return JSONResponse({"source": self.desk.open(drop.paths, earlier=earlier).name})

    def _source(self, request: Request) -> Source:
        return _still_open(self.desk.source(request.path_params["source"]))

    async def read_again(self, request: Request) -> Response:
        reading = mending.reading_options(request.query_params)
        return JSONResponse({"source": self.desk.open(self._source(request).paths, reading).name})

    async def reading(self, request: Request) -> Response:
        source = self._source(request)
        await _wait_briefly(lambda: source.job.done)
        if not source.job.done:
            return _progress(source.job)
        if source.fleet:
            source.answer({})  # the base case starts while the page is rendered
        html = await run_in_threadpool(self.renderer.source, source)
        return JSONResponse({"done": True, "html": html, "corrected": bool(source.correction)})

    def _question(self, request: Request) -> tuple[Source, dict[str, Any]]:
        source = self._source(request)
        controls = self.renderer.controls(_still_open(source.fleet))
        return source, controls.options(request.query_params)

    async def answer(self, request: Request) -> Response:
        """Reply with the progress, and with the answer so far unless the tab has seen it."""
        source, options = self._question(request)
        query = request.query_params
        turn = int(query["turn"]) if query.get("turn", "").isdecimal() else 0
        if not source.is_latest(query.get("tab", ""), turn, options):
            return JSONResponse({"error": "A newer question has replaced this one."})
        job, base_job = source.answer(options), source.answer({})

        def version() -> str:
            return f"{len(job.results)}{job.done:d}{len(base_job.results)}{base_job.done:d}"

        await _wait_briefly(lambda: version() != query.get("seen"))
        # The jobs run on, so their state is read first and their results after it.
        body: dict[str, Any] = {"done": job.done and base_job.done, "seen": version()}
        stages, base_stages = list(job.results), list(base_job.results)
        if job.error:
            return _mendable(request, job.error)
        if stages and body["seen"] != query.get("seen"):
            body["html"] = self.renderer.render(
                "answer.html",
                result=stages[-1],
                stage=len(stages),
                base=base_stages[-1] if options and base_stages else None,
                what_if=bool(options),
            )
        return _progress(base_job if job.done else job, **body)

    async def download_review(self, request: Request) -> Response:
        from fleet.report.excel.review import make_book

        source, options = self._question(request)
        result, stream = _finished(source.answer(options)), io.BytesIO()
        base = _finished(source.answer({})) if options else None
        await run_in_threadpool(lambda: make_book(result, base).save(stream))
        return _attachment(stream, _file_name(result, base, "review"))

    async def download_settings(self, request: Request) -> Response:
        from fleet.report.template import save_settings

        source, options = self._question(request)
        result, stream = _finished(source.answer(options)), io.BytesIO()
        base = _finished(source.answer({})) if options else None
        reading = result.fleet.source.choices
        save_settings({**result.scenario.in_force(result.choices), **reading}, stream)
        return _attachment(stream, _file_name(result, base, "settings"))


def _finished(job: Job[Review]) -> Review:
    if not job.done or job.error:
        raise HTTPException(409, "The review is not finished yet. Try again when it is.")
    return job.results[-1]


def _file_name(result: Review, base: Review | None, kind: str) -> str:
    """Name a download. That of a what-if says what was changed: `fleet-review-if-growth-10`."""
    name = f"{result.fleet.source.paths[0].stem}-{kind}"
    if base:
        changes = [change.partition(" (was")[0] for change in what_if.changes(result, base)]
        words = re.findall(r"\w+(?:\.\d+)?", " ".join(changes).replace(": -", " minus ").lower())
        shortened = textwrap.shorten(" ".join(words), _LONGEST_CHANGES, placeholder=" etc")
        name += "-if-" + shortened.replace(" ", "-")
    return f"{name}.xlsx"


def _still_open(thing: T | None) -> T:
    if thing is None:
        raise HTTPException(404, "These files are no longer open. Open them again.")
    return thing


async def _wait_briefly(has_news: Callable[[], bool]) -> None:
    for _ in range(_POLLS):
        if has_news():
            return
        await asyncio.sleep(_POLL_SECONDS)


def _progress(job: Job[Any], **body: Any) -> Response:
    return JSONResponse({"done": False, "task": job.task, "share": job.share} | body)


def _attachment(stream: io.BytesIO, name: str) -> Response:
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(stream.getvalue(), headers=headers, media_type=_EXCEL)
