"""Rewrites the tables of input.md, and takes the README's screenshot: python docs/refresh.py

The screenshot needs the `browser` extra, and Chromium on the PATH.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from fleet.ingest.header_words import idle_words, meaning
from fleet.ingest.names import split_words
from fleet.ingest.schema import TABLES, Field
from fleet.ingest.units import UNITS

PAGE = Path(__file__).with_name("input.md")
MOST_SYNONYMS = 2  # a header is matched by its words, so a few show the way
MOST_SPELLINGS = 4  # of a unit; the rest are translations and codes
WORTH = {
    "volume": "{:,.10g} L",
    "mass": "{:,.10g} kg",
    "alcohol": "{:,.10g} L of pure alcohol",
    "gallon": "See below",
    "barrel": "See below",
}


def synonyms(field: Field) -> str:
    """Those that have a word which the names before them lack."""
    seen, shown = set(map(meaning, split_words(field.name))), []
    for name in field.synonyms:
        words = set(map(meaning, split_words(name)))
        if not words <= seen | idle_words(field):
            shown.append(name)
        seen |= words
    return ", ".join(shown[:MOST_SYNONYMS])


def field_tables() -> str:
    """A field that an earlier table has, with the same meaning, is only named."""
    lines, described = [], set()
    for spec in TABLES:
        rows, repeated = [], []
        for field in spec.fields:
            name = f"**{field.name}**" if field.required else field.name
            instead = f" Stands for {field.stands_for}." if field.stands_for else ""
            if (field.name, field.description) in described:
                repeated.append(name)
            else:
                rows.append(f"| {name} | {field.description}{instead} | {synonyms(field)} |")
            described.add((field.name, field.description))
        above = f" As above: {', '.join(repeated)}." if repeated else ""
        lines += [f"### {spec.name}", "", f"One row per {spec.row}.{above}", ""]
        lines += ["| Field | Meaning | Also, for example |", "|---|---|---|", *rows, ""]
    return "\n".join(lines)


def unit_table() -> str:
    rows = []
    for unit in UNITS:
        spellings = ", ".join(unit.spellings.split(", ")[:MOST_SPELLINGS])
        rows.append(f"| {spellings} | {WORTH[unit.measures].format(unit.factor)} |\n")
    return "| Unit | Worth |\n|---|---|\n" + "".join(rows)


def refreshed(page: str) -> str:
    tables = {"fields": field_tables(), "units": unit_table()}
    block = re.compile(r"<!-- (fields|units) -->.*?<!-- end -->", re.DOTALL)
    return block.sub(lambda found: f"<!-- {found[1]} -->\n\n{tables[found[1]]}\n<!-- end -->", page)


def take_screenshot() -> None:
    from playwright.sync_api import sync_playwright

    command = [sys.executable, "-m", "fleet", "serve", "--no-browser"]
    with (
        sync_playwright() as playwright,
        subprocess.Popen(command, stdout=subprocess.PIPE) as server,
    ):
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1280, "height": 900})
            page.goto(server.stdout.readline().decode())
            page.get_by_role("button", name="Try the sample").click()
            page.get_by_label("ALUMINA WORKS", exact=True).fill("7")
            page.wait_for_selector('#answer[aria-busy="false"]')
            page.screenshot(path=PAGE.with_name("page.png"))
        finally:
            server.terminate()


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text("utf-8")), "utf-8")
    take_screenshot()
