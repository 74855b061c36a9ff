"""The two greedy rules, which serve both as starts and as baselines."""

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Knapsack, empty_knapsack, flip
from nqea.kernels.problem import Problem
from nqea.kernels.repair import repair


def greedy_knapsack(problem: Problem, rule: str) -> Knapsack:
    sack = empty_knapsack(problem)
    {"diagonal": pack_in_order, "marginal": drop_from_full}[rule](problem, sack)
    return sack


@kernel
def pack_in_order(problem: Problem, sack: Knapsack) -> None:
    """Table II, step 3: take each item that still fits, by falling own profit / weight."""
    for item in range(problem.weight.size):
        if sack.weight[0] + problem.weight[item] <= problem.capacity:
            flip(problem, sack, item)


@kernel
def drop_from_full(problem: Problem, sack: Knapsack) -> None:
    """Take everything, drop by marginal profit / weight until the rest fits, then refill."""
    for item in range(problem.weight.size):
        flip(problem, sack, item)
    repair(problem, sack, sack.marginal_profit, True)
