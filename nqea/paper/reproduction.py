"""The runs and proofs by which the paper's Table V and its claims are checked."""

import threading
from collections.abc import Generator
from concurrent.futures import Executor
from typing import Any, NamedTuple

from nqea import threads
from nqea.exact.prove import Proof, solve_exact
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.catalogue import FIG_3
from nqea.experiments.plan.configuration import OptionValues
from nqea.experiments.plan.design import make_design
from nqea.files.samples import sample
from nqea.instances.instance import Instance
from nqea.instances.pisinger import generate
from nqea.instances.table_v import TABLE_V
from nqea.solver.options import PRESET_WORDS

PAPERS_LARGEST = 400  # items
ITERATIONS, HYBRID_ITERATIONS = 1000, 100
DENSITIES = (25, 50, 75, 100)

FAITHFUL, LITERAL, PAPER, ELITE, HYBRID = (
    PRESET_WORDS[name].label for name in ("faithful", "literal", "paper", "elite", "hybrid")
)
STRONG_START = f"{LITERAL}, strong start"
READINGS: dict[str, OptionValues] = {  # of the paper; the claims are judged for each
    FAITHFUL: {"preset": "faithful", "iterations": ITERATIONS},
    LITERAL: {"preset": "literal", "iterations": ITERATIONS},
    STRONG_START: {"preset": "literal", "start": "marginal", "iterations": ITERATIONS},
    PAPER: {"preset": "paper", "iterations": ITERATIONS},
}
ADDITIONS: dict[str, OptionValues] = {  # ours
    ELITE: {"preset": "elite", "iterations": ITERATIONS},
    HYBRID: {"preset": "hybrid", "iterations": HYBRID_ITERATIONS},
}
_RATIOS = {name: options for name, options in FIG_3.items() if "no1_share" in options}
_PROOF_SECONDS = 20


class Scale(NamedTuple):
    table_seeds: int
    ratio_seeds: int
    survey: dict[int, int]  # items, and how many instances of that size at each density


QUICK = Scale(5, 8, {50: 2, 100: 2, 200: 1, 400: 1})
FULL = Scale(25, 30, {50: 3, 100: 3, 200: 3, 400: 3, 700: 1, 1000: 1})


class Reproduction:
    """``run`` does the parts in turn, and after an interruption goes on where it stopped.

    ``results`` holds the finished parts: "table", then each reading's ratios under that reading's
    name, "survey" and "additions". Those that need no further kernels compiled come first.
    """

    def __init__(self, scale: Scale) -> None:
        self.scale = scale
        self.instances = [sample(f"table-v-{row.items}") for row in TABLE_V]
        self.results: dict[str, ResultTables] = {}
        self.proofs: dict[Instance, Proof] = {}
        self.stage = "Starting"
        self.finished = False
        self._experiments: dict[str, Experiment] = {}

    def run(self, executor: Executor) -> Generator[object, None, None]:
        scale = self.scale

        def part(name: str, *design: Any) -> Generator[object, None, None]:
            if name not in self.results:
                experiment = self._experiments.setdefault(name, Experiment(make_design(*design)))
                yield from experiment.run(executor)
                self.results[name] = ResultTables(experiment)

        self.stage = "Running Table V"
        yield from part("table", self.instances, READINGS, scale.table_seeds)
        self.stage = "Comparing the ratios"
        for reading, options in READINGS.items():
            ratios = {name: ratio | options for name, ratio in _RATIOS.items()}
            yield from part(reading, sample("table-v-100"), ratios, scale.ratio_seeds)
        self.stage = "Running on fresh instances"
        with_reference = READINGS | {HYBRID: ADDITIONS[HYBRID]}
        yield from part("survey", _survey(scale.survey), with_reference, 1)
        self.stage = "Running our own presets on Table V"
        yield from part("additions", self.instances, ADDITIONS, scale.table_seeds)
        self.stage = "Proving the optima"
        for instance in self.instances:
            if instance not in self.proofs:
                yield from self._prove(instance, executor)
        self.finished = True

    def progress(self) -> float:
        """The share of the work that is done. The weights are rough shares of the time."""
        weights = {"table": 0.2, "survey": 0.45, "additions": 0.12} | dict.fromkeys(READINGS, 0.05)
        begun = self._experiments.copy().items()
        runs = sum(weights[name] * part.done / part.total for name, part in begun)
        return runs + 0.03 * len(self.proofs) / len(self.instances)

    def _prove(self, instance: Instance, executor: Executor) -> Generator[None, None, None]:
        cancel = threading.Event()
        future = executor.submit(solve_exact, instance, _PROOF_SECONDS, cancel=cancel)
        try:
            self.proofs[instance] = yield from threads.awaited(future)
        finally:
            cancel.set()


def _survey(counts: dict[int, int]) -> list[Instance]:
    """Pisinger's instances, none of them in Table V. Sizes are mixed, for steady progress."""
    return [
        generate(items, 100, density, index)
        for density in DENSITIES
        for items, count in counts.items()
        for index in range(3, 3 + count)
    ]
