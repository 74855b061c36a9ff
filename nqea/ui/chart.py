"""The chart of every page.

``st.plotly_chart`` rebuilds its chart on each update, which flickers and loses the zoom. This
component calls ``Plotly.react`` instead. It also gives all charts the theme, a text alternative,
and PNG and SVG downloads.
"""

from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.components.v1 import declare_component

from nqea.plots.encode import to_json
from nqea.plots.style import Figure
from nqea.ui.component import component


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

    A ``live`` chart is not redrawn while it is scrolled out of sight. For a ``clickable`` one, the
    rerun after a click returns the point: trace, point, x, y and customdata. ``css_height``
    replaces the figure's own height, and may depend on the window's.
    """
    data = {
        "name": key,
        "figure": to_json(figure),
        "height": css_height or f"{figure['layout']['height']}px",
        "fontSize": font_size,
        "live": live,
        "clickable": clickable,
        "plotly": _plotly_url(runtime.get_instance() if runtime.exists() else None),
    }
    height = "content" if css_height else figure["layout"]["height"]
    callbacks = {"on_click_change": lambda: None} if clickable else {}
    mount = component("chart", "plots/draw.js", "ui/chart.js")
    return mount(key=f"chart-{key}", data=data, height=height, **callbacks).get("click")


@cache
def _plotly_url(_server: object) -> str:
    """Serve plotly.js from the plotly package. Declaring a folder is Streamlit's way to do that."""
    folder = declare_component("plotly", path=str(files("plotly") / "package_data"))
    parts = (st.get_option("server.baseUrlPath").strip("/"), "component", folder.name)
    return "/".join(("", *filter(None, parts), "plotly.min.js"))
