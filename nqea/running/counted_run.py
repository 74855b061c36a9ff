"""What rivals and users' functions share: they count evaluations, and are recorded alike."""

import threading
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.rivals.shared import new_state
from nqea.instances.instance import Instance
from nqea.instances.units import array_from_units
from nqea.kernels.problem import problem_of
from nqea.kernels.solution import solution_of
from nqea.running.algorithms import FUNCTION
from nqea.running.budget import PAPER_PACE, budget_of, iterations_of
from nqea.solver.recorder import CERTAIN, MAX_ROWS
from nqea.solver.result import Result
from nqea.solver.timeline import Timeline
from nqea.solver.trials import read_trials


class _Row(NamedTuple):
    evaluations: int
    profit: int  # in units, as is the weight
    weight: int
    chosen: NDArray[np.uint8]
    chances: NDArray[np.uint16] | None


@dataclass(eq=False, repr=False)
class CountedRun(ABC):
    """A search that ends after ``budget`` evaluations or ``time_limit`` seconds, where given.

    Its iterations are those of the `paper` preset, and its record is thinned as NQEA's is. Unless
    it is ``recording``, its result has the last row alone and no trials. ``improvements`` holds
    (evaluations, profit in units) for the first solution and each new best.
    """

    instance: Instance
    algorithm: Any  # a rival's name, or a user's function
    seed: int
    budget: int | None
    options: dict[str, Any]
    recording: bool

    def __post_init__(self) -> None:
        self.time_limit = self.options.get("time_limit")
        self._name = self.algorithm
        self.seconds = 0.0
        self.improvements: list[tuple[int, int]] = []
        self._lock = threading.RLock()
        self._problem = problem_of(self.instance)
        self._search = new_state(self._problem, self.seed, self.recording)
        self._rows: list[_Row] = []
        self._stride = 1
        self._row_due = 1 if self.recording else np.inf  # in evaluations

    @property
    def evaluations(self) -> int:
        return self._search.evaluations.item()

    @property
    def iteration(self) -> int:
        return iterations_of(self.evaluations)

    @property
    @abstractmethod
    def stop_reason(self) -> str | None:
        """Why the run is over, or None if it can go on."""

    @abstractmethod
    def advance(self, iterations: int | None = 1, *, seconds: float | None = None) -> int:
        """As ``Run.advance``."""

    @abstractmethod
    def _chances(self) -> NDArray[np.float64] | None:
        """Each item's chance now, in the kernels' order, if the algorithm has such a thing."""

    def result(self) -> Result:
        """A copy of everything found and recorded so far."""
        with self._lock:
            earlier = [row for row in self._rows if row.evaluations < self.evaluations]
            iterations = None if self.budget is None else iterations_of(self.budget)
            limits = {"time_limit": self.time_limit, "seed": self.seed, "iterations": iterations}
            return Result(
                **vars(solution_of(self.instance, self._search.best)),
                iterations=self.iteration,
                evaluations=self.evaluations,
                seconds=self.seconds,
                stop_reason=self.stop_reason,
                instance=self.instance,
                settings=SimpleNamespace(**self.options | limits),
                changes=(),
                _timeline=self._timeline([*earlier, self._row()]),
                algorithm=self._name,
            )

    def _record(self) -> None:
        """Call whenever the evaluations may have reached ``_row_due``."""
        if self.evaluations == self._row_due:
            self._rows.append(self._row())
            if len(self._rows) == MAX_ROWS - 1:
                self._rows, self._stride = self._rows[::2], 2 * self._stride
            self._row_due = budget_of(len(self._rows) * self._stride)

    def _row(self) -> _Row:
        best, chances = self._search.best, self._chances()
        stored = None if chances is None else (chances * CERTAIN + 0.5).astype(np.uint16)
        return _Row(self.evaluations, best.profit[0], best.weight[0], best.chosen.copy(), stored)

    def _timeline(self, rows: list[_Row]) -> Timeline:
        evaluations, profit, weight, chosen, chances = zip(*rows, strict=True)
        columns = {
            "iteration": np.array([iterations_of(spent) for spent in evaluations]),
            "best_profit": array_from_units(np.array(profit), self.instance.profit_decimals),
            "best_weight": array_from_units(np.array(weight), self.instance.weight_decimals),
            "evaluations": np.array(evaluations),
        }
        stored = None if chances[-1] is None else np.array(chances)
        source = FUNCTION if callable(self.algorithm) else self.algorithm
        trials = read_trials(self.instance, self._search.log, [source])
        trials = replace(trials, iteration=-((1 - trials.evaluation) // PAPER_PACE))
        return Timeline(columns, self._problem.order, stored, np.array(chosen), trials)
