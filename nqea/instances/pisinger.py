"""Pisinger's generator of random instances, draw for draw."""

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.instances.generators import DENSITY, INDEX, ITEMS, PISINGER, RANGE
from nqea.instances.instance import Instance
from nqea.instances.units import share_of

_MULTIPLIER, _INCREMENT, _MASK = 0x5DEECE66D, 11, 2**48 - 1


class _Lrand48:
    """POSIX lrand48, able to look many draws ahead in one vector step."""

    def __init__(self, seed: int, horizon: int) -> None:
        self._state = ((seed & 0xFFFFFFFF) << 16) | 0x330E
        # k steps of the generator are again one multiplication and one addition.
        powers = np.cumprod(np.full(horizon, _MULTIPLIER, np.uint64))
        self._multipliers = powers
        self._increments = (np.cumsum(powers) - powers + np.uint64(1)) * np.uint64(_INCREMENT)

    def peek(self, count: int) -> NDArray[np.int64]:
        states = self._multipliers[:count] * np.uint64(self._state) + self._increments[:count]
        return ((states & np.uint64(_MASK)) >> np.uint64(17)).astype(np.int64)

    def skip(self, count: int) -> None:
        multiplier, increment = int(self._multipliers[count - 1]), int(self._increments[count - 1])
        self._state = (multiplier * self._state + increment) & _MASK

    def draw(self, limit: int) -> int:
        value = int(self.peek(1)[0]) % limit
        self.skip(1)
        return value


def generate(
    items: int = ITEMS.default,
    coefficient_range: int = RANGE.default,
    density: int = DENSITY.default,
    index: int = INDEX.default,
    capacity_share: float | None = None,
) -> Instance:
    """Make instance number ``index`` of Pisinger's series with these parameters.

    Profits run from 1 to ``coefficient_range``, weights to half of it, and ``density`` percent of
    the profits are not zero. The capacity is drawn, unless ``capacity_share`` sets it as a share
    of the total weight. The defaults give the 100-item instance of the paper's Table V.
    """
    values = PISINGER.checked(
        items=items,
        coefficient_range=coefficient_range,
        density=density,
        index=index,
        capacity_share=capacity_share,
    )
    items, coefficient_range, density, index, share = values.values()

    random = _Lrand48(index + items + coefficient_range + density, horizon=2 * items)
    profits = np.zeros((items, items), np.int16 if coefficient_range < 2**15 else np.int32)
    weights = np.zeros(items, np.int64)
    for item in range(items):
        row = _draw_row(random, item + 1, coefficient_range, density)
        profits[item, : item + 1] = profits[: item + 1, item] = row
        weights[item] = random.draw(coefficient_range // 2) + 1

    total = int(weights.sum())
    if total <= 50 and share is None:
        raise InstanceError(
            f"The weights add up to {total}, and Pisinger's generator needs more than 50. "
            "Ask for more items or a larger coefficient range, or give a capacity share."
        )
    instance = Instance(
        profits,
        weights,
        random.draw(total - 50) + 50 if share is None else share_of(total, share),
        name=f"pisinger_{items}_{coefficient_range}_{density}_{index}",
        origin=f"Pisinger's generator: {items} items, range {coefficient_range}, "
        f"density {density} %, index {index}",
    )
    instance.recipe = PISINGER.recipe(values)
    return instance


def _draw_row(random: _Lrand48, length: int, limit: int, density: int) -> NDArray[np.int64]:
    """Each entry takes one draw to decide whether it is zero and, if not, one for its value."""
    draws = random.peek(2 * length)
    position = np.arange(draws.size)
    passes = draws % 100 < density
    # The draw after a failing one always decides an entry; from there, deciding and value
    # draws alternate for as long as the draws pass.
    restart = np.maximum.accumulate(np.where(np.r_[True, ~passes[:-1]], position, 0))
    deciding = np.flatnonzero((position - restart) % 2 == 0)[:length]
    random.skip(int(deciding[-1]) + 1 + int(passes[deciding[-1]]))
    return np.where(passes[deciding], draws[deciding + 1] % limit + 1, 0)
