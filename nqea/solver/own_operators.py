"""A user's operators in the places of the paper's, inside the real loop.

The loop holds items in its own order and profits in whole units. An operator sees neither.
"""

from collections.abc import Mapping
from typing import Any

from numpy.typing import NDArray

from nqea.errors import InputError
from nqea.instances.instance import Instance
from nqea.instances.units import from_units
from nqea.kernels.knapsack import Bits, Knapsack
from nqea.kernels.problem import problem_of
from nqea.solver import qubits
from nqea.solver.array_operators import RunGenerator, checked_angles, checked_bits
from nqea.solver.own_code import Function, name_of
from nqea.solver.qubits import Angles
from nqea.solver.state import Search

Operators = Mapping[str, Function]


def stand_ins(
    operators: Operators, instance: Instance, search: Search, seed: int
) -> dict[Function, Function]:
    """What this search calls in place of each kernel that has been replaced."""
    if not operators:
        return {}
    asking = _StandIns(operators, instance, search, seed)
    return {getattr(qubits, name): getattr(asking, name) for name in operators}


class _StandIns:
    """Each method has the arguments of the kernel of its name, and asks the user's function."""

    def __init__(self, operators: Operators, instance: Instance, search: Search, seed: int) -> None:
        self._operators, self._instance, self._search = operators, instance, search
        self._rng = RunGenerator.of_run(seed, search.random, problem_of(instance).order)

    def observe(self, angles: Angles, bits: Bits, _random: Any) -> None:
        bits[:] = self._ask("observe", angles[self._rng.places], self._rng)

    def no1(self, angles: Angles, neighbour: Angles, _random: Any) -> None:
        neighbour[:] = self._ask("no1", angles[self._rng.places], self._rng)

    def no2(self, angles: Angles, best: Bits, neighbour: Angles, _random: Any) -> None:
        neighbour[:] = self._ask("no2", angles[self._rng.places], self._bits(best), self._rng)

    def no3(self, angles: Angles, _observed: Bits, _best: Bits, _lead: int, rate: float) -> None:
        observed, best = map(self._solution, (self._search.candidate, self._search.best))
        angles[:] = self._ask("no3", angles[self._rng.places], observed, best, rate)

    def _bits(self, bits: Bits) -> NDArray:
        return bits[self._rng.places].astype("int64")  # a difference of uint8 would wrap around

    def _solution(self, sack: Knapsack) -> tuple[NDArray, Any]:
        return self._bits(sack.chosen), from_units(sack.profit[0], self._instance.profit_decimals)

    def _ask(self, name: str, *arguments: Any) -> NDArray:
        function, size = self._operators[name], self._instance.size
        try:
            returned = function(*arguments)
            if name == "observe":
                return checked_bits(returned, size, "bits")[self._rng.order]
            return checked_angles(returned, size)[self._rng.order]
        except InputError as error:
            raise InputError(
                f"The operator {name} ({name_of(function)}) went wrong: {error}"
            ) from None
