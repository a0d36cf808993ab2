"""Where the error points when no shipment is left."""

from tests.fleet.ingest.assemble.events.feeds import HEADER, story
from tests.fleet.ingest.history import clean
from tests.fleet.support import DETAIL, errors


def test_shipments_are_asked_for_in_detail_and_not_in_the_events(tmp_path):
    tables = clean().set(DETAIL, "Volume (L)", 2, "lots")
    del tables[DETAIL][2:]
    tables["Events"] = [HEADER, *story("0 W L PLANT, 8 Z L DEPOT")]
    found = errors(tables.xlsx(tmp_path), skip_bad_rows=True)
    assert [error.sheet for error in found if "Add them to this table" in error.message] == [DETAIL]
