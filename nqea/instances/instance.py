"""A Quadratic Knapsack instance."""

import copy
import hashlib
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from nqea.errors import InstanceError
from nqea.instances import checks
from nqea.instances.labels import aligned
from nqea.instances.story import Story
from nqea.instances.units import Number, array_from_units, from_units, room_in_units, to_units


class Instance:
    """Maximize x'Px over 0/1 vectors x whose weights add up to at most the capacity.

    ``profits`` is any square matrix P, dense or scipy sparse, with no negative entry. An item
    earns P[i][i], and a pair earns P[i][j] + P[j][i]. ``best_known`` is a reference for charts
    and gaps, which no search ever sees. ``proven`` is its author's word that it is the optimum.
    Files keep that, but only ``solve_exact`` makes a chart or a table call a value proven.
    pandas inputs are lined up by their labels, which become the item names.

    An instance does not change once made. Its numbers are held as whole units of their last
    decimal place (the ``_units`` attributes, which are internal), so 0.1 + 0.2 fits in 0.3.
    """

    notes: tuple[str, ...] = ()  # what was assumed in making it
    left_out: tuple[str, ...] = ()  # sentences on what its file holds and it does not
    reading: tuple[str, ...] = ()  # sentences on how a table or JSON in another layout was read
    from_file = False  # whether a reader made it
    recipe: str | None = None  # URL-safe text from which ``from_recipe`` makes it again
    story: Story | None = None  # the map or graph that it stands for

    def __init__(
        self,
        profits: Any,
        weights: ArrayLike,
        capacity: Number,
        *,
        name: str = "",
        item_names: Iterable[str] | None = None,
        origin: str = "",
        best_known: Number | None = None,
        proven: bool = False,
    ) -> None:
        profits, weights, item_names, notes = aligned(profits, weights, item_names)
        self.notes = tuple(notes)
        given_weights = checks.checked_weights(weights)
        self.size = int(given_weights.size)
        self.capacity = checks.checked_number(capacity, "capacity")
        self.name = name
        self.origin = origin
        self.item_names = (
            None if item_names is None else checks.checked_names(item_names, self.size)
        )
        self.best_known = (
            None if best_known is None else checks.checked_number(best_known, "best-known profit")
        )
        self.proven = proven and best_known is not None

        matrix = checks.checked_profits(profits, self.size)
        units, self.profit_decimals = to_units(matrix.data, "profits")
        self.profit_units = sparse.csr_array((units, matrix.indices, matrix.indptr), matrix.shape)
        if matrix.dtype == np.float64 and given_weights.max() > self.capacity:
            self._check_rounding(matrix, given_weights <= self.capacity)
        self.profit_units.eliminate_zeros()

        units, self.weight_decimals = to_units(given_weights, "weights")
        self.weight_units = units.astype(np.int64)
        self._unrounded: NDArray | None = None  # weights such as 1/6, which no units hold
        if given_weights.dtype.kind == "f":
            self._allow_for_rounding(given_weights)
        self.capacity_units = self._usable_units(self.capacity)

    @property
    def profits(self) -> NDArray:
        """The matrix P, dense. Built on each use: 8 n² bytes."""
        return array_from_units(self.profit_units.toarray(), self.profit_decimals)

    @property
    def weights(self) -> NDArray:
        if self._unrounded is not None:
            return self._unrounded.copy()
        return array_from_units(self.weight_units, self.weight_decimals)

    @property
    def item_profits(self) -> NDArray:
        """What each item earns on its own: the diagonal of P."""
        return array_from_units(self.profit_units.diagonal(), self.profit_decimals)

    @property
    def labels(self) -> tuple[str, ...]:
        """The item names, or else the 0-based item numbers as text."""
        return self.item_names or tuple(str(item) for item in range(self.size))

    @property
    def total_profit_units(self) -> int:
        """What all items earn together: the upper bound that takes no search."""
        return int(self.profit_units.data.sum(dtype=np.int64))

    def pair_units(self) -> sparse.csr_array:
        """The strict upper triangle holding each pair's whole profit, in units."""
        return sparse.triu(self.profit_units + self.profit_units.T, k=1, format="csr")

    def profit_of(self, selected: Iterable[int]) -> Number:
        """x'Px for the items with these 0-based numbers, whether or not they fit."""
        items = self._items(selected)
        earned = self.profit_units[items][:, items].data.sum(dtype=np.int64)
        return from_units(earned, self.profit_decimals)

    def weight_of(self, selected: Iterable[int]) -> Number:
        return self.weight_from_units(self.weight_units[self._items(selected)].sum())

    def weight_from_units(self, units: int) -> Number:
        """A weight that fits never shows as over the capacity, however its parts were rounded."""
        weight = from_units(units, self.weight_decimals)
        return min(weight, self.capacity) if units <= self.capacity_units else weight

    def fits(self, selected: Iterable[int]) -> bool:
        return bool(self.weight_units[self._items(selected)].sum() <= self.capacity_units)

    def with_capacity(self, capacity: Number) -> "Instance":
        """The same items under another capacity, for which no best profit is known."""
        capacity = checks.checked_number(capacity, "capacity")
        if capacity == self.capacity:
            return self
        other = copy.copy(self)
        vars(other).pop("fingerprint", None)
        other.capacity, other.capacity_units = capacity, self._usable_units(capacity)
        other.best_known, other.proven, other.recipe, other.notes = None, False, None, ()
        other.reading = ()
        return other

    @cached_property
    def fingerprint(self) -> str:
        """Equal for instances that pose the same problem, whatever their names or triangle."""
        pairs = self.pair_units()
        pairs.sort_indices()
        own, shared, decimals = self.profit_units.diagonal(), pairs.data, self.profit_decimals
        # Two halves of a pair may need a decimal place that their sum does not.
        while decimals and not (own % 10).any() and not (shared % 10).any():
            own, shared, decimals = own // 10, shared // 10, decimals - 1
        digest = hashlib.sha256(f"{decimals} {self.weight_decimals} {self.capacity}".encode())
        for part in (self.weight_units, own, pairs.indptr, pairs.indices, shared):
            digest.update(part.astype("<i8").data)
        return digest.hexdigest()[:32]

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.size} items, capacity {self.capacity}>"

    def _usable_units(self, capacity: Number) -> int:
        return room_in_units(capacity, self.weight_units, self.weight_decimals, self._unrounded)

    def _items(self, selected: Iterable[int]) -> NDArray[np.int64]:
        items = np.array(list(selected), dtype=np.int64)
        in_range = np.all((items >= 0) & (items < self.size))
        if not in_range or np.unique(items).size != items.size:
            raise InstanceError(
                f"A selection lists item numbers from 0 to {self.size - 1}, each at most once."
            )
        return items

    def _check_rounding(self, given: sparse.csr_array, fitting: NDArray) -> None:
        """Refuse to round away what the items that fit earn, for the sake of one that cannot."""
        usable = np.repeat(fitting, np.diff(given.indptr)) & fitting[given.indices]
        values = given.data[usable]
        lost = np.abs(
            array_from_units(self.profit_units.data[usable], self.profit_decimals) - values
        )
        if lost.max(initial=0) > 1e-9 * values.max(initial=0):
            raise InstanceError(
                f"The profit {values[lost.argmax()]} is too fine to hold exactly beside the "
                f"largest, {given.data.max():g}. Round the small profits or lower the large one."
            )

    def _allow_for_rounding(self, given: NDArray) -> None:
        """Keep what fitted fitting, and refuse weights so far apart that too much would."""
        held = self.weights
        if given.dtype != np.float64:  # these are the decimals that they print as
            total = from_units(self.weight_units.sum(), self.weight_decimals)
            if self.capacity < total and float(str(given.sum())) <= self.capacity:
                self.capacity = total
            return
        if np.abs(held - given).sum() * 10.0**self.weight_decimals > 0.001:
            self._unrounded = given.copy()
        lost = np.where(held <= self.capacity, np.abs(held - given), 0)
        item = int(np.argmax(lost))
        if lost[item] > 1e-9 * min(self.capacity, float(given.sum())):
            raise InstanceError(
                f"weights[{item}] is {given[item]}, too fine to hold exactly beside the largest "
                f"weight, {given.max():g}. Round the small weights or lower the large one."
            )
