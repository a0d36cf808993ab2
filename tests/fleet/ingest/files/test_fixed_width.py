"""Where the columns of a printed report are found, and how its lines are cut."""

import pytest

from fleet.ingest.files.fixed_width import find_columns


def columns_of(*lines):
    return find_columns("\n".join(lines) + "\n")


def cells_of(*lines):
    columns = columns_of(*lines)
    return [columns.split(line) for line in lines]


@pytest.mark.parametrize(
    ("header", "record", "cells"),
    [
        ("Car      Lane",
         "ABCX 1  A - B", ["ABCX 1", "A - B"]),
        ("Car   Lane  Litres",
         "X1  A 2     90000", ["X1", "A 2", "90000"]),
        ("Car   Litres",
         "X1  90000", ["X1", "90000"]),
        ("Car Origin",
         "  1 ALTON", ["1", "ALTON"]),
        ("Car Origin",
         "X 1     KS", ["X 1", "KS"]),
    ],
)  # fmt: skip
def test_a_cut_goes_between_the_headers_where_the_record_has_most_room(header, record, cells):
    assert cells_of(header, record) == [header.split(), cells]


def test_a_cut_is_found_where_only_one_position_spares_every_word():
    rows = cells_of("Car  Litres", "X 1 90000", "X 10 9000")
    assert rows[1:] == [["X 1", "90000"], ["X 10", "9000"]]


@pytest.mark.parametrize(("usual_records", "cut"), [(9, 4), (10, 8)])
def test_cutting_one_word_is_as_bad_as_cutting_at_ten_single_spaces(usual_records, cut):
    usual = "ABC 123  A-B"  # a single space before position 4, and a wide gap at 8
    odd = "ABC  1234567 A"  # a wide gap at 4, and a word across 8
    assert columns_of("Car     Lane", odd, *[usual] * usual_records).cuts == (cut,)


@pytest.mark.parametrize("line", ["Totals below", "-------1", "Issued : 2025"])
def test_a_line_that_is_no_record_has_no_say_in_the_cuts(line):
    columns = columns_of("Car   Litres", "X1  90000", line, line)
    assert columns.cuts == columns.gutters == (4,)


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ("X 1  A - B    90000", ["X 1", "A - B", "90000"]),
        ("X 1000  A   90000", ["X 1000", "A", "90000"]),
        ("X 1000 A    90000", ["X 1000 A    90000"]),
    ],
)
def test_a_row_out_of_line_is_split_at_its_wide_gaps_or_not_at_all(line, cells):
    assert columns_of("Car  Lane   Litres", "X 1  A - B  90000").split(line) == cells


@pytest.mark.parametrize(("touching", "cells"), [(2, ["X 10090000"]), (3, ["X 100", "90000"])])
def test_columns_may_touch_if_they_do_in_most_records(touching, cells):
    rows = cells_of("Car  Litres", *["X 1  90000"] * 2, *["X 10090000"] * touching)
    assert rows[-1] == cells


def test_a_first_column_of_two_characters_may_touch_the_next():
    assert cells_of("N Foo", "- ---", "12X 1")[-1] == ["12", "X 1"]


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ("Run  North", ["Run  North"]),
        ("Run  North  Page 1", ["Run  North  Page 1"]),
        ("X 2  A - B  80000", ["X 2", "A - B", "80000"]),
    ],
)
def test_a_line_above_the_header_is_a_title_unless_it_has_three_phrases(line, cells):
    assert cells_of(line, "Car  Lane   Litres", "X 1  A - B  90000")[0] == cells


@pytest.mark.parametrize(
    ("records", "stray", "is_split"),
    [(10, 4, True), (9, 4, False), (30, 1, False), (30, 3, False), (30, 4, True)],
)
def test_one_space_parts_headers_if_clear_in_the_first_three_records_and_nine_in_ten(
    records, stray, is_split
):
    lines = ["X 1 ALTON"] * records
    lines[stray - 1] = "X 100 ALTON"
    assert (columns_of("Car Origin", *lines) is not None) == is_split


@pytest.mark.parametrize(
    ("header", "record", "headers"),
    [
        ("Car Foo  Litres",
         "X 1 abc  90000", ["Car", "Foo", "Litres"]),
        ("Car  Foo Bar  Litres",
         "X 1  abc def  90000", ["Car", "Foo Bar", "Litres"]),
        ("Litres (net) Lane",
         "90000        A - B", ["Litres (net)", "Lane"]),
    ],
)  # fmt: skip
def test_one_space_parts_headers_only_beside_a_known_one(header, record, headers):
    assert cells_of(header, record)[0] == headers


def test_a_ruler_counts_even_as_the_last_line():
    assert find_columns("Foo Bar\n--- ---").split("Foo Bar") == ["Foo", "Bar"]


def test_the_header_is_sought_in_40_lines_of_2000_characters():
    header = "Car  Lane"
    assert columns_of(*[""] * 39, header)
    assert columns_of(*[""] * 40, header) is None
    assert columns_of(header.rjust(2000))
    assert columns_of(header.rjust(2001)) is None
