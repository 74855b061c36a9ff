"""Generated instances of kinds that the public collections lack."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

import nqea

Random = np.random.Generator


def overlapping_clusters(random: Random, share: float) -> nqea.Instance:
    """3,000 items in small, overlapping near-cliques, with decimal profits."""
    items, profits = 3000, sparse.lil_array((3000, 3000))
    for _ in range(400):
        size = random.integers(2, 20)
        members = (random.integers(items) + random.permutation(2 * size)[:size]) % items
        block = random.random((size, size)) * random.uniform(2, 10) / size
        profits[np.ix_(members, members)] = np.triu(block, 1).round(3)
    return _filling(profits.tocsr(), random.integers(1, 11, items), share)


def large_clusters(random: Random, share: float) -> nqea.Instance:
    """2,000 items in 20 blocks: 30 % of the pairs within a block earn, and 0.3 % of the others."""
    block = random.integers(0, 20, 2000)
    earns = random.random((2000, 2000)) < np.where(block[:, None] == block, 0.3, 0.003)
    profits = np.triu(earns * random.integers(1, 101, earns.shape))
    return _filling(profits, random.integers(20, 51, 2000), share)


def unit_weights(random: Random, share: float) -> nqea.Instance:
    """The densest subgraph of a given size, in a random graph of 2,000 items and mean degree 10."""
    edges = np.triu(random.random((2000, 2000)) < 0.005, 1).astype(int)
    return _filling(edges, np.ones(2000, int), share)


def sparse_random(random: Random, share: float) -> nqea.Instance:
    """Pisinger's generator at 2,000 items and 2 % density."""
    made = nqea.generate(2000, 100, 2, index=int(random.integers(100, 1000)))
    return _filling(made.profit_units, made.weights, share)


def _filling(profits: object, weights: np.ndarray, share: float) -> nqea.Instance:
    return nqea.Instance(profits, weights, int(share * weights.sum()))


FAMILIES: dict[str, Callable[[Random, float], nqea.Instance]] = {
    "overlapping clusters": overlapping_clusters,
    "large clusters": large_clusters,
    "unit weights": unit_weights,
    "sparse random": sparse_random,
}
