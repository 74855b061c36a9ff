"""Run, pause, step, reset, the speed and the scrubber."""

from functools import partial

import streamlit as st

from nqea.plots.run.scene import Scene
from nqea.ui.component import component
from nqea.ui.widgets import bound
from nqea.ui.workspace import Workspace

_SPEEDS = {
    "Very slow": 0.02,
    "Slow": 0.2,
    "Normal speed": 1.0,
    "Fast": 4.0,
    "As fast as possible": None,
}


def buttons(space: Workspace, keys: bool = False) -> None:
    """With ``keys``, each button has a keyboard shortcut and shows it."""
    player = space.player
    over = player is not None and player.finished
    paused = player is not None and player.begun and not over
    label = "Pause" if space.playing else "Resume" if paused else "Run"
    play, step, reset = ("Space", "Right", "Backspace") if keys else (None, None, None)
    action = space.pause if space.playing else space.play
    width = 150 if keys else 96
    st.button(label, "play", on_click=action, type="primary", width=width, shortcut=play)
    if over and player is not None and player.begun and not keys:
        st.button("Replay", "step", on_click=space.replay, width=72)
    else:
        st.button(
            "Step", "step", on_click=space.step, shortcut=step, width="content" if keys else 72
        )
    st.button("Reset", "reset", on_click=space.reset, shortcut=reset)


def speed(space: Workspace) -> None:
    name = next(name for name, value in _SPEEDS.items() if value == space.speed)
    st.selectbox(
        "Speed",
        _SPEEDS,
        label_visibility="collapsed",
        filter_mode=None,
        width=170,
        **bound("speed", name, lambda name: setattr(space, "speed", _SPEEDS[name])),
    )


def scrubber(space: Workspace, scene: Scene) -> None:
    mount = component("scrubber", "ui/run/scrubber.js")
    data = position(scene) | {"playing": space.playing}  # so that it differs after a stream
    mount(key="scrubber", data=data, on_seek_change=partial(_seek, space))


def position(scene: Scene) -> dict[str, int]:
    return {
        "head": scene.iteration,
        "recorded": scene.result.iterations,
        "planned": scene.planned_iterations,
    }


def _seek(space: Workspace) -> None:
    if request := st.session_state["scrubber"].get("seek"):
        space.seek(int(request["iteration"]))
