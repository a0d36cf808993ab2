"""Rows that are struck through, or that share both errors and a value, are pointed out."""

import pytest
from openpyxl.styles import Font

import fleet
from tests.fleet.ingest.assemble.reading import ending_in
from tests.fleet.ingest.history import clean
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads
from tests.fleet.support import DETAIL

TOPIC = "Doubtful rows"
SOUND = [f"{HEADER},Mode,Status", *ending_in("Rail,Shipped", loads(0, 20, 40, 60))]
BAD_TRUCK = ending_in("Truck,Shipped", loads(70, litres="lots"))
TRUCKS = 'warning G1: Rows where "Mode" is "Truck" have errors.'


def test_struck_rows_are_listed_until_the_user_confirms_them(tmp_path):
    def strike(book):
        for cell in ("A3", "A5"):
            book[DETAIL][cell].font = Font(strike=True)

    path = clean().xlsx(tmp_path, edit=strike)
    said = "warning A3: Counted 2 struck-through rows of Detail: 3 and 5. To leave them out"
    assert_said(fleet.load(path).findings, TOPIC, said)
    assert_said(fleet.load(path, only={"detail.@struck": "*"}).findings, TOPIC)


@pytest.mark.parametrize(
    ("skip_bad_rows", "said"),
    [(False, [TRUCKS, 'warning H1: Rows where "Status" is "Draft" have errors.']), (True, [])],
)
def test_each_value_behind_errors_is_named_if_they_stop_the_run(tmp_path, skip_bad_rows, said):
    detail = SOUND + BAD_TRUCK + ending_in("Rail,Draft", loads(80, litres="lots"))
    assert_said(findings(tmp_path, {DETAIL: detail}, skip_bad_rows=skip_bad_rows), TOPIC, *said)


def test_a_blank_car_is_no_error_if_it_is_to_be_filled_down(tmp_path):
    detail = SOUND + ending_in("Unit Train,Shipped", loads(65, car="")) + BAD_TRUCK
    assert_said(findings(tmp_path, {DETAIL: detail}, fill_down=True), TOPIC, TRUCKS)
