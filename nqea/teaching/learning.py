"""What the qubits of a run learn, set against the optimum. The search itself never sees that."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.exact.prove import solve_exact
from nqea.experiments.plan.configuration import OptionValues
from nqea.instances.instance import Instance
from nqea.running.start import solve
from nqea.solver.options import APP_PRESET

RATES: dict[str, OptionValues] = {
    "Too slow, 0.0001π": {"learning_rate": 0.0001 * math.pi},
    "The paper's rate, 0.001π": {},
    "Too fast, 0.05π": {"learning_rate": 0.05 * math.pi},
}
_SETTLED = 0.02  # step 13: a qubit this near to certain has settled


class Learning(NamedTuple):
    """One run, with a row an iteration. One that stopped early has fewer rows."""

    right: NDArray  # each qubit's chance of giving the optimum's bit, in the order of ``ranked``
    gap: NDArray  # of the best solution, in percent

    def row(self, iteration: int) -> int:
        return min(iteration, len(self.gap) - 1)

    def wrong(self, iteration: int) -> int:
        return int((self.right[self.row(iteration)] < 0.5).sum())

    def locked_wrong(self, iteration: int) -> int:
        return int((self.right[self.row(iteration)] < _SETTLED).sum())


@cache
def ranked(instance: Instance) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """The items, the optimum's first, and whether each is in it. Close calls meet in the middle."""
    packed = np.isin(np.arange(instance.size), solve_exact(instance, None).selected)
    profits = instance.profit_units.toarray()
    own = profits.diagonal()
    marginal_profit = (profits + profits.T) @ packed + np.where(packed, -own, own)
    order = np.lexsort((-marginal_profit / instance.weight_units, ~packed))
    return order, packed[order]


def learning(instance: Instance, seed: int, options: OptionValues) -> Learning:
    order, packed = ranked(instance)
    result, optimum = (
        solve(instance, APP_PRESET, seed, **options),
        instance.profit_of(order[packed]),
    )
    ones = result.probabilities[:, order]
    gap = 100 * (1 - result.history["best_profit"].to_numpy() / optimum)
    return Learning(np.where(packed, ones, 1 - ones), gap)
