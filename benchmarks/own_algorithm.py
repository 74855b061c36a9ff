"""What Python costs: ``problem.evaluate``, an operator of one's own, and recording a rival."""

from collections.abc import Callable
from functools import partial
from itertools import cycle
from time import thread_time
from typing import Any

import numpy as np

import nqea
from benchmarks.report import check_targets, print_table
from nqea.running.algorithms import ALGORITHMS, NQEA
from nqea.solver.own_code import OPERATORS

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


def evaluate() -> dict[str, bool]:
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
    return {f"at most {MOST_ADDED} µs added at 100 items": added.max() <= MOST_ADDED}


def solving_time(**options: Any) -> float:
    """The median processor time of a whole call of ``solve`` on 100 items."""
    instance, seconds = nqea.from_recipe("table-v-100"), []
    for seed in range(ROUNDS):
        started = thread_time()
        nqea.solve(instance, seed=seed, **options)
        seconds.append(thread_time() - started)
    return float(np.median(seconds))


def operators() -> dict[str, bool]:
    """Each operator is replaced by the public function of its name, for 1000 iterations."""
    whole = {"preset": "faithful", "stop_when_settled": False}
    seconds = {
        name: solving_time(operators={name: getattr(nqea, name)}, **whole) for name in OPERATORS
    }
    rows = {"none": solving_time(**whole)} | seconds
    print_table(["replaced", "a run"], ((name, f"{each:.2f} s") for name, each in rows.items()))
    return {"a run with one Python operator takes under 1 s": max(seconds.values()) < 1}


def recording() -> None:
    """``solve`` records a rival, and ``compare`` does not."""
    rivals = {name: {"algorithm": name} for name in ALGORITHMS if name != NQEA}
    runs = nqea.compare(nqea.from_recipe("table-v-100"), rivals, ROUNDS)
    bare = runs.groupby("configuration")["seconds"].median()
    print_table(
        ["rival", "in compare", "in solve"],
        (
            (name, f"{1000 * bare[name]:.0f} ms", f"{1000 * solving_time(**options):.0f} ms")
            for name, options in rivals.items()
        ),
    )


def main() -> None:
    recording()
    check_targets(evaluate() | operators())


if __name__ == "__main__":
    main()
