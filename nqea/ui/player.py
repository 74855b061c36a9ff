"""A run with a play head. It knows nothing of Streamlit."""

from collections.abc import Iterable
from typing import Any

from nqea.baselines.greedy import RULES, greedy
from nqea.instances.instance import Instance
from nqea.solver.cues import Cue, advance_with
from nqea.solver.result import Result
from nqea.solver.run import Run
from nqea.solver.settings import Settings

FRAME_SECONDS = 0.1
_SEARCH_SECONDS = 0.07  # of a frame, so that the controls still answer


class Player:
    """Behind the newest iteration, the head moves over the record; at it, the search goes on.

    With no ``run``, the result is a recording: an opened file.
    """

    def __init__(self, result: Result, run: Run | None = None, cues: Iterable[Cue] = ()) -> None:
        self.result = result
        self.head = result.iterations
        self.greedy = {rule: greedy(result.instance, rule) for rule in RULES}
        self.cues = list(cues)
        self._run = run
        self._owed = 0.0

    @classmethod
    def ready(cls, instance: Instance, settings: Settings, cues: Iterable[Cue] = ()) -> "Player":
        """A new run at iteration 0. This may have to compile."""
        run = Run(instance, settings.preset, **settings.differences())
        return cls(run.result(), run, cues)

    @property
    def begun(self) -> bool:
        return self.result.iterations > 0 or self._run is None

    @property
    def searching(self) -> bool:
        """Whether there are iterations still to do."""
        return self._run is not None and self.result.stop_reason is None

    @property
    def finished(self) -> bool:
        return not self.searching and self.head == self.result.iterations

    def play(self, seconds: float, speed: float | None) -> None:
        """Let ``seconds`` pass. At speed 1 a whole run takes ten; None is as fast as possible."""
        if speed is None:
            self.step(None)
            return
        settings = self._run.settings if self._run else self.result.settings
        self._owed += seconds * speed * (settings.iterations or self.result.iterations) / 10
        due, self._owed = divmod(self._owed, 1)
        self.step(int(due))

    def step(self, iterations: int | None = 1) -> None:
        recorded = self.result.iterations - self.head
        if (
            self._run is not None
            and self.searching
            and (iterations is None or iterations > recorded)
        ):
            new = None if iterations is None else iterations - recorded
            advance_with(self._run, self.cues, new, _SEARCH_SECONDS)
            self.result = self._run.result()
        self.seek(self.result.iterations if iterations is None else self.head + iterations)

    def seek(self, iteration: int) -> None:
        self.head = max(0, min(iteration, self.result.iterations))

    def change(self, **options: Any) -> None:
        """Change the search where it stands, which brings the head there too."""
        assert self._run is not None
        self._run.change(**options)
        self.cues.clear()
        self.result = self._run.result()
        self.head = self.result.iterations
