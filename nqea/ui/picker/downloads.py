"""Download the current instance in any format."""

from functools import partial

import streamlit as st

from nqea.errors import InstanceError
from nqea.files.tables.write import check_fits_a_workbook
from nqea.files.write import FORMATS, losses, to_bytes
from nqea.instances.instance import Instance
from nqea.instances.limits import bytes_to_write
from nqea.ui.download import download_button
from nqea.ui.text import literal
from nqea.words import file_stem


def download(instance: Instance, disabled: bool, first: str = "json") -> None:
    with st.popover("Download", disabled=disabled):
        at = list(FORMATS).index(first)
        format = st.radio("Format", FORMATS, at, format_func=lambda key: FORMATS[key].title)
        try:
            if format == "xlsx":
                check_fits_a_workbook(instance)
        except InstanceError as error:
            st.warning(literal(error))
            return
        for note in losses(instance, format):
            st.caption(note)
        data = partial(to_bytes, instance, format)
        name = file_stem(instance.name) + FORMATS[format].suffix
        download_button("Save the file", data, name, bytes_to_write([instance]), type="primary")
