"""Finished runs in a file that only grows, so that an interrupted experiment can go on."""

import json
from collections import ChainMap
from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import numpy as np

from nqea.errors import InputError
from nqea.experiments.execute.code import CODE
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.function_digest import function_digest
from nqea.experiments.execute.outcome import AXES, RunOutcome
from nqea.experiments.plan.design import Design
from nqea.words import counted

_HEADERS = [b'{"format": "nqea-checkpoint", "version": %d}\n' % version for version in (1, 2)]
_FIRST_RELEASE = ""  # version 1 does not say which code did a run
_RELEASES = {_FIRST_RELEASE: "first", "dfce7c5d0014": "second"}  # by their code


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


class Checkpoint:
    """Each line is a run's key, its outcome, and a digest of the code that did it.

    ``experiment`` begins with the runs that fit the design and that this code would do alike. The
    others stay in the file. ``notes`` tells of the runs that came from other code.
    """

    def __init__(self, path: Path, design: Design) -> None:
        self.path = path
        digests = [
            function_digest(options["own"].function) if "own" in options else None
            for options in design.run_options
        ]
        codes = [f"{CODE} {digest.text[:16]}" if digest else CODE for digest in digests]
        self._codes = {task.key: codes[task.cell] for task in design.tasks()}
        by_code = read_checkpoint(path)
        known = {
            key: by_code[code][key]
            for key, code in self._codes.items()
            if key in by_code.get(code, ())
        }
        adopted = {code: _adopt(design, code, by_code.get(code, {})) for code in _RELEASES}
        self.experiment = Experiment(design, ChainMap(known, *adopted.values()))

        ours = [runs for code, runs in by_code.items() if code.startswith(CODE)]
        self.foreign_runs = sum(map(len, by_code.values())) - sum(map(len, ours))
        outdated = set().union(*ours) - known.keys()
        edited = {design.cells[task.cell].name for task in design.tasks() if task.key in outdated}
        self.notes = [
            f"The function of {name!r}, or something that it uses, has changed since its runs in "
            f"{path}. They are done again."
            for name in sorted(edited)
        ]
        reused = {task.cell for task in design.tasks() if task.key in known}
        self.notes += [
            f"The runs of {design.cells[cell].name!r} in {path} are used again, but a checkpoint "
            f"cannot see what its function gets from {', '.join(digest.unseen)}. If that has "
            "changed, give the configuration a new name."
            for cell, digest in enumerate(digests)
            if cell in reused and digest and digest.unseen
        ]
        self.notes += [
            f"{path} holds {counted(len(runs), 'run')} from the {_RELEASES[code]} release of nqea "
            "that this version would repeat exactly. They are used, with their old timings."
            for code, runs in adopted.items()
            if runs
        ]
        if self.foreign_runs:
            self.notes.append(
                f"{path} holds {counted(self.foreign_runs, 'run')} from other nqea code, "
                "whose results may differ. They are not used, and they stay in the file."
            )

    def run(self, executor: Executor | None) -> Generator[str | None, None, None]:
        """``experiment.run``, writing each run down as it ends."""
        experiment = self.experiment
        with self.path.open("ab", buffering=0) as file, closing(experiment.run(executor)) as keys:
            file.write(b"\n" if file.tell() else _HEADERS[-1])  # ends a line that was cut short
            for key in keys:
                if key is not None:
                    line = [key, outcome_to_json(experiment.outcomes[key]), self._codes[key]]
                    file.write(f"{json.dumps(line)}\n".encode())
                yield key


def read_checkpoint(path: Path) -> dict[str, dict[str, RunOutcome]]:
    """The file's runs, by their code and then their key. A line that was cut short is left out."""
    by_code: dict[str, dict[str, RunOutcome]] = {}
    if not path.exists():
        return by_code
    with path.open("rb") as lines:
        if lines.readline(len(_HEADERS[-1])) not in (*_HEADERS, b""):
            raise InputError(f"{path} exists and is not a checkpoint that this version can read.")
        for line in lines:
            with suppress(ValueError, TypeError):
                key, data, *named = json.loads(line)
                code = str(named[0]) if named else _FIRST_RELEASE
                by_code.setdefault(code, {})[key] = outcome_from_json(data)
    return by_code


def _adopt(design: Design, release: str, runs: dict[str, RunOutcome]) -> dict[str, RunOutcome]:
    """Take out of a release's runs those that its seeds still give, as the tests ensure."""

    def is_alike(options: dict[str, Any]) -> bool:
        has_changed = release == _FIRST_RELEASE and options.get("local_search")
        return not has_changed and options["time_limit"] is None

    alike = [task.key for task in design.tasks() if is_alike(design.run_options[task.cell])]
    return {key: runs.pop(key) for key in alike if key in runs}
