"""The solver's operators applied on their own, for teaching."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.instances.units import array_from_units
from nqea.kernels.problem import problem_of
from nqea.kernels.trial_log import note
from nqea.solver import loop, qubits
from nqea.solver.options import APP_PRESET
from nqea.solver.settings import resolve
from nqea.solver.state import Source, new_search, rules_of
from nqea.solver.trials import Trials, read_trials


class Neighbours(NamedTuple):
    """What NO1 and NO2 did in many trials."""

    angles: dict[str, list[float]]  # where each sent one qubit whose bit in the best solution is 1
    trials: Trials


def turned(angle: float, observed: int, best: int, best_lead: int, learning_rate: float) -> float:
    """One qubit after NO3."""
    angles = np.array([angle])
    bits = np.array([observed, best], np.uint8)
    qubits.no3(angles, bits[:1], bits[1:], best_lead, learning_rate)
    return float(angles[0])


def all_knapsacks(instance: Instance) -> tuple[NDArray[np.bool_], NDArray, NDArray[np.bool_]]:
    """Every selection of a tiny instance as a row of bits, its profit, and whether it fits."""
    bits = (np.arange(2**instance.size)[:, None] >> np.arange(instance.size)) & 1
    units = ((bits @ instance.profit_units.toarray()) * bits).sum(axis=1)
    fits = bits @ instance.weight_units <= instance.capacity_units
    return bits.astype(bool), array_from_units(units, instance.profit_decimals), fits


def chances(bits: NDArray[np.bool_], probabilities: NDArray) -> NDArray:
    """The chance of observing each row of bits: qubits are independent, so a product."""
    return np.where(bits, probabilities, 1 - probabilities).prod(axis=1)


def neighbours(instance: Instance, angle: float, trials: int) -> Neighbours:
    """NO1 and NO2 on qubits that all lean by ``angle`` toward the marginal greedy solution."""
    problem, settings = problem_of(instance), resolve(APP_PRESET, start="marginal")
    search = new_search(problem, settings, keeps_trials=True)
    rules = rules_of(settings, 0, target=0)
    best, random = search.best, search.random
    angles = np.where(best.chosen, angle, qubits.ONE - angle)
    operators = {
        "no1": lambda: qubits.no1(angles, search.neighbour, random),
        "no2": lambda: qubits.no2(angles, best.chosen, search.neighbour, random),
    }
    sent: dict[str, list[float]] = {name: [] for name in operators}
    for name, move in operators.items():
        for number in range(trials):
            move()
            loop.sample(problem, search, rules, search.neighbour)
            note(search.log, 0, number + 1, Source[name.upper()].value, search.candidate, best)
            sent[name].append(search.neighbour[best.chosen.argmax()])
    return Neighbours(sent, read_trials(instance, search.log, list(operators)))
