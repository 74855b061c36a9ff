"""What a tune gains on instances that it never saw, and how often it claims a false gain.

python -m benchmarks.tuning [--tunes N] [--simulated N]
"""

import argparse
from time import perf_counter

import nqea
from benchmarks.report import check_targets, print_table
from nqea.experiments.tuning.answer import in_words
from nqea.words import percent
from tests.experiments.simulated import SimulatedRuns

SECONDS, SEEDS = 45, 5
BASELINE = {"preset": "faithful", "learning_rate": 0}


def generated(indices: range) -> list[nqea.Instance]:
    """Pisinger's, of 100 to 200 items and every density."""
    return [
        nqea.generate(100 + 50 * (index % 3), density=25 * (1 + index % 4), index=index)
        for index in indices
    ]


def gains(tunes: int) -> list[float]:
    """Each tune has its own dozen instances. Gaps are from the best that any run here finds."""
    others, rows, factors = generated(range(101, 125)), [], []
    for seed in range(tunes):
        instances = generated(range(12 * seed + 1, 12 * seed + 13))
        nqea.solve(instances[0], iterations=1)  # compiles
        started = perf_counter()
        tuning = nqea.tune(instances, "faithful", SECONDS, seed, learning_rate=0)
        seconds = perf_counter() - started
        rivals = {"before": BASELINE, "after": tuning.options, "strong": {"preset": "elite"}}
        as_solve = {name: options | {"iterations": 1000} for name, options in rivals.items()}
        gaps = nqea.compare(others, as_solve, SEEDS).groupby("configuration")["gap_percent"].mean()
        factors.append(gaps["before"] / gaps["after"])
        found = in_words(tuning.options) if tuning.improved else "nothing"
        ends = percent(gaps["before"]), percent(gaps["after"]), f"{factors[-1]:.1f}×"
        rows.append((f"{seconds:.1f} s", len(tuning.trials), found, *ends))
    print_table(["time", "settings tried", "found", "gap before", "gap after", "cut"], rows)
    return factors


def false_claims(tunes: int) -> list[float]:
    """Whole tunes of 400 made-up runs each, whose results take no notice of the settings."""
    dozen = [nqea.generate(21 + index, index=index) for index in range(1, 13)]
    claims = {
        count: sum(
            SimulatedRuns([count, seed]).tune(dozen[:count], 400, seed=seed).improved
            for seed in range(tunes)
        )
        for count in (1, 3, 12)
    }
    rows = [(count, f"{each} of {tunes}", f"{each / tunes:.1%}") for count, each in claims.items()]
    print_table(["instances", "tunes that claim a gain", "share"], rows)
    return [each / tunes for each in claims.values()]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tunes", type=int, default=3, metavar="N", help="real ones")
    parser.add_argument("--simulated", type=int, default=200, metavar="N", help="for each count")
    arguments, targets = parser.parse_args(), {}
    if arguments.tunes:
        targets["Every tune cuts the gap at least 5-fold"] = min(gains(arguments.tunes)) >= 5
    if arguments.simulated:
        targets["At most 2.5 % claim a false gain"] = (
            max(false_claims(arguments.simulated)) <= 0.025
        )
    check_targets(targets)
