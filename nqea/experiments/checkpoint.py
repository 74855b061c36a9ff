"""Finished runs in a file that only grows, so that an interrupted experiment can go on."""

import json
from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import numpy as np

from nqea.errors import InputError
from nqea.experiments.experiment import Experiment
from nqea.experiments.outcome import AXES, RunOutcome

_HEADER = b'{"format": "nqea-checkpoint", "version": 1}\n'


def outcome_to_json(outcome: RunOutcome) -> dict[str, Any]:
    return outcome._asdict() | {"curve": outcome.curve.tolist()}


def outcome_from_json(data: dict[str, Any]) -> RunOutcome:
    """Raises ValueError or TypeError if the data is damaged."""
    outcome = RunOutcome(**data)
    curve = np.array(outcome.curve, np.float64)
    numbers = (outcome.profit, outcome.weight, outcome.iterations, outcome.evaluations)
    if not (
        all(type(number) in (int, float) and 0 <= number < 2**63 for number in numbers)
        and 0 <= outcome.seconds < np.inf
        and isinstance(outcome.stop_reason, str)
        and curve.shape[1:] == (len(AXES) + 1,)
        and np.all(np.isfinite(curve) & (curve >= 0))
    ):
        raise ValueError("a run holds something other than its numbers")
    return outcome._replace(curve=curve)


def read_checkpoint(path: Path) -> dict[str, RunOutcome]:
    """The runs in the file, if there is one. A line that was cut short is left out."""
    outcomes: dict[str, RunOutcome] = {}
    if not path.exists():
        return outcomes
    with path.open("rb") as lines:
        if lines.readline(len(_HEADER)) not in (_HEADER, b""):
            raise InputError(f"{path} exists and is not a checkpoint that this version can read.")
        for line in lines:
            with suppress(ValueError, TypeError):
                key, data = json.loads(line)
                outcomes[key] = outcome_from_json(data)
    return outcomes


def run_with_checkpoint(
    experiment: Experiment, executor: Executor | None, path: Path
) -> Generator[str | None, None, None]:
    """``experiment.run``, writing each run down as it ends. Call ``read_checkpoint`` first."""
    with path.open("ab", buffering=0) as checkpoint, closing(experiment.run(executor)) as keys:
        checkpoint.write(b"\n" if checkpoint.tell() else _HEADER)  # ends a line that was cut short
        for key in keys:
            if key is not None:
                line = json.dumps([key, outcome_to_json(experiment.outcomes[key])])
                checkpoint.write(f"{line}\n".encode())
            yield key
