"""`hybrid` with its defaults against the best-known values, and at 10,000 items. About 2 minutes.

python -m benchmarks.hybrid FOLDER
"""

import argparse
import resource
import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

import nqea
from benchmarks.collection import Case, public_cases, table_v_cases
from benchmarks.report import check_targets, print_table

SEEDS = 5
ROUNDING = 0.05  # the published values of the edge list have one decimal


def runs(instance: nqea.Instance, **limits: Any) -> list[nqea.Result]:
    return [nqea.solve(instance, "hybrid", seed, **limits) for seed in range(SEEDS)]


def milliseconds(seconds: Any) -> str:
    return f"{1000 * seconds:,.{1 if seconds < 0.01 else 0}f} ms"


def dense(folder: Path) -> dict[str, bool]:
    groups: dict[str, tuple[Iterable[Case], float]] = {
        "Table V": (table_v_cases(), 1),
        "standard": (public_cases(folder, "standard"), 1),
        "group2": (public_cases(folder, "group2"), 10),
    }
    rows, reached, worst = [], {}, {}
    for name, (cases, limit) in groups.items():
        gaps, seconds = np.transpose(
            [
                (case.gap(result.profit), result.seconds)
                for case in cases
                for result in runs(case.instance, time_limit=limit, target=case.best_known)
            ]
        )
        hits = (gaps <= 0) & (seconds <= limit)
        reached[name], worst[name] = hits.mean(), gaps.max()
        times = map(milliseconds, (np.median(seconds), seconds.max()))
        rows.append(
            [name, f"{limit} s", f"{hits.sum()} of {hits.size}", f"{worst[name]:.2g} %", *times]
        )
    print_table(
        ["instances", "limit", "at best known", "worst gap", "median time", "slowest"], rows
    )
    return {
        "Table V and standard: every run within 1 s": reached["Table V"]
        == reached["standard"]
        == 1,
        "group2: 95 % of runs within 10 s": reached["group2"] >= 0.95,
        "group2: no run more than 0.005 % off": worst["group2"] <= 0.005,
    }


def clustered(folder: Path) -> dict[str, bool]:
    rows, met = [], True
    for case in public_cases(folder, "edge_list"):
        least = case.best_known - ROUNDING
        reaching = runs(case.instance, time_limit=5, target=least)
        met &= all(result.profit >= 0.999 * least for result in reaching)
        found = [result.profit for result in runs(case.instance, time_limit=1)]
        rows.append(
            [
                case.instance.capacity,
                case.best_known,
                f"{sum(result.profit >= least for result in reaching)} of {SEEDS}",
                milliseconds(max(result.seconds for result in reaching)),
                f"{min(found):.3f}",
                f"{max(found):.3f}",
            ]
        )
    header = ["capacity", "published", "reach it", "slowest", "worst after 1 s", "best after 1 s"]
    print_table(header, rows)
    return {"IMDB: within 0.1 % at every capacity within 5 s": met}


def large() -> dict[str, bool]:
    """In a process of its own, so that the peak memory is this alone, generation included."""
    generated = nqea.generate(10_000, 100, 5)
    total, rows, met = int(generated.weights.sum()), [], True
    for capacity in sorted([total // 50, generated.capacity, total // 2]):
        instance = nqea.Instance(generated.profit_units, generated.weights, capacity)
        greedy = nqea.greedy(instance).profit
        passing = runs(instance, time_limit=5, target=greedy + 1)
        met &= all(result.profit > greedy for result in passing)
        full = nqea.solve(instance, "hybrid", time_limit=5)
        rows.append(
            [
                f"{100 * capacity / total:.0f} %",
                f"{greedy:,}",
                milliseconds(max(result.seconds for result in passing)),
                f"{full.profit:,}",
                f"{full.seconds:.3f} s",
                milliseconds(full.seconds / full.iterations),
            ]
        )
    header = ["capacity / total weight", "marginal greedy", "slowest to beat it"]
    print_table([*header, "after 5 s (seed 0)", "time used", "an iteration"], rows)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024
    print(f"Peak memory: {peak / 1e9:.2f} GB\n", flush=True)
    return {
        "10,000 items: above the marginal greedy within 5 s": met,
        "10,000 items: under 1.5 GB": peak < 1.5e9,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    targets = dense(folder) | clustered(folder)
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        targets |= process.submit(large).result()
    check_targets(targets)


if __name__ == "__main__":
    main()
