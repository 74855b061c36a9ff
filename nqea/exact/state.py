"""What the branch-and-bound keeps about items, pairs and nodes.

Whole numbers are exact, and they alone decide what fits and what it earns. Floats carry the
relaxation from one sweep to the next; whatever values they start from, a sweep's bound is valid.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Record = Any  # one element of a structured array; kernels read its fields as attributes

OUT, IN, FREE = 0, 1, 2

ITEM = np.dtype(
    [
        ("weight", np.int64),
        ("gain", np.int64),  # own profit, and that of its pairs with the items fixed in
        ("potential", np.int64),  # the profit of its pairs with free items
        ("state", np.int32),
        ("fixed_at", np.int32),  # the depth of the node that fixed it
        ("size", np.float64),  # the weight again
        ("taken", np.float64),  # how much of it the relaxation takes, from 0 to 1
        ("row_price", np.float64),  # the multiplier of the capacity in its own row
        ("held", np.float64),  # its shares of its pairs with free items
        ("plane", np.float64),  # what the relaxation credits it with, before prices
        ("level", np.float64),  # what a sweep evens out between the two items of a pair
        ("presence", np.float64),  # `taken`, or 1 - `taken` at a loose node
        ("row_load", np.float64),  # the weight of the partners that its row counts on
    ],
    align=True,
)
PAIR = np.dtype(
    [
        ("profit", np.int64),
        ("first_share", np.float32),
        ("second_share", np.float32),
        ("first", np.uint16),
        ("second", np.uint16),
    ]
)
NODE = np.dtype(
    [
        ("profit", np.int64),  # of the items fixed in
        ("room", np.int64),
        ("free_count", np.int64),
        ("pair_count", np.int64),  # pairs of two free items
        ("free_weight", np.int64),
        ("pair_profit", np.int64),  # of those pairs
        ("most_items", np.int64),  # how many free items can fit at once
        ("weight_price", np.float64),
        ("count_price", np.float64),
        ("saved_from", np.int64),  # where its part of `Tree.saved` starts
        ("branch_item", np.int64),
        ("untried", np.int64),  # the state that the branch item has yet to take, or FREE
    ],
    align=True,
)
PROGRESS = np.dtype(
    [
        ("depth", np.int64),
        ("best", np.int64),  # the profit of `Tree.best`
        ("aim", np.int64),  # profits up to this are passed over, as are those up to `best`
        ("grain", np.int64),  # every profit is a multiple of it
        ("root_bound", np.int64),
        ("unsettled", np.bool_),  # items were fixed, and their pairs have yet to follow
        ("least_gap", np.float64),  # these three are about the sweeps at the current node
        ("slow_sweeps", np.int64),  # in a row
        ("pace", np.float64),  # of the row prices
        ("work", np.int64),  # roughly, pairs visited
    ],
    align=True,
)
SAVED = np.dtype([("taken", np.float32), ("row_price", np.float32)])


class Tree(NamedTuple):
    """A depth-first search. Items are numbered from the lightest up."""

    items: NDArray[np.void]
    pairs: NDArray[np.void]  # those of two free items first; one spare at the end, for swaps
    free: NDArray[np.uint16]  # the free items first, in order
    path: NDArray[np.void]  # the node at each depth
    saved: NDArray[np.void]  # a ring of the path's relaxations, to restart from on the way back
    best: NDArray[np.bool_]
    progress: NDArray[np.void]  # one element
