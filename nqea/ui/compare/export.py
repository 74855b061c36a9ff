"""Taking an experiment away: as files, as Python, and as a command."""

import streamlit as st

from nqea.experiments.files import runs_as_csv, study_as_json
from nqea.experiments.results import Results
from nqea.experiments.study import Study
from nqea.plots.compare.report import experiment_page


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
