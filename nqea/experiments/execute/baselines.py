"""The profits of the greedy rules, which every run is set beside."""

from typing import NamedTuple

from nqea.baselines.greedy import greedy
from nqea.baselines.rivals.swaps import greedy_with_swaps
from nqea.instances.instance import Instance
from nqea.instances.units import Number


class Baselines(NamedTuple):
    diagonal_greedy: Number
    marginal_greedy: Number
    greedy_with_swaps: Number


def baselines_of(instance: Instance) -> Baselines:
    return Baselines(
        greedy(instance, "diagonal").profit,
        greedy(instance, "marginal").profit,
        greedy_with_swaps(instance).profit,
    )
