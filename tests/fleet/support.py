"""A valid fleet as plain tables, ways to save it, and ways to read the answer."""

import csv
import json
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest

import fleet
from fleet.report import views
from fleet.report.terminal.screen import Screen

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
SAMPLE = ROOT / "sample_data" / "workbook.xlsx"
DETAIL, LIST, COST = "Detail", "Fleet List", "Cost Per Car"
FILES = {DETAIL: "detail", LIST: "fleet_list", COST: "cost_per_car"}
LEGS = ("Origin Dwell", "Loaded Transit", "Destination Dwell", "Empty Transit")
CYCLES = ("Average Cycle Time", "Optimal Cycle Time", "Recommended Cycle Time")
FEW_RUNS = 16  # simulated years, for tests that do not turn on chance
DAY_ONE = date(2024, 1, 1)


def _typed(text):
    for parse in (float, date.fromisoformat):
        try:
            return parse(text)
        except ValueError:
            pass
    return text or None


class Tables(dict):
    """Rows by sheet name, the header first."""

    def index(self, sheet, header):
        return self[sheet][0].index(header)

    def column(self, sheet, header):
        return [row[self.index(sheet, header)] for row in self[sheet][1:]]

    def set(self, sheet, header, row_number, value):
        self[sheet][row_number - 1][self.index(sheet, header)] = value
        return self

    def put(self, sheet, header, values):
        """Replace a column, or add it. `values` may be a function of the old ones, or one value."""
        if callable(values):
            values = list(map(values, self.column(sheet, header)))
        elif not isinstance(values, list):
            values = [values] * (len(self[sheet]) - 1)
        if header not in self[sheet][0]:
            for row in self[sheet]:
                row.append(header)
        for number, value in enumerate(values, 2):
            self.set(sheet, header, number, value)
        return self

    def rename(self, sheet, header, new):
        return self.set(sheet, header, 1, new)

    def drop(self, sheet, *headers):
        for header in headers:
            at = self.index(sheet, header)
            for row in self[sheet]:
                del row[at]
        return self

    def without(self, *sheets):
        return Tables({name: rows for name, rows in self.items() if name not in sheets})

    def xlsx(self, folder, name="fleet.xlsx", edit=None):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in self.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if edit:
            edit(book)
        book.save(folder / name)
        return folder / name

    def csv(self, folder, encoding="utf-8", suffix=".csv", **dialect):
        for title, rows in self.items():
            path = folder / f"{FILES.get(title, title)}{suffix}"
            with path.open("w", encoding=encoding, newline="") as stream:
                csv.writer(stream, **dialect).writerows(rows)
        return folder


def small():
    """The three invented lanes of tests/data/small."""
    tables = Tables()
    for title, name in FILES.items():
        with (DATA / "small" / f"{name}.csv").open(newline="") as stream:
            tables[title] = [list(map(_typed, row)) for row in csv.reader(stream)]
    return tables


def small_in_litres():
    tables = small()
    litres = {"L": 1, "GAL": 3.785411784, "BBL": 42 * 3.785411784}
    for sheet, header in ((DETAIL, "Volume"), (COST, "Capacity")):
        pairs = zip(tables.column(sheet, header), tables.column(sheet, "Unit"), strict=True)
        tables.put(sheet, header, [round(figure * litres[unit]) for figure, unit in pairs])
        tables.put(sheet, "Unit", "L")
    return tables


def steady(days, per_day=1, cycle=10, cars=1, litres=90_000, origin="A"):
    """One lane with the same loads every day and a fixed cycle."""
    detail = [["Car", "Origin", "Destination", "Ship Date", "Litres", "Cycle Time", "Waybill"]]
    for at in range(days * per_day):
        day = DAY_ONE + timedelta(at // per_day)
        detail.append([f"X {at % cars + 1}", origin, "B", day, litres, cycle, at])
    costs = [["Car", "Capacity (L)", "Type", "Monthly Cost"]]
    costs += [[f"X {at + 1}", 100_000, "T", 700] for at in range(cars)]
    return Tables({DETAIL: detail, COST: costs})


def expected(name="small"):
    return json.loads((DATA / f"{name}.expected.json").read_text())


def shaped_like(found, model):
    """`found`, with only the keys that `model` has."""
    if isinstance(model, dict):
        return {key: shaped_like(found[key], value) for key, value in model.items()}
    if isinstance(model, list):
        return [shaped_like(*pair) for pair in zip(found, model, strict=True)]
    return found


def as_json(result):
    return views.document(result)


def printed(result):
    """What the terminal shows, as one line."""
    screen = Screen()
    with screen.console.capture() as shown:
        views.show(screen, result)
    return " ".join(shown.get().split())


def answer(source, **options):
    return as_json(fleet.analyze(fleet.load(source, **options)))


def assert_reads_as_small(source, warnings=0, **options):
    found = answer(source, **options)
    assert shaped_like(found, expected()) == expected()
    serious = [each for each in found["findings"] if each["level"] != "note"]
    assert len(serious) == warnings, serious


def errors(source, **options):
    with pytest.raises(fleet.InputError) as caught:
        fleet.load(source, **options)
    return [each for each in caught.value.findings if each.level == "error"]


def about(result, topic):
    return [each for each in result.findings if each.topic == topic]
