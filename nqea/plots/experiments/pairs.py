"""Which pairs of configurations differ."""

from nqea.experiments.judge.verdict import Verdict
from nqea.plots import style
from nqea.plots.experiments import look
from nqea.words import counted

_MOST_MARKED = 16  # configurations; with more, the cells are too small for a sign
_BETTER = "#0072b2"
_KEY = (
    f'The row is <span style="color:{_BETTER}">▲</span> better, '
    f'or <span style="color:{style.ALERT}">▼</span> worse'
)


def pairs(verdict: Verdict, height: int = 340) -> style.Figure:
    """Each configuration against each other, with the best at the top left."""
    names = verdict.ranking
    found = {(each.better, each.worse): each.p for each in verdict.differences}

    def cell(row: str, column: str) -> tuple[int | None, str, str]:
        one, other = style.plain(row), style.plain(column)
        for pair, shade, sign, word in (
            ((row, column), 1, "▲", "better"),
            ((column, row), -1, "▼", "worse"),
        ):
            if pair in found:
                return shade, sign, f"{one}<br>is {word} than<br>{other}<br>p = {found[pair]:.2g}"
        return (
            None if row == column else 0,
            "",
            f"{one}<br>is not clearly different from<br>{other}",
        )

    cells = [[cell(row, column) for column in names] for row in names]
    shades, signs, hover = ([[each[part] for each in row] for row in cells] for part in range(3))
    trace = {
        "type": "heatmap",
        "z": shades,
        "zmin": -1,
        "zmax": 1,
        "colorscale": [[0, style.ALERT], [0.5, "rgba(133,139,152,0.2)"], [1, _BETTER]],
        "text": signs,
        "texttemplate": "%{text}" if len(names) <= _MOST_MARKED else "",
        "textfont": {"color": "#ffffff", "size": 16},
        "hovertext": hover,
        "hovertemplate": "%{hovertext}<extra></extra>",
        "hoverongaps": False,
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }
    places = [str(place) for place in range(1, len(names) + 1)]
    rows = [f"{look.shortened(name)}  <b>{at}</b>" for name, at in zip(names, places, strict=True)]
    total = len(names) * (len(names) - 1) // 2
    return style.figure(
        [trace],
        look.named_axis("Against number", places, tickangle=0),
        look.named_axis("", rows, autorange="reversed"),
        alt=f"Which pairs differ: {len(found)} of {counted(total, 'pair')}. {verdict.sentence}",
        height=max(height, 17 * len(names) + 90),
        title={"text": _KEY, "font": {"size": 13}, "x": 1, "xref": "paper"},
        margin={"l": 8, "r": 8, "t": 30, "b": 8},
    )
