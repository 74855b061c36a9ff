"""Pisinger's hard knapsack instances, of which a file holds many."""

import re
from itertools import islice

import numpy as np

from nqea.files.formats.draft import ChoiceError, InstanceDraft
from nqea.files.formats.head import Head
from nqea.files.formats.knapsack import plain_knapsack
from nqea.files.formats.lines import Lines, quoted

_START = re.compile(r"^[ \t]*(\S.{0,200})\n\s*n[ \t]+[0-9]+[ \t,;]*\n\s*c[ \t]", re.MULTILINE)
_FACT = re.compile(r"(n|c|z|time)\s+(\S+?)[,;]*")
_SEPARATOR = re.compile(r"\s*[;\t]\s*")
_MOST_PARTS = 10_000


def recognizes(head: Head) -> bool:
    return bool(_START.search("\n".join(head.lines)))


def read(lines: Lines) -> InstanceDraft:
    starts = list(islice(_START.finditer(lines.text), _MOST_PARTS))
    names = [start[1].rstrip(" \t,;") for start in starts]
    if not starts:
        lines.fail("expected a name, and then the lines 'n ITEMS' and 'c CAPACITY'.")
    if (part := lines.choices.part_among(names)) is None and len(starts) > 1:
        problem = f"The file holds {len(starts):,} instances. Give the part to read, such as 1."
        raise ChoiceError(problem, "part")
    lines.end = starts[part or 0].end(1)
    facts = {}
    while fact := _FACT.fullmatch(lines.peek(1)[0]):
        lines.next()
        if fact[1] != "time":
            facts[fact[1]] = (
                lines.size(fact[2]) if fact[1] == "n" else lines.value(fact[2], fact[1])
            )
    if "c" not in facts:
        lines.fail("expected the line 'c CAPACITY' next.")
    size = int(facts["n"])
    rows = [_item(lines, f"item {item + 1} of {size}") for item in range(size)]
    if (after := lines.next() or "")[:1].isdigit() and "," in after:
        lines.fail(f"found {quoted(after)} after the {size:,} items; expected '-----'.")
    profits, weights, chosen = map(np.array, zip(*rows, strict=True))
    draft = plain_knapsack(profits, weights, [facts["c"]])
    draft.name, draft.item_names = names[part or 0], [str(item + 1) for item in range(size)]
    draft.best_known, draft.proven = facts.get("z"), True
    draft.solution = np.flatnonzero(chosen) if chosen.any() else None
    return draft


def _item(lines: Lines, what: str) -> list[float]:
    line = lines.take(what).rstrip(",;")
    cells = _SEPARATOR.split(line, 4) if _SEPARATOR.search(line) else line.split(",", 4)
    if len(cells) not in (3, 4):
        lines.fail(f"found {quoted(line)} for {what}; expected 'number,profit,weight,chosen'.")
    return [lines.amount(cell.strip(), what) for cell in (*cells[1:], "0")[:3]]
