"""A run or a race as one offline HTML page, with the app's player."""

from nqea.plots.html import offline_page
from nqea.plots.run import tables
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.race import names_of
from nqea.plots.run.scene import summary_of
from nqea.solver.option_text import describe
from nqea.words import amount


def report(played: PlayerInput) -> str:
    scene = played.scenes[0]
    instance = scene.instance
    changes = [
        f"At iteration {change.iteration:,}: {describe(change.option, change.after)}."
        for change in scene.changes
    ]
    settings, chosen = f"Settings: {summary_of(scene.result)}.", {}
    if played.raced:
        others = ", ".join(names_of(played.raced, played.scenes[1:]))
        outcome = f"The other four runs differ only in this: {others}."
    else:
        outcome = f"Best profit {amount(scene.best.profit)}."
        chosen = {"Chosen items": tables.chosen_items(scene)}
    about = f"{instance.size:,} items, capacity {amount(instance.capacity)}."
    return offline_page(
        f"NQEA on {instance.name or 'an instance'}",
        [" ".join([about, settings, *changes]), outcome],
        tables=chosen,
        played={"parts": played.parts(), "piece": played.piece(-1)},
    )
