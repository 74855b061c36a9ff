"""One run of an experiment, and the little that is kept of it."""

import math
import platform
import sys
import time
from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.rivals.run import RivalRun
from nqea.errors import InputError
from nqea.experiments.execute.code import CODE
from nqea.experiments.execute.pool import Sliced
from nqea.experiments.plan.configuration import PAPER_PACE
from nqea.instances.instance import Instance
from nqea.instances.units import Number, from_units
from nqea.running.algorithms import FUNCTION, NQEA
from nqea.running.own_algorithm import OwnAlgorithm, function_of
from nqea.running.own_run import OwnRun
from nqea.solver.run import Run
from nqea.words import counted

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
    instance: Instance, algorithm: str, options: dict[str, Any], seed: int, code: str = ""
) -> Generator[None, None, RunOutcome]:
    """``code`` is the ``CODE`` of the process that asks for the run."""
    if code != CODE:
        raise InputError(
            f"A worker on {platform.node()} has other nqea code ({CODE}) than this experiment "
            f"({code or 'the first release'}). Install the same version everywhere, and restart "
            "the workers and this session."
        )
    if algorithm == FUNCTION:
        return _own_outcome(instance, seed, **options)
    if algorithm == NQEA:
        return (yield from _nqea_steps(Run(instance, seed=seed, **options)))
    return (yield from _rival_steps(RivalRun(instance, algorithm, seed, **options)))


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
    return _counted_outcome(run, run.solution().weight, marks)


def _own_outcome(
    instance: Instance, seed: int, own: OwnAlgorithm, budget: int | None, time_limit: float | None
) -> RunOutcome:
    run = OwnRun(instance, budget, time_limit)
    started = _clock()
    try:
        run.call(function_of(own), seed)
    except (Exception, SystemExit) as error:
        where = repr(instance.name) if instance.name else f"an instance of {instance.size} items"
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(
            f"Configuration {own.name!r} failed with seed {seed} on {where}, after "
            f"{counted(run.evaluations, 'evaluation')}: {cause}"
        ) from error
    return _counted_outcome(run, run.weight, [(0, 0.0), (run.evaluations, _clock() - started)])


def _counted_outcome(
    run: RivalRun | OwnRun, weight: Number, marks: list[tuple[int, float]]
) -> RunOutcome:
    """The outcome of a run that counts evaluations, and has no iterations of its own."""
    evaluations = np.array([spent for spent, _ in run.improvements])
    profit = [from_units(units, run.instance.profit_decimals) for _, units in run.improvements]
    iterations = np.maximum(np.ceil((evaluations - 1) / PAPER_PACE), 0)
    curve = _curve(iterations, evaluations, np.array(profit), marks)
    counts = math.ceil((run.evaluations - 1) / PAPER_PACE), run.evaluations, marks[-1][1]
    return RunOutcome(profit[-1], weight, *counts, str(run.stop_reason), curve)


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


def curve_as_text(curve: NDArray[np.float64]) -> str:
    """Each new best as profit@evaluations. Text survives whatever is done to a table."""
    steps = curve[:, [-1, AXES.index("evaluations")]].tolist()
    return " ".join(f"{str(profit).removesuffix('.0')}@{spent:.0f}" for profit, spent in steps)


def curve_from_text(
    text: str, iterations: int, evaluations: int, seconds: float
) -> NDArray[np.float64]:
    """Given what the run spent in all. Iterations and time are taken to follow the evaluations."""
    profit, spent = np.array([step.split("@") for step in text.split()], np.float64).T
    done = np.ceil(np.maximum(spent - 1, 0) * iterations / max(evaluations - 1, 1))
    return np.column_stack([done, spent, spent * seconds / max(evaluations, 1), profit])
