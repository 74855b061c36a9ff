"""The server's side of a run on screen: a search that goes only as far as it is asked to."""

from collections.abc import Sequence
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

from nqea import threads
from nqea.baselines.greedy import RULES, greedy
from nqea.instances.instance import Instance
from nqea.kernels.solution import Solution
from nqea.solver.cues import Cue, advance_with, changes_of
from nqea.solver.result import Result
from nqea.solver.rewind import RewindableRun, result_until
from nqea.solver.settings import Settings

_SLICE_SECONDS = 0.3
_greedy: WeakKeyDictionary[Instance, dict[str, Solution]] = WeakKeyDictionary()


def greedy_solutions(instance: Instance) -> dict[str, Solution]:
    if instance not in _greedy:
        _greedy[instance] = {rule: greedy(instance, rule) for rule in RULES}
    return _greedy[instance]


class LiveLane:
    """The search works in short slices on a thread of its own, so that the page always answers.

    Nothing starts a slice but ``search``. A paused or closed tab thus costs one slice at most.
    """

    def __init__(self, instance: Instance, settings: Settings, cues: Sequence[Cue]) -> None:
        self.instance, self.settings, self.cues = instance, settings, cues
        self.result: Result | None = None  # until the first slice ends, which may have to compile
        self._run: RewindableRun | None = None
        self._slice: Future[Result] | None = None
        self._back_to: int | None = None

    @property
    def working(self) -> bool:
        return self._slice is not None

    def search(self, until: int) -> None:
        """Start a slice, unless one is under way or the result reaches this iteration already."""
        result = self.result
        if self.working or (result and (result.stop_reason or result.iterations >= until)):
            return
        self._slice = threads.start(partial(self._work, until, self.cues, self._back_to))
        self._back_to = None

    def collect(self, patience: float) -> None:
        """Take the slice's result, if it comes within ``patience`` seconds."""
        if self._slice is None or not wait([self._slice], patience).done:
            return
        ended, self._slice = self._slice, None
        found = ended.result()
        # After a branch, the search may first have to catch up from an earlier state.
        caught_up = not self.result or found.iterations >= self.result.iterations
        if self._back_to is None and (caught_up or found.stop_reason):
            self.result = found

    def branch(self, iteration: int, cues: Sequence[Cue]) -> None:
        """Drop all that follows this iteration, and go on from it with these cues."""
        assert self.result is not None
        changes = tuple(changes_of(self.settings, cues))
        self.result = replace(result_until(self.result, iteration), changes=changes)
        self.cues, self._back_to = cues, self.result.iterations

    def _work(self, until: int, cues: Sequence[Cue], back_to: int | None) -> Result:
        if self._run is None:
            greedy_solutions(self.instance)
            options = self.settings.differences()
            self._run = RewindableRun(self.instance, self.settings.preset, **options)
        run = self._run
        if back_to is not None:
            run.rewind(back_to)
        ahead = [cue for cue in cues if cue.iteration >= run.iteration]
        advance_with(run, ahead, max(0, until - run.iteration), _SLICE_SECONDS)
        run.save()
        return run.result()
