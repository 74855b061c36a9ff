"""The reach: how far from the best solution the trials land, along the run."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots import style
from nqea.plots.run.cloud import lots, notice
from nqea.plots.run.convergence import PLAYED
from nqea.plots.run.scales import ALONG_ITERATIONS, iteration_axis, stacked
from nqea.plots.run.scene import Scene, longest_of
from nqea.plots.run.sources import SOURCES, Look, look_of
from nqea.solver.trials import Trials

Part = dict[str, Any]

_BINS = 40
_DOTS, _GAINS = 240, 60  # the most that a lane shows
_LINE_SHARE = 0.02  # a source with fewer of the trials has no line
_NO_TRIALS = "This run was saved without its trials."
_HOVER = "%{fullData.name} at %{x:,.0f}: %{y:.0f} items from the best<extra></extra>"


def reach(
    lanes: Mapping[str, Sequence[Scene]], colours: Sequence[str] = style.SERIES, height: int = 230
) -> style.Figure:
    """A strip for each lane, on one scale. Several seeds give their median and middle half."""
    longest = longest_of(*lanes.values())
    strips = [
        _strip(seeds, _edges(longest), colours[at % len(colours)])
        for at, seeds in enumerate(lanes.values())
    ]
    top = max((t["y"].max(initial=1) for strip in strips for t in strip), default=1)
    axis = style.axis("Items from the best", range=[-0.12 * top, 1.06 * top])
    if len(lanes) > 1:  # strips are low
        axis["tickvals"] = [0, int(float(f"{0.8 * top:.1g}")) or 1]
    notices = [
        notice(text) | {"yref": f"y{at + 1 if at else ''} domain"}
        for at, seeds in enumerate(lanes.values())
        if (lacking := sum(s.result.evaluations and not s.timeline.trials for s in seeds))
        for text in [f"Runs without trials: {lacking}." if seeds[1:] else _NO_TRIALS]
    ]
    listed = [trace for strip in strips for trace in strip if trace["showlegend"]]
    for at, trace in enumerate(listed):  # each source is in the legend once
        trace["showlegend"] = all(trace["name"] != other["name"] for other in listed[:at])
    key = {"marker": {"color": style.GREEDY, "symbol": "star"}, "mode": "markers", "name": "A gain"}
    strips[0].append(key | {"x": [None], "y": [None], "legendgroup": "gain"})
    alt = "How many items from the best solution the trials land, along the run."
    figure = style.figure(strips[0], iteration_axis(longest), axis, alt=alt, height=height)
    figure["layout"]["margin"] = ALONG_ITERATIONS
    if len(lanes) > 1 or any(lanes):  # the player's lone run has no name
        figure = stacked(figure, strips, list(lanes), colours)
    figure["layout"].setdefault("annotations", []).extend(notices)
    return figure


def _edges(scene: Scene) -> NDArray:
    """Where the bins begin."""
    spread = np.geomspace if scene.log_iterations else np.linspace
    return np.unique(spread(1, scene.axis_length + 1, _BINS + 1).round())


def _strip(seeds: Sequence[Scene], edges: NDArray, colour: str) -> list[Part]:
    """For each source: some of its trials, their median, and its gains. A rival has one source."""
    along = seeds[0].unit.lower()
    runs = [scene.timeline.trials for scene in seeds]
    total, gains = sum(map(len, runs)), sum(np.count_nonzero(run.gained) for run in runs)
    dots = _DOTS * seeds[0].x[-1] / edges[-1] if len(seeds) == 1 else 0  # or else there is a band
    by_source = [run.by_source() for run in runs]
    under, over = [], []
    for source in dict.fromkeys(name for each in by_source for name in each):
        look = look_of(source, colour)
        own = [each[source] for each in by_source if source in each]
        shared: Part = {"type": "scatter", "name": look.label, "legendgroup": look.label}
        shared |= {"showlegend": False, "hovertemplate": _HOVER, **PLAYED}
        faint = {"color": look.colour, "size": 3.5, "opacity": 0.5}
        under.append(
            shared
            | _points([each.fair for each in own], along, dots / total)
            | {"marker": faint, "meta": PLAYED["meta"] | {"many": True}}
        )
        if (share := sum(map(len, own)) / total) >= _LINE_SHARE:
            medians = np.array([_medians(each.fair, along, edges) for each in own])
            *band, line = _lines(medians, (edges[:-1] + edges[1:] - 1) / 2, look, share)
            under += [shared | each for each in band]
            under.append(shared | line | {"showlegend": source in SOURCES})
        found = _points([each[each.gained] for each in own], along, _GAINS / max(1, gains))
        edge = {"color": "#333", "width": 0.7}
        size, symbol = (6, "diamond") if look.crossed else (9, "star")
        marker = {"color": look.colour, "size": size, "symbol": symbol, "line": edge}
        hover = {"hovertemplate": f"A gain by {_HOVER}", "legendgroup": "gain"}
        over += [shared | found | hover | {"marker": marker}] * bool(found["x"].size)
    return under + over


def _points(runs: Sequence[Trials], along: str, share: float) -> Part:
    """An unbiased share of these trials, from left to right."""
    kept = [run[lots(run) < share] for run in runs]
    x, y = (np.concatenate([getattr(run, name) for run in kept]) for name in (along, "distance"))
    order = np.argsort(x, kind="stable")
    return {"mode": "markers", "x": x[order], "y": y[order]}


def _medians(trials: Trials, along: str, edges: NDArray) -> NDArray:
    """The median distance in each bin, or NaN in one that is empty."""
    bins = np.searchsorted(edges[1:-1], getattr(trials, along), side="right")
    count = np.bincount(bins, minlength=edges.size - 1)
    ordered = np.r_[np.sort(bins << 32 | trials.distance) & 0xFFFFFFFF, 0]
    return np.where(count, ordered[np.cumsum(count) - count + count // 2], np.nan)


def _lines(medians: NDArray, x: NDArray, look: Look, share: float) -> list[Part]:
    """The band of the seeds, if there are several, and then their median."""
    known = ~np.isnan(medians).all(axis=0)
    x, medians = x[known], medians[:, known]
    line = {"color": look.colour, "width": 1 + 2.5 * share, "dash": "dot" if look.crossed else None}
    if len(medians) == 1 or not x.size:
        return [{"mode": "lines", "x": x, "y": medians[0], "line": line}]
    low, middle, high = np.nanpercentile(medians, [25, 50, 75], axis=0)
    return [
        *style.band(x, low, high, look.colour),
        {"mode": "lines", "x": x, "y": middle, "line": line},
    ]
