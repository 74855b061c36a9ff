"""What a figure must say to stand alone, and its dress for a slide or a paper's column.

save.js dresses the browser's figures in the same way.
"""

from collections.abc import Iterable, Sequence
from textwrap import wrap
from typing import TYPE_CHECKING, Any, NamedTuple

from nqea.errors import OptionError
from nqea.instances.instance import Instance
from nqea.plots.style import Figure, plain
from nqea.solver.option_text import describe
from nqea.solver.options import NQEA
from nqea.solver.result import Result
from nqea.solver.schedule import SCHEDULED
from nqea.words import amount, counted, listed

if TYPE_CHECKING:
    import pandas as pd


class Size(NamedTuple):
    """In pixels, at 96 to the inch."""

    width: int
    height: int | None  # None follows the chart's own
    font: int


SIZES = {"slide": Size(960, 540, 16), "paper": Size(336, None, 10)}
_MOST_NAMED = 3  # instances, seeds or changes


def captioned(figure: Figure, title: str, caption: str) -> Figure:
    """A page shows neither, but a saved figure does. Both are plain text."""
    figure["layout"]["meta"] |= {"title": title, "caption": caption}
    return figure


def of_instance(instance: Instance) -> str:
    size = f"{counted(instance.size, 'item')}, capacity {amount(instance.capacity)}"
    return f"{instance.name or 'An instance'}: {size}."


def of_results(results: Sequence[Result]) -> str:
    """With what all of them have that their presets lack. A chart names what tells them apart."""
    first, *others = map(departures, results)
    shared = [each for each in first if all(each in other for other in others)]
    caption = _caption(
        (each.instance.name or counted(each.instance.size, "item") for each in results),
        (each.settings.preset for each in results if each.algorithm == NQEA),
        (each.algorithm for each in results if each.algorithm != NQEA),
        (each.settings.seed for each in results),
    )
    return f"{caption} Settings: {', '.join(shared)}." if shared else caption


def departures(result: Result) -> list[str]:
    """All that a run of NQEA has that its preset has not, but for its seed."""
    if result.algorithm != NQEA:
        return []
    settings, changes = result.settings, result.changes
    parts = [describe(*item) for item in settings.differences().items() if item[0] != "seed"]
    for place, name in result.operators.items():
        if place not in SCHEDULED:  # a schedule is among the differences or the changes
            parts.append(f"{place} replaced by {name}")
    parts += [
        f"{describe(c.option, c.after)} from iteration {c.iteration:,}"
        for c in changes[:_MOST_NAMED]
    ]
    return parts + ["more changes"] * (len(changes) > _MOST_NAMED)


def of_table(runs: "pd.DataFrame") -> str:
    """Of runs as ``compare`` lists them."""
    if runs.empty:
        return ""
    ours = runs["algorithm"] == NQEA
    presets = runs.reindex(columns=["preset"])["preset"][ours].astype(object).fillna("paper")
    return _caption(map(str, runs["instance"]), presets, runs["algorithm"][~ours], runs["seed"])


def _caption(
    instances: Iterable[str], presets: Iterable[str], others: Iterable[str], seeds: Iterable[int]
) -> str:
    instances, presets, others = (list(dict.fromkeys(e)) for e in (instances, presets, others))
    where = "; ".join(instances) if len(instances) <= _MOST_NAMED else f"{len(instances)} instances"
    searches = [f"NQEA, preset {listed(presets)}"] if presets else []
    searches += [f"algorithm {listed(others)}"] if others else []
    seeds = sorted(set(seeds))
    drawn = f"{len(seeds)} seeds from {seeds[0]} to {seeds[-1]}"
    if len(seeds) <= _MOST_NAMED:
        drawn = f"{'seeds' if seeds[1:] else 'seed'} {listed(list(map(str, seeds)))}"
    return f"{where}. {'; '.join([*searches, drawn])}.".replace(". algorithm", ". Algorithm")


def dressed(data: list[dict[str, Any]], layout: dict[str, Any], size: str) -> dict[str, Any]:
    """The layout with its size, its type, a white background, and its title and caption above."""
    if size not in list(SIZES):
        raise OptionError(f"size is {size!r}; expected {listed(list(SIZES), 'or')}.")
    (width, height, font), meta = SIZES[size], layout["meta"]
    about = [layout.get("title", {}).get("text", "").rstrip("."), meta.get("caption", "")]
    letters = int(1.85 * width / font)
    title = wrap(meta.get("title", ""), int(0.85 * letters))
    caption = wrap(". ".join(filter(None, about)), letters)
    lines = [f"<b>{plain(line)}</b>" for line in title] + list(map(plain, caption))
    top = round(1.3 * font * (len(lines) + 2))
    heading = {
        "text": "<br>".join(lines),
        "font": {"size": font},
        "x": 8 / width,
        "xanchor": "left",
    }
    named = [trace for trace in data if "name" in trace and trace.get("showlegend") is not False]
    height = height or top + max(230, round(0.6 * layout["height"])) + 15 * min(len(named), 12)
    notes = layout.get("annotations", [])
    return layout | {
        "width": width,
        "height": height,
        "annotations": [each | {"yshift": each.get("yshift", 0) * font / 12} for each in notes],
        "font": {"family": "Arial, Helvetica, sans-serif", "size": font, "color": "#1e2030"},
        "paper_bgcolor": "#ffffff",
        "plot_bgcolor": "#ffffff",
        "title": heading | {"y": 1 - 1.4 * font / height, "yref": "container", "yanchor": "top"},
        "margin": {"l": 8, "r": 2 * font, "t": top, "b": 8},
        "legend": {"orientation": "h", "x": 0, "xref": "container", "y": 0, "yref": "container"}
        | {"traceorder": "normal", "tracegroupgap": 0, "maxheight": height},
    }
