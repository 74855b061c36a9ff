"""The chart of every page.

``st.plotly_chart`` rebuilds its chart on each update, which flickers and loses the zoom. This
component calls ``Plotly.react`` instead. It also gives all charts the theme, a text alternative,
and PNG and SVG downloads.
"""

from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from nqea.plots.encode import to_json
from nqea.plots.style import Figure
from nqea.ui.component import component, current_server


def chart(
    figure: Figure,
    key: str,
    *,
    live: bool = False,
    clickable: bool = False,
    font_size: int = 12,
    css_height: str = "",
) -> dict[str, Any] | None:
    """Show a figure, or update the one with this key. The key also names its downloads.

    ``live`` charts share the browser's time, and wait while out of sight. For a ``clickable`` one,
    the rerun after a click returns the point: trace, point, x, y and customdata. ``css_height``
    replaces the figure's own height, and may depend on the window's.
    """
    data = {
        "name": key,
        **fed(figure),
        "height": css_height or f"{figure['layout']['height']}px",
        "fontSize": font_size,
        "live": live,
        "clickable": clickable,
        "plotly": _plotly_url(current_server()),
    }
    height = "content" if css_height else figure["layout"]["height"]
    callbacks = {"on_click_change": lambda: None} if clickable else {}
    return _component()(key=f"chart-{key}", data=data, height=height, **callbacks).get("click")


def fed(figure: Figure) -> dict[str, Any]:
    """What a stream sends, under a chart's key, to give it a new figure."""
    return {"figure": to_json(figure)}


def preload() -> None:
    """Have the browser fetch plotly.js while the server still works on the page."""
    _component()(key="preload", data={"plotly": _plotly_url(current_server())})


def _component() -> Any:
    return component("chart", "plots/draw.js", "ui/painter.js", "ui/chart.js")


@cache
def _plotly_url(_server: object) -> str:
    """Serve plotly.js from the plotly package. Declaring a folder is Streamlit's way to do that."""
    folder = declare_component("plotly", path=str(files("plotly") / "package_data"))
    parts = (st.get_option("server.baseUrlPath").strip("/"), "component", folder.name)
    return "/".join(("", *filter(None, parts), "plotly.min.js"))
