"""The routes of the web page.

The browser uploads a set of files (a drop) one by one, and finishing the drop opens them as a
source. It then asks for the source's HTML, and for the review of the fleet ("the answer"). With no
option changed on the page that is the base case, and otherwise a what-if, which is shown beside it.

Reading and reviewing run in the background, each as a `Job`, so the browser polls until a reply
says `done`. A review gives three results, its stages, each fuller than the last.

A reply is JSON, with some of: `html` to show, `task` and `share` for the progress bar, and `error`.
"""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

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
from fleet.sizing.review.review import Review
from fleet.web import advice, downloads, uploads
from fleet.web.guard import Guard
from fleet.web.jobs import Job
from fleet.web.reading_form import reading_options
from fleet.web.rendering import Renderer
from fleet.web.source import Source
from fleet.web.workspace import Workspace

T = TypeVar("T")
_HERE = Path(__file__).parent
# An installed package has the sample beside this file, and a checkout has it in sample_data.
_SAMPLE_PATHS = (_HERE / "chemicals.xlsx", _HERE.parents[1] / "sample_data" / "chemicals.xlsx")
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
# A poll looks for news this many times, this far apart, before it replies with the progress alone.
_CHECKS_PER_POLL = 15
_SECONDS_BETWEEN_CHECKS = 0.02


def make_app(workspace: Workspace, token: str, port: int) -> ASGIApp:
    """Build the routes, behind the guard that lets in only this run's own page."""
    handlers = _Handlers(workspace)
    routes = [
        Route("/", handlers.page),
        Route("/sample", handlers.open_sample, methods=["POST"]),
        Route("/drops", handlers.start_drop, methods=["POST"]),
        Route("/drops/{drop}", handlers.upload, methods=["PUT"]),
        Route("/drops/{drop}", handlers.finish_drop, methods=["POST"]),
        Route("/sources/{source}", handlers.poll_source),
        Route("/sources/{source}", handlers.read_again, methods=["POST"]),
        Route("/sources/{source}/answer", handlers.poll_answer),
        Route("/sources/{source}/review", handlers.download_review),
        Route("/sources/{source}/settings", handlers.download_settings),
        Mount("/static", _Static(directory=_HERE / "static")),
    ]
    app = Starlette(
        routes=routes,
        exception_handlers={OptionError: _bad_value_reply, HTTPException: _http_error_reply},
    )
    return Guard(app, token, port)


class _Static(StaticFiles):
    """Static files with fixed media types. Windows' registry can give one that browsers refuse."""

    def file_response(self, full_path: Any, *args: Any, **kwargs: Any) -> Response:
        response = super().file_response(full_path, *args, **kwargs)
        response.headers["content-type"] = _STATIC_TYPES[Path(full_path).suffix]
        return response


def _bad_value_reply(request: Request, error: Exception) -> Response:
    """Reply that a value must be retyped. The request did not fail, so the status is 200."""
    return JSONResponse({"error": advice.as_text(str(error))})


