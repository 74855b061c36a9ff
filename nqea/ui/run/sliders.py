"""What the two sliders above the charts offer and show. sliders.js moves them with the head."""

import math
from typing import Any

import numpy as np

from nqea.solver.cues import settings_at
from nqea.solver.option_text import describe
from nqea.solver.options import OPTIONS, TABLE_III
from nqea.solver.schedule import stages_of
from nqea.teaching.races import ABOUT_CONTROLS
from nqea.ui.widgets import TURNS
from nqea.ui.workspace import Workspace

_TITLES = {"no1_share": "Explore (NO1) ↔ exploit (NO2)", "learning_rate": "Learning rate, Δθ"}
_STOPS = {
    "no1_share": [percent / 100 for percent in range(100, -1, -5)],
    "learning_rate": [turn * math.pi for turn in TURNS],
}


def _text(name: str, value: float) -> str:
    return describe(name, OPTIONS[name].checked(value)).removeprefix("Δθ ")


OFFERED = {
    name: {
        "title": _TITLES[name],
        "help": ABOUT_CONTROLS[name].replace("**", ""),
        "raced": f"Each run of this race has its own {OPTIONS[name].label.replace('L', 'l')}.",
        "stops": [{"value": value, "text": _text(name, value)} for value in stops],
    }
    for name, stops in _STOPS.items()
}


def course(space: Workspace) -> dict[str, Any]:
    """The stages of each slider, from the start and from each change on."""
    run, stretches = space.run, []
    for since in sorted({0, *(cue.iteration for cue in run.cues)}):
        settings = settings_at(run.settings, run.cues, since)
        stages = {name: _stages(name, getattr(settings, name)) for name in _STOPS}
        stretches.append({"since": since, "length": run.length_of(settings), **stages})
    label = "The paper's stages" if space.stages == TABLE_III else "Your stages"
    return {"raced": run.raced, "stagesLabel": label, "stretches": stretches}


def _stages(name: str, values: Any) -> list[dict[str, Any]]:
    """A value between two stops keeps its own text, and stands at the nearer one."""
    stops = np.array(_STOPS[name])
    return [
        {"stop": int(abs(stops - value).argmin()), "text": _text(name, value)}
        for value in stages_of(values)
    ]
