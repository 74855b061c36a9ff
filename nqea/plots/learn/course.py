"""The whole of Learn as data: an outline that is quick to make, and parts that take a while.

The app computes a part when a reader first needs it, and a file holds those that ``course`` gives.
"""

from collections.abc import Iterator

from nqea.plots import style
from nqea.plots.learn.blocks import Block
from nqea.plots.learn.steps import (
    experiments,
    family,
    iteration,
    neighbours,
    problem,
    qubit,
    recap,
    rotation,
    string,
    why,
)

# They are joined after PLAYER_FILES.
STEP_FILES = tuple(
    f"plots/learn/show/{name}"
    for name in (
        "frames.js",
        "pictures.js",
        "blocks.js",
        "lessons.js",
        "lessons.css",
        "pictures.css",
    )
)
STEPS = {  # links hold these names
    "Problem": problem,
    "Qubit": qubit,
    "String": string,
    "NO1 and NO2": neighbours,
    "NO3": rotation,
    "Iteration": iteration,
    "Experiments": experiments,
    "Why it works": why,
    "Family": family,
    "Recap": recap,
}
# How many parts of each step a file holds. The app goes on past those that differ only in seed.
PREPARED = {name: step.PARTS for name, step in STEPS.items() if hasattr(step, "part")}
COURSE_LENGTH = 1 + sum(PREPARED.values())
_COLOURS = {"no1": style.NO1, "no2": style.NO2, "good": style.OPTIMUM, "bad": style.ALERT}


def course() -> Iterator[tuple[str, Block]]:
    """COURSE_LENGTH pairs, one at a time. ``dict(course())`` is what `Lessons` takes."""
    yield "outline", outline()
    for step, count in PREPARED.items():
        for number in range(count):
            yield f"{step}/{number}", part(step, number)


def outline() -> Block:
    lessons = {name: step.outline() for name, step in STEPS.items()}
    return {"lessons": lessons, "prepared": PREPARED, "colours": _COLOURS}


def part(step: str, number: int) -> Block:
    return STEPS[step].part(number)
