"""A knapsack translated back into the user's item numbers and units."""

from dataclasses import dataclass

from nqea.instances.instance import Instance
from nqea.instances.units import Number, from_units
from nqea.kernels.knapsack import Knapsack
from nqea.kernels.problem import problem_of


@dataclass(frozen=True, eq=False)
class Solution:
    """A feasible selection. ``selected`` holds 0-based item numbers in the user's order."""

    profit: Number
    weight: Number
    selected: list[int]


def solution_of(instance: Instance, sack: Knapsack) -> Solution:
    return Solution(
        profit=from_units(sack.profit[0], instance.profit_decimals),
        weight=instance.weight_from_units(sack.weight[0]),
        selected=problem_of(instance).selected(sack.chosen),
    )
