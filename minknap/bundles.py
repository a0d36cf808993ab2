"""Copies as 0/1 items: bundles of 1, 2, 4, ... copies and a remainder make up every count."""

from typing import NamedTuple

import numpy as np

from minknap.model import Instance, Ints


class Bundles(NamedTuple):
    owners: Ints  # the item that each bundle holds
    copies: Ints  # how many copies of it

    @classmethod
    def of(cls, copies: Ints) -> "Bundles":
        """Bundles item by item, each item's from small to large but for the remainder."""
        powers = np.int64(1) << np.arange(int(copies.max(initial=0)).bit_length(), dtype=np.int64)
        held = np.minimum(copies[:, None] - (powers - 1), powers)
        owners, columns = np.nonzero(held > 0)
        return cls(owners, held[owners, columns])

    def as_items(self, instance: Instance) -> Instance:
        """A 0/1 instance with the same selections, and so the same optimum."""
        return Instance(
            instance.costs[self.owners] * self.copies,
            instance.sizes[:, self.owners] * self.copies,
            instance.demands,
            np.ones_like(self.copies),
        )

    def counts(self, taken: np.ndarray, items: int) -> Ints:
        """The copies of each item in the bundles taken."""
        counts = np.zeros(items, dtype=np.int64)
        np.add.at(counts, self.owners, self.copies * taken)
        return counts
