"""The past cycles of a pool's lanes, arranged so that a simulated order can draw one.

A pool is the lanes that use the same cars, and a cycle is the days for which one load holds a car.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.needs.tuning import NEAR_CYCLES, NEAR_DAYS


@dataclass(frozen=True, eq=False)
class CycleSample:
    """Cycles to draw from, sorted by lane and then by day. Every lane has at least one."""

    lane: Ints  # by cycle: a position in `Pool.lanes`
    day: Floats  # by cycle: the day of the period on which it began
    length: Floats  # by cycle, in days
    period: float  # the days after which the history repeats

    @classmethod
    def of(
        cls, lane: Ints, day: Floats, length: Floats, lane_means: Floats, period: float
    ) -> "CycleSample":
        """Build a sample of the known lengths. A lane with none gets one cycle of its mean."""
        known = ~np.isnan(length)
        unseen_lanes = np.flatnonzero(np.bincount(lane[known], minlength=len(lane_means)) == 0)
        lane = np.append(lane[known], unseen_lanes)
        length = np.append(length[known], lane_means[unseen_lanes])
        day = np.append(day[known] % period, np.zeros(len(unseen_lanes)))
        order = np.lexsort((length, day, lane))
        return cls(lane[order], day[order], length[order], period)

    @cached_property
    def counts(self) -> Ints:
        """The number of cycles of each lane."""
        return np.bincount(self.lane)

    @cached_property
    def lane_starts(self) -> Ints:
        """The position of each lane's first cycle."""
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def means(self) -> Floats:
        """The mean cycle of each lane."""
        return np.bincount(self.lane, self.length) / self.counts

    def draw_near(self, lane: Ints, day: Floats, chance: Floats) -> Floats:
        """Return for each order a cycle of its lane from about its day, so slow weeks stay slow.

        The arguments are by order. `chance`, from 0 to 1, chooses among the nearby cycles.
        """
        # A lane's usual number of trips in `NEAR_DAYS`, but at least `NEAR_CYCLES`.
        on_each_side = np.maximum(NEAR_CYCLES, self.counts * NEAR_DAYS // self.period)
        choices = np.minimum(self.counts, 2 * on_each_side)  # by lane
        first_choice = self._begun_before - (choices // 2).astype(np.int64)[:, None]
        # `picked` counts within the order's lane, and wraps round the ends of the period.
        picked = first_choice[lane, np.ceil(day % self.period).astype(np.int64)]
        picked += (chance * choices[lane]).astype(np.int64)
        return np.asarray(self.length[self.lane_starts[lane] + picked % self.counts[lane]])

    @cached_property
    def _begun_before(self) -> Ints:
        """The number of cycles that began earlier, by lane and whole day of the period."""
        begun = np.zeros((len(self.counts), math.ceil(self.period) + 1), np.int64)
        np.add.at(begun, (self.lane, self.day.astype(np.int64) + 1), 1)
        return begun.cumsum(axis=1)
