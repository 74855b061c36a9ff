"""All that one browser tab remembers about its instance and runs. It knows nothing of Streamlit."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from nqea.instances.instance import Instance
from nqea.instances.samples import sample
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.scene import Curve, Scene, curve_of, summary_of
from nqea.solver.cues import Cue, cues_of
from nqea.solver.options import APP_PRESET, OPTIONS, TABLE_III
from nqea.solver.result import Result
from nqea.solver.rewind import result_until
from nqea.solver.settings import Settings, resolve, with_option
from nqea.ui.live_lane import greedy_solutions
from nqea.ui.live_run import LiveRun
from nqea.ui.proof_search import search_of
from nqea.ui.typical import Typical, typical_of

DEFAULT_SAMPLE = "table-v-100"
MAX_EARLIER_RUNS = 50
MAX_OWN_INSTANCES = 8
_MAX_OWN_CELLS = 4_000_000  # in the profit matrices of all but the newest two


class Workspace:
    def __init__(self) -> None:
        self.instance = sample(DEFAULT_SAMPLE)
        self.own_instances: list[Instance] = []  # uploaded or edited, the newest first
        self.run = LiveRun(self.instance, resolve(APP_PRESET))
        self._opening_run = self.run.id
        self.speed = 1
        self.log_gap, self.log_iterations = True, False
        self.fixed_ratio = self.presenting = False
        self.notice: str | None = None  # about the link that opened the tab
        self.stages: tuple[float, ...] = TABLE_III  # to come back to from a fixed ratio
        self._earlier: deque[tuple[str, Curve]] = deque(maxlen=MAX_EARLIER_RUNS)
        self._typical_before: Typical | None = None

    @property
    def settings(self) -> Settings:
        """What the controls show: the settings in force at the play head."""
        return self.run.settings_now

    @property
    def untouched(self) -> bool:
        """Whether no instance and no setting has been chosen yet, on any page."""
        return self.run.id == self._opening_run

    def set_instance(self, instance: Instance) -> None:
        if instance is self.instance:
            return
        self._put_aside()
        self.instance, self.notice, self._typical_before = instance, None, None
        self.run = LiveRun(instance, *self._from_the_start(), self.run.raced)
        if instance.recipe is None:
            self._keep_own(instance)

    def set_settings(
        self, settings: Settings, cues: Iterable[Cue] = (), raced: str | None = None
    ) -> None:
        """Put the run on screen aside, and make ready for one with these settings."""
        self._start(settings, cues, raced)
        self.fixed_ratio = len(set(settings.no1_share)) == 1

    def set_option(self, name: str, value: Any) -> None:
        """A control was moved. It acts at the play head if it can, or else starts a new run."""
        run, options = self.run, {"preset": self.settings.preset, **self.settings.differences()}
        settings = resolve(**with_option(options, name, value))
        if settings == self.settings:
            return
        if OPTIONS[name].live and run.head and run.results and run.repeatable and not run.over:
            if run.branches[-1:] != [run.head]:  # or else the user is still trying out values
                self._put_aside(replaced=True)
                self._remember(self.typical)
            run.branch(name, getattr(settings, name))
        else:
            self._start(settings, (), run.raced)
        if name == "preset":
            self.fixed_ratio = len(set(settings.no1_share)) == 1

    def set_fixed_ratio(self, fixed: bool) -> None:
        if fixed:
            shares = self.settings.no1_share
            self.stages = shares if len(set(shares)) > 1 else TABLE_III
        self.set_option("no1_share", self.run.no1_share_now if fixed else self.stages)
        self.fixed_ratio = fixed

    def reset(self) -> None:
        """Back to iteration 0. Controls that were moved on the way stay where they are."""
        if self.run.branches:
            self._start(*self._from_the_start(), self.run.raced)
        self.run.head = 0

    def new_seed(self) -> None:
        settings, cues = self._from_the_start()
        seed = (settings.seed + 1) % int(OPTIONS["seed"].high)
        self._start(replace(settings, seed=seed), cues, self.run.raced, playing=True)

    def race(self, option: str | None) -> None:
        """Start a race between five values of this option or, with None, go back to one run."""
        self._start(*self._from_the_start(), option, playing=option is not None)

    def open(self, result: Result) -> None:
        """Show a saved run. The page has no control for a time limit, so a new run has none."""
        self.set_instance(result.instance)
        iterations = result.settings.iterations or result.iterations
        settings = replace(result.settings, iterations=iterations, time_limit=None)
        self.set_settings(settings, cues_of(result.changes))
        self.run.lanes[0].result = result
        self.run.head, self.run.watched = result.iterations, True

    @property
    def earlier(self) -> tuple[Curve, ...]:
        """The earlier runs on this instance."""
        return tuple(curve for problem, curve in self._earlier if problem == self._problem)

    def clear_earlier(self) -> None:
        others = [entry for entry in self._earlier if entry[0] != self._problem]
        self._earlier, self._typical_before = deque(others, maxlen=MAX_EARLIER_RUNS), None

    @property
    def typical(self) -> Typical:
        return typical_of(self._problem, replace(self.run.settings, seed=0), self.run.cues)

    def player_input(self, until_head: bool = False) -> PlayerInput:
        """The whole record, or the part that has been played. The run must have results."""
        results, before = self.run.results, self._typical_before
        if until_head:
            results = [result_until(result, self.run.head) for result in results]
        shared: dict[str, Any] = {
            "greedy": greedy_solutions(self.instance),
            "proof": search_of(self.instance).proof,
            "seen": max(result.profit for result in self.run.results),
            "log_iterations": self.log_iterations,
        }
        if not self.run.raced:
            shared |= {
                "earlier": self.earlier,
                "typical": self.typical.spread("Typical of {} seeds"),
            }
            if before and before is not self.typical:
                shared["typical_before"] = before.spread("Typical before")
        scenes = [Scene(result, result.iterations, **shared) for result in results]
        return PlayerInput(scenes, self.run.raced, self.log_gap, self.presenting)

    def _start(
        self, settings: Settings, cues: Iterable[Cue], raced: str | None, playing: bool = False
    ) -> None:
        self._put_aside()
        before = self.typical
        self.run, self.notice = LiveRun(self.instance, settings, cues, raced), None
        self.run.playing = playing
        if self.typical is not before:
            self._remember(before)

    def _remember(self, typical: Typical) -> None:
        """Settings that a slider only passed through have too few seeds to compare with."""
        if typical.finished:
            self._typical_before = typical

    def _from_the_start(self) -> tuple[Settings, tuple[Cue, ...]]:
        """The changes of a link or a saved run last until a control is moved."""
        return (self.settings, ()) if self.run.branches else (self.run.settings, self.run.cues)

    def _put_aside(self, replaced: bool = False) -> None:
        """A run that has been watched stays as a faint curve."""
        if self.run.watched and not self.run.raced and (results := self.run.results):
            curve = curve_of(results[0], summary_of(results[0]), replaced)
            self._earlier.append((self._problem, curve))

    def _keep_own(self, instance: Instance) -> None:
        """An instance that differs from a kept one only in its capacity takes that one's place."""
        others = (
            own for own in self.own_instances if own.profit_units is not instance.profit_units
        )
        kept = [instance, *others][:MAX_OWN_INSTANCES]
        while sum(own.profit_units.size for own in kept[2:]) > _MAX_OWN_CELLS:
            kept.pop()
        self.own_instances = kept

    @property
    def _problem(self) -> str:
        return self.instance.recipe or self.instance.fingerprint
