"""An experiment from start to finish in one call."""

import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from nqea.experiments.execute.checkpoint import Checkpoint
from nqea.experiments.execute.executor_errors import ExecutorLost
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import ITERATIONS, SEEDS, Configurations, make_design
from nqea.instances.instance import Instance


def compare(
    instances: Instance | Iterable[Instance],
    configurations: Configurations = None,
    seeds: int | Iterable[int] = SEEDS.default,
    executor: Executor | None = None,
    *,
    iterations: int = ITERATIONS.default,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    checkpoint: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """Run every configuration on every instance with every seed, and return one row a run.

    ``configurations`` is "fig3" (the default), "schedules", "rivals", "ablations", or a dict from
    names to the options of ``solve``. A rival's options include its "algorithm", such as "genetic".
    ``seeds`` is a count, or the seeds themselves. ``sweep`` maps options to lists of values, and
    each configuration (by default, `paper` alone) runs with every combination.

    "algorithm" may also be a function of your own. It is called as ``function(problem, rng)`` once
    for each instance and seed, with the configuration's other options as keyword arguments.
    ``problem`` has ``size``, ``weights``, ``profits`` and ``capacity``, but no known value.
    ``problem.evaluate(bits)`` repairs a selection and returns (bits, profit), and it ends the run
    once the budget is spent. The run's result is the best selection that it evaluated.
    ``problem.show(probabilities)`` tells ``solve`` what to record as the items' chances.

    ``iterations`` sets a budget of evaluations: each run may value 21 × ``iterations`` + 1
    solutions, as the `paper` preset does, so 1000 gives `faithful` 1909 iterations. A configuration
    that sets ``iterations`` or ``time_limit`` itself keeps that limit, and runs as in ``solve``.

    ``executor`` is any ``concurrent.futures`` executor; by default, a thread for each core, and
    the calling thread for your own functions. Only the ``seconds`` column depends on it. Runs are
    added to the file ``checkpoint`` as they end, and those already there are not done again.
    """
    design = make_design(instances, configurations, seeds, iterations, sweep)
    if checkpoint is None:
        experiment = Experiment(design)
        keys = experiment.run(executor)
    else:
        saved = Checkpoint(Path(checkpoint), design)
        for note in saved.notes:
            warnings.warn(note, stacklevel=2)
        experiment, keys = saved.experiment, saved.run(executor)
    try:
        with closing(keys):
            for _ in keys:
                pass
    except ExecutorLost as error:
        advice = (
            "With checkpoint=path, an experiment can resume."
            if checkpoint is None
            else "The same call with a working executor resumes."
        )
        message = f"{error} Stopped after {runs_done(experiment)}. {advice}"
        raise ExecutorLost(message) from error.__cause__
    return ResultTables(experiment).runs


def runs_done(experiment: Experiment) -> str:
    return f"{experiment.done:,} of {experiment.total:,} runs"
