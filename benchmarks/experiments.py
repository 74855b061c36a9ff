"""The experiment engine's speed.

python -m benchmarks.experiments
"""

import os
from time import perf_counter

import nqea
from benchmarks.report import check_targets, print_table
from nqea.experiments.compare import compare
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.pool import Pool
from nqea.experiments.judge.curves import curves
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.catalogue import FIG_3
from nqea.files.samples import sample
from nqea.plots.experiments.progress import convergence
from nqea.ui.compare.workspace import CompareWorkspace

SEEDS, ROUNDS = 15, 5


def kernel_seconds(instance: nqea.Instance) -> float:
    """The time inside the kernels of the same runs, made one by one without the engine."""
    return sum(
        nqea.solve(instance, seed=seed, **options).seconds
        for seed in range(SEEDS)
        for options in FIG_3.values()
    )


def engine_seconds(instance: nqea.Instance, threads: int) -> float:
    started = perf_counter()
    compare(instance, seeds=SEEDS, executor=Pool(threads).client())
    return perf_counter() - started


def default_fig_3(instance: nqea.Instance) -> tuple[float, float]:
    """Seconds to a figure with a curve for every configuration, and to the verdict."""
    started, first = perf_counter(), 0.0
    experiment = Experiment(CompareWorkspace().plan([instance]))
    for _ in experiment.run(Pool(2).client()):
        if not first and experiment.done >= 2 * len(FIG_3):
            results = ResultTables(experiment)
            convergence(results, curves(results, "iterations"))
            first = perf_counter() - started
    print(f"{experiment.total} runs. {ResultTables(experiment).verdict.sentence}\n")
    return first, perf_counter() - started


def speed() -> None:
    instance = sample("table-v-100")
    compare(instance, seeds=1)  # compiles
    print(f"Load average before: {os.getloadavg()[0]:.2f}\n")
    rounds = [
        (kernel_seconds(instance), engine_seconds(instance, 1), engine_seconds(instance, 2))
        for _ in range(ROUNDS)
    ]
    kernels, one, two = map(min, zip(*rounds, strict=True))
    first, whole = default_fig_3(instance)
    rows = [
        ("Throughput of two threads over one", f"{one / two:.2f}×", "1.7× or more"),
        ("Time of an experiment over its kernels' own", f"{one / kernels:.2f}×", "1.2× or less"),
        ("The page's default Fig. 3, first curves", f"{first:.2f} s", "2 s or less"),
        ("The page's default Fig. 3, verdict", f"{whole:.1f} s", "about 10 s"),
    ]
    print_table(["measure", "result", "target"], rows)
    met = (one / two >= 1.7, one / kernels <= 1.2, first <= 2, whole <= 13)
    check_targets({row[0]: good for row, good in zip(rows, met, strict=True)})


if __name__ == "__main__":
    speed()
