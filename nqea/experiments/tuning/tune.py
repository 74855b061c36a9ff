"""A tune from start to finish in one call."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, Executor
from contextlib import closing
from typing import Any

from nqea.experiments.tuning.answer import Tuning
from nqea.experiments.tuning.tuner import TIME_LIMIT, Tuner
from nqea.instances.instance import Instance


def tune(
    instances: Instance | Iterable[Instance],
    preset: str = "paper",
    time_limit: float = TIME_LIMIT.default,
    seed: int = 0,
    *,
    executor: Executor | None = None,
    progress: Callable[[float], object] | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> Tuning:
    """Search for the NO1 share and learning rate that do best on these instances.

    ``preset`` and ``options`` are those of NQEA in ``solve``, operators aside, and are the
    baseline to beat. The best setting found meets the baseline on new seeds and, given eight
    instances or more, on the half of them that the search never saw. Print the answer, or pass its
    ``options`` to ``solve``.

    ``time_limit`` is the seconds for the whole tune, not for one run. ``executor`` is as in
    ``compare``. ``progress`` is called with the share of the time that has gone, and setting
    ``cancel`` raises ``concurrent.futures.CancelledError``.
    """
    tuner = Tuner(instances, {"preset": preset, **options}, time_limit, seed)
    with closing(tuner.steps(executor)) as steps:
        for _ in steps:
            if cancel and cancel.is_set():
                break
            if progress:
                progress(tuner.progress)
    if tuner.result is None:
        raise CancelledError("The tune was cancelled.")
    if progress:
        progress(1.0)
    return tuner.result
