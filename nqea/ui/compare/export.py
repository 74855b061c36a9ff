"""Taking an experiment away: as files, as Python, and as a command."""

import json
from functools import partial
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import streamlit as st

from nqea.experiments import snippets
from nqea.experiments.files import instances_as_data, runs_as_csv, study_as_json
from nqea.experiments.results import Results
from nqea.experiments.study import Study
from nqea.plots.experiments.report import experiment_page


def export_menu(study: Study) -> None:
    """Files are made when they are asked for, from the runs that have finished by then."""
    downloads = (
        ("Runs as CSV", "runs.csv", lambda: runs_as_csv(Results(study).runs)),
        ("Experiment, to open again", "experiment.json", lambda: study_as_json(study)),
        ("Report as HTML", "experiment.html", lambda: experiment_page(Results(study))),
    )
    with st.popover("Export", icon=":material/download:"):
        row = st.container(horizontal=True, gap="xsmall")
        for label, name, make in downloads:
            row.download_button(label, make, name, on_click="ignore")
        python, command = st.tabs(["Copy as Python", "Copy as command"], width=560)
        python.code(snippets.as_python(study.experiment), "python", wrap_lines=True)
        command.code(snippets.as_command(study.experiment), "bash", wrap_lines=True)
        if snippets.instance_files(study.experiment):
            zipped = partial(_zipped_instances, study)
            st.download_button("The files they read", zipped, "instances.zip", on_click="ignore")


def _zipped_instances(study: Study) -> bytes:
    content, names = BytesIO(), snippets.instance_files(study.experiment)
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, data in zip(names, instances_as_data(study), strict=True):
            archive.writestr(name, json.dumps(data))
    return content.getvalue()
