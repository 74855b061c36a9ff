"""The recorder's rows, read out for tables and charts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.instances.units import array_from_units
from nqea.kernels.problem import problem_of
from nqea.kernels.trial_log import TrialLog
from nqea.solver import recorder as rec
from nqea.solver.state import Source
from nqea.solver.trials import Trials, read_trials


@dataclass(frozen=True, eq=False)
class Timeline:
    """One row a recorded iteration. Items stand in the solver's order; ``order`` names them."""

    columns: dict[str, NDArray]
    order: NDArray[np.int64]
    stored_probabilities: NDArray[np.uint16] | None  # None if the algorithm has no chances
    best_chosen: NDArray[np.uint8]
    trials: Trials

    def __len__(self) -> int:
        return len(self.best_chosen)

    @property
    def stride(self) -> int:
        """Every row but the last is at a multiple of this many iterations."""
        return int(self.columns["iteration"][1]) if len(self) > 2 else 1

    def until(self, iteration: int) -> "Timeline":
        """The rows up to this iteration."""
        rows = int(np.searchsorted(self.columns["iteration"], iteration, side="right"))
        columns = {name: values[:rows] for name, values in self.columns.items()}
        stored = None if self.stored_probabilities is None else self.stored_probabilities[:rows]
        trials = self.trials.until(columns["iteration"][-1])
        return Timeline(columns, self.order, stored, self.best_chosen[:rows], trials)

    def last(self, column: str) -> int | float:
        return self.columns[column][-1].item()

    def probabilities(self, rows: int | slice | NDArray = slice(None)) -> NDArray[np.float64]:
        assert self.stored_probabilities is not None
        return self.stored_probabilities[rows] / rec.CERTAIN

    def selected(self) -> list[int]:
        """The last row's best solution, in the user's item numbers."""
        return sorted(self.order[self.best_chosen[-1] != 0].tolist())


def read_timeline(instance: Instance, recorder: rec.Recorder, rows: int, log: TrialLog) -> Timeline:
    counts, measures = recorder.counts[:rows].copy(), recorder.measures[:rows].copy()

    def profit(column: int) -> NDArray:
        return array_from_units(counts[:, column], instance.profit_decimals)

    columns = {
        "iteration": counts[:, rec.ITERATION],
        "best_profit": profit(rec.BEST_PROFIT),
        "current_profit": profit(rec.CURRENT_PROFIT),
        "best_weight": array_from_units(counts[:, rec.BEST_WEIGHT], instance.weight_decimals),
        "evaluations": counts[:, rec.TRIED : rec.IMPROVED].sum(axis=1),
        "settled_share": counts[:, rec.SETTLED] / instance.size,
        "entropy": measures[:, rec.ENTROPY],
        "no1_share": measures[:, rec.NO1_SHARE],
        "learning_rate": measures[:, rec.LEARNING_RATE],
    }
    for source in Source:
        name = source.name.lower()
        columns[f"{name}_trials"] = counts[:, rec.TRIED + source]
        columns[f"{name}_improvements"] = counts[:, rec.IMPROVED + source]
        columns[f"{name}_gain"] = profit(rec.GAINED + source)
    return Timeline(
        columns,
        problem_of(instance).order,
        recorder.probabilities[:rows].copy(),
        recorder.best_chosen[:rows].copy(),
        read_trials(instance, log, [source.name.lower() for source in Source]),
    )
