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
def test_guide_runs_and_writes_the_files_it_names(tmp_path):
    for command in blocks("docs/guide.md", "sh"):
        result = CliRunner().invoke(app, shlex.split(command)[1:])
        assert result.exit_code == 0, result.output
    named = set(re.findall(r"my-fleet[\w-]*\.xlsx", page("docs/guide.md")))
    assert {path.name for path in tmp_path.glob("*.xlsx")} == named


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
