"""One run of an experiment, and the little that is kept of it."""

import math
import sys
import time
from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.rivals.run import RivalRun
from nqea.experiments.algorithms import NQEA
from nqea.experiments.configuration import PAPER_PACE
from nqea.experiments.pool import Sliced
from nqea.instances.instance import Instance
from nqea.instances.units import Number, from_units
from nqea.solver.run import Run

AXES = ("iterations", "evaluations", "seconds")  # the columns of a curve, before the profit
MAX_POINTS = 100
_SLICE_SECONDS = 0.025

# Processor time leaves out the wait for a busy core. Windows counts it in steps of 16 ms.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


class RunOutcome(NamedTuple):
    profit: Number
    weight: Number
    iterations: int  # a rival's are its evaluations, counted at the pace of the paper preset
    evaluations: int
    seconds: float
    stop_reason: str
    curve: NDArray[np.float64]  # a row for the start and each new best: AXES, then the profit


def _steps(
    instance: Instance, algorithm: str, options: dict[str, Any], seed: int
) -> Generator[None, None, RunOutcome]:
    if algorithm == NQEA:
        return _nqea_steps(Run(instance, seed=seed, **options))
    return _rival_steps(RivalRun(instance, algorithm, seed, **options))


perform = Sliced(_steps)


def _nqea_steps(run: Run) -> Generator[None, None, RunOutcome]:
    marks = [(run.evaluations, 0.0)]
    while run.stop_reason is None:
        yield
        started = _clock()
        run.advance(None, seconds=_SLICE_SECONDS)
        marks.append((run.evaluations, marks[-1][1] + _clock() - started))
    result = run.result()
    iterations, evaluations, profit = (
        result.history[name].to_numpy() for name in ("iteration", "evaluations", "best_profit")
    )
    rises = np.flatnonzero(np.diff(profit, prepend=-1))
    curve = _curve(iterations[rises], evaluations[rises], profit[rises], marks)
    counts = result.iterations, result.evaluations, marks[-1][1]
    return RunOutcome(result.profit, result.weight, *counts, str(result.stop_reason), curve)


def _rival_steps(run: RivalRun) -> Generator[None, None, RunOutcome]:
    marks = [(0, 0.0)]
    while run.stop_reason is None:
        yield
        started = _clock()
        run.advance(_SLICE_SECONDS)
        marks.append((run.evaluations, marks[-1][1] + _clock() - started))
    evaluations = np.array([spent for spent, _ in run.improvements])
    profit = [from_units(units, run.instance.profit_decimals) for _, units in run.improvements]
    iterations = np.maximum(np.ceil((evaluations - 1) / PAPER_PACE), 0)
    curve = _curve(iterations, evaluations, np.array(profit), marks)
    best = run.solution()
    counts = math.ceil((run.evaluations - 1) / PAPER_PACE), run.evaluations, marks[-1][1]
    return RunOutcome(best.profit, best.weight, *counts, str(run.stop_reason), curve)


def _curve(
    iterations: NDArray, evaluations: NDArray, profit: NDArray, marks: list[tuple[int, float]]
) -> NDArray[np.float64]:
    """The clock is read between slices; within one, time is taken to follow the evaluations."""
    spent, seconds = zip(*marks, strict=True)
    curve = np.column_stack(
        [iterations, evaluations, np.interp(evaluations, spent, seconds), profit]
    )
    if len(curve) > MAX_POINTS:
        return curve[np.linspace(0, len(curve) - 1, MAX_POINTS).round().astype(int)]
    return curve
