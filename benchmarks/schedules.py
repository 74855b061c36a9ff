"""Does the schedule of the NO1 share matter, and what does a function as a schedule cost?"""

from itertools import product
from time import thread_time
from typing import Any

import numpy as np

import nqea
from benchmarks.report import check_targets, print_table
from benchmarks.rivals import report, valued_by_hybrid
from nqea.experiments.plan.catalogue import SCHEDULES, under
from nqea.solver.options import PRESETS

SEEDS, ROUNDS, MOST_TIMES = 10, 15, 3
FAMILIES = {
    "Random profits": [
        f"pisinger-{items}-100-{density}-{index}"
        for items, density, index in product((100, 200), (25, 50, 75, 100), (1, 2, 3))
    ],
    "Graphs": [
        f"{kind}-{seed}"
        for kind in (
            "clique-100-9-50",
            "clique-150-10-30",
            "subgraph-100-15-10",
            "subgraph-200-20-10",
        )
        for seed in range(1, 7)
    ],
}


def when_stalled(state: Any) -> float:
    return 0.9 if state.stalled > 50 else 0.1


def quality() -> None:
    schedules = under("faithful", SCHEDULES | {"Adaptive": {"no1_share": when_stalled}})
    configurations = {name: each | {"iterations": 1000} for name, each in schedules.items()}
    for family, recipes in FAMILIES.items():
        print(family)
        instances = valued_by_hybrid(map(nqea.from_recipe, recipes))
        report(nqea.compare(instances, configurations, SEEDS), [next(iter(SCHEDULES))])


def cost() -> dict[str, bool]:
    """The function gives the plain run's share, so both do the same work. They take turns."""
    instance = nqea.from_recipe("table-v-200")

    def seconds(preset: str, share: Any) -> float:
        started = thread_time()
        nqea.solve(instance, preset, no1_share=share, stop_when_settled=False)
        return thread_time() - started

    def times(preset: str) -> float:
        rounds = (seconds(preset, lambda _: 0.5) / seconds(preset, 0.5) for _ in range(ROUNDS))
        return float(np.median(list(rounds)))

    ratios = {preset: times(preset) for preset in PRESETS}
    print_table(["preset", "with a function"], ((k, f"{v:.1f} ×") for k, v in ratios.items()))
    return {f"at most {MOST_TIMES} times a plain run": max(ratios.values()) <= MOST_TIMES}


def main() -> None:
    quality()
    check_targets(cost())


if __name__ == "__main__":
    main()
