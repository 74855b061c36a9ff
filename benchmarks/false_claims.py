"""How often intervals miss and verdicts are false, on samples of the gaps of real runs.

python -m benchmarks.false_claims
"""

import itertools
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special

import nqea
from benchmarks.real_gaps import real_gaps
from benchmarks.report import check_targets, print_table
from nqea.experiments.judge.intervals import gain_interval, gap_interval
from nqea.experiments.judge.verdict import verdict
from nqea.experiments.plan.design import Design, make_design
from nqea.experiments.plan.looks import Looks

SAMPLES, EXPERIMENTS, SEEDS = 500, 600, 60
Places = dict[str, dict[str, NDArray]]
random = np.random.default_rng(0)


def student(samples: NDArray) -> NDArray:
    """Student's interval for each row, as the yardstick."""
    size = samples.shape[1]
    margin = special.stdtrit(size - 1, 0.975) * samples.std(axis=1, ddof=1) / np.sqrt(size)
    return samples.mean(axis=1)[:, None] + np.outer(margin, [-1, 1])


def missed(intervals: NDArray, truth: float) -> float:
    return float(np.mean((intervals[:, 0] > truth + 1e-12) | (intervals[:, 1] < truth - 1e-12)))


def mean_gaps(places: Places) -> float:
    """Returns the worst share of misses, as the next two do."""
    pools, rows = [gaps for place in places.values() for gaps in place.values()], []
    for size in (5, 10, 20, 60):
        misses = []
        for pool in pools:
            samples = random.choice(pool, (SAMPLES, size))
            ours = np.array(list(map(gap_interval, samples)))
            misses.append([missed(each, pool.mean()) for each in (student(samples), ours)])
        rows.append((size, *np.max(misses, axis=0), np.mean(misses, axis=0)[1]))
    print(f"The interval of the mean gap, on {len(pools)} distributions\n")
    _table(["runs", "Student's misses, at worst", "ours, at worst", "ours, on average"], rows)
    return max(row[2] for row in rows)


def confirmations(places: Places) -> tuple[float, float]:
    """Each configuration as the baseline of the next, and of itself, where no gain is real."""
    pairs = [pair for each in places.values() for pair in itertools.pairwise(each.values())]
    rows = []
    for size in (8, 30, 100):
        misses, claims = [], []
        for before, after in pairs:
            one, twin, other = (random.choice(p, (SAMPLES, size)) for p in (before, before, after))
            ours, truth = (
                np.array(list(map(gain_interval, one, other))),
                before.mean() - after.mean(),
            )
            misses.append([missed(each, truth) for each in (student(one - other), ours)])
            claims.append(np.mean([low > 0 for low, _ in map(gain_interval, one, twin)]))
        rows.append((size, *np.max(misses, axis=0), max(claims)))
    print(f"The interval of a tune's gain, on {len(pairs)} pairs of distributions\n")
    _table(["pairs", "Student's misses, at worst", "ours, at worst", "false gains, at worst"], rows)
    return float(max(row[2] for row in rows)), float(max(row[3] for row in rows))


class View(NamedTuple):
    """What a user has the page judge."""

    cells: tuple[int, ...]
    seeds: int = SEEDS
    stopped_at: int | None = None


def once(gaps: NDArray) -> Iterator[View]:
    yield View(tuple(range(6)))


def adding_seeds(gaps: NDArray) -> Iterator[View]:
    return (View((0, 1), seeds) for seeds in range(10, SEEDS + 1, 10))


def removing(gaps: NDArray) -> Iterator[View]:
    yield from once(gaps)
    ranks = pd.Series(gaps.ravel()).rank().to_numpy().reshape(gaps.shape).mean(axis=0).argsort()
    yield View(tuple(sorted(ranks[[0, -1]].tolist())))


def cancelling(gaps: NDArray) -> Iterator[View]:
    return (View((0, 1), SEEDS, seeds) for seeds in range(6, SEEDS + 1, 6))


HABITS: dict[str, Callable[[NDArray], Iterator[View]]] = {
    "One verdict on 6 configurations": once,
    "Adding 10 seeds at a time, with a reload in between": adding_seeds,
    "Then removing all but the best and the worst": removing,
    "Cancelling at the best of 10 moments": cancelling,
}


def looks(places: Places) -> dict[str, float]:
    """All configurations draw from one distribution, so every difference is false."""
    pools = [place[name] for place in places.values() for name in ("faithful", "paper")]
    alarms = np.zeros((len(HABITS), 2))
    for pool in itertools.islice(itertools.cycle(pools), EXPERIMENTS):
        gaps = random.choice(pool, (SEEDS, 6))
        alarms += [_alarms(gaps, habit(gaps)) for habit in HABITS.values()]
    shares = dict(zip(HABITS, alarms / EXPERIMENTS, strict=True))
    print(f"Experiments with a false difference, of {EXPERIMENTS}\n")
    _table(["habit", "unguarded", "as on the page"], [(k, *each) for k, each in shares.items()])
    return {name: guarded for name, (_, guarded) in shares.items()}


def _alarms(gaps: NDArray, views: Iterator[View]) -> tuple[bool, bool]:
    record, plain, guarded = Looks(), False, False
    for cells, seeds, stopped_at in views:
        shown, design = gaps[: stopped_at or seeds, cells], _design(cells, seeds)
        seed, cell = np.indices(shown.shape).reshape(2, -1)
        columns = {"seed": seed, "configuration": cell, "gap_percent": shown.ravel()}
        runs = pd.DataFrame(columns).assign(instance="")
        if verdict(runs).differences:  # the guard can only find less
            look = record.number(design, stopped_at and shown.size)
            found = verdict(runs, look=look, compared=record.compared_with(design))
            plain, guarded = True, guarded or bool(found.differences)
        if stopped_at is None:  # watching the runs come in shows no verdict
            record.note(design)
            record.count(design)
            record = Looks(record.judged, record.compared)  # what a reload keeps
            record.note(design)
    return plain, guarded


@cache
def _design(cells: tuple[int, ...], seeds: int) -> Design:
    listed = {str(cell): {"trials": cell + 1} for cell in cells}
    return make_design(nqea.from_recipe("tiny"), listed, seeds)


def _table(header: list[str], rows: list[tuple]) -> None:
    print_table(header, ((name, *(f"{100 * s:.1f} %" for s in shares)) for name, *shares in rows))


if __name__ == "__main__":
    measured = real_gaps()
    gap_misses, (gain_misses, false_gains) = mean_gaps(measured), confirmations(measured)
    *bounded, _ = looks(measured).values()  # a cancelled verdict is called exploratory
    allowance = 2 * np.sqrt(0.06 * 0.94 / EXPERIMENTS)  # two standard errors of the simulation
    check_targets(
        {
            "At most 10 % of any interval's samples miss": max(gap_misses, gain_misses) <= 0.1,
            "At most 2.5 % of confirmations claim a false gain": false_gains <= 0.025,
            "False differences stay within 6 %": max(bounded) <= 0.06 + allowance,
        }
    )
