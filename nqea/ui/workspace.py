"""All that one browser tab remembers about its instance and runs. It knows nothing of Streamlit."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from nqea.baselines.greedy import greedy_solutions
from nqea.exact.reference import Reference, reference_of
from nqea.files.samples import OPENING_SAMPLE, sample
from nqea.instances.instance import Instance
from nqea.kernels.solution import Solution
from nqea.plots.run.scene import Curve, Spread, curve_of, summary_of
from nqea.solver.cues import Cue, cues_of, settings_at
from nqea.solver.options import APP_PRESET, NQEA, OPTIONS, TABLE_III
from nqea.solver.own_schedules import as_stages
from nqea.solver.result import Result
from nqea.solver.schedule import stages_of
from nqea.solver.settings import Settings, resolve, with_option
from nqea.teaching.conclusion import remedies
from nqea.teaching.races import ALGORITHM, watchable_iterations
from nqea.ui.differences import differences
from nqea.ui.live_run import LiveRun
from nqea.ui.proof_search import search_of
from nqea.ui.typical import Typical, typical_of

if TYPE_CHECKING:
    from nqea.ui.live_map import LiveMap

MAP = "map"
MAX_EARLIER_RUNS = 50
MAX_OWN_INSTANCES = 8
_MAX_OWN_CELLS = 4_000_000  # in the profit matrices of all but the newest two


class _Earlier(NamedTuple):
    problem: str
    curve: Curve
    typical: Typical
    settings: Settings
    cues: tuple[Cue, ...]
    described: bool  # whether those two give this very run


class Workspace:
    def __init__(self) -> None:
        self.instance = sample(OPENING_SAMPLE)
        self.own_instances: list[Instance] = []  # uploaded or edited, the newest first
        self.run = LiveRun(self.instance, resolve(APP_PRESET))
        self.id = self.run.id  # that of its opening run
        self.speed = 1
        self.log_gap, self.log_iterations = True, False
        self.presenting = self.mapping = False
        self.notice: str | None = None  # about the link that opened the tab, or the race
        self._stages: tuple[float, ...] = TABLE_III  # to come back to from a fixed ratio
        self.chose_iterations = False
        self._earlier: deque[_Earlier] = deque(maxlen=MAX_EARLIER_RUNS)
        self._best: dict[str, Solution] = {}  # by problem, of the runs that were put aside
        self._map: LiveMap | None = None

    @property
    def settings(self) -> Settings:
        """What the controls show: the settings in force at the play head."""
        return self.run.settings_now

    @property
    def staged(self) -> bool:
        return len(set(stages_of(self.settings.no1_share))) > 1

    @property
    def stages(self) -> tuple[float, ...]:
        return stages_of(self.settings.no1_share) if self.staged else self._stages

    @property
    def untouched(self) -> bool:
        """Whether no instance and no setting has been chosen yet, on any page."""
        return self.run.id == self.id

    def set_instance(self, instance: Instance) -> None:
        if instance is self.instance:
            return
        self._put_aside()
        settings, cues = self._from_the_start()
        self.instance, self.notice, self._map = instance, None, None
        self.run = LiveRun(instance, self._sized(settings), cues, self.run.raced)
        if instance.recipe is None:
            self._keep_own(instance)

    def set_settings(
        self, settings: Settings, cues: Iterable[Cue] = (), raced: str | None = None
    ) -> None:
        """Put the run on screen aside, and make ready for one with these settings.

        The page has no control for a time limit or a target, so the new run has neither.
        """
        settings = replace(settings, time_limit=None, target=None)
        unchosen = OPTIONS["iterations"].default, watchable_iterations(self.instance, settings)
        self.chose_iterations, self.mapping = settings.iterations not in unchosen, False
        self._start(settings, cues, raced)

    def set_option(self, name: str, value: Any, play: bool = False) -> None:
        """A control was moved. It acts at the play head if it can, or else starts a new run.

        With ``play``, a new run that follows a finished one plays at once.
        """
        run, options = self.run, {"preset": self.settings.preset, **self.settings.differences()}
        settings = resolve(**with_option(options, name, value))
        if settings == self.settings:
            return
        self._stages = self.stages
        self.chose_iterations |= name == "iterations"
        if name == "preset" and self.settings == self._sized(self.settings):
            settings = self._sized(settings)
        under_way = run.head and run.results and not run.over
        if self.mapping:
            self._flip(settings)
        elif name == "seed":
            self._start(replace(run.settings, seed=settings.seed), run.cues, run.raced)
        elif OPTIONS[name].live and under_way and run.repeatable and not run.by_evaluations:
            if run.branches[-1:] != [run.head]:  # or else the user is still trying out values
                self._put_aside(replaced=True)
            run.branch(name, getattr(settings, name))
        else:
            self._start(settings, (), run.raced, playing=play and (run.over or run.playing))

    def set_staged(self, staged: bool) -> None:
        self.set_option("no1_share", self.stages if staged else self.run.no1_share_now, play=True)

    def choose_cell(self, cell: int) -> None:
        if self.map:
            self._stages = self.stages
            self._flip(replace(self.settings, **self.map.values_at(cell)))

    def remedy(self, label: str) -> None:
        """Play one of the remedies for a loss to greedy. A preset comes with all its own values."""
        settings = self.settings
        options = remedies(settings).get(label, {})
        if "preset" in options:
            self.chose_iterations = False
            settings = self._sized(resolve(options["preset"], seed=settings.seed))
        self.chose_iterations |= "iterations" in options
        raced = None if "preset" in options else self.run.raced
        self._start(replace(settings, **options), (), raced, playing=True)

    def reset(self) -> None:
        """Back to iteration 0. Controls that were moved on the way stay where they are."""
        if self.run.branches:
            self._start(*self._from_the_start(), self.run.raced)
        self.run.head = 0

    def new_seed(self) -> None:
        """The same experiment, with its mid-run changes."""
        run = self.run
        seed = (run.settings.seed + 1) % int(OPTIONS["seed"].high)
        self._start(replace(run.settings, seed=seed), run.cues, run.raced, playing=True)

    def watch(self, view: str | None) -> None:
        """Start one of RACES, show the MAP beside one run or, with None, go back to one run."""
        settings, cues = self._from_the_start()
        self.mapping = view == MAP
        raced = None if self.mapping else view
        self._start(settings, () if self.mapping else cues, raced, playing=view is not None)

    def open(self, result: Result) -> None:
        """Show a saved run."""
        self.set_instance(result.instance)
        settings, staged = self.settings, {}
        if result.algorithm == NQEA:
            iterations = result.settings.iterations or result.iterations
            staged = as_stages(result, iterations)
            settings = replace(result.settings, iterations=iterations, **staged)
        cues = [cue for cue in cues_of(result.changes) if cue.option not in staged]
        self.set_settings(settings, cues)
        if staged:
            self.notice = (
                "This run's schedule was a Python function, which its file does not hold. The "
                "sliders and any new run follow a sample of the values that it gave."
            )
        lane = self.run.lanes[0]
        lane.result, lane.by_evaluations = result, result.algorithm != NQEA
        self.run.head, self.run.watched = lane.reached, True

    @property
    def earlier(self) -> tuple[Curve, ...]:
        """The other runs on this instance."""
        now = self.run.settings, self.run.cues
        return tuple(
            each.curve._replace(differs=differences(each.settings, each.cues, *now))
            for each in self._others
        )

    @property
    def typical_without(self) -> Spread | None:
        """The seeds without the latest change, if the chart draws them to their end."""
        lane, before = self.run.lanes[0], self.typical_before
        if self.run.raced or not (lane.cues and before and before.spread):
            return None
        cues = tuple(cue for cue in lane.cues if cue.iteration < lane.cues[-1].iteration)
        planned = settings_at(self.run.settings, lane.cues, lane.reached).iterations or 0
        whole = before.spread.iteration[-1] <= max(planned, lane.reached)
        same = before is typical_of(self._problem, lane.options, cues)
        return before.spread if same and whole else None

    @property
    def typical_before(self) -> Typical | None:
        """That of the newest earlier run, if its settings were others and its seeds have ended."""
        before = [each.typical for each in self._others][-1:]
        return before[0] if before and before[0].finished and before != self.typicals else None

    def clear_earlier(self) -> None:
        others = [each for each in self._earlier if each.problem != self._problem]
        self._earlier = deque(others, maxlen=MAX_EARLIER_RUNS)

    @property
    def typicals(self) -> list[Typical]:
        """One for each lane."""
        return [typical_of(self._problem, lane.options, lane.cues) for lane in self.run.lanes]

    @property
    def map(self) -> "LiveMap | None":
        if not self.mapping:
            return None
        from nqea.ui.live_map import LiveMap, key_of  # slow to load, with pandas

        if not self._map or self._map.key != key_of(self._problem, self.settings):
            self._map = LiveMap(self.instance, self._problem, self.settings)
        return self._map

    @property
    def best(self) -> Solution:
        """The best selection of any run, seed, greedy rule or proof. The run must have results."""
        found: list[Solution | None] = [
            *self.run.results,
            *(typical.best for typical in self.typicals),
        ]
        found += [*greedy_solutions(self.instance).values(), self._best.get(self._problem)]
        found.append(self._map.best if self._map else None)
        best = max(filter(None, [*found, search_of(self.instance).proof]), key=lambda s: s.profit)
        return Solution(best.profit, best.weight, best.selected)

    @property
    def reference(self) -> Reference:
        return reference_of(self.instance, self.best.profit, search_of(self.instance).proof)

    def _start(
        self, settings: Settings, cues: Iterable[Cue], raced: str | None, playing: bool = False
    ) -> None:
        self._put_aside()
        self.notice = None
        if raced == ALGORITHM and settings.local_search:
            raced, playing = None, False
            self.notice = (
                "Local search values thousands of solutions a trial, so it cannot race the other "
                "algorithms on equal evaluations. Choose another preset under More settings."
            )
        self.run = LiveRun(self.instance, settings, cues, raced)
        self.run.playing = playing

    def _flip(self, settings: Settings) -> None:
        """On the map, another run takes this one's place at the same moment."""
        before = self.run
        self.run.watched = False
        self._start(settings, (), None, before.playing)
        self.run.head = self.run.wanted = before.head

    def _sized(self, settings: Settings) -> Settings:
        """With the iterations that suit the instance, unless the user has chosen some."""
        if self.chose_iterations:
            return settings
        return replace(settings, iterations=watchable_iterations(self.instance, settings))

    def _from_the_start(self) -> tuple[Settings, tuple[Cue, ...]]:
        """The changes of a link, a saved run or another seed last until a control is moved."""
        return (self.settings, ()) if self.run.branches else (self.run.settings, self.run.cues)

    def _put_aside(self, replaced: bool = False) -> None:
        """A run that has been watched stays as a faint curve."""
        run = self.run
        if not run.results:
            return
        self._best[self._problem] = self.best
        if run.watched and not (run.raced or run.by_evaluations):
            result = run.results[0]
            curve = curve_of(result)._replace(label=summary_of(result), replaced=replaced)
            made = run.settings, run.cues, run.described
            self._earlier.append(_Earlier(self._problem, curve, self.typicals[0], *made))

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
    def _others(self) -> list[_Earlier]:
        """One that equals the run on screen is left out, as it would give the ending away."""
        run = self.run
        return [
            each
            for each in self._earlier
            if each.problem == self._problem
            if (each.settings, each.cues) != (run.settings, run.cues)
            or not (each.described and run.described)
        ]

    @property
    def _problem(self) -> str:
        return self.instance.recipe or self.instance.fingerprint
