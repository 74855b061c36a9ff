"""How each source of solutions is named and drawn."""

from typing import NamedTuple

from nqea.plots import style


class Look(NamedTuple):
    label: str
    colour: str
    crossed: bool = False

    @property
    def symbol(self) -> str:
        return "diamond" if self.crossed else "circle"


# Keyed by the prefix of the source's columns in a run's history.
SOURCES = {
    "no1": Look("NO1", style.NO1),
    "no1_crossover": Look("NO1 + crossover", style.NO1, crossed=True),
    "no2": Look("NO2", style.NO2),
    "no2_crossover": Look("NO2 + crossover", style.NO2, crossed=True),
    "observation": Look("The qubits alone", style.BEST),
    "local_search": Look("Local search", style.SERIES[3]),
}


def look_of(source: str, colour: str = style.BEST) -> Look:
    """Any other algorithm has a single source, which gets this colour."""
    return SOURCES.get(source, Look("Trials", colour))
