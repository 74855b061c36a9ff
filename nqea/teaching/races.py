"""What is run to be watched: the length of one run, and the races of five."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from nqea.instances.instance import Instance
from nqea.running.algorithms import ALGORITHMS
from nqea.running.budget import PAPER_PACE, evaluations_an_iteration
from nqea.solver.option_text import describe
from nqea.solver.options import OPTIONS, TABLE_III
from nqea.solver.settings import Settings, arguments_of, lacks_restarts, resolve

ALGORITHM = "algorithm"
_LARGEST_SAMPLE = 250
_ITERATIONS_AN_ITEM, _MOST_ITERATIONS = 10, 20_000
ABOUT_CONTROLS = {
    "no1_share": "**NO1 explores:** it shakes the qubits at random, to try solutions far from the "
    "best one.\n\n**NO2 exploits:** it pulls the qubits toward the best solution, to try others "
    "near it. The paper shifts from the first to the second in five stages.",
    "learning_rate": "The **learning rate** is how far a qubit turns toward the better solution "
    "in one iteration: with too little the search learns nothing, and with too much it settles "
    "too soon.",
}


class Race(NamedTuple):
    label: str
    name: str  # as the subject of the conclusion
    about: str
    values: tuple[Any, ...]  # an option's rise from the first to the last


RACES = {
    "no1_share": Race(
        "Race ratios",
        "This race, as in the paper's Fig. 3,",
        "The five runs differ only in their NO1 share, the share of trials that explore.",
        tuple(sorted(TABLE_III)),
    ),
    "learning_rate": Race(
        "Race learning rates",
        "This race",
        "The five runs differ in their learning rate, Δθ.",
        tuple(turns * math.pi for turns in (0, 0.0002, 0.001, 0.01, 0.05)),
    ),
    ALGORITHM: Race(
        "Race algorithms",
        "This race",
        "All five may value about as many solutions. NQEA has your settings, and the others have "
        "their defaults. None ends below the diagonal greedy. Elite is our variant of NQEA, "
        "which restarts when it stalls. QEA is Han and Kim's quantum-inspired algorithm. PBIL "
        "learns plain probabilities, and the genetic algorithm breeds a population.",
        ("qea", "pbil", "genetic"),
    ),
}


def watchable_iterations(instance: Instance, settings: Settings) -> int:
    """What the app gives a run unless it is told. Beyond Table V's sizes, 1000 end mid-climb."""
    if instance.size <= _LARGEST_SAMPLE or settings.local_search:
        return OPTIONS["iterations"].default
    return min(_ITERATIONS_AN_ITEM * instance.size, _MOST_ITERATIONS)


def entrants(raced: str, settings: Settings) -> dict[str, dict[str, Any]]:
    """Each lane's name, and the arguments of ``solve`` that give its run."""
    if raced != ALGORITHM:
        values = map(OPTIONS[raced].checked, RACES[raced].values)
        lanes = {describe(raced, value): replace(settings, **{raced: value}) for value in values}
        return {
            name
            + " without restarts"
            * (raced == "learning_rate" and lacks_restarts(lane)): arguments_of(lane)
            for name, lane in lanes.items()
        }
    budget, seed = (settings.iterations or 0) * evaluations_an_iteration(settings), settings.seed

    def lasting(pace: int) -> dict[str, int]:
        return {"seed": seed, "iterations": min(max(1, round(budget / pace)), 10**8)}

    elite = {"preset": "elite"} | lasting(evaluations_an_iteration(resolve("elite")))
    return {"NQEA": arguments_of(settings), "Elite": elite} | {
        ALGORITHMS[name].short: {ALGORITHM: name} | lasting(PAPER_PACE)
        for name in RACES[ALGORITHM].values
    }
