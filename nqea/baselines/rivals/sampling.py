"""Random sampling with repair: the control, which learns nothing from what it has seen."""

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.rivals.shared import RivalState, draw_bits, evaluate_bits
from nqea.kernels.jit import kernel
from nqea.kernels.problem import Problem


def begin(problem: Problem, budget: int, chance: float) -> NDArray[np.float64]:
    return np.full(problem.weight.size, chance, np.float64)


def chances(fixed: NDArray[np.float64]) -> NDArray[np.float64]:
    return fixed


@kernel
def advance(problem: Problem, search: RivalState, fixed: NDArray[np.float64], count: int) -> None:
    for _ in range(count):
        draw_bits(search, fixed)
        evaluate_bits(problem, search)
