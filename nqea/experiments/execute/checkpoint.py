"""Finished runs in a file that only grows, so that an interrupted experiment can go on."""

import json
from collections import ChainMap
from collections.abc import Generator, Iterator
from concurrent.futures import Executor
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import numpy as np

from nqea.errors import InputError
from nqea.experiments.execute.code import CODE
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.function_digest import function_digest, second_release_digest
from nqea.experiments.execute.outcome import AXES, RunOutcome
from nqea.experiments.plan.design import Design
from nqea.files.output import naming
from nqea.words import counted

_HEADERS = [b'{"format": "nqea-checkpoint", "version": %d}\n' % version for version in (1, 2)]
_FIRST_RELEASE = ""  # version 1 does not say which code did a run
_SECOND_RELEASE = "dfce7c5d0014"
_THIRD_RELEASE = "e6027b24d975"
# What a user must know about a release's runs that are used again.
_REPEATED = "that this version would repeat exactly. They are used, with their old timings."
_FASTER = (
    "This version may get further within a time limit, so start a new checkpoint for a fair "
    "comparison with new runs."
)
_TIMED = f"with a time limit. They are used. {_FASTER}"
_OWN = (
    "of your own function. They are used, but that release did not notice a change in a function's "
    "attributes, or in a module that it passes on. If you made one, give the configuration a new "
    "name."
)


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
        codes = [f"{CODE} {digest.text}" if digest else CODE for digest in digests]
        self._codes = {task.key: codes[task.cell] for task in design.tasks()}
        by_code = read_checkpoint(path)
        known = {
            key: by_code[code][key]
            for key, code in self._codes.items()
            if key in by_code.get(code, ())
        }
        ours = {code: runs for code, runs in by_code.items() if code.startswith(CODE)}
        edited = [  # runs that were done with another state of their function
            task
            for task in design.tasks()
            if any(task.key in runs for code, runs in ours.items() if code != codes[task.cell])
        ]
        adopted = _adopt(design, by_code, but={task.cell for task in edited})
        self.experiment = Experiment(design, ChainMap(known, *adopted.values()))

        self.foreign_runs = sum(len(runs) for code, runs in by_code.items() if code not in ours)
        outdated = {design.cells[task.cell].name for task in edited if task.key not in known}
        self.notes = [
            f"The function of {name!r}, or something that it uses, has changed since its runs in "
            f"{path}. They are done again."
            for name in sorted(outdated)
        ]
        reused = {task.cell for task in design.tasks() if task.key in known}
        self.notes += [
            f"The runs of {design.cells[cell].name!r} in {path} are used again. Its function uses "
            f"{', '.join(digest.unseen)}, and a checkpoint cannot tell whether the values that "
            "come from there have changed. If they have, give the configuration a new name."
            for cell, digest in enumerate(digests)
            if cell in reused and digest and digest.unseen
        ]
        self.notes += [
            f"{path} holds {counted(len(runs), 'run')} from the {release} release of nqea {caveat}"
            for (release, caveat), runs in adopted.items()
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
                    with naming(self.path):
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


def _adopt(
    design: Design, by_code: dict[str, dict[str, RunOutcome]], but: set[int]
) -> dict[tuple[str, str], dict[str, RunOutcome]]:
    """Take out the releases' runs that still count, by the release and what to say of them.

    The cells in ``but`` take none.
    """
    adopted: dict[tuple[str, str], dict[str, RunOutcome]] = {}
    sources = [
        [] if cell in but else list(_released_sources(options))
        for cell, options in enumerate(design.run_options)
    ]
    for task in design.tasks():
        for code, release, caveat in sources[task.cell]:
            if outcome := by_code.get(code, {}).pop(task.key, None):
                adopted.setdefault((release, caveat), {})[task.key] = outcome
    return adopted


def _released_sources(options: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    """The code, the release and the caveat of each release whose runs with these options count."""
    timed = options["time_limit"] is not None
    third = _THIRD_RELEASE
    if "own" in options:
        third += f" {function_digest(options['own'].function).text}"
    yield third, "third", _TIMED if timed else _REPEATED
    if "own" in options:
        code = f"{_SECOND_RELEASE} {second_release_digest(options['own'].function)}"
        yield code, "second", f"{_OWN} {_FASTER}" if timed else _OWN
    else:
        yield _SECOND_RELEASE, "second", _TIMED if timed else _REPEATED
        if not timed and not options.get("local_search"):  # which has changed since
            yield _FIRST_RELEASE, "first", _REPEATED
