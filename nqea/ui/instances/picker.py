"""The compact way to choose an instance: a sample, a generated one, or a file."""

import streamlit as st

from nqea.errors import InputError
from nqea.instances.pisinger import generate
from nqea.instances.read import read_bytes
from nqea.instances.samples import SAMPLE_TITLES, sample
from nqea.ui.state import current_instance, set_instance
from nqea.ui.text import literal
from nqea.ui.widgets import bound


def instance_picker() -> None:
    source = st.segmented_control(
        "Instance",
        ["Sample", "Generate", "Upload"],
        default="Sample",
        required=True,
        help="The problem to solve: one that comes with the app, a random one, or your own file.",
        key="instance_source",
        persist_state="session",
        width="stretch",
    )
    try:
        {"Sample": _sample, "Generate": _generate, "Upload": _upload}[source]()
    except InputError as error:
        st.error(literal(error))


def _sample() -> None:
    recipe = current_instance().recipe
    shown = recipe if recipe in SAMPLE_TITLES else None
    st.selectbox(
        "Sample",
        list(SAMPLE_TITLES),
        format_func=SAMPLE_TITLES.__getitem__,
        label_visibility="collapsed",
        **bound("sample", shown, lambda key: set_instance(sample(key))),
    )


def _generate() -> None:
    with st.form("generate", border=False):
        items = st.number_input("Items", 2, 10_000, 100, help="How many items there are.")
        density = st.slider("Density", 0, 100, 100, help="Percent of pairs with a profit.")
        if st.form_submit_button("Generate"):
            set_instance(generate(items, density=density))


def _upload() -> None:
    file = st.file_uploader("Instance file", label_visibility="collapsed")
    if file is not None and file.file_id != st.session_state.get("read_file"):
        set_instance(read_bytes(file.getvalue(), file.name))
        st.session_state["read_file"] = file.file_id
