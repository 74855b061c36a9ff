"""A table of figures with its key."""

import pandas as pd
import streamlit as st

from nqea.ui.text import literal, text_table

_UNBROKEN = str.maketrans({" ": "\u00a0", "–": "\u2060–\u2060"})


def wide_table(table: pd.DataFrame, caption: str) -> None:
    """On a narrow screen it scrolls sideways, and no figure is broken across lines."""
    rows = [[name, *(cell.translate(_UNBROKEN) for cell in cells)] for name, *cells in table.values]
    with st.container(gap="xsmall"):
        text_table([list(table.columns), *rows])
        st.caption(literal(caption))
