"""A run as one offline HTML page, with an animation."""

from dataclasses import replace

import numpy as np
import pandas as pd

from nqea.plots.html import offline_page
from nqea.plots.run import tables
from nqea.plots.run.catalogue import VIEWS, story_of
from nqea.plots.run.scene import Scene, summary_of
from nqea.plots.style import Figure
from nqea.solver.option_text import describe
from nqea.words import amount

_FRAMES = 51


def report(scene: Scene, log_gap: bool = True) -> str:
    """The run from its start to the scene's moment."""
    instance = scene.instance
    moments = np.unique(np.linspace(0, scene.iteration, _FRAMES).round().astype(int)).tolist()
    header, *rows = tables.against_greedy(scene)
    changes = [
        f"At iteration {change.iteration:,}: {describe(change.option, change.after)}."
        for change in scene.changes
    ]
    return offline_page(
        f"NQEA on {instance.name or 'an instance'}",
        [
            f"{instance.size:,} items, capacity {amount(instance.capacity)}. "
            f"Settings: {summary_of(scene.result)}. {' '.join(changes)}",
            f"Best profit {amount(scene.best.profit)}. {tables.outcome(scene)}",
        ],
        [_frame(replace(scene, iteration=moment), log_gap) for moment in moments],
        frame_labels=[f"Iteration {moment:,}" for moment in moments],
        tables={
            "NQEA against greedy": pd.DataFrame(rows, columns=header),
            "Chosen items": tables.chosen_items(scene),
        },
    )


def _frame(scene: Scene, log_gap: bool) -> dict[str, Figure]:
    figures = {view.title: view.draw(scene, log_gap) for view in VIEWS.values()}
    story = story_of(scene)
    return figures if story is None else figures | {"The best solution": story}
