"""Finds what a place most often goes with, such as an origin's busiest destination."""

from collections import Counter
from typing import Any

from numpy.typing import NDArray

from fleet.arrays import Ints


def commonest_partners(places: Ints, partners: NDArray[Any], default: NDArray[Any]) -> NDArray[Any]:
    """Return, by place number, the partner that is most often beside that place in the two arrays.

    Of equally common partners, the first seen wins. A place with none has its value in `default`.
    """
    commonest = default.copy()
    pairs = Counter(zip(places.tolist(), partners.tolist(), strict=True))
    for (place, partner), _ in reversed(pairs.most_common()):
        commonest[place] = partner
    return commonest
