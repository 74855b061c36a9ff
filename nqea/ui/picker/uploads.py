"""Take files in. They wait in a queue until the step in ``step.py`` has dealt with them."""

from collections.abc import Callable

import streamlit as st
from streamlit.typing import UploadedFile

from nqea.files.read import File
from nqea.ui.insides import forget_upload
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.shell import WAITING


def waiting() -> list[FileReading]:
    return st.session_state.setdefault(WAITING, [])


def uploader(label: str, place: str, take: Callable[[File], None], several: bool = False) -> None:
    """The files outlive the uploader, which a new key empties once it has handed them over."""

    def hand_over() -> None:
        given = st.session_state[key]
        st.session_state[f"{place}_uploads"] = uploads + 1
        for file in given if several else [given]:
            if isinstance(file, UploadedFile):  # a late report may still name one that is gone
                take(File(file.name, file.getvalue()))
                forget_upload(file.file_id)

    uploads = st.session_state.get(f"{place}_uploads", 0)
    key = f"{place}_files_{uploads}"
    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=hand_over)
