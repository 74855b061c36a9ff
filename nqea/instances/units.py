"""Decimal numbers as whole units, so that sums and the capacity test are exact."""

import math
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError

Number = int | float

MAX_TOTAL = 2**61  # leaves room to add two totals in an int64
SIGNIFICANT_DIGITS = 15  # what a float64, and so a spreadsheet, holds reliably
NOISE = 1e-12  # a share of the largest number; float arithmetic leaves less than this of a zero
_BLOCK = 1 << 20


def to_units(values: NDArray, what: str) -> tuple[NDArray[np.integer], int]:
    """Return non-negative ``values`` as whole multiples of 10**-decimals, and ``decimals``.

    The fewest decimals that hold every value are used. Where no number of decimals does (1/3),
    values are rounded to 15 digits of the largest, or fewer if their total would overflow.
    """
    total = float(values.sum(dtype=np.float64))
    if total >= MAX_TOTAL:
        raise InstanceError(
            f"The {what} add up to {total:.3g}, over the limit of {MAX_TOTAL:.3g}. "
            "Divide them all by a power of ten."
        )
    if values.dtype.kind != "f" or total == 0:
        return values.astype(_narrowest(int(values.max(initial=0)))), 0
    largest = float(values.max())
    most = min(
        SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(largest)),
        math.floor(math.log10(MAX_TOTAL) - math.log10(total)),
        300,
    )
    blocks = [slice(start, start + _BLOCK) for start in range(0, values.size, _BLOCK)]
    decimals = 0
    for block in blocks:
        while decimals < most and not _is_whole(values[block], decimals):
            decimals += 1
    units = np.empty(values.size, _narrowest(round(largest * 10.0**decimals)))
    for block in blocks:
        units[block] = np.rint(values[block].astype(np.float64) * 10.0**decimals)
    return units, decimals


def from_units(units: int, decimals: int) -> Number:
    """An int where the instance's numbers are whole, else the nearest float."""
    return int(units) if decimals == 0 else int(units) / 10**decimals


def array_from_units(units: NDArray, decimals: int) -> NDArray:
    """``from_units`` for an array, in a type wide enough for users' own sums."""
    return units.astype(np.int64) if decimals == 0 else units / 10.0**decimals


def exact_units(value: Number, decimals: int) -> Decimal:
    """One number in units, unrounded: 0.35 at one decimal is 3.5."""
    whole = isinstance(value, int) or value.is_integer()
    return Decimal(int(value) if whole else f"{value:.{SIGNIFICANT_DIGITS}g}").scaleb(decimals)


def room_in_units(
    capacity: Number, units: NDArray, decimals: int, unrounded: NDArray | None
) -> int:
    """The most that the ``units`` of a selection may add up to.

    Where the weights were rounded, that is the capacity, the noise of a float sum, and the most
    that rounding can have added to a selection that fits. So six weights of 1/6 fit in 1.
    """
    total, limit = int(units.sum()), Decimal(min(capacity, 2 * MAX_TOTAL) * (1 + 2**-51))
    if unrounded is None:
        noisy = limit.scaleb(decimals) if isinstance(capacity, float) else 0
        return min(int(max(exact_units(capacity, decimals), noisy)), total)
    if capacity >= min(float(unrounded.sum()), sum(unrounded.tolist())):
        return total
    added = [
        max(whole - Decimal(weight).scaleb(decimals), Decimal(0))
        for whole, weight in zip(units.tolist(), unrounded.tolist(), strict=True)
        if weight <= limit
    ]
    most_items = int(np.searchsorted(np.sort(unrounded).cumsum(), capacity * (1 + NOISE), "right"))
    return min(int(limit.scaleb(decimals) + sum(sorted(added, reverse=True)[:most_items])), total)


def share_of(total: int, share: float) -> int:
    """Rounded down, but 0.29 of 100 is 29 and not 28."""
    return int(Decimal(str(share)) * total)


def _is_whole(values: NDArray, decimals: int) -> bool:
    scaled = values.astype(np.float64) * 10.0**decimals
    noise = np.finfo(values.dtype).eps / 2 + 2 * np.finfo(np.float64).eps
    return bool(np.all(np.abs(scaled - np.rint(scaled)) <= noise * scaled))


def _narrowest(largest: int) -> type[np.integer]:
    """The narrowest type in which two values can be added, as a pair's two cells are."""
    return np.int16 if largest < 2**14 else np.int32 if largest < 2**30 else np.int64
