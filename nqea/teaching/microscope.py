"""One iteration, with a picture of the search after each operator.

This is no second copy of the loop. It runs the source of ``loop.iterate`` in the interpreter, where
it can look on as that calls the compiled operators.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels import repair
from nqea.kernels.crossover import crossover
from nqea.kernels.knapsack import Knapsack, move_to
from nqea.kernels.problem import Problem
from nqea.solver import loop, qubits
from nqea.solver.interpreted import interpreted
from nqea.solver.state import Rules, Search

_WATCHED = (
    *(qubits.no1, qubits.no2, move_to, repair.drop_until_feasible, repair.refill, crossover),
    *(loop.consider, qubits.no3, qubits.reinforce, qubits.count_settled),
)


class Pack(NamedTuple):
    chosen: NDArray
    profit: int
    weight: int


class Moment(NamedTuple):
    """The search just after an operator. Items are in the solver's order, numbers in units."""

    operator: str  # the kernel's name
    subject: str | None  # the solution that it worked on: "candidate" or "child"
    returned: Any
    qubits: NDArray  # P(1)
    neighbour: NDArray
    kept_no1: NDArray  # the neighbours that step 12 looks at
    kept_no2: NDArray
    candidate: Pack
    child: Pack
    best: Pack


def watch_iteration(problem: Problem, search: Search, rules: Rules) -> list[Moment]:
    """Advance ``search`` by one iteration. The first moment, "start", is the state before it."""
    moments = [_moment(search, "start", (), None)]

    def watched(kernel: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            returned = kernel(*arguments)
            moments.append(_moment(search, kernel.__name__, arguments, returned))
            return returned

        return call

    interpreted(loop.iterate, {kernel: watched(kernel) for kernel in _WATCHED})(
        problem, search, rules
    )
    return moments


def _moment(search: Search, operator: str, arguments: tuple, returned: Any) -> Moment:
    def pack(sack: Knapsack) -> Pack:
        return Pack(sack.chosen.copy(), int(sack.profit[0]), int(sack.weight[0]))

    subjects = [
        name
        for name in ("candidate", "child")
        if any(argument is getattr(search, name) for argument in arguments)
    ]
    return Moment(
        operator,
        subjects[0] if subjects else None,
        returned,
        np.sin(search.angles) ** 2,
        np.sin(search.neighbour) ** 2,
        np.sin(search.kept_angles[0]) ** 2,
        np.sin(search.kept_angles[1]) ** 2,
        pack(search.candidate),
        pack(search.child),
        pack(search.best),
    )
