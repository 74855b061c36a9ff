"""Computes a lab's runs and lessons, and joins them into its file. lab.js shows that."""

import math
from collections.abc import Generator, Iterator
from concurrent.futures import Executor
from html import escape
from string import Template
from typing import Any

from nqea import __version__
from nqea.exact.prove import solve_exact
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge.results import ResultTables
from nqea.files.samples import sample_optimum
from nqea.instances.instance import Instance
from nqea.instances.limits import MB, memory_for
from nqea.plots.encode import to_json
from nqea.plots.html import PLAYER_FILES, joined, packed, page
from nqea.plots.lab.plan import plan_for
from nqea.plots.learn.course import COURSE_LENGTH, STEP_FILES, course
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.prepared import race_design, race_input, spreads_of
from nqea.plots.run.scene import lanes_of
from nqea.plots.run.settings_map import (
    cell_of,
    map_design,
    map_part,
    medians_of,
    too_easy,
    values_of,
)
from nqea.running.start import solve
from nqea.solver import option_text
from nqea.solver.options import APP_PRESET, OPTIONS, PRESET_WORDS
from nqea.solver.settings import resolve
from nqea.teaching.lessons import LESSONS
from nqea.teaching.races import ABOUT_CONTROLS, ALGORITHM, RACES, watchable_iterations
from nqea.words import amount

MOST_SECONDS = 1200  # of processor time
_PROOF_SECONDS = 5
_BYTES = 80 * MB  # about the peak, beyond the instance's own
_FILES: tuple[str, ...] = (*PLAYER_FILES, *STEP_FILES, "plots/packed.js")
_FILES += ("plots/lab/exercise.js", "plots/lab/lab.js", "plots/lab/lab.css")


class Lab:
    """Making one refuses too large an instance. ``html`` works once ``steps`` has ended."""

    def __init__(
        self, instance: Instance, iterations: int | None = None, most_seconds: float = MOST_SECONDS
    ) -> None:
        if iterations is None:
            iterations = watchable_iterations(instance, resolve(APP_PRESET))
        self.instance, self.settings = instance, resolve(APP_PRESET, iterations=iterations)
        self.plan = plan_for(instance, self.settings, most_seconds)
        self.results: ResultTables | None = None  # of the map, once all is computed
        self._map = Experiment(map_design(instance, self.settings, *self.plan))
        self._packed: list[str] = []
        self._lessons: dict[str, Any] = {}

    @property
    def note(self) -> str:
        """What whoever writes the file should know of it."""
        return f"{self.plan.note} {too_easy(self.results) if self.results else ''}".strip()

    def progress(self) -> float:
        """The map's seeds take most of the time."""
        done = len(self._packed) + len(self._lessons)
        parts = len(self._map.design.cells) + len(RACES) + COURSE_LENGTH + 1
        return 0.6 * self._map.done / self._map.total + 0.4 * done / parts

    def steps(self, executor: Executor | None = None) -> Generator[Any, None, None]:
        """Yields wherever it may be cancelled."""
        with memory_for(_BYTES, "a lab file"):
            yield from self._map.run(executor)
            races = {}
            for raced in RACES:
                design = race_design(self.instance, self.settings, raced, self.plan.seeds)
                races[raced] = Experiment(design, self._map.outcomes)
                yield from races[raced].run(executor)
            shared = self._yardsticks([self._map, *races.values()])
            for name, part in self._parts(races, shared):
                self._packed.append(packed(name, to_json(part)))
                yield
            for name, part in course():
                self._lessons[name] = part
                yield
            self._packed.append(packed("lessons", to_json(self._lessons)))
            self.results = ResultTables(self._map, {0: shared["seen"]})

    def _yardsticks(self, experiments: list[Experiment]) -> dict[str, Any]:
        """So that every view measures its gaps from the same profit."""
        proof = None
        if sample_optimum(self.instance) is None:
            proof = solve_exact(self.instance, _PROOF_SECONDS)
            self._map.proofs[self.instance.fingerprint] = proof
        profits = (run.profit for each in experiments for run in each.outcomes.values())
        return {"proof": proof, "seen": max(profits)}

    def _parts(
        self, races: dict[str, Experiment], shared: dict[str, Any]
    ) -> Iterator[tuple[str, Any]]:
        yield from self._cells(shared)
        for raced, experiment in races.items():
            yield raced, race_input(experiment, self.settings, raced, **shared).whole()

    def _cells(self, shared: dict[str, Any]) -> Iterator[tuple[str, Any]]:
        spreads = spreads_of(self._map)
        for number, cell in enumerate(self._map.design.cells):
            spread, run = spreads[cell.name], {"This run": solve(self.instance, **cell.options)}
            lanes = lanes_of(run, typical=spread, **shared)
            seeds = dict.fromkeys(run, spread.best_profit[:, -1])
            data = PlayerInput(lanes, seeds=seeds, map={"title": ""}, cell=number).whole()
            del data["parts"]["map"]  # the file holds it once
            yield str(number), data

    def html(self, hide_answers: bool = False) -> str:
        """With ``hide_answers``, the map's cells are covered until they have been played."""
        assert self.results is not None
        instance, design = self.instance, self._map.design
        cells = [
            {name: option_text.spell(OPTIONS[name], value) for name, value in values.items()}
            | {"shares": values["no1_share"], "turns": values["learning_rate"] / math.pi}
            | {"gap": round(gap, 6)}
            for values, gap in zip(values_of(design), medians_of(self.results), strict=True)
        ]
        opening = cell_of(design, self.settings) or 0
        fixed = {"instance": instance.recipe, "preset": APP_PRESET, "seed": "0"}
        fixed["iterations"] = str(self.settings.iterations)
        index = {"cells": cells, "opening": opening, "fixed": fixed}
        index |= {"map": map_part(self.results), "hidesAnswers": hide_answers}
        index["id"] = f"{instance.fingerprint[:16]} {self.settings.iterations} {len(cells)}"
        index["predictions"] = [
            {"name": name, "options": lesson.predictions, "answer": lesson.answer}
            for name, lesson in LESSONS.items()
        ]
        words = {
            "name": instance.name or "Your instance",
            "size": f"{instance.size:,} items, capacity {amount(instance.capacity)}",
            "version": __version__,
            "preset": f"“{PRESET_WORDS[APP_PRESET].label}” ({APP_PRESET})",
            "iterations": f"{self.settings.iterations:,}",
            "algorithms": RACES[ALGORITHM].about.replace("your settings", "those settings"),
            "notes": " ".join([self.plan.note, *instance.left_out]),
            **{name: about.replace("**", "") for name, about in ABOUT_CONTROLS.items()},
        }
        body = Template(joined(["plots/lab/lab.html"], ".html")).substitute(
            {key: escape(text) for key, text in words.items()},
            races="".join(f'<option value="{key}">{race.label}' for key, race in RACES.items()),
        )
        first = packed("index", to_json(index)) + self._packed[opening]
        later = "".join(part for at, part in enumerate(self._packed) if at != opening)
        return page(f"NQEA Lab: {words['name']}", body, _FILES, first, later)
