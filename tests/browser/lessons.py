"""The lessons with no server behind them, for the tests and the benchmark."""

from html import escape
from importlib.resources import files

from playwright.sync_api import Frame, Page

from nqea.plots.encode import to_json
from nqea.plots.html import PLAYER_FILES, joined
from nqea.plots.learn.course import STEP_FILES, course


def sandboxed_lessons() -> str:
    """A page whose frame has no storage and no history, and may ask for nothing."""
    js, css = (joined((*PLAYER_FILES, *STEP_FILES), suffix) for suffix in (".js", ".css"))
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    data = to_json(dict(course())).replace("<", "\\u003c")
    inner = f"""<!doctype html>
        <style>:root {{ color-scheme: light dark; font: 15px system-ui }} {css}</style><body>
        <script type="application/json" id="data">{data}</script><script>{plotly}</script>
        <script>{js}
        new Lessons(document.body, parseFigures(document.getElementById("data").text)).show();
        </script>"""
    return f"""<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
        <meta name="color-scheme" content="light dark"><body style="margin: 0">
        <iframe style="display: block; border: 0; width: 100%; height: 100vh"
        sandbox="allow-scripts" srcdoc="{escape(inner)}"></iframe>"""


def open_step(page: Page | Frame, name: str) -> None:
    page.get_by_role("navigation", name="Steps").get_by_role("button", name=name).click()
