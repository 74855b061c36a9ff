"""What the qubits add to `hybrid`: learning and restarts, each left out alone. About 3 minutes.

python -m benchmarks.hybrid_ablation FOLDER

The unit of evidence is the instance, and Holm's correction covers every test in the table.
"""

import argparse
from collections.abc import Iterator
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
from nqea.experiments.judge.verdict import holm

ARMS: dict[str, dict[str, Any]] = {
    "hybrid": {},
    "no learning": {"learning": False},
    "no restarts": {"patience": 10**9},
}
SEEDS, TIME_LIMIT = 3, 1.0
SHARES, EQUAL_TIME = (0.03, 0.15, 0.5) * 4, 0.25  # one generated instance for each share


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


def measurements(folder: Path) -> Iterator[tuple[str, str, NDArray]]:
    """Each group's name and unit, and one value for each of its instances and each arm."""
    for group in ("standard", "group2"):
        seconds = [
            by_seed_and_arm(case.instance, TIME_LIMIT, target=case.best_known)[..., 1]
            for case in public_cases(folder, group)
        ]
        yield f"{group}, time", "ms", 1000 * np.median(seconds, axis=1)
    random = np.random.default_rng(2718)
    for name, make in FAMILIES.items():
        profits = [by_seed_and_arm(make(random, share), EQUAL_TIME)[..., 0] for share in SHARES]
        gaps = [100 * (1 - each / each.max()) for each in profits]
        yield f"{name}, gap", "%", np.mean(gaps, axis=1)


def p_against_hybrid(values: NDArray) -> list[float]:
    leads = (values[:, 1:] - values[:, :1]).T
    return [stats.wilcoxon(lead).pvalue if lead.any() else 1 for lead in leads]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    groups = list(measurements(parser.parse_args().folder))
    p_values = np.array([p_against_hybrid(values) for _, _, values in groups])
    corrected = holm(p_values.ravel()).reshape(p_values.shape)
    rows = []
    for (name, unit, values), row in zip(groups, corrected, strict=True):
        own, *others = (f"{mean:.2g} {unit}" for mean in values.mean(axis=0))
        tested = (f"{mean} (p = {p:.2g})" for mean, p in zip(others, row, strict=True))
        rows.append([name, len(values), own, *tested])
    print_table(["measure", "instances", *ARMS], rows)


if __name__ == "__main__":
    main()
