"""What the routes reply while files are read and reviews are worked out."""

import io
from dataclasses import replace
from types import SimpleNamespace

import openpyxl
import pytest

import fleet
from fleet.errors import refusal
from fleet.model import no_progress
from fleet.options.option import Choice
from fleet.sizing.review.review import review_in_stages
from fleet.web import downloads
from fleet.web.app import make_app
from fleet.web.workspace import Workspace
from tests.fleet.support import COST, DETAIL, FEW_RUNS, steady
from tests.fleet.web.in_process import PORT, TOKEN, call

LESS_WORK = {"growth": "-50"}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Write one load a day on a cycle of 10 days, for 20 cars with no rents."""
    tables = steady(40, cars=20).drop(COST, "Monthly Cost").drop(DETAIL, "Waybill")
    tables["Settings"] = [["Option", "Value"], ["service", 0], ["unit", "L"]]
    folder = tables.csv(tmp_path_factory.mktemp("files"))
    return [folder / name for name in ("detail.csv", "cost_per_car.csv", "Settings.csv")]


@pytest.fixture(scope="module")
def history(files):
    return fleet.load(files)


@pytest.fixture(scope="module")
def stages(history):
    """Return the three stages of the base case, and of a what-if with half the work."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", FEW_RUNS)
        base = list(review_in_stages(history, {}, no_progress, {}))
        what_if = list(review_in_stages(history, {"growth": -0.5}, no_progress, {}))
    return SimpleNamespace(base=base, what_if=what_if)


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return Workspace(tmp_path_factory.mktemp("uploads"))


@pytest.fixture(scope="module")
def app(workspace):
    return make_app(workspace, TOKEN, PORT)


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """List the seconds for which a poll would wait, and do not wait."""
    seconds = []

    async def sleep(delay):
        seconds.append(delay)

    monkeypatch.setattr("fleet.web.app.asyncio", SimpleNamespace(sleep=sleep))
    return seconds


@pytest.fixture
def source(workspace, files, history, jobs):
    """Return files that have been read, and whose reviews have not begun."""
    opened = workspace.open(files)
    finish(opened.job, [history])
    jobs.waiting.clear()
    return opened


def finish(job, results):
    job.results, job.done = results, True


def get(app, source, page="", **query):
    return call(app, "GET", f"/sources/{source.name}{page}", query)


def drop(app, name, content, **query):
    """Upload one file as the page does, and return the path at which it is polled."""
    path = "/drops/" + call(app, "POST", "/drops").json["drop"]
    call(app, "PUT", path, {"name": name}, body=content)
    return "/sources/" + call(app, "POST", path, query).json["source"]


def test_a_poll_waits_three_tenths_of_a_second_and_then_gives_the_progress(app, source, waits):
    source.job.done, source.job.task, source.job.share = False, "Reading", 0.25
    assert get(app, source).json == {"done": False, "task": "Reading", "share": 0.25}
    assert sum(waits) == pytest.approx(0.3)


def test_files_that_were_read_come_at_once_and_their_base_case_starts(app, source, waits, jobs):
    reply = get(app, source).json
    assert (reply["done"], reply["corrected"], waits) == (True, False, [])
    assert "detail.csv, cost_per_car.csv, Settings.csv: 40 shipments" in reply["html"]
    assert "Kept from before" not in reply["html"]
    assert len(jobs.waiting) == 1


def test_a_refused_file_is_named_as_the_user_knows_it_and_is_not_reviewed(app, workspace, jobs):
    path = drop(app, "Q&A.csv", b"Colour,Shape\nred,round\n")
    jobs.run()
    html = call(app, "GET", path).json["html"]
    assert "This cannot be read as it is" in html
    assert '<p class="aside">Q&amp;A.csv</p>' in html
    assert str(workspace.uploads) not in html
    assert not jobs.waiting


def test_a_corrected_file_is_read_with_the_other_files_and_the_choices(app, source, files, jobs):
    again = call(app, "POST", f"/sources/{source.name}", {"date_order": "dmy"}).json["source"]
    path = drop(app, "detail.csv", files[0].read_bytes(), earlier=again)
    jobs.run()
    reply = call(app, "GET", path).json
    assert reply["corrected"]
    assert "Kept from before: cost_per_car.csv, Settings.csv; “Date order” = dmy." in reply["html"]


