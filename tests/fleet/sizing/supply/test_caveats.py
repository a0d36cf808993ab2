"""What the user is told of a search that did not reach its gap."""

from types import SimpleNamespace

import pytest

from fleet.sizing.supply.caveats import search_caveats


@pytest.mark.parametrize(
    ("gap", "origin", "levels"),
    [(0.01, "default", []), (0.02, "default", ["note"]), (0.02, "given", ["warning"])],
)
def test_a_missed_gap_is_a_warning_only_if_the_user_chose_it(gap, origin, levels):
    wanted = SimpleNamespace(value=0.01, origin=origin)
    assert [finding.level for finding in search_caveats("plan", False, gap, wanted)] == levels
