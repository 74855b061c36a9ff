"""Figures and tables as one HTML file that needs no network."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import TYPE_CHECKING, Any

from nqea.paths import PACKAGE
from nqea.plots.encode import to_json
from nqea.plots.style import Figure

if TYPE_CHECKING:
    import pandas as pd

# The browser's files, in the order in which they are joined. The app joins the same ones.
CHART_FILES = ("plots/draw.js", "plots/chart.js")
PLAYER_FILES = CHART_FILES + tuple(
    f"plots/player/{name}"
    for name in (
        *("dom.js", "timeline.js", "head.js", "uncover.js", "moment.js", "legend.js", "panel.js"),
        *("controls.js", "player.js", "player.html", "player.css"),
    )
)


def joined(names: Sequence[str], suffix: str) -> str:
    """The text of those of the package's files that end in this suffix."""
    return "\n".join((PACKAGE / n).read_text(encoding="utf-8") for n in names if n.endswith(suffix))


def offline_page(
    title: str,
    paragraphs: Sequence[str],
    groups: Sequence[Mapping[str, Figure]] = (),
    *,
    tables: Mapping[str, "pd.DataFrame"] | None = None,
    played: Mapping[str, Any] | None = None,
) -> str:
    """A page of charts, in groups that map headings to figures, or of a run that is ``played``.

    All text is taken as plain text.
    """
    names = PLAYER_FILES if played else CHART_FILES
    charts = [chart for group in groups for chart in group.items()]
    return Template(joined(["plots/page.html"], ".html")).substitute(
        title=escape(title),
        paragraphs="".join(f"<p>{escape(text)}</p>" for text in paragraphs),
        tables="".join(
            f"<h2>{escape(heading)}</h2>{table.to_html(index=False, border=0, na_rep='')}"
            for heading, table in (tables or {}).items()
        ),
        data=to_json({"charts": charts, "played": played}).replace("<", "\\u003c"),
        plotly=(files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8"),
        **{kind: joined(names, f".{kind}") for kind in ("js", "css", "html")},
    )
