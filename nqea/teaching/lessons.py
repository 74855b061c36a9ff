"""The Learn page's guided experiments. The tests hold each explanation against many seeds."""

from functools import cache
from math import pi
from typing import NamedTuple

import pandas as pd

from nqea.experiments.compare import compare
from nqea.experiments.plan.configuration import OptionValues
from nqea.files.recipes import from_recipe
from nqea.files.samples import CLIQUE_SAMPLE
from nqea.running.start import solve
from nqea.solver.options import APP_PRESET, PRESET_WORDS
from nqea.solver.result import Result
from nqea.words import percent

SAMPLE = "table-v-100"
SEEDS = 20
REACH_SEEDS = 8
_EVERY_RUN = {"preset": APP_PRESET, "iterations": 1000}
_NO_LEARNING = {"learning_rate": 0.0}
_ELITE = PRESET_WORDS["elite"].label


class Series(NamedTuple):
    options: OptionValues
    recipe: str = SAMPLE


class Lesson(NamedTuple):
    """Each series runs with each setting. A step from one setting to the next changes one thing."""

    question: str
    predictions: tuple[str, ...]
    answer: int
    explanation: str
    varied: str  # what the settings differ in
    settings: dict[str, OptionValues]
    series: dict[str, Series]
    to_watch: tuple[str, str]  # the series and the setting to open on Run
    ordered: bool = True  # whether a line may join the settings
    reached: tuple[tuple[str, str], ...] = ()  # the series and settings whose trials are drawn
    seen: str = ""  # what that drawing shows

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

    def runs(self, seeds: int | range) -> pd.DataFrame:
        """One row a run, with its series and its setting."""
        tables = [
            _runs(series.recipe, frozenset(self.options(name, setting).items()), seeds).assign(
                series=name, setting=setting
            )
            for name, series in self.series.items()
            for setting in self.settings
        ]
        return pd.concat(tables, ignore_index=True)

    def reach(self, first_seed: int = 0) -> dict[str, list[Result]]:
        """Whole runs of what is ``reached``, named by what tells them apart."""
        return {
            series if len(self.series) > 1 else f"{self.varied} {setting}": [
                solve(instance, seed=first_seed + seed, **self.options(series, setting))
                for seed in range(REACH_SEEDS)
            ]
            for series, setting in self.reached
            for instance in [from_recipe(self.series[series].recipe)]
        }

    def watched(self) -> tuple[int, str]:
        """The seed to open on Run, whose gap is the median, and how common its ending is."""
        series, setting = self.to_watch
        runs = self.runs(SEEDS)
        gaps = runs[(runs["series"] == series) & (runs["setting"] == setting)].set_index("seed")
        seed = int((gaps["gap_percent"] - gaps["gap_percent"].median()).abs().idxmin())
        gap, missed = gaps["gap_percent"][seed], (gaps["gap_percent"] > 0).sum()
        ending = (
            f"misses the optimum, as {missed}" if gap else f"finds the optimum, as {SEEDS - missed}"
        )
        name = f"“{setting}”" + f" for “{series}”" * (len(self.series) > 1)
        return seed, f"Run will show {name}. Its seed {ending} of the {SEEDS} seeds do."

    def conclusion(self, runs: pd.DataFrame) -> str:
        """A sentence for each series, on its best setting and its worst."""
        sentences = []
        for name, own in runs.groupby("series", sort=False):
            gaps = own.pivot(index="seed", columns="setting", values="gap_percent")
            means, optimal = gaps.mean(), (gaps == 0).sum()
            best, worst = (
                f"{percent(means[at])} with “{at}” ({optimal[at]} of {len(gaps)} runs optimal)"
                for at in map(str, (means.idxmin(), means.idxmax()))
            )
            sentences.append(f"**{name}:** the mean gap runs from {best} to {worst}.")
        return " ".join(sentences)


@cache  # the lessons have some settings in common
def _runs(recipe: str, options: frozenset, seeds: int | range) -> pd.DataFrame:
    return compare(from_recipe(recipe), {"NQEA": dict(options)}, seeds)


