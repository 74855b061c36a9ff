"""NQEA's `paper` preset in plain NumPy: the speed benchmark's yardstick and the tests' oracle.

It shares no code with the solver, values every solution as x'Px from scratch, and draws the same
random numbers, so the two must agree on every iteration.
"""

import numpy as np
from numpy.typing import NDArray

import nqea

HALF_PI = np.pi / 2
STEP = 0x9E3779B97F4A7C15


class SplitMix:
    def __init__(self, seed: int) -> None:
        self.state = int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0])

    def bits(self, count: int) -> NDArray[np.uint64]:
        z = np.uint64(self.state) + np.arange(1, count + 1, dtype=np.uint64) * np.uint64(STEP)
        self.state = (self.state + count * STEP) % 2**64
        z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        return z ^ (z >> np.uint64(31))

    def uniform(self, count: int) -> NDArray[np.float64]:
        return unit(self.bits(count))


def unit(bits: NDArray[np.uint64]) -> NDArray[np.float64]:
    return (bits >> np.uint64(33)) / 2.0**31


class NumpyNqea:
    """For instances with whole profits and whole weights from 1 up to the capacity."""

    def __init__(self, instance: nqea.Instance, seed: int) -> None:
        self.order = order = np.argsort(-instance.item_profits / instance.weights, kind="stable")
        self.matrix = instance.profits[np.ix_(order, order)].astype(float)  # floats use BLAS
        self.own = self.matrix.diagonal()
        self.pairs = self.matrix + self.matrix.T - 2 * np.diag(self.own)
        self.weights, self.capacity = instance.weights[order], instance.capacity
        self.inverse_weights = (1 / self.weights).astype(np.float32)
        self.random = SplitMix(seed)
        self.size = instance.size

        self.best = np.zeros(self.size, bool)
        for item in range(self.size):
            self.best[item] = self.weights @ self.best + self.weights[item] <= self.capacity
        self.best_profit = self.profit(self.best)
        self.angles = np.arcsin(np.sqrt(np.where(self.best, 0.8, 0.2)))
        self.kept = np.stack([self.angles, self.angles])
        self.iteration = 0
        self.trials: list[tuple] = []  # rows as in ``Result.trials``

    def run(self, iterations: int, trials: int = 10) -> list[float]:
        """The best profit after each iteration, under Table III's schedule."""
        self.consider(self.observe(self.angles), "observation")
        curve = [self.best_profit]
        for iteration in range(iterations):
            self.iteration += 1
            for _ in range(trials):
                self.trial((0.9, 0.7, 0.5, 0.3, 0.1)[5 * iteration // iterations])
            self.learn()
            curve.append(self.best_profit)
            if np.mean(np.abs(np.sin(self.angles) ** 2 - 0.5) > 0.48) > 0.98:
                break
        return curve

    def trial(self, no1_share: float) -> None:
        explores = self.random.uniform(1)[0] < no1_share
        bits = self.random.bits(self.size)
        poles = HALF_PI * (bits & np.uint64(1) if explores else self.best)
        neighbour = self.angles + unit(bits) * (poles - self.angles)
        solution = self.observe(neighbour)
        start, stop = np.sort((self.random.uniform(2) * self.size).astype(int))
        child = self.best.copy()
        child[start : stop + 1] = solution[start : stop + 1]
        source = "no1" if explores else "no2"
        if self.consider(solution, source):
            self.kept[0 if explores else 1] = neighbour
        self.consider(self.repair(child), f"{source}_crossover")

    def learn(self) -> None:
        observed = self.observe(self.angles)
        lead = np.sign(self.best_profit - self.profit(observed))
        turn = lead * (self.best.astype(int) - observed) * (0.001 * np.pi)
        self.angles = np.clip(self.angles + turn, 0, HALF_PI)
        self.consider(observed, "observation")
        strings = np.vstack([self.angles, self.kept])
        low, high = strings.min(axis=0), strings.max(axis=0)
        self.angles = np.where(self.best & (low > np.pi / 4), high, self.angles)
        self.angles = np.where(~self.best & (high < np.pi / 4), low, self.angles)

    def observe(self, angles: NDArray) -> NDArray:
        return self.repair(self.random.uniform(self.size) >= np.cos(angles) ** 2)

    def repair(self, x: NDArray) -> NDArray:
        marginal, room = self.own + self.pairs @ x, self.capacity - self.weights @ x
        while room < 0:
            ratio = np.where(x, marginal.astype(np.float32) * self.inverse_weights, np.inf)
            item = self.size - 1 - int(ratio[::-1].argmin())
            x[item], room = False, room + self.weights[item]
            marginal -= self.pairs[item]
        while (fits := ~x & (self.weights <= room)).any():
            ratio = np.where(fits, marginal.astype(np.float32) * self.inverse_weights, -1)
            item = int(ratio.argmax())
            x[item], room = True, room - self.weights[item]
            marginal += self.pairs[item]
        return x

    def profit(self, x: NDArray) -> float:
        return float(x @ self.matrix @ x)

    def consider(self, x: NDArray, source: str) -> bool:
        profit, number = self.profit(x), len(self.trials) + 1
        distance = np.count_nonzero(x != self.best)
        self.trials.append((self.iteration, number, source, profit, self.best_profit, distance))
        if profit <= self.best_profit:
            return False
        self.best, self.best_profit = x, profit
        return True
