"""What tells an earlier run from the one on screen."""

from collections.abc import Sequence
from typing import Any

from nqea.solver.cues import Cue, settings_at
from nqea.solver.option_text import describe
from nqea.solver.options import TABLE_III
from nqea.solver.settings import Settings, arguments_of


def differences(then: Settings, cues: Sequence[Cue], now: Settings, cues_now: Sequence[Cue]) -> str:
    """The earlier run's own values. A preset stands for all the values that come with it."""
    named = arguments_of(then) | arguments_of(now)
    starts = [name for name in named if getattr(then, name) != getattr(now, name)]
    words = [_words(name, getattr(then, name)) for name in starts]
    changed = {cue[:2] for cue in cues}
    for iteration, name, value in cues_now:
        kept = getattr(settings_at(then, cues, iteration), name)
        if kept != value and (iteration, name) not in changed:
            words.append(_words(name, kept))
    words += [f"{_words(*cue[1:])} from {cue.iteration:,}" for cue in cues if cue not in cues_now]
    return ", ".join(dict.fromkeys(words)) or "the same settings"


def _words(name: str, value: Any) -> str:
    return "the paper's stages" if value == TABLE_III else describe(name, value)
