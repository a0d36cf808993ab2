"""What `leases` prints, for a calendar that can be worked out by hand."""

import pytest

from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.report.terminal.screens import shown
from tests.fleet.report.variants import decision, varied
from tests.fleet.sizing.leases.conftest import on_new_years_day  # noqa: F401
from tests.fleet.support import printed

pytestmark = pytest.mark.usefixtures("few_runs")


def test_the_table_has_the_headlines_rows(lease_calendar):
    text = printed(lease_calendar)
    assert (
        "2024-12-31* Apr 2025 return =L R1 3 -2,130 2025-09-01 Dec 2025 renew =L R2 2 60 1,600 "
        "* has passed. It takes 1 move between pools"
    ) in text
    assert "R3" not in text


def test_the_answer_and_its_doubts_come_first_and_the_next_step_last(results):
    doubt = Doubt("beyond-forecast", ("A",), 29, 30, 30, "The forecast ends.")
    terminal = shown(varied(results.leases, grounds__doubts=(doubt,), findings=()))
    assert terminal.rows[3].startswith("In the 12 months from Jan 2025, return 10 cars, renew 30")
    assert terminal.in_colour("yellow") == "The forecast ends. Extend the Forecast."
    assert terminal.rows[-1] == "Next: take the report's Decisions sheet to your lessors."


@pytest.mark.parametrize(("currencies", "rent"), [((), "A month"), (("$",), "$/month")])
def test_the_decisions_figures_stand_to_the_right_under_any_currency(results, currencies, rent):
    result = varied(results.leases, decisions=[decision()], fleet__currencies=currencies)
    lines = shown(result).lines
    assert f"Decide by   From      Action  Lease or type  Cars  Term  {rent}" in lines
    assert "2025-03-01  Apr 2025  return  L R1              2         -1,400" in lines
