"""A study as a file that opens again, and its runs as CSV."""

import json
from typing import Any

import pandas as pd

from nqea.errors import InputError
from nqea.experiments.experiment import Experiment, design
from nqea.experiments.journal import outcome_from_json, outcome_to_json
from nqea.experiments.study import Study
from nqea.instances.formats.json_format import from_json_data, to_json_data
from nqea.instances.tables.sheet import defused

FORMAT, VERSION = "nqea-experiment", 1
_PLACE = ("instance", "cell", "seed")


def runs_as_csv(runs: pd.DataFrame) -> bytes:
    """A name that a spreadsheet would take for a formula gets an apostrophe before it."""
    names = {column: runs[column].map(defused) for column in ("instance", "configuration")}
    return runs.assign(**names).to_csv(index=False, lineterminator="\n").encode()


def instances_as_data(study: Study) -> list[dict[str, Any]]:
    """With the optima that have been proven since, so that their gaps stay the same."""
    listed = []
    for instance in study.experiment.instances:
        optimum = study.optima.get(instance.fingerprint)
        proven = {} if optimum is None else {"best_known": optimum, "proven": True}
        listed.append(to_json_data(instance) | proven)
    return listed


def study_as_json(study: Study) -> bytes:
    """Runs are filed by their place in the design, which later versions will read alike."""
    experiment = study.experiment
    data = {
        "format": FORMAT,
        "version": VERSION,
        "configurations": {each.name: each.plain() for each in experiment.configurations},
        "sweep": experiment.sweep,
        "seeds": experiment.seeds,
        "iterations": experiment.iterations,
        "instances": instances_as_data(study),
        "runs": [
            {part: getattr(task, part) for part in _PLACE} | outcome_to_json(outcome)
            for task, outcome in study.finished()
        ],
    }
    return json.dumps(data, separators=(",", ":")).encode()


def study_from_json(content: bytes, name: str, most_runs: int) -> Study:
    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f"{name} is not a saved experiment, or has been cut short.")
    if data.get("version") != VERSION:
        raise InputError(
            f"{name} has version {data.get('version')!r} of the format, and this NQEA Lab reads "
            f"version {VERSION}. A newer file needs a newer NQEA Lab."
        )
    try:
        return _study(_experiment(data, most_runs), data["runs"])
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except KeyError as error:
        raise InputError(f"{name} is damaged: {error} is missing.") from None
    except (ValueError, TypeError, AttributeError) as error:
        raise InputError(f"{name} is damaged: {error}.") from None


def _experiment(data: dict[str, Any], most_runs: int) -> Experiment:
    instances = [from_json_data(instance) for instance in data["instances"]]
    experiment = design(
        instances, data["configurations"], data["seeds"], data["iterations"], data["sweep"]
    )
    if experiment.size > most_runs:
        raise InputError(f"it plans {experiment.size:,} runs; at most {most_runs:,} can be opened.")
    return experiment


def _study(experiment: Experiment, runs: list[dict[str, Any]]) -> Study:
    keys = {(task.instance, task.cell, task.seed): task.key for task in experiment.tasks()}
    outcomes = {}
    for number, run in enumerate(runs, 1):
        place = tuple(run.pop(part) for part in _PLACE)
        if place not in keys:
            raise ValueError(f"run {number} is not part of the experiment")
        outcomes[keys[place]] = outcome_from_json(run)
    return Study(experiment, outcomes)
