"""Graphs in the text format of the DIMACS clique challenge."""

import re
from array import array

import numpy as np
from scipy import sparse

from nqea.instances.formats.draft import InstanceDraft
from nqea.instances.formats.lines import Lines, quoted
from nqea.instances.graphs import even_layout

_PROBLEM = re.compile(r"p\s+[a-z]+\s+(\S+)\s+(\S+)", re.IGNORECASE)
_LINE = re.compile(r"c(\s.*)?|p\s+[a-z]+(\s+[0-9]+)+|e\s+[0-9]+\s+[0-9]+", re.IGNORECASE)


def recognizes(head: list[str]) -> bool:
    return bool(_LINE.fullmatch(head[0]) and (head[1][:1] in "cpenCPEN"))


def read(text: str) -> InstanceDraft:
    lines = Lines(text)
    while (line := lines.take("the line 'p edge NODES EDGES'"))[0] in "cC":
        pass
    if not (problem := _PROBLEM.fullmatch(line)) or line.split()[1].lower() == "cnf":
        lines.fail(f"found {quoted(line)}; expected 'p edge NODES EDGES'.")
    size, promised = lines.size(problem[1]), lines.whole(problem[2], "the number of edges")

    nodes = {str(node + 1): node for node in range(size)}
    ends, weighted = array("i"), False
    while (entry := lines.next()) is not None:
        kind, *words = entry.lower().split(maxsplit=4)
        if kind == "e" and len(words) in (2, 3):
            ends.extend(nodes[w] if w in nodes else _node(lines, w, size) for w in words[:2])
            weighted |= len(words) == 3
        elif kind == "n":
            weighted = True
        elif kind[0] != "c":
            lines.fail(f"found {quoted(entry)}; expected an edge, 'e NODE NODE'.")

    first, second = np.array(ends, np.int32).reshape(-1, 2).T
    listed, apart = first.size, first != second
    cells = np.ones(apart.sum(), bool), (first[apart], second[apart])
    one_way = sparse.csr_array(cells, shape=(size, size))
    adjacency = one_way + one_way.T
    # Some collections count each edge in both directions, yet list it in one.
    if listed < promised != 2 * listed:
        lines.fail(f"the file ends after {listed:,} edges; its 'p' line promises {promised:,}.")
    convention = "Each node weighs 1 and each edge earns 2, so a clique of k nodes earns k(k − 1)."
    notes = [convention]
    if weighted:
        notes.append("The file's weights on nodes or edges are not used.")
    if not apart.all():
        notes.append("Edges from a node to itself are not used.")
    if promised not in (listed, 2 * listed, adjacency.nnz // 2):
        notes.append(f"The file lists {listed:,} edges, though its 'p' line says {promised:,}.")
    return InstanceDraft(
        adjacency,
        np.ones(size, np.int64),
        [],
        item_names=list(nodes),
        story=even_layout(size),
        convention=convention,
        notes=notes,
    )


def _node(lines: Lines, word: str, size: int) -> int:
    if not 1 <= (node := lines.whole(word, "a node")) <= size:
        lines.fail(f"there is no node {node}; expected 1 to {size}.")
    return node - 1
