"""Shorthand for tests of the sentences that the user reads about a few rows of CSV."""

from datetime import date, timedelta

import fleet

HEADER = "Car,Origin,Destination,Volume (L),Ship Date,Cycle Time"


def loads(*days, car="ABCX 1", lane="PLANT,DEPOT", litres=90_000, cycle=10):
    """Return Detail's rows for loads on these days, where day 0 is 1 January 2024."""
    dates = ("" if day is None else date(2024, 1, 1) + timedelta(day) for day in days)
    return [f"{car},{lane},{litres},{day},{cycle}" for day in dates]


# Four loads from 1 January to 1 March, which is two a month.
DETAIL = [HEADER, *loads(0, 20, 40, 60)]


def findings(folder, tables, **options):
    """Return the findings on these tables, even if one is an error. Detail has a default."""
    for name, rows in {"Detail": DETAIL, **tables}.items():
        if rows:
            (folder / f"{name}.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
    try:
        return fleet.load(folder, **options).findings
    except fleet.InputError as error:
        return error.findings


def assert_said(found, topic, *expected):
    """Assert that a topic has one finding for each expected text, and no other.

    A finding is written as `level cell: message [alert]`. It must start with the expected text, in
    which ` ... ` stands for any words.
    """
    said = [
        f"{finding.level} {finding.cell}: {finding.message} [{finding.alert}]"
        for finding in found
        if finding.topic == topic
    ]
    assert len(said) == len(expected), said
    for sentence, text in zip(said, expected, strict=True):
        start, *later_parts = text.split(" ... ")
        assert sentence.startswith(start), sentence
        rest = sentence.removeprefix(start)
        for part in later_parts:
            assert part in rest, sentence
            rest = rest.partition(part)[2]
