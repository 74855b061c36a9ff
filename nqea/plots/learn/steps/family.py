"""NQEA among its relatives."""

from nqea.instances.samples import sample
from nqea.plots.learn.blocks import Block, group, later, lesson, player, table, text
from nqea.plots.run.prepared import prepared_race
from nqea.solver.options import APP_PRESET
from nqea.solver.settings import resolve

PARTS = 1
_SAMPLE = "table-v-200"
_RELATIVES = [
    ["Algorithm", "What it keeps", "How its chances move"],
    ["**NQEA**", "One qubit an item", "A fixed turn toward the better of two knapsacks"],
    ["**Elite**, our variant", "One qubit an item", "A turn toward the vote of the best 200"],
    ["**QEA** (Han and Kim)", "Several strings of qubits", "A fixed turn toward a best knapsack"],
    ["**PBIL** (Baluja)", "One probability an item", "Part of the way to each round's best draw"],
    ["**Genetic algorithm**", "Many whole knapsacks", "Children replace worse knapsacks"],
]
_VERDICTS = {
    "What “quantum-inspired” adds": "The chance is kept as an angle, so equal turns move it fast "
    "near ½ and slowly near 0 and 1, which delays locking in. NQEA also draws from neighbours of "
    "its qubits, and so has a dial between exploring and exploiting.",
    "What it does not add": "There is no interference, no entanglement and no quantum speed-up. "
    "The qubits are independent coins, like PBIL's, so neither can store that a tent needs its "
    "poles. And it is no promise of a better result.",
}


def outline() -> Block:
    return lesson(
        "Meet the family",
        [
            "NQEA is *evolutionary* because it repeats three things: it **varies** solutions at "
            "random, **selects** the better ones, and lets the next draws **inherit** from them.",
            "A *genetic algorithm* does so with a population of knapsacks. *PBIL*, or "
            "population-based incremental learning, keeps only a chance for each item. So does "
            "NQEA, which makes PBIL its close relative, with nothing quantum about it.",
            "Which will win? Press Run to race them, then read on below the race.",
        ],
        later("Family"),
        group(
            *(group(text(name, "title"), text(what)) for name, what in _VERDICTS.items()),
            look="cards",
        ),
        table(_RELATIVES),
        note="An *evaluation* is one knapsack valued, and all five get about as many. A strip "
        "shows each item's chance over time; for the genetic algorithm, that is the share of its "
        "population that holds the item. This is one instance, Table V's with 200 items.",
    )


def part(_: int) -> Block:
    return group(player(prepared_race(sample(_SAMPLE), resolve(APP_PRESET), "algorithm")))