LESSONS = {
    "Learning rate": Lesson(
        "We run the search at five learning rates, from 0, at which NO3 never turns a qubit, to "
        "fifty times the paper's. Where is the gap smallest?",
        ("With the slowest learning", "In between", "With the fastest learning"),
        1,
        "Slow qubits still lean toward the greedy start at the end. Fast ones copy an "
        "early knapsack and settle on it, mistakes and all. That is *premature convergence*. The "
        "paper's 0.001π is the best of the five here.",
        "Learning rate",
        {"0": _NO_LEARNING}
        | {f"{turn}π": {"learning_rate": turn * pi} for turn in (0.0001, 0.001, 0.01, 0.05)},
        {"NQEA": Series({})},
        ("NQEA", "0.05π"),
        reached=(("NQEA", "0"), ("NQEA", "0.001π"), ("NQEA", "0.05π")),
        seen="Follow the blue line of [NO2](no2). At a rate of 0 it never closes in on the best "
        "knapsack. At 0.05π it lands on the best almost at once, and then nearly always repeats "
        "it. At 0.001π it closes in slowly, and gains on the way.",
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
        "Share of trials that explore",
        {f"NO1 {share} %": {"no1_share": share / 100} for share in (0, 50, 90, 100)},
        {"Random profits": Series({}), "Hidden clique": Series({}, CLIQUE_SAMPLE)},
        ("Hidden clique", "NO1 0 %"),
        reached=(("Random profits", "NO1 50 %"), ("Hidden clique", "NO1 50 %")),
        seen="Here half of the trials explore, and a star is a gain. With random profits, the "
        "later gains are blue: [NO2](no2) finds them near the best. On the clique, the later "
        "gains are orange: [NO1](no1) finds them far away.",
    ),
    "Repair and refill": Lesson(
        "Our repair counts what an item earns in pairs, and a refill then uses the room that is "
        "left. The paper mentions neither. Starting from the paper's diagonal greedy, which of "
        "the two does the search need to end within 1 % of the optimum?",
        ("Counting pairs", "The refill", "Both"),
        2,
        "Either one cuts the gap by more than half, and both together bring it under 1 %. But a "
        "search that starts from the marginal greedy gets there with neither. The authors' start "
        "was stronger still: the greedy in their table is within 0.41 % of the optimum.",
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
        "Crossover gives the best knapsack a stretch of items from a drawn one. In the paper, that "
        "happens only when the drawn one earns more. Suppose that we cross *every* one. How much "
        "does the learning rate matter then?",
        ("More than before", "As much as before", "Hardly at all"),
        2,
        "The line goes nearly flat. Even a rate of 0 now does as well as the best rate did before, "
        "at the price of nearly twice as many knapsacks valued. A good result therefore does not "
        "show that learning helped. To find that out, switch it off.",
        "Learning rate",
        {"0": _NO_LEARNING, "0.001π": {}, "0.05π": {"learning_rate": 0.05 * pi}},
        {"The paper's crossover": Series({}), "Crossing all": Series({"crossover": "always"})},
        ("Crossing all", "0"),
    ),
    _ELITE: Lesson(
        "So far the qubits have learned from one best knapsack. Our own variant learns from the "
        "best 200: the more of those hold an item, the higher its P(1) goes. With as many trials "
        "as before, how does the gap change?",
        ("It grows", "It stays about the same", "It shrinks"),
        2,
        "Most runs now reach the optimum. The variant changes more than what the qubits learn "
        "from: it also explores less, and starts afresh when it is stuck. With its learning alone "
        "switched off it still comes close, but seldom reaches the optimum. “Off” freezes the "
        "qubits altogether. A learning rate of 0, as in the first experiment, is another setting: "
        "it stops only NO3, and step 12 still moves them.",
        "Learning",
        {"Off": {"learning": False}, "On": {}},
        {"Learning from one": Series({}), _ELITE: Series({"preset": "elite"})},
        (_ELITE, "On"),
    ),
}
