"""A run of a rival, whose caller owns the loop."""

import math
from functools import partial
from importlib import import_module
from time import perf_counter

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.rivals.annealing import Walk
from nqea.baselines.rivals.shared import CHUNK, open_round
from nqea.running.algorithms import ALGORITHMS
from nqea.running.budget import PAPER_PACE, budget_of
from nqea.running.counted_run import CountedRun

_CLOCK_READINGS = 100  # the fewest within a time limit


class RivalRun(CountedRun):
    """A seed and a budget give one run, however it is cut into calls, and recorded or not."""

    def __post_init__(self) -> None:
        super().__post_init__()
        options, budget, module = self.options, self.budget, ALGORITHMS[self.algorithm].module
        own = {name: options[name] for name in options.keys() - {"time_limit", "patience"}}
        self._patience = options.get("patience", 0) * PAPER_PACE or math.inf
        self._most_evaluations = math.inf if budget is None else budget
        self._most_seconds = math.inf if self.time_limit is None else self.time_limit
        self._rival = import_module(f"nqea.baselines.rivals.{module}")
        self._begin = partial(self._rival.begin, self._problem, budget or 1, **own)
        self._state = self._first_state = self._begin()
        self._rival.advance(self._problem, self._search, self._state, 0)  # compile, off the clock
        self.improvements.append((0, int(self._search.best.profit[0])))
        if self.recording:
            self.advance(0)  # as in NQEA, iteration 0 is the first evaluation

    @property
    def stop_reason(self) -> str | None:
        if self.evaluations >= self._most_evaluations:
            return "evaluations"
        return "time_limit" if self.seconds >= self._most_seconds else None

    def advance(self, iterations: int | None = 1, *, seconds: float | None = None) -> int:
        with self._lock:
            first = self.iteration
            last = math.inf if iterations is None else budget_of(first + iterations)
            pause_at = perf_counter() + (math.inf if seconds is None else seconds)
            while self.stop_reason is None and self.evaluations < last:
                self._evaluate(self._count(last, pause_at - perf_counter()))
                if perf_counter() >= pause_at:
                    last = min(last, budget_of(self.iteration))  # a pause ends the iteration
            return self.iteration - first

    def _count(self, last: float, seconds: float) -> int:
        """The evaluations of one kernel call: never past a row or a restart, and not for long."""
        done, limit = self.evaluations, self._most_seconds
        if not self.seconds:
            return 1
        pace = done / self.seconds
        in_slice = max(pace * seconds, PAPER_PACE)
        in_time = pace * min(limit - self.seconds, limit / _CLOCK_READINGS)
        end = min(last, self._most_evaluations, self._row_due, self._restart_due())
        return max(1, int(min(in_slice, in_time, 32 * done, CHUNK, end - done)))

    def _evaluate(self, count: int) -> None:
        done = self.evaluations
        self._cool_by_the_clock()
        started = perf_counter()
        self._rival.advance(self._problem, self._search, self._state, count)
        if self.evaluations == self._restart_due():
            self._state = self._begin()
            open_round(self._search)
        self.seconds += perf_counter() - started
        self._note_improvements(done, count)
        self._record()

    def _restart_due(self) -> float:
        return self._search.round_gained_at.item() + self._patience

    def _chances(self) -> NDArray[np.float64] | None:
        return self._rival.chances(self._state) if hasattr(self._rival, "chances") else None

    def _cool_by_the_clock(self) -> None:
        """Spread annealing's cooling over the evaluations that the time allows at this pace."""
        if isinstance(self._state, Walk) and self.budget is None and self.seconds:
            expected = self.evaluations * self._most_seconds / self.seconds
            self._state = self._state._replace(decay=self._first_state.decay / expected)

    def _note_improvements(self, first: int, count: int) -> None:
        before = self.improvements[-1][1]
        if self._search.best.profit[0] > before:
            best = self._search.recent_best.take(np.arange(first, first + count), mode="wrap")
            steps = np.flatnonzero(np.diff(best, prepend=before))
            self.improvements += [(first + int(step) + 1, int(best[step])) for step in steps]
