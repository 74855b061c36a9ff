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
    """A small table of plain text, light enough for every live frame. Row 0 is the header."""

    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows[1:])
    st.html(f'<table class="nqea-table">{line("th", rows[0])}{body}</table>')
