"""The answer of `leases` in words, for a calendar that can be worked out by hand."""

import pytest

from fleet.report.sentences.leases import leases_answer
from tests.fleet.sizing.leases.conftest import on_new_years_day  # noqa: F401
from tests.fleet.support import as_json

pytestmark = pytest.mark.usefixtures("few_runs")


def test_the_answer_gives_the_first_year_the_signings_and_the_whole_cost(lease_calendar):
    year_one = 3 * (6130 + 30) + 3000 + 9 * 4000 + 50 + 2 * (800 - 600)
    total = year_one + 12 * (4 * 800 + 1500)
    renewed = 3 * 6130 + 8 * 6400 + 6800 + 12 * 7100 + 24 * 30 + 50
    keys = "year_one_cost", "yearly_rent_now", "rent_signed", "total_cost", "cost_if_renewed"
    document = as_json(lease_calendar)
    assert [document[key] for key in keys] == [year_one, 12 * 6130, 2 * 60 * 800, total, renewed]
    assert leases_answer(lease_calendar) == [
        "In the 12 months from Jan 2025, return 3 cars, renew 2 and lease none.",
        "The first deadline, 2024-12-31, has passed: return 3 cars of =L R1 now.",
        "The 12 months from Jan 2025 cost 57,930, against 73,560 a year in rent today. The "
        "signings commit 96,000 in rent.",
        "To Dec 2026 the cost is 114,330: 48,030 less than renewing every car as it is.",
    ]
