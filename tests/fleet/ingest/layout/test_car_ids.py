"""Each table's ids come from the columns that name the same cars as the other tables do."""

import pytest

from fleet.ingest.layout.car_ids import settle_car_ids
from fleet.ingest.log import Log
from fleet.ingest.schema import COST_PER_CAR, FLEET_LIST
from tests.fleet.ingest.layout.sheets import located, messages, text_file


def three_cars(header, row, **options):
    """Return a table in whose three rows `#` stands for 1, 2 and 3."""
    return located(header, *(row.replace("#", number) for number in "123"), **options)


def id_columns(*tables):
    """Return, for each table, the headers of its mark (if any) and of its car."""
    return [
        [header.texts[index] for index in header.indexes_of("car_mark", "car")]
        for header in settle_car_ids(tables, Log())
    ]


def shipments():
    return three_cars("Car|Lane|Volume", "ABCX #|A - B|9")


def test_a_list_that_matches_detail_does_not_vouch_for_another():
    lanes = three_cars("Car|Lane", "ABCX #|A - B", spec=FLEET_LIST)
    costs = three_cars("Car|Capacity|Asset", "T#|9|ABCX #", spec=COST_PER_CAR)
    assert id_columns(shipments(), lanes, costs) == [["Car"], ["Car"], ["Asset"]]


def test_the_same_numbers_under_other_marks_are_other_cars():
    detail = three_cars("Mark|Number|Lane|Volume", "ABCX|#|A - B|9", kind=text_file)
    costs = three_cars("Mark|Number|Capacity|P", "NEW|#|9|ABCX", spec=COST_PER_CAR, kind=text_file)
    assert id_columns(detail, costs) == [["Mark", "Number"], ["P", "Number"]]


@pytest.mark.parametrize("listed_car", ["U#", ""])
def test_the_ids_are_found_though_the_headers_of_both_tables_mislead(listed_car):
    detail = three_cars("Car|Lane|Volume|P|N", "T#|A - B|9|ABCX|#")
    costs = three_cars("Car|Capacity|P|N", f"{listed_car}|9|ABCX|#", spec=COST_PER_CAR)
    assert id_columns(detail, costs) == [["P", "N"], ["P", "N"]]


def test_a_mark_is_left_unread_if_detail_has_only_the_numbers():
    detail = three_cars("Car|Lane|Volume", "#|A - B|9")
    costs = three_cars("Mark|Car No|Capacity", "ABCX|#|9", spec=COST_PER_CAR)
    assert id_columns(detail, costs) == [["Car"], ["Car No"]]


@pytest.mark.parametrize(
    ("more_assets", "read"),
    [(["ABCX 4", "spare"], "Asset"), (["spare"], "Car"), (["", ""], "Asset")],
)
def test_four_in_five_of_a_columns_filled_cells_must_look_like_ids(more_assets, read):
    assets = ["ABCX 1", "ABCX 2", "ABCX 3", *more_assets]
    rows = (f"T30|9|{asset}" for asset in assets)
    costs = located("Car|Capacity|Asset", *rows, spec=COST_PER_CAR)
    assert id_columns(shipments(), costs)[1] == [read]


@pytest.mark.parametrize(
    ("car", "assets", "read"),
    [
        ("Tank", ["ABCX 1", "ABCX 2"], "Asset"),
        ("Tank", ["BOX 1", "DOT 2"], "Car"),
        ("CN 7", ["ABCX 1", "ABCX 2"], "Car"),
    ],
)
def test_with_no_list_mere_words_give_way_to_ids_that_all_have_an_x(car, assets, read):
    detail = located("Car|Lane|Volume|Asset", *(f"{car}|A - B|9|{asset}" for asset in assets))
    assert id_columns(detail) == [[read]]


def test_a_change_of_columns_is_told_with_the_option_that_undoes_it():
    costs = three_cars("Car|Capacity|P|N", "T#|9|ABCX|#", spec=COST_PER_CAR)
    log = Log()
    settle_car_ids([shipments(), costs], log)
    assert messages(log) == [
        'Car was read from "P" and "N", whose values fit the cars best. '
        'To change that: --column "cost-per-car.car=HEADER".'
    ]
