"""Which operator found the improvements."""

from nqea.plots import style
from nqea.plots.run.scene import Scene
from nqea.plots.run.sources import SOURCES
from nqea.words import amount


def improvements(scene: Scene, height: int = 270) -> style.Figure:
    """The count for each source, beside how often it was tried: a fair ratio needs both."""
    shown = {
        source: look
        for source, look in SOURCES.items()
        if source != "local_search" or scene.result.settings.local_search
    }
    found, tried, gained = (
        [scene.timeline.last(f"{source}_{count}") for source in shown]
        for count in ("improvements", "trials", "gain")
    )
    looks = shown.values()
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [look.label for look in looks],
        "x": found,
        "text": [f"{hits:,} of {tries:,} tried" for hits, tries in zip(found, tried, strict=True)],
        "textposition": "outside",
        "cliponaxis": False,
        "customdata": [amount(gain) for gain in gained],
        "hovertemplate": "%{y}: %{text}, worth %{customdata}<extra></extra>",
        "marker": {
            "color": [look.colour for look in looks],
            "pattern": {"shape": ["/" if look.crossed else "" for look in looks], "solidity": 0.65},
        },
    }
    counts = ", ".join(f"{look.label} {hits}" for look, hits in zip(looks, found, strict=True))
    return style.figure(
        [bars],
        style.axis("New best solutions", range=[0, 1.8 * max(3, *found)], fixedrange=True),
        style.axis("Found by", autorange="reversed", ticksuffix="  ", fixedrange=True),
        alt=f"New best solutions by source: {counts}.",
        height=height,
    )
