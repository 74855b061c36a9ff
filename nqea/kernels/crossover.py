"""Two-point crossover."""

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits, Knapsack, move_to
from nqea.kernels.problem import Problem
from nqea.kernels.random import Random, below


@kernel
def crossover(problem: Problem, child: Knapsack, donor: Bits, random: Random) -> tuple[int, int]:
    """Give ``child``, a copy of one parent, the donor's bits between two random cuts.

    Returns the cuts. The child may need repair.
    """
    one, other = below(random, donor.size), below(random, donor.size)
    start, stop = min(one, other), max(one, other) + 1
    move_to(problem, child, donor, start, stop)
    return start, stop
