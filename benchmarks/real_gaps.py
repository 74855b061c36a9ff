"""Gaps of real runs, from which the simulations of the statistics draw their samples."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import nqea

RUNS = 300
# Those that set no iterations have 4,201 evaluations.
CONFIGURATIONS: dict[str, dict[str, Any]] = {
    "elite": {"preset": "elite"},
    "elite, 200 iterations": {"preset": "elite", "iterations": 200},
    "elite, 50 iterations": {"preset": "elite", "iterations": 50},
    "faithful": {"preset": "faithful"},
    "paper": {"preset": "paper"},
    "genetic": {"algorithm": "genetic"},
    "annealing": {"algorithm": "annealing"},
}


def real_gaps() -> dict[str, dict[str, NDArray]]:
    """By place and configuration: a gap for each seed on an instance, or each instance of a set."""
    places = {f"table-v-{n}": [nqea.from_recipe(f"table-v-{n}")] for n in (100, 150, 200, 250)}
    places["generated"] = [nqea.generate(200, density=50, index=7)]
    places["a set"] = [
        nqea.generate(100, density=25 * (1 + index % 4), index=index + 1) for index in range(RUNS)
    ]
    gaps = {}
    for place, instances in places.items():
        runs = nqea.compare(instances, CONFIGURATIONS, RUNS // len(instances), iterations=200)
        groups = runs.groupby("configuration", sort=False)["gap_percent"]
        gaps[place] = {str(name): np.asarray(each) for name, each in groups}
    return gaps
