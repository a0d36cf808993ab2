"""What `load` does around the steps of reading."""

import gc

import pytest

import fleet
from tests.fleet.ingest.history import clean
from tests.fleet.support import about


def test_progress_is_reported_in_three_steps(tmp_path):
    reports = []
    fleet.load(clean().csv(tmp_path), progress=lambda *report: reports.append(report))
    assert reports == [("Reading", 0, 3), ("Reading", 1, 3), ("Reading", 2, 3)]


def test_a_file_that_was_passed_over_is_mentioned(tmp_path):
    (tmp_path / "notes.pdf").write_bytes(b"%PDF")
    (note,) = about(fleet.load(clean().csv(tmp_path)), "File not read")
    assert note.sheet == "notes.pdf"


def test_an_event_code_may_be_given_as_a_number(tmp_path):
    read = fleet.load(clean().csv(tmp_path), event={7001: "placed"})
    assert read.source.options == ('--event "7001=placed"',)


@pytest.mark.parametrize("was_on", [True, False])
def test_the_garbage_collector_is_paused_and_then_left_as_it_was(tmp_path, was_on):
    states = set()
    if not was_on:
        gc.disable()
    try:
        fleet.load(clean().csv(tmp_path), progress=lambda *_: states.add(gc.isenabled()))
        assert (states, gc.isenabled()) == ({False}, was_on)
    finally:
        gc.enable()
