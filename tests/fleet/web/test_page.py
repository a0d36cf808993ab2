"""The page in a real browser."""

import importlib.util
import json
import os
import re
import shutil
from contextlib import contextmanager

import openpyxl
import pytest
from typer.testing import CliRunner

from fleet.cli.commands import app
from fleet.options.reading import READING
from fleet.options.sizing import REVIEW
from tests.fleet.sizing.review.plants import STAGGERED, Plant
from tests.fleet.sizing.review.test_review import plain
from tests.fleet.support import COST, DETAIL, LEGS, SAMPLE, steady
from tests.fleet.web.served import serving

MARKUP = "<img src=x onerror=alert(1)>"

pytestmark = pytest.mark.usefixtures("few_runs")


@pytest.fixture(scope="module")
def browser():
    # The shell opens no window for each test, which saves a second of each.
    path = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    if not path or not importlib.util.find_spec("playwright"):
        refuse = pytest.fail if os.environ.get("FLEET_TESTS_NEED_BROWSER") else pytest.skip
        refuse('The page\'s tests need Chromium on the PATH, and pip install ".[browser]".')
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def served(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("served"), "--port", 0) as running:
        yield running


@contextmanager
def opened(browser, address):
    """Yield a new page. The test fails if it logs anything, or requests another address."""
    page, faults, home = browser.new_page(), [], address.split("/?")[0]
    page.set_default_timeout(30_000)
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("request", lambda x: f"{home}/" in x.url[: len(home) + 6] or faults.append(x.url))
    page.goto(address)
    yield page
    assert not faults
    page.close()


@pytest.fixture
def page(browser, served):
    with opened(browser, served.address) as page:
        yield page


def figures(page):
    """Wait for the whole answer. Return the cars needed, to return and to lease, and the cost."""
    page.wait_for_selector('#answer[aria-busy="false"]', state="attached")
    texts = page.locator(".figures dt + dd").all_text_contents()
    return [int(re.sub(r"[^-\d]", "", text)) for text in texts]


def download(page, name, folder):
    with page.expect_download() as coming:
        page.get_by_role("button", name=name).click()
    coming.value.save_as(path := folder / coming.value.suggested_filename)
    return path


def assert_the_command_agrees(page, source, folder):
    shown = figures(page)
    settings = download(page, "Download Settings", folder)
    run = CliRunner().invoke(app, ["review", str(source), str(settings), "--json", "--no-report"])
    found = json.loads(run.stdout)
    assert [shown[0], shown[-1]] == [found["cars_needed"], round(found["years"][0]["total"])]
    bridge = page.locator("#bridge .figure").all_text_contents()[1:-1]
    assert [int(x.replace("−", "-")) for x in bridge] == [x["cars"] for x in found["bridge"]]
    gains = page.locator("#gains tr:not(.total) td:nth-child(2)").all_text_contents()
    assert list(map(int, gains)) == [each["cars"] for each in found["gains"]]
    return found


def test_the_sample_with_a_what_if_and_both_downloads(page, tmp_path):
    page.get_by_role("button", name="Try the sample").click()
    base = figures(page)
    page.get_by_label("Loading days", exact=True).fill("3")  # its Settings has 4
    page.get_by_label("ALUMINA WORKS", exact=True).fill("7")
    needed = assert_the_command_agrees(page, SAMPLE.with_name("chemicals.xlsx"), tmp_path)[
        "cars_needed"
    ]
    assert needed < base[0]
    beside = page.locator(".against").first.inner_text().split()
    assert beside == [f"−{base[0] - needed}", "Base", "case", str(base[0])]
    report = download(page, "Download Excel review", tmp_path)
    assert (
        report.stem
        == "chemicals-review-if-loading-days-3-mean-customer-dwell-7-days-at-alumina-works"
    )
    book = openpyxl.load_workbook(report)
    difference = page.locator("#years tr").last.inner_text().replace("−", "-").replace(",", "")
    in_report = [row for row in book["What If"].values if row[0] == "Difference"][-1]
    assert list(map(int, difference.split()[1:])) == [value for value in in_report[1:] if value]
    assert page.locator("h1:visible").inner_text() in [row[0] for row in book["Summary"].values]


def drop(page, path):
    files = page.evaluate_handle(
        """([name, bytes]) => {
            const files = new DataTransfer();
            files.items.add(new File([new Uint8Array(bytes)], name));
            return files;
        }""",
        [path.name, list(path.read_bytes())],
    )
    page.dispatch_event("main", "drop", {"dataTransfer": files})


