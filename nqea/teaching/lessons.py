"""The Learn page's guided experiments. The tests hold each explanation against many seeds."""

from collections.abc import Iterable
from math import pi
from typing import NamedTuple

import pandas as pd

from nqea.experiments.compare import compare
from nqea.experiments.plan.catalogue import ABLATIONS
from nqea.experiments.plan.configuration import OptionValues
from nqea.instances.recipes import from_recipe
from nqea.solver.options import APP_PRESET, PRESET_WORDS

SAMPLE = "table-v-100"
SEEDS = 20
_EVERY_RUN = {"preset": APP_PRESET, "iterations": 1000}
_FROZEN = ABLATIONS["Qubits frozen"]
_PAPER, _ELITE = (PRESET_WORDS[name].label for name in ("paper", "elite"))


class Series(NamedTuple):
    options: OptionValues
    recipe: str = SAMPLE


class Lesson(NamedTuple):
    """Each series runs with each setting."""

    question: str
    predictions: tuple[str, ...]
    answer: int
    explanation: str
    varied: str  # what the settings differ in
    settings: dict[str, OptionValues]
    series: dict[str, Series]
    to_watch: tuple[str, str]  # the series and the setting to open on Run
    ordered: bool = True  # whether a line may join the settings

    def options(self, series: str, setting: str) -> OptionValues:
        return _EVERY_RUN | self.series[series].options | self.settings[setting]

    def configurations(self, recipe: str) -> dict[str, OptionValues]:
        """Those that run on this instance, named as Compare will show them."""
        names = [name for name, series in self.series.items() if series.recipe == recipe]
        return {
            f"{name if len(names) > 1 else self.varied}: {setting}": self.options(name, setting)
            for name in names
            for setting in self.settings
        }

    def runs(self, seeds: int | Iterable[int]) -> pd.DataFrame:
        """One row a run, with its series and its setting."""
        tables = []
        for name, series in self.series.items():
            configurations = {setting: self.options(name, setting) for setting in self.settings}
            runs = compare(from_recipe(series.recipe), configurations, seeds)
            tables.append(runs.assign(series=name, setting=runs["configuration"]))
        return pd.concat(tables, ignore_index=True)


LESSONS = {
    "Learning rate": Lesson(
        "We run the search on 100 items at five learning rates, from frozen qubits, which never "
        "turn, to fast ones. A run's *gap* is how far its profit ends below the optimum. Where is "
        "the gap smallest?",
        ("With the slowest learning", "In between", "With the fastest learning"),
        1,
        "Frozen and slow qubits still lean toward the greedy start at the end. Fast ones copy an "
        "early knapsack and settle on it, mistakes and all. That is *premature convergence*. The "
        "paper's 0.001π lies at the bottom of the U.",
        "Learning rate",
        {"Frozen": _FROZEN}
        | {f"{turn}π": {"learning_rate": turn * pi} for turn in (0.0001, 0.001, 0.01, 0.05)},
        {"NQEA": Series({})},
        ("NQEA", "0.05π"),
    ),
    "Explore or exploit": Lesson(
        "NO1 explores, and NO2 exploits the best knapsack. We vary NO1's share of the trials on "
        "two instances. One has random profits. The other hides a *clique*, nine items that all "
        "pair with each other. Which needs more exploring?",
        ("Random profits", "The hidden clique", "Both need the same"),
        1,
        "With random profits, good knapsacks resemble each other. Looking near the best pays, and "
        "only exploring does worst. But a near miss of the clique has few items in common with it, "
        "so a search that never explores usually misses it.",
        "NO1 share",
        {f"{share} %": {"no1_share": share / 100} for share in (0, 50, 90, 100)},
        {"Random profits": Series({}), "Hidden clique": Series({}, "clique-100-9-50-1")},
        ("Hidden clique", "0 %"),
    ),
    "Repair and refill": Lesson(
        "Our repair counts what an item earns in pairs, and a refill then uses the room that is "
        "left. The paper mentions neither. Starting from the paper's diagonal greedy, which of "
        "the two does the search need to end within 1 % of the optimum?",
        ("Counting pairs", "The refill", "Both"),
        2,
        "Either one cuts the gap by more than half, and both together bring it under 1 %. But a "
        "search that starts from the marginal greedy gets there with neither. The authors had such "
        "a strong start: the greedy in their Table V is within 0.41 % of the optimum.",
        "What follows a draw",
        {
            "Neither": {"repair": "diagonal", "refill": False},
            "Counting pairs": {"refill": False},
            "The refill": {"repair": "diagonal"},
            "Both": {},
        },
        {"From diagonal greedy": Series({}), "From marginal greedy": Series({"start": "marginal"})},
        ("From diagonal greedy", "Neither"),
        ordered=False,
    ),
    "Extra crossover": Lesson(
        "In the paper, a drawn knapsack is crossed with the best only when it earns more. Suppose "
        "that we cross *every* one. How much does the learning rate matter then?",
        ("More than before", "As much as before", "Hardly at all"),
        2,
        "The U goes flat. On this instance crossover does the searching by itself, and frozen "
        "qubits end as close as learning ones. A good result therefore does not show that the "
        "qubits helped. To find that out, freeze them.",
        "Learning rate",
        {"Frozen": _FROZEN, "0.001π": {}, "0.05π": {"learning_rate": 0.05 * pi}},
        {"The paper's crossover": Series({}), _PAPER: Series({"preset": "paper"})},
        (_PAPER, "Frozen"),
    ),
    _ELITE: Lesson(
        "So far the qubits have learned from one best knapsack. Let them learn from the best 200 "
        "instead: the more of those hold an item, the higher its P(1) goes. With as "
        "many trials as before, how does the gap change?",
        ("It grows", "It stays about the same", "It shrinks"),
        2,
        "Most runs now reach the optimum. The qubits settle where good knapsacks agree and stay "
        "open where they differ, so the trials go to the items in doubt. Freeze the qubits, and "
        "the gain is gone. This preset is ours, not the paper's.",
        "Qubits",
        {"Frozen": _FROZEN, "Learning": {}},
        {"Learning from one": Series({}), _ELITE: Series({"preset": "elite"})},
        (_ELITE, "Learning"),
    ),
}
