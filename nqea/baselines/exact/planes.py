"""The upper bound: a plane over the free items that no feasible selection's profit rises above.

Each pair's profit is split between its two items, less what their rows are charged for the
capacity. One sweep evens out the splits, and then the prices and multipliers take a step.
"""

from nqea.baselines.exact.prices import set_prices, surplus, wanted
from nqea.baselines.exact.state import Record, Tree
from nqea.kernels.jit import kernel

_INERTIA = 0.15  # the surplus that moves `taken` by 1, as a share of the mean potential
_ROW_STEP = 0.5
_ROUNDING = 2.0**-48  # 32 times the relative error of one float64 operation


@kernel
def tighten(tree: Tree, node: Record) -> float:
    """Improve the relaxation, and return a bound on what the free items can add.

    The bound less an item's surplus, whatever its sign, holds for the selections that go against
    that sign. Both include the worst that rounding can do.
    """
    items, free = tree.items, tree.free[: node.free_count]
    # A row's capacity binds only if it is small, so a loose node counts the items left out.
    loose = 1.0 * (2 * node.room > node.free_weight)
    sign = 1 - 2 * loose
    row_room = float(node.free_weight - node.room if loose else node.room)
    gain = row_prices = 0.0
    for number in free:
        gain += items[number].gain
        row_prices += items[number].row_price
    inertia = (_INERTIA * 2 * node.pair_profit + 1e-3 * gain) / free.size

    bound = loose * (row_prices * node.room + node.pair_profit)
    for number in free:
        item = items[number]
        allowance = item.row_price * (row_room - item.size)
        bound += loose * allowance
        item.plane = item.gain + sign * allowance - loose * row_prices * item.size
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
        overload = item.row_load - item.presence * (row_room - item.size)
        step = _ROW_STEP * inertia * overload / (row_room**2 + item.size**2)
        item.row_price = max(0.0, item.row_price + step)
        item.taken = min(1.0, max(0.0, wanted(node, item, inertia)))

    tree.progress[0].work += node.pair_count + 4 * free.size
    magnitude = gain + node.pair_profit + node.count_price * free.size
    magnitude += (node.weight_price + row_prices) * node.free_weight
    return bound + _ROUNDING * (free.size + 8) * magnitude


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
