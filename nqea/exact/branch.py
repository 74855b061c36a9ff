"""The depth-first loop: bound a node, fix what the bound allows, then branch or go back."""

from nqea.exact.planes import tighten
from nqea.exact.prices import surplus
from nqea.exact.state import FREE, IN, OUT, Record, Tree
from nqea.exact.tree import backtrack, descend, fix, settle
from nqea.kernels.jit import kernel

# A sweep is slow if it closes less than this share of the gap. The root's bound is reported and
# its fixings last, so it is given longer.
_SLOW, _PATIENCE = 0.3, 1
_ROOT_SLOW, _ROOT_PATIENCE = 0.001, 30
_DAMPING = 0.9  # of the pace, when a sweep overshoots


@kernel
def explore(tree: Tree, work: int) -> bool:
    """Go on for about this much work. True once done.

    From the root, done means that its bound has stopped falling. From below the root, it means
    that everything there has been searched, and the search is back at the root.
    """
    progress = tree.progress[0]
    pause_at = progress.work + work
    while progress.work < pause_at:
        node = tree.path[progress.depth]
        if progress.unsettled:
            settle(tree, node)
        elif node.room < 0 or node.free_count == 0 or not _bound_and_fix(tree, node):
            if progress.depth == 0:
                progress.root_bound = progress.best
                return True
            backtrack(tree)
            if progress.depth == 0:
                return True
            node = tree.path[progress.depth]
            state, node.untried = node.untried, FREE
            descend(tree)
            fix(progress, tree.items[node.branch_item], state)
        elif progress.depth == 0:
            if progress.slow_sweeps >= _ROOT_PATIENCE and not progress.unsettled:
                return True
        elif progress.slow_sweeps >= _PATIENCE and not progress.unsettled:
            _branch(tree, node)
    return False


@kernel
def _bound_and_fix(tree: Tree, node: Record) -> bool:
    """One sweep. False if the node cannot hold a selection that is worth finding."""
    progress = tree.progress[0]
    bound = tighten(tree, node)
    if progress.depth == 0 and bound < progress.root_bound - node.profit:
        progress.root_bound = min(progress.root_bound, node.profit + int(bound))
    gap = bound - (max(progress.best, progress.aim) + progress.grain - node.profit)
    if gap < 0:
        return False
    for number in tree.free[: node.free_count]:
        item = tree.items[number]
        if abs(surplus(node, item)) > gap:
            fix(progress, item, IN if surplus(node, item) > 0 else OUT)
    slow = gap >= progress.least_gap * (1 - (_SLOW if progress.depth else _ROOT_SLOW))
    progress.slow_sweeps = progress.slow_sweeps + 1 if slow else 0
    if gap > progress.least_gap:
        progress.pace *= _DAMPING
    progress.least_gap = min(progress.least_gap, gap)
    return True


@kernel
def _branch(tree: Tree, node: Record) -> None:
    """Branch on the item with the most pair profit at stake, the relaxation's way first.

    The slack of the bound lies in the pairs of free items, and either branch makes these exact.
    """
    highest = -1.0
    for number in tree.free[: node.free_count]:
        item = tree.items[number]
        score = item.potential + 0.01 * abs(surplus(node, item))
        if score > highest:
            highest, node.branch_item = score, number
    item = tree.items[node.branch_item]
    state, node.untried = (IN, OUT) if item.taken > 0.5 else (OUT, IN)
    descend(tree)
    fix(tree.progress[0], item, state)
