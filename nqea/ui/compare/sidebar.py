"""What an experiment runs on, and how much."""

from contextlib import suppress
from functools import partial

import streamlit as st

from nqea.errors import InputError
from nqea.experiments.design import ITERATIONS, SEEDS
from nqea.experiments.files import experiment_from_json
from nqea.instances.read import read_bytes
from nqea.solver.options import Option
from nqea.ui import session
from nqea.ui.compare import editor
from nqea.ui.compare.instance_set import FILES, GENERATED, MAX_INSTANCES, ONE, PAPERS, InstanceSet
from nqea.ui.compare.state import guarded
from nqea.ui.compare.workspace import MAX_RUNS, CompareWorkspace
from nqea.ui.picker.picker import instance_picker
from nqea.ui.state import current_instance
from nqea.ui.text import literal
from nqea.ui.widgets import bound, option_widget
from nqea.words import counted

_SERIES = (
    Option("count", "Instances", "whole", 0, "Pisinger's, from index 1.", 2, MAX_INSTANCES),
    Option("items", "Items", "whole", 0, "In each instance.", 10, 1000),
    Option("density", "Density, %", "whole", 0, "The share of profits that are not zero.", 1, 100),
)


def sidebar(space: CompareWorkspace) -> None:
    with st.container():
        _instances(space.instances)
    with suppress(InputError):  # the page reports it
        space.comparison.fit_seeds(space.instances.chosen(current_instance()))
    with st.grid(2, min_column_width=90, gap="xsmall"):
        comparison = space.comparison
        option_widget(SEEDS, comparison.seeds, comparison.set_seeds, "compare_seeds")
        store = partial(setattr, space, "iterations")
        option_widget(ITERATIONS, space.iterations, store, "compare_iterations")
    editor.editor(space.comparison)
    with st.expander("Open a saved experiment"):
        st.file_uploader(
            "Saved experiment",
            key="saved_experiment",
            on_change=guarded(partial(_open, space)),
            label_visibility="collapsed",
        )


def _instances(instances: InstanceSet) -> None:
    st.selectbox(
        "Run on",
        [ONE, PAPERS, GENERATED, FILES],
        help="Only a set can tell you about other instances.",
        **bound("compare_source", instances.source, partial(setattr, instances, "source")),
    )
    if instances.source == ONE:
        instance_picker()
    elif instances.source == GENERATED:
        with st.grid(3, min_column_width=60, gap="xsmall"):
            for option in _SERIES:
                store = partial(instances.series.__setitem__, option.name)
                option_widget(option, instances.series[option.name], store, f"set_{option.name}")
    elif instances.source == FILES:
        _files(instances)


def _files(instances: InstanceSet) -> None:
    def add() -> None:
        read = [read_bytes(file.getvalue(), file.name) for file in st.session_state[key]]
        instances.use_files({each.fingerprint: each for each in [*instances.files, *read]}.values())
        session.forget(st.session_state[key])
        st.session_state["set_uploads"] = uploads + 1

    # The set outlives the uploader, which a new key empties once its files are in the set.
    uploads = st.session_state.get("set_uploads", 0)
    key = f"set_files_{uploads}"
    st.file_uploader(
        "Add instance files", accept_multiple_files=True, key=key, on_change=guarded(add)
    )
    if instances.files:
        with st.expander(f"{counted(len(instances.files), 'instance')} in the set"):
            for each in instances.files:
                st.caption(literal(" ".join([f"{each.name}: {each.size:,} items.", *each.notes])))
            st.button("Empty the set", on_click=instances.use_files, args=([],))


def _open(space: CompareWorkspace) -> None:
    if file := st.session_state["saved_experiment"]:
        space.open(experiment_from_json(file.getvalue(), file.name, MAX_RUNS))
