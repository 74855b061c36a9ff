"""The server's side of a run on screen: a search that goes only as far as it is asked to."""

from collections.abc import Sequence
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from typing import Any

from nqea import threads
from nqea.baselines.greedy import greedy_solutions
from nqea.instances.instance import Instance
from nqea.running.start import start
from nqea.solver.cues import Cue, advance_with, changes_of
from nqea.solver.result import Result
from nqea.solver.rewind import RewindableRun, result_until
from nqea.ui.precompile import wait_for_the_first_run

_SLICE_SECONDS = 0.3


class LiveLane:
    """The search works in short slices on a thread of its own, so that the page always answers.

    Nothing starts a slice but ``search``. A paused or closed tab thus costs one slice at most.
    ``options`` are those of ``solve``. A lane that is counted ``by_evaluations`` cannot branch.
    """

    def __init__(
        self, instance: Instance, options: dict[str, Any], cues: Sequence[Cue], by_evaluations: bool
    ) -> None:
        self.instance, self.options, self.cues = instance, options, tuple(cues)
        self.by_evaluations = by_evaluations
        self.result: Result | None = None  # until the first slice ends, which may have to compile
        self._run: Any = None
        self._slice: Future[Result] | None = None
        self._back_to: int | None = None

    @property
    def working(self) -> bool:
        return self._slice is not None

    @property
    def reached(self) -> int:
        """Where the result ends, along the charts."""
        result = self.result
        return (
            -1 if not result else result.evaluations if self.by_evaluations else result.iterations
        )

    def search(self, until: int) -> None:
        """Start a slice, unless one is under way or the result reaches this far already."""
        if self.working or self.reached >= until or (self.result and self.result.stop_reason):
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
        changes = tuple(changes_of(self.result.settings, cues))
        self.result = replace(result_until(self.result, iteration), changes=changes)
        self.cues, self._back_to = tuple(cues), self.result.iterations

    def _work(self, until: int, cues: Sequence[Cue], back_to: int | None) -> Result:
        if self._run is None:
            greedy_solutions(self.instance)
            wait_for_the_first_run()
            self._run = (start if self.by_evaluations else RewindableRun)(
                self.instance, **self.options
            )
        run = self._run
        if self.by_evaluations:
            run.advance(None, seconds=_SLICE_SECONDS)
        else:
            if back_to is not None:
                run.rewind(back_to)
            ahead = [cue for cue in cues if cue.iteration >= run.iteration]
            advance_with(run, ahead, max(0, until - run.iteration), _SLICE_SECONDS)
            run.save()
        result = run.result()
        # The search holds the whole record once more, and a quick one can be done again instead.
        if result.stop_reason and (self.by_evaluations or result.seconds < _SLICE_SECONDS):
            self._run = None
        return result
