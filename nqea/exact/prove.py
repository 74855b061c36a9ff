"""The optimum with a proof, or else the best solution found and a bound on the optimum."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import wait
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from time import perf_counter
from typing import TypeVar

import numpy as np

from nqea import threads
from nqea.exact.branch_and_bound import BranchAndBound
from nqea.instances.instance import Instance
from nqea.instances.units import Number, from_units
from nqea.kernels.problem import problem_of
from nqea.kernels.solution import Solution
from nqea.solver.options import OPTIONS
from nqea.solver.run import Run

T = TypeVar("T")

_HEAD_START = 10  # iterations that the heuristic runs before the proof begins
_HEURISTIC_SHARE = 0.2  # of the time from then on
_SLICE_SECONDS = 0.01
_POLL_SECONDS = 0.1


@dataclass(frozen=True, eq=False)
class Proof(Solution):
    """The best solution found. No selection earns more than ``bound``.

    If ``proven``, the solution is optimal and ``bound`` equals ``profit``. ``seconds`` leaves out
    compilation.
    """

    bound: Number
    proven: bool
    seconds: float


def solve_exact(
    instance: Instance, time_limit: float | None = 10, *, cancel: threading.Event | None = None
) -> Proof:
    """Find an optimal selection and prove that it is, by branch-and-bound.

    After ``time_limit`` seconds (None: no limit), or once another thread sets ``cancel``, this
    returns the best selection so far and a valid upper bound, with ``proven`` false.
    """
    if not isinstance(instance, Instance):
        raise TypeError(f"Expected an nqea.Instance, not {type(instance).__name__}.")
    seconds = math.inf if time_limit is None else OPTIONS["time_limit"].checked(time_limit)
    clock = _Clock(seconds, cancel or threading.Event())
    search = _search(instance, clock)
    selected = search.selected if search else []
    profit, bound = (search.profit, search.bound) if search else (0, instance.total_profit_units)
    return Proof(
        profit=from_units(profit, instance.profit_decimals),
        weight=instance.weight_of(selected),
        selected=selected,
        bound=from_units(bound, instance.profit_decimals),
        proven=profit == bound,
        seconds=clock.seconds,
    )


class _Clock:
    def __init__(self, limit: float, cancel: threading.Event) -> None:
        self._limit, self._cancel, self._started = limit, cancel, perf_counter()

    @property
    def seconds(self) -> float:
        return perf_counter() - self._started

    @property
    def stopped(self) -> bool:
        return self.seconds >= self._limit or self._cancel.is_set()

    def leave_out(self, job: Callable[[], None]) -> None:
        before = perf_counter()
        job()
        self._started += perf_counter() - before

    def wait_for(self, job: Callable[[], T]) -> T | None:
        """The result of a job that cannot be cut short, or None if the clock stops first."""
        future = threads.start(job)
        while not wait([future], _POLL_SECONDS).done:
            if self.stopped:
                return None
        return future.result()


def _search(instance: Instance, clock: _Clock) -> BranchAndBound | None:
    """Let the heuristic and the proof take turns. None if there was no time to set them up."""
    problem = clock.wait_for(lambda: problem_of(instance))
    if problem is None:
        return None
    clock.leave_out(lambda: _compile(wide=problem.own_profit.dtype == np.int64))
    if (started := clock.wait_for(lambda: _start(instance))) is None:
        return None
    run, search = started
    with closing(search):
        while not search.proven and not clock.stopped:
            if run.iteration < _HEAD_START or run.seconds < _HEURISTIC_SHARE * clock.seconds:
                before = run.profit
                run.advance(_HEAD_START, seconds=_SLICE_SECONDS)
                if run.profit > before:
                    search.offer(run.result().selected)
            else:
                search.step()
    return search


def _start(instance: Instance) -> tuple[Run, BranchAndBound]:
    run = Run(instance, "hybrid", iterations=OPTIONS["iterations"].high, stop_when_settled=False)
    search = BranchAndBound(instance)
    search.offer(run.result().selected)
    return run, search


@cache
def _compile(*, wide: bool) -> None:
    """Solve a toy, which has the kernels compiled for the narrow or the wide types."""
    _, search = _start(Instance(np.full((3, 3), 2**40 if wide else 1), [1, 1, 1], 2))
    while not search.proven:
        search.step()
