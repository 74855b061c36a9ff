"""The figures and charts of a run: laid out once, then kept up to date."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from nqea.plots.run import tables
from nqea.plots.run.catalogue import VIEWS, story_of
from nqea.plots.run.scene import Scene
from nqea.plots.style import Figure
from nqea.ui.chart import chart, fed
from nqea.ui.text import table_html
from nqea.words import amount, percent

_REST_OF_WINDOW = "max(360px, 100vh - 285px)"
_WITH_STORY = ["best-profit", "story", "qubit-history", "qubits-now", "settling", "improvements"]
_IN_EVERY_FRAME = 2  # the top row of charts; the others are sent in every second frame


class _Text:
    """An element that is written again, in its own place, whenever its value changes."""

    def __init__(
        self, scene: Scene, read: Callable[[Scene], Any], write: Callable[[Any, Any], Any]
    ) -> None:
        self._read, self._write, self._value = read, write, read(scene)
        self._place = write(st, self._value)

    def update(self, scene: Scene) -> None:
        if (value := self._read(scene)) != self._value:
            self._value = value
            self._write(self._place, value)


class Views:
    def __init__(self, scene: Scene, log_gap: bool, live: bool, large: bool) -> None:
        self._log_gap, self._live = log_gap, live
        self._charts: dict[str, Callable[[Scene], Figure]] = {}
        self._texts: list[_Text] = []
        with st.grid(5, min_column_width=140, gap="xsmall"):
            for figure in _HEADLINE:
                self._texts.append(_Text(scene, figure, lambda place, pair: place.metric(*pair)))
        (self._large if large else self._all)(scene)

    def update(self, scene: Scene, frame: int) -> dict[str, Any]:
        """Write the texts that have changed, and return the charts' data for the feed."""
        for text in self._texts:
            text.update(scene)
        return {
            key: fed(draw(scene))
            for place, (key, draw) in enumerate(self._charts.items())
            if place < _IN_EVERY_FRAME or place % 2 == frame % 2
        }

    def _all(self, scene: Scene) -> None:
        """The left column runs along the iterations; the right one shows the moment."""
        keys = list(VIEWS) if scene.instance.story is None else _WITH_STORY
        rows = range(len(keys) // 2 + 1)
        cells = [cell for _ in rows for cell in st.columns([3, 2], gap="medium")]
        for cell, key in zip(cells, keys, strict=False):
            with cell.container(gap="xxsmall"):
                if key == "story":
                    st.subheader("The best solution", anchor=False)
                    self._chart(scene, key, self._moment, css_height="340px")
                else:
                    st.subheader(VIEWS[key].title, anchor=False, help=VIEWS[key].help)
                    self._chart(scene, key, partial(self._view, key))
        with cells[len(keys)].container(gap="xxsmall"):
            st.subheader("NQEA against greedy", anchor=False)
            self._texts.append(_Text(scene, tables.against_greedy, _table))

    def _large(self, scene: Scene) -> None:
        def best(scene: Scene) -> Figure:
            figure = self._view("best-profit", scene)
            figure["layout"]["margin"] = {"l": 185, "r": 20, "t": 34, "b": 104}
            return figure

        charts = (("large-best-profit", best), ("large-moment", self._moment))
        for column, (key, draw) in zip(st.columns([3, 2], gap="medium"), charts, strict=True):
            with column:
                self._chart(scene, key, draw, font_size=18, css_height=_REST_OF_WINDOW)

    def _chart(self, scene: Scene, key: str, draw: Callable[[Scene], Figure], **look: Any) -> None:
        self._charts[key] = draw
        chart(draw(scene), key, live=self._live, **look)

    def _view(self, key: str, scene: Scene) -> Figure:
        return VIEWS[key].draw(scene, self._log_gap)

    def _moment(self, scene: Scene) -> Figure:
        return story_of(scene) or self._view("qubits-now", scene)


def _table(place: Any, rows: list[list[str]]) -> Any:
    return place.html(table_html(rows))


_HEADLINE: tuple[Callable[[Scene], tuple[str, str]], ...] = (
    lambda scene: ("Iteration", f"{scene.iteration:,}"),
    lambda scene: ("Best profit", amount(scene.best.profit)),
    lambda scene: (
        f"Gap to {scene.reference.name}",
        percent(float(scene.reference.gap(scene.best.profit))),
    ),
    lambda scene: ("Over marginal greedy", tables.gain_over(scene, "marginal")),
    lambda scene: ("Qubits settled", f"{100 * scene.timeline.last('settled_share'):.0f} %"),
)
