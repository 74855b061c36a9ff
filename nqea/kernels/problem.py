"""An instance laid out for the kernels: whole units, sorted items, narrow types."""

import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.instances.instance import Instance

# Below this share of non-zero pairs, visiting an item's partners beats a vectorized full row.
_SPARSE_BELOW = 0.06


class Problem(NamedTuple):
    """All that a search may know. Items are numbered in the order of Table II, step 2.

    Each pair's whole profit stands in both of its rows: in ``pair_profit``, or, where that is
    empty, in the three ``partner`` arrays (compressed rows). There are two sets of types, and so
    two compilations: int16 pairs with int32 item profits where nothing can overflow, else int64.
    """

    order: NDArray[np.int64]  # the user's number of each item
    own_profit: NDArray[np.integer]
    pair_profit: NDArray[np.integer]
    partner_start: NDArray[np.int64]
    partner: NDArray[np.uint16]
    partner_profit: NDArray[np.integer]
    weight: NDArray[np.int64]
    inverse_weight: NDArray[np.float32]  # inf if weightless; 0 if heavier than the capacity
    capacity: int

    def selected(self, chosen: NDArray) -> list[int]:
        """The user's numbers of the items whose bit is set."""
        return sorted(self.order[chosen != 0].tolist())


_problems: WeakKeyDictionary[Instance, Problem] = WeakKeyDictionary()
_locks: WeakKeyDictionary[Instance, threading.Lock] = WeakKeyDictionary()


def problem_of(instance: Instance) -> Problem:
    """The instance's layout, shared by all its runs for as long as the instance lives."""
    if instance not in _problems:
        with _locks.setdefault(instance, threading.Lock()):  # a large one must not be made twice
            if instance not in _problems:
                _problems[instance] = _lay_out(instance)
    return _problems[instance]


def _lay_out(instance: Instance) -> Problem:
    own, weight = instance.profit_units.diagonal(), instance.weight_units
    ratio = np.divide(own, weight, out=np.full(instance.size, np.inf), where=weight > 0)
    order = np.argsort(-ratio, kind="stable")
    weight = weight[order]
    with np.errstate(divide="ignore"):
        inverse = np.where(weight > instance.capacity_units, 0, 1 / weight).astype(np.float32)

    if instance.profit_units.nnz < _SPARSE_BELOW * instance.size**2 + instance.size:
        pairs = instance.pair_units()
        pairs = (pairs + pairs.T)[order][:, order].sorted_indices()
    else:
        pairs = _dense_pairs(instance, order)
    reach = pairs.sum(axis=1, dtype=np.int64) + own[order]
    narrow = pairs.max() < 2**15 and reach.max() < 2**30
    pairs = pairs.astype(np.int16 if narrow else np.int64, copy=False)

    if sparse.issparse(pairs) and pairs.nnz >= _SPARSE_BELOW * instance.size**2:
        pairs = pairs.toarray()
    if sparse.issparse(pairs):
        dense, partners = np.empty((0, 0), pairs.dtype), pairs
    else:
        dense, partners = np.ascontiguousarray(pairs), sparse.csr_array((1, 1), dtype=pairs.dtype)
    return Problem(
        order=order,
        own_profit=own[order].astype(np.int32 if narrow else np.int64),
        pair_profit=dense,
        partner_start=partners.indptr.astype(np.int64),
        partner=partners.indices.astype(np.uint16),
        partner_profit=partners.data,
        weight=weight,
        inverse_weight=inverse,
        capacity=instance.capacity_units,
    )


def _dense_pairs(instance: Instance, order: NDArray[np.int64]) -> NDArray[np.integer]:
    matrix = instance.profit_units.toarray()[np.ix_(order, order)]
    pairs = matrix + matrix.T
    np.fill_diagonal(pairs, 0)
    return pairs
