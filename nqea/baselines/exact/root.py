"""Lay a problem out as the root of a tree, a band of rows at a time."""

import math
from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.baselines.exact.state import FREE, ITEM, NODE, PAIR, PROGRESS, SAVED, Tree
from nqea.kernels.problem import Problem

_BAND_CELLS = 1 << 18
_MOST_SAVED = 1 << 22


def plant(problem: Problem, by_weight: NDArray[np.int64]) -> Generator[None, None, Tree]:
    """Yields often, as a large problem takes seconds. ``by_weight`` gives the tree's item order."""
    size = by_weight.size
    number = np.argsort(by_weight)
    items = np.zeros(size, ITEM)
    divisor = max(1, int(np.gcd.reduce(problem.weight)))
    weight, room = int(problem.weight.sum()) // divisor, problem.capacity // divisor
    items["weight"] = items["size"] = problem.weight[by_weight] // divisor
    items["gain"] = problem.own_profit[by_weight]
    items["state"] = FREE
    items["taken"] = room / max(weight, 1)
    grain = int(np.gcd.reduce(items["gain"]))

    entries = problem.partner.size + int(np.count_nonzero(problem.pair_profit))
    pairs, count = np.zeros(entries // 2 + 1, PAIR), 0
    random = np.random.default_rng(0)
    rows = max(1, _BAND_CELLS * size // max(entries, problem.pair_profit.size, 1))
    for top in range(0, size, rows):
        yield
        band = _band(problem, top, min(top + rows, size))
        items["potential"][number[top : top + rows]] = band.sum(axis=1, dtype=np.int64)
        # Shuffled, since a sweep runs and converges faster when neighbouring pairs share no item.
        upper = random.permutation(np.flatnonzero(band.col > band.row + top))
        new = pairs[count : count + upper.size]
        new["first"], new["second"] = number[band.row[upper] + top], number[band.col[upper]]
        new["profit"] = profit = band.data[upper]
        new["first_share"] = new["second_share"] = profit / 2
        count += upper.size
        if grain != 1:
            grain = math.gcd(grain, int(np.gcd.reduce(profit)))
    items["held"] = items["potential"] / 2

    path = np.zeros(size + 2, NODE)
    root = path[0]
    root["room"], root["free_count"], root["free_weight"] = room, size, weight
    root["pair_count"], root["pair_profit"] = count, items["potential"].sum() // 2
    progress = np.zeros(1, PROGRESS)
    progress["grain"], progress["unsettled"] = max(grain, 1), True
    progress["least_gap"], progress["pace"] = math.inf, 1
    progress["root_bound"] = root["pair_profit"] + items["gain"].sum()
    return Tree(
        items=items,
        pairs=pairs,
        free=np.arange(size, dtype=np.uint16),
        path=path,
        saved=np.zeros(min(1 << (size * size).bit_length(), _MOST_SAVED), SAVED),
        best=np.zeros(size, np.bool_),
        progress=progress,
    )


def _band(problem: Problem, top: int, bottom: int) -> sparse.coo_array:
    if problem.pair_profit.size:
        return sparse.coo_array(problem.pair_profit[top:bottom])
    starts = problem.partner_start[top : bottom + 1]
    entries = slice(starts[0], starts[-1])
    rows = np.repeat(np.arange(bottom - top), np.diff(starts))
    return sparse.coo_array(
        (problem.partner_profit[entries], (rows, problem.partner[entries])),
        shape=(bottom - top, problem.weight.size),
    )
