"""A graph as "n m" and then its m edges, each perhaps with a weight."""

import numpy as np

from nqea.files.formats.draft import ChoiceError, InstanceDraft, unit_weights
from nqea.files.formats.entries import each_pair_once, read_entries
from nqea.files.formats.graph import graph_draft, most_edges
from nqea.files.formats.head import numbers_in
from nqea.files.formats.lines import Lines
from nqea.files.formats.matrix import first_repeat


def read(lines: Lines) -> InstanceDraft:
    lines.comments = ("#", "%")
    nodes, edges = lines.words(2, "the numbers of nodes and edges")
    size, count = lines.size(nodes), lines.whole(edges, "the number of edges")
    if not 0 < count <= most_edges(size):
        lines.fail(f"{size:,} nodes cannot have {count:,} edges.")
    start, valued = lines.ahead(0), numbers_in(lines.peek(1)[0]) == 3
    first, second, _ = entries = read_entries(lines, count, range(size + 1), valued)
    lines.finish(f"the {count:,} edges")
    used = np.union1d(first, second)
    if used[-1] - (base := int(used[0] > 0)) >= size:
        lines.fail(f"the nodes run from 0 to {size}; expected {size:,} nodes.")
    if not lines.choices.format:  # a knapsack of two columns under two numbers has this shape too
        if (first == second).any() or first_repeat(first, second, size + 1):
            lines.fail("expected each edge once, between two different nodes.")
        if (count == size and not valued) or used.size < 0.8 * size:
            items = "knapsack" if count == size else "table"
            raise ChoiceError(
                f"Line {start.number}: '{nodes} {edges}' may start a graph or a list of items. "
                f"Give the format: 'graph' for nodes and edges, or '{items}' for items.",
                "format",
            )
    if valued:
        return unit_weights(each_pair_once(start, entries, size, base), [], base)
    draft = graph_draft(first, second, np.arange(base, base + size))
    if not lines.choices.format:
        other = (
            f" If '{nodes} {edges}' is a capacity and a count of items, give the format 'table'."
        )
        draft.no_capacity += other
        draft.notes.append(f"The file was read as a graph.{other}")
    return draft