def test_each_control_on_a_dropped_workbook(page, tmp_path):
    drop(page, source := plain().xlsx(tmp_path))
    assert figures(page) == [30, 10, 0, 294_000]
    for label, value, cars in [
        ("Growth", "10", 33),
        ("Reserve for the shop", "9", 36),
        ("Loading days", "4", 31),
        ("B", "6", 24),
        ("Service level", "99", 24),
    ]:
        page.get_by_label(label, exact=True).fill(value)
        assert figures(page)[0] == cars
    assert "99% of the year's orders" in page.inner_text(".assumed")
    page.get_by_label("Full loads").check()
    assert assert_the_command_agrees(page, source, tmp_path)["cars_needed"] <= 14
    page.get_by_label("Least cost").check()
    page.get_by_label("Cost of a missed load").fill("10")
    assert assert_the_command_agrees(page, source, tmp_path)["cars_needed"] == 0
    page.get_by_role("button", name="Back to the base case").click()
    assert figures(page)[0] == 30


def test_several_csv_files_and_a_doubt_that_links_to_its_control(page, tmp_path):
    tables = plain()
    del tables[COST][-5:]
    page.set_input_files("#files", list(tables.csv(tmp_path).iterdir()))
    assert figures(page)[:2] == [30, 5]
    page.get_by_role("link", name="Say which").press("Enter")
    assert page.evaluate("document.activeElement.id") == "unlisted"
    page.get_by_label("Unlisted cars").select_option("ours")
    assert figures(page)[:2] == [30, 10]
    assert not page.locator(".doubt").count()


def test_a_refused_file_is_mended_on_the_page(page, tmp_path):
    source = plain().rename(DETAIL, "Litres", "Zork").xlsx(tmp_path)
    page.set_input_files("#files", source)
    assert "Detail has no column for Volume" in page.inner_text(".refused")
    page.get_by_label("Column for Volume", exact=True).select_option("Zork")
    page.get_by_role("button", name="Read again").click()
    page.get_by_text("has no unit").wait_for()
    page.get_by_label("Unit", exact=True).select_option("L")
    page.get_by_role("button", name="Read again").click()
    assert assert_the_command_agrees(page, source, tmp_path)["cars_needed"] == 30


def test_the_last_of_two_quick_changes_wins_and_an_error_keeps_the_fields(page, tmp_path):
    page.set_input_files("#files", plain().xlsx(tmp_path))
    figures(page)
    held = []  # the first question's reply comes after the second's
    page.route(re.compile("growth=100"), lambda route: held.append(route))
    with page.expect_request(re.compile("growth=100")):
        page.get_by_label("Growth").fill("100")
    assert page.locator("#answer.old").count()
    assert page.get_by_role("button", name="Download Settings").is_disabled()
    page.get_by_label("Growth").fill("10")
    assert figures(page)[0] == 33
    with page.expect_response(re.compile("growth=100")):
        held[0].continue_()
    assert figures(page)[0] == 33
    page.get_by_label("Service level").fill("150")
    page.get_by_text("Service level must be a number from 0 to 100.").wait_for()
    assert page.locator("#answer.old").count()
    page.get_by_label("Service level").fill("95")
    assert figures(page)[0] == 33
    page.reload()
    assert (figures(page)[0], page.get_by_label("Growth").input_value()) == (33, "10")


def test_two_tabs_on_files_that_the_command_named_do_not_mix(browser, tmp_path):
    with (
        serving(tmp_path, plain().xlsx(tmp_path), "--port", 0) as running,
        opened(browser, running.address) as one,
        opened(browser, running.address) as other,
    ):
        one.get_by_label("Growth").fill("100")
        other.get_by_label("Growth").fill("-50")
        assert (figures(one)[0], figures(other)[0]) == (60, 15)


def test_markup_in_names_stays_text(page, tmp_path):
    tables = plain().put(COST, "Lessor", f"L{MARKUP}").put(COST, "Currency", "<b>")
    tables.put(DETAIL, "Destination", [f"</svg>{MARKUP}", '"><i>C'] * 183).put(DETAIL, MARKUP, 1)
    content = tables.xlsx(tmp_path).read_bytes()
    page.set_input_files("#files", {"name": f"{MARKUP}.xlsx", "mimeType": "x/y", "buffer": content})
    figures(page)
    page.get_by_label('"><i>C', exact=True).fill("2")
    figures(page)
    assert not page.locator("main img, main i, main script, .hero b:not(.against b)").count()
    for part in (".files", ".decisions", "#gains", "#ask"):
        assert MARKUP in page.locator(part).first.text_content()
    assert page.locator("svg.chart").count() == page.get_by_text("Show the table").count() > 0


