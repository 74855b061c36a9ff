"""NQEA from start to finish in one call."""

from collections.abc import Sequence
from typing import Any

from nqea.instances.instance import Instance
from nqea.solver.result import Result
from nqea.solver.run import Run


def solve(
    instance: Instance,
    preset: str = "paper",
    seed: int = 0,
    iterations: int | None = None,
    no1_share: float | Sequence[float] | None = None,
    learning_rate: float | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    **options: Any,
) -> Result:
    """Run NQEA until a stopping rule fires. An option left out takes the preset's value.

    ``no1_share`` is one share, or five (one a stage), and ``learning_rate`` is in radians. With
    ``time_limit`` and no ``iterations``, the run uses the whole time and the stages divide it. A
    run stops at a known value only when ``target`` asks for it. ``nqea solve --help`` lists the
    other ``options``.
    """
    run = Run(
        instance,
        preset,
        seed=seed,
        iterations=iterations,
        no1_share=no1_share,
        learning_rate=learning_rate,
        time_limit=time_limit,
        target=target,
        **options,
    )
    run.advance(None)
    return run.result()
