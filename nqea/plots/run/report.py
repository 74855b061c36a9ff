"""Runs as one offline HTML page, with the app's player."""

from nqea.plots.html import offline_page
from nqea.plots.run import tables
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.scene import summary_of
from nqea.solver.option_text import describe
from nqea.words import amount


def report(played: PlayerInput) -> str:
    """The player comes first, so that it is whole on a small screen, and the settings follow."""
    scene = played.longest
    instance = scene.instance
    about = f"{instance.size:,} items, capacity {amount(instance.capacity)}."
    settings = [f"{name}: {summary_of(each.result)}." for name, each in played.lanes.items()]
    changes = [
        f"At iteration {change.iteration:,}: {describe(change.option, change.after)}."
        for change in scene.changes
    ]
    return offline_page(
        f"NQEA Lab: {instance.name or 'an instance'}",
        [" ".join([about, *instance.left_out]), " ".join(settings + changes)],
        tables={"Chosen items": tables.chosen_items(scene)} if len(played.lanes) == 1 else {},
        played=played.whole(),
    )
