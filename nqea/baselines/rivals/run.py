"""The list of rivals, and a run of one whose caller owns the loop."""

import math
from time import perf_counter
from typing import Any

import numpy as np

from nqea.baselines.rivals import annealing, genetic, qea, sampling
from nqea.baselines.rivals.shared import CHUNK, new_state
from nqea.instances.instance import Instance
from nqea.kernels.problem import problem_of
from nqea.kernels.solution import Solution, solution_of

RIVALS = {"qea": qea, "genetic": genetic, "annealing": annealing, "random": sampling}
_CLOCK_READINGS = 100  # the fewest within a time limit


class RivalRun:
    """A search of ``budget`` evaluations, or, if that is None, of ``time_limit`` seconds.

    A seed and a budget give one run, however it is cut into calls. ``improvements`` holds
    (evaluations, profit in units) for the start and for each new best.
    """

    def __init__(
        self,
        instance: Instance,
        algorithm: str,
        seed: int,
        budget: int | None,
        time_limit: float | None = None,
        **options: Any,
    ) -> None:
        self.instance = instance
        self.budget = math.inf if budget is None else budget
        self.time_limit = math.inf if time_limit is None else time_limit
        self._problem = problem_of(instance)
        self._search = new_state(self._problem, seed)
        self._state = self._first_state = RIVALS[algorithm].begin(
            self._problem, budget or 1, **options
        )
        self._kernel = RIVALS[algorithm].advance
        self._kernel(self._problem, self._search, self._state, 0)  # compile now, off the clock
        self.seconds = 0.0
        self.improvements = [(0, int(self._search.best.profit[0]))]

    @property
    def evaluations(self) -> int:
        return int(self._search.evaluations[0])

    @property
    def stop_reason(self) -> str | None:
        """Why the run is over, or None if it can go on."""
        if self.evaluations >= self.budget:
            return "evaluations"
        return "time_limit" if self.seconds >= self.time_limit else None

    def advance(self, seconds: float) -> None:
        """Search for about this long, or to the end of the run."""
        pause_at = min(self.seconds + seconds, self.time_limit)
        while self.stop_reason is None:
            done = self.evaluations
            stretch = min(pause_at - self.seconds, self.time_limit / _CLOCK_READINGS)
            in_time = done * stretch / self.seconds if self.seconds else 0
            count = max(1, int(min(in_time, 32 * done, CHUNK, self.budget - done)))
            self._cool_by_the_clock()
            started = perf_counter()
            self._kernel(self._problem, self._search, self._state, count)
            self.seconds += perf_counter() - started
            self._note_improvements(done, count)
            if self.seconds >= pause_at:
                return

    def _cool_by_the_clock(self) -> None:
        """Spread annealing's cooling over the evaluations that the time allows at this pace."""
        if isinstance(self._state, annealing.Walk) and self.budget == math.inf and self.seconds:
            expected = self.evaluations * self.time_limit / self.seconds
            self._state = self._state._replace(decay=self._first_state.decay / expected)

    def solution(self) -> Solution:
        return solution_of(self.instance, self._search.best)

    def _note_improvements(self, first: int, count: int) -> None:
        before = self.improvements[-1][1]
        if self._search.best.profit[0] > before:
            best = self._search.recent_best.take(np.arange(first, first + count), mode="wrap")
            steps = np.flatnonzero(np.diff(best, prepend=before))
            self.improvements += [(first + int(step) + 1, int(best[step])) for step in steps]
