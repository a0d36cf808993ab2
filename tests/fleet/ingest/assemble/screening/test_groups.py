"""Which values of an unread column single out odd rows, and how the user is told of them."""

import numpy as np
import pytest

from fleet.ingest.assemble.screening.groups import NO_COLUMN, Evidence, Screening, best_group
from fleet.ingest.category_words import GONE_CAR, NO_WORDS, OTHER_VEHICLE
from fleet.ingest.layout.categories import Category
from fleet.ingest.log import Log
from fleet.ingest.schema import DETAIL
from tests.fleet.ingest.assemble.reading import ending_in
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads


def column(header, cells):
    values = list(dict.fromkeys(cells))
    codes = np.array([values.index(cell) for cell in cells])
    return Category(header, header, ("Detail", "G1"), values, codes, confirmed=False)


def screening_of(*columns):
    return Screening(DETAIL, columns, len(columns[0].codes), Log())


def group_of(cells, chosen):
    zeta = column("Zeta", cells)
    flags = np.array([value in chosen for value in zeta.values])
    return screening_of(zeta).group_with_values(zeta, flags)


def examined(header, marks_by_value, words=NO_WORDS, other_columns=0):
    """Return the screening of one column. Each value has a mark for each row: x if it is odd."""
    cells = [value for value, marks in marks_by_value.items() for _ in marks]
    odd = np.array([mark == "x" for mark in "".join(marks_by_value.values())])
    others = [column("Other", ["same"] * len(cells))] * other_columns
    screening = screening_of(column(header, cells), *others)
    screening.examine(Evidence(odd, "odd", "are strangers", words))
    return screening


def test_a_label_names_at_most_four_values():
    group = group_of(["", *"ABCDE"], chosen=["", *"ABCD"])
    assert group.label == '"Zeta" is blank, "A", "B", "C" or 1 more'


@pytest.mark.parametrize(
    ("cells", "chosen", "flags"),
    [
        ("AB", "A", '--skip "Zeta=A"'),
        ("ABC", "AB", '--only "Zeta=C"'),
        ("ABCD", "AB", '--skip "Zeta=A" --skip "Zeta=B"'),
        (["A", "B", NO_COLUMN], "AB", '--skip "Zeta=A" --skip "Zeta=B"'),
    ],
)
def test_one_only_stands_for_several_skips_if_a_single_value_remains(cells, chosen, flags):
    assert group_of(cells, chosen).skip_flags == flags


def test_rows_whose_values_all_say_that_they_do_not_belong_are_left_out():
    screening = examined("Status", {"Active": "..", "Sold": "xx"}, GONE_CAR)
    assert screening.kept.tolist() == screening.unexplained.tolist() == [True, True, False, False]
    said = (
        'warning G1: Left out 2 rows of Detail where "Status" is "Sold", all odd. To count them, '
        'add --only "Status=*". To confirm it, add --skip "Status=Sold".'
    )
    assert_said(screening.log.findings, "Rows left out", said)


def test_a_group_stays_with_a_warning_if_one_of_its_values_is_unclear():
    screening = examined("Status", {"Active": "..", "Sold": "x", "Other": "x"}, GONE_CAR)
    assert screening.kept.all()
    assert screening.unexplained.tolist() == [True, True, False, False]
    said = 'warning G1: Counted 2 rows ... "Sold" or "Other", all odd. If they are strangers, add'
    assert_said(screening.log.findings, "Doubtful rows", said)


@pytest.mark.parametrize(
    ("marks", "rows_explained"),
    [
        pytest.param({"A": "....", "B": "xxxx."}, 5, id="four in five odd"),
        pytest.param({"A": "....", "B": "xxx."}, 0, id="three in four odd"),
        pytest.param({"A": "xx..", "B": "xx"}, 2, id="half of the others odd"),
        pytest.param({"A": "xxx..", "B": "xx"}, 0, id="most of the others odd"),
        pytest.param({"A": "xx", "B": "xx"}, 0, id="no others"),
        pytest.param({"A": "....", "In Shop": "xx"}, 0, id="a harmless value"),
        pytest.param({"A": "....", NO_COLUMN: "xx"}, 0, id="a sheet without the column"),
    ],
)
def test_a_value_must_set_the_odd_rows_apart_from_the_rest(marks, rows_explained):
    assert (~examined("Status", marks, GONE_CAR).unexplained).sum() == rows_explained


@pytest.mark.parametrize(
    ("marks", "other_columns", "warnings"),
    [
        # The one odd row is the one B by a chance of 1 in 34, or 1 in 33.
        ({"A": "." * 33, "B": "x"}, 0, 1),
        ({"A": "." * 32, "B": "x"}, 0, 0),
        # A second column, or a second rare value, doubles the tries.
        ({"A": "." * 66, "B": "x"}, 1, 1),
        ({"A": "." * 65, "B": "x"}, 1, 0),
        ({"A": "." * 65, "B": "x", "C": "."}, 0, 1),
        ({"A": "." * 64, "B": "x", "C": "."}, 0, 0),
        # Five rows have four of the five odd ones in 45 of 2,002 draws, or in 40 of 1,287.
        ({"A": "x........", "B": "xxxx."}, 0, 1),
        ({"A": "x.......", "B": "xxxx."}, 0, 0),
    ],
)
def test_under_any_other_header_chance_must_be_3_percent_at_most(marks, other_columns, warnings):
    assert len(examined("Zeta", marks, other_columns=other_columns).log.findings) == warnings


@pytest.mark.parametrize(
    ("header", "plausible_trucks", "said"),
    [
        ("Mode", 4, ['warning G1: Counted 5 rows of Detail where "Mode" is "Truck". If they went']),
        ("Mode", 3, []),
        ("Customer", 5, []),
    ],
)
def test_words_alone_need_a_fitting_header_and_plausible_rows(header, plausible_trucks, said):
    screening = screening_of(column(header, ["Truck"] * 5 + ["Rail"] * 2))
    screening.examine_words(OTHER_VEHICLE, "went by road", np.arange(7) < plausible_trucks)
    assert_said(screening.log.findings, "Doubtful rows", *said)


def test_a_value_whose_rows_are_all_explained_is_not_named_again():
    screening = examined("Mode", {"Rail": "..", "Truck": "x", "Barge": "."}, OTHER_VEHICLE)
    assert screening.group_with_words(screening.columns[0], OTHER_VEHICLE).values == ["Barge"]


def test_the_best_group_has_the_most_rows_and_then_a_value_that_is_not_blank():
    small = group_of("AZZ", chosen="A")
    blank = group_of(["", "", "Z"], chosen=[""])
    partly_blank = group_of(["", "A", "Z"], chosen=["", "A"])
    assert best_group([small, blank], NO_WORDS) is blank
    assert best_group([small, blank, partly_blank], NO_WORDS) is partly_blank


def test_a_column_on_several_sheets_is_named_as_on_the_first(tmp_path):
    tables = {
        "Detail": None,
        "Detail 1": [f"{HEADER},Mode", *ending_in("Rail", loads(0, 20))],
        "Detail 2": [f"{HEADER},MODE", *ending_in("Truck", loads(40))],
    }
    said = 'warning G1: Counted 1 row of Detail where "Mode" is "Truck".'
    assert_said(findings(tmp_path, tables), "Doubtful rows", said)
