"""All that the browser's player is given to play one run or several: plots/player/ reads it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import cycle, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.files.samples import CLIQUE_SAMPLE, OPENING_SAMPLE, SAMPLE_TITLES, sample
from nqea.plots import captions, style
from nqea.plots.run import race, tables
from nqea.plots.run.catalogue import VIEWS, profit_title, story_of
from nqea.plots.run.reach import reach
from nqea.plots.run.record import Piece, rows_after, source_columns
from nqea.plots.run.scene import Scene, longest_of, steps_of
from nqea.solver.options import NQEA
from nqea.teaching import conclusion, observed
from nqea.teaching.races import ALGORITHM, RACES
from nqea.words import amount, percent

Part = dict[str, Any]

# Those that share the first screen, which player.css lays out, and then the others.
_FIRST = ["best-profit", "qubits-now", "trials"]
_BELOW = ["reach", "qubit-history", "improvements", "settling", "table"]
_INVITATION = "Press Run to watch the search."
# Text alternatives. A number in braces stands for that headline figure at the play head.
_ALONG = {
    "best-profit": "Best profit by iteration: {1} at iteration {0}, with a gap of {2}.",
    "reach": "How far from the best the trials land, from iteration 0 to {0}.",
    "qubit-history": "Heatmap of each qubit's chance from iteration 0 to {0}.",
    "settling": "Settled share by iteration: {4} at iteration {0}.",
}
_STRIPS = (
    "Each row of a strip is an item, and its colour is the chance that the item is picked. That "
    "is a qubit in NQEA, the mean of several qubits in the QEA, a plain probability in PBIL, and "
    "the share of the population that holds the item in the genetic algorithm."
)


@dataclass(frozen=True)
class PlayerInput:
    lanes: race.Lanes  # each at the end of its record
    raced: str | None = None  # the key of one of RACES, if the lanes are that race
    seeds: Mapping[str, NDArray] = field(default_factory=dict)  # each lane's final profits
    without: NDArray | None = None  # the same for one run, without its latest change
    more_seeds: bool = False  # whether some are still being run
    log_gap: bool = True
    large: bool = False  # for a projector: only the charts of the first screen
    map: Part | None = None  # the map of settings, and the run's place on it
    cell: int | None = None
    final: bool = False  # whether even a paused run will go no further

    @property
    def longest(self) -> Scene:
        return longest_of(self.lanes.values())

    @property
    def detailed(self) -> bool:
        """One run of NQEA has charts of its operators and of the moment. Lanes have neither."""
        return len(self.lanes) == 1 and self.longest.result.algorithm == NQEA

    @property
    def recorded(self) -> int:
        """The last position of the play head up to which every run is known."""
        going = [scene.x[-1] for scene in self.lanes.values() if not self._ended(scene)]
        x = self.longest.x
        return int(x[max(0, np.searchsorted(x, min(going, default=x[-1]), side="right") - 1)])

    def parts(self) -> dict[str, Part]:
        """Everything but the rows, by name, so that a part need be sent only when it changes."""
        panels = self._panels() if self.detailed else self._lane_panels()
        headline = {"figures": self._headline()}
        run = self._run(list(panels))
        return {"run": run, "headline": headline, "conclusion": self._conclusion()} | panels

    def piece(self, since: int, seconds: float = np.inf) -> Piece:
        """The rows after this position. Where there are only lanes, a row is just its position."""
        scene = self.longest
        x = scene.x[(scene.x > since) & (scene.x <= self.recorded)]
        piece: Piece = {"columns": {"iteration": np.unique(x)}, "solutions": {}}
        if self.detailed and x.size:
            piece = rows_after(scene, since, seconds)
        return piece | {"since": since, "stride": 1 if scene.evaluations else scene.timeline.stride}

    def whole(self) -> dict[str, Any]:
        """For a player that has no server to ask for more."""
        return {"parts": self.parts(), "piece": self.piece(-1)}

    @property
    def _judged(self) -> bool:
        """Whether it is a race with enough seeds to name a winner."""
        fewest = min(len(self.seeds.get(name, ())) for name in self.lanes)
        return bool(self.raced) and fewest >= conclusion.FEWEST_RACE_SEEDS

    def _ended(self, scene: Scene) -> bool:
        return self.final or scene.result.stop_reason is not None

    def _run(self, panels: list[str]) -> Part:
        scene = self.longest
        ending = f"Stopped at {scene.unit.lower()} {self.recorded:,}."
        ending += " Each line and gap above is one run, with one seed."
        if len(self.lanes) == 1:
            ending = tables.outcome(scene.result)
        ending = " ".join([*scene.instance.left_out, ending])
        complete = all(map(self._ended, self.lanes.values()))
        return {
            "panels": panels,
            "first": self._first,
            "caption": captions.of_results([each.result for each in self.lanes.values()]),
            "unit": scene.unit,
            "length": scene.axis_length,
            "recorded": self.recorded,
            "ending": complete and ending + " Trying more seeds…" * self.more_seeds,
            "invitation": _INVITATION,
            "earlier": bool(scene.earlier),
            "logGap": self.log_gap,
            "logIterations": scene.log_iterations,
            "large": self.large,
            "cell": self.cell,
        }

    def _conclusion(self) -> Part:
        marks, first = self.longest.yardsticks, next(iter(self.lanes.values()))
        results = {name: each.result for name, each in self.lanes.items()}
        top = max(result.profit for result in results.values())
        if len(results) == 1:
            seeds = next(iter(self.seeds.values()), None)
            text = conclusion.run_conclusion(first.result, marks, seeds, self.without)
        elif self.raced and self._judged:
            text = conclusion.race_conclusion(RACES[self.raced].name, self.seeds, marks, results)
            fewest = min(map(len, self.seeds.values()))
            top = max(np.median(profits[:fewest]) for profits in self.seeds.values())
        else:
            text = conclusion.one_seed_conclusion(results, marks)
        beaten = top < marks.greedy and first.result.algorithm == NQEA
        offers = {}
        if beaten:  # The page has no time limit, and a race sets its own option.
            settings = first.settings_at(first.iteration)
            length = settings.iterations or first.iteration
            offers = conclusion.remedies(replace(settings, iterations=length, time_limit=None))
        buttons = {k: ("remedy", k) for k in offers if self.raced not in offers[k]}
        if self.raced == "no1_share":
            on_clique = first.instance.fingerprint == sample(CLIQUE_SAMPLE).fingerprint
            other = OPENING_SAMPLE if on_clique else CLIQUE_SAMPLE
            buttons[f"The same race on “{SAMPLE_TITLES[other]}”"] = "sample", other
        search = observed.what_operators_did(first.result)
        if len(results) > 1:
            search = observed.what_lanes_did(results, self.raced)
        return {"text": text, "search": search, "offers": buttons}

    @property
    def _first(self) -> list[str]:
        if not self.detailed:
            return ["race", "race-reach"]
        if self.map:
            return ["map", "best-profit", "trials"]
        return _FIRST + ["story"] * bool(self.longest.instance.story)

    def _panels(self) -> dict[str, Part]:
        others = [*_BELOW, "qubits-now"] + ["story"] * bool(self.longest.instance.story)
        keys = dict.fromkeys(self._first + others * (not self.large))
        return {key: self._panel(key) for key in keys}

    def _panel(self, key: str) -> Part:
        """A chart of the moment is built for iteration 0, and the player fills in the others."""
        scene = self.longest
        start = replace(scene, iteration=0)
        if key == "map":
            return self.map or {}
        if key == "table":
            return {"title": "NQEA against greedy"}
        if key == "story":
            return {"title": "The best solution", "figure": story_of(start, height=350)}
        title, about, draw = VIEWS[key]
        panel: Part = {"title": title, "help": about, "alt": _ALONG.get(key)}
        if key == "best-profit":
            panel["title"] = profit_title(self.log_gap)
        if key == "improvements":
            panel["sources"] = source_columns(scene)
        return panel | {"figure": draw(scene if key in _ALONG else start, self.log_gap)}

    @property
    def _colours(self) -> Sequence[str]:
        ordered = self.raced not in (None, ALGORITHM)
        return style.RISING if ordered else list(islice(cycle(style.SERIES), len(self.lanes)))

    def _lane_panels(self) -> dict[str, Part]:
        gaps = ", ".join(
            f"{name.replace('{', '(')}: {{{at}}}" for at, name in enumerate(self.lanes, 1)
        )
        at = f"{self.longest.unit.lower()} {{0}}"
        about = "Each line is the best solution of one run so far. Higher is better."
        stages, seeds = self.raced == "learning_rate", self.seeds if self._judged else None
        panels: dict[str, Part] = {
            "race": {
                "title": profit_title(self.log_gap),
                "help": f"{about} {RACES[self.raced].about}" if self.raced else about,
                "alt": f"The best profit of each run. Their gaps at {at}: {gaps}.",
                "figure": race.race_curves(self.lanes, self._colours, self.log_gap, stages, seeds),
            },
            "race-reach": {
                "title": VIEWS["reach"].title,
                "help": VIEWS["reach"].help,
                "alt": f"How far from its best solution each run's trials land, up to {at}.",
                "figure": reach({n: [each] for n, each in self.lanes.items()}, self._colours),
            },
            "race-qubits": {
                "title": "Chances",
                "help": _STRIPS,
                "alt": f"A heatmap of each run's chances, up to {at}.",
                "figure": race.race_strips(self.lanes, self._colours),
            },
        }
        shown = self._first if self.large else panels
        return {name: panels[name] for name in shown if panels[name]["figure"]}

    def _headline(self) -> list[Part]:
        scene = self.longest
        greedy, reference = scene.yardsticks

        def gap(profit: float) -> str:
            return percent(reference.gap(profit))

        if not self.detailed:
            return [
                _figure(f"Gap, {name}", each, "best_profit", gap) | {"colour": colour}
                for (name, each), colour in zip(self.lanes.items(), self._colours, strict=False)
            ]
        return [
            _figure("Best profit", scene, "best_profit", amount),
            _figure(f"Gap to {reference.name}", scene, "best_profit", gap),
            _figure(
                "Against best greedy", scene, "best_profit", lambda p: tables.gain_over(p, greedy)
            ),
            _figure("Qubits settled", scene, "settled_share", lambda share: f"{100 * share:.0f} %"),
        ]


def _figure(label: str, scene: Scene, column: str, text: Callable[[Any], str]) -> Part:
    """A headline figure: its text from each position at which the column changes."""
    values = scene.timeline.columns[column]
    steps = steps_of(values)
    return {
        "label": label,
        "from": scene.x[steps],
        "texts": list(map(text, values[steps].tolist())),
    }
