"""The answer, the downloads and the code, shown whenever the run stands still."""

import json
from collections.abc import Callable
from functools import partial

import streamlit as st

from nqea.files.formats.json_format import to_json_data
from nqea.instances.limits import bytes_to_write
from nqea.kernels.solution import Solution
from nqea.plots.run import tables
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.report import report
from nqea.plots.run.scene import Scene
from nqea.solver import run_file
from nqea.ui.download import download_button
from nqea.ui.run import snippets
from nqea.ui.session import on_windows
from nqea.ui.text import literal
from nqea.words import amount, file_stem

Files = dict[str, tuple[str, Callable[[], str | bytes]]]  # by label: the suffix, and the content


def ending(played: PlayerInput, best: Solution) -> None:
    """``best`` is the best selection that anything has found on this instance."""
    scene = played.longest
    files: Files = {"Animation (HTML)": (".html", lambda: report(played))}
    if played.raced:
        with st.container(width=220):
            _downloads(scene, files)
        return
    left, right = st.columns([3, 2], gap="medium")
    with left.container(gap="xxsmall"):
        _answer(played, best)
    files |= {
        "History (CSV)": ("_history.csv", lambda: tables.as_csv(scene.result.history)),
        "Save the run": (run_file.SUFFIX, lambda: run_file.to_bytes(scene.result)),
    }
    with right.container(gap="xxsmall"):
        st.subheader("Take it with you", anchor=False)
        with st.grid(2, min_column_width=130, gap="xsmall"):
            _downloads(scene, files)
        if played.detailed and not scene.result.operators:
            _code(scene)


def _answer(played: PlayerInput, best: Solution) -> None:
    scene = played.longest
    instance, marks = scene.instance, scene.yardsticks
    st.subheader("The best selection found so far", anchor="answer")
    facts = (
        f"These {len(best.selected):,} of the {instance.size:,} items weigh "
        f"{amount(best.weight)} of {amount(instance.capacity)} and earn "
        f"**{amount(best.profit)}**, which is {marks.place(best.profit)}."
    )
    if all(lane.result.profit < best.profit for lane in played.lanes.values()):
        facts += " That is more than the chart shows, because all runs, greedy and the proof count."
    st.markdown(" ".join([facts, *(f":orange[{literal(each)}]" for each in instance.left_out)]))
    items = tables.chosen_items(scene, best)
    files: Files = {
        "Best selection (CSV)": ("_best.csv", partial(tables.chosen_items_csv, scene, best)),
        "This run's items (CSV)": ("_items.csv", partial(tables.chosen_items_csv, scene)),
    }
    matters = instance.item_names or not instance.recipe  # numbered items tell a visitor little
    with st.container() if matters else st.expander("Its items"):
        height = min(330, 35 + 33 * len(items))
        st.dataframe(items, hide_index=True, height=height, alt="Chosen items")
        with st.grid(2, min_column_width=130, gap="xsmall"):
            _downloads(scene, files)


def _downloads(scene: Scene, files: Files) -> None:
    stem = file_stem(scene.instance.name)
    for label, (suffix, content) in files.items():
        needed = bytes_to_write([scene.instance]) * (suffix == run_file.SUFFIX)
        download_button(label, content, stem + suffix, needed, width="stretch")


def _code(scene: Scene) -> None:
    python, command = st.tabs(["Copy as Python", "Copy as command"])
    python.code(snippets.as_python(scene.result), language="python", wrap_lines=True)
    command.code(snippets.as_command(scene.result, on_windows()), language="bash", wrap_lines=True)
    if not scene.instance.recipe:
        download_button(
            f"Download {snippets.INSTANCE_FILE}, which the code reads",
            lambda: json.dumps(to_json_data(scene.instance)),
            snippets.INSTANCE_FILE,
            bytes_to_write([scene.instance]),
            type="tertiary",
        )
