"""The chosen items, the downloads and the code, shown whenever the run stands still."""

import json
from collections.abc import Callable

import streamlit as st

from nqea.instances.formats.json_format import to_json_data
from nqea.plots.run import tables
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.report import report
from nqea.plots.run.scene import Scene
from nqea.solver import run_file
from nqea.ui.run import snippets
from nqea.ui.session import on_windows
from nqea.words import file_stem

Files = dict[str, tuple[str, Callable[[], str | bytes]]]  # by label: the suffix, and the content


def ending(played: PlayerInput) -> None:
    scene = played.scenes[0]
    stem = file_stem(scene.instance.name)
    animation: Files = {"Animation (HTML)": (".html", lambda: report(played))}
    if played.raced:
        with st.container(width=340):
            _downloads(stem, animation)
        return
    left, right = st.columns([3, 2], gap="medium")
    with left.container(gap="xxsmall"):
        items = tables.chosen_items(scene)
        st.subheader(f"Chosen items: {len(items):,} of {scene.instance.size:,}", anchor=False)
        st.dataframe(
            items, hide_index=True, height=min(330, 35 + 33 * len(items)), alt="Chosen items"
        )
    with right.container(gap="xxsmall"):
        st.subheader("Take it with you", anchor=False)
        _downloads(stem, _files(scene) | animation)
        _code(scene)


def _files(scene: Scene) -> Files:
    return {
        "Chosen items (CSV)": ("_items.csv", lambda: tables.chosen_items_csv(scene)),
        "History (CSV)": ("_history.csv", lambda: tables.as_csv(scene.result.history)),
        "Save the run": (run_file.SUFFIX, lambda: run_file.to_bytes(scene.result)),
    }


def _downloads(stem: str, files: Files) -> None:
    with st.grid(2, min_column_width=130, gap="xsmall"):
        for label, (suffix, content) in files.items():
            st.download_button(label, content, stem + suffix, on_click="ignore", width="stretch")


def _code(scene: Scene) -> None:
    python, command = st.tabs(["Copy as Python", "Copy as command"])
    python.code(snippets.as_python(scene.result), language="python", wrap_lines=True)
    command.code(snippets.as_command(scene.result, on_windows()), language="bash", wrap_lines=True)
    if not scene.instance.recipe:
        st.download_button(
            f"Download {snippets.INSTANCE_FILE}, which the code reads",
            lambda: json.dumps(to_json_data(scene.instance)),
            snippets.INSTANCE_FILE,
            on_click="ignore",
            type="tertiary",
        )
