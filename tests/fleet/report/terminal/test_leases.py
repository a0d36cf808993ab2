"""What `leases` prints, for a calendar that can be worked out by hand."""

import pytest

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
