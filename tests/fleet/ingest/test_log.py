"""Which errors stop a reading, and what is said of a bad row."""

import pytest

from fleet.errors import InputError
from fleet.ingest.log import Log


def test_a_bad_row_is_counted_once_and_by_its_sheet():
    log = Log()
    for place in (("Detail", "A2"), ("Detail", "B2"), ("Fleet List", "A2")):
        log.reject(place, 2, "Blank", "It is blank.")
    assert log.bad_rows == {("Detail", 2), ("Fleet List", 2)}


@pytest.mark.parametrize(
    ("skip", "message"), [(False, "It is blank."), (True, "It is blank. Row 2 was left out.")]
)
def test_a_bad_row_is_said_to_be_left_out_only_if_it_is(skip, message):
    log = Log(skip_bad_rows=skip)
    log.reject(("Detail", "A2"), 2, "Blank", "It is blank.")
    assert [finding.message for finding in log.findings] == [message]


def test_an_error_is_curable_only_while_rows_alone_are_at_fault():
    log = Log()
    log.reject(("Detail", "A2"), 2, "Blank", "It is blank.")
    with pytest.raises(InputError) as first:
        log.stop_if_unusable()
    log.refuse(("Detail", None), "No period", "There are no ship dates.")
    with pytest.raises(InputError) as second:
        log.stop_if_unusable()
    assert (first.value.curable, second.value.curable) == (True, False)


def test_a_bad_row_stops_nothing_if_it_may_be_skipped():
    log = Log(skip_bad_rows=True)
    log.reject(("Detail", "A2"), 2, "Blank", "It is blank.")
    log.stop_if_unusable()
    assert log.bad_rows == {("Detail", 2)}
