"""Prices for weight and for the number of items, at which the relaxation just fits.

Any prices of 0 or more give a valid bound, so these searches may stop short.
"""

from nqea.exact.state import Record, Tree
from nqea.kernels.jit import kernel

Bracket = tuple[float, float, float]  # a price too low, one too high, and the longest next step

_STEPS = 60
_TOLERANCE = 0.02  # of an item


@kernel
def surplus(node: Record, item: Record) -> float:
    """What the item's plane earns beyond its price: its reduced profit."""
    return item.plane - node.weight_price * item.size - node.count_price


@kernel
def wanted(node: Record, item: Record, inertia: float) -> float:
    """How much of the item to take next, before clipping to between 0 and 1."""
    return item.taken + surplus(node, item) / inertia


@kernel
def set_prices(tree: Tree, node: Record, inertia: float) -> None:
    """Newton's method on the count's price, kept inside a bracket, with weight priced to suit."""
    bracket = (-1.0, float("inf"), inertia)
    for _ in range(_STEPS):
        excess, slope, trade = _price_weight(tree, node, inertia)
        if excess < _TOLERANCE and (excess > -_TOLERANCE or node.count_price == 0):
            return
        price, bracket = _newton_step(node.count_price, excess, slope / inertia, bracket)
        node.weight_price = max(0.0, node.weight_price - trade * (price - node.count_price))
        node.count_price = price


@kernel
def _price_weight(tree: Tree, node: Record, inertia: float) -> tuple[float, float, float]:
    """The same for the price of weight.

    Returns the items taken beyond the most that fit, how fast that falls with the count's price,
    and how fast the price of weight falls with it.
    """
    typical = node.free_weight / node.free_count
    bracket = (-1.0, float("inf"), inertia / typical)
    for _ in range(_STEPS):
        count = weight = split = split_weight = split_square = 0.0
        for number in tree.free[: node.free_count]:
            item = tree.items[number]
            amount = wanted(node, item, inertia)
            inside = 1.0 * ((amount > 0) & (amount < 1))
            amount = min(1.0, max(0.0, amount))
            count += amount
            weight += amount * item.size
            split += inside
            split_weight += inside * item.size
            split_square += inside * item.size * item.size
        tree.progress[0].work += node.free_count
        excess, tolerance = weight - node.room, _TOLERANCE * min(typical, node.room)
        if excess < tolerance and (excess > -tolerance or node.weight_price == 0):
            break
        slope = split_square / inertia
        node.weight_price, bracket = _newton_step(node.weight_price, excess, slope, bracket)
    trade = split_weight / split_square if split > 0 and node.weight_price > 0 else 0.0
    return count - node.most_items, split - trade * split_weight, trade


@kernel
def _newton_step(
    price: float, excess: float, slope: float, bracket: Bracket
) -> tuple[float, Bracket]:
    """The next price to try, by halving the bracket where Newton's step would leave it."""
    low, high, reach = bracket
    low, high = (price, high) if excess > 0 else (low, price)
    step = excess / slope if slope > 0 else excess * float("inf")
    new = max(0.0, price + max(-reach, min(reach, step)))
    if not low < new < high:
        new = (max(low, 0.0) + min(high, price + reach)) / 2
    return new, (low, high, 4 * reach)
