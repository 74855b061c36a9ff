"""The list of rivals, and a run of one whose caller owns the loop."""

from time import perf_counter
from typing import Any

import numpy as np

from nqea.baselines.rivals import annealing, genetic, qea, sampling
from nqea.baselines.rivals.shared import CHUNK, new_state
from nqea.instances.instance import Instance
from nqea.kernels.problem import problem_of
from nqea.kernels.solution import Solution, solution_of

RIVALS = {"qea": qea, "genetic": genetic, "annealing": annealing, "random": sampling}


class RivalRun:
    """A search of ``budget`` evaluations. A seed gives one run, however it is cut into calls.

    ``improvements`` holds (evaluations, profit in units) for the start and for each new best.
    """

    def __init__(
        self, instance: Instance, algorithm: str, seed: int, budget: int, **options: Any
    ) -> None:
        self.instance, self.budget = instance, budget
        self._problem = problem_of(instance)
        self._search = new_state(self._problem, seed)
        self._state = RIVALS[algorithm].begin(self._problem, budget, **options)
        self._kernel = RIVALS[algorithm].advance
        self._kernel(self._problem, self._search, self._state, 0)  # compile now, off the clock
        self.seconds = 0.0
        self.improvements = [(0, int(self._search.best.profit[0]))]

    @property
    def evaluations(self) -> int:
        return int(self._search.evaluations[0])

    def advance(self, seconds: float) -> None:
        """Search for about this long, or to the end of the budget."""
        pause_at = self.seconds + seconds
        while (done := self.evaluations) < self.budget:
            in_time = done * (pause_at - self.seconds) / self.seconds if self.seconds else 0
            count = max(1, int(min(in_time, 32 * done, CHUNK, self.budget - done)))
            started = perf_counter()
            self._kernel(self._problem, self._search, self._state, count)
            self.seconds += perf_counter() - started
            self._note_improvements(done, count)
            if self.seconds >= pause_at:
                return

    def solution(self) -> Solution:
        return solution_of(self.instance, self._search.best)

    def _note_improvements(self, first: int, count: int) -> None:
        before = self.improvements[-1][1]
        if self._search.best.profit[0] > before:
            best = self._search.recent_best.take(np.arange(first, first + count), mode="wrap")
            steps = np.flatnonzero(np.diff(best, prepend=before))
            self.improvements += [(first + int(step) + 1, int(best[step])) for step in steps]
