"""The qubit operators. A qubit is one angle θ in [0, π/2]: α = cos θ, β = sin θ, P(1) = sin²θ."""

import math

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits
from nqea.kernels.random import Random, draw_at, reserve, to_unit

Angles = NDArray[np.float64]

ONE = math.pi / 2  # the pole at which a qubit is always observed as 1
EVEN = math.pi / 4
_LEANING_IN = math.asin(math.sqrt(0.8))
SETTLED = math.asin(math.sqrt(0.02))  # a qubit within this angle of a pole has settled
_NEARLY_OUT = 1e-3  # closing in on 0 itself would end in slow, subnormal numbers
_SINE_SERIES = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(7, -1, -1))


def initial_angles(chosen: Bits) -> Angles:
    """Step 5: P(1) is 0.8 for the greedy solution's items and 0.2 for the others."""
    return np.where(chosen, _LEANING_IN, ONE - _LEANING_IN)


@kernel
def probability(angle: float) -> float:
    """sin²θ to 1e-11, by a series: it vectorizes, and it is the same on every machine."""
    turn = 2 * angle - ONE
    series = 0.0
    for coefficient in _SINE_SERIES:
        series = series * (turn * turn) + coefficient
    return 0.5 + 0.5 * series * turn


@kernel
def observed_bit(angle: float, draw: float) -> bool:
    """Table I: the bit is 0 if the draw is below α², else 1."""
    return draw >= 1 - probability(angle)


@kernel
def observe(angles: Angles, bits: Bits, random: Random) -> None:
    """Section II-B: draw one bit from each qubit. The qubits stay as they are."""
    draws = reserve(random, angles.size)
    for item in range(angles.size):
        bits[item] = observed_bit(angles[item], to_unit(draw_at(draws, item)))


@kernel
def no1(angles: Angles, neighbour: Angles, random: Random) -> None:
    """Section III-C, exploring: move each qubit a random part of the way to a random pole."""
    draws = reserve(random, angles.size)
    for item in range(angles.size):
        draw = draw_at(draws, item)
        pole = ONE if draw & np.uint64(1) else 0.0
        neighbour[item] = angles[item] + to_unit(draw) * (pole - angles[item])


@kernel
def no2(angles: Angles, best: Bits, neighbour: Angles, random: Random) -> None:
    """Section III-D, exploiting: move each qubit a random part of the way to the best's bit."""
    draws = reserve(random, angles.size)
    for item in range(angles.size):
        pole = ONE if best[item] else 0.0
        neighbour[item] = angles[item] + to_unit(draw_at(draws, item)) * (pole - angles[item])


@kernel
def no3(angles: Angles, observed: Bits, best: Bits, best_lead: int, learning_rate: float) -> None:
    """Table IV: where the two solutions differ, turn the qubit toward the fitter one's bit.

    ``best_lead`` is the best solution's profit less the observed one's.
    """
    if best_lead == 0:
        return
    fitter = best if best_lead > 0 else observed
    for item in range(angles.size):
        if observed[item] != best[item]:
            turn = learning_rate if fitter[item] else -learning_rate
            angles[item] = min(max(angles[item] + turn, 0.0), ONE)


@kernel
def turn_toward(angles: Angles, bits: Bits, turn: float) -> None:
    """NO3 as `hybrid` has it: turn every qubit toward its bit, by ``turn`` if it is even.

    The turn is in proportion to the way left, so a qubit stays open while its bit keeps changing.
    """
    part = min(1.0, turn / EVEN)
    for item in range(angles.size):
        angles[item] += part * ((ONE - _NEARLY_OUT if bits[item] else _NEARLY_OUT) - angles[item])


@kernel
def reinforce(
    angles: Angles, best: Bits, no1_angles: Angles, no2_angles: Angles, kept_within: float
) -> None:
    """Step 12: where p and both kept strings agree with the best's bit, take the most certain.

    p agrees if it leans toward that bit, and a kept string if it is within ``kept_within`` of it.
    """
    for item in range(angles.size):
        lowest = min(no1_angles[item], no2_angles[item])
        highest = max(no1_angles[item], no2_angles[item])
        if best[item] and angles[item] > EVEN and lowest > ONE - kept_within:
            angles[item] = max(angles[item], highest)
        elif not best[item] and angles[item] < EVEN and highest < kept_within:
            angles[item] = min(angles[item], lowest)


@kernel
def count_settled(angles: Angles) -> int:
    """Step 13: the qubits whose P(1) is below 0.02 or above 0.98."""
    settled = 0
    for item in range(angles.size):
        settled += (angles[item] < SETTLED) | (angles[item] > ONE - SETTLED)
    return settled


@kernel
def mean_entropy(angles: Angles) -> float:
    """Bits of uncertainty a qubit: 1 if all are even, 0 if all are certain."""
    total = 0.0
    for item in range(angles.size):
        one = probability(angles[item])
        if 0 < one < 1:
            total -= one * math.log2(one) + (1 - one) * math.log2(1 - one)
    return total / angles.size
