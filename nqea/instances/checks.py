"""Turn what a caller passed to ``Instance`` into clean arrays, or say what is wrong with it."""

import math
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.errors import InstanceError
from nqea.instances.limits import check_size
from nqea.instances.units import NOISE, Number


def checked_weights(weights: Any) -> NDArray:
    values = _numeric(weights, "weights")
    if values.ndim != 1:
        raise InstanceError(f"The weights must be one number an item; got shape {values.shape}.")
    check_size(values.size)
    values = _without_noise(values)
    if (item := _first_bad(values)) is not None:
        raise InstanceError(f"weights[{item}] is {values[item]}; expected a number, 0 or more.")
    return values


def checked_profits(profits: Any, items: int) -> sparse.csr_array:
    given = profits if sparse.issparse(profits) else _numeric(profits, "profits")
    if given.shape != (items, items):
        raise InstanceError(
            f"The profits must be a {items} × {items} matrix, as there are {items} weights; "
            f"got shape {given.shape}."
        )
    matrix = _compressed(given)
    matrix.data = _without_noise(matrix.data)
    if (entry := _first_bad(matrix.data)) is not None:
        row = np.searchsorted(matrix.indptr, entry, side="right") - 1
        raise InstanceError(
            f"profits[{row}][{matrix.indices[entry]}] is {matrix.data[entry]}; "
            "expected a number, 0 or more."
        )
    return matrix


def checked_number(value: Any, what: str) -> Number:
    """A finite number, 0 or more, as an int where it is whole."""
    if isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 0:
        return int(value)
    if isinstance(value, Real | Decimal) and not isinstance(value, Integral):
        # Through text, so that a float32 0.3 stays 0.3.
        number = float(str(value) if isinstance(value, np.floating) else value)
        if math.isfinite(number) and number >= 0:
            return int(number) if number.is_integer() else number
    raise InstanceError(f"The {what} is {value!r}; expected a number, 0 or more.")


def checked_names(names: Iterable[Any], items: int) -> tuple[str, ...]:
    texts = tuple(str(name) for name in names)
    if len(texts) != items:
        raise InstanceError(f"There are {len(texts)} item names for {items} items.")
    name, count = Counter(texts).most_common(1)[0]
    if count > 1:
        raise InstanceError(f"The item name {name!r} is used {count} times; names must differ.")
    return texts


def _numeric(values: Any, what: str) -> NDArray:
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O":
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InstanceError(f"The {what} must be numbers, in rows of equal length.") from error
    if array.dtype.kind not in "biuf":
        raise InstanceError(f"The {what} must be real numbers, not {array.dtype.name} values.")
    return array.astype(np.float32) if array.dtype == np.float16 else array


def _compressed(given: Any) -> sparse.csr_array:
    if sparse.issparse(given):
        matrix = sparse.csr_array(given, copy=True)
        matrix.sum_duplicates()
        return matrix
    # A band of rows at a time: scipy's conversion needs 16 bytes an entry on the side.
    bands = [sparse.csr_array(given[top : top + 256]) for top in range(0, len(given), 256)]
    return sparse.vstack(bands, format="csr")


def _without_noise(values: NDArray) -> NDArray:
    """The -2e-16 that float arithmetic leaves of a zero is zero."""
    if values.dtype.kind != "f" or not values.min(initial=0) < 0:
        return values
    noise = max(NOISE, 8 * float(np.finfo(values.dtype).eps)) * values.max()
    return np.where((-noise <= values) & (values < 0), 0, values)


def _first_bad(values: NDArray) -> int | None:
    good = np.isfinite(values) & (values >= 0)
    return None if good.all() else int(np.argmin(good))
