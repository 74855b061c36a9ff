"""Max Clique as the paper suggests it: solve the QKP for k = 2, 3, ... until no clique is found."""

from collections.abc import Iterator
from typing import NamedTuple

from nqea.errors import InstanceError
from nqea.instances.graphs import is_graph
from nqea.instances.instance import Instance
from nqea.running.start import solve

TRIES = 5
SECONDS_A_TRY = 2


class Attempt(NamedTuple):
    k: int
    selected: list[int]
    edges: int
    runs: int

    @property
    def needed(self) -> int:
        return self.k * (self.k - 1) // 2

    @property
    def found(self) -> bool:
        return self.edges == self.needed


def raise_k(graph: Instance, preset: str = "paper", seed: int = 0) -> Iterator[Attempt]:
    """One attempt for each k, ending with the first that fails.

    A success is a clique that anyone can check. A failure proves nothing, as the search is a
    heuristic. The target k(k - 1) is what a clique is, not an answer known beforehand.
    """
    if not is_graph(graph):
        raise InstanceError("Max Clique needs a graph: generate one, or read a DIMACS file.")
    for k in range(2, graph.size + 1):
        instance, target = graph.with_capacity(k), k * (k - 1)
        results = []
        for run in range(TRIES):
            results.append(
                solve(instance, preset, seed + run, 1000, time_limit=SECONDS_A_TRY, target=target)
            )
            if results[-1].profit == target:
                break
        best = max(results, key=lambda result: result.profit)
        yield (attempt := Attempt(k, best.selected, int(best.profit) // 2, len(results)))
        if not attempt.found:
            return


def conclusion(attempts: list[Attempt]) -> str:
    last = attempts[-1]
    if last.found:
        return f"All {last.k} nodes are joined to each other, so the whole graph is a clique."
    return (
        f"The largest clique found has {last.k - 1} node{'s' * (last.k > 2)}. At k = {last.k}, the "
        f"best of {last.runs} runs had {last.edges} of {last.needed} edges. That is no proof that "
        "there is no larger clique: the search is a heuristic."
    )
