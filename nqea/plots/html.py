"""Figures and tables as one HTML file that needs no network."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from functools import cache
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
CHART_FILES = ("plots/draw.js", "plots/chart.js", "plots/save.js", "plots/save.css")
PLAYER_FILES = CHART_FILES + tuple(
    f"plots/player/{name}"
    for name in (
        *("dom.js", "timeline.js", "head.js", "uncover.js", "moment.js", "labels.js", "legend.js"),
        *("panel.js", "cloud.js", "map.js", "markup.js", "controls.js", "player.js", "player.css"),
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
    captions: Mapping[str, Sequence[str]] | None = None,
    played: Mapping[str, Any] | None = None,
) -> str:
    """A page of charts, in groups that map headings to figures, or of a run that is ``played``.

    ``captions`` are paragraphs below the heading of a chart or a table. All text is plain text.
    """
    captions = captions or {}
    charts = [(*chart, captions.get(chart[0], ())) for group in groups for chart in group.items()]
    body = [f'<h1>{escape(title)}</h1><div id="player"></div>']
    body += [f"<p>{escape(text)}</p>" for text in paragraphs]
    body.append('<div id="charts"></div>')
    for heading, table in (tables or {}).items():
        body.append(f"<h2>{escape(heading)}</h2>")
        body += [f"<p>{escape(text)}</p>" for text in captions.get(heading, ())]
        body.append(table.to_html(index=False, border=0, na_rep=""))
    names = (*(PLAYER_FILES if played else CHART_FILES), "plots/packed.js", "plots/page.js")
    data = packed("data", to_json({"charts": charts, "played": played}))
    return page(title, "".join(body) + "<p>Made with NQEA Lab.</p>", names, data)


def page(title: str, body: str, names: Sequence[str], first: str, later: str = "") -> str:
    """``names`` are the package's files for it. Its scripts start before ``later`` has loaded."""
    return Template(joined(["plots/page.html"], ".html")).substitute(
        title=escape(title),
        body=body,
        first=_packed_plotly() + first,
        later=later,
        **{kind: joined(names, f".{kind}") for kind in ("js", "css")},
    )


def packed(name: str, text: str) -> str:
    """An element that holds the text compressed, for ``unpacked`` in packed.js."""
    content = base64.b64encode(zlib.compress(text.encode())).decode()
    return f'<script type="text/plain" data-packed="{escape(name)}">{content}</script>\n'


@cache
def _packed_plotly() -> str:
    return packed("plotly", (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8"))
