"""The table of algorithms. A rival that is listed here is offered everywhere.

It loads no kernel, so that the command line can list the algorithms at once.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from nqea.errors import OptionError
from nqea.solver.options import NQEA, OPTIONS, PRESETS, Option

FUNCTION = "function"  # a user's own algorithm, which only Python can give, and so is not listed


class Algorithm(NamedTuple):
    label: str
    short: str  # for the end of a line on a chart
    options: dict[str, Option]
    module: str = ""  # a rival's, in baselines/rivals/


def _rival(module: str, label: str, short: str, *options: Option) -> Algorithm:
    declared = {option.name: option for option in (*options, OPTIONS["time_limit"])}
    return Algorithm(label, short, declared, module)


def _population(default: int) -> Option:
    text = "The number of individuals."
    return Option("population", "Population", "whole", default, text, low=1, high=1000)


_PATIENCE = Option(
    "patience",
    "Patience",
    "whole",
    0,
    "Start afresh after this many iterations (21 evaluations each) without a gain. 0 means never.",
    high=10**9,
)

ALGORITHMS = {
    NQEA: Algorithm(
        "NQEA",
        "NQEA",
        {name: option for name, option in OPTIONS.items() if name != "seed"},
    ),
    "qea": _rival(
        "qea",
        "Han and Kim's QEA",
        "QEA",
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
            "Every individual takes the overall best once in this many generations. 0 means never.",
            high=10**9,
        ),
        Option(
            "group_size",
            "Group size",
            "whole",
            2,
            "This many individuals share their best after every generation. With 1, none do.",
            low=1,
            high=1000,
        ),
        Option(
            "epsilon",
            "Epsilon",
            "number",
            0.0,
            "The Hε gate: every chance stays between ε and 1 − ε.",
            high=0.5,
        ),
        _PATIENCE,
    ),
    "pbil": _rival(
        "pbil",
        "PBIL",
        "PBIL",
        _population(20),
        Option(
            "rate",
            "Rate",
            "number",
            0.01,
            "The part of the way that a chance moves toward the generation's best solution.",
            high=1,
        ),
        _PATIENCE,
    ),
    "genetic": _rival(
        "genetic",
        "Genetic algorithm",
        "Genetic",
        _population(100),
        Option("mutations", "Mutations", "number", 2.0, "Bits flipped in a child, on average."),
        _PATIENCE,
    ),
    "annealing": _rival(
        "annealing",
        "Simulated annealing",
        "Annealing",
        Option(
            "temperature",
            "Temperature",
            "number",
            0.3,
            "The first temperature, as a share of what a packed item earns on average.",
        ),
    ),
    "random": _rival(
        "sampling",
        "Random sampling",
        "Random",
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


def options_of(algorithm: str) -> dict[str, Option]:
    """With the iterations, which for a rival are a budget and not an option of its kernel."""
    return ALGORITHMS[algorithm].options | {"iterations": OPTIONS["iterations"]}


def defaults_of(algorithm: str) -> dict[str, Any]:
    return {name: option.default for name, option in ALGORITHMS[algorithm].options.items()}


def checked_options(algorithm: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The checked values of a named algorithm's options. One given as None is left out."""
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        advice = " That is a preset of nqea." if algorithm in list(PRESETS) else ""
        raise OptionError(
            f"algorithm is {algorithm!r}; expected one of {', '.join(ALGORITHMS)}, "
            f"or, in Python, a function.{advice}"
        )
    declared = options_of(algorithm)
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        if name not in declared:
            owners = ", ".join(each for each in ALGORITHMS if name in ALGORITHMS[each].options)
            advice = f" The algorithms that have it: {owners}." if owners else ""
            raise OptionError(
                f"{algorithm} has no option {name!r}. Its options: {', '.join(declared)}.{advice}"
            )
    return {name: declared[name].checked(value) for name, value in given.items()}
