"""NQEA's presets beside the other algorithms, each with 21,001 evaluations and the same repair.

python -m benchmarks.rivals FOLDER     the public instances of up to 300 items, and Table V
python -m benchmarks.rivals --large    generated instances of 300 to 1000 items
python -m benchmarks.rivals --choose   how the settings of PBIL, the QEA and restarts were chosen
"""

import argparse
import itertools
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import spatial, stats

import nqea
from benchmarks.collection import public_cases, table_v_cases
from benchmarks.report import print_table
from nqea.experiments.judge.verdict import holm
from nqea.running.algorithms import ALGORITHMS
from nqea.words import counted

Configurations = dict[str, dict[str, Any]]

GRIDS: dict[str, dict[str, list[float]]] = {
    "pbil": {"population": [20, 50, 100], "rate": [0.01, 0.03, 0.1]},
    "qea": {"rotation": [turn * math.pi for turn in (0.003, 0.01, 0.03, 0.1, 0.3)]},
}
# The best of those that --choose tries. There, restarts do not help PBIL.
PATIENCE = {"genetic": 100, "pbil": 0, "qea": 100}
_QEA = {"algorithm": "qea", "rotation": 0.03 * math.pi}
FIELD: Configurations = {
    "`elite`": {"preset": "elite"},
    "`elite`, no restarts": {"preset": "elite", "patience": 10**9},
    "`elite`, no learning": {"preset": "elite", "learning": False},
    "`faithful`": {"preset": "faithful"},
    "`paper`": {"preset": "paper"},
    **{ALGORITHMS[name].label: {"algorithm": name} for name in ("genetic", "pbil", "annealing")},
    "Genetic algorithm, restarts": {"algorithm": "genetic", "patience": PATIENCE["genetic"]},
    "QEA, 0.003π (our default)": {"algorithm": "qea"},
    "QEA, 0.01π (published)": _QEA | {"rotation": 0.01 * math.pi},
    "QEA, 0.03π": _QEA,
    "QEA, 0.03π, restarts": _QEA | {"patience": PATIENCE["qea"]},
    "Random, nearly full": {"algorithm": "random", "chance": 0.95},
}
_TESTED_AGAINST = ("`elite`", "`faithful`", "`paper`")


def dispersion(items: int, share: float, seed: int) -> nqea.Instance:
    """Random points in a square, of which each pair earns its distance."""
    random = np.random.default_rng(seed)
    distances = spatial.distance.squareform(spatial.distance.pdist(random.random((items, 2))))
    weights = random.integers(1, 101, items)
    return nqea.Instance(np.triu(100 * distances).round(), weights, int(share * weights.sum()))


def generated(sizes: Iterable[int], first_index: int) -> Iterator[nqea.Instance]:
    """Twelve of each size: dense, sparse and dispersion instances at four capacities each."""
    indices = itertools.count(first_index)
    for items in sizes:
        for density, share in [(100, 0.05), (75, 0.15), (50, 0.3), (25, 0.6)]:
            yield nqea.generate(items, 100, density, next(indices), share)
            yield nqea.generate(items, 100, 5, next(indices), share)
            yield dispersion(items, share, next(indices))


def valued(instance: nqea.Instance, name: str, best_known: float) -> nqea.Instance:
    arrays = instance.profits, instance.weights, instance.capacity
    return nqea.Instance(*arrays, name=name, best_known=best_known)


def valued_by_hybrid(instances: Iterable[nqea.Instance]) -> list[nqea.Instance]:
    """Gaps are then from `hybrid`'s profit, or from a run's where that is higher."""
    return [
        valued(each, str(number), nqea.solve(each, "hybrid", iterations=100).profit)
        for number, each in enumerate(instances)
    ]


def against(gaps: pd.DataFrame, name: str) -> dict[str, str]:
    """Wilcoxon's signed-rank test over instances, with Holm's correction down the column."""
    leads = gaps.drop(columns=name).rsub(gaps[name], axis=0).round(12)
    p_values = [stats.wilcoxon(lead).pvalue if lead.any() else 1 for _, lead in leads.items()]
    return {
        str(other): f"{(lead > 0).sum()} : {(lead < 0).sum()} (p = {p:.1g})"
        for (other, lead), p in zip(leads.items(), holm(np.array(p_values)), strict=True)
    }


def report(runs: pd.DataFrame, tested_against: Iterable[str] = ()) -> None:
    gaps = runs.pivot_table("gap_percent", "instance", "configuration")
    tests = {name: against(gaps, name) for name in tested_against}
    rows = []
    for name in gaps.mean().sort_values().index:
        own = runs[runs["configuration"] == name]
        hits, time = 100 * (own["gap_percent"] <= 0).mean(), 1000 * own["seconds"].mean()
        figures = f"{gaps[name].mean():.2g} %", f"{hits:.0f} %", f"{time:.0f} ms"
        rows.append([name, *figures, *(column.get(name, "") for column in tests.values())])
    tested = (f"better : worse than {name}" for name in tests)
    print(f"{len(gaps)} instances, {counted(runs['seed'].nunique(), 'seed')}\n")
    print_table(["", "mean gap", "at the best", "time a run", *tested], rows)
    for baseline in ("marginal_greedy", "greedy_with_swaps"):
        print(f"{baseline}: {100 * (1 - runs[baseline] / runs['reference']).mean():.2g} %\n")


def choose() -> None:
    """None of these instances is among those that the other two tables use."""
    instances = valued_by_hybrid(generated([120, 250, 600], 101))
    rivals: Configurations = {name: {"algorithm": name} for name in PATIENCE}
    for name, grid in GRIDS.items():
        runs = nqea.compare(instances, {name: rivals[name]}, 1, sweep=grid)
        report(runs)
        best = runs.groupby("configuration")["gap_percent"].mean().idxmin()
        rivals[name] |= {each: runs[each][runs["configuration"] == best].max() for each in grid}
    report(nqea.compare(instances, rivals, 1, sweep={"patience": [0, 30, 100, 300]}))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("folder", type=Path, nargs="?", help="holds best_known.csv and standard/")
    what.add_argument("--large", action="store_true")
    what.add_argument("--choose", action="store_true")
    parser.add_argument("--checkpoint", type=Path, help="a file that lets it stop and go on")
    given = parser.parse_args()
    if given.choose:
        return choose()
    if given.large:
        instances, seeds = valued_by_hybrid(generated([300, 500, 700, 1000], 21)), 1
    else:
        cases = (*public_cases(given.folder, "standard"), *table_v_cases())
        instances, seeds = [valued(each, name, best) for name, each, best in cases], 10
    runs = nqea.compare(instances, FIELD, seeds, checkpoint=given.checkpoint)
    return report(runs, _TESTED_AGAINST)


if __name__ == "__main__":
    main()
