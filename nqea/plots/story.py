"""A selection drawn on the instance's map or graph."""

from collections.abc import Iterable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.instances.instance import Instance
from nqea.instances.story import Story
from nqea.plots import style
from nqea.plots.captions import captioned, of_instance
from nqea.plots.style import Figure
from nqea.words import amount

Trace = dict[str, Any]
FIXED_TRACES = 2
_MOST_LINES = 700  # in one layer; more would be a blur, and slow to play
_MOST_ROUTES = 150
_MOST_NAMES = 16
_TAG_SIZE = (0.22, 0.07)
_SITES = {"airports": ("Airport", "Busiest routes"), "satellites": ("Station", "Busiest links")}


class _Stage(NamedTuple):
    """All that does not depend on the selection."""

    places: NDArray  # x and y in rows
    pairs: sparse.csr_array
    sizes: NDArray
    labels: NDArray
    backdrop: list[Trace]


_stages: WeakKeyDictionary[Instance, _Stage] = WeakKeyDictionary()


def story_figure(instance: Instance, selected: Iterable[int], height: int = 440) -> Figure | None:
    """None if the instance has no map or graph. Only the traces after ``FIXED_TRACES`` vary."""
    if (story := instance.story) is None:
        return None
    if instance not in _stages:
        _stages[instance] = _set_stage(instance, story)
    stage, chosen = _stages[instance], np.array(sorted(selected), np.int64)
    links = stage.pairs[chosen][:, chosen].tocoo()
    if story.kind == "graph":
        traces, alt = _on_graph(stage, story, chosen, links)
    else:
        traces = _on_map(stage, story, chosen, links)
        cost = f"{amount(instance.weight_of(chosen))} of a budget of {amount(instance.capacity)}"
        alt = f"A map of {instance.size} sites. {chosen.size} are chosen, at a cost of {cost}."
    hidden = {"visible": False, "constrain": "domain"}
    figure = style.figure(
        stage.backdrop + traces,
        hidden | {"range": _span(stage.places[0], story)},
        hidden | {"range": _span(stage.places[1], story), "scaleanchor": "x"},
        alt=alt,
        height=height,
        hovermode="closest",
        uirevision=instance.name,
        showlegend=True,
    )
    return captioned(figure, "A selection", of_instance(instance))


def _set_stage(instance: Instance, story: Story) -> _Stage:
    places, pairs = np.array([story.x, story.y], np.float32), instance.pair_units()
    labels = np.array([style.plain(label) for label in instance.labels], object)
    scale = min(1, max(0.35, (80 / instance.size) ** 0.5))
    if story.kind == "graph":
        edges = pairs.tocoo()
        sizes, hover = np.full(instance.size, 9 * scale), [f"Node {label}" for label in labels]
        faint = {
            "color": style.translucent(style.GREEDY, 0.25 if edges.nnz > 250 else 0.45),
            "width": 0.8,
        }
        under = _lines(places, edges.row, edges.col, "Edges", faint)
    else:
        costs = instance.weights
        sizes = scale * (5 + 15 * np.sqrt(costs / (costs.max() or 1)))
        hover = [
            f"{name}: cost {amount(cost)}"
            for name, cost in zip(labels, costs.tolist(), strict=True)
        ]
        under = _island(places)
    dots = _dots(places, np.arange(instance.size), sizes, {"color": style.GREEDY, "opacity": 0.6})
    dots |= {"hovertext": hover, "hoverinfo": "text", "name": "Towns, sized by cost"}
    dots["showlegend"] = story.kind != "graph"
    return _Stage(places, pairs, sizes, labels, [under, dots])


def _on_graph(
    stage: _Stage, story: Story, chosen: NDArray, links: sparse.coo_array
) -> tuple[list[Trace], str]:
    possible = chosen.size * (chosen.size - 1) // 2
    gaps = np.nonzero(np.triu(links.toarray() == 0, 1))
    width = 2 if chosen.size < 16 else 0.8
    found = f"{links.nnz:,} of {possible:,} edges"
    dotted = {"color": style.ALERT, "width": width * 0.6, "dash": "dot"}
    solid = {"color": style.translucent(style.BEST, 0.85), "width": width}
    traces = [
        _lines(stage.places, chosen[gaps[0]], chosen[gaps[1]], "Missing", dotted),
        _lines(stage.places, chosen[links.row], chosen[links.col], found, solid),
        _dots(stage.places, chosen, stage.sizes * 1.4, {"color": style.BEST}),
    ]
    if story.planted:
        ring = {"color": style.OPTIMUM, "symbol": "circle-open", "line": {"width": 2}}
        rings = _dots(stage.places, np.array(story.planted), stage.sizes * 2.3, ring)
        traces.append(rings | {"name": "Planted clique", "showlegend": True})
    return traces, f"A graph of {stage.sizes.size} nodes. The {chosen.size} chosen have {found}."


