"""Figures and tables as one HTML file that needs no network."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template

import pandas as pd

from nqea.plots.encode import to_json
from nqea.plots.style import Figure


def offline_page(
    title: str,
    paragraphs: Sequence[str],
    frames: Sequence[Mapping[str, Figure]],
    *,
    frame_labels: Sequence[str] = (),
    tables: Mapping[str, pd.DataFrame] | None = None,
) -> str:
    """A page of charts. A frame maps headings to figures; several frames make an animation.

    All text is taken as plain text.
    """
    here = files("nqea.plots")
    plotly = files("plotly") / "package_data" / "plotly.min.js"
    return Template((here / "page.html").read_text(encoding="utf-8")).substitute(
        title=escape(title),
        paragraphs="".join(f"<p>{escape(text)}</p>" for text in paragraphs),
        tables="".join(
            f"<h2>{escape(heading)}</h2>{table.to_html(index=False, border=0, na_rep='')}"
            for heading, table in (tables or {}).items()
        ),
        data=to_json({"frames": frames, "labels": frame_labels}).replace("<", "\\u003c"),
        plotly=plotly.read_text(encoding="utf-8"),
        draw=(here / "draw.js").read_text(encoding="utf-8"),
    )
