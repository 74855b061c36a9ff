"""An experiment from start to finish in one call."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from nqea.experiments.checkpoint import read_checkpoint, run_with_checkpoint
from nqea.experiments.design import ITERATIONS, SEEDS, Configurations, make_design
from nqea.experiments.experiment import Experiment
from nqea.experiments.results import ResultTables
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

    ``configurations`` is "fig3" (the default), "rivals", "ablations", or a dict from names to the
    options of ``solve``. A rival's options include "algorithm": "qea", "genetic", "annealing" or
    "random". ``seeds`` is a count, or the seeds themselves. ``sweep`` maps options to lists of
    values, and each configuration (by default, `paper` alone) runs with every combination.

    Each run may value as many solutions as the `paper` preset does in ``iterations`` iterations,
    unless its configuration sets ``iterations`` or ``time_limit`` itself.

    ``executor`` is any ``concurrent.futures`` executor; by default, a thread for each core. Only
    the ``seconds`` column depends on it. Runs are added to the file ``checkpoint`` as they end,
    and those already there are not done again.
    """
    design = make_design(instances, configurations, seeds, iterations, sweep)
    if checkpoint is None:
        experiment = Experiment(design)
        keys = experiment.run(executor)
    else:
        experiment = Experiment(design, read_checkpoint(Path(checkpoint)))
        keys = run_with_checkpoint(experiment, executor, Path(checkpoint))
    with closing(keys):
        for _ in keys:
            pass
    return ResultTables(experiment).runs
