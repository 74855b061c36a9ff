"""The checked values of all options for one run."""

from dataclasses import dataclass
from typing import Any

from nqea.errors import OptionError
from nqea.solver.options import OPTIONS, PRESETS
from nqea.solver.schedule import Schedule


@dataclass(frozen=True)
class Settings:
    """One field for each entry of ``OPTIONS``. Make one with ``resolve``."""

    preset: str
    no1_share: Schedule  # a fixed share is five equal stages
    learning_rate: Schedule  # in radians
    iterations: int | None  # None: until the time limit
    trials: int
    seed: int
    time_limit: float | None
    target: float | None
    start: str
    repair: str
    refill: bool
    crossover: str
    step12: str
    stop_when_settled: bool
    local_search: bool
    patience: int
    elite_size: int
    learning: bool

    def differences(self) -> dict[str, Any]:
        """The options to pass with the preset to get these settings again."""
        implied = vars(resolve(self.preset, time_limit=self.time_limit))
        if self.time_limit is not None and self.iterations is not None:
            implied = vars(resolve(self.preset)) | {"iterations": None}
        implied["time_limit"] = None
        return {name: value for name, value in vars(self).items() if value != implied[name]}


def arguments_of(settings: Settings) -> dict[str, Any]:
    """What a link or a snippet states: always the preset and the seed, then the differences."""
    return {"preset": settings.preset, "seed": settings.seed} | settings.differences()


def with_option(options: dict[str, Any], name: str, value: Any) -> dict[str, Any]:
    """The options after a control was moved. A new preset brings its own readings of the paper."""
    if name == "preset":
        options = {kept: each for kept, each in options.items() if not OPTIONS[kept].reading}
    return options | {name: value}


def resolve(preset: str | None = None, **options: Any) -> Settings:
    """The preset's values, overridden by ``options``. An option given as None is left out."""
    given = checked({"preset": preset, **options})
    values = {name: option.default for name, option in OPTIONS.items()}
    values |= PRESETS[given.get("preset", values["preset"])]
    if "time_limit" in given and "iterations" not in given:
        values |= {"iterations": None, "stop_when_settled": False}
    return Settings(**values | given)


def checked(options: dict[str, Any]) -> dict[str, Any]:
    for name in options:
        if name not in OPTIONS:
            raise OptionError(f"There is no option {name!r}. The options: {', '.join(OPTIONS)}.")
    return {
        name: OPTIONS[name].checked(value) for name, value in options.items() if value is not None
    }


def lacks_restarts(settings: Settings) -> bool:
    """Whether a learning rate of 0 takes the restarts away too, and so changes two things."""
    has_some = settings.elite_size or settings.local_search
    return bool(has_some and settings.learning and settings.learning_rate == 0)
