"""The approximation scheme for any number of dimensions (section 4.3)."""

from fractions import Fraction

from minknap.algorithms.pareto import cheapest_cover
from minknap.algorithms.scaling import approximate
from minknap.limits import Limits
from minknap.model import Answer, Instance


def scaled_pareto(instance: Instance, limits: Limits, epsilon: Fraction) -> Answer:
    """Run `pareto` on scaled costs, once for each guess at the dearest item taken.

    Guarantee: cost <= (1 + epsilon) * OPT.
    Time: O(n^4 / epsilon) steps in one dimension. In more it is exponential in the worst case,
    because scaling bounds the number of costs but not the subsets kept for each.
    """
    return approximate(instance, limits, epsilon, cheapest_cover)
