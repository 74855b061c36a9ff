"""Random numbers for the story generators that are the same on every version of NumPy."""

import math

import numpy as np
from numpy.typing import NDArray


class Draws:
    """NumPy promises to keep PCG64's raw stream, but not what its Generator makes of it."""

    def __init__(self, seed: int) -> None:
        self._bits = np.random.PCG64(seed)

    def uniform(self, *shape: int) -> NDArray:
        return (self._bits.random_raw(math.prod(shape)) >> np.uint64(11)).reshape(shape) / 2**53

    def order(self, count: int) -> NDArray:
        return np.argsort(self.uniform(count), kind="stable")

    def spread_points(self, count: int) -> NDArray:
        """Points in the disc inside the unit square, each the least crowded of a few tries."""
        points = np.empty((0, 2))
        while len(points) < count:
            tries = np.rint(self.uniform(5, 2) * 10_000) / 10_000
            tries = tries[distances(tries, np.array([[0.5, 0.5]]))[:, 0] < 0.5]
            if len(tries):
                room = distances(tries, points).min(axis=1, initial=1)
                points = np.vstack([points, tries[room.argmax()]])
        return points


def distances(these: NDArray, those: NDArray) -> NDArray:
    """By products and a square root alone, which every machine rounds alike."""
    across, up = (these[:, None, axis] - those[None, :, axis] for axis in (0, 1))
    return np.sqrt(across * across + up * up)
