"""The chart of every page.

``st.plotly_chart`` rebuilds its chart on each update, which flickers and loses the zoom. This
component calls ``Plotly.react`` instead. It also gives all charts the theme, a text alternative,
and PNG and SVG downloads.
"""

from functools import cache
from importlib.resources import files
from typing import Any

from streamlit.components.v1 import declare_component

from nqea.plots.encode import to_json
from nqea.plots.html import CHART_FILES
from nqea.plots.style import Figure
from nqea.ui.component import component
from nqea.ui.insides import current_server


def chart(
    figure: Figure, key: str, *, live: bool = False, clickable: bool = False
) -> dict[str, Any] | None:
    """Show a figure, or update the one with this key. The key also names its downloads.

    A ``live`` chart is not updated while it is out of sight. For a ``clickable`` one, the rerun
    after a click returns the point: trace, point, x, y and customdata.
    """
    height = figure["layout"]["height"]
    data = {
        "name": key,
        "figure": to_json(figure),
        "height": height,
        "live": live,
        "clickable": clickable,
        "plotly": plotly_path(),
    }
    callbacks = {"on_click_change": lambda: None} if clickable else {}
    mount = component("chart", *CHART_FILES, "ui/load_plotly.js", "ui/chart.js")
    return mount(key=f"chart-{key}", data=data, height=height, **callbacks).get("click")


def preload() -> None:
    """Have the browser fetch plotly.js while the server still works on the page."""
    mount = component("preload", "ui/load_plotly.js", "ui/preload.js")
    mount(key="preload", data={"plotly": plotly_path()})


def plotly_path() -> str:
    """Where plotly.js is served, below the app's root."""
    return _served(current_server())


@cache
def _served(_server: object) -> str:
    """Declaring a folder is Streamlit's way to serve it."""
    folder = declare_component("plotly", path=str(files("plotly") / "package_data"))
    return f"component/{folder.name}/plotly.min.js"
