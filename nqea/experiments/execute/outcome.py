"""One run of an experiment, and the little that is kept of it."""

import platform
import sys
import time
from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InputError
from nqea.experiments.execute.code import CODE
from nqea.experiments.execute.pool import Sliced
from nqea.instances.instance import Instance
from nqea.instances.units import Number, array_from_units
from nqea.running.algorithms import FUNCTION, NQEA
from nqea.running.budget import iterations_of
from nqea.running.counted_run import CountedRun
from nqea.running.own_algorithm import function_of
from nqea.running.start import AnyRun, open_run
from nqea.solver.result import Result, timeline_of
from nqea.solver.schedule import SCHEDULED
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
    options = dict(options)
    own, budget = options.pop("own", None), options.pop("budget", None)
    run = None
    try:
        if own and algorithm == NQEA:
            options["operators"] = functions = function_of(own)()
            options |= {name: functions.pop(name) for name in SCHEDULED if name in functions}
        given = function_of(own) if algorithm == FUNCTION else algorithm
        run = open_run(instance, given, seed, budget, options, recording=False)
        marks = [(run.evaluations, 0.0)]
        while run.stop_reason is None:
            yield
            started = _clock()
            run.advance(None, seconds=_SLICE_SECONDS)
            marks.append((run.evaluations, marks[-1][1] + _clock() - started))
    except (Exception, SystemExit) as error:
        if own is None:
            raise
        where = repr(instance.name) if instance.name else f"an instance of {instance.size} items"
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(
            f"Configuration {own.name!r} failed with seed {seed} on {where}, after "
            f"{counted(run.evaluations if run else 0, 'evaluation')}: {cause}"
        ) from error
    result = run.result()
    counts = result.iterations, result.evaluations, marks[-1][1]
    curve = _curve(*_rises(run, result), marks)
    return RunOutcome(result.profit, result.weight, *counts, str(result.stop_reason), curve)


perform = Sliced(_steps)


def _rises(run: AnyRun, result: Result) -> tuple[NDArray, NDArray, NDArray]:
    """The iteration, the evaluations and the profit at the start and at each new best."""
    if isinstance(run, CountedRun):
        spent, units = np.array(run.improvements).T
        iterations = np.array(list(map(iterations_of, spent.tolist())))
        return iterations, spent, array_from_units(units, run.instance.profit_decimals)
    columns = timeline_of(result).columns
    rows = np.flatnonzero(np.diff(columns["best_profit"], prepend=-1))
    return columns["iteration"][rows], columns["evaluations"][rows], columns["best_profit"][rows]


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
