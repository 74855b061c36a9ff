"""The paper's operators on NumPy arrays, for algorithms written in Python.

These call the solver's own kernels, check what they are given, and return new arrays. A qubit is an
angle θ from 0 to π/2, in radians, and is observed as 1 with probability sin²θ.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nqea.errors import InputError
from nqea.kernels.random import Random
from nqea.solver import qubits
from nqea.solver.options import OPTIONS
from nqea.solver.qubits import Angles

_LEARNING_RATE = replace(OPTIONS["learning_rate"], scheduled=False)
_ROUNDING = 1e-6  # π/2 as a float32 is a little more than π/2


class RunGenerator(np.random.Generator):
    """The ``rng`` that a run gives to a user's operator.

    Handed on to the operators here, it makes them draw what they would have drawn in that run. An
    operator that only calls the paper's therefore leaves the run exactly as it was.
    """

    of_kernels: Random
    order: NDArray[np.int64] = np.empty(0, np.int64)  # one that it spawns belongs to no run
    places: NDArray[np.int64]  # each item's place in that order

    @classmethod
    def of_run(cls, seed: int, random: Random, order: NDArray[np.int64]) -> "RunGenerator":
        rng = cls(np.random.PCG64(seed))
        rng.of_kernels, rng.order, rng.places = random, order, np.argsort(order)
        return rng


def observe(angles: ArrayLike, rng: np.random.Generator) -> NDArray[np.int64]:
    """Draw one bit from each qubit: 1 with probability sin²θ (Section II-B)."""
    return _drawn(qubits.observe, np.uint8, rng, checked_angles(angles)).astype(np.int64)


def no1(angles: ArrayLike, rng: np.random.Generator) -> Angles:
    """Explore: move each qubit a random part of the way to a random pole (Section III-C)."""
    return _drawn(qubits.no1, np.float64, rng, checked_angles(angles))


def no2(angles: ArrayLike, best: ArrayLike, rng: np.random.Generator) -> Angles:
    """Exploit: move each qubit a random part of the way to its bit in ``best`` (Section III-D)."""
    string = checked_angles(angles)
    return _drawn(qubits.no2, np.float64, rng, string, checked_bits(best, string.size, "best"))


def no3(
    angles: ArrayLike,
    observed: tuple[ArrayLike, float],
    best: tuple[ArrayLike, float],
    learning_rate: float = _LEARNING_RATE.default,
) -> Angles:
    """Learn: where two solutions differ, turn the qubit toward the fitter one's bit (Table IV).

    ``observed`` and ``best`` are pairs (bits, profit), as ``problem.evaluate`` returns them. If
    their profits are equal, no qubit turns. ``learning_rate`` is in radians.
    """
    string = checked_angles(angles)
    observed_bits, observed_profit = _checked_solution(observed, string.size, "observed")
    best_bits, best_profit = _checked_solution(best, string.size, "best")
    best_lead = int(best_profit > observed_profit) - int(best_profit < observed_profit)
    qubits.no3(string, observed_bits, best_bits, best_lead, _LEARNING_RATE.checked(learning_rate))
    return string


def checked_bits(given: ArrayLike, size: int, name: str) -> NDArray[np.uint8]:
    """A copy of ``size`` zeros and ones, which may be given as any numbers or as booleans."""
    array = _numbers(given, name, size)
    ones = array.astype(bool)
    if np.count_nonzero(wrong := ones != array):
        item = wrong.argmax()
        raise InputError(f"{name}[{item}] is {array[item]}; expected 0 or 1.")
    return ones.view(np.uint8)


def checked_angles(given: ArrayLike, size: int | None = None) -> Angles:
    """A copy, which a kernel may change."""
    array = _numbers(given, "angles", size)
    angles = np.minimum(np.maximum(array, 0, dtype=np.float64), qubits.ONE)
    if np.count_nonzero(angles != array):
        (wrong,) = np.nonzero(~(np.abs(angles - array) <= _ROUNDING))
        if wrong.size:
            advice = "np.clip(angles, 0, np.pi / 2) keeps them there."
            if np.isnan(array[wrong[0]]):
                advice = "Look for a division of 0 by 0, or a root or arcsine out of its range."
            raise InputError(
                f"angles[{wrong[0]}] is {array[wrong[0]]}; expected radians from 0 to π/2. {advice}"
            )
    return angles


def checked_chances(given: ArrayLike, size: int) -> NDArray[np.float64]:
    array = _numbers(given, "probabilities", size)
    if not (right := np.abs(array - 0.5) <= 0.5 + _ROUNDING).all():
        item = right.argmin()
        raise InputError(f"probabilities[{item}] is {array[item]}; expected a number from 0 to 1.")
    return array.astype(np.float64)


def _checked_solution(given: Any, size: int, name: str) -> tuple[NDArray[np.uint8], Any]:
    is_pair = isinstance(given, tuple | list) and len(given) == 2
    if not is_pair or not isinstance(given[1], Real) or math.isnan(given[1]):
        raise InputError(f"{name} must be a pair (bits, profit), as problem.evaluate returns it.")
    return checked_bits(given[0], size, f"{name}[0]"), given[1]


def _numbers(given: ArrayLike, name: str, size: int | None) -> NDArray:
    """One number for each item. With no ``size``, there may be any number of items."""
    try:
        array = np.asarray(given)
    except ValueError:  # rows of different lengths
        array = np.asarray(None)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} is {given!r:.60}; expected an array or a list of numbers.")
    if array.ndim != 1 or size not in (None, array.size):
        raise InputError(
            f"{name} has the shape {array.shape}; expected ({size or 'n'},), one for each item."
        )
    return array


def _drawn(kernel: Callable[..., None], dtype: type, rng: Any, *strings: NDArray) -> NDArray:
    """What a kernel writes. Its generator is a run's, or is seeded by one draw from the user's."""
    if not isinstance(rng, np.random.Generator):
        raise InputError(
            f"rng is {rng!r:.60}; expected a NumPy Generator, such as np.random.default_rng(0)."
        )
    written: NDArray = np.empty(strings[0].size, dtype)
    if isinstance(rng, RunGenerator) and 0 < rng.order.size == written.size:
        kernel(*[string[rng.order] for string in strings], written, rng.of_kernels)
        return written[rng.places]
    kernel(*strings, written, rng.bit_generator.random_raw(1))
    return written
