"""An experiment as a file that opens again, and its runs as CSV."""

import json
from collections.abc import Iterable
from functools import partial
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import pandas as pd

from nqea import __version__
from nqea.errors import InputError
from nqea.experiments.execute.checkpoint import outcome_from_json, outcome_to_json
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import Design, make_design
from nqea.experiments.plan.looks import COMPARED, Looks
from nqea.files.formats.document import open_document
from nqea.files.formats.json_format import from_json_data, to_json_data
from nqea.files.recipes import from_recipe_if_same
from nqea.files.tables.sheet import defused

FORMAT, VERSION = "nqea-experiment", 1
_MOST_PLANNED = 5000  # by a file that does not hold them all, which only the app writes
_PLACE = ("instance", "cell", "seed")


def runs_as_csv(runs: pd.DataFrame, texts: Iterable[str] = ("instance", "configuration")) -> bytes:
    """With the byte-order mark that Excel needs, and an apostrophe before a formula-like name."""
    names = {column: runs[column].map(defused) for column in texts}
    return runs.assign(**names).to_csv(index=False, lineterminator="\n").encode("utf-8-sig")


def zipped(files: Iterable[tuple[str, str]]) -> bytes:
    """From each file's name and text."""
    with ZipFile(content := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, text in files:
            archive.writestr(name, text)
    return content.getvalue()


def instances_as_data(experiment: Experiment) -> list[dict[str, Any]]:
    """With the optima that have been proven since, so that their gaps stay the same."""
    listed = []
    for instance in experiment.design.instances:
        proof = experiment.proofs.get(instance.fingerprint)
        proven = {"best_known": proof.profit, "proven": True} if proof and proof.proven else {}
        listed.append(to_json_data(instance) | proven)
    return listed


def experiment_as_json(experiment: Experiment) -> bytes:
    """Runs are filed by their place in the design, which later versions will read alike."""
    design, finished = experiment.design, experiment.finished()
    data = {
        "format": FORMAT,
        "version": VERSION,
        "nqea_version": __version__,
        "configurations": {each.name: each.as_given() for each in design.configurations},
        "sweep": design.sweep,
        "seeds": design.seeds,
        "iterations": design.iterations,
        "judged": experiment.looks.judged,
        "compared": experiment.looks.compared,
        "finished": len(finished),
        "recipes": [instance.recipe for instance in design.instances],
        "instances": instances_as_data(experiment),
        "runs": [
            {part: getattr(task, part) for part in _PLACE} | outcome_to_json(outcome)
            for task, outcome in finished
        ],
    }
    return json.dumps(data, separators=(",", ":")).encode()


def load_experiment(path: str | PathLike[str]) -> pd.DataFrame:
    """The table that ``compare`` gives, as the file has it. ``nqea verify`` checks its numbers."""
    file = Path(path).expanduser()
    return ResultTables(experiment_from_json(file.read_bytes(), file.name)).runs


def experiment_from_json(content: bytes, name: str, most_runs: int | None = None) -> Experiment:
    read = partial(experiment_from_data, most_runs=most_runs)
    return open_document(content, name, "experiment", VERSION, read)


def experiment_from_data(data: dict[str, Any], most_runs: int | None = None) -> Experiment:
    most_runs = most_runs or max(_MOST_PLANNED, len(data["runs"]))
    experiment = _experiment(_design(data, most_runs), data["runs"])
    judged, compared = data.get("judged", ()), COMPARED.checked(data.get("compared", 0))
    experiment.looks = Looks(map(str, judged), compared)
    return experiment


def _design(data: dict[str, Any], most_runs: int) -> Design:
    instances = [from_json_data(instance) for instance in data["instances"]]
    for instance, recipe in zip(instances, data.get("recipes", ()), strict=False):
        instance.recipe = from_recipe_if_same(recipe, instance).recipe if recipe else None
    design = make_design(
        instances, data["configurations"], data["seeds"], data["iterations"], data["sweep"]
    )
    if design.size > most_runs:
        raise InputError(f"it plans {design.size:,} runs; at most {most_runs:,} can be opened.")
    return design


def _experiment(design: Design, runs: list[dict[str, Any]]) -> Experiment:
    keys = {(task.instance, task.cell, task.seed): task.key for task in design.tasks()}
    outcomes = {}
    for number, run in enumerate(runs, 1):
        place = tuple(run.pop(part) for part in _PLACE)
        if place not in keys:
            raise ValueError(f"run {number} is not part of the experiment")
        outcomes[keys[place]] = outcome_from_json(run)
    return Experiment(design, outcomes)
