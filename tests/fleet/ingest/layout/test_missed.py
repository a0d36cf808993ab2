"""An unread column is suggested only for a field that the table goes without."""

import pytest

from fleet.ingest.layout.missed import mention_columns
from fleet.ingest.schema import COST_PER_CAR
from tests.fleet.ingest.layout.sheets import table


@pytest.mark.parametrize(
    ("lease_end", "good_until", "chosen", "is_suggested"),
    [
        ("", "01/31/2027", {}, True),
        ("01/31/2026", "01/31/2027", {}, False),
        ("", "01/31/2027", {"lease_end": ""}, False),
        ("", "further notice", {}, False),
    ],
    ids=["the field is blank", "the field is filled", "the field is declined", "only words"],
)
def test_a_column_is_suggested_only_if_it_could_fill_a_gap(
    lease_end, good_until, chosen, is_suggested
):
    lines = ["Car|Capacity|Lease End|Good Until", f"ABCX 1|9|{lease_end}|{good_until}"]
    costs = table(*lines, spec=COST_PER_CAR, chosen=chosen)
    mention_columns(costs)
    alert = 'Lease End was not read, and may need --column "lease-end=Good Until"'
    assert [finding.alert for finding in costs.log.findings] == ([alert] if is_suggested else [])
