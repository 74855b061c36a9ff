"""Random numbers that belong to a run, not to a thread: SplitMix64 in a one-element array.

Its k-th draw depends on the state and k alone, so a loop over ``draw_at`` is vectorized.
"""

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel

Random = NDArray[np.uint64]

_STEP = np.uint64(0x9E3779B97F4A7C15)


def seeded(seed: int) -> Random:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64)


@kernel
def reserve(random: Random, count: int) -> np.uint64:
    """Set ``count`` draws aside, to be read with ``draw_at``."""
    start = random[0]
    random[0] = start + np.uint64(count) * _STEP
    return start


@kernel
def draw_at(start: np.uint64, position: int) -> np.uint64:
    bits = start + np.uint64(position + 1) * _STEP
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@kernel
def to_unit(bits: np.uint64) -> float:
    """The top 31 bits of a draw as a number in [0, 1). The low bits stay free for coin flips."""
    return float(np.int32(bits >> np.uint64(33))) * 2.0**-31


@kernel
def uniform(random: Random) -> float:
    return to_unit(draw_at(reserve(random, 1), 0))


@kernel
def below(random: Random, limit: int) -> int:
    """A whole number from 0 to ``limit`` - 1."""
    return int(uniform(random) * limit)