def _on_map(stage: _Stage, story: Story, chosen: NDArray, links: sparse.coo_array) -> list[Trace]:
    site, routes = _SITES[story.kind]
    busiest = np.argsort(-links.data, kind="stable")[:_MOST_ROUTES]
    share = links.data[busiest] / links.data.max(initial=1)
    traces = []
    for low, high, width, opacity in (
        (0, 0.15, 0.7, 0.2),
        (0.15, 0.45, 1.5, 0.4),
        (0.45, 1, 3, 0.7),
    ):
        band = busiest[(share > low) & (share <= high)]
        line = {"color": style.translucent(style.BEST, opacity), "width": width}
        trace = _lines(stage.places, chosen[links.row[band]], chosen[links.col[band]], routes, line)
        traces.append(trace | {"legendgroup": "routes", "showlegend": high == 1})
    sites = _dots(stage.places, chosen, stage.sizes, {"color": style.BEST})
    labelled = {
        "mode": "markers+text",
        "text": _name_tags(stage, chosen),
        "textposition": "top center",
    }
    return [*traces, sites | labelled | {"name": site, "showlegend": True}]


def _name_tags(stage: _Stage, chosen: NDArray) -> list[str]:
    """The names of the largest chosen sites, but for those that would cover another's."""
    tags, taken = [""] * chosen.size, np.empty((0, 2))
    for at in np.argsort(-stage.sizes[chosen], kind="stable")[:_MOST_NAMES]:
        place = stage.places[:, chosen[at]]
        if not (np.abs(taken - place) < _TAG_SIZE).all(axis=1).any():
            tags[at], taken = stage.labels[chosen[at]], np.vstack([taken, place])
    return tags


def _lines(places: NDArray, one: NDArray, other: NDArray, name: str, line: Trace) -> Trace:
    step = -(-one.size // _MOST_LINES) or 1
    one, other = one[::step], other[::step]
    x, y = (
        np.column_stack([axis[one], axis[other], np.full(one.size, np.nan, np.float32)]).ravel()
        for axis in places
    )
    name += f" (1 in {step} drawn)" * (step > 1)
    return {"x": x, "y": y, "mode": "lines", "line": line, "name": name, "hoverinfo": "skip"}


def _dots(places: NDArray, items: NDArray, sizes: NDArray, marker: Trace) -> Trace:
    look = {"size": sizes[items].round(1).tolist(), "opacity": 1, "line": {"width": 0}} | marker
    x, y = places[:, items]
    quiet = {"hoverinfo": "skip", "showlegend": False}
    return {"x": x, "y": y, "mode": "markers", "marker": look} | quiet


def _island(places: NDArray) -> Trace:
    """A coast that passes a little outside the outermost sites."""
    centre = complex(*(places.min(axis=1) + places.max(axis=1)) / 2)
    sites = places[0] + 1j * places[1] - centre
    compass = np.exp(1j * np.linspace(0, 2 * np.pi, 73))
    away = np.abs(np.angle(sites[:, None] / compass))
    reach = (np.abs(sites)[:, None] * np.exp(-((away / 0.55) ** 2))).max(axis=0)
    size = np.abs(sites).max()
    coast = centre + compass * (np.maximum(reach, 0.5 * size) + 0.1 * size)
    return {
        "x": coast.real.round(3),
        "y": coast.imag.round(3),
        "mode": "lines",
        "fill": "toself",
        "fillcolor": style.translucent(style.GREEDY, 0.1),
        "line": {"color": style.FAINT, "width": 1, "shape": "spline"},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _span(axis: NDArray, story: Story) -> list[float]:
    margin = 0.04 if story.kind == "graph" else 0.08
    return [min(0.0, float(axis.min())) - margin, max(1.0, float(axis.max())) + margin]
