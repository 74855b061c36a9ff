"""All that the browser's player is given to play a run or a race: plots/player/ reads it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nqea.plots import style
from nqea.plots.run import race, tables
from nqea.plots.run.catalogue import VIEWS, story_of
from nqea.plots.run.record import Piece, rows_after, source_columns
from nqea.plots.run.scene import Scene, steps_of
from nqea.words import amount, percent

Part = dict[str, Any]

# In pairs: the left chart runs along the iterations, and the right one shows the moment.
_PANELS = ["best-profit", "qubits-now", "qubit-history", "improvements", "settling", "table"]
_WITH_STORY = [_PANELS[0], "story", _PANELS[2], _PANELS[1], _PANELS[4], _PANELS[3], "table"]
_INVITATIONS = {
    False: "Press Run, then move the ratio or the learning rate as it plays.",
    True: "Press Run to start the race.",
}
# Text alternatives. A number in braces stands for that headline figure at the play head.
_ALONG = {
    "best-profit": "Best profit by iteration: {1} at iteration {0}, with a gap of {2}.",
    "qubit-history": "Heatmap of each qubit's chance from iteration 0 to {0}.",
    "settling": "Settled share by iteration: {4} at iteration {0}.",
}


@dataclass(frozen=True)
class PlayerInput:
    scenes: Sequence[Scene]  # each at the end of its record: one, or the five of a race
    raced: str | None = None  # the option in which they differ
    log_gap: bool = True
    large: bool = False  # for a projector: only the first two charts

    @property
    def longest(self) -> Scene:
        return max(self.scenes, key=lambda scene: scene.iteration)

    @property
    def recorded(self) -> int:
        """How far every run is known."""
        going = [scene.iteration for scene in self.scenes if scene.result.stop_reason is None]
        return min(going, default=self.longest.iteration)

    def parts(self) -> dict[str, Part]:
        """Everything but the rows, by name, so that a part need be sent only when it changes."""
        panels = self._race_panels(self.raced) if self.raced else self._panels()
        return {"run": self._run(list(panels)), "headline": {"figures": self._headline()}} | panels

    def piece(self, since: int, seconds: float = np.inf) -> Piece:
        """The record's rows after this iteration. A race shows only charts along the iterations."""
        scene = replace(self.longest, iteration=self.recorded)
        iteration = scene.timeline.columns["iteration"]
        piece: Piece = {"columns": {"iteration": iteration[iteration > since]}, "solutions": {}}
        if not self.raced and since < iteration[-1]:
            piece = rows_after(scene, since, seconds)
        return piece | {"since": since, "stride": scene.timeline.stride}

    def _run(self, panels: list[str]) -> Part:
        scene = self.longest
        complete = all(each.result.stop_reason for each in self.scenes)
        ending = f"Stopped at iteration {scene.iteration:,}: all five runs have ended."
        return {
            "panels": panels,
            "length": scene.axis_length,
            "recorded": scene.timeline.until(self.recorded).last("iteration"),
            "ending": complete and (ending if self.raced else tables.outcome(scene.result)),
            "invitation": _INVITATIONS[self.raced is not None],
            "earlier": bool(scene.earlier or scene.typical_before),
            "logGap": self.log_gap,
            "logIterations": scene.log_iterations,
            "large": self.large,
        }

    def _panels(self) -> dict[str, Part]:
        keys = _WITH_STORY if self.longest.instance.story else _PANELS
        return {key: self._panel(key) for key in keys[: 2 if self.large else None]}

    def _panel(self, key: str) -> Part:
        """A chart of the moment is built for iteration 0, and the player fills in the others."""
        scene = self.longest
        start = replace(scene, iteration=0)
        if key == "table":
            return {"title": "NQEA against greedy"}
        if key == "story":
            return {"title": "The best solution", "figure": story_of(start, height=350)}
        title, about, draw = VIEWS[key]
        panel: Part = {"title": title, "help": about, "alt": _ALONG.get(key)}
        if key == "improvements":
            panel["sources"] = source_columns(scene)
        figure = draw(scene if key in _ALONG else start, self.log_gap)
        if key == "qubits-now" and scene.instance.story:
            figure["layout"]["height"] = 270  # as high as its neighbour
        return panel | {"figure": figure}

    def _race_panels(self, option: str) -> dict[str, Part]:
        names = race.names_of(option, self.scenes)
        gaps = ", ".join(f"{name}: {{{number}}}" for number, name in enumerate(names, 1))
        return {
            "race": {
                "title": "Best profit",
                "help": "The five runs share the seed and every other setting. Δθ is the "
                "learning rate. One race can be luck: try a new seed, or many on Compare.",
                "alt": f"Best profit of five runs. Their gaps at iteration {{0}}: {gaps}.",
                "figure": race.race_curves(option, self.scenes, self.log_gap),
            },
            "race-qubits": {
                "title": "The qubits of each run",
                "help": VIEWS["qubit-history"].help,
                "alt": "Heatmaps of the qubits of five runs, from iteration 0 to {0}.",
                "figure": race.race_strips(option, self.scenes),
            },
        }

    def _headline(self) -> list[Part]:
        scene = self.longest
        reference, greedy = scene.reference, scene.greedy["marginal"].profit

        def gap(profit: float) -> str:
            return percent(reference.gap(profit))

        if self.raced:
            names = race.names_of(self.raced, self.scenes)
            return [
                _figure(f"Gap, {name}", each, "best_profit", gap) | {"colour": colour}
                for each, name, colour in zip(self.scenes, names, style.RISING, strict=True)
            ]
        return [
            _figure("Best profit", scene, "best_profit", amount),
            _figure(f"Gap to {reference.name}", scene, "best_profit", gap),
            _figure(
                "Over marginal greedy", scene, "best_profit", lambda p: tables.gain_over(p, greedy)
            ),
            _figure("Qubits settled", scene, "settled_share", lambda share: f"{100 * share:.0f} %"),
        ]


def _figure(label: str, scene: Scene, column: str, text: Callable[[Any], str]) -> Part:
    """A headline figure: its text from each iteration at which the column changes."""
    iteration, values = scene.timeline.columns["iteration"], scene.timeline.columns[column]
    steps = steps_of(values)
    return {
        "label": label,
        "from": iteration[steps],
        "texts": list(map(text, values[steps].tolist())),
    }
