"""A graph's edges as an instance, whichever format listed them."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.files.formats.draft import InstanceDraft
from nqea.instances.graphs import even_layout
from nqea.instances.limits import check_size

_CONVENTION = "Each node weighs 1 and each edge earns 2, so a clique of k nodes earns k(k − 1)."


def graph_draft(first: NDArray, second: NDArray, nodes: NDArray) -> InstanceDraft:
    """``nodes`` are the file's numbers for them, rising. An edge counts once, however listed."""
    check_size(size := nodes.size)
    apart = first != second
    cells = tuple(np.searchsorted(nodes, end[apart]).astype(np.int32) for end in (first, second))
    one_way = sparse.csr_array((np.ones(apart.sum(), bool), cells), shape=(size, size))
    return InstanceDraft(
        (one_way + one_way.T).astype(np.int16),
        np.ones(size, np.int64),
        [],
        item_names=[str(node) for node in nodes.tolist()],
        story=even_layout(size),
        convention=_CONVENTION,
        notes=[_CONVENTION] + ["Edges from a node to itself are not used."] * (not apart.all()),
        no_capacity="A graph has no capacity. Give one: k, the number of nodes to choose.",
    )


def most_edges(nodes: int) -> int:
    """Far more lines than a graph needs, but few enough to keep."""
    return 2 * nodes**2 + 100_000
