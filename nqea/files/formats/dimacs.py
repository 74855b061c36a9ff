"""Graphs in the text format of the DIMACS clique challenge."""

import re
from array import array

import numpy as np

from nqea.files.formats.draft import InstanceDraft, LeftOut
from nqea.files.formats.graph import graph_draft, most_edges
from nqea.files.formats.head import Head
from nqea.files.formats.lines import Lines, quoted
from nqea.instances.limits import MAX_ITEMS

_PROBLEM = re.compile(r"p\s+(?!cnf)[a-z]+\s+(\S+)\s+(\S+)", re.IGNORECASE)
_TYPICAL = re.compile(
    r"^[ \t]*(p[ \t]+(?!cnf)[a-z]+|e)([ \t]+[0-9]+){2,3}[ \t]*$", re.IGNORECASE | re.MULTILINE
)


def recognizes(head: Head) -> bool:
    return bool(_TYPICAL.search(head.text, 0, 100_000)) and all(
        width or re.match(r"(?i)c|[pendvx]\s", line) or not line
        for line, width in zip(head.lines[1:], head.widths[1:], strict=True)
    )


def read(lines: Lines) -> InstanceDraft:
    size, promised, notes = _preamble(lines)
    nodes: dict[str, int] = {}
    ends, weighted, drawn = array("i"), "", False
    while (entry := lines.next()) is not None:
        kind, *words = entry.lower().split(maxsplit=4)
        if kind == "e" and len(words) in (2, 3):
            for word in words[:2]:
                if word not in nodes:
                    nodes[word] = _node(lines, word, size)
                ends.append(nodes[word])
            if not len(ends) % 2**16 and len(ends) > 2 * most_edges(len(nodes)):
                lines.fail(f"these are far more edges than {len(nodes):,} nodes can have.")
        elif kind in ("d", "v", "x"):  # how a geometric graph was made, which its edges show
            drawn = True
        elif kind[0] != "c" and kind != "n":
            lines.fail(f"found {quoted(entry)}; expected an edge, 'e NODE NODE'.")
        if not weighted and (kind, len(words)) in (("n", 2), ("e", 3)) and words[-1] != "1":
            weighted = f"Line {lines.number}: the weights, as in {quoted(entry)}, are not used."

    first, second = np.array(ends, np.int32).reshape(-1, 2).T
    listed = first.size
    # Some collections count each edge in both directions, yet list it in one.
    if size and listed < promised != 2 * listed:
        lines.fail(f"the file ends after {listed:,} edges; its 'p' line promises {promised:,}.")
    draft = graph_draft(first, second, np.arange(1, size + 1) if size else np.unique(ends))
    why = "A graph with weights is another problem: here all nodes weigh 1, and all edges earn 2."
    draft.left_out += [LeftOut(weighted, why)] * bool(weighted)
    notes += ["The lines on how the graph was made are not needed."] * drawn
    if size and promised not in (listed, 2 * listed, draft.profits.nnz // 2):
        notes.append(f"The file lists {listed:,} edges, though its 'p' line says {promised:,}.")
    draft.notes += notes
    return draft


def _preamble(lines: Lines) -> tuple[int, int, list[str]]:
    """The numbers of nodes and edges, which are 0 if no line gives them, and notes."""
    notes: list[str] = []
    while not re.match(r"(?i)e\s", lines.peek(1)[0]):
        line = lines.take("the line 'p edge NODES EDGES'")
        if problem := _PROBLEM.fullmatch(line):
            return lines.size(problem[1]), lines.whole(problem[2], "the number of edges"), notes
        if line[0] not in "cC":
            if len(notes) > 2 or re.match(r"(?i)p\s", line):
                lines.fail(f"found {quoted(line)}; expected 'p edge NODES EDGES'.")
            notes.append(f"Line {lines.number}: {quoted(line)} is not used.")
    return 0, 0, [*notes, "There is no 'p' line, so the nodes are those that the edges name."]


def _node(lines: Lines, word: str, size: int) -> int:
    lowest, highest = (1, size) if size else (0, MAX_ITEMS)
    if not lowest <= (node := lines.whole(word, "a node")) <= highest:
        lines.fail(f"there is no node {node}; expected {lowest} to {highest}.")
    return node
