"""Matrix Market: a pattern is a graph, and any other square matrix is P. Each item weighs 1."""

import re

import numpy as np
from scipy import sparse

from nqea.files.formats.draft import InstanceDraft, unit_weights
from nqea.files.formats.entries import check_no_repeat, each_pair_once, read_entries
from nqea.files.formats.graph import graph_draft
from nqea.files.formats.head import Head, numbers_in
from nqea.files.formats.lines import Lines, quoted
from nqea.files.formats.matrix import MatrixRows, first_repeat

_BANNER = re.compile(
    r"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(pattern|real|double|(?:unsigned-)?integer)"
    r"\s+(general|symmetric)"
)


def recognizes(head: Head) -> bool:
    return head.lines[0].lower().lstrip("%").startswith("matrixmarket")


def read(lines: Lines) -> InstanceDraft:
    line = lines.take("the banner")
    lines.comments = ("%",)
    if len(line.split()) == 1:  # a bare banner, as in the Network Repository
        counts, entry = map(numbers_in, lines.peek(2))
        kind = "coordinate" if entry == 2 or counts == 3 else "array"
        line += f" matrix {kind} {'pattern' if entry == 2 else 'real'} general"
    if not (banner := _BANNER.fullmatch(line.lower())):
        lines.fail(f"found {quoted(line[15:])}; expected a real, general or symmetric matrix.")
    dense, pattern, symmetric = banner[1] == "array", banner[2] == "pattern", banner[3] != "general"
    words = lines.words(3 - dense, "the numbers of rows and columns" + " and entries" * (not dense))
    if (size := lines.size(words[0])) != lines.whole(words[1], "the number of columns"):
        lines.fail(f"the matrix is {size} × {words[1]}; expected a square one.")
    if dense:
        matrix = _columns(lines, size, symmetric)
    else:
        if (count := lines.whole(words[2], "the number of entries")) > size**2:
            lines.fail(f"{count:,} entries are more than {size:,} rows and columns can have.")
        start = lines.ahead(0)
        row, column, values = entries = read_entries(lines, count, range(1, size + 1), not pattern)
        if pattern:
            lines.finish("the entries")
            return graph_draft(row, column, np.arange(1, size + 1))
        if symmetric:
            matrix = each_pair_once(start, entries, size, base=1)
        else:
            check_no_repeat(start, entries, first_repeat(row - 1, column - 1, size))
            matrix = sparse.csr_array((values, (row - 1, column - 1)), shape=(size, size))
    lines.finish("the entries")
    return unit_weights(matrix + sparse.triu(matrix, 1).T if symmetric else matrix, [], 1)


def _columns(lines: Lines, size: int, symmetric: bool) -> sparse.csr_array:
    """One number a line, a column at a time. A symmetric matrix gives its upper triangle."""
    columns = MatrixRows()
    for column in range(size):
        top, what = column * symmetric, f"column {column + 1}"
        columns.add(np.array([lines.amount(lines.take(what), what) for _ in range(top, size)]), top)
    return columns.matrix() if symmetric else columns.matrix().T.tocsr()
