"""The uploaded files of a set."""

from functools import partial

import streamlit as st

from nqea.files.read import File
from nqea.ui import session
from nqea.ui.compare.instance_set import InstanceSet
from nqea.ui.compare.state import guarded
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.picker.uploads import uploader, waiting
from nqea.ui.state import current_instance
from nqea.ui.text import literal
from nqea.words import amount, counted


def file_set(instances: InstanceSet) -> None:
    def add(file: File) -> None:
        waiting().append(FileReading(file, instances.take, for_a_set=True))

    def reopen(reading: FileReading) -> None:
        waiting().append(reading.reopened())

    uploader("Add instance files", "set", add, several=True)
    current = current_instance()
    if all(each is not current for each in instances.files):
        st.button(
            f"Add {literal(current.name)}",
            help="The instance that the other pages show.",
            icon=":material/add:",
            type="tertiary",
            on_click=guarded(partial(instances.add, current)),
        )
    if instances.files:
        session.keep_longer()
        with st.expander(f"{counted(len(instances.files), 'instance')} in the set", key="set_list"):
            for each in instances.files:
                facts = f"{each.name}: {each.size:,} items, capacity {amount(each.capacity)}."
                with st.container(gap=None):
                    st.caption(literal(" ".join([facts, *each.notes])))
                    row = st.container(horizontal=True)
                button = partial(row.button, type="tertiary")
                if reading := instances.readings.get(each):
                    button("Correct", f"fix_{id(each)}", on_click=reopen, args=[reading])
                button("Remove", f"remove_{id(each)}", on_click=instances.remove, args=[each])
            st.button("Empty the set", on_click=instances.use_files, args=([],))
