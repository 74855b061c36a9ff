"""Taking an experiment away: as files, as Python, and as a command."""

import json
from functools import partial
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import streamlit as st

from nqea.experiments import snippets
from nqea.experiments.experiment import Experiment
from nqea.experiments.files import experiment_as_json, instances_as_data, runs_as_csv
from nqea.experiments.results import ResultTables
from nqea.plots.experiments.report import experiment_page
from nqea.ui.session import on_windows


def export_menu(experiment: Experiment) -> None:
    """Files are made when they are asked for, from the runs that have finished by then."""
    downloads = (
        ("Runs as CSV", "runs.csv", lambda: runs_as_csv(ResultTables(experiment).runs)),
        ("Experiment, to open again", "experiment.json", lambda: experiment_as_json(experiment)),
        ("Report as HTML", "experiment.html", lambda: experiment_page(ResultTables(experiment))),
    )
    with st.popover("Export", icon=":material/download:"):
        row = st.container(horizontal=True, gap="xsmall")
        for label, name, make in downloads:
            row.download_button(label, make, name, on_click="ignore")
        python, command = st.tabs(["Copy as Python", "Copy as command"], width=560)
        python.code(snippets.as_python(experiment.design), "python", wrap_lines=True)
        command.code(snippets.as_command(experiment.design, on_windows()), "bash", wrap_lines=True)
        if snippets.instance_files(experiment.design.instances):
            zipped = partial(_zipped_instances, experiment)
            st.download_button("The files they read", zipped, "instances.zip", on_click="ignore")


def _zipped_instances(experiment: Experiment) -> bytes:
    content, names = BytesIO(), snippets.instance_files(experiment.design.instances)
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, data in zip(names, instances_as_data(experiment), strict=True):
            archive.writestr(name, json.dumps(data))
    return content.getvalue()
