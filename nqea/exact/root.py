"""Lay a problem out as the root of a tree."""

import math
from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from nqea.exact.state import FREE, ITEM, NODE, PAIR, PROGRESS, SAVED, Tree
from nqea.kernels.jit import kernel
from nqea.kernels.problem import Problem

_BATCH_CELLS = 1 << 20
_MOST_SAVED = 1 << 22  # like every size of the ring, a power of two


def plant(problem: Problem, by_weight: NDArray[np.int64]) -> Generator[None, None, Tree]:
    """Yields often, as a large problem takes a while. ``by_weight`` is the tree's item order."""
    size = by_weight.size
    divisor = max(1, int(np.gcd.reduce(problem.weight)))
    weight, room = int(problem.weight.sum()) // divisor, problem.capacity // divisor
    items = np.zeros(size, ITEM)
    items["weight"] = items["size"] = problem.weight[by_weight] // divisor
    items["gain"] = problem.own_profit[by_weight]
    items["state"], items["taken"] = FREE, room / max(weight, 1)

    entries = problem.partner.size + int(np.count_nonzero(problem.pair_profit))
    pairs, count = np.zeros(entries // 2 + 1, PAIR), 0
    number, batch = np.argsort(by_weight), _BATCH_CELLS // size
    turns = size if problem.pair_profit.size else int(np.diff(problem.partner_start).max())
    grain = int(np.gcd.reduce(items["gain"]))
    for turn in range(0, turns, batch):
        yield
        added = _deal_pairs(problem, turn, min(turn + batch, turns), number, items, pairs[count:])
        if grain != 1:
            grain = math.gcd(grain, int(np.gcd.reduce(pairs["profit"][count : count + added])))
        count += added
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


@kernel
def _deal_pairs(
    problem: Problem,
    first_turn: int,
    last_turn: int,
    number: NDArray,
    items: NDArray,
    pairs: NDArray,
) -> int:
    """List pairs, split evenly, with each row giving one entry a turn. Returns how many.

    A sweep runs and converges fastest when every item's pairs are spread over the whole list.
    """
    dense, starts = problem.pair_profit.size > 0, problem.partner_start
    count = 0
    for turn in range(first_turn, last_turn):
        for row in range(items.size):
            if dense:
                other = row + turn - items.size * (row + turn >= items.size)
                profit = problem.pair_profit[row, other] if other > row else 0
            elif turn < starts[row + 1] - starts[row]:
                entry = starts[row] + (row + turn) % (starts[row + 1] - starts[row])
                other, profit = problem.partner[entry], problem.partner_profit[entry]
            else:
                continue
            if other > row and profit > 0:
                pair = pairs[count]
                pair.first, pair.second, pair.profit = number[row], number[other], profit
                pair.first_share = pair.second_share = profit / 2
                items[pair.first].potential += profit
                items[pair.second].potential += profit
                count += 1
    return count
