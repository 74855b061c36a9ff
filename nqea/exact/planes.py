"""The upper bound: a plane over the free items that the best selection's profit cannot rise above.

Each pair's profit is split between its two items, less what their rows are charged for the
capacity. One sweep evens out the splits, and then the prices and multipliers take a step.
"""

import math

from nqea.exact.prices import set_prices, surplus, wanted
from nqea.exact.state import Record, Tree
from nqea.kernels.jit import kernel

# The inertia is the surplus that moves `taken` by 1: these shares of an item's mean profits.
_PAIR_INERTIA, _GAIN_INERTIA = 0.1, 0.005
_ROUNDING = 2.0**-48  # 32 times the relative error of one float64 operation


@kernel
def tighten(tree: Tree, node: Record) -> float:
    """Improve the relaxation, and return a bound on what the free items can add.

    The bound less the size of an item's surplus holds where the item goes against the surplus's
    sign. Both include the worst that rounding can do.
    """
    items, free = tree.items, tree.free[: node.free_count]
    gain = row_prices = 0.0
    for number in free:
        gain += items[number].gain
        row_prices += items[number].row_price
    fill = node.room / node.free_weight
    stake = (
        math.sqrt(fill * (node.free_weight - node.room) / node.free_weight) * 4 * node.pair_profit
    )
    inertia = (_PAIR_INERTIA * stake + _GAIN_INERTIA * gain) / free.size

    # Only a small capacity binds in a row, so the rows of a loose node hold the items left out.
    loose = 1.0 * (fill > 0.5)
    sign = 1 - 2 * loose
    bound = loose * node.pair_profit
    for number in free:
        item = items[number]
        allowance = item.row_price * _row_capacity(node, item, loose)
        bound += loose * allowance
        item.plane = item.gain + sign * allowance
        item.level = surplus(node, item) + item.held + inertia * item.taken
        item.presence = loose + sign * item.taken
        item.held = item.row_load = 0.0
    _split_pairs(tree, node, loose)
    for number in free:
        item = items[number]
        item.plane += item.held
        bound -= loose * item.held

    set_prices(tree, node, inertia)
    bound += node.weight_price * node.room + node.count_price * node.most_items
    for number in free:
        item = items[number]
        bound += max(0.0, surplus(node, item))
        _price_row(node, item, loose, inertia * tree.progress[0].pace)
        item.taken = min(1.0, max(0.0, wanted(node, item, inertia)))

    tree.progress[0].work += node.pair_count + 4 * free.size
    magnitude = gain + node.pair_profit + node.count_price * free.size
    magnitude += (node.weight_price + row_prices) * node.free_weight
    return bound + _ROUNDING * (free.size + 8) * magnitude


@kernel
def _row_capacity(node: Record, item: Record, loose: float) -> float:
    """The most that the other items in can weigh if this one is in.

    At a loose node, the most that the others left out can weigh if this one is left out: any more,
    and there would be room to take it too.
    """
    return float(node.free_weight - node.room - 1 if loose else node.room - item.weight)


@kernel
def _price_row(node: Record, item: Record, loose: float, stride: float) -> None:
    """A gradient step, scaled by how strongly the multiplier moves this and the other planes."""
    capacity = _row_capacity(node, item, loose)
    overload = (item.row_load - item.presence * capacity) / (0.1 + item.presence)
    leverage = capacity**2 + float(node.free_weight) ** 2 / node.free_count
    item.row_price = max(0.0, item.row_price + stride * overload / leverage)


@kernel
def _split_pairs(tree: Tree, node: Record, loose: float) -> None:
    """Split each pair so that its two items come as close to one level as they can."""
    items = tree.items
    for pair in tree.pairs[: node.pair_count]:
        first, second = items[pair.first], items[pair.second]
        charge = first.row_price * second.size + second.row_price * first.size
        rest = max(0.0, pair.profit - charge)
        first_level = first.level - pair.first_share
        second_level = second.level - pair.second_share
        part = min(rest, max(0.0, (rest + second_level - first_level) / 2))
        refund = loose * (pair.profit - rest)
        first_share, second_share = refund + part, refund + (rest - part)

        pair.first_share, pair.second_share = first_share, second_share
        first.level, second.level = first_level + first_share, second_level + second_share
        first.held += first_share
        second.held += second_share
        together = min(first.presence, second.presence) * (rest > 0)
        first.row_load += together * second.size
        second.row_load += together * first.size
