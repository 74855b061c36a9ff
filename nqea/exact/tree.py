"""Move through the tree: fix items, go down, come back. All in exact whole numbers."""

from nqea.exact.state import FREE, IN, OUT, Record, Tree
from nqea.kernels.jit import kernel


@kernel
def fix(progress: Record, item: Record, state: int) -> None:
    item.state, item.fixed_at = state, progress.depth
    progress.unsettled = True


@kernel
def settle(tree: Tree, node: Record) -> None:
    """Take the newly fixed items and their pairs out of the node's problem."""
    progress = tree.progress[0]
    progress.unsettled = False
    progress.work += node.pair_count // 2 + node.free_count
    kept = 0
    for number in tree.free[: node.free_count]:
        item = tree.items[number]
        if item.state == FREE:
            tree.free[kept] = number
            kept += 1
            continue
        node.free_weight -= item.weight
        if item.state == IN:
            node.profit += item.gain
            node.room -= item.weight
    node.free_count = kept
    _retire_pairs(tree, node)
    if node.room < 0:
        return
    if node.profit > progress.best:
        progress.best = node.profit
        for number in range(tree.items.size):
            tree.best[number] = tree.items[number].state == IN
    _fix_evident(tree, node)


@kernel
def _retire_pairs(tree: Tree, node: Record) -> None:
    """Move pairs with a fixed item behind the others, that item first, for `_restore` to find."""
    items, pairs = tree.items, tree.pairs
    for index in range(node.pair_count - 1, -1, -1):
        pair = pairs[index]
        first, second = items[pair.first], items[pair.second]
        if first.state == FREE:
            if second.state == FREE:
                continue
            first, second = second, first
            pair.first, pair.second = pair.second, pair.first
            pair.first_share, pair.second_share = pair.second_share, pair.first_share
        first.held -= pair.first_share
        second.held -= pair.second_share
        first.potential -= pair.profit
        second.potential -= pair.profit
        node.pair_profit -= pair.profit
        if first.state == IN:
            second.gain += pair.profit
            if second.state == IN:
                node.profit += pair.profit
        node.pair_count -= 1
        pairs[-1] = pair
        pairs[index] = pairs[node.pair_count]
        pairs[node.pair_count] = pairs[-1]


@kernel
def _fix_evident(tree: Tree, node: Record) -> None:
    """Fix what needs no bound, as no profit is negative, and count how many items can fit."""
    progress = tree.progress[0]
    node.most_items, room = 0, node.room
    for number in tree.free[: node.free_count]:
        item = tree.items[number]
        if item.weight > node.room or item.gain + item.potential == 0:
            fix(progress, item, OUT)
        elif item.weight == 0 or node.free_weight <= node.room:
            fix(progress, item, IN)
        elif item.weight <= room:
            room -= item.weight
            node.most_items += 1


@kernel
def descend(tree: Tree) -> None:
    """Go down to a copy of the current node."""
    progress = tree.progress[0]
    node = tree.path[progress.depth]
    for index in range(node.free_count):
        item = tree.items[tree.free[index]]
        saved = tree.saved[(node.saved_from + index) & (tree.saved.size - 1)]
        saved.taken, saved.row_price = item.taken, item.row_price
    progress.depth += 1
    tree.path[progress.depth] = node
    tree.path[progress.depth].saved_from += node.free_count
    progress.least_gap, progress.slow_sweeps, progress.pace = float("inf"), 0, 1.0


@kernel
def backtrack(tree: Tree) -> None:
    """Go back to the deepest node that has an untried branch, or else to the root."""
    progress = tree.progress[0]
    closed = tree.path[progress.depth]
    progress.depth -= 1
    while progress.depth > 0 and tree.path[progress.depth].untried == FREE:
        progress.depth -= 1
    _restore(tree, tree.path[progress.depth], closed)


@kernel
def _restore(tree: Tree, node: Record, descendant: Record) -> None:
    items, progress = tree.items, tree.progress[0]
    progress.unsettled = False
    progress.work += (node.pair_count - descendant.pair_count) // 2 + items.size // 4
    for pair in tree.pairs[descendant.pair_count : node.pair_count]:
        first, second = items[pair.first], items[pair.second]
        first.held += pair.first_share
        second.held += pair.second_share
        first.potential += pair.profit
        second.potential += pair.profit
        if first.state == IN:
            second.gain -= pair.profit
    index = 0
    for number in range(items.size):
        item = items[number]
        if item.state == FREE or item.fixed_at > progress.depth:
            saved = tree.saved[(node.saved_from + index) & (tree.saved.size - 1)]
            item.state, item.taken, item.row_price = FREE, saved.taken, saved.row_price
            tree.free[index] = number
            index += 1