def _http_error_reply(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    return JSONResponse({"error": error.detail}, error.status_code)


class _Handlers:
    """The handler of each route, with the state that they share."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.renderer = Renderer(workspace.uploads)

    async def page(self, request: Request) -> Response:
        html = self.renderer.render(
            "page.html",
            most_bytes=grid.MAX_BYTES,
            most_files=uploads.MOST_FILES,
            too_much=uploads.limit_message(),
        )
        return HTMLResponse(html)

    async def open_sample(self, request: Request) -> Response:
        """Open the example workbook, for a user who has no files at hand."""
        sample = next(path for path in _SAMPLE_PATHS if path.exists())
        return JSONResponse({"source": self.workspace.open([sample]).name})

    async def start_drop(self, request: Request) -> Response:
        return JSONResponse({"drop": self.workspace.start_drop().name})

    async def upload(self, request: Request) -> Response:
        """Add the request's body to a drop, as one file. If that fails, the drop is gone."""
        name = request.path_params["drop"]
        # The drop is off the list while the file arrives, so that it cannot be opened half written.
        drop = _require_open(self.workspace.drops.pop(name, None))
        await drop.receive(request)
        self.workspace.drops[name] = drop
        return JSONResponse({})

    async def finish_drop(self, request: Request) -> Response:
        """Open a drop's files. The query's `earlier` names the source that they may correct."""
        drop = _require_open(self.workspace.drops.pop(request.path_params["drop"], None))
        earlier = self.workspace.source(request.query_params.get("earlier", ""))
        return JSONResponse({"source": self.workspace.open(drop.paths, earlier=earlier).name})

    async def read_again(self, request: Request) -> Response:
        """Open a source's files as a new source, with the reading options in the query."""
        reading = reading_options(request.query_params)
        source = self.workspace.open(self._source(request).paths, reading)
        return JSONResponse({"source": source.name})

    async def poll_source(self, request: Request) -> Response:
        """Reply with the progress of reading, or once that is done with the source's HTML."""
        source = self._source(request)
        await _wait_briefly(lambda: source.job.done)
        if not source.job.done:
            return JSONResponse(_progress_of(source.job))
        if source.fleet:
            source.answer({})  # the base case starts while the page is rendered
        html = await run_in_threadpool(self.renderer.render_source, source)
        return JSONResponse({"done": True, "html": html, "corrected": bool(source.correction)})

    async def poll_answer(self, request: Request) -> Response:
        """Reply with the progress of a review, and with its HTML so far if the tab lacks that.

        Besides the changed options, the query has the tab's id, the question's sequence number,
        and as `seen` the `_version` of the answer that the tab got last. A question is one set of
        changed options. The tab numbers them, so that a request which comes late can be ignored.
        """
        source, options = self._source_and_options(request)
        query = request.query_params
        sequence = int(query["sequence"]) if query.get("sequence", "").isdecimal() else 0
        if not source.accept_question(query.get("tab", ""), sequence, options):
            return JSONResponse({"error": "A newer question has replaced this one."})
        job, base_job = source.answer(options), source.answer({})
        await _wait_briefly(lambda: _version(job, base_job) != query.get("seen"))

        # The jobs run on meanwhile. Their state is read before their results, so that the HTML is
        # never older than the reply says.
        done = job.done and base_job.done
        version = _version(job, base_job)
        stages, base_stages = list(job.results), list(base_job.results)
        if job.error:
            return _bad_value_reply(request, job.error)
        reply: dict[str, Any] = {"done": done, "seen": version}
        if stages and version != query.get("seen"):
            reply["html"] = self.renderer.render(
                "answer.html",
                result=stages[-1],
                stage=len(stages),
                base=base_stages[-1] if options and base_stages else None,
                what_if=bool(options),
            )
        awaited_job = base_job if job.done else job
        return JSONResponse(_progress_of(awaited_job) | reply)

    async def download_review(self, request: Request) -> Response:
        result, base = self._finished_reviews(request)
        return await run_in_threadpool(downloads.review_download, result, base)

    async def download_settings(self, request: Request) -> Response:
        result, base = self._finished_reviews(request)
        return downloads.settings_download(result, base)

    def _source(self, request: Request) -> Source:
        return _require_open(self.workspace.source(request.path_params["source"]))

    def _source_and_options(self, request: Request) -> tuple[Source, dict[str, Any]]:
        """Return the request's source, and the options in which it differs from the base case."""
        source = self._source(request)
        form = self.renderer.what_if_form(_require_open(source.fleet))
        return source, form.changed_options(request.query_params)

    def _finished_reviews(self, request: Request) -> tuple[Review, Review | None]:
        """Return the review that the request asks for, and the base case if it is a what-if."""
        source, options = self._source_and_options(request)
        result = _final_result(source.answer(options))
        base = _final_result(source.answer({})) if options else None
        return result, base


def _version(job: Job[Review], base_job: Job[Review]) -> str:
    """Return a text that changes whenever either job gives a result or ends."""
    return f"{len(job.results)}{job.done:d}{len(base_job.results)}{base_job.done:d}"


def _final_result(job: Job[Review]) -> Review:
    if not job.done or job.error:
        raise HTTPException(409, "The review is not finished yet. Try again when it is.")
    return job.results[-1]


def _require_open(found: T | None) -> T:
    """Return a drop, source or fleet that was looked up, or reply 404 if there was none."""
    if found is None:
        raise HTTPException(404, "These files are no longer open. Open them again.")
    return found


async def _wait_briefly(has_news: Callable[[], bool]) -> None:
    """Wait until there is news, or for 0.3 seconds, so that the browser can poll without pause."""
    for _ in range(_CHECKS_PER_POLL):
        if has_news():
            return
        await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)


def _progress_of(job: Job[Any]) -> dict[str, Any]:
    return {"done": False, "task": job.task, "share": job.share}
