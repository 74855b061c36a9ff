"""NQEA among its relatives."""

from functools import cache

from nqea.files.samples import sample
from nqea.plots.learn.blocks import Block, later, lesson, player, table, text
from nqea.plots.run.prepared import prepared_race
from nqea.solver.options import APP_PRESET
from nqea.solver.settings import resolve
from nqea.teaching.lessons import SAMPLE

PARTS = 1
_RELATIVES = [
    ["Algorithm", "What it keeps", "How its chances move"],
    ["**NQEA**", "One qubit an item", "A fixed turn toward the better of two knapsacks"],
    ["**Elite**, our variant", "One qubit an item", "A turn toward the vote of the best 200"],
    ["**QEA** (Han and Kim)", "Several strings of qubits", "A fixed turn toward a best knapsack"],
    ["**PBIL** (Baluja)", "One probability an item", "Part of the way to each round's best draw"],
    ["**Genetic algorithm**", "Many whole knapsacks", "Children replace worse knapsacks"],
]


def outline() -> Block:
    return lesson(
        "Meet the family",
        [
            "NQEA is *evolutionary*: it varies solutions at random, selects the better ones, and "
            "lets the next draws inherit from them. A *genetic algorithm* does so with a "
            "population of knapsacks. *PBIL*, population-based incremental learning, keeps only a "
            "chance for each item, just as NQEA does.",
            "**What “quantum-inspired” adds to PBIL:** a chance is kept as an angle and moved by "
            "fixed turns, and NQEA also draws from neighbours.",
            "**What it does not add:** entanglement, a quantum speed-up, or a promise of better "
            "results. The qubits are independent coins, so they cannot store that a tent needs its "
            "poles.",
            "Which will win? Press Run to race them.",
        ],
        later("Family", kind="player"),
        table(_RELATIVES),
        text(
            "Under “Chances”, a strip shows each item's chance, or the share of the population "
            "that holds it.",
            "note",
        ),
        note="An *evaluation* is one knapsack valued. The instance is the paper's with 100 items. "
        "The table under the race introduces the five.",
    )


@cache  # every lab file that a server writes holds it
def part(_: int) -> Block:
    return player(prepared_race(sample(SAMPLE), resolve(APP_PRESET), "algorithm"))
