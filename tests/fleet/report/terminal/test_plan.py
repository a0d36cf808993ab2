"""What `plan` prints."""

from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.report.terminal.screens import shown
from tests.fleet.report.variants import varied


def test_a_doubt_comes_with_the_way_to_settle_it(results):
    doubt = Doubt("beyond-forecast", ("A",), 29, 30, 30, "The forecast ends.")
    terminal = shown(varied(results.plan, grounds__doubts=(doubt,), findings=()))
    assert terminal.in_colour("yellow") == "The forecast ends. Extend the Forecast."
