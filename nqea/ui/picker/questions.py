"""The controls that settle what an uploaded file leaves open. They only store the answers."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import streamlit as st

from nqea.files.formats.choices import NONE, ROLES, Preview
from nqea.files.formats.code_pages import CODE_PAGES
from nqea.files.read import INPUT_FORMATS
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.text import text_table
from nqea.ui.widgets import bound, bound_choice, bound_select

_SYMMETRIC = {"sum": "Both cells", "once": "One cell"}
_DECIMALS = {"point": "Point: 1.5", "comma": "Comma: 1,5"}
_WITHOUT = {"name": "No names", "weight": "Each weighs 1", "profit": "Only the matrix"}
_TICKS = {
    "ignore_unused": (
        "Ignore what is unused",
        "The answer is then for what is left, and may not hold for the problem in your file.",
    ),
    "pairs_are_profits": (
        "These pairs are profits",
        "Each number is then added to the profit when both of its items are chosen.",
    ),
}
_ROWS_IN_SIGHT = 9


def questions(reading: FileReading, prefix: str) -> None:
    """Draw them under keys that start with ``prefix``. An answer leaves the reading ``unread``."""
    found, asked = reading.choices.found, reading.question

    def answering(choice: str, bind: Any, *options: Iterable[Any]) -> dict[str, Any]:
        value = reading.answers.get(choice, found.get(choice))
        return bind(f"{prefix}_{choice}", *options, value, partial(reading.answer, choice))

    def clearable(choice: str, options: Iterable[str]) -> dict[str, Any]:
        """Only a selectbox whose default is empty gets a button that clears it."""
        return answering(choice, bound_select, options) | {"index": None}

    if asked == "capacity":
        label = "Capacity for this file"
        st.number_input(label, 0.0, format="%.15g", step=1.0, **answering("capacity", bound))
    if asked == "constraint":
        at_most = ("constraint", "at-most")
        label = "The weights may be at most the capacity"
        st.button(label, key=f"{prefix}_constraint", on_click=reading.answer, args=at_most)
    for choice, (label, about) in _TICKS.items():
        if choice in reading.open_choices:
            ticked, store = choice in reading.answers, partial(reading.answer, choice)
            st.checkbox(label, help=about, **bound(f"{prefix}_{choice}", ticked, store))
    if "count_from" in reading.open_choices:
        st.segmented_control(
            "The pairs call the first item",
            width="stretch",
            **answering("count_from", bound_choice, (0, 1)),
        )
    if len(reading.choices.parts) > 1:
        st.selectbox("Part of the file", **clearable("part", reading.choices.parts))
    if "symmetric" in reading.open_choices:
        st.segmented_control(
            "A pair earns",
            format_func=_SYMMETRIC.__getitem__,
            required=True,
            width="stretch",
            help="The file gives each pair twice. In the paper's z = x'Px, it earns both cells.",
            **answering("symmetric", bound_choice, _SYMMETRIC),
        )
    if "decimal" in reading.open_choices:
        st.segmented_control(
            "Decimal mark",
            format_func=_DECIMALS.__getitem__,
            width="stretch",
            **answering("decimal", bound_choice, _DECIMALS),
        )
    if "encoding" in reading.open_choices:
        st.selectbox(
            "Encoding",
            format_func=lambda page: f"{CODE_PAGES[page]} ({page})",
            **clearable("encoding", CODE_PAGES),
        )
    stuck = reading.error is not None and asked in (None, "format", "columns", "rows")
    with st.container() if stuck else st.expander("Read it another way"):
        if reading.choices.preview and reading.choices.preview.columns:
            _column_picker(reading, reading.choices.preview, f"{prefix}_{reading.attempts}")
        st.selectbox(
            "Read the file as",
            format_func=INPUT_FORMATS.__getitem__,
            placeholder="Choose a format",
            **clearable("format", INPUT_FORMATS),
        )


def _column_picker(reading: FileReading, preview: Preview, prefix: str) -> None:
    state, found = st.session_state, reading.choices.found

    def take() -> None:
        chosen = {role: column for role in ROLES if (column := state[f"{prefix}_{role}"])}
        # Giving the columns accepts all others, which an answer about the rows must not do.
        if chosen != preview.chosen or reading.question == "columns":
            reading.answer("columns", chosen)
        reading.answer("rows", state.get(f"{prefix}_rows", "").strip() or None)

    roles = {column: role for role, column in preview.chosen.items()}
    letters, *rows = preview.cells
    heads = [
        f"{letter} ({roles[column]})" if column in roles else letter
        for letter, column in zip(letters[1:], preview.columns, strict=True)
    ]
    with st.container(height=280 if len(rows) > _ROWS_IN_SIGHT else "content", border=False):
        text_table([["", *heads], *rows])
    with st.form(f"{prefix}_columns", border=False):
        grid = st.grid(2, min_column_width=120, gap="xsmall")
        for role in ROLES:
            titles = preview.columns | {NONE: _WITHOUT[role]}
            chosen = preview.chosen.get(role)
            grid.selectbox(
                f"{role.capitalize()} column",
                titles,
                index=list(titles).index(chosen) if chosen in titles else None,
                format_func=titles.__getitem__,
                placeholder="Optional" if role == "name" else "Choose",
                key=f"{prefix}_{role}",
            )
        if "rows" in found:
            grid.text_input(
                "Rows of items",
                reading.answers.get("rows", found["rows"]) or "",
                placeholder="All",
                help="By the numbers beside the table, such as 2-6 or 2-6,8-12.",
                key=f"{prefix}_rows",
            )
        kind: Any = "primary" if reading.error else "secondary"
        st.form_submit_button("Read the table", type=kind, width="stretch", on_click=take)
