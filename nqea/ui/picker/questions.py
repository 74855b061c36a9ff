"""The controls that put a reading right. They only store what the user says."""

from functools import partial
from typing import Any

import streamlit as st

from nqea.errors import InputError
from nqea.files.formats.choices import KEY, NONE, Preview
from nqea.files.formats.code_pages import CODE_PAGES
from nqea.files.grid import typed_text
from nqea.files.read import INPUT_FORMATS
from nqea.ui.picker.editable import ITEM_COLUMNS, editable
from nqea.ui.picker.file_reading import FileReading
from nqea.ui.text import literal
from nqea.ui.widgets import bound, bound_select

# Each role's label, and what it means to have no column for it.
_COLUMNS = {
    "name": ("Name column", "No names"),
    "weight": ("Weight column", "Each weighs 1"),
    "profit": ("Profit column", "Only the pairs"),
    KEY: ("The pairs refer to", "The items' order"),
}
_SELECTS: dict[str, tuple[str, dict[Any, str]]] = {
    "turned": ("Each item is", {False: "A row", True: "A column"}),
    "count_from": ("The pairs call the first item", {0: "0", 1: "1"}),
    "decimal": ("Decimal mark", {"point": "Point: 1.5", "comma": "Comma: 1,5"}),
    "encoding": ("Encoding", {page: f"{name} ({page})" for page, name in CODE_PAGES.items()}),
    "constraint": ("The weights may be", {"at-most": "At most the capacity"}),
    "format": ("Read the file as", INPUT_FORMATS),
}
_RANGES = {
    "items": {"Names": "A2:A9", "Weights": "B2:B9", "Own profits": "C2:C9"},
    "pairs": {"First items": "E2:E5", "Second items": "F2:F5", "Numbers": "G2:G5"},
}
_ABOUT_RANGES = {
    "items": "Give any cells, down or across, and mend them in the list. Join ranges by commas.",
    "pairs": "If one cell names both items, leave the second empty. For a matrix, give the names "
    "down its side, those along its top, and its numbers.",
}


def reader_controls(reading: FileReading) -> None:
    """How to read the file. An answer leaves the reading ``unread``."""
    found, parts = reading.choices.found, reading.choices.parts
    selects = _SELECTS | {"part": ("Part of the file", {part: part for part in parts})}
    shown = reading.open_choices - {"part"} | {"format", *["part"] * (len(parts) > 1)}
    with st.grid(4, min_column_width=150, gap="small"):
        if (preview := reading.choices.preview) and preview.columns:
            _columns_and_rows(reading, preview)
        for choice, (label, titles) in selects.items():
            if choice in shown:
                value = reading.answers.get(choice, found.get(choice))
                _select(f"{reading.id}_{choice}", label, titles, value, reading.answer, choice)


def _select(key: str, label: str, titles: dict, value: Any, store: Any, about: str) -> None:
    # Only a selectbox whose default is empty gets a button that clears it.
    binding: dict[str, Any] = bound_select(key, titles, value, partial(store, about)) | {
        "index": None
    }
    st.selectbox(label, format_func=titles.__getitem__, placeholder="Choose", **binding)


def _columns_and_rows(reading: FileReading, preview: Preview) -> None:
    def choose(role: str, column: str | None) -> None:
        # The column that the pairs refer to is given only once the user has chosen it.
        chosen = {r: c for r, c in preview.chosen.items() if r != KEY} | given
        free = {r: c for r, c in chosen.items() if c != column or c == NONE or KEY in (r, role)}
        reading.answer("columns", {r: c for r, c in (free | {role: column}).items() if c})

    given = reading.answers.get("columns", {})
    for role, (label, without) in _COLUMNS.items():
        if role == KEY and "rows" not in reading.choices.found:  # JSON's pairs need no column
            continue
        titles, column = preview.columns | {NONE: without}, (preview.chosen | given).get(role)
        _select(f"{reading.id}_{role}", label, titles, column, choose, role)
    if "rows" in reading.choices.found:
        rows = reading.answers.get("rows", reading.choices.reading.rows)
        st.text_input(
            "Rows of items",
            placeholder="Such as 2-6,8-12",
            **bound(f"{reading.id}_rows", rows, lambda text: reading.answer("rows", text.strip())),
        )


def lists(reading: FileReading) -> None:
    """The items and the pairs, to type in or to fill from cells."""
    corrections = reading.lists

    def show(kind: str, edition: object, columns: dict[str, Any]) -> None:
        table, store = corrections.tables[kind], partial(reading.edit, kind)
        editable(f"list_{kind}", edition, table, store, column_config=columns, alt=f"The {kind}")
        _from_cells(reading, kind)
        if kind in corrections.edited:
            st.caption(f"These {kind} are now yours, so the choices above do not change them.")
            st.button(f"Back to the file's {kind}", on_click=reading.undo, args=[kind])

    st.caption(
        "You can type in both lists. Click the empty last row to add one. To remove a row, tick "
        "its left edge and press the bin."
    )
    left, right = st.columns(2)
    with left:
        st.markdown("**Items**")
        show("items", corrections.edition, ITEM_COLUMNS)
    with right:
        st.markdown("**Pairs**")
        names = corrections.names
        if len(corrections.unlisted):
            st.selectbox(
                f"{len(corrections.unlisted):,} more pairs are in use. List those of",
                placeholder="Choose an item",
                **bound_select(f"{reading.id}_listed", names, None, corrections.list_pairs),
            )
        ends = corrections.tables["pairs"][["one", "other"]].to_numpy().ravel()
        options = [*names, *sorted(set(map(typed_text, ends)) - {"", *names})]
        meaning = reading.answers.get("pair_value", "bonus")
        number = "Bonus or total" if reading.question == "pair_value" else meaning.title()
        columns = {
            "one": st.column_config.SelectboxColumn("Item", options=options),
            "other": st.column_config.SelectboxColumn("With item", options=options),
            "number": st.column_config.TextColumn(number, alignment="right"),
        }
        show("pairs", hash((corrections.edition, *options)), columns)


def _from_cells(reading: FileReading, kind: str) -> None:
    sheets, key = reading.choices.reading.sheets, f"{reading.id}_{kind}_cells"
    stuck = kind == "items" and reading.draft is None
    with st.expander(f"Take the {kind} from other cells", stuck), st.form(key, border=False):
        st.caption(_ABOUT_RANGES[kind])
        at, titles = 0, [sheet.title for sheet in sheets]
        if len(sheets) > 1:
            at = st.selectbox("In", range(len(sheets)), format_func=titles.__getitem__)
        grid = st.grid(3, min_column_width=90, gap="xsmall")
        ranges = [grid.text_input(label, placeholder=like) for label, like in _RANGES[kind].items()]
        if st.form_submit_button(f"Replace the {kind}"):
            try:
                reading.lists.point(kind, sheets[at], ranges, reading.answers.get("decimal"))
            except InputError as error:
                st.error(literal(error))
            else:
                reading.unread = st.session_state["has_typed"] = True
                st.rerun()
