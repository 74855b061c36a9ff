"""The uploaded files of a set, and the questions that some of them leave open."""

from functools import partial

import streamlit as st

from nqea.errors import InputError
from nqea.files.read import File
from nqea.ui import session
from nqea.ui.compare.instance_set import InstanceSet
from nqea.ui.compare.state import guarded
from nqea.ui.insides import forget_upload
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.picker.questions import questions
from nqea.ui.state import current_instance
from nqea.ui.text import literal
from nqea.words import amount, counted


def file_set(instances: InstanceSet) -> None:
    def add() -> None:
        files = st.session_state[key]
        st.session_state["set_uploads"] = uploads + 1
        try:
            for file in files:
                instances.read(FileReading(file.file_id, File(file.name, file.getvalue())))
        except InputError as error:
            raise InputError(f"{file.name} and the files after it are left out. {error}") from None
        finally:
            for file in files:
                forget_upload(file.file_id)

    # The set outlives the uploader, which a new key empties once its files are in the set.
    uploads = st.session_state.get("set_uploads", 0)
    key = f"set_files_{uploads}"
    st.file_uploader(
        "Add instance files", accept_multiple_files=True, key=key, on_change=guarded(add)
    )
    for answered in [reading for reading in instances.unread if reading.unread]:
        guarded(instances.read)(answered)
    for reading in instances.unread:
        _unread(instances, reading)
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
        with st.expander(f"{counted(len(instances.files), 'instance')} in the set"):
            for each in instances.files:
                facts = f"{each.name}: {each.size:,} items, capacity {amount(each.capacity)}."
                st.caption(literal(" ".join([facts, *each.notes])))
            st.button("Empty the set", on_click=instances.use_files, args=([],))


def _unread(instances: InstanceSet, reading: FileReading) -> None:
    with st.container(border=True, gap="xsmall"):
        name, say = reading.file.name, st.info if reading.question else st.error
        say(f"**{literal(name)}**: {literal(str(reading.error).removeprefix(f'{name}: '))}")
        questions(reading, f"set_{reading.id}")
        st.button(
            "Leave this file out",
            key=f"set_leave_out_{reading.id}",
            type="tertiary",
            on_click=partial(instances.leave_out, reading),
        )
