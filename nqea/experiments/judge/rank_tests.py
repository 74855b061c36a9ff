"""Two-sided rank tests that are exact with ties. Each returns its p-value and which way it leans.

SciPy's exact tests assume that no two values are equal, but many runs end on the same profit. Here
the tied values share their mean rank, and the orderings are counted with those ranks.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import special, stats

# Beyond these sizes counting is slow, and the normal approximation is close.
_MOST_RUNS = 60  # of both samples together, outside their largest group of ties
_MOST_INSTANCES = 200
_FAR_FROM_SIGNIFICANT = 0.5  # an approximate p-value above this is not worth counting exactly


def rank_sum(one: NDArray, other: NDArray) -> tuple[float, float]:
    """Mann and Whitney's test. It leans above 0 if ``one`` tends to be the higher."""
    ranks = _doubled_ranks(np.concatenate([one, other]))
    values, counts = np.unique(ranks, return_counts=True)
    if values.size == 1:
        return 1.0, 0.0
    # Measured from the largest group of ties, whose members then add nothing to any sum.
    scores = ranks - values[counts.argmax()]
    scores //= np.gcd.reduce(scores)
    total, chosen = scores.size, one.size
    centre = chosen * scores.mean()
    lean = scores[:chosen].sum() - centre
    p = _normal_p(lean, scores.var() * chosen * (total - chosen) / (total - 1))
    rest = scores[scores != 0]
    if rest.size > _MOST_RUNS or p > _FAR_FROM_SIGNIFICANT:
        return p, lean
    ways, sums = _subset_sums(rest, min(chosen, rest.size))
    from_ties = stats.hypergeom.pmf(np.arange(len(ways)), total, rest.size, chosen)
    chances = (from_ties / ways.sum(axis=1)) @ ways
    return _tails(chances, sums - centre, lean), lean


def signed_rank(changes: NDArray) -> tuple[float, float]:
    """Wilcoxon's test, without the zeros. It leans above 0 if the changes tend to."""
    changes = changes[changes != 0]
    if changes.size == 0:
        return 1.0, 0.0
    ranks = _doubled_ranks(np.abs(changes).round(12))
    ranks //= np.gcd.reduce(ranks)
    lean = np.sign(changes) @ ranks / 2
    if changes.size > _MOST_INSTANCES:
        return _normal_p(lean, (ranks**2).sum() / 4), lean
    chances = np.zeros(ranks.sum() + 1)
    chances[0] = 1
    for rank in ranks:
        chances[rank:] += chances[:-rank].copy()
    return _tails(chances / chances.sum(), np.arange(chances.size) - ranks.sum() / 2, lean), lean


def _doubled_ranks(values: NDArray) -> NDArray[np.int64]:
    """Twice the mean rank of each value's group of ties, which is a whole number."""
    _, groups, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (2 * counts.cumsum() - counts + 1)[groups]


def _subset_sums(scores: NDArray, most: int) -> tuple[NDArray[np.float64], NDArray]:
    """``ways[k, s]`` is the number of ways to choose k of the scores that add up to ``sums[s]``."""
    sums = np.arange(scores[scores < 0].sum(), scores[scores > 0].sum() + 1)
    ways = np.zeros((most + 1, sums.size))
    low = high = -sums[0]  # the columns that are in use so far
    ways[0, low] = 1
    for done, score in enumerate(sorted(scores, key=abs), 1):
        rows = min(done, most)
        ways[1 : rows + 1, low + score : high + score + 1] += ways[:rows, low : high + 1].copy()
        low, high = min(low, low + score), max(high, high + score)
    return ways, sums


def _tails(chances: NDArray, leans: NDArray, lean: float) -> float:
    return min(float(chances[np.abs(leans) >= abs(lean) - 1e-9].sum()), 1.0)


def _normal_p(lean: float, variance: float) -> float:
    return min(2 * float(special.ndtr(-(abs(lean) - 0.5) / math.sqrt(variance))), 1.0)
