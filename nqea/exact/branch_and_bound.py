"""A proof of optimality whose caller owns the loop."""

import math
from collections.abc import Generator, Iterator, Sequence

import numpy as np

from nqea.exact.branch import explore
from nqea.exact.root import plant
from nqea.exact.state import Tree
from nqea.exact.tree import descend
from nqea.instances.instance import Instance
from nqea.kernels.knapsack import empty_knapsack, move_to
from nqea.kernels.problem import problem_of

_STEP_WORK = 1_000_000  # a few milliseconds
_FIRST_STRIDE = 0.25  # of the root's gap


class BranchAndBound:
    """Closes the gap between the best selection and an upper bound, a short step at a time.

    ``profit`` and ``bound`` are in the instance's units, and are valid between any two steps.
    """

    def __init__(self, instance: Instance, step_work: int = _STEP_WORK) -> None:
        self._problem = problem_of(instance)
        self._by_weight = np.argsort(self._problem.weight, kind="stable")
        self._step_work = step_work
        self._steps = self._prove()
        self.selected: list[int] = []
        self.profit = 0
        self.bound = instance.total_profit_units

    @property
    def proven(self) -> bool:
        return self.profit == self.bound

    def offer(self, selected: Sequence[int]) -> None:
        """Take this selection as the one to beat, if it fits and is the best so far."""
        problem = self._problem
        sack, bits = empty_knapsack(problem), np.isin(problem.order, selected).astype(np.uint8)
        move_to(problem, sack, bits, 0, bits.size)
        if sack.weight[0] <= problem.capacity and sack.profit[0] > self.profit:
            self.selected, self.profit = sorted(selected), int(sack.profit[0])

    def step(self) -> None:
        if not self.proven:
            next(self._steps, None)

    def close(self) -> None:
        """Free the tree now: it can be large, and would else wait for the garbage collector."""
        self._steps.close()

    def _prove(self) -> Generator[None, None, None]:
        """Search in rounds, each for a selection above an aim that is lower than the last.

        A depth-first search for the optimum itself would lower the bound only as it ends. Every
        round lowers it, and with each several times as long as the last, little work is repeated.
        """
        tree = yield from plant(self._problem, self._by_weight)
        progress = tree.progress[0]
        yield from self._explore(tree, aim=0)
        stride, last_work = _FIRST_STRIDE * (self.bound - self.profit), 0
        while not self.proven:
            aim = self.bound - math.ceil(stride)
            if aim - self.profit < stride / 2:
                aim = self.profit
            aim -= aim % int(progress["grain"])
            started = int(progress["work"])
            descend(tree)
            yield from self._explore(tree, aim)
            self.bound = max(aim, self.profit)
            work = int(progress["work"]) - started
            growth = work / last_work if last_work else 4
            stride *= min(2, max(0.5, math.log(6) / math.log(max(growth, 1.1))))
            last_work = work
            yield

    def _explore(self, tree: Tree, aim: int) -> Iterator[None]:
        progress = tree.progress[0]
        progress["aim"] = aim
        while True:
            progress["best"] = self.profit
            done = explore(tree, self._step_work)
            if progress["best"] > self.profit:
                self.profit = int(progress["best"])
                self.selected = sorted(self._problem.order[self._by_weight[tree.best]].tolist())
            root_bound = int(progress["root_bound"] - progress["root_bound"] % progress["grain"])
            self.bound = max(self.profit, min(self.bound, root_bound))
            if done:
                return
            yield
