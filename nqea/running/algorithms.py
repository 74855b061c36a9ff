"""The algorithms that an experiment can run, and the options of each."""

import math
from typing import NamedTuple

from nqea.solver.options import OPTIONS, Option

NQEA = "nqea"
FUNCTION = "function"  # a user's own algorithm, which only Python can give, and so is not listed


class Algorithm(NamedTuple):
    label: str
    options: dict[str, Option]


def _rival(label: str, *options: Option) -> Algorithm:
    return Algorithm(label, {option.name: option for option in (*options, OPTIONS["time_limit"])})


def _population(default: int) -> Option:
    text = "The number of individuals."
    return Option("population", "Population", "whole", default, text, low=1, high=1000)


ALGORITHMS = {
    NQEA: Algorithm("NQEA", {name: option for name, option in OPTIONS.items() if name != "seed"}),
    "qea": _rival(
        "Han and Kim's QEA",
        _population(10),
        Option(
            "rotation",
            "Rotation",
            "angle",
            0.003 * math.pi,
            "How far a qubit turns toward its individual's best solution.",
            high=math.pi / 2,
        ),
        Option(
            "migration_period",
            "Migration period",
            "whole",
            100,
            "Generations between the moments when every individual takes the overall best.",
            low=1,
            high=10**9,
        ),
    ),
    "genetic": _rival(
        "Genetic algorithm",
        _population(100),
        Option("mutations", "Mutations", "number", 2.0, "Bits flipped in a child, on average."),
    ),
    "annealing": _rival(
        "Simulated annealing",
        Option(
            "temperature",
            "Temperature",
            "number",
            0.3,
            "The first temperature, as a share of what a packed item earns on average.",
        ),
    ),
    "random": _rival(
        "Random sampling",
        Option(
            "chance",
            "Chance of a 1",
            "number",
            0.5,
            "The chance that an item is drawn, before repair.",
            high=1,
        ),
    ),
}