@pytest.mark.parametrize("width", [390, 768, 1280])
def test_it_fits_the_width_and_every_control_has_a_label(page, tmp_path, width):
    page.set_viewport_size({"width": width, "height": 900})
    page.set_input_files("#files", plain().put(DETAIL, "Zork", 1).xlsx(tmp_path))
    page.get_by_label("Growth").fill("100")
    assert figures(page)[0] == 60
    page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    unlabelled = "[...document.querySelectorAll('#source [name]')].filter((x) => !x.labels.length)"
    assert page.evaluate(f"{unlabelled}.length") == 0


def test_shipments_alone_give_the_need(page, tmp_path):
    page.set_input_files("#files", steady(100, cars=14).without(COST).xlsx(tmp_path))
    assert figures(page) == [10]
    assert "There is no Cost Per Car table." in page.inner_text(".hero")


def test_a_decimal_comma_is_read_and_a_share_in_a_percent_field_is_asked_about(page, tmp_path):
    page.set_input_files("#files", plain().xlsx(tmp_path))
    page.get_by_label("Loading days", exact=True).press_sequentially("7,5")
    assert figures(page)[0] == 29
    assert "7.5 days to load" in page.inner_text(".hero")
    page.get_by_label("Service level").fill("0.95")
    page.get_by_text("Service level is in percent. Type 95 for 95%").wait_for()
    assert page.get_by_role("button", name="Download Settings").is_disabled()


def test_the_print_has_every_decision_and_the_findings_but_no_form(page, tmp_path):
    ends = [f"2025-{4 + at // 5:02}-28" for at in range(40)]
    source = plain().put(COST, "Lease End", ends).xlsx(tmp_path)
    (stray := tmp_path / "contract.pdf").write_bytes(b"%PDF-1.7\n\x00\x01\xff" * 50)
    page.set_input_files("#files", [stray, source])
    assert figures(page)[0] == 30
    assert "Not read: contract.pdf" in page.inner_text(".files")
    decisions = page.locator(".decisions tbody tr").count()
    assert page.locator(".decisions tbody tr:visible").count() < decisions
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".decisions tbody tr:visible").count() == decisions
    assert page.locator(".findings tr", has_text="contract.pdf").first.is_visible()
    assert not page.locator("input:visible, select:visible, button:visible").count()
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.locator(".decisions tbody tr:visible").count() < decisions


def test_a_corrected_file_keeps_the_mapping_and_other_files_do_not(page, tmp_path):
    tables = plain().rename(DETAIL, "Litres", "Zork")
    page.set_input_files("#files", tables.xlsx(tmp_path))
    page.get_by_role("link", name="Column for Volume").click()
    assert page.locator("select:visible").count() == 1
    assert "--" not in page.text_content("#source")
    page.locator("select:focus").select_option("Zork")
    page.get_by_text("Dates, units and periods").click()
    page.get_by_label("Unit", exact=True).select_option("L")
    page.get_by_role("button", name="Read again").click()
    page.get_by_label("Growth").fill("10")
    assert figures(page)[0] == 33

    page.set_input_files("#files", tables.put(DETAIL, LEGS[0], 19).xlsx(tmp_path, "fleet (2).xlsx"))
    assert "“Column for Volume” = Zork" in page.inner_text(".kept")
    assert figures(page)[0] == 44

    page.set_input_files("#files", steady(100, cars=14).xlsx(tmp_path, "other.xlsx"))
    page.locator(".files", has_text="other.xlsx").wait_for()
    assert (figures(page)[0], page.locator(".kept").count()) == (10, 0)


def test_one_corrected_file_of_several_replaces_only_its_namesake(page, tmp_path):
    page.set_input_files("#files", list(plain().csv(tmp_path).iterdir()))
    assert figures(page)[0] == 30
    plain().put(DETAIL, LEGS[0], 19).csv(tmp_path)
    page.set_input_files("#files", tmp_path / "detail.csv")
    assert "cost_per_car.csv" in page.inner_text(".kept")
    assert figures(page)[:2] == [40, 0]


