"""The run or the race on screen. The browser owns the play head, and reports where it is."""

from collections.abc import Iterable
from fractions import Fraction
from importlib import import_module
from time import monotonic
from typing import Any
from uuid import uuid4

from nqea import threads
from nqea.instances.instance import Instance
from nqea.running.budget import evaluations_an_iteration
from nqea.solver.cues import Cue, settings_at
from nqea.solver.options import NQEA
from nqea.solver.result import Result
from nqea.solver.schedule import value_at
from nqea.solver.settings import Settings, arguments_of
from nqea.teaching.races import ALGORITHM, entrants
from nqea.ui.live_lane import LiveLane

_AHEAD = 2000  # iterations that one slice may search before anyone asks; more would be thinned
_QUICK_ITERATION = 30_000  # items × trials, up to which an iteration takes only a moment


class LiveRun:
    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        cues: Iterable[Cue] = (),
        raced: str | None = None,
    ) -> None:
        self.id = uuid4().hex
        self.settings, self.raced = settings, raced
        self.cues = () if raced == ALGORITHM else tuple(cues)
        self.branches: list[int] = []  # the iteration at which each change replaced the future
        self.head = self.wanted = 0  # the position on show, and the last that the browser needs
        self.playing = self.watched = False
        self.sent: tuple[object, dict[str, int]] = None, {}  # the player's input, and its versions
        self._look_ahead = True
        named = entrants(raced, settings) if raced else {"This run": arguments_of(settings)}
        self.names = list(named)
        if raced:  # the tests for its conclusion are slow to load, and the page must not wait
            threads.start(lambda: import_module("nqea.experiments.judge.verdict"))
        planned = {"iterations": settings.iterations}
        self.lanes = [
            LiveLane(instance, planned | options, self._unraced_cues, raced == ALGORITHM)
            for options in named.values()
        ]

    @property
    def results(self) -> list[Result]:
        """One for each lane, or none until all have begun."""
        results = [each.result for each in self.lanes if each.result]
        return results if len(results) == len(self.lanes) else []

    @property
    def settings_now(self) -> Settings:
        return settings_at(self.settings, self.cues, self.head)

    @property
    def no1_share_now(self) -> float:
        """The share in the play head's stage."""
        progress = Fraction(self.head, max(self.planned, self.head + 1))
        return value_at(self.settings_now.no1_share, progress)

    @property
    def by_evaluations(self) -> bool:
        return self.lanes[0].by_evaluations

    @property
    def planned(self) -> int:
        """About where the first lane will end, along the charts."""
        return self.length_of(self.settings_now)

    def length_of(self, settings: Settings) -> int:
        pace = evaluations_an_iteration(settings) if self.by_evaluations else 1
        return pace * (settings.iterations or 0)

    @property
    def over(self) -> bool:
        """Whether the head stands at the end of every run."""
        ended = bool(self.results) and all(result.stop_reason for result in self.results)
        return ended and all(lane.reached <= self.head for lane in self.lanes)

    @property
    def repeatable(self) -> bool:
        """Not so a saved run of a rival, with a user's operators, or with a time limit."""
        if self.raced or not (result := self.lanes[0].result):
            return True
        timed = result.settings.time_limit is not None
        return result.algorithm == NQEA and not (result.operators or timed)

    @property
    def described(self) -> bool:
        """Whether the settings give this very run. They lack a saved run's target too."""
        result = self.lanes[0].result
        return self.repeatable and not (result and result.settings.target is not None)

    def search(self, patience: float) -> bool:
        """Search toward what the browser wants. Returns whether work is still under way."""
        size = self.lanes[0].instance.size * self.settings_now.trials
        until = max(self.wanted, _AHEAD * (self._look_ahead and size <= _QUICK_ITERATION))
        self._look_ahead &= self._working  # a slice from before a change has to end first
        deadline = monotonic() + patience
        for lane in self.lanes if self.repeatable else ():
            lane.search(until)
        for lane in self.lanes:
            lane.collect(max(0, deadline - monotonic()))
        return self._working or self._look_ahead

    def branch(self, option: str, value: Any) -> None:
        """Change an option at the play head, in place of all that followed."""
        head = self.head
        kept = [c for c in self.cues if c.iteration <= head and c[:2] != (head, option)]
        new = getattr(settings_at(self.settings, kept, head), option) != value
        self.cues = (*kept, *[Cue(head, option, value)] * new)
        self.branches.append(head)
        self._look_ahead = True
        for lane in self.lanes:
            lane.branch(head, self._unraced_cues)

    @property
    def _working(self) -> bool:
        return any(lane.working for lane in self.lanes)

    @property
    def _unraced_cues(self) -> tuple[Cue, ...]:
        return tuple(cue for cue in self.cues if cue.option != self.raced)