def test_settings_that_contradict_themselves_are_shown_as_a_refusal(app, source, history):
    both_aims = {"service": Choice(0.9, "settings"), "shortage_cost": Choice(500, "settings")}
    finish(source.job, [replace(history, source=replace(history.source, settings=both_aims))])
    html = get(app, source).json["html"]
    assert "This cannot be read as it is" in html
    assert "in Settings, not both" in html


def test_each_stage_of_the_answer_is_sent_once(app, source, stages, waits):
    job = source.answer({})
    starting = get(app, source, "/answer").json
    assert (starting["done"], starting["task"], "html" in starting) == (False, "Starting", False)

    job.results.append(stages.base[0])
    first = get(app, source, "/answer", seen=starting["seen"]).json
    assert "Choosing the leases" in first["html"]
    assert (first["done"], waits) == (False, [])

    assert "html" not in get(app, source, "/answer", seen=first["seen"]).json
    assert sum(waits) == pytest.approx(0.3)

    finish(job, stages.base)
    last = get(app, source, "/answer", seen=first["seen"]).json
    assert last["done"]
    assert '<p class="eyebrow">Base case</p>' in last["html"]
    assert 'class="pending"' not in last["html"]
    assert 'class="against"' not in last["html"]


def test_a_what_if_is_done_only_when_its_base_case_stands_beside_it(app, source, stages):
    job, base_job = source.answer({"growth": -0.5}), source.answer({})
    job.task, base_job.task = "The what-if", "The base case"
    assert get(app, source, "/answer", **LESS_WORK).json["task"] == "The what-if"

    finish(job, stages.what_if)
    alone = get(app, source, "/answer", **LESS_WORK).json
    assert (alone["done"], alone["task"]) == (False, "The base case")
    assert '<p class="eyebrow">What if</p>' in alone["html"]
    assert 'class="against"' not in alone["html"]

    finish(base_job, stages.base[:1])
    both = get(app, source, "/answer", **LESS_WORK).json
    assert both["done"]
    assert "Growth: -50% (was 0%)." in both["html"]
    assert "<span>Base case 10</span>" in both["html"]


@pytest.mark.parametrize(
    ("first", "second", "is_late"),
    [("2", "1", True), ("1", "2", False), ("1", "", True), ("0", "soon", False)],
)
def test_a_question_that_comes_after_a_newer_one_is_dropped(app, source, first, second, is_late):
    get(app, source, "/answer", tab="a", sequence=first)
    reply = get(app, source, "/answer", tab="a", sequence=second).json
    assert (reply.get("error") == "A newer question has replaced this one.") == is_late


def test_a_review_that_fails_says_why_in_the_pages_words(app, source):
    source.answer({}).error = refusal("Add --loading-days N.")
    assert get(app, source, "/answer").json == {"error": "Set “Loading days”."}


def test_an_unfinished_review_cannot_be_downloaded(app, source):
    reply = get(app, source, "/review")
    assert reply.status == 409
    assert reply.json == {"error": "The review is not finished yet. Try again when it is."}


def file_name(reply):
    return reply.headers["content-disposition"].removeprefix("attachment; filename*=UTF-8''")


def rows_of(reply):
    book = openpyxl.load_workbook(io.BytesIO(reply.body), read_only=True)
    return list(book.worksheets[0].values)


def test_the_base_cases_download_is_named_after_the_first_file(app, source, stages):
    finish(source.answer({}), stages.base)
    reply = get(app, source, "/review")
    assert file_name(reply) == "detail-review.xlsx"
    assert "40 shipments" in str(rows_of(reply))


def test_a_what_ifs_settings_have_its_change_and_the_reading_options(app, source, stages):
    finish(source.answer({}), stages.base)
    finish(source.answer({"growth": -0.5}), stages.what_if)
    reply = get(app, source, "/settings", **LESS_WORK)
    assert file_name(reply) == "detail-settings-if-growth-minus-50.xlsx"
    settings = {row[0]: row[1] for row in rows_of(reply) if row[1:]}
    assert (float(settings["growth"]), settings["unit"]) == (-0.5, "L")


def test_a_long_list_of_changes_is_cut_short_in_the_files_name(stages):
    base = stages.base[-1]
    lanes = [f"PLANT - CUSTOMER{number}" for number in range(1, 6)]
    what_if = replace(base, choices={**base.choices, "close_lane": Choice(lanes, "given")})
    name = file_name(downloads.settings_download(what_if, base))
    assert name.endswith("-plant-customer1-plant-customer2-plant-customer3-plant-etc.xlsx")
