"""The fully polynomial approximation scheme for one dimension (Algorithm 4.1)."""

from fractions import Fraction

from minknap.algorithms.dp import cheapest_cover
from minknap.algorithms.scaling import approximate
from minknap.limits import Limits
from minknap.model import Answer, Instance


def fptas(instance: Instance, limits: Limits, epsilon: Fraction) -> Answer:
    """Run the dynamic program on scaled costs, once for each guess at the dearest item taken.

    Guarantee: cost <= (1 + epsilon) * OPT.
    Time: O(n^4 / epsilon). Memory: O(n^3 / epsilon). An item of k copies counts as log k items.
    """
    return approximate(instance, limits, epsilon, cheapest_cover)
