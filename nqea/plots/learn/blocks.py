"""The blocks that lessons are made of. show/blocks.js has a function for each kind.

A control writes one named value of the reader's state. A block made with ``by`` has a case for each
state of some controls, and is hidden where it has none. Text may hold **bold**, *italics*, and a
[term](no1) that is underlined in one of the course's colours.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nqea.plots.style import Figure

Block = dict[str, Any]


def lesson(
    title: str,
    words: Sequence[str],
    *figure: Block,
    note: str = "",
    aside: Block | None = None,
    **start: Any,
) -> Block:
    """The last of the ``words`` says what to do, and a control may stand ``aside`` under it.

    ``start`` gives each control its first value.
    """
    *paragraphs, task = words
    return {
        "title": title,
        "words": group(*map(text, paragraphs), text(task, "task"), *filter(None, [aside])),
        "figure": group(*figure),
        "note": text(note, "note"),
        "start": start,
    }


def by(names: str | Sequence[str], cases: Mapping[Any, Block]) -> Block:
    """One block for each value of a control, or for each tuple of values of several."""
    first = next(iter(cases.values()))
    if isinstance(names, str):
        names, cases = [names], {(value,): block for value, block in cases.items()}
    keyed = {",".join(map(str, values)): block for values, block in cases.items()}
    return {"kind": first["kind"], "by": names, "cases": keyed}


def group(*blocks: Block, look: str = "") -> Block:
    """One under another, unless the look is "row", "pair" or "cards"."""
    return {"kind": "group", "blocks": blocks, "look": look}


def later(step: str, control: str | None = None, kind: str = "group") -> Block:
    """The block that the step's ``part`` computes, for the value of a control or else for 0."""
    return {"kind": kind, "part": step, "control": control}


def text(words: str, look: str = "") -> Block:
    return {"kind": "text", "text": words, "look": look}


def choice(name: str, label: str, options: Iterable[str], until: str | None = None) -> Block:
    """Its value is the option's number. It is locked once the value named ``until`` is set."""
    return {"kind": "choice", "name": name, "label": label, "options": [*options], "until": until}


def button(label: str, look: str = "", **action: Any) -> Block:
    """It may ``set`` values or ``add`` to them, or ``open`` a page of the app, and only there.

    With no action, or until the value that it ``needs`` is set, it is disabled.
    """
    return {"kind": "button", "label": label, "look": look} | action


def table(rows: Sequence[Sequence[Any]], lit: int | None = None, look: str = "") -> Block:
    """Row 0 is the header, and row ``lit`` stands out. A cell is text, or a dict with its look."""
    return {"kind": "table", "rows": rows, "lit": lit, "look": look}


def chart(name: str, figure: Figure) -> Block:
    return {"kind": "chart", "name": name, "figure": figure}


def player(played: Mapping[str, Any], *, at_end: bool = False) -> Block:
    return {"kind": "player", "played": played, "atEnd": at_end}
