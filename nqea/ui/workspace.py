"""All that one browser tab remembers about its instance and runs. It knows nothing of Streamlit."""

from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future, wait
from functools import partial
from time import monotonic
from typing import Any

from nqea import threads
from nqea.instances.instance import Instance
from nqea.instances.samples import sample
from nqea.plots.run.scene import Curve, Scene, curve_of, settings_at, summary_of
from nqea.solver.cues import Cue, cues_of
from nqea.solver.options import OPTIONS, STAGES, TABLE_III
from nqea.solver.result import Result
from nqea.solver.settings import Settings, resolve, with_option
from nqea.ui.player import Player
from nqea.ui.proof_search import seek_proof

DEFAULT_SAMPLE = "table-v-100"
MAX_EARLIER_RUNS = 50
MAX_OWN_INSTANCES = 8
_MAX_OWN_CELLS = 4_000_000  # in the profit matrices of all but the newest two
_LONGEST_FRAME = 1.0  # seconds; a longer wait was a visit to another page, not play


class Workspace:
    def __init__(self) -> None:
        self.instance = sample(DEFAULT_SAMPLE)
        self.own_instances: list[Instance] = []  # uploaded or edited, the newest first
        self.settings = resolve()  # for the next run
        self.cues: list[Cue] = []  # from a link or a saved run, until a control is moved
        self.player: Player | None = None  # None while the next one is being prepared
        self.playing = False
        self.speed: float | None = 1.0
        self.log_gap = True
        self.fixed_ratio = False
        self.presenting = False
        self.notice: str | None = None  # about the link that opened the tab
        self.stages: tuple[float, ...] = TABLE_III  # to come back to from a fixed ratio
        self._preparing: Future[Player] | None = None
        self._outdated = False  # what is being prepared is no longer wanted
        self._earlier: deque[tuple[str, Curve]] = deque(maxlen=MAX_EARLIER_RUNS)
        self._runs = 0
        self._last_frame = 0.0

    def set_instance(self, instance: Instance) -> None:
        if instance is not self.instance:
            self.reset()
            self.notice = None
            self.instance = instance
            if instance.recipe is None:
                self._keep_own(instance)

    def set_settings(self, settings: Settings, cues: Iterable[Cue] = ()) -> None:
        """Put the run on screen aside, and make ready for one with these settings."""
        self.reset()
        self.settings, self.cues = settings, list(cues)
        self.fixed_ratio = len(set(settings.no1_share)) == 1

    def set_option(self, name: str, value: Any) -> None:
        """A control was moved: the run under way follows at once, if it can."""
        options = {"preset": self.shown.preset, **self.shown.differences()}
        self.settings, self.cues = resolve(**with_option(options, name, value)), []
        if name == "preset":
            self.fixed_ratio = len(set(self.settings.no1_share)) == 1
        if self.player is None or not self.player.begun:
            self.player, self._outdated = None, True
        elif self.player.searching and OPTIONS[name].live:
            self.player.change(**{name: value})

    def set_fixed_ratio(self, fixed: bool) -> None:
        if fixed:
            self.stages = self.shown.no1_share if len(set(self.shown.no1_share)) > 1 else TABLE_III
        self.set_option("no1_share", self.no1_share_now if fixed else self.stages)
        self.fixed_ratio = fixed

    @property
    def shown(self) -> Settings:
        """What the controls show: with cues, they follow the play head."""
        if self.cues and self.player:
            return settings_at(self.player.result, self.player.head)
        return self.settings

    @property
    def no1_share_now(self) -> float:
        """The share in the play head's stage."""
        head = self.player.head if self.player and not self.player.finished else 0
        stage = STAGES * head // max(self.shown.iterations or 0, head + 1)
        return self.shown.no1_share[stage]

    @property
    def waits_for_next_run(self) -> bool:
        """Whether the controls have moved on from the run on screen."""
        if self.player is None or not self.player.begun or self.cues:
            return False
        return self.settings != settings_at(self.player.result, self.player.result.iterations)

    def open(self, result: Result) -> None:
        """Show a saved run."""
        player = Player(result)
        self.set_settings(result.settings, cues_of(result.changes))
        self.set_instance(result.instance)
        self.player = player

    def prepare(self, patience: float) -> Player | None:
        """The player, unless it takes longer than ``patience`` seconds to make."""
        while self.player is None:
            if self._preparing is None:
                work = partial(Player.ready, self.instance, self.settings, self.cues)
                self._preparing, self._outdated = threads.start(work), False
            if not wait([self._preparing], patience).done:
                return None
            prepared, self._preparing = self._preparing, None
            if not self._outdated:
                self.player, self._last_frame = prepared.result(), monotonic()
        return self.player

    def play(self) -> None:
        """Go on or, after the end, start again."""
        if self.player and self.player.begun and self.player.finished:
            self.reset()
        self.playing, self._last_frame, self.notice = True, monotonic(), None

    def replay(self) -> None:
        self.seek(0)
        self.play()

    def pause(self) -> None:
        self.playing = False

    def step(self) -> None:
        self.pause()
        if self.player:
            self.player.step()

    def seek(self, iteration: int) -> None:
        self.pause()
        if self.player:
            self.player.seek(iteration)

    def reset(self) -> None:
        """Back to iteration 0. The run so far stays as a faint curve."""
        if self.player and self.player.result.iterations:
            self._runs += 1
            label = f"{self._runs}: {summary_of(self.player.result)}"
            self._earlier.append((self._problem, curve_of(self.player.result, label)))
        self.player, self._outdated = None, True
        self.playing = False

    def next_frame(self) -> None:
        if self.playing and self.player:
            now, before = monotonic(), self._last_frame
            self._last_frame = now
            self.player.play(min(now - before, _LONGEST_FRAME), self.speed)
            self.playing = not self.player.finished

    @property
    def earlier(self) -> tuple[Curve, ...]:
        """The earlier runs on this instance."""
        return tuple(curve for problem, curve in self._earlier if problem == self._problem)

    def clear_earlier(self) -> None:
        others = [entry for entry in self._earlier if entry[0] != self._problem]
        self._earlier = deque(others, maxlen=MAX_EARLIER_RUNS)

    def scene(self, player: Player) -> Scene:
        proof = seek_proof(self.instance).proof
        return Scene(player.result, player.head, player.greedy, proof, self.earlier)

    def shared_run(self) -> tuple[Settings, list[Cue]]:
        """What a link describes: the run on screen, unless the controls have moved on from it."""
        if self.player is None or not self.player.begun or self.waits_for_next_run:
            return self.settings, self.cues
        result = self.player.result
        return result.settings, cues_of(result.changes) + self.player.cues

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
