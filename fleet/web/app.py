"""What the page can ask for. The browser asks again and again until an answer is whole."""

import asyncio
import io
import os
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from fleet.errors import OptionError, refusal
from fleet.findings import TableReading
from fleet.ingest.files import grid
from fleet.report import views
from fleet.report.sentences import common, leases, review, scenario
from fleet.report.text import visible
from fleet.sizing.review.review import Review
from fleet.web import charts, mending, questions
from fleet.web.desk import Desk, Job, Source
from fleet.web.guard import Guard
from fleet.web.uploads import Drop, too_much

T = TypeVar("T")
_HERE = Path(__file__).parent
# The wheel has the sample beside this file, and a checkout has it among the others.
_SAMPLES = (_HERE / "chemicals.xlsx", _HERE.parents[1] / "sample_data" / "chemicals.xlsx")
_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_WAITS, _WAIT = 15, 0.02  # for news before progress is sent instead, in seconds


def make_app(desk: Desk, token: str, port: int) -> ASGIApp:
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
    def file_response(self, full_path: Any, *others: Any, **named: Any) -> Response:
        """Windows' registry can give a script another type, which the browser would refuse."""
        response = super().file_response(full_path, *others, **named)
        kinds = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
        response.headers["content-type"] = kinds[Path(full_path).suffix]
        return response


def _mendable(request: Request, error: Exception) -> Response:
    """A value that she can retype is no failure of the request."""
    return JSONResponse({"error": str(error)})


def _refused(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    return JSONResponse({"error": error.detail}, error.status_code)


class _Site:
    def __init__(self, desk: Desk) -> None:
        self.desk, self.drops = desk, dict[str, Drop]()
        self.controls = lru_cache(maxsize=6)(questions.Controls)
        self.contents = lru_cache(maxsize=6)(mending.look_into)
        self.templates = Environment(
            loader=PackageLoader("fleet.web"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self.templates.globals |= {"charts": charts, "settled_by": questions.SETTLED_BY}
        self.templates.globals |= {"common": common, "review": review}
        self.templates.globals |= {"leases": leases, "scenario": scenario, "set": set}
        # Where an upload is kept is no part of its name.
        kept = re.compile(re.escape(f"{desk.uploads}{os.sep}") + r"\w+.\w+.")
        self.templates.filters["unplaced"] = lambda text: kept.sub("", str(text))

    def render(self, name: str, **values: Any) -> str:
        lines = self.templates.get_template(name).render(values).split("\n")
        return "\n".join(map(visible, lines))

    async def page(self, request: Request) -> Response:
        return HTMLResponse(self.render("page.html", limit=grid.MAX_BYTES, too_much=too_much()))

    async def sample(self, request: Request) -> Response:
        path = next(each for each in _SAMPLES if each.exists())
        return JSONResponse({"source": self.desk.open([path]).name})

    async def start_drop(self, request: Request) -> Response:
        drop = Drop(self.desk.uploads)
        self.drops[drop.name] = drop
        return JSONResponse({"drop": drop.name})

    async def upload(self, request: Request) -> Response:
        name = request.path_params["drop"]
        drop = _found(self.drops.pop(name, None))  # one that fails is not put back
        await drop.receive(request)
        self.drops[name] = drop
        return JSONResponse({})

    async def end_drop(self, request: Request) -> Response:
        drop = _found(self.drops.pop(request.path_params["drop"], None))
        return JSONResponse({"source": self.desk.open(drop.paths).name})

    def _source(self, request: Request) -> Source:
        return _found(self.desk.source(request.path_params["source"]))

    async def read_again(self, request: Request) -> Response:
        reading = mending.reading_options(request.query_params)
        return JSONResponse({"source": self.desk.open(self._source(request).paths, reading).name})

    async def reading(self, request: Request) -> Response:
        source = self._source(request)
        await _news(lambda: source.job.done)
        if not source.job.done:
            return _progress(source.job)
        if source.fleet:
            source.answer({})
        return JSONResponse({"done": True, "html": await run_in_threadpool(self._read, source)})

    def _read(self, source: Source) -> str:
        history, error, controls = source.fleet, source.job.error, None
        try:
            controls = self.controls(history) if history else None
        except OptionError as wrong:  # Settings that contradict each other
            error = refusal(str(wrong), "Option")
        tables: Sequence[TableReading]
        if history:
            tables, findings = history.source.tables, (error or history).findings
            headers = [x for t in tables for x in (*t.unread, *(c.header for c in t.columns))]
            contents = mending.Contents(list(history.source.sheets), list(dict.fromkeys(headers)))
        else:
            assert error
            tables, findings = error.tables, error.findings
            contents = self.contents(tuple(source.paths))
        return self.render(
            "source.html",
            names=[path.name for path in source.paths],
            history=history,
            error=error,
            findings=findings,
            tables=common.together(tables),
            controls=controls,
            fields=mending.fields(
                findings, contents, source.reading, bool(error and error.curable)
            ),
        )

    def _question(self, request: Request) -> tuple[Source, dict[str, Any]]:
        source = self._source(request)
        return source, self.controls(_found(source.fleet)).options(request.query_params)

    async def answer(self, request: Request) -> Response:
        (source, options), asked = self._question(request), request.query_params
        turn = asked.get("turn", "")
        if not source.is_latest(
            asked.get("tab", ""), int(turn) if turn.isdecimal() else 0, options
        ):
            return JSONResponse({"error": "A newer question has replaced this one."})
        jobs = source.answer(options), source.answer({})

        def version() -> str:
            return "".join(f"{len(job.results)}{job.done:d}" for job in jobs)

        await _news(lambda: version() != asked.get("seen"))
        seen, done = version(), all(job.done for job in jobs)
        (stages, error), bases = (list(jobs[0].results), jobs[0].error), list(jobs[1].results)
        body: dict[str, Any] = {"done": done, "seen": seen}
        if error:
            return JSONResponse({"error": str(error)})
        if stages and seen != asked.get("seen"):
            base = bases[-1] if options and bases else None
            body["html"] = self.render(
                "answer.html",
                result=stages[-1],
                stage=len(stages),
                base=base,
                what_if=bool(options),
            )
        return _progress(jobs[1] if jobs[0].done else jobs[0], **body)

    def _whole(self, request: Request) -> Review:
        source, options = self._question(request)
        if not (job := source.answer(options)).done or job.error:
            raise HTTPException(409, "The review is not finished yet. Try again when it is.")
        return job.results[-1]

    async def download_review(self, request: Request) -> Response:
        result, stream = self._whole(request), io.BytesIO()
        await run_in_threadpool(lambda: views.make_book(result).save(stream))
        return _attachment(stream, f"{result.fleet.source.paths[0].stem}-review.xlsx")

    async def download_settings(self, request: Request) -> Response:
        from fleet.report.template import save_settings

        result, stream = self._whole(request), io.BytesIO()
        source = result.fleet.source
        save_settings({**result.scenario.in_force(result.choices), **source.choices}, stream)
        return _attachment(stream, f"{source.paths[0].stem}-settings.xlsx")


def _found(thing: T | None) -> T:
    if thing is None:
        raise HTTPException(404, "These files are no longer open. Open them again.")
    return thing


async def _news(has_come: Callable[[], bool]) -> None:
    for _ in range(_WAITS):
        if has_come():
            return
        await asyncio.sleep(_WAIT)


def _progress(job: Job[Any], **body: Any) -> Response:
    return JSONResponse({"done": False, "task": job.task, "share": job.share} | body)


def _attachment(stream: io.BytesIO, name: str) -> Response:
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(stream.getvalue(), headers=headers, media_type=_EXCEL)
