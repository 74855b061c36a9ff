"""Which operator found the improvements."""

from nqea.plots import style
from nqea.plots.run.scene import Scene
from nqea.plots.run.sources import SOURCES
from nqea.solver.result import timeline_of


def sources_of(scene: Scene) -> list[str]:
    """NO1 and NO2, and whatever else the run's record has tried."""
    record = timeline_of(scene.result)
    return [s for s in SOURCES if s in ("no1", "no2") or record.last(f"{s}_trials")]


def improvements(scene: Scene, height: int = 270) -> style.Figure:
    """The count for each source, beside how often it was tried: a fair ratio needs both."""
    sources = sources_of(scene)
    found, tried = (
        [scene.timeline.last(f"{source}_{count}") for source in sources]
        for count in ("improvements", "trials")
    )
    most = max(3, *(timeline_of(scene.result).last(f"{s}_improvements") for s in sources))
    looks = [SOURCES[source] for source in sources]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [look.label for look in looks],
        "x": found,
        "hovertemplate": "%{y}: %{x:,} new best solutions<extra></extra>",
        "marker": {
            "color": [look.colour for look in looks],
            "pattern": {"shape": ["/" if look.crossed else "" for look in looks], "solidity": 0.65},
        },
    }
    captions = {
        "type": "scatter",
        "mode": "text",
        "x": [1.9 * most] * len(looks),
        "y": bars["y"],
        "text": [f"{hits:,} of {tries:,} tries" for hits, tries in zip(found, tried, strict=True)],
        "textposition": "middle left",
        "hoverinfo": "skip",
    }
    counts = ", ".join(f"{look.label} {hits}" for look, hits in zip(looks, found, strict=True))
    return style.figure(
        [bars, captions],
        style.axis("New best solutions", range=[0, 1.9 * most], showgrid=False, fixedrange=True),
        style.axis(
            "Found by",
            range=[len(looks) - 0.5, -0.5],
            showgrid=False,
            ticksuffix="  ",
            fixedrange=True,
        ),
        alt=f"New best solutions by source: {counts}.",
        height=height,
        showlegend=False,
    )
