"""What `check` prints, and what is printed for input that is refused."""

from dataclasses import replace
from types import SimpleNamespace as Stub

import pytest

from fleet.findings import ColumnReading, Finding, TableReading
from fleet.model import EventCode
from fleet.report.terminal.check import show_refusal
from fleet.report.terminal.screen import Screen
from tests.fleet.report.terminal.screens import shown
from tests.fleet.report.variants import assert_only_in, varied
from tests.fleet.support import printed


def with_codes(result, codes):
    return printed(varied(result, fleet__tracking=Stub(codes=codes)))


@pytest.mark.parametrize(
    ("codes", "rest"), [(39, ""), (40, ""), (41, "... and 1 more; --json lists them all. ")]
)
def test_forty_event_codes_are_listed_and_the_rest_counted(results, codes, rest):
    text = with_codes(results.check, [EventCode(f"K{n}", "placed", 7) for n in range(codes)])
    assert f"K{min(codes, 40) - 1} placed 7 {rest}To change one: --event CODE=MEANING." in text


def test_an_unknown_event_code_is_said_to_be_passed_over(results):
    text = with_codes(results.check, [EventCode("Q", "unknown", 3), EventCode("Z", "placed", 5)])
    assert_only_in(
        text, printed(results.check), "Event codes", "Q not known, so passed over 3 Z placed 5"
    )


@pytest.mark.parametrize(
    ("warnings", "rest"), [(20, ""), (21, "... and 1 more like these; --json lists them all. ")]
)
def test_twenty_findings_of_a_kind_are_listed_and_the_rest_counted(results, warnings, rest):
    findings = [Finding("warning", None, None, f"odd {n}", "Date") for n in range(warnings)]
    assert f"warning: odd 19 {rest}Next:" in printed(replace(results.check, findings=findings))


@pytest.mark.parametrize(("has_volumes", "command"), [(True, "analyze"), (False, "cycles")])
def test_the_next_step_is_analyze_only_with_volumes(results, has_volumes, command):
    text = printed(varied(results.check, fleet__has_volumes=has_volumes))
    assert f"Next: if all was read as you meant it, fleet {command} shows" in text


def test_a_table_names_its_header_row_and_its_unread_columns(results):
    table = replace(results.check.tables[0], unread=())
    plain = printed(replace(results.check, tables=[table]))
    odd = printed(replace(results.check, tables=[replace(table, header_row=0, unread=("Memo",))]))
    assert_only_in(plain, odd, "header in row 1")
    assert_only_in(odd, plain, "as CLM text", "Not read:", '"Memo". To read one, add --column')


@pytest.mark.parametrize("with_causes", [False, True])
@pytest.mark.parametrize("curable", [False, True])
def test_a_refusal_offers_causes_and_a_way_on_only_where_they_apply(capsys, with_causes, curable):
    findings = [Finding("error", None, None, "bad", "Date"), Finding("note", None, None, "L", "U")]
    findings += [Finding("warning", None, None, f"cause {n}", "Sheet", "wrong") for n in range(5)]
    show_refusal(Screen(), Stub(findings=findings, curable=curable), with_causes)
    lines = ["error: bad"]
    if with_causes:
        lines += [f"warning: cause {n}" for n in range(4)]
    if curable:
        lines.append("Correct these, or add --skip-bad-rows to go on without their rows.")
    assert capsys.readouterr().out.splitlines() == lines


@pytest.mark.parametrize(("units", "line"), [(("L", "kg"), ["Units: L; kg"]), ((), [])])
def test_the_tables_are_followed_by_the_history_any_units_and_the_findings(results, units, line):
    """The last line, on the next step, has a test of its own."""
    table = TableReading("Detail", "Loads", 3, 366, (ColumnReading("Volume", "Qty", "E"),))
    result = varied(
        results.check,
        tables=[table],
        findings=[Finding("note", "Loads", "E4", "Odd.", "Volume")],
        fleet__source__units=units,
        fleet__tracking=Stub(codes=[EventCode("Z", "placed", 5)]),
    )
    assert shown(result).lines[:-1] == [
        "Detail: 366 rows from Loads, header in row 3",
        "Column  Header  Read as",
        "───────────────────────",
        "E       Qty     Volume",
        "",
        "Event codes",
        "Code  Taken for  Rows",
        "─────────────────────",
        "Z     placed        5",
        "To change one: --event CODE=MEANING.",
        "",
        "366 shipments, 2 lanes, 40 cars, 365 days (2024-01-01 to 2024-12-31)",
        *line,
        "Findings: 1 note",
        "note: Loads E4: Odd.",
    ]


def test_thirty_unread_columns_are_named_and_the_rest_counted(results):
    headers = tuple(f"H{number}" for number in range(1, 33))
    table = replace(results.check.tables[0], unread=headers)
    assert '"H29", "H30" and 2 more. To read one' in printed(replace(results.check, tables=[table]))
