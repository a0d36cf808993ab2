"""What a set of open files remembers, and which work it stops."""

import pytest

from fleet.web.source import Source


@pytest.fixture
def source(jobs, monkeypatch):
    """Return a source whose review gives the number of counts that it found remembered."""

    def review(history, options, progress, known_counts):
        progress("Sizing", 0, 0)
        yield len(known_counts)
        known_counts.update(dict.fromkeys(range(options.get("counts", 0))))

    monkeypatch.setattr("fleet.web.source.review_in_stages", review)
    opened = Source([], {})
    jobs.waiting.clear()
    opened.job.results.append("a fleet")
    return opened


def test_there_is_no_fleet_until_the_files_are_read(jobs, source):
    assert (Source([], {}).fleet, source.fleet) == (None, "a fleet")


@pytest.mark.parametrize(("counts", "remembered"), [(2000, 2000), (2001, 0)])
def test_up_to_2000_counts_are_handed_to_the_next_question(source, jobs, counts, remembered):
    source.answer({"counts": counts})
    jobs.run()
    later = source.answer({})
    jobs.run()
    assert later.results == [remembered]


@pytest.mark.parametrize(("answers", "is_kept"), [(12, True), (13, False)])
def test_twelve_finished_answers_are_kept_and_the_oldest_goes_first(source, jobs, answers, is_kept):
    first, second, *_ = (source.answer({"growth": number}) for number in range(answers))
    jobs.run()
    source.accept_question("tab", 1, {})
    assert source.answer({"growth": 1}) is second
    assert (source.answer({"growth": 0}) is first) == is_kept


@pytest.mark.parametrize(("other_tabs", "results"), [(11, [0]), (12, [])])
def test_work_goes_on_for_the_twelve_tabs_that_asked_last(source, jobs, other_tabs, results):
    source.accept_question("mine", 1, {})
    source.accept_question("older", 1, {})
    source.accept_question("mine", 2, {"growth": 0.1})
    job = source.answer({"growth": 0.1})
    for number in range(other_tabs):
        source.accept_question(f"tab {number}", 1, {})
    jobs.run()
    assert job.results == results


def test_closing_stops_the_reading_and_every_review(source, jobs):
    reviews = [source.answer({}), source.answer({"growth": 0.1})]
    source.close()
    jobs.run()
    assert source.job.cancelled
    assert [(job.done, job.results) for job in reviews] == [(True, []), (True, [])]
