"""What the qubits add to `hybrid`: the same local search with them frozen. About 3 minutes.

python -m benchmarks.hybrid_ablation FOLDER
"""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from time import thread_time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

import nqea
from benchmarks.collection import public_cases
from benchmarks.hybrid_families import FAMILIES
from benchmarks.report import print_table

ARMS: dict[str, dict[str, Any]] = {
    "hybrid": {},
    "qubits frozen": {"learning_rate": 0},
    "never reopened": {"patience": 10**9},
}
SEEDS, TIME_LIMIT = 9, 1.0
SHARES, EQUAL_TIME = (0.03, 0.15, 0.5), 0.25


def timed(instance: nqea.Instance, limit: float, **options: Any) -> tuple[float, float]:
    """The profit and the CPU time of one run."""
    nqea.Run(instance, "hybrid")  # lays the instance out and compiles
    started = thread_time()
    run = nqea.Run(instance, "hybrid", iterations=10**9, **options)
    while thread_time() - started < limit and run.advance(None, seconds=0.005):
        pass
    return run.profit, thread_time() - started


def by_seed_and_arm(instance: nqea.Instance, limit: float, **options: Any) -> NDArray:
    measured, arms = np.empty((SEEDS, len(ARMS), 2)), list(ARMS.values())
    for seed in range(SEEDS):
        for arm in np.roll(range(len(arms)), seed):  # whichever goes first finds a cold cache
            measured[seed, arm] = timed(instance, limit, seed=seed, **options, **arms[arm])
    return measured


def cells(values: NDArray, show: Callable[[float], str]) -> Iterator[str]:
    """Each arm's mean and, against the first arm, the p of Wilcoxon's signed-rank test."""
    for arm, column in enumerate(values.T):
        lead = column - values[:, 0]
        p = stats.wilcoxon(lead).pvalue if lead.any() else 1
        yield show(column.mean()) + (f" (p = {p:.1g})" if arm else "")


def time_rows(folder: Path) -> Iterator[list[str]]:
    for group in ("standard", "group2"):
        seconds = [
            by_seed_and_arm(case.instance, TIME_LIMIT, target=case.best_known)[..., 1]
            for case in public_cases(folder, group)
        ]
        logs = np.log(np.concatenate(seconds))
        yield [group, *cells(logs, lambda mean: f"{1000 * np.exp(mean):.2f} ms")]


def gap_rows(folder: Path) -> Iterator[list[str]]:
    random = np.random.default_rng(2718)
    families = {"IMDB": [case.instance for case in public_cases(folder, "edge_list")]}
    families |= {name: [make(random, share) for share in SHARES] for name, make in FAMILIES.items()}
    for name, instances in families.items():
        profits = [by_seed_and_arm(instance, EQUAL_TIME)[..., 0] for instance in instances]
        gaps = np.concatenate([100 * (1 - each / each.max()) for each in profits])
        greedy = np.mean(
            [
                100 * (1 - nqea.greedy(instance).profit / each.max())
                for instance, each in zip(instances, profits, strict=True)
            ]
        )
        yield [name, *cells(gaps, lambda mean: f"{mean:.3f} %"), f"{greedy:.2f} %"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    print(f"Time to the best-known value: geometric mean, a miss counting at {TIME_LIMIT:g} s\n")
    print_table(["instances", *ARMS], time_rows(folder))
    print(f"Mean gap after {EQUAL_TIME:g} s to the best that any run found\n")
    print_table(["instances", *ARMS, "marginal greedy"], gap_rows(folder))


if __name__ == "__main__":
    main()
