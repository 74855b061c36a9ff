"""Users' text as Streamlit must be given it."""

import re
from collections.abc import Sequence
from html import escape

import streamlit as st


def literal(text: object) -> str:
    """For any label or message, since Streamlit reads Markdown, icons and links in them.

    Backslashes stop Markdown. Links, emoji codes and arrows are found after that, so an invisible
    word joiner breaks those up.
    """
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(str(text).split()))
    return re.sub(r"(\\:|\\@|www|\\[-<>~])(?=[^\s\d])", "\\1\u2060", escaped)


def text_table(rows: Sequence[Sequence[str]]) -> None:
    """A small table of plain text. Row 0 is the header."""
    st.html(table_html(rows))


def table_html(rows: Sequence[Sequence[str]]) -> str:
    def line(number: int, cells: Sequence[str]) -> str:
        tag = "td" if number else "th"
        return f"<tr>{''.join(f'<{tag}>{escape(c)}</{tag}>' for c in cells)}</tr>"

    lines = "".join(line(*row) for row in enumerate(rows))
    return f'<div style="overflow-x:auto"><table class="nqea-table">{lines}</table></div>'
