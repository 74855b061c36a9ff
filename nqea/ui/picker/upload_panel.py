"""Upload a file, see what was assumed about it, and go back to its reading."""

import streamlit as st

from nqea.files.read import File
from nqea.files.tables.templates import TEMPLATES
from nqea.instances.instance import Instance
from nqea.ui.picker.capacity import capacity_control, same_items, set_capacity
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.picker.uploads import uploader, waiting
from nqea.ui.state import current_instance, set_instance, workspace
from nqea.ui.text import literal
from nqea.ui.widgets import bound_select
from nqea.words import amount

_FORMATS = (
    "A spreadsheet (xlsx, xls, ods or CSV), JSON, a graph, or a file from a knapsack collection "
    "such as Billionnet-Soutif's or Pisinger's."
)


def upload_panel(roomy: bool) -> None:
    # Fetched now, as a control that is touched during the reading ends any later call to st.
    space, last = workspace(), st.session_state.setdefault("last_upload", [])

    def use(reading: FileReading, instance: Instance) -> None:
        last[:] = [reading]
        space.set_instance(instance)

    def add(file: File) -> None:
        waiting().append(FileReading(file, use))

    uploader("Instance file", "instance", add)
    used = last[0].instance if last else None
    if in_use := same_items(used, space.instance):
        _in_use(last[0])
    elif used:
        st.button(f"Use {literal(used.name)}", "use_upload", on_click=set_instance, args=[used])
    else:
        st.caption(_FORMATS)
    if roomy or in_use:
        capacity_control()
    if roomy:
        _templates()


def _in_use(reading: FileReading) -> None:
    def reopen() -> None:
        waiting().append(again := reading.reopened())
        if again.replaces and again.replaces.capacity != instance.capacity:
            again.capacity = instance.capacity

    instance = current_instance()
    st.success(f"Read {literal(reading.file.name)}. {literal(reading.convention)}")
    for note in instance.notes:
        if reading.convention not in note:
            st.caption(literal(note))
    label = "Add pairs, or correct it" if "pairs" in reading.open_choices else "Check or correct it"
    st.button(label, "reopen_upload", on_click=reopen, width="stretch")
    if len(reading.capacities) > 1:
        now = instance.capacity
        st.selectbox(
            "Capacities in the file",
            format_func=amount,
            **bound_select(
                "upload_capacities",
                reading.capacities,
                now,
                lambda chosen: set_capacity(now if chosen is None else chosen),
            ),
        )


def _templates() -> None:
    with st.expander("Templates to fill in"):
        for name, (about, make) in TEMPLATES.items():
            st.download_button(about, make, name, type="tertiary", on_click="ignore")
