"""A schedule: one value, equal stages of a run with a value each, or a user's function."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

SCHEDULED = ("no1_share", "learning_rate")

Schedule = float | tuple[float, ...] | Callable[[Any], float]
Progress = Fraction | float  # the share of a run that is done; a fraction finds its stage exactly


def stages_of(schedule: Schedule) -> tuple[float, ...]:
    """A function has no stages."""
    if callable(schedule):
        return ()
    return schedule if isinstance(schedule, tuple) else (schedule,)


def value_at(schedule: Schedule, progress: Progress) -> float:
    """A function's value counts as 0, since only the run can ask for it."""
    stages = stages_of(schedule) or (0.0,)
    return stages[min(int(len(stages) * progress), len(stages) - 1)]


def stage_start(stage: int, stages: int, iterations: int) -> int:
    """The iterations that are done when this stage, counted from 0, begins."""
    return -(-stage * iterations // stages)


def compact(value: Any) -> Any:
    """One value in place of stages that are all alike."""
    return value[0] if isinstance(value, tuple) and len(set(value)) == 1 else value
