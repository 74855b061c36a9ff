"""What ``problem.evaluate`` adds to the compiled repair, for an algorithm written in Python."""

from collections.abc import Callable
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np

import nqea
from benchmarks.report import check_targets, print_table

ROUNDS, MOST_ADDED = 7, 20
FORMS: dict[str, Callable[[np.ndarray], Any]] = {
    "booleans": np.asarray,
    "whole numbers": partial(np.asarray, dtype=int),
    "a list": lambda bits: bits.astype(int).tolist(),
}


def random_search(problem: Any, rng: np.random.Generator, form: str) -> None:
    """Its selections are drawn beforehand, so that nearly all of its time is in ``evaluate``."""
    for bits in cycle([FORMS[form](rng.random(problem.size) < 0.5) for _ in range(200)]):
        problem.evaluate(bits)


def main() -> None:
    configurations: dict[str, Any] = {
        form: {"algorithm": random_search, "form": form} for form in FORMS
    }
    configurations["compiled"] = {"algorithm": "random"}
    runs = nqea.compare(nqea.from_recipe("table-v-100"), configurations, ROUNDS)
    each = (1e6 * runs["seconds"] / runs["evaluations"]).groupby(runs["configuration"]).median()
    added = each[list(FORMS)] - each["compiled"]
    print(f"Compiled random sampling takes {each['compiled']:.1f} µs an evaluation.\n")
    print_table(
        ["bits given as", "a call", "added"],
        ((form, f"{each[form]:.1f} µs", f"{added[form]:.1f} µs") for form in FORMS),
    )
    check_targets({f"at most {MOST_ADDED} µs added at 100 items": added.max() <= MOST_ADDED})


if __name__ == "__main__":
    main()
