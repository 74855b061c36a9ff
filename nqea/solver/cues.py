"""Mid-run changes that are known in advance, so that a link or a command can repeat a run."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from nqea.errors import OptionError
from nqea.solver import option_text
from nqea.solver.options import OPTIONS
from nqea.solver.result import Change
from nqea.solver.run import Run
from nqea.solver.settings import Settings


class Cue(NamedTuple):
    iteration: int
    option: str
    value: Any

    def __str__(self) -> str:
        value = option_text.spell(OPTIONS[self.option], self.value)
        return f"{self.iteration}:{self.option}={value}"


def cues_of(changes: Iterable[Change]) -> list[Cue]:
    return [Cue(change.iteration, change.option, change.after) for change in changes]


def changes_of(settings: Settings, cues: Iterable[Cue]) -> Iterator[Change]:
    """The changes that these cues make to a run that begins with these settings."""
    for iteration, option, value in cues:
        yield Change(iteration, option, getattr(settings, option), value)
        settings = replace(settings, **{option: value})


def settings_at(settings: Settings, cues: Iterable[Cue], iteration: int) -> Settings:
    """The settings in force once this many iterations are done."""
    return replace(settings, **{c.option: c.value for c in cues if c.iteration <= iteration})


def parse_cues(texts: Iterable[str]) -> list[Cue]:
    return sorted(map(_parse_cue, texts), key=lambda cue: cue.iteration)


def advance_with(
    run: Run, cues: list[Cue], iterations: int | None, seconds: float | None = None
) -> None:
    """Like ``run.advance``, making each change as its iteration comes. Used cues leave the list."""
    last = None if iterations is None else run.iteration + iterations
    while True:
        while cues and cues[0].iteration <= run.iteration:
            cue = cues.pop(0)
            run.change(**{cue.option: cue.value})
        if not cues or (last is not None and last < cues[0].iteration):
            run.advance(None if last is None else last - run.iteration, seconds=seconds)
            return
        run.advance(cues[0].iteration - run.iteration, seconds=seconds)
        if run.iteration < cues[0].iteration:
            return


def _parse_cue(text: str) -> Cue:
    iteration, _, assignment = text.partition(":")
    name, _, value = assignment.partition("=")
    option = OPTIONS.get(name.replace("-", "_"))
    if not (iteration.isdecimal() and len(iteration) < 12 and option and option.live):
        live = ", ".join(name for name, option in OPTIONS.items() if option.live)
        raise OptionError(
            f"The change {text!r} should read ITERATION:OPTION=VALUE, such as 200:no1_share=0.1, "
            f"with one of {live}."
        )
    return Cue(int(iteration), option.name, option_text.parse(option, value))
