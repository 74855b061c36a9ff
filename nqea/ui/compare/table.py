"""A table of text that scrolls sideways on a narrow screen."""

import pandas as pd
import streamlit as st

from nqea.ui.text import literal


def wide_table(table: pd.DataFrame, caption: str) -> None:
    markup = table.to_html(index=False, border=0, classes="nqea-table", justify="unset")
    markup = markup.replace(' style="text-align: unset;"', "")
    look = "overflow-x: auto; white-space: nowrap"
    with st.container(gap="xsmall"):
        st.html(f'<div style="{look}" tabindex="0" role="group" aria-label="Table">{markup}</div>')
        st.caption(literal(caption))
