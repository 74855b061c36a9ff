"""One run of a user's own algorithm, and the ``problem`` that its function is given."""

import threading
import warnings
from contextlib import suppress
from functools import cached_property
from time import perf_counter
from typing import Any, cast

import numba
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nqea.baselines.rivals.shared import evaluate_bits
from nqea.errors import InputError
from nqea.instances.units import Number, from_units
from nqea.kernels.knapsack import copy_knapsack, empty_knapsack
from nqea.running.algorithms import FUNCTION
from nqea.running.counted_run import CountedRun
from nqea.running.own_algorithm import keywords_of
from nqea.solver.array_operators import checked_bits, checked_chances
from nqea.solver.own_code import name_of

_STUCK = 1000  # this many calls in a row that count for nothing mean a loop that would not end


class EndOfRun(BaseException):
    """Like KeyboardInterrupt, it passes through the function's own ``except Exception``."""


class OwnRun(CountedRun):
    """Its result is the best solution that the function evaluated: it has no greedy start."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._name = f"{FUNCTION} {name_of(self.algorithm)}"
        self._positions = np.argsort(self._problem.order)
        self._search = self._search._replace(best=empty_knapsack(self._problem))
        # Compiled now, off the clock. Finding the types at each call would cost more than a repair.
        types = numba.typeof(self._problem), numba.typeof(self._search)
        self._evaluate_bits = cast(Any, evaluate_bits).for_python.compile(types) or evaluate_bits
        self._started = perf_counter()
        self._shown: NDArray[np.float64] | None = None
        self._uncounted_calls = 0
        self._refusal: InputError | None = None
        self._ending = "returned"
        self._is_over = False

    @property
    def stop_reason(self) -> str | None:
        if not self._is_over:
            return None
        return "evaluations" if self.evaluations == self.budget else self._ending

    def advance(self, iterations: int | None = 1, *, seconds: float | None = None) -> int:
        """A function cannot be paused, so it searches until it returns or has spent its budget."""
        with self._lock:
            if self._is_over:
                return 0
            self._started = perf_counter()
            with suppress(EndOfRun):
                rng = np.random.default_rng(self.seed)
                self.algorithm(OwnProblem(self), rng, **keywords_of(self.options))
            self.seconds, self._is_over = perf_counter() - self._started, True
        if self._refusal and (self._uncounted_calls >= _STUCK or not self.evaluations):
            raise self._refusal
        if not self.evaluations:
            raise InputError(
                "The function returned without calling problem.evaluate, so it has no result."
            )
        return self.iteration

    def progress(self) -> float:
        spent = 0.0 if self.budget is None else self.evaluations / self.budget
        if self.time_limit is None:
            return spent
        seconds = perf_counter() - self._started
        return max(spent, min(seconds / self.time_limit, 1.0) if self.time_limit else 1.0)

    def evaluate(self, bits: ArrayLike) -> tuple[NDArray[np.int64], Number]:
        self._uncounted_calls += 1
        if self.improvements and self.progress() == 1:
            raise self._end()
        search, instance = self._search, self.instance
        try:
            search.bits[self._positions] = checked_bits(bits, instance.size, "bits")
        except InputError as error:
            self._refusal = error
            if self._uncounted_calls >= _STUCK:
                raise EndOfRun from None
            raise
        self._evaluate_bits(self._problem, search)
        self._uncounted_calls, self._refusal = 0, None
        units = search.candidate.profit.item()
        if not self.improvements:  # it is the best even if it earns nothing
            copy_knapsack(search.candidate, search.best)
        if not self.improvements or units > self.improvements[-1][1]:
            self.improvements.append((self.evaluations, units))
        self._record()
        repaired = search.candidate.chosen[self._positions].astype(np.int64)
        return repaired, from_units(units, instance.profit_decimals)

    def show(self, probabilities: ArrayLike) -> None:
        is_first = self._shown is None
        self._shown = checked_chances(probabilities, self.instance.size)
        if is_first:  # the rows so far have no chances, and take these
            chances = self._row().chances
            self._rows = [row._replace(chances=chances) for row in self._rows]

    def _chances(self) -> NDArray[np.float64] | None:
        return None if self._shown is None else self._shown[self._problem.order]

    def _end(self) -> EndOfRun:
        self._ending = "time_limit"  # unless the evaluations are spent
        if self._uncounted_calls == _STUCK:
            warnings.warn(
                "The budget is spent, but the function catches the signal that ends its run. "
                "Write `except Exception:` in place of `except:` or `except BaseException:`.",
                stacklevel=4,
            )
        return EndOfRun("This run has spent its budget.")


class OwnProblem:
    """What an algorithm may know: maximize x'Px with ``weights @ x <= capacity``.

    ``size`` is the number of items. The arrays are this run's own copies.
    """

    def __init__(self, run: OwnRun) -> None:
        self._run = run
        self._lock = threading.Lock()  # a function may evaluate from threads of its own
        self.size = run.instance.size
        self.weights = run.instance.weights
        self.capacity = run.instance.capacity

    @cached_property
    def profits(self) -> NDArray:
        """The matrix P. An item earns P[i, i], and a pair earns P[i, j] + P[j, i]."""
        return self._run.instance.profits

    @property
    def budget(self) -> int | None:
        """The evaluations that the run may make, or None if it has a time limit instead."""
        return self._run.budget

    @property
    def evaluations(self) -> int:
        """The evaluations made so far."""
        return self._run.evaluations

    @property
    def progress(self) -> float:
        """The share of the budget or of the time limit that is spent, from 0 to 1."""
        return self._run.progress()

    def evaluate(self, bits: ArrayLike) -> tuple[NDArray[np.int64], Number]:
        """Repair a 0 or 1 for each item, count one evaluation, and return (bits, profit).

        The repair drops items until the rest fit, and then fills the room that is left. Once the
        budget is spent, this call ends the run and does not return.
        """
        with self._lock:
            return self._run.evaluate(bits)

    def show(self, probabilities: ArrayLike) -> None:
        """Tell the record each item's chance, from 0 to 1. It stands until the next call.

        The chances become the result's ``probabilities``, and have no effect on the search.
        """
        self._run.show(probabilities)

    def __repr__(self) -> str:
        return f"<Problem: {self.size} items, capacity {self.capacity}>"
