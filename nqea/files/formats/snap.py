"""Graphs as the SNAP collection lists them: comments, then two node numbers a line."""

import re

import numpy as np

from nqea.files.formats.draft import InstanceDraft
from nqea.files.formats.entries import entry_blocks
from nqea.files.formats.graph import graph_draft, most_edges
from nqea.files.formats.head import Head
from nqea.files.formats.lines import Lines
from nqea.instances.limits import check_size

_COMMENTS = re.compile(r"(\s*[#%].*){0,100}")
_ABOUT_A_GRAPH = re.compile(r"node|\bedge|\b(di)?graph\b|vertex|vertices|unweighted", re.IGNORECASE)
_HEADER = re.compile(r"(?i)(node_?1|id_?1|source|from)[,\s]+(node_?2|id_?2|target|to)")
_PROMISE = re.compile(r"\bEdges: *([0-9]{1,12})")


def recognizes(head: Head) -> bool:
    """Only the comments or a header tell these lines from a table of weights and profits."""
    commented = _ABOUT_A_GRAPH.search(_comments(head.text)) and 2 in head.data_widths
    return bool(commented or (_HEADER.fullmatch(head.lines[0]) and head.widths[1]))


def read(lines: Lines) -> InstanceDraft:
    lines.text, lines.comments = lines.text.replace(",", " "), ("#", "%")
    if _HEADER.fullmatch(lines.peek(1)[0]):
        lines.next()
    nodes = np.empty(0, np.int64)
    firsts, seconds = [nodes], [nodes]
    for first, second, _ in entry_blocks(lines, None, range(2**53), valued=False):
        check_size((nodes := np.union1d(nodes, [first, second])).size)
        firsts.append(first)
        seconds.append(second)
        if sum(map(len, firsts)) > most_edges(nodes.size):
            lines.fail(f"these are far more edges than {nodes.size:,} nodes can have.")
    draft = graph_draft(first := np.concatenate(firsts), np.concatenate(seconds), nodes)
    promise = _PROMISE.search(_comments(lines.text))
    if promise and first.size < (promised := int(promise[1])) != 2 * first.size:
        lines.fail(f"the file ends after {first.size:,} edges; it promises {promised:,}.")
    draft.notes.append("An edge's direction is not used.")
    return draft


def _comments(text: str) -> str:
    return match[0] if (match := _COMMENTS.match(text, 0, 10_000)) else ""
