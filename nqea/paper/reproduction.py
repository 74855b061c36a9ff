"""The runs and proofs by which the paper's Table V and its claims are checked."""

import threading
from collections.abc import Generator
from concurrent.futures import Executor, wait
from functools import cache
from typing import NamedTuple

from nqea.exact.prove import Proof, solve_exact
from nqea.experiments.catalogue import FIG_3
from nqea.experiments.configuration import OptionValues
from nqea.experiments.design import make_design
from nqea.experiments.experiment import Experiment
from nqea.instances.instance import Instance
from nqea.instances.pisinger import generate
from nqea.instances.samples import sample
from nqea.instances.table_v import TABLE_V

READINGS = ("literal", "paper")
PAPERS_LARGEST = 400  # items
ITERATIONS, HYBRID_ITERATIONS = 1000, 100
PRESETS: dict[str, OptionValues] = {
    **{reading: {"preset": reading, "iterations": ITERATIONS} for reading in READINGS},
    "hybrid": {"preset": "hybrid", "iterations": HYBRID_ITERATIONS},
}
DENSITIES = (25, 50, 75, 100)
_RATIOS = {name: options for name, options in FIG_3.items() if options}
_PROOF_SECONDS = 20
_POLL_SECONDS = 0.2


class Scale(NamedTuple):
    table_seeds: int = 25
    ratio_seeds: int = 30
    # Items, and how many instances of that size at each density.
    survey: tuple[tuple[int, int], ...] = (
        (50, 3),
        (100, 3),
        (200, 3),
        (400, 3),
        (700, 1),
        (1000, 1),
    )


class Reproduction:
    """``run`` does the parts in turn, and after an interruption goes on where it stopped."""

    def __init__(self, scale: Scale) -> None:
        self.scale = scale
        self.instances = [sample(f"table-v-{row.items}") for row in TABLE_V]
        self.table = Experiment(make_design(self.instances, PRESETS, scale.table_seeds))
        self.proofs: dict[Instance, Proof] = {}
        self.ratios = {
            reading: Experiment(
                make_design(sample("table-v-100"), _ratios(reading), scale.ratio_seeds)
            )
            for reading in READINGS
        }
        self.survey: Experiment | None = None  # made when its turn comes
        self.stage = "Starting"
        self.finished = False

    def run(self, executor: Executor) -> Generator[object, None, None]:
        self.stage = "Proving the optima"
        for instance in self.instances:
            if instance not in self.proofs:
                yield from self._prove(instance, executor)
        self.stage = "Running Table V"
        yield from self.table.run(executor)
        self.stage = "Comparing the ratios"
        for experiment in self.ratios.values():
            yield from experiment.run(executor)
        self.stage = "Running on fresh instances"
        self.survey = self.survey or Experiment(make_design(_survey(self.scale.survey), PRESETS, 1))
        yield from self.survey.run(executor)
        self.finished = True

    def progress(self) -> float:
        """The share of the work that is done. The weights are rough shares of the time."""
        survey = self.survey.done / self.survey.total if self.survey else 0
        ratios = sum(
            experiment.done / experiment.total for experiment in self.ratios.values()
        ) / len(self.ratios)
        proofs = len(self.proofs) / len(self.instances)
        table = self.table.done / self.table.total
        return 0.02 * proofs + 0.38 * table + 0.2 * ratios + 0.4 * survey

    def _prove(self, instance: Instance, executor: Executor) -> Generator[None, None, None]:
        cancel = threading.Event()
        future = executor.submit(solve_exact, instance, _PROOF_SECONDS, cancel=cancel)
        try:
            while not wait([future], _POLL_SECONDS).done:
                yield
        finally:
            future.cancel()
            cancel.set()
        self.proofs[instance] = future.result()


def _ratios(reading: str) -> dict[str, OptionValues]:
    return {name: options | PRESETS[reading] for name, options in _RATIOS.items()}


@cache
def _survey(sizes: tuple[tuple[int, int], ...]) -> list[Instance]:
    """Pisinger's instances, none of them in Table V. Sizes are mixed, for steady progress."""
    return [
        generate(items, 100, density, index)
        for density in DENSITIES
        for items, count in sizes
        for index in range(3, 3 + count)
    ]
