"""A user's sheet, with each cell coloured and lettered by what it was read as."""

from html import escape

from nqea.files.reading import Excerpt
from nqea.files.tables.sheet import NOT_USED, column_letters

_ROLES = {
    "name": "Name",
    "weight": "Weight",
    "profit": "Own profit",
    "pair": "Pair",
    "key": "What pairs refer to",
    "capacity": "Capacity",
    "heading": "Heading",
    NOT_USED: "Not used",
}
_LONGEST = 200


def sheet_html(excerpts: list[Excerpt]) -> str:
    used = {role for each in excerpts for row in each.cells for _, role in row}
    key = "".join(f'<li data-role="{r}">{words}</li>' for r, words in _ROLES.items() if r in used)
    tables = "".join(map(_table, excerpts))
    return f'<div class="nqea-sheet"><ul aria-label="Key">{key}</ul>{tables}</div>'


def _table(excerpt: Excerpt) -> str:
    def line(side: object, cells: list[str]) -> str:
        return f"<tr><th>{side}</th>{_joined(cells, excerpt.columns, '<th>…</th>')}</tr>"

    def cell(text: str, role: str) -> str:
        shown = escape(text[:_LONGEST] + "…" * (len(text) > _LONGEST))
        wrap = ' class="long"' * (len(text) > 24)
        return f'<td{wrap} data-role="{role}" title="{_ROLES.get(role, "")}">{shown}</td>'

    top = line("", [f"<th>{column_letters(column)}</th>" for column in excerpt.columns])
    rows = zip(excerpt.rows, excerpt.cells, strict=True)
    lines = [line(number, [cell(*each) for each in cells]) for number, cells in rows]
    title = escape(excerpt.title[:1].upper() + excerpt.title[1:])
    return (
        f'<p>{title}</p><div role="region" tabindex="0" aria-label="{title or "Your sheet"}">'
        f"<table><thead>{top}</thead>{_joined(lines, excerpt.rows, '<tr><th>⋮</th></tr>')}</table>"
        "</div>"
    )


def _joined(parts: list[str], numbers: list[int], gap: str) -> str:
    """With ``gap`` wherever the numbers jump."""
    jumps = [at > 0 and number > numbers[at - 1] + 1 for at, number in enumerate(numbers)]
    return "".join(gap * jump + part for jump, part in zip(jumps, parts, strict=True))
