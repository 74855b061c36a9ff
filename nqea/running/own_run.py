"""One run of a user's own algorithm, and the ``problem`` that its function is given."""

import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from time import perf_counter
from typing import Any, cast

import numba
import numpy as np
from numpy.typing import ArrayLike, NDArray

from nqea.baselines.rivals.shared import evaluate_bits, new_state
from nqea.errors import InputError
from nqea.instances.instance import Instance
from nqea.instances.units import Number, from_units
from nqea.kernels.knapsack import empty_knapsack
from nqea.kernels.problem import problem_of
from nqea.solver.array_operators import checked_bits

_STUCK = 1000  # this many calls in a row that count for nothing mean a loop that would not end


class EndOfRun(BaseException):
    """Like KeyboardInterrupt, it passes through the function's own ``except Exception``."""


class OwnRun:
    """A search of ``budget`` evaluations, or, if that is None, of ``time_limit`` seconds.

    ``improvements`` holds (evaluations, profit in units) for the first solution and each new best.
    """

    def __init__(self, instance: Instance, budget: int | None, time_limit: float | None) -> None:
        self.instance = instance
        self.budget, self.time_limit = budget, time_limit
        self.evaluations = 0
        self.weight: Number = 0
        self.improvements: list[tuple[int, int]] = []
        self.stop_reason = "returned"
        self._layout = problem_of(instance)
        self._positions = np.argsort(self._layout.order)
        self._search = new_state(self._layout, 0)._replace(best=empty_knapsack(self._layout))
        # Compiled now, off the clock. Finding the types at each call would cost more than a repair.
        types = numba.typeof(self._layout), numba.typeof(self._search)
        self._evaluate_bits = cast(Any, evaluate_bits).compile(types)
        self._started = perf_counter()
        self._uncounted_calls = 0
        self._refusal: InputError | None = None

    def call(self, function: Callable[..., Any], seed: int) -> None:
        """Let the function search until it returns or has spent its budget."""
        self._started = perf_counter()
        with suppress(EndOfRun):
            function(OwnProblem(self), np.random.default_rng(seed))
        if self._refusal and (self._uncounted_calls >= _STUCK or not self.evaluations):
            raise self._refusal
        if not self.evaluations:
            raise InputError("it returned without calling problem.evaluate, so it has no result.")
        if self.evaluations == self.budget:
            self.stop_reason = "evaluations"

    def progress(self) -> float:
        if self.budget is not None:
            return self.evaluations / self.budget
        seconds = perf_counter() - self._started
        return min(seconds / self.time_limit, 1.0) if self.time_limit else 1.0

    def evaluate(self, bits: ArrayLike) -> tuple[NDArray[np.int64], Number]:
        self._uncounted_calls += 1
        if self.evaluations and self.progress() == 1:
            raise self._end()
        search, instance = self._search, self.instance
        try:
            search.bits[self._positions] = checked_bits(bits, instance.size, "bits")
        except InputError as error:
            self._refusal = error
            if self._uncounted_calls >= _STUCK:
                raise EndOfRun from None
            raise
        self._evaluate_bits(self._layout, search)
        self.evaluations += 1
        self._uncounted_calls, self._refusal = 0, None
        units = search.candidate.profit.item()
        profit = from_units(units, instance.profit_decimals)
        if not self.improvements or units > self.improvements[-1][1]:
            self.improvements.append((self.evaluations, units))
            self.weight = from_units(search.candidate.weight[0], instance.weight_decimals)
        return search.candidate.chosen[self._positions].astype(np.int64), profit

    def _end(self) -> EndOfRun:
        self.stop_reason = "time_limit" if self.budget is None else "evaluations"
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

    def __repr__(self) -> str:
        return f"<Problem: {self.size} items, capacity {self.capacity}>"
