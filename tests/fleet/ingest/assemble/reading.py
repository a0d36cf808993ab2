"""Shorthand for tests that read a small fleet from CSV files and look at one topic's findings."""

import fleet
from tests.fleet.support import about


def load(tables, folder, **options):
    return fleet.load(tables.csv(folder), **options)


def messages(read, topic):
    """Return the findings on a topic as one text, each after its level."""
    return " ".join(f"{finding.level}: {finding.message}" for finding in about(read, topic))


def assert_says(read, topic, words):
    """Assert that the findings on a topic have these words or, if `words` is empty, are none."""
    if words:
        assert words in messages(read, topic)
    else:
        assert messages(read, topic) == ""