def test_every_option_has_a_field_and_any_column_can_be_chosen(page, tmp_path):
    page.set_input_files("#files", source := plain().put(DETAIL, "Zork", 19).xlsx(tmp_path))
    figures(page)
    ids = page.evaluate("[...document.querySelectorAll('form [id]')].map((field) => field.id)")
    assert {option.name for option in (*REVIEW, *READING)} <= set(ids)
    assert page.locator("#mend select").count() < 20
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    page.get_by_label("Column for", exact=True).select_option("Detail: Origin Dwell")
    page.get_by_label("The column is").select_option("Zork")
    page.get_by_role("button", name="Read again").click()
    page.get_by_label("Column for Detail: Origin Dwell").wait_for(state="attached")
    page.get_by_text("All other options").click()
    page.get_by_label("Longest customer dwell").fill("6")
    assert assert_the_command_agrees(page, source, tmp_path)["cars_needed"] == 35


def test_too_many_files_are_refused_before_any_is_copied(page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.evaluate(
        """() => {
            const files = new DataTransfer();
            for (let at = 0; at < 2001; at++) files.items.add(new File(["Car"], `${at}.csv`));
            document.dispatchEvent(new DragEvent("drop", { dataTransfer: files }));
        }"""
    )
    assert "2,000 files" in page.inner_text("#failure")
    assert not [url for url in requests if "/drops" in url]


def test_customers_named_like_formulas_come_back_from_the_downloaded_settings(page, tmp_path):
    source = plain().put(DETAIL, "Destination", ["=1+1", "@A=B, C"] * 183).csv(tmp_path)
    page.set_input_files("#files", list(source.iterdir()))
    page.get_by_label("=1+1", exact=True).fill("6")
    page.get_by_label("@A=B, C", exact=True).fill("4")
    assert assert_the_command_agrees(page, source, tmp_path)["cars_needed"] == 24


def test_a_slower_customer_and_a_closed_lane(page, tmp_path):
    page.set_input_files("#files", source := plain().xlsx(tmp_path))
    assert page.get_by_label("B", exact=True).get_attribute("placeholder") == "now 16.0"
    page.get_by_label("B", exact=True).fill("36")
    assert figures(page)[0] == 40
    page.get_by_text("Close a lane").click()
    page.get_by_label("A - B").check()
    assert assert_the_command_agrees(page, source, tmp_path)["cars_needed"] == 13


def test_rows_are_left_out_by_a_tick(page, tmp_path):
    source = plain().put(DETAIL, "Sales Area", ["East", None] * 183).xlsx(tmp_path)
    page.set_input_files("#files", source)
    figures(page)
    page.evaluate("document.querySelector('#mend').closest('details').open = true")
    page.get_by_text("Leave out rows", exact=True).click()
    page.get_by_label("(blank) (183 rows)").check()
    page.get_by_role("button", name="Read again").click()
    page.locator(".files", has_text="183 shipments").wait_for()
    assert page.get_by_label("(blank) (183 rows)").is_checked()
    assert assert_the_command_agrees(page, source, tmp_path)["cars_needed"] == 18


def test_a_warning_links_to_the_tick_that_counts_the_rows_again(page, tmp_path):
    tables = plain().put(DETAIL, "Status", ["Shipped"] * 360 + ["Cancelled"] * 6)
    page.set_input_files("#files", tables.xlsx(tmp_path))
    figures(page)
    page.locator(".hero .alert a").click()
    page.locator("fieldset:focus").get_by_label("any value").check()
    page.get_by_role("button", name="Read again").click()
    page.locator(".files", has_text="366 shipments").wait_for()


def test_the_leading_question_is_answered_beside_it(page, tmp_path):
    tables = Plant("trip dates", surplus=1.4).tables(*STAGGERED)
    page.set_input_files("#files", list(tables.csv(tmp_path).iterdir()))
    kept = figures(page)[0]
    days, cars = (row.split()[1] for row in page.locator("#answers tr").all_inner_texts())
    page.get_by_label("Your answer").fill(days)
    page.get_by_role("button", name="Use it").click()
    assert figures(page)[0] == int(cars) < kept
    page.get_by_label("Growth").fill("50")
    plain_need = figures(page)[0]
    page.get_by_label("Lease cars for a busier year too").check()
    assert figures(page)[0] > plain_need
