"""Taking an experiment away: as files, as Python, and as a command."""

import json
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.files import experiment_as_json, instances_as_data, runs_as_csv, zipped
from nqea.experiments.ioh import ioh_zip
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.latex import summary_as_latex
from nqea.experiments.plan import snippets
from nqea.experiments.tuning.answer import Tuning
from nqea.experiments.tuning.tuner import Tuner
from nqea.files.formats.json_format import to_json_data
from nqea.instances.instance import Instance
from nqea.instances.limits import bytes_to_write
from nqea.plots.experiments.report import experiment_page, tuning_page
from nqea.ui.download import download_button
from nqea.ui.session import on_windows

_BYTES_A_RUN = 20_000  # at the peak, while a run's curve is written as text


class Download(NamedTuple):
    label: str
    name: str
    make: Callable[[], Any]
    needed: int = 0  # bytes of memory


def export_menu(experiment: Experiment) -> None:
    """Files are made when they are asked for, from the runs that have finished by then."""
    design, results = experiment.design, partial(ResultTables, experiment)
    whole = bytes_to_write(design.instances) + _BYTES_A_RUN * experiment.done
    downloads = [
        Download("Runs as CSV", "runs.csv", lambda: runs_as_csv(results().runs)),
        Download(
            "Experiment, to open again",
            "experiment.json",
            lambda: experiment_as_json(experiment),
            whole,
        ),
        Download("Summary as LaTeX", "summary.tex", lambda: summary_as_latex(results())),
        Download("Report as HTML", "experiment.html", lambda: experiment_page(results())),
        Download("For IOHanalyzer", "iohprofiler.zip", lambda: ioh_zip(results())),
    ]
    code = snippets.as_python(design), snippets.as_command(design, on_windows())
    _menu(downloads, *code, design.instances, partial(instances_as_data, experiment))


def tune_export_menu(tuner: Tuner, tuning: Tuning) -> None:
    downloads = [
        Download("Settings tried, as CSV", "trials.csv", lambda: tuning.trials.to_csv(index=False)),
        Download("Confirming runs, as CSV", "runs.csv", lambda: runs_as_csv(tuning.runs)),
        Download("Report as HTML", "tuning.html", lambda: tuning_page(tuning)),
    ]
    instances, options = tuner.instances, tuner.baseline | {"time_limit": tuner.time_limit}
    python = snippets.tune_as_python(instances, options)
    command = snippets.tune_as_command(instances, options, on_windows())
    _menu(downloads, python, command, instances, lambda: map(to_json_data, instances))


def _menu(
    downloads: list[Download],
    python: str,
    command: str,
    instances: Sequence[Instance],
    as_data: Callable[[], Iterable[dict[str, Any]]],
) -> None:
    with st.popover("Export", icon=":material/download:"):
        with st.container(horizontal=True, gap="xsmall", width=560):
            for label, name, make, needed in downloads:
                download_button(label, make, name, needed)
        python_tab, command_tab = st.tabs(["Copy as Python", "Copy as command"], width=560)
        python_tab.code(python, "python", wrap_lines=True)
        command_tab.code(command, "bash", wrap_lines=True)
        if names := snippets.instance_files(instances):
            download_button(
                "The files they read",
                lambda: zipped(zip(names, map(json.dumps, as_data()), strict=True)),
                "instances.zip",
                bytes_to_write(instances),
            )
