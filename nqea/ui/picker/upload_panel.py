"""Upload a file, see what was assumed about it, and answer what it leaves open."""

import streamlit as st

from nqea.files.read import File
from nqea.files.tables.templates import TEMPLATES
from nqea.ui.picker.capacity import capacity_control, same_items, set_capacity
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.picker.questions import questions
from nqea.ui.state import current_instance, set_instance, workspace
from nqea.ui.text import literal
from nqea.ui.widgets import bound_select
from nqea.words import amount

_FORMATS = (
    "A spreadsheet (xlsx, xls, ods or CSV), JSON, a graph, or a file from a knapsack collection "
    "such as Billionnet-Soutif's or Pisinger's."
)


def upload_panel(roomy: bool) -> None:
    given = st.file_uploader("Instance file", label_visibility="collapsed", key="instance_file")
    reading: FileReading | None = st.session_state.get("upload")
    if given is not None and (reading is None or reading.id != given.file_id):
        reading = st.session_state["upload"] = FileReading(
            given.file_id, File(given.name, given.getvalue())
        )
    elif given is None and reading is not None and reading.instance is None:
        # The user has removed a file that could not be read.
        reading = st.session_state["upload"] = None
    if reading is None:
        st.caption(_FORMATS)
    else:
        _follow_up(reading)
    in_use = reading is not None and same_items(reading.instance, current_instance())
    asking = reading is not None and reading.question  # then the capacity is of another instance
    if (roomy or in_use) and not asking:
        capacity_control()
    if roomy:
        _templates()


def _follow_up(reading: FileReading) -> None:
    if reading.unread:
        _read(reading)
    in_use = same_items(reading.instance, current_instance())
    if reading.question:
        st.info(literal(reading.error))
    elif reading.error:
        kept = f"Still using **{literal(current_instance().name)}**."
        st.error(f"{literal(reading.error)}\n\n{kept}")
    elif reading.instance and not in_use:
        label = f"Use {literal(reading.instance.name)}"
        st.button(label, "use_upload", on_click=set_instance, args=(reading.instance,))
        return
    if in_use and not reading.error:
        st.success(f"Read {literal(reading.file.name)}. {literal(reading.convention)}")
        for note in current_instance().notes:
            if reading.convention not in note:
                st.caption(literal(note))
    _choices(reading, in_use)


def _read(reading: FileReading) -> None:
    space = workspace()  # now, as a control touched during the reading ends any later call
    current = space.instance
    if reading.instance and same_items(reading.instance, current):
        changed = current.capacity != reading.instance.capacity
        reading.capacity = current.capacity if changed else reading.capacity
    with st.spinner("Reading the file"):
        if instance := reading.read():
            space.set_instance(instance)


def _choices(reading: FileReading, in_use: bool) -> None:
    if len(reading.capacities) > 1 and in_use:
        now = current_instance().capacity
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
    questions(reading, "upload")
    if "pairs" in reading.open_choices or reading.pairs:
        _pairs_file(reading)


def _pairs_file(reading: FileReading) -> None:
    key = f"pairs_file_{reading.id}"

    def take() -> None:
        given = st.session_state[key]
        reading.pairs = None if given is None else File(given.name, given.getvalue())
        reading.unread = True

    about = "A list headed item 1, item 2, profit; or a matrix with names on two sides."
    st.file_uploader("Pair profits, if in a second file", help=about, key=key, on_change=take)


def _templates() -> None:
    with st.expander("Templates to fill in"):
        for name, (about, make) in TEMPLATES.items():
            st.download_button(about, make, name, type="tertiary", on_click="ignore")
