"""Which differences between configurations are real, in one sentence.

Every pair is tested, two-sided: by Mann and Whitney's test over the seeds of one instance, or by
Wilcoxon's signed ranks over the instances of a set. Holm's correction then keeps the chance of
claiming any false difference at 5 %.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats

from nqea.experiments.statistics import evidence, units_of

ALPHA = 0.05
_MOST_NAMES = 3


class Difference(NamedTuple):
    better: str
    worse: str
    p: float  # corrected


class Verdict(NamedTuple):
    sentence: str
    method: str
    differences: list[Difference]  # the significant ones


def verdict(runs: pd.DataFrame, measure: str = "gap_percent") -> Verdict:
    """Judge a balanced table of runs by a column in which lower is better."""
    if runs["configuration"].nunique() < 2:
        return Verdict("A verdict takes finished runs of two configurations or more.", "", [])
    # Rounded, so that the same values summed in another order still tie.
    samples, units = evidence(runs, runs[measure]).dropna().round(12), units_of(runs)
    count, configurations = samples.shape
    pairs = math.comb(configurations, 2)
    test = "Mann–Whitney tests" if units == "seeds" else "Wilcoxon signed-rank tests"
    method = (
        f"{test} over {count:,} {units}, at the {100 * ALPHA:g} % level, "
        f"with Holm's correction for {pairs:,} {'pairs' if pairs > 1 else 'pair'}."
    )
    if count < (needed := _fewest_units(units, pairs)):
        sentence = (
            f"No clear difference yet: telling {configurations} configurations apart "
            f"takes at least {needed} {units}, and there {'is' if count == 1 else 'are'} {count}."
        )
        return Verdict(sentence, "", [])
    differences = _differences(samples, units)
    return Verdict(_sentence(samples, differences), method, differences)


def holm(p_values: NDArray[np.float64]) -> NDArray[np.float64]:
    order = np.argsort(p_values, kind="stable")
    corrected = np.empty(p_values.size)
    corrected[order] = np.maximum.accumulate(p_values[order] * np.arange(p_values.size, 0, -1))
    return np.minimum(corrected, 1)


def _fewest_units(units: str, pairs: int) -> int:
    """With fewer, not even a clean sweep would be significant."""

    def orderings(count: int) -> int:
        return math.comb(2 * count, count) if units == "seeds" else 2**count

    return next(count for count in itertools.count(2) if 2 * pairs / orderings(count) <= ALPHA)


def _differences(samples: pd.DataFrame, units: str) -> list[Difference]:
    test = _rank_sum if units == "seeds" else _signed_rank
    columns = {str(name): values.to_numpy(float) for name, values in samples.items()}
    pairs = list(itertools.combinations(columns, 2))
    tests = [test(columns[one], columns[other]) for one, other in pairs]
    corrected = holm(np.array([p for p, _ in tests]))
    return [
        Difference(one, other, p) if first_is_lower else Difference(other, one, p)
        for (one, other), (_, first_is_lower), p in zip(pairs, tests, corrected, strict=True)
        if p <= ALPHA
    ]


def _rank_sum(one: NDArray, other: NDArray) -> tuple[float, bool]:
    if np.ptp([one, other]) == 0:
        return 1.0, False
    result = stats.mannwhitneyu(one, other)
    return result.pvalue, result.statistic < one.size * other.size / 2


def _signed_rank(one: NDArray, other: NDArray) -> tuple[float, bool]:
    changes = (one - other)[one != other]
    if changes.size == 0:
        return 1.0, False
    lean = np.sign(changes) @ stats.rankdata(np.abs(changes))
    method = "exact" if changes.size <= 50 else "asymptotic"
    return stats.wilcoxon(changes, method=method).pvalue, lean < 0


def _sentence(samples: pd.DataFrame, differences: list[Difference]) -> str:
    names = [str(name) for name in samples.mean().sort_values(kind="stable").index]
    if not differences:
        between = " and ".join(names) if len(names) == 2 else f"the {len(names)} configurations"
        return f"There is no clear difference between {between}."
    # The sentence is about the leader, unless the only news is that one configuration trails.
    losers = {each.worse for each in differences}
    if len(losers) == 1 and len(differences) > 1:
        name, word, apart = losers.pop(), "worse", {each.better: each.p for each in differences}
    else:
        name = max(names, key=[each.better for each in differences].count)
        word, apart = "better", {each.worse: each.p for each in differences if each.better == name}
    involved = {other for each in differences if name in each[:2] for other in each[:2]}
    level = [other for other in names if other not in involved]
    p = max(apart.values())
    certainty = "p < 0.001" if p < 0.001 else f"p ≤ {math.ceil(1000 * p) / 1000:g}"
    others = _listed([other for other in names if other in apart], "and")
    if len(apart) == len(names) - 1 > _MOST_NAMES:
        others = f"all {len(apart)} others"
    rest = f", with no clear difference from {_listed(level, 'or')}" if level else ""
    return f"{name} does {word} than {others} ({certainty}){rest}."


def _listed(names: list[str], joint: str) -> str:
    if len(names) > _MOST_NAMES:
        return f"{len(names)} other configurations"
    return f" {joint} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
