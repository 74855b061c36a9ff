"""The exchange with the browser's player. The other end is connection.js.

The player sends a report: where its head is, what it holds, and how far it wants the record to go.
The answer has only what it lacks. Each report stands alone, so a lost message does no harm.
"""

import zlib
from dataclasses import fields
from typing import Any

import numpy as np
import streamlit as st

from nqea.files.samples import sample
from nqea.plots.encode import to_json
from nqea.plots.html import PLAYER_FILES
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.scene import Scene
from nqea.ui.background import waiting_note
from nqea.ui.chart import plotly_path
from nqea.ui.component import component
from nqea.ui.proof_search import seek_proof
from nqea.ui.run import sliders
from nqea.ui.screen import player_input
from nqea.ui.workspace import Workspace

Report = dict[str, Any]

_FILES = ("ui/load_plotly.js", "ui/run/sliders.js", "ui/run/sliders.css", "ui/run/connection.js")
_PATIENCE_SECONDS = 0.4  # a little longer than a slice of the search
_PIECE_SECONDS = 0.3
# When the player should ask again. Each answer costs the browser several frames, so not too often.
_SEARCH_MS, _BAND_MS, _MAP_MS, _PROOF_MS = 300, 450, 800, 1500


def player() -> None:
    """Mounted apart from the answers, so that its source is not sent with each of them."""
    data = {"plotly": plotly_path(), "sliders": to_json(sliders.OFFERED)}
    component("player", *PLAYER_FILES, *_FILES)(key="player", data=data)


def hear(space: Workspace) -> None:
    """Take in the player's latest report, once. Call this before anything that needs the head."""
    report, run = _latest(), space.run
    heard = st.session_state.setdefault("heard", {"report": None, "command": 0})
    if report.get("id") in (None, heard["report"]):
        return
    heard["report"] = report["id"]
    if report.get("run") == run.id:
        space.speed = report["speed"]
        run.head, run.wanted, run.playing = report["head"], report["wanted"], report["playing"]
        run.watched |= report["watched"]
    for command in report["commands"]:
        if command["id"] > heard["command"]:
            heard["command"] = command["id"]
            _obey(space, command["name"], command["value"])


def answer(space: Workspace, ask_again: bool) -> None:
    sent = message(space, _latest())
    if ask_again:
        sent["askIn"] = sent["askIn"] or _BAND_MS
    data = zlib.compress(to_json(sent).encode(), 1)
    component("feed", "ui/run/feed.js")(key="feed", data=data, on_report_change=lambda: None)


def message(space: Workspace, report: Report) -> dict[str, Any]:
    run = space.run
    working = run.search(_PATIENCE_SECONDS)
    sent = {
        "answers": report.get("id"),
        "tab": space.id,
        "run": run.id,
        "sliders": sliders.course(space),
        "start": {"head": run.head, "playing": run.playing, "speed": space.speed},
    }
    if not run.results:
        return sent | {"note": waiting_note("Getting the run ready."), "askIn": _SEARCH_MS}
    played, held = player_input(space), report.get("parts", {})
    (before, versions), parts = run.sent, {}
    if held != versions or not _alike(played, before):
        parts = played.parts()
        versions = {name: zlib.crc32(to_json(part).encode()) for name, part in parts.items()}
        run.sent = played, versions
    since = -1
    if report.get("run") == run.id:
        since = min([report["until"], *run.branches[report["branches"] :]])
    piece = played.piece(since, _PIECE_SECONDS)
    # Other seeds come last, so that they delay neither this answer nor a new run's first charts.
    seeded = report.get("run") == run.id and run.described
    lanes = zip(space.typicals, run.results, strict=True)
    more = [typical.go_on(result) for typical, result in lanes] if seeded else []
    waits = {
        _SEARCH_MS: working,
        _BAND_MS: any(more) or played.more_seeds,
        _MAP_MS: space.map and space.map.go_on(),
        _PROOF_MS: seek_proof(space.instance).searching,
    }
    return sent | {
        "versions": versions,
        "parts": {name: part for name, part in parts.items() if versions[name] != held.get(name)},
        "piece": piece,
        "branches": len(run.branches),
        "final": not run.repeatable,
        "reportAt": [cue.iteration for cue in run.cues],  # where the sidebar has to follow
        "askIn": min((wait for wait, needed in waits.items() if needed), default=None),
    }


def _alike(one: Any, other: Any) -> bool:
    """Whether two inputs of the player would give the same parts, without building those."""
    if one is other or type(one) is not type(other):
        return one is other
    if isinstance(one, PlayerInput | Scene):
        return all(_alike(getattr(one, f.name), getattr(other, f.name)) for f in fields(one))
    if isinstance(one, dict):
        return _alike(list(one.items()), list(other.items()))
    if isinstance(one, tuple | list):
        return len(one) == len(other) and all(map(_alike, one, other))
    return np.array_equal(one, other) if isinstance(one, np.ndarray) else one == other


def _latest() -> Report:
    return (st.session_state.get("feed") or {}).get("report") or {}


def _obey(space: Workspace, name: str, value: Any) -> None:
    match name:
        case "reset":
            space.run.head = value  # the controls are to stay as they stood there
            space.reset()
        case "no1_share" | "learning_rate":
            space.set_option(name, value, play=True)
        case "staged":
            space.set_staged(value)
        case "sample":
            space.set_instance(sample(value))
            space.watch(space.run.raced)
        case "newSeed":
            space.new_seed()
        case "clearEarlier":
            space.clear_earlier()
        case "remedy":
            space.remedy(value)
        case "cell":
            space.choose_cell(value)
        case "logGap":
            space.log_gap = bool(value)
        case "logIterations":
            space.log_iterations = bool(value)
