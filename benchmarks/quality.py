"""How close the `paper` preset gets, and what each reading of the paper is worth."""

import argparse
import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import nqea
from benchmarks.collection import Case, public_cases, table_v_cases
from benchmarks.report import check_targets, print_table

READINGS: dict[str, dict[str, Any]] = {
    "`literal`": {"preset": "literal"},
    '`literal`, `step12="iteration"`': {"preset": "literal", "step12": "iteration"},
    '`repair="diagonal"`': {"repair": "diagonal"},
    "`refill=False`": {"refill": False},
    '`crossover="new_best"`': {"crossover": "new_best"},
    '`step12="iteration"`': {"step12": "iteration"},
    '`step12="off"`': {"step12": "off"},
    '`start="marginal"`': {"start": "marginal"},
    "`no1_share=0`": {"no1_share": 0},
    "`no1_share=1`": {"no1_share": 1},
    "`learning_rate=0`": {"learning_rate": 0},
    "`learning_rate=0.01π`": {"learning_rate": 0.01 * math.pi},
}


def gaps_of(cases: list[Case], options: dict[str, Any], seeds: int) -> NDArray:
    """One row a case, one column a seed."""
    configuration = {"run": {"iterations": 1000} | options}
    runs = nqea.compare([case.instance for case in cases], configuration, seeds)
    profits = runs.groupby("instance", sort=False)["profit"]
    return np.array(
        [[case.gap(p) for p in group] for case, (_, group) in zip(cases, profits, strict=True)]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds best_known.csv and standard/")
    parser.add_argument("--readings", action="store_true", help="also try each reading in turn")
    arguments = parser.parse_args()
    cases = [*public_cases(arguments.folder, "standard"), *table_v_cases()]
    greedy = {
        rule: np.array([[case.gap(nqea.greedy(case.instance, rule).profit)] for case in cases])
        for rule in ("diagonal", "marginal")
    }

    def row(name: str, gaps: NDArray) -> list[str]:
        shares = (gaps <= 1, gaps <= 0, gaps < greedy["diagonal"], gaps < greedy["marginal"])
        figures = (f"{gaps.mean():.3f} %", f"{gaps.max():.2f} %")
        return [name, *figures, *(f"{100 * share.mean():.1f} %" for share in shares)]

    paper = gaps_of(cases, {}, seeds=10)
    rows = [row(f"{rule} greedy", gaps) for rule, gaps in greedy.items()] + [row("`paper`", paper)]
    if arguments.readings:
        rows += [row(name, gaps_of(cases, each, seeds=10)) for name, each in READINGS.items()]
    print(f"{len(cases)} instances, 10 seeds, 1000 iterations\n")
    beats = ["beats diagonal greedy", "beats marginal greedy"]
    print_table(["", "mean gap", "worst gap", "within 1 %", "at best known", *beats], rows)
    check_targets(
        {
            "mean gap at most 0.15 %": paper.mean() <= 0.15,
            "95 % of runs within 1 %": (paper <= 1).mean() >= 0.95,
            "95 % of runs above the diagonal greedy": (paper < greedy["diagonal"]).mean() >= 0.95,
        }
    )


if __name__ == "__main__":
    main()
