"""Build the profit matrix from a file's rows or entries, and walk it for the writers."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.instances.instance import Instance
from nqea.instances.units import array_from_units


class MatrixRows:
    """A square matrix that grows by a row at a time and keeps only what is not zero."""

    def __init__(self) -> None:
        self._columns: list[NDArray] = []
        self._values: list[NDArray] = []

    def add(self, row: NDArray, first_column: int = 0) -> None:
        (columns,) = (row != 0).nonzero()
        values = row[columns]
        if values.dtype.kind == "i" and values.max(initial=0) < 2**14:
            values = values.astype(np.int16)
        self._columns.append((columns + first_column).astype(np.int32))
        self._values.append(values)

    def matrix(self) -> sparse.csr_array:
        size = len(self._values)
        starts = np.cumsum([0, *map(len, self._values)], dtype=np.int32)
        values, columns = np.concatenate(self._values), np.concatenate(self._columns)
        return sparse.csr_array((values, columns, starts), shape=(size, size))


def scattered(values: NDArray, places: NDArray, size: int) -> NDArray:
    row = np.zeros(size, values.dtype)
    row[places] = values
    return row


def first_repeat(first: NDArray, second: NDArray, size: int) -> tuple[int, int] | None:
    """The positions of the first (first, second) that comes again, and of its repeat."""
    keys = first.astype(np.int32) * size + second.astype(np.int32)
    if (np.diff(keys) > 0).all() or np.diff(np.sort(keys)).all():
        return None
    order = np.argsort(keys, kind="stable")
    again = int(order[1:][np.diff(keys[order]) == 0].min())
    return int(np.argmax(keys == keys[again])), again


def upper_rows(instance: Instance) -> Iterator[NDArray]:
    """For each item, its own profit and then its whole profit with each later item."""
    pairs, own = instance.pair_units(), instance.profit_units.diagonal()
    for item in range(instance.size):
        row = np.zeros(instance.size - item, np.int64)
        span = slice(pairs.indptr[item], pairs.indptr[item + 1])
        row[0] = own[item]
        row[pairs.indices[span] - item] = pairs.data[span]
        yield array_from_units(row, instance.profit_decimals)


def pair_example(profits: sparse.csr_array) -> tuple[int, int] | None:
    """The row and column of the first pair profit that is not zero."""
    if profits.shape[0] >= profits.nnz == np.count_nonzero(profits.diagonal()):
        return None  # a plain knapsack, seen without a look at each row
    for row in range(profits.shape[0]):
        span = slice(profits.indptr[row], profits.indptr[row + 1])
        columns = profits.indices[span][(profits.indices[span] != row) & (profits.data[span] != 0)]
        if columns.size:
            return row, int(columns.min())
    return None


def counted_once(
    profits: sparse.csr_array, names: list[str] | None = None, how: str = "given and counted once"
) -> str:
    """The convention that a pair earns one cell, with the file's first pair as the example."""
    if (pair := pair_example(profits)) is None:
        return "No pair has a profit, so this is a plain knapsack."
    return f"Each pair is {how}: {_earning(pair, names, f'{profits[pair]:.15g}')}"


def counted_twice(
    profits: sparse.csr_array, pair: tuple[int, int] | None, names: list[str] | None = None
) -> str:
    """The convention that a pair earns both of its cells, with ``pair`` as the example."""
    if pair is None:
        return counted_once(profits)
    one, other = profits[pair].item(), profits[pair[::-1]].item()
    amount = f"{one:.15g} + {other:.15g} = {one + other:.15g}"
    return f"A pair earns both of its cells: {_earning(pair, names, amount)}"


def _earning(pair: tuple[int, int], names: list[str] | None, amount: str) -> str:
    who = " and ".join(names[item] if names else f"item {item}" for item in pair)
    return f"{who} together earn {amount} on top of their own profits."
