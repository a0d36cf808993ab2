"""Gives a fleet's shipments the days of their four legs."""

from tests.fleet.support import DETAIL, LEGS


def with_legs(tables, *days):
    for leg, leg_days in zip(LEGS, days, strict=True):
        tables.put(DETAIL, leg, leg_days)
    return tables
