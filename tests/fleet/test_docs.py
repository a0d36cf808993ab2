"""The docs' examples run, and what they show is what the product gives."""

import re
import runpy
import shlex
import shutil

import pytest
from typer.testing import CliRunner

import fleet
from fleet.cli.commands import app
from tests.fleet.support import ROOT, SAMPLE


def page(name):
    return (ROOT / name).read_text("utf-8")


def blocks(name, language):
    found = re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)
    assert found
    return found


@pytest.fixture(autouse=True)
def beside_the_sample(tmp_path, monkeypatch):
    shutil.copytree(SAMPLE.parent, tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")


@pytest.mark.usefixtures("few_runs")
def test_guide_runs_and_shows_what_is_printed(tmp_path):
    guide = page("docs/guide.md")
    printed = ""
    for command in blocks("docs/guide.md", "sh") + re.findall(r"\| `(fleet .*?)`", guide):
        result = CliRunner().invoke(app, shlex.split(command)[1:])
        assert result.exit_code == 0, result.output
        printed += result.stdout
    for shown in blocks("docs/guide.md", "text"):
        assert " ".join(shown.split()) in " ".join(printed.split())
    for name in re.findall(r"\w+-\w+\.xlsx", guide):
        assert (tmp_path / name).exists()


def test_the_model_pages_small_fleet_has_the_figures_worked_out_on_paper():
    read = fleet.load("sample_data/shipments.csv", "sample_data/leases.csv")
    review = fleet.review(read, loading_days=4, reserve=0.1)
    calendar, totals = review.leases, fleet.analyze(read).totals
    figures = [
        review.car_sum.cycle_days,
        review.car_sum.cars_out,
        review.cars_needed,
        sum(each.cars for each in calendar.decisions if each.action == "return"),
        calendar.year_one_cost_if_renewed - calendar.year_one_cost,
        calendar.rent_signed,
        review.gains[0].cars,
        totals["cycle"]["actual"].shipments,
        totals["cycle"]["actual"].cars,
    ]
    example = page("docs/model.md").split("## One small fleet")[1].split("\n## ")[0]
    assert re.findall(r"\*\*([\d,]+)\*\*", example) == [f"{figure:,.0f}" for figure in figures]


def test_guide_gives_the_samples_car_counts():
    read = fleet.load(SAMPLE)
    counts = [
        fleet.analyze(read).totals["cycle"]["actual"].cars,
        fleet.simulate(read).cars_needed,
        sum(pool.cars for pool in fleet.plan(read).pools),
    ]
    assert re.findall(r"\| (\d+) \|\n", page("docs/guide.md")) == list(map(str, counts))


def test_python_example(tmp_path):
    exec(blocks("docs/reference.md", "python")[0], {})
    assert (tmp_path / "plan.xlsx").exists()


def test_readme_shows_the_real_output():
    printed = CliRunner().invoke(app, ["analyze", "sample_data/workbook.xlsx"]).stdout
    shown = blocks("README.md", "text")[0]
    assert (
        shown.replace("─", "").split()
        == " ".join(printed.split("\n\n")[:3]).replace("─", "").split()
    )


def test_input_page_is_up_to_date():
    refreshed = runpy.run_path(str(ROOT / "docs" / "refresh.py"))["refreshed"]
    assert refreshed(page("docs/input.md")) == page("docs/input.md"), "run docs/refresh.py"


def test_links_lead_somewhere():
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", path.read_text("utf-8")):
            assert (path.parent / target).exists(), (path, target)
