"""The greedy baselines."""

from weakref import WeakKeyDictionary

from nqea.errors import OptionError
from nqea.instances.instance import Instance
from nqea.kernels.greedy import greedy_knapsack
from nqea.kernels.problem import problem_of
from nqea.kernels.solution import Solution, solution_of

RULES = ("diagonal", "marginal")
_kept: WeakKeyDictionary[Instance, dict[str, Solution]] = WeakKeyDictionary()


def greedy(instance: Instance, rule: str = "marginal") -> Solution:
    """Pack greedily.

    ``"diagonal"`` is the paper's rule: take items by own profit / weight, ignoring pairs.
    ``"marginal"`` takes everything, drops by marginal profit / weight until it fits, and refills.
    """
    if rule not in RULES:
        raise OptionError(f"rule is {rule!r}; expected one of {', '.join(RULES)}.")
    return solution_of(instance, greedy_knapsack(problem_of(instance), rule))


def greedy_solutions(instance: Instance) -> dict[str, Solution]:
    """By rule. They are computed once, and kept as long as the instance is."""
    if instance not in _kept:
        _kept[instance] = {rule: greedy(instance, rule) for rule in RULES}
    return _kept[instance]
