"""Marginal greedy followed by swaps: a reference line, with no randomness and no budget."""

from nqea.instances.instance import Instance
from nqea.kernels.greedy import greedy_knapsack
from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Knapsack, flip
from nqea.kernels.problem import Problem, problem_of
from nqea.kernels.repair import refill
from nqea.kernels.solution import Solution, solution_of


def greedy_with_swaps(instance: Instance) -> Solution:
    """Exchange one item for one other, and refill, for as long as that raises the profit."""
    problem = problem_of(instance)
    sack = greedy_knapsack(problem, "marginal")
    while make_best_swap(problem, sack):
        pass
    return solution_of(instance, sack)


@kernel
def make_best_swap(problem: Problem, sack: Knapsack) -> bool:
    best_profit, leaving, entering = sack.profit[0], -1, -1
    for item in range(sack.chosen.size):
        if not sack.chosen[item]:
            continue
        flip(problem, sack, item)
        room = problem.capacity - sack.weight[0]
        for other in range(sack.chosen.size):
            profit = sack.profit[0] + sack.marginal_profit[other]
            if (profit > best_profit) & (sack.chosen[other] == 0) & (problem.weight[other] <= room):
                best_profit, leaving, entering = profit, item, other
        flip(problem, sack, item)
    if leaving < 0:
        return False
    flip(problem, sack, leaving)
    flip(problem, sack, entering)
    refill(problem, sack, sack.marginal_profit)
    return True
